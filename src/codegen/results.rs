//! The outputs at the two ends of a run: where their start values come from, and how they are committed.

use std::collections::BTreeMap;

use super::lines::Lines;
use super::store::{Store, fetched, held_type};
use super::syntax::Expr;
use super::types::{field_name, jdk, support};
use super::writer::Writer;
use crate::ir::{Exit, Kind, OutputId, Plan, Root, Stmt, Term, Type, walk};

/// Whether the value that a local has before the loop is ever looked at. If not, it may have none.
fn needs_start(id: OutputId, plans: &[Plan]) -> bool {
    let has = |term: &Term, kind: &Kind| term.any(&mut |part| part.kind() == kind);
    let in_reducer = plans.iter().flat_map(|plan| &plan.groups).any(|group| {
        let (reducer, at) = (&group.candidate.reducer, group.outputs.iter().position(|output| *output == id));
        at.is_some_and(|at| reducer.apply.iter().chain([&reducer.admits]).any(|term| has(term, &Kind::State(at))))
    });
    let mut in_pass = false;
    for pass in plans.iter().flat_map(|plan| &plan.passes) {
        walk(&pass.body, &mut |stmt: &Stmt| {
            in_pass |= stmt.terms().iter().any(|term| has(term, &Kind::Read(id, vec![])))
        });
    }
    in_reducer || in_pass
}

impl Writer<'_> {
    fn scalar_outputs(&self) -> Vec<OutputId> {
        self.fragment.output_ids().filter(|id| self.fragment.output(*id).keys.is_empty()).collect()
    }

    /// Declares, outside the `try`, a local for each output that has no keys.
    pub fn declare_results(&mut self, plans: &[Plan], out: &mut Lines) {
        for id in self.scalar_outputs() {
            let output = self.fragment.output(id);
            let (name, ty) = (self.names.with_role(&output.name, "Out"), held_type(output));
            let store = if matches!(output.root, Root::Local(_)) && output.start.is_none() && !needs_start(id, plans) {
                let value = self.declare(name, &ty, self.term(&Term::default_of(&ty)), out);
                let flag = self.names.with_role(&output.name, "Written");
                Store::Scalar {
                    value,
                    written: Some(self.declare(flag, &Type::BOOL, self.term(&Term::bool(false)), out)),
                }
            } else {
                out.push(format!("{} {name};", self.types.declared(&ty)));
                if matches!(output.root, Root::Static(_)) {
                    let found = self.names.with_role(&output.name, "Found");
                    out.push(format!("{} {found};", self.types.declared(&ty)));
                    self.scope.found.insert(id, Expr::primary(found, &ty));
                }
                Store::Scalar { value: Expr::primary(name, &ty), written: None }
            };
            self.scope.stores.insert(id, store);
        }
    }

    /// Gives those locals their start values. Returns the `Cells` of the ones that stand for something in the heap.
    pub fn load_results(&mut self, outputs: Option<&Expr>, out: &mut Lines) -> BTreeMap<OutputId, Expr> {
        let mut in_heap = BTreeMap::new();
        for id in self.scalar_outputs() {
            let output = self.fragment.output(id);
            let Store::Scalar { value, written: None } = self.scope.stores[&id].clone() else { continue };
            let found = match (&output.root, outputs) {
                (Root::Local(name), _) => Expr::primary(name, &value.ty),
                (Root::Static(field), _) => self.field(field, None, &value.ty),
                (Root::Object(_), Some(outputs)) => {
                    let cells = self.open_cells(id, outputs, false, out).main().clone();
                    let found = fetched(&cells, "get", &format!("{cells}.only()"), &value.ty);
                    in_heap.insert(id, cells);
                    found
                }
                _ => self.term(&Term::default_of(&output.cell)),
            };
            let start = output.start.as_ref().map_or(found, |start| self.term(start));
            out.push(format!("{value} = {};", self.types.assignable(start, &value.ty)));
            self.scope.found.get(&id).iter().for_each(|found| out.push(format!("{found} = {value};")));
        }
        in_heap
    }

    /// Hands the final values to those `Cells`.
    pub fn stage_results(&self, in_heap: &BTreeMap<OutputId, Expr>, out: &mut Lines) {
        for (id, cells) in in_heap {
            let value = self.scope.stores[id].main();
            out.push(format!("{cells}.change({cells}.only(), {value});"));
        }
    }

    /// Writes the outputs that are not in the heap.
    pub fn commit_results(&mut self, out: &mut Lines) {
        for id in self.scalar_outputs() {
            let Store::Scalar { value, written } = self.scope.stores[&id].clone() else { continue };
            match (&self.fragment.output(id).root, written) {
                (Root::Local(name), None) => out.push(format!("{name} = {value};")),
                (Root::Local(name), Some(flag)) => {
                    out.braced(format!("if ({flag})"), format!("{name} = {value};").into())
                }
                (Root::Static(field), _) => {
                    let args: [&dyn std::fmt::Display; 3] = [&self.types.anchor(), &field_name(field), &value];
                    let write = match field.accessible {
                        true => format!("{}.{} = {value}", self.types.owner(&field.owner), field.name),
                        false => self.types.call(&support("state.Fields"), "setStatic", &args, &Type::Heap).text,
                    };
                    // Another thread may have set a field that this loop left alone.
                    let [now, found] = [&value, &self.scope.found[&id]].map(|value| self.comparable(value));
                    out.braced(format!("if ({now} != {found})"), format!("{write};").into());
                }
                (Root::Advance(statement), _) => {
                    let end = if statement.ends_with([';', '}']) { "" } else { ";" };
                    out.braced(format!("for (; {value} > 0; {value}--)"), format!("{statement}{end}").into());
                }
                (Root::Object(_) | Root::Key | Root::Temporary, _) => {}
            }
        }
    }

    /// A form in which `!=` tells all values apart; by itself it takes -0.0 for 0.0.
    fn comparable(&self, value: &Expr) -> Expr {
        match value.ty.prim() {
            Some(prim) if prim.is_floating() => {
                self.types.call(&jdk("lang.Double"), "doubleToRawLongBits", &[value], &Type::LONG)
            }
            _ => value.clone(),
        }
    }

    /// Leaves as the loop would have.
    pub fn take_exit(&self, exit: &Expr, out: &mut Lines) {
        for (number, way) in self.fragment.exits.iter().enumerate() {
            let jump = match way {
                Exit::Break => continue,
                Exit::BreakTo(label) => format!("break {label};"),
                Exit::ContinueTo(label) => format!("continue {label};"),
                Exit::Return(None) => "return;".to_owned(),
                Exit::Return(Some(id)) => format!("return {};", self.scope.stores[id].main()),
            };
            out.braced(format!("if ({exit} == {})", number + 1), jump.into());
        }
    }
}
