//! Decides whether a plan runs on growing prefixes of its source, so that it never does much more than the loop:
//!
//! ```java
//! for (int n = 2; n < Integer.MAX_VALUE; n++) {
//!     if (isPrime(n)) primes.add(n);
//!     if (primes.size() == 20) break;
//! }
//! ```
//!
//! The theorem holds for any cut into consecutive slices, so it does not matter how many of them run at a time.

use super::dense::is_dense;
use super::reduce::keeps_operands;
use super::syntax::Expr;
use crate::ir::{
    Access, Code, Definitions, Fragment, Guard, Kind, Op, Output, OutputId, Plan, Root, Source, Stmt, Term, Type,
    can_stop, has,
};
use crate::optimize::multiplies_big_numbers;
use crate::plan::may_be_slowed_by_operands;

/// What generated code tells `casper.runtime.Rounds`.
#[derive(Clone, Copy)]
pub struct Rounds {
    pub expects_exit: bool,
    /// Costly code may run on elements behind an exit or a failure that its pass cannot see.
    pub may_overrun: bool,
    pub keeps_values: bool,
    /// The only reason for rounds is that a container may refuse a value, which depends on its class.
    pub only_for_refusal: bool,
}

impl Rounds {
    /// `None` if each pass can run over the whole source at once.
    pub fn of(fragment: &Fragment, plan: &Plan) -> Option<Rounds> {
        let is_costly_early = plan.passes.iter().rev().skip(1).any(|pass| fragment.is_costly(&pass.body));
        let may_overrun = is_costly_early
            || is_gated(plan)
            || may_spin_on_stale_values(fragment, plan)
            || checks_values(plan) && fragment.is_costly(&fragment.step);
        let expects_exit = expects_exit(fragment, plan);
        let keeps_values = plan.groups.iter().any(|group| keeps_operands(&group.candidate.reducer));
        let is_needed = expects_exit || keeps_values || fails_late(plan) || cannot_be_cancelled(fragment);
        (is_needed || !late_refusers(fragment, plan).is_empty()).then_some(Rounds {
            only_for_refusal: !is_needed,
            expects_exit,
            may_overrun: may_overrun && expects_exit,
            keeps_values,
        })
    }

    pub fn calls(self) -> String {
        let calls = [
            (self.expects_exit, ".expectingExit()"),
            (self.may_overrun, ".watchingSlices()"),
            (self.keeps_values, ".keepingValues()"),
        ];
        calls.into_iter().filter_map(|(wanted, call)| wanted.then_some(call)).collect()
    }
}

/// Whether the loop may well end, or skip its work, long before the source does.
pub fn expects_exit(fragment: &Fragment, plan: &Plan) -> bool {
    let throws = has(&fragment.step, |stmt| matches!(stmt, Stmt::Fail { .. }));
    can_stop(&fragment.step)
        || is_gated(plan)
        || may_spin_on_stale_values(fragment, plan)
        || plan.groups.iter().any(|group| multiplies_big_numbers(&group.candidate.reducer))
        || fails_late(plan) && (throws || fragment.costly_call(&fragment.step).is_some())
}

fn is_gated(plan: &Plan) -> bool {
    plan.passes.iter().any(|pass| pass.gated.is_some())
}

fn checks_values(plan: &Plan) -> bool {
    plan.groups.iter().any(|group| group.candidate.reducer.admits.as_bool() != Some(true))
}

/// A later pass or a reducer's check sees a failure only when the slices before it have ended.
fn fails_late(plan: &Plan) -> bool {
    plan.passes.len() > 1 || checks_values(plan)
}

/// Whether a key selects the object that holds the output's cells, as in `grid[row][column]` or `groups.get(k).add(x)`.
pub fn is_behind_key(output: &Output) -> bool {
    let is_keyed = |access: &Access| matches!(access, Access::Element | Access::Slot | Access::Entry { .. });
    output.root == Root::Key || output.path.iter().rev().skip(1).any(|(access, _)| is_keyed(access))
}

/// Whether code that may not end could get a value that the loop never has. Slices do not see each other's writes, and
/// they tell keys apart by `equals` where a tree may not. The guards find such a difference only after the slices.
fn may_spin_on_stale_values(fragment: &Fragment, plan: &Plan) -> bool {
    let is_own_index = |keys: &[Term]| match (&fragment.source, keys) {
        (Source::Range { index, .. }, [key]) => key.as_var() == Some(*index),
        _ => false,
    };
    let may_be_stale = |part: &Term| match part.kind() {
        Kind::Read(id, keys) if plan.scattered.contains(id) => {
            is_behind_key(fragment.output(*id)) || !is_own_index(keys)
        }
        Kind::Read(_, keys) => plan.passes.len() > 1 && !keys.is_empty(),
        _ => false,
    };
    let is_late = |guard: &Guard| matches!(guard, Guard::Unaliased { outputs, .. } if outputs.iter().any(|id| is_behind_key(fragment.output(*id))));
    has(&fragment.step, |stmt| stmt.operations().iter().any(|id| fragment.operation(*id).may_diverge))
        && (fragment.guards.iter().any(is_late)
            || has(&fragment.step, |stmt| stmt.terms().iter().any(|term| term.any(&mut |part| may_be_stale(part)))))
}

/// The outputs that may refuse a key or an item, as a `TreeMap` or an `ArrayDeque` refuses null. A plan finds out only after
/// its slices. That matters if the step is costly, or if hashing a key may be: a tree never hashes its keys.
pub fn late_refusers(fragment: &Fragment, plan: &Plan) -> Vec<OutputId> {
    const LENIENT: [&str; 8] =
        ["List", "ArrayList", "LinkedList", "HashMap", "LinkedHashMap", "HashSet", "LinkedHashSet", "StringJoiner"];
    let may_refuse = |id: &OutputId| match fragment.output(*id).path.last() {
        Some((Access::Entry { .. } | Access::Member | Access::Items, holder)) => {
            !LENIENT.iter().any(|name| holder.is_class(&format!("java.util.{name}")))
        }
        _ => false,
    };
    let is_composite = |key: &Type| matches!(key, Type::Ref(class) if !class.is_string() && class.unboxed().is_none());
    let is_costly = fragment.costly_call(&fragment.step).is_some();
    let matters = |id: &OutputId| is_costly || fragment.output(*id).keys.last().is_some_and(is_composite);
    // Only the merge finds that an index is out of range, or that a key leads to no container that can be changed.
    let may_be_missing = |id: &OutputId| {
        let output = fragment.output(*id);
        let is_indexed = matches!(output.path.last(), Some((Access::Element | Access::Slot, _)));
        let is_merged = !plan.scattered.contains(id) && !is_dense(fragment, plan, *id);
        // A plain grouping is left out. Its lists are nearly always the loop's own, and rounds would slow them all.
        let is_grouping =
            output.parent.is_some() && matches!(output.path.iter().rev().nth(1), Some((Access::Entry { .. }, _)));
        fragment.is_costly(&fragment.step) && is_merged && (is_indexed || is_behind_key(output) && !is_grouping)
    };
    fragment.output_ids().filter(|id| may_refuse(id) && matters(id) || may_be_missing(id)).collect()
}

/// The Java condition that one of these `Cells` is in a container that may refuse a key or an item.
pub fn may_refuse(cells: &[Expr]) -> String {
    cells.iter().map(|cells| format!("{cells}.mayRefuse()")).collect::<Vec<_>>().join(" || ")
}

/// Whether a slice asks before each element if it has been cancelled. That is a volatile read, which would double the
/// time of the cheapest bodies.
pub fn polls(fragment: &Fragment) -> bool {
    const CHEAP_NS: u32 = 50;
    fragment.work > CHEAP_NS
        || can_stop(&fragment.step)
        || fragment.is_costly(&fragment.step)
        || may_be_slowed_by_operands(fragment)
}

/// One slice may fail at once while the others go on, over a range that no array's length bounds.
fn cannot_be_cancelled(fragment: &Fragment) -> bool {
    let is_length = &mut |part: &Term| matches!(part.kind(), Kind::Op(Op::Apply(id), _) if fragment.operation(*id).code == Code::Length);
    let Source::Range { count, .. } = &fragment.source else { return false };
    let may_fail = has(&fragment.step, |stmt| match stmt {
        Stmt::Write { keys, .. } => !keys.is_empty(),
        _ => matches!(stmt, Stmt::Run { .. } | Stmt::Require { .. } | Stmt::Fail { .. }),
    });
    may_fail && !polls(fragment) && !Definitions::of(&fragment.prologue).flows_from(count, is_length)
}
