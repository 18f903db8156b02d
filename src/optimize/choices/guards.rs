//! Sets up the run-time checks that keep a plan from doing much more work than its loop, such as the one that `report`
//! is short in:
//!
//! ```java
//! if (score > best) { best = score; title = report + score; }
//! ```

use super::operands::{may_be_slowed_by_operands, speculated_inputs};
use crate::ir::{Executable, Fragment, GuardOptions, Intrinsic, can_stop};

pub fn set_up_guards(fragment: &Fragment, executable: &mut Executable) {
    // A gate skips the work on long operands wherever the loop does.
    let is_ungated = executable.alternatives.iter().all(|alternative| !alternative.proved.is_gated());
    executable.guards = GuardOptions {
        expects_slight_elements: is_ungated && may_be_slowed_by_operands(fragment),
        short_operands: if is_ungated { speculated_inputs(fragment) } else { Default::default() },
        // If an output is an alias of an input, slices see stale values, on which costly code could take any time.
        checks_aliases_early: fragment.is_costly(&fragment.step),
        indexes_lists: fragment.models.iter().any(|(member, _)| member == "java.util.List.get"),
        counts_ranges: counts_ranges(fragment),
        copies_source_lazily: can_stop(&fragment.step),
    };
}

/// A range of a tree, such as a `subMap`, counts its entries by walking them, and then keeps the count. The guard may
/// do that beforehand if the loop is likely to do it too. A range's descending view keeps a count of its own, for which
/// the slices would still race.
fn counts_ranges(fragment: &Fragment) -> bool {
    let calls = |name: &str| fragment.models.iter().any(|(member, _)| member.contains(name));
    let has_size =
        calls(".size") || fragment.operations.iter().any(|operation| operation.intrinsic() == Some(Intrinsic::Size));
    has_size && fragment.exits.is_empty() && !calls(".descending")
}
