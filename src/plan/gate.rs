//! Lets a slice skip costly code that the loop runs only until a cell is settled:
//!
//! ```java
//! if (!cache.containsKey(zone)) cache.put(zone, price(zone));
//! found = found || matches(item);
//! ```
//!
//! A slice does not know the running state, so the proved plan computes `price` for every element, and the reducer
//! drops all but the first. A **gate** in front of that code tests a **guess** of the cell: its value before the round,
//! with the slice's own updates. A cell is **open** while the loop's condition holds of it, and **settled** otherwise.
//!
//! Dafny does not see gates, so this module is trusted. It shows that the guess is open whenever the real cell is, from
//! three facts: no site opens a settled cell; a gated site does nothing to a settled cell; and whether it settles an
//! open cell does not depend on that cell's value.

use std::collections::BTreeSet;
use std::slice::from_ref;

use crate::ir::{Fragment, Kind, Op, Operation, OutputId, Site, Stmt, Term, Type, has, mentioned, walk};

/// The condition under which a group's cell is open.
#[derive(Clone, PartialEq)]
pub struct Gate {
    /// It mentions only `Kind::State(component)` and constants.
    open: Term,
    /// The cell's position in the group's state.
    component: usize,
}

/// The components of the state that the term mentions.
fn components(term: &Term) -> BTreeSet<usize> {
    let mut found = BTreeSet::new();
    term.walk(&mut |part| found.extend(if let Kind::State(component) = part.kind() { Some(*component) } else { None }));
    found
}

/// Whether the term reads no output and calls no opaque code.
fn is_plain(term: &Term) -> bool {
    !term.any(&mut |part| matches!(part.kind(), Kind::Read(..) | Kind::Op(Op::Apply(_), _)))
}

impl Gate {
    /// The gate for a site that runs its costly code if `open` holds, sets the state to `update`, and fails if `fails`
    /// holds. Returns `None` unless the second and third of the facts above can be shown.
    pub fn of(open: &Term, update: &[Term], fails: &Term) -> Option<Gate> {
        let &[component] = Vec::from_iter(components(open)).as_slice() else { return None };
        let gate = Gate { open: open.clone(), component };
        let is_of_cell = is_plain(open) && !open.any(&mut |part| part.as_var().is_some());
        let does_nothing_else = update.iter().enumerate().all(|(component, next)| gate.leaves(component, next))
            && fails.assuming(open, false).as_bool() == Some(false);
        let next = update[component].assuming(open, true);
        let can_be_guessed = is_plain(&next)
            && components(&next).iter().all(|read| *read == component)
            && !gate.is_open_at(&next).assuming(open, true).mentions_state();
        (is_of_cell && does_nothing_else && can_be_guessed).then_some(gate)
    }

    /// Whether `next`, the new value of this component, is its old value whenever the cell is settled.
    fn leaves(&self, component: usize, next: &Term) -> bool {
        let before = Term::new(Kind::State(component), next.ty().clone());
        let after = next.assuming(&self.open, false);
        *after.kind() == Kind::State(component) || after == before.assuming(&self.open, false)
    }

    /// The condition under which a cell that holds `value` is open.
    fn is_open_at(&self, value: &Term) -> Term {
        match value.operands(Op::Cond) {
            Some([cond, then, otherwise]) => {
                cond.choose(&self.is_open_at(then), &self.is_open_at(otherwise), &Type::BOOL)
            }
            _ => self.open.rewrite(&mut |part| matches!(part.kind(), Kind::State(_)).then(|| value.clone())),
        }
    }

    /// Whether none of the group's sites opens a settled cell.
    pub fn stays_closed(&self, sites: &[Site]) -> bool {
        sites.iter().all(|site| self.leaves(self.component, &site.update[self.component]))
    }

    /// How many sites can change the cell. Only a gated site updates the guess, so each of them must have a gate.
    pub fn changing(&self, sites: &[Site]) -> usize {
        sites.iter().filter(|site| *site.update[self.component].kind() != Kind::State(self.component)).count()
    }

    /// Puts `skipped`, which ends with the site's `Emit`, behind the gate, and updates the guess after it.
    pub fn around(&self, mut skipped: Vec<Stmt>, outputs: &[OutputId], keys: &[Term], update: &[Term]) -> Stmt {
        let output = outputs[self.component];
        let guessed = |term: &Term| {
            term.substitute(&mut |part| {
                matches!(part.kind(), Kind::State(_))
                    .then(|| Term::new(Kind::Read(output, keys.to_vec()), part.ty().clone()))
            })
        };
        let value = guessed(&update[self.component].assuming(&self.open, true));
        skipped.push(Stmt::Write { output, keys: keys.to_vec(), value });
        Stmt::If { cond: guessed(&self.open), then: skipped, otherwise: vec![] }
    }
}

/// Finds a costly call in `update` that takes the state as an argument and is made only in some states. Such a call
/// would end up in the reducer, which cannot have a gate. A test for null does not count as a condition on the state,
/// since it only tells the first element from the others:
///
/// ```java
/// if (best == null || distance(point) < distance(best)) best = point;
/// ```
pub fn costly_if_state<'f>(fragment: &'f Fragment, update: &Term) -> Option<&'f Operation> {
    let mut found = None;
    update.walk(&mut |part| {
        let Kind::Op(Op::Cond | Op::And | Op::Or, operands) = part.kind() else { return };
        if tests_state(&operands[0]) {
            for lazy in &operands[1..] {
                lazy.walk(&mut |inner| found = found.or_else(|| costly_call(fragment, inner)));
            }
        }
    });
    found
}

fn tests_state(cond: &Term) -> bool {
    match cond.kind() {
        Kind::State(_) => true,
        Kind::Op(Op::Eq, sides) if sides.iter().any(|side| *side.kind() == Kind::Null) => false,
        _ => cond.children().iter().any(tests_state),
    }
}

fn costly_call<'f>(fragment: &'f Fragment, term: &Term) -> Option<&'f Operation> {
    let Kind::Op(Op::Apply(id), _) = term.kind() else { return None };
    Some(fragment.operation(*id)).filter(|operation| operation.is_costly && term.mentions_state())
}

/// Whether a slice can look up these outputs' cells as they were before the round, which is where a guess starts.
pub fn can_guess(fragment: &Fragment, outputs: &[OutputId]) -> bool {
    outputs.iter().map(|id| fragment.output(*id)).all(|output| output.parent.is_none() && output.keys.len() <= 1)
}

/// `later` are the statements between the costly code and the site's `Emit`. The plan's own copies of values join
/// `skipped`, behind the gate. The loop runs the others in any state, so they are returned, to go in front of the gate.
/// Returns `None` if one of those cannot safely move past `skipped`.
pub fn move_before_gate(
    fragment: &Fragment,
    skipped: &mut Vec<Stmt>,
    later: Vec<Stmt>,
    caught: bool,
) -> Option<Vec<Stmt>> {
    let assigned = |block: &[Stmt]| {
        let mut found = BTreeSet::new();
        walk(block, &mut |stmt| found.extend(stmt.targets()));
        found
    };
    let has_order = |stmt: &Stmt| matches!(stmt, Stmt::Stop(_) | Stmt::Break);
    let mut earlier = vec![];
    for stmt in later {
        let own = from_ref(&stmt);
        if matches!(&stmt, Stmt::Assign(var, _) if var.0 as usize >= fragment.variables.len())
            && is_plain(stmt.terms()[0])
        {
            skipped.push(stmt);
        } else if !caught
            && !has(own, has_order)
            && !has(skipped, has_order)
            && mentioned(own).is_disjoint(&assigned(skipped))
            && assigned(own).is_disjoint(&mentioned(skipped))
            && !has(skipped, |stmt| !stmt.reads().is_empty())
        {
            earlier.push(stmt);
        } else {
            return None;
        }
    }
    Some(earlier)
}
