//! Bounded checking: the verification conditions, on examples. It refutes cheaply, and proves nothing.

mod claims;
mod conditions;
mod examples;
mod scope;

pub use self::claims::with_claims;
pub use self::conditions::{Conditions, Law, Stop};
pub use self::examples::{Example, Observer, examples};
pub use self::scope::{HoleSet, constant_value};
use super::grammar::{Arithmetic, Choice, Template};
use crate::ir::{Candidate, Problem};

/// Examples for each law. They differ from those that the built-in synthesizer has fitted.
const EXAMPLES: usize = 300;
const SEED: u64 = 2;

/// A law that the candidate breaks in Java's arithmetic, and the part of `choice` that is to blame.
pub fn refute(problem: &Problem, template: &Template, choice: &Choice, candidate: &Candidate) -> Option<(Law, Choice)> {
    let broken = |conditions: Conditions, arithmetic| {
        let examples = examples(problem, &conditions.candidate.reducer, arithmetic, EXAMPLES, SEED);
        examples.iter().find_map(|example| match conditions.check(example) {
            Err(Stop::Broken(law, holes)) => Some((law, holes)),
            _ => None,
        })
    };
    let outline =
        Conditions { problem, candidate: &template.outline, holes: &template.holes, options: &choice.options };
    if let Some((law, holes)) = broken(outline, template.arithmetic) {
        return Some((law, choice.only(|hole| holes.contains(hole))));
    }
    let finished = Some(Conditions::of(problem, candidate)).filter(|_| template.arithmetic == Arithmetic::Unbounded);
    broken(finished?, Arithmetic::Java).map(|(law, _)| (law, choice.clone()))
}
