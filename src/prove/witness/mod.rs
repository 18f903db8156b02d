//! Shows that a plan can succeed, by finding an input on which it does.
//!
//! The theorem says nothing about a plan that always fails. A solver cannot show the opposite: it would need a model of
//! the prelude's quantifiers, and Z3 may look for one without end. So Casper runs the plan on one element, with a value
//! for each input, start state and opaque operation. For
//!
//! ```java
//! for (int year : years) { if (year / 100 != 20) throw new IllegalArgumentException(); sum += year; }
//! ```
//!
//! the first trial has `year` = 1, and fails. The search then changes one value at a time, and keeps a change if the
//! plan gets as far as before and its last comparison is as close, until `year` is in the 2000s.

mod moves;
mod trial;
mod unknowns;

use std::cmp::Reverse;
use std::time::Instant;

use fastrand::Rng;

use self::trial::Trial;
use self::unknowns::{Application, Choices};
use super::{Obligation, Verdict};
use crate::ir::{Fragment, Plan, Value, mentioned};

/// The search is bounded by counts and its seed is fixed, so that every machine, and every audit, finds the same.
const MAX_TRIALS: usize = 40_000;
const MAX_STATEMENTS: usize = 4_000_000;
const SEED: u64 = 1;
/// After this many trials without progress, a few changes are kept whatever they do.
const PATIENCE: usize = 2_000;
const FORCED_CHANGES: usize = 4;

/// How close a trial came to success. The distance is a number's bits, which sort as the numbers do.
type Closeness = (Vec<usize>, usize, Reverse<u64>);

/// A trial that failed.
struct Failure {
    choices: Choices,
    closeness: Closeness,
    applied: Vec<(Application, Vec<Value>, Value)>,
    compared: Vec<[Value; 2]>,
}

/// The values under which the plan succeeds, one to a line; or else the verdict on the plan, which must be well formed.
pub fn find(fragment: &Fragment, plan: &Plan, deadline: Instant) -> Result<String, Verdict> {
    let mut inputs = mentioned(&fragment.prologue);
    inputs.insert(fragment.source.element());
    let (mut random, mut choices) = (Rng::with_seed(SEED), Choices::new());
    let (mut current, mut furthest, mut stalled, mut statements) = (None::<Failure>, 0, 0, 0);
    for _ in 0..MAX_TRIALS {
        if Instant::now() >= deadline {
            return Err(Verdict::TimedOut);
        }
        let mut trial = Trial::new(fragment, plan, &inputs, &choices);
        if trial.succeeds() {
            return Ok(trial.unknowns.listing(fragment, plan));
        }
        (furthest, statements) = (furthest.max(trial.place[0]), statements + trial.statements_run);
        let distance = trial.compared.last().map_or(0.0, moves::distance);
        let closeness = (trial.place, trial.parts_tested, Reverse(distance.to_bits()));
        let (applied, compared) = (trial.unknowns.applied, trial.compared);
        let failure = Failure { choices, closeness, applied, compared };
        let is_progress = current.as_ref().is_none_or(|it| it.closeness < failure.closeness);
        stalled = if is_progress { 0 } else { (stalled + 1) % (PATIENCE + FORCED_CHANGES) };
        current.take_if(|it| it.closeness <= failure.closeness || stalled >= PATIENCE);
        match current.get_or_insert(failure).changed(&mut random) {
            Some(changed) if statements < MAX_STATEMENTS => choices = changed,
            _ => break,
        }
    }
    let groups = furthest.checked_sub(plan.passes.len()).into_iter().collect();
    Err(Verdict::Rejected { groups, obligation: Obligation::Vacuity })
}

impl Failure {
    /// The choices, with another value for one unknown. `None` if the failure depends on none.
    fn changed(&self, random: &mut Rng) -> Option<Choices> {
        let (application, _, value) = pick(&self.applied, random)?;
        let operands = pick(&self.compared, random).unwrap_or(&[Value::Null, Value::Null]);
        let mut choices = self.choices.clone();
        choices.insert(application.clone(), moves::other(value, &application.1, operands, random));
        Some(choices)
    }
}

/// Any item, but more often a late one: the cause of a failure is usually near it.
fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> Option<&'a T> {
    let among = [1, 4, items.len()][random.usize(..3)];
    random.choice(&items[items.len().saturating_sub(among)..])
}
