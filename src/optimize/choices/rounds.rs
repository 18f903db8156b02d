//! Decides whether a plan runs on growing prefixes of its source, so that it never does much more than the loop:
//!
//! ```java
//! for (int n = 2; n < Integer.MAX_VALUE; n++) {
//!     if (isPrime(n)) primes.add(n);
//!     if (primes.size() == 20) break;
//! }
//! ```
//!
//! The theorem holds for any division into consecutive slices, so it does not matter how many of them run at a time.

use super::cancellation::polls;
use crate::ir::{
    Access, Alternative, Code, Definitions, Executable, Fragment, Guard, Kind, LateRefusers, Op, OutputId, Plan,
    Rounds, Stmt, Term, Type, can_stop, has,
};
use crate::models::containers::is_lenient;
use crate::optimize::multiplies_big_numbers;

pub fn run_in_rounds(fragment: &Fragment, executable: &mut Executable) {
    for alternative in &mut executable.alternatives {
        let plan = &alternative.proved;
        let is_costly_early = plan.passes.iter().rev().skip(1).any(|pass| fragment.is_costly(&pass.body));
        let may_overrun = is_costly_early
            || plan.is_gated()
            || may_spin_on_stale_values(fragment, plan)
            || checks_values(plan) && fragment.is_costly(&fragment.step);
        let expects_exit = expects_exit(fragment, plan);
        let keeps_values = plan.groups.iter().any(|group| group.candidate.reducer.keeps_operands());
        let is_needed = expects_exit || keeps_values || fails_late(plan) || cannot_be_cancelled(fragment);
        alternative.rounds = (is_needed || !alternative.late_refusers.outputs.is_empty()).then_some(Rounds {
            expects_exit,
            may_overrun: may_overrun && expects_exit,
            keeps_values,
            only_for_refusal: !is_needed,
        });
    }
}

/// Whether the loop may well end, or skip its work, long before the source does.
pub fn expects_exit(fragment: &Fragment, plan: &Plan) -> bool {
    let throws = has(&fragment.step, |stmt| matches!(stmt, Stmt::Fail { .. }));
    can_stop(&fragment.step)
        || plan.is_gated()
        || may_spin_on_stale_values(fragment, plan)
        || plan.groups.iter().any(|group| multiplies_big_numbers(&group.candidate.reducer))
        || fails_late(plan) && (throws || fragment.costly_call(&fragment.step).is_some())
}

fn checks_values(plan: &Plan) -> bool {
    plan.groups.iter().any(|group| group.candidate.reducer.admits.as_bool() != Some(true))
}

/// A later pass or a reducer's check sees a failure only when the slices before it have ended.
fn fails_late(plan: &Plan) -> bool {
    plan.passes.len() > 1 || checks_values(plan)
}

/// Whether code that may not end could get a value that the loop never has. Slices do not see each other's writes, and
/// they tell keys apart by `equals` where a tree may not. The guards find such a difference only after the slices.
fn may_spin_on_stale_values(fragment: &Fragment, plan: &Plan) -> bool {
    let is_behind_key = |id: &OutputId| fragment.output(*id).is_behind_key();
    let is_own_index = |keys: &[Term]| match (fragment.source.index(), keys) {
        (Some(index), [key]) => key.as_var() == Some(index),
        _ => false,
    };
    let may_be_stale = |(id, keys): (OutputId, &[Term])| match plan.scattered.contains(&id) {
        true => is_behind_key(&id) || !is_own_index(keys),
        false => plan.passes.len() > 1 && !keys.is_empty(),
    };
    let is_late =
        |guard: &Guard| matches!(guard, Guard::Unaliased { outputs, .. } if outputs.iter().any(is_behind_key));
    has(&fragment.step, |stmt| stmt.operations().iter().any(|id| fragment.operation(*id).may_diverge))
        && (fragment.guards.iter().any(is_late)
            || has(&fragment.step, |stmt| stmt.reads().into_iter().any(may_be_stale)))
}

/// Whether one slice may fail at once while the others go on without asking, over a range that no array's length
/// bounds.
fn cannot_be_cancelled(fragment: &Fragment) -> bool {
    let Some(count) = fragment.source.count() else { return false };
    let is_length = &mut |part: &Term| match part.kind() {
        Kind::Op(Op::Apply(id), _) => fragment.operation(*id).code == Code::Length,
        _ => false,
    };
    let may_fail = has(&fragment.step, |stmt| match stmt {
        Stmt::Write { keys, .. } => !keys.is_empty(),
        _ => matches!(stmt, Stmt::Run { .. } | Stmt::Require { .. } | Stmt::Fail { .. }),
    });
    may_fail && !polls(fragment) && !Definitions::of(&fragment.prologue).flows_from(count, is_length)
}

/// Finds the outputs that may refuse a key or an item, as a `TreeMap` or an `ArrayDeque` refuses null. The loop would
/// throw at once, but a plan finds out only after its slices.
pub fn find_late_refusers(fragment: &Fragment, executable: &mut Executable) {
    for alternative in &mut executable.alternatives {
        let refuses = |id: &OutputId| may_refuse_value(fragment, *id) || may_lack_cell(fragment, alternative, *id);
        let outputs: Vec<OutputId> = fragment.output_ids().filter(refuses).collect();
        // A tree hashes no keys, but a slice's table does, and may spend any time on one before the merge shows that.
        let expects_slight_elements = !outputs.is_empty() && !fragment.is_costly(&fragment.step);
        alternative.late_refusers = LateRefusers { outputs, expects_slight_elements };
    }
}

/// Whether the output's container may refuse a value after much work has been wasted, because the step is costly or
/// hashing a key may be.
fn may_refuse_value(fragment: &Fragment, id: OutputId) -> bool {
    let output = fragment.output(id);
    let Some((Access::Entry { .. } | Access::Member | Access::Items, holder)) = output.path.last() else {
        return false;
    };
    let is_composite = |key: &Type| matches!(key, Type::Ref(class) if !class.is_string() && class.unboxed().is_none());
    !is_lenient(holder)
        && (fragment.costly_call(&fragment.step).is_some() || output.keys.last().is_some_and(is_composite))
}

/// Only the merge finds that an index is out of range, or that a key leads to no container that can be changed.
fn may_lack_cell(fragment: &Fragment, alternative: &Alternative, id: OutputId) -> bool {
    let output = fragment.output(id);
    let is_indexed = matches!(output.path.last(), Some((Access::Element | Access::Slot, _)));
    let is_merged = !alternative.tuned.scattered.contains(&id) && !alternative.is_dense(id);
    // A plain grouping is left out. Its lists are nearly always the loop's own, and rounds would slow them all.
    let is_grouping =
        output.parent.is_some() && matches!(output.path.iter().rev().nth(1), Some((Access::Entry { .. }, _)));
    fragment.is_costly(&fragment.step) && is_merged && (is_indexed || output.is_behind_key() && !is_grouping)
}
