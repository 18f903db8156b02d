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
use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;
use std::time::Instant;

use fastrand::Rng;

use self::moves::Measure;
use self::trial::Trial;
use self::unknowns::{Application, Choices};
use super::{Obligation, Verdict};
use crate::ir::{Fragment, Plan, Value, VarId, mentioned};

/// The search is bounded by counts and its seed is fixed, so that every machine, and every audit, finds the same
/// witness.
const MAX_TRIALS: usize = 60_000;
const MAX_STATEMENTS: usize = 2_000_000;
const SEED: u64 = 1;
/// A detour starts with a change that is kept whatever it does, since passing one check may first break another. It
/// ends after this many trials without progress.
const DETOUR_TRIALS: usize = 100;
/// After this many trials that beat no earlier one, the search starts afresh with the other measure.
const CLIMB_TRIALS: usize = 6_000;

/// A trial that failed.
struct Failure {
    choices: Choices,
    /// Greater if the trial came closer to success. It compares how far the trial got, then how many parts of the last
    /// condition it tested, and then the distance between the operands of its last comparison.
    closeness: (Vec<usize>, usize, Reverse<u64>),
    applied: Vec<(Application, Vec<Value>, Value)>,
    compared: Vec<[Value; 2]>,
}

struct HillClimber<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    deadline: Instant,
    inputs: BTreeSet<VarId>,
    random: Rng,
    trials: usize,
    statements: usize,
    /// The furthest that any trial has got: the number of a pass, or the number of passes plus that of a group.
    furthest: usize,
}

/// `Break` ends the whole search, with the witness or a verdict.
type Climbing<T> = ControlFlow<Result<String, Verdict>, T>;

/// Returns the values under which the plan succeeds, one to a line, or else the verdict on the plan. The plan must have
/// passed `shape::check`.
pub fn find(fragment: &Fragment, plan: &Plan, deadline: Instant) -> Result<String, Verdict> {
    let mut inputs = mentioned(&fragment.prologue);
    inputs.insert(fragment.source.element());
    let random = Rng::with_seed(SEED);
    let mut climber = HillClimber { fragment, plan, deadline, inputs, random, trials: 0, statements: 0, furthest: 0 };
    let mut measures = [Measure::Difference, Measure::LowBits].into_iter().cycle();
    measures.find_map(|measure| climber.climb(measure).break_value()).expect("a cycle has no end")
}

impl HillClimber<'_> {
    fn climb(&mut self, measure: Measure) -> Climbing<()> {
        let mut best = self.trial(Choices::new(), measure)?;
        let (mut current, mut current_since, mut best_since) = (Rc::clone(&best), self.trials, self.trials);
        while self.trials < best_since + CLIMB_TRIALS {
            let is_stuck = self.trials >= current_since + DETOUR_TRIALS;
            if is_stuck {
                (current, current_since) = (Rc::clone(&best), self.trials);
            }
            let Some(choices) = current.changed(&mut self.random) else { return self.give_up() };
            let next = self.trial(choices, measure)?;
            if next.closeness > current.closeness {
                current_since = self.trials;
            }
            if next.closeness > best.closeness {
                (best, best_since) = (Rc::clone(&next), self.trials);
            }
            if next.closeness >= current.closeness || is_stuck && self.random.bool() {
                current = next;
            }
        }
        Continue(())
    }

    fn trial(&mut self, choices: Choices, measure: Measure) -> Climbing<Rc<Failure>> {
        if Instant::now() >= self.deadline {
            return Break(Err(Verdict::TimedOut));
        }
        if self.trials >= MAX_TRIALS || self.statements >= MAX_STATEMENTS {
            return self.give_up();
        }
        let mut trial = Trial::new(self.fragment, self.plan, &self.inputs, &choices);
        if trial.succeeds() {
            return Break(Ok(trial.unknowns.listing(self.fragment, self.plan)));
        }
        self.trials += 1;
        self.statements += trial.statements_run;
        self.furthest = self.furthest.max(trial.progress[0]);
        let distance = trial.compared.last().map_or(0, |operands| measure.distance(operands));
        let closeness = (trial.progress, trial.parts_tested, Reverse(distance));
        let (applied, compared) = (trial.unknowns.applied, trial.compared);
        Continue(Rc::new(Failure { choices, closeness, applied, compared }))
    }

    /// Rejects the plan. If some trial got through the passes, the group at which the furthest one failed is blamed.
    fn give_up<T>(&self) -> Climbing<T> {
        let groups = self.furthest.checked_sub(self.plan.passes.len()).into_iter().collect();
        Break(Err(Verdict::Rejected { groups, obligation: Obligation::Vacuity }))
    }
}

impl Failure {
    /// The choices, with another value for one unknown. `None` if the failure depends on none.
    fn changed(&self, random: &mut Rng) -> Option<Choices> {
        let ((unknown, ty, number), _, value) = pick(&self.applied, random)?;
        let operands = pick(&self.compared, random).unwrap_or(&[Value::Null, Value::Null]);
        // Now and then all applications of the unknown change at once, since an inner loop may make the same demand of
        // a thousand items.
        let number = number.filter(|_| random.usize(..4) > 0);
        let mut choices = self.choices.clone();
        choices.insert((*unknown, ty.clone(), number), moves::other(value, ty, operands, random));
        Some(choices)
    }
}

/// Picks a random item, and prefers the late ones, since the cause of a failure is usually just before it.
fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> Option<&'a T> {
    let among = [1, 4, items.len()][random.usize(..3)];
    random.choice(&items[items.len().saturating_sub(among)..])
}
