//! The paper's cost model (section 5.1): the bytes that a plan's operators move, as a function of the input's size
//! and of what only the data can tell.

mod formula;
mod model;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use self::formula::Cost;
pub use self::model::charge;
use crate::ir::{Fragment, Plan};

/// The plans of one fragment, each by its position among those given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ranking {
    pub costs: Vec<Cost>,
    /// The plans that are cheapest on some data, the likeliest first. The run-time monitor chooses among them.
    pub kept: Vec<usize>,
    /// Each plan that is not kept, paired with a kept one that never costs more.
    pub pruned: Vec<(usize, usize)>,
}

pub fn rank<'a>(fragment: &Fragment, plans: impl IntoIterator<Item = &'a Plan>) -> Ranking {
    let costs: Vec<Cost> = plans.into_iter().map(|plan| model::cost(fragment, plan)).collect();
    let mut order: Vec<usize> = (0..costs.len()).collect();
    order.sort_by(|a, b| costs[*a].typical().total_cmp(&costs[*b].typical()));
    let (mut kept, mut pruned) = (Vec::<usize>::new(), vec![]);
    for plan in order {
        match kept.iter().find(|better| costs[**better].never_exceeds(&costs[plan])) {
            Some(better) => pruned.push((plan, *better)),
            None => kept.push(plan),
        }
    }
    Ranking { costs, kept, pruned }
}
