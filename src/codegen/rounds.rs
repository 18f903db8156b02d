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

use super::limits::multiplies_big_numbers;
use super::pass::can_stop;
use super::reduce::keeps_operands;
use super::syntax::Expr;
use crate::ir::{Access, Code, Definitions, Fragment, Kind, Op, OutputId, Plan, Source, Stmt, Term, Type, has};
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
        let reducers = || plan.groups.iter().map(|group| &group.candidate.reducer);
        // A later pass or a reducer's check sees a failure only when the slices before it have ended.
        let checks_values = reducers().any(|reducer| reducer.admits.as_bool() != Some(true));
        let fails_late = plan.passes.len() > 1 || checks_values;
        let throws = has(&fragment.step, |stmt| matches!(stmt, Stmt::Fail { .. }));
        let is_costly_early = plan.passes.iter().rev().skip(1).any(|pass| fragment.is_costly(&pass.body));
        let is_gated = plan.passes.iter().any(|pass| pass.gated.is_some());
        let may_overrun = is_costly_early || is_gated || checks_values && fragment.is_costly(&fragment.step);
        let expects_exit = can_stop(&fragment.step)
            || is_gated
            || reducers().any(multiplies_big_numbers)
            || fails_late && (throws || fragment.costly_call(&fragment.step).is_some());
        let keeps_values = reducers().any(keeps_operands);
        let is_needed = expects_exit || keeps_values || fails_late || cannot_be_cancelled(fragment);
        (is_needed || !late_refusers(fragment).is_empty()).then_some(Rounds {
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

/// The outputs that may refuse a key or an item, as a `TreeMap` or an `ArrayDeque` refuses null. A plan finds out only after
/// its slices. That matters if the step is costly, or if hashing a key may be: a tree never hashes its keys.
pub fn late_refusers(fragment: &Fragment) -> Vec<OutputId> {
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
    fragment.output_ids().filter(may_refuse).filter(matters).collect()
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
