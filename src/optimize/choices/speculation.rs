//! Picks the statements that a slice runs where the loop might not have, and that may be slow:
//!
//! ```java
//! if (score > best) { best = score; page = manual.find(word); }
//! ```
//!
//! A slice calls `find` for every word. A hash join likewise computes its probe even if the inner loop would not get to
//! it. Such **speculated** work is usually slight, but is slow on long data. So a slice times these statements, and the
//! plan gives up if they take most of its time.

use std::collections::{BTreeMap, BTreeSet};
use std::slice::from_ref;

use crate::ir::{Executable, Fragment, Kind, Op, Stmt, VarId, positioned, walk};
use crate::plan::Dependence;

pub fn time_speculated_work(fragment: &Fragment, executable: &mut Executable) {
    for (_, pass, slice_loop) in executable.slice_loops() {
        let Some(work) = Speculated::of(fragment, &pass.body) else { continue };
        let body = slice_loop.body(fragment, pass);
        let timed = positioned(&body).filter(|(_, stmt)| work.is_in(fragment, stmt));
        slice_loop.timed = Some(timed.map(|(position, _)| position).collect());
    }
}

/// The variables that must not be inlined, since a timed statement would then lose its call, or gain one that the loop
/// makes too.
pub fn timed_apart(fragment: &Fragment, body: &[Stmt]) -> BTreeSet<VarId> {
    let mut apart = BTreeSet::new();
    if Speculated::of(fragment, body).is_some() {
        walk(body, &mut |stmt| {
            if !slow_operators(fragment, stmt).is_empty() || fragment.is_costly(from_ref(stmt)) {
                apart.extend(stmt.targets());
            }
        });
    }
    apart
}

/// Recognises the statements of one pass that do speculated work.
struct Speculated {
    /// The slow calls and operators that the loop uses under a condition on the state.
    on_state: BTreeSet<Op>,
    /// The variables that the loop computes in any state. Their statements are not speculated, even if they use one of
    /// the operators in `on_state`.
    needed: BTreeSet<VarId>,
    /// The results of slow work that the pass has taken out of an inner loop.
    moved_out: BTreeSet<VarId>,
}

impl Speculated {
    /// `None` if the pass with this body has none.
    fn of(fragment: &Fragment, body: &[Stmt]) -> Option<Speculated> {
        let on_state = under_state(&fragment.step, true).into_iter().flat_map(|stmt| slow_operators(fragment, stmt));
        let (in_step, in_pass) = (loop_depths(fragment, &fragment.step), loop_depths(fragment, body));
        let moved_out = in_pass.into_iter().filter(|(var, depth)| in_step.get(var).is_some_and(|own| depth < own));
        let found = Speculated {
            on_state: on_state.collect(),
            needed: under_state(&fragment.step, false).into_iter().flat_map(Stmt::targets).collect(),
            moved_out: moved_out.map(|(var, _)| var).collect(),
        };
        under_state(body, false).into_iter().any(|stmt| found.is_in(fragment, stmt)).then_some(found)
    }

    /// Whether this statement of the pass does speculated work.
    fn is_in(&self, fragment: &Fragment, stmt: &Stmt) -> bool {
        let value = stmt.targets().first().copied();
        let is_on_state = value.is_none_or(|var| !self.needed.contains(&var))
            && !slow_operators(fragment, stmt).is_disjoint(&self.on_state);
        is_on_state || value.is_some_and(|var| self.moved_out.contains(&var))
    }
}

/// The calls and operators of a simple statement whose time grows with their data.
fn slow_operators(fragment: &Fragment, stmt: &Stmt) -> BTreeSet<Op> {
    if !stmt.blocks().is_empty() {
        return BTreeSet::new();
    }
    let calls = stmt.operations().into_iter().filter(|id| fragment.operation(*id).may_be_slow);
    let mut found: BTreeSet<Op> = calls.map(Op::Apply).collect();
    for term in stmt.terms() {
        term.walk(&mut |part| {
            let Kind::Op(op, operands) = part.kind() else { return };
            let orders_objects = *op == Op::Before && operands[0].ty().is_ref();
            found.extend((orders_objects || matches!(op, Op::BigAdd | Op::BigMul | Op::String)).then_some(*op));
        });
    }
    found
}

/// With `on_state`, the statements that stand under a condition on the state. Without it, all the others.
fn under_state(body: &[Stmt], on_state: bool) -> Vec<&Stmt> {
    let mut found = vec![];
    Dependence::of(body).visit(body, &mut |stmt, control| {
        found.extend((control.iter().any(|needs| needs.all != 0) == on_state).then_some(stmt));
    });
    found
}

/// For the result of each statement that may be slow, the number of inner loops around it.
fn loop_depths(fragment: &Fragment, block: &[Stmt]) -> BTreeMap<VarId, usize> {
    let mut depths = BTreeMap::new();
    for stmt in block {
        let step = usize::from(matches!(stmt, Stmt::Each { .. }));
        let inner = stmt.blocks().into_iter().flat_map(|inner| loop_depths(fragment, inner));
        depths.extend(inner.map(|(var, depth)| (var, depth + step)));
        if !slow_operators(fragment, stmt).is_empty() {
            depths.extend(stmt.targets().first().map(|var| (*var, 0)));
        }
    }
    depths
}
