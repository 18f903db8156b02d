//! Bottom-up enumeration of expressions, one for each behaviour on a few examples (observational equivalence).

use std::collections::HashSet;

use crate::ir::{Op, Term, Value};
use crate::search::algebra::binary;
use crate::search::bounded::Observer;

/// Keeps a hole small enough for a solver.
const MAX_TERMS: usize = 60;

/// Returns the `seeds`, and then terms of at most `length` nodes over `leaves` and `ops`, shortest first. All have one
/// type. A term that behaves like an earlier one is left out, unless it is a seed: the examples may miss the case that
/// sets a seed apart.
pub fn enumerate(seeds: Vec<Term>, leaves: &[Term], ops: &[Op], length: usize, observer: &Observer) -> Vec<Term> {
    let mut offered: HashSet<Vec<Option<Value>>> = seeds.iter().map(|seed| observer.behaviour(seed)).collect();
    let (mut terms, mut seen) = (seeds, HashSet::new());
    let most = terms.len() + MAX_TERMS;
    // `levels[n]` holds the terms with `n` operators.
    let mut levels: Vec<Vec<Term>> = vec![];
    for operators in 0..=length / 2 {
        let splits = levels.iter().zip(levels.iter().rev());
        let pairs =
            splits.flat_map(|(firsts, seconds)| firsts.iter().flat_map(|a| seconds.iter().map(move |b| (a, b))));
        let built = pairs.flat_map(|(a, b)| ops.iter().map(move |op| binary(*op, a, b)));
        let mut level = vec![];
        for term in leaves.iter().filter(|_| operators == 0).cloned().chain(built) {
            if terms.len() == most {
                return terms;
            }
            let behaviour = observer.behaviour(&term);
            if seen.insert(behaviour.clone()) {
                terms.extend(offered.insert(behaviour).then(|| term.clone()));
                level.push(term);
            }
        }
        levels.push(level);
    }
    terms
}
