//! The outputs that have no keys, at the two ends of a run: where their start values come from, and how they are
//! committed.
//!
//! ```java
//! long totalOut;
//! try { totalOut = total; ... } catch (Throwable failure) { ... }
//! total = totalOut;
//! ```

use std::collections::BTreeMap;

use super::lines::Lines;
use super::operation::field_of;
use super::scope::Scope;
use super::store::{InHeap, Store, Stores, fetched, held_type, open_in_heap};
use super::support;
use super::syntax::JavaExpr;
use super::types::{Types, field_name, jdk};
use crate::ir::{Executable, Exit, FieldRef, Fragment, Kind, OutputId, Plan, Root, Type, accesses};

pub struct Results {
    /// Each is a `Store::Scalar`.
    stores: Stores,
    /// For each static field, the variable with its value before the loop.
    found: BTreeMap<OutputId, JavaExpr>,
}

/// Whether the plan ever looks at the value that a local has before the loop. If it does not, the local may have none.
fn needs_start(plan: &Plan, id: OutputId) -> bool {
    let in_reducer = plan.groups.iter().any(|group| {
        let (reducer, at) = (&group.candidate.reducer, group.outputs.iter().position(|output| *output == id));
        at.is_some_and(|at| reducer.apply.iter().chain([&reducer.admits]).any(|term| term.mentions(&Kind::State(at))))
    });
    in_reducer || plan.passes.iter().any(|pass| !accesses(&pass.body, id).0.is_empty())
}

impl Results {
    /// Declares a local for each of these outputs, in front of the `try`.
    pub fn declare(scope: &mut Scope, executable: &Executable, out: &mut Lines) -> Results {
        let (fragment, mut results) = (scope.fragment, Results { stores: Stores::new(), found: BTreeMap::new() });
        for id in fragment.output_ids().filter(|id| fragment.output(*id).keys.is_empty()) {
            let (output, ty) = (fragment.output(id), held_type(fragment.output(id)));
            let is_read = executable.alternatives.iter().any(|alternative| needs_start(&alternative.proved, id));
            let store = if matches!(output.root, Root::Local(_)) && output.start.is_none() && !is_read {
                let mut blank = |role, ty: &Type| scope.local_for(&output.name, role, ty, scope.default_of(ty), out);
                Store::Scalar { value: blank("Out", &ty), written: Some(blank("Written", &Type::BOOL)) }
            } else {
                let mut unassigned = |role| {
                    let name = scope.names.with_role(&output.name, role);
                    out.push(format!("{} {name};", scope.types.declared(&ty)));
                    JavaExpr::primary(name, &ty)
                };
                let value = unassigned("Out");
                if matches!(output.root, Root::Static(_)) {
                    results.found.insert(id, unassigned("Found"));
                }
                Store::Scalar { value, written: None }
            };
            results.stores.insert(id, store);
        }
        results
    }

    pub fn stores(&self) -> &Stores {
        &self.stores
    }

    /// Gives the locals their start values. Returns the `Cells` of those that stand for something in the heap.
    pub fn load(&self, scope: &mut Scope, outputs: Option<&JavaExpr>, out: &mut Lines) -> InHeap {
        let mut in_heap = InHeap::new();
        for (id, store) in &self.stores {
            let (output, Store::Scalar { value, written: None }) = (scope.fragment.output(*id), store) else {
                continue;
            };
            let found = match (&output.root, outputs) {
                (Root::Local(name), _) => JavaExpr::primary(name, &value.ty),
                (Root::Static(field), _) => field_of(scope.types, field, None, &value.ty),
                (Root::Object(_), Some(outputs)) => {
                    let cells = open_in_heap(scope, *id, outputs, &self.stores, false, out).main().clone();
                    let found = fetched(&cells, "get", &format!("{cells}.only()"), &value.ty);
                    in_heap.insert(*id, cells);
                    found
                }
                _ => scope.default_of(&output.cell),
            };
            let start = output.start.as_ref().map_or(found, |start| scope.terms().term(start));
            out.push(format!("{value} = {};", scope.types.assignable(start, &value.ty)));
            self.found.get(id).iter().for_each(|found| out.push(format!("{found} = {value};")));
        }
        in_heap
    }

    /// Stores the present value of each of these outputs in the `Cells` that will commit it.
    pub fn hand_to_cells<'c>(&self, in_heap: impl IntoIterator<Item = (&'c OutputId, &'c JavaExpr)>, out: &mut Lines) {
        for (id, cells) in in_heap {
            out.push(format!("{cells}.change({cells}.only(), {});", self.stores[id].main()));
        }
    }

    /// Writes the outputs that are not in the heap.
    pub fn commit(&self, scope: &Scope, out: &mut Lines) {
        for (id, store) in &self.stores {
            let Store::Scalar { value, written } = store else { continue };
            match (&scope.fragment.output(*id).root, written) {
                (Root::Local(name), None) => out.push(format!("{name} = {value};")),
                (Root::Local(name), Some(flag)) => {
                    out.braced(format!("if ({flag})"), format!("{name} = {value};").into())
                }
                (Root::Static(field), _) => {
                    // Another thread may have set a field that this loop left alone.
                    let [now, found] = [value, &self.found[id]].map(|value| comparable(scope.types, value));
                    out.braced(format!("if ({now} != {found})"), set_static(scope.types, field, value).into());
                }
                (Root::Advance(statement), _) => {
                    let end = if statement.ends_with([';', '}']) { "" } else { ";" };
                    out.braced(format!("for (; {value} > 0; {value}--)"), format!("{statement}{end}").into());
                }
                (Root::Object(_) | Root::Key | Root::Temporary, _) => {}
            }
        }
    }

    /// Leaves as the loop would have.
    pub fn take_exit(&self, fragment: &Fragment, exit: &JavaExpr, out: &mut Lines) {
        for (number, way) in (1..).zip(&fragment.exits) {
            let jump = match way {
                Exit::Break => continue,
                Exit::BreakTo(label) => format!("break {label};"),
                Exit::ContinueTo(label) => format!("continue {label};"),
                Exit::Return(None) => "return;".to_owned(),
                Exit::Return(Some(id)) => format!("return {};", self.stores[id].main()),
            };
            out.braced(format!("if ({exit} == {number})"), jump.into());
        }
    }
}

fn set_static(types: &Types, field: &FieldRef, value: &JavaExpr) -> String {
    match field.accessible {
        true => format!("{}.{} = {value};", types.owner(&field.owner), field.name),
        false => format!(
            "{};",
            types.invoke(support::SET_STATIC, &[&types.anchor(), &field_name(field), value], &Type::Heap)
        ),
    }
}

/// A form in which `!=` tells all values apart. By itself it takes -0.0 for 0.0.
fn comparable(types: &Types, value: &JavaExpr) -> JavaExpr {
    match value.ty.prim() {
        Some(prim) if prim.is_floating() => {
            types.call(&jdk("lang.Double"), "doubleToRawLongBits", &[value], &Type::LONG)
        }
        _ => value.clone(),
    }
}
