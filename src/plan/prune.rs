//! Prunes the step to the statements that one pass needs.
//!
//! ```java
//! total += x;
//! if (total > limit) alerts.add(describe(x));
//! ```
//!
//! The first pass emits only `total`, so it keeps only the first statement. The last pass keeps every write and
//! everything that can fail, since it must fail wherever the loop does.

use std::collections::BTreeSet;

use super::dependence::{Dependence, Needs, Outputs, bit};
use super::schedule::Schedule;
use crate::ir::{Fragment, Kind, Op, Stmt, VarId, has, walk};

/// The body of one pass, before its sites are replaced.
pub fn of_pass(fragment: &Fragment, on: &Dependence, schedule: &Schedule, pass: usize) -> Vec<Stmt> {
    let last = pass + 1 == schedule.passes;
    let reduced = |keep: &dyn Fn(usize) -> bool| {
        schedule
            .groups
            .iter()
            .zip(&schedule.pass_of)
            .filter(|(_, at)| keep(**at))
            .fold(0, |all, (group, _)| all | group)
    };
    let pruner = |keeps_failures| Pruner {
        on,
        pass: Some((schedule, pass)),
        last,
        keeps_failures,
        keeps_throws: false,
        emitting: reduced(&|at| at == pass),
        outputs: if last { Outputs::MAX } else { reduced(&|at| at <= pass) },
        live: BTreeSet::new(),
    };
    let body = pruned(fragment, pruner(last));
    // A pass with costly code keeps the statements that may fail, so that it does not run that code where the loop
    // would have thrown first.
    if !last && fragment.is_costly(&body) { pruned(fragment, pruner(true)) } else { body }
}

/// The scout's body: the exits that do not depend on the state, and what decides them. With `keeps_throws`, a `throw`
/// counts as an exit too.
pub fn of_exits(fragment: &Fragment, on: &Dependence, keeps_throws: bool) -> Vec<Stmt> {
    let live = BTreeSet::new();
    pruned(
        fragment,
        Pruner { on, pass: None, last: false, keeps_failures: false, keeps_throws, emitting: 0, outputs: 0, live },
    )
}

/// Prunes the step repeatedly, each time also keeping whatever the kept statements read, until nothing is added.
fn pruned(fragment: &Fragment, mut pruner: Pruner) -> Vec<Stmt> {
    loop {
        let body = pruner.block(&fragment.step, Needs::default(), false);
        let before = (pruner.live.len(), pruner.outputs);
        walk(&body, &mut |stmt| {
            stmt.terms().into_iter().for_each(|term| term.variables(&mut pruner.live));
            stmt.reads().into_iter().for_each(|(output, _)| pruner.outputs |= bit(output));
        });
        if before == (pruner.live.len(), pruner.outputs) {
            return body;
        }
    }
}

struct Pruner<'a> {
    on: &'a Dependence,
    /// The schedule and the number of the pass, or `None` for the scout.
    pass: Option<(&'a Schedule, usize)>,
    last: bool,
    /// Whether a statement that may fail is kept even if nothing needs its result.
    keeps_failures: bool,
    keeps_throws: bool,
    /// The outputs that this pass emits.
    emitting: Outputs,
    /// The outputs whose writes are kept.
    outputs: Outputs,
    /// The variables that the kept statements read.
    live: BTreeSet<VarId>,
}

impl Pruner<'_> {
    /// `control` is what decides whether the block runs. `caught` says that it is in a `Try` that is kept. Every call
    /// matters there, since an exception decides what runs next.
    fn block(&self, block: &[Stmt], control: Needs, caught: bool) -> Vec<Stmt> {
        block.iter().filter_map(|stmt| self.statement(stmt, control, caught)).collect()
    }

    fn statement(&self, stmt: &Stmt, control: Needs, caught: bool) -> Option<Stmt> {
        let data = self.on.data(stmt);
        let ready = match self.pass {
            Some((schedule, pass)) => schedule.first_pass(stmt, data, control) <= pass,
            None => (data | control).all == 0,
        };
        // A statement under a condition on this pass's own groups would have to run in every state. Its failures are
        // left to the last pass, which knows the state.
        let keeps_failures = self.last || self.keeps_failures && control.all & self.emitting == 0;
        let is_live = stmt.targets().iter().any(|var| self.live.contains(var));
        let keep = match stmt {
            // Reading a cell can fail on its key, so the last pass keeps the read even if the value is unused.
            Stmt::Assign(_, value) => {
                is_live || self.last && matches!(value.kind(), Kind::Read(_, keys) if !keys.is_empty())
            }
            Stmt::Run { .. } => is_live || ready && (keeps_failures || caught),
            Stmt::Write { output, .. } => self.outputs & bit(*output) != 0,
            Stmt::Stop(_) => self.last || control.all == 0,
            Stmt::Fail { .. } | Stmt::Break | Stmt::Emit { .. } => {
                ready && (keeps_failures || self.keeps_throws || matches!(stmt, Stmt::Break))
            }
            Stmt::Require { cond, .. } => {
                let mut used = BTreeSet::new();
                cond.variables(&mut used);
                let is_cheap = control.all & !self.emitting == 0 && data.all == 0 && used.is_subset(&self.live);
                // Without this check, the pass could call a method of a class that analysis has not seen.
                let guards_call =
                    !used.is_disjoint(&self.live) && cond.any(&mut |part| part.operands(Op::Known).is_some());
                ready && (keeps_failures || is_cheap || guards_call || data.all & self.emitting != 0)
            }
            Stmt::If { .. } | Stmt::Each { .. } | Stmt::Try { .. } => return self.compound(stmt, control, caught),
        };
        keep.then(|| stmt.clone())
    }

    fn compound(&self, stmt: &Stmt, control: Needs, caught: bool) -> Option<Stmt> {
        let inside = control | self.on.control(stmt);
        let with = |caught| {
            let mut kept = stmt.clone();
            kept.blocks_mut().into_iter().for_each(|block| *block = self.block(block, inside, caught));
            kept
        };
        let kept = with(caught);
        let acts = |inner: &Stmt| !matches!((stmt, inner), (Stmt::Each { .. }, Stmt::Break | Stmt::If { .. }));
        let idle = !kept.blocks().into_iter().any(|block| has(block, acts));
        // Reading a cell can fail, and so can an inner loop's source. So the last pass keeps such a statement even if
        // its blocks are empty.
        let may_fail = self.last && (matches!(stmt, Stmt::Each { .. }) || self.on.data(stmt).all != 0);
        match stmt {
            _ if idle && !may_fail => None,
            Stmt::Try { .. } => Some(with(true)),
            _ => Some(kept),
        }
    }
}
