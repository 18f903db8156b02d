//! Prepares the monitor (the paper's section 5.2), for a loop whose cheapest plan depends on the data:
//!
//! ```java
//! for (String word : text) {
//!     if (word.equals(key1)) found1 = true;
//!     if (word.equals(key2)) found2 = true;
//! }
//! ```
//!
//! One plan emits a pair for every word, and another emits only on a match. The monitor runs both on a sample.

use std::collections::BTreeSet;

use super::rounds::expects_exit;
use crate::cost;
use crate::ir::{Executable, Fragment, Plan, Sample, SampledPass, positioned};

/// The plans among which the monitor chooses. A sample has thousands of elements, so a loop that may leave long before
/// that keeps only its first plan.
pub fn candidates<'p>(fragment: &Fragment, plans: &'p [Plan]) -> &'p [Plan] {
    if expects_exit(fragment, &plans[0]) { &plans[..1] } else { plans }
}

pub fn plain_sample(plan: &Plan) -> Sample {
    Sample {
        passes: vec![SampledPass::default(); plan.passes.len()],
        inlined_in_joins: vec![BTreeSet::new(); plan.joins().len()],
    }
}

pub fn charge_samples(fragment: &Fragment, executable: &mut Executable) {
    for alternative in &mut executable.alternatives {
        let (plan, Some(sample)) = (&alternative.proved, &mut alternative.sample) else { continue };
        for (pass, sampled) in plan.passes.iter().zip(&mut sample.passes) {
            let body = sampled.slice_loop.body(fragment, pass);
            let charges =
                positioned(&body).map(|(position, stmt)| (position, cost::charge(fragment, plan, pass, stmt)));
            sampled.charges = charges.filter(|(_, bytes)| *bytes > 0).collect();
        }
    }
}
