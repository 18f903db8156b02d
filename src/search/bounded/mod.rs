//! Bounded checking: the verification conditions, on examples. It refutes cheaply, and proves nothing.

mod claims;
mod conditions;
mod examples;
mod valuation;

pub use self::claims::with_claims;
pub use self::conditions::{Conditions, Law, Stop};
pub use self::examples::{Example, Observer, examples};
pub use self::valuation::{HoleSet, constant_value};
#[cfg(test)]
pub use self::valuation::{Traced, Valuation};
use super::grammar::{Arithmetic, Grammar, HoleChoice};
use crate::ir::{Candidate, Problem};

/// Examples for each law. They differ from those that the built-in synthesizer has fitted.
const EXAMPLES: usize = 300;
const SEED: u64 = 2;

/// A law that the answer breaks, and the part of it that is to blame. `candidate` is the grammar's for `choice`.
pub fn refute(
    problem: &Problem,
    grammar: &Grammar,
    choice: &HoleChoice,
    candidate: &Candidate,
) -> Option<(Law, HoleChoice)> {
    let broken = |conditions: Conditions, arithmetic| {
        let examples = examples(conditions.problem, &conditions.candidate.reducer, arithmetic, EXAMPLES, SEED);
        examples.iter().find_map(|example| match conditions.check(example) {
            Err(Stop::Broken(law, holes)) => Some((law, holes)),
            _ => None,
        })
    };
    let template = &grammar.templates[choice.template];
    let (outline, holes) = (&template.outline, &template.holes);
    let filled = Conditions { problem: &grammar.problem, candidate: outline, holes, options: &choice.options };
    if let Some((law, holes)) = broken(filled, template.arithmetic) {
        return Some((law, choice.only(|hole| holes.contains(hole))));
    }
    // G5 and G8 add components after synthesis, so the finished candidate must be checked as well.
    let finished =
        Some(Conditions::of(problem, candidate)).filter(|_| candidate.reducer.value != outline.reducer.value);
    let arithmetic = if candidate.reducer.regroups { Arithmetic::Regrouped } else { Arithmetic::Java };
    broken(finished?, arithmetic).map(|(law, _)| (law, choice.clone()))
}
