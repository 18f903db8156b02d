//! Makes a plan faster without changing its result.

pub mod choices;
mod fuse;
mod hoist;
mod limits;

pub use self::limits::multiplies_big_numbers;
use crate::ir::{Fragment, Plan};

/// The plan as it runs.
pub fn tuned(fragment: &Fragment, mut plan: Plan) -> Plan {
    for pass in &mut plan.passes {
        pass.body = pass.gated.clone().unwrap_or_else(|| std::mem::take(&mut pass.body));
    }
    limits::limit_states(&mut plan);
    hoist::hoisted(fragment, fuse::fused(fragment, &plan))
}
