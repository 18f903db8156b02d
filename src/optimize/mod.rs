//! Makes a plan faster without changing its result.
//!
//! A **rewrite** turns a plan into another plan. No rewrite is trusted: Dafny proves the rewritten plan against the loop,
//! and `prove::check_rewrite` checks what the theorem does not speak of. [`REWRITES`] lists them.
//!
//! A **choice** says how a proved plan is represented at run time, and which checks bound its work. Dafny does not see
//! it, so it is trusted. [`choices::choose`] lists them. `docs/optimiser.md` describes both kinds.
//!
//! Between the two, [`tuned`] adds the gates and the limits to a proved plan. That is trusted too.

pub mod choices;
mod fuse;
mod hoist;
mod limits;

pub use self::limits::multiplies_big_numbers;
use crate::ir::{Fragment, Plan, depth};

type Rewrite = fn(&Fragment, &mut Plan);

/// In the order in which they run. They leave a pass with gates alone, since Dafny does not see its gates.
const REWRITES: [(&str, Rewrite); 2] = [("fuse", fuse::fuse), ("hoist", hoist::hoist)];

/// The plan for Dafny to prove, and the names of the rewrites that changed it.
pub fn rewrite(fragment: &Fragment, candidate: &Plan) -> (Plan, Vec<&'static str>) {
    let (mut plan, mut applied) = (candidate.clone(), vec![]);
    for (name, rewrite) in REWRITES {
        let before = plan.clone();
        rewrite(fragment, &mut plan);
        applied.extend((plan != before).then_some(name));
    }
    (plan, applied)
}

/// A proved plan with what is added outside the proof: its gates, the order of its merges, and limits on its state.
pub fn tuned(fragment: &Fragment, mut plan: Plan) -> Plan {
    for pass in &mut plan.passes {
        pass.body = pass.gated.clone().unwrap_or_else(|| std::mem::take(&mut pass.body));
        // A map's entry must be merged before what it holds.
        pass.emitting.sort_by_key(|group| depth(fragment, plan.groups[*group].outputs[0]));
    }
    limits::limit_states(&mut plan);
    plan
}
