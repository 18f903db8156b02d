//! Decides where a slice asks whether it has been cancelled, which happens once an earlier slice has stopped or failed:
//!
//! ```java
//! for (long seed : seeds) {                      // before each element, since the body is costly
//!     for (long n = 0; n < seed; n++) sum += n;  // in each turn, since a `long` can count for years
//! }
//! ```

use super::operands::may_be_slowed_by_operands;
use crate::ir::{Executable, Fragment, Stmt, Type, VarId, can_stop, positioned};

/// Asking is a volatile read, which would double the time of the cheapest bodies. Up to this work, in nanoseconds, a
/// slice does not ask without another reason.
const CHEAP_WORK: u32 = 50;

pub fn poll_for_cancellation(fragment: &Fragment, executable: &mut Executable) {
    for (plan, pass, slice_loop) in executable.slice_loops() {
        // A plain inner loop over an `int` or a collection soon ends.
        let may_take_long = |stmt: &Stmt| {
            let Stmt::Each { source, body } = stmt else { return false };
            let counts_in_long = |index: VarId| plan.variables[index.0 as usize].ty == Type::LONG;
            source.index().is_some_and(counts_in_long) || fragment.is_costly(body)
        };
        let body = slice_loop.body(fragment, pass);
        slice_loop.polling_loops =
            positioned(&body).filter(|(_, stmt)| may_take_long(stmt)).map(|(at, _)| at).collect();
        slice_loop.polls = polls(fragment);
    }
}

/// Whether a slice asks before each element.
pub fn polls(fragment: &Fragment) -> bool {
    fragment.work > CHEAP_WORK
        || can_stop(&fragment.step)
        || fragment.is_costly(&fragment.step)
        || may_be_slowed_by_operands(fragment)
}
