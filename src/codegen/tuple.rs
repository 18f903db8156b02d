//! Assigning all the components of a value or a state at once.

use super::lines::Lines;
use super::syntax::Expr;
use super::types::builder;
use super::writer::Writer;
use crate::ir::{Kind, Op, Term};

/// Where one component is kept.
#[derive(Clone)]
pub struct Place {
    /// What stands for it in the reducer's terms.
    pub leaf: Kind,
    pub value: Expr,
    /// Unless it is a local: the `Table` or `Cells`, and the arguments that select it there.
    pub cell: Option<(Expr, String)>,
}

fn mentions(term: &Term, leaf: &Kind) -> bool {
    term.any(&mut |part| part.kind() == leaf)
}

impl Writer<'_> {
    /// Every term sees the values from before any assignment.
    pub fn assign_all(&mut self, places: &[Place], terms: &[Term], out: &mut Lines) {
        self.scope.leaves.extend(places.iter().map(|place| (place.leaf.clone(), place.value.clone())));
        let changes = places.iter().zip(terms).filter(|(place, term)| *term.kind() != place.leaf);
        let mut pending: Vec<(&Place, &Term)> = changes.collect();
        if let Some(cond) = shared_condition(&pending) {
            return self.assign_by_cases(cond, places, terms, out);
        }
        let mut postponed = vec![];
        while !pending.is_empty() {
            let is_needed = |at: usize| {
                pending.iter().enumerate().any(|(other, (_, term))| other != at && mentions(term, &pending[at].0.leaf))
            };
            match (0..pending.len()).find(|at| !is_needed(*at)) {
                Some(at) => {
                    let (place, term) = pending.remove(at);
                    out.push(self.assignment(place, term));
                }
                None => {
                    let (place, term) = pending.remove(0);
                    postponed.push((place, self.local("next", term.ty(), self.term(term), out)));
                }
            }
        }
        postponed.into_iter().for_each(|(place, value)| out.push(self.put(place, value)));
    }

    fn assign_by_cases(&mut self, cond: &Term, places: &[Place], terms: &[Term], out: &mut Lines) {
        let [then, otherwise] = [1, 2].map(|side| {
            let branch = |term: &Term| term.operands(Op::Cond).map_or(term, |parts| &parts[side]).clone();
            self.nested(|writer, out| writer.assign_all(places, &terms.iter().map(branch).collect::<Vec<_>>(), out))
        });
        if then.is_empty() {
            return out.braced(format!("if ({})", self.negation(cond)), otherwise);
        }
        out.braced(format!("if ({})", self.term(cond)), then);
        if !otherwise.is_empty() {
            out.continued("else", otherwise);
        }
    }

    fn assignment(&self, place: &Place, term: &Term) -> String {
        match term.operands(Op::Concat) {
            Some([own, rest]) if place.value.ty == builder() && *own.kind() == place.leaf => {
                format!("{}.append({});", place.value, self.term(rest))
            }
            _ if place.cell.is_none() => self.update(&place.value, &place.leaf, term),
            _ => self.put(place, self.held(term)),
        }
    }

    pub fn put(&self, place: &Place, value: Expr) -> String {
        match &place.cell {
            Some((holder, selector)) => self.stored(holder, selector, value, &place.value.ty),
            None => format!("{} = {};", place.value, self.types.assignable(value, &place.value.ty)),
        }
    }
}

/// The condition on which all the new values turn, if an `if` says that better than `?:` does.
fn shared_condition<'t>(changes: &[(&Place, &'t Term)]) -> Option<&'t Term> {
    let (place, first) = changes.first()?;
    let parts = first.operands(Op::Cond)?;
    let keeps = parts[1..].iter().any(|part| *part.kind() == place.leaf);
    let shared = changes.iter().all(|(_, term)| term.operands(Op::Cond).is_some_and(|own| own[0] == parts[0]));
    (shared && (changes.len() > 1 || keeps || place.value.ty == builder())).then_some(&parts[0])
}
