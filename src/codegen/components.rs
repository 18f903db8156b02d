//! The components of a reducer's state and values, and how to assign them all at once:
//!
//! ```java
//! if (score > bestPart) {
//!     bestPart = score;
//!     winnerPart = name;
//! }
//! ```

use std::collections::BTreeMap;

use super::lines::Lines;
use super::scope::Scope;
use super::store::{fetched, stored};
use super::syntax::JavaExpr;
use super::term::{Environment, Terms};
use super::types::{Types, builder};
use crate::ir::{Fragment, Group, Kind, Op, Reducer, Term, Type, Variable};

/// A name for a component of the group's value.
pub fn component_name<'g>(fragment: &'g Fragment, group: &'g Group, at: usize) -> &'g str {
    let (output, value) = (group.outputs.get(at).unwrap_or(&group.outputs[0]), &group.candidate.reducer.value);
    let own = &value[at].name;
    if value.len() == group.outputs.len() || own.is_empty() { &fragment.output(*output).name } else { own }
}

/// How a slice holds a combined component.
pub fn held_in_slice(ty: &Type) -> Type {
    if *ty == Type::Text { builder() } else { ty.clone() }
}

/// Where one component is kept.
#[derive(Clone)]
pub struct Holder {
    /// What stands for it in the reducer's terms.
    pub leaf: Kind,
    pub value: JavaExpr,
    /// Unless `value` can be assigned: the `Table` or `Cells`, and the arguments that select it there.
    cell: Option<(JavaExpr, String)>,
}

impl Holder {
    /// `value` is a local, or an element of an array.
    pub fn variable(leaf: Kind, value: JavaExpr) -> Holder {
        Holder { leaf, value, cell: None }
    }

    pub fn in_cells(leaf: Kind, cells: &JavaExpr, slot: &JavaExpr, ty: &Type) -> Holder {
        let selector = slot.to_string();
        Holder { leaf, value: fetched(cells, "get", &selector, ty), cell: Some((cells.clone(), selector)) }
    }

    /// The components of the value at a table's slot. A table counts its numbers and its objects separately.
    pub fn in_table(types: &Types, table: &JavaExpr, slot: &str, reducer: &Reducer) -> Vec<Holder> {
        let holder = |(at, component): (usize, &Variable)| {
            let is_number = component.ty.prim().is_some();
            let number = reducer.value[..at].iter().filter(|other| other.ty.prim().is_some() == is_number).count();
            let (selector, ty) = (format!("{slot}, {number}"), held_in_slice(&component.ty));
            let verb = if is_number { "get".to_owned() } else { format!("<{}>get", types.declared(&ty)) };
            let value = fetched(table, &verb, &selector, &ty);
            Holder { leaf: Kind::Left(at), value, cell: Some((table.clone(), selector)) }
        };
        reducer.value.iter().enumerate().map(holder).collect()
    }

    /// The statement that stores a value here.
    pub fn put(&self, types: &Types, value: JavaExpr) -> String {
        match &self.cell {
            Some((holder, selector)) => stored(types, holder, selector, value, &self.value.ty),
            None => format!("{} = {};", self.value, types.assignable(value, &self.value.ty)),
        }
    }

    fn assignment(&self, terms: Terms, term: &Term) -> String {
        match term.operands(Op::Concat) {
            Some([own, rest]) if self.value.ty == builder() && *own.kind() == self.leaf => {
                format!("{}.append({});", self.value, terms.term(rest))
            }
            _ if self.cell.is_none() => terms.update(&self.value, &self.leaf, term),
            _ => self.put(terms.types(), terms.held(term)),
        }
    }
}

/// The Java for each `State`, `Left` and `Right` that a reducer's terms may mention.
#[derive(Clone, Default)]
pub struct Components(BTreeMap<Kind, JavaExpr>);

impl Environment for Components {
    fn value_of(&self, _: Terms, leaf: &Kind) -> JavaExpr {
        self.0[leaf].clone()
    }
}

impl Components {
    pub fn bind(&mut self, leaf: Kind, value: JavaExpr) {
        self.0.insert(leaf, value);
    }

    /// These components, and those in the holders.
    pub fn with(&self, holders: &[Holder]) -> Components {
        let held = holders.iter().map(|holder| (holder.leaf.clone(), holder.value.clone()));
        Components(self.0.clone().into_iter().chain(held).collect())
    }

    /// Assigns each term to its holder. Every term sees the values from before any assignment.
    pub fn assign_all(&self, scope: &mut Scope, holders: &[Holder], terms: &[Term], out: &mut Lines) {
        let all = self.with(holders);
        let changes = holders.iter().zip(terms).filter(|(holder, term)| *term.kind() != holder.leaf);
        let mut pending: Vec<(&Holder, &Term)> = changes.collect();
        if let Some(cond) = shared_condition(&pending) {
            return all.assign_by_cases(scope, cond, holders, terms, out);
        }
        let mut postponed = vec![];
        while !pending.is_empty() {
            let is_needed = |at: usize| {
                pending.iter().enumerate().any(|(other, (_, term))| other != at && term.mentions(&pending[at].0.leaf))
            };
            match (0..pending.len()).find(|at| !is_needed(*at)) {
                Some(at) => {
                    let (holder, term) = pending.remove(at);
                    out.push(holder.assignment(scope.terms_in(&all), term));
                }
                None => {
                    let (holder, term) = pending.remove(0);
                    postponed.push((holder, scope.local("next", term.ty(), scope.terms_in(&all).term(term), out)));
                }
            }
        }
        postponed.into_iter().for_each(|(holder, value)| out.push(holder.put(scope.types, value)));
    }

    fn assign_by_cases(&self, scope: &mut Scope, cond: &Term, holders: &[Holder], terms: &[Term], out: &mut Lines) {
        let [then, otherwise] = [1, 2].map(|side| {
            let branch = |term: &Term| term.operands(Op::Cond).map_or(term, |parts| &parts[side]).clone();
            let terms: Vec<Term> = terms.iter().map(branch).collect();
            scope.nested(|scope, out| self.assign_all(scope, holders, &terms, out))
        });
        if then.is_empty() {
            return out.braced(format!("if ({})", scope.terms_in(self).negation(cond)), otherwise);
        }
        out.braced(format!("if ({})", scope.terms_in(self).term(cond)), then);
        if !otherwise.is_empty() {
            out.continued("else", otherwise);
        }
    }
}

/// The condition that all the new values test, if one `if` would read better than a `?:` for each.
fn shared_condition<'t>(changes: &[(&Holder, &'t Term)]) -> Option<&'t Term> {
    let (holder, first) = changes.first()?;
    let parts = first.operands(Op::Cond)?;
    let keeps = parts[1..].iter().any(|part| *part.kind() == holder.leaf);
    let shared = changes.iter().all(|(_, term)| term.operands(Op::Cond).is_some_and(|own| own[0] == parts[0]));
    (shared && (changes.len() > 1 || keeps || holder.value.ty == builder())).then_some(&parts[0])
}
