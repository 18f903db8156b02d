//! Lets a cluster combine the slices' tables among its workers, so that the calling thread gets each key only once:
//!
//! ```java
//! for (String word : words) counts.merge(word, 1, Integer::sum);
//! ```

use crate::ir::{Accumulation, Executable, can_stop};

/// A shuffle waits for every slice and forgets what each one emitted by itself. So it does not suit a pass that may
/// stop, or one whose slices' results a later pass or a gate needs.
pub fn allow_shuffles(executable: &mut Executable) {
    for alternative in &mut executable.alternatives {
        let plan = &alternative.tuned;
        let Some((pass, choices)) = plan.passes.last().zip(alternative.passes.last_mut()) else { continue };
        let combines_by_key = |(group, accumulation): (&usize, &Accumulation)| {
            *accumulation == Accumulation::Table && plan.groups[*group].candidate.reducer.combine.is_some()
        };
        choices.may_shuffle =
            !can_stop(&pass.body) && pass.gated.is_none() && choices.accumulators.iter().any(combines_by_key);
    }
}
