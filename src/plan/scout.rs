//! Keeps slices from running costly code on elements behind the loop's exit:
//!
//! ```java
//! for (long seed : seeds) {
//!     if (seed < 0) break;
//!     total += collatz(seed); // never ends for the zeros behind the last seed
//! }
//! ```
//!
//! The **scout** is a first pass that only looks for the exit. The later passes start no slice behind the one in which
//! the scout found it.

use super::dependence::Dependence;
use super::prune;
use crate::ir::{Fragment, Pass, Reason, Refusal, Stmt, can_stop};

/// The scout, if the loop needs one. Fails where code that may not end would have to run behind an exit.
pub fn scout(fragment: &Fragment, on: &Dependence, stops_on_state: bool) -> Result<Option<Pass>, Refusal> {
    let pass = |body: Vec<Stmt>| Pass { body, emitting: vec![], running: vec![], stops_on_state: false, gated: None };
    let stops = can_stop(&fragment.step);
    let Some(endless) = fragment.endless_call(&fragment.step) else {
        // All code ends, so a scout only saves time, and only if it is cheap and the step is costly. Without one, the
        // rounds bound how far the slices go past the exit.
        let body = (stops && !stops_on_state).then(|| prune::of_exits(fragment, on, false));
        return Ok(body.filter(|body| fragment.is_costly(&fragment.step) && !fragment.is_costly(body)).map(pass));
    };
    let mut bodies = [true, false].into_iter().map(|with_throws| prune::of_exits(fragment, on, with_throws));
    match bodies.find(|body| !stops_on_state && fragment.endless_call(body).is_none()) {
        Some(body) => Ok((!body.is_empty()).then(|| pass(body))),
        None => {
            let message = format!(
                "`{}` may not end on an element behind the loop's exit, and the exit cannot be found without it",
                endless.name
            );
            Err(Refusal::new(Reason::Speculation, message)
                .help("give its loop a counter and a bound, such as `for (int step = 0; step < limit; step++)`"))
        }
    }
}
