//! What a combiner has beyond what is required of it: an identity, and commutativity. Dafny checks both.

use super::examples::{Example, examples};
use super::scope::{Scope, Traced};
use crate::ir::{Candidate, Op, Problem, Term, Type, Value};
use crate::search::algebra::{distinct, is_floating, neutral};
use crate::search::grammar::Arithmetic;

const EXAMPLES: usize = 150;
const SEED: u64 = 3;
const MAX_IDENTITIES: usize = 600;

pub fn with_claims(problem: &Problem, mut candidate: Candidate) -> Candidate {
    let reducer = &mut candidate.reducer;
    let Some(combine) = &reducer.combine else { return candidate };
    let values_only = Problem { sites: vec![], ..problem.clone() };
    let examples = examples(&values_only, reducer, Arithmetic::Java, EXAMPLES, SEED);
    let is_value =
        |left: &[Traced]| Scope { left, ..Scope::default() }.eval(&reducer.invariant).value == Ok(Value::Bool(true));
    let values = examples.iter().flat_map(|example| match example {
        Example::Pair { left, right, .. } => vec![left.as_slice(), right],
        Example::Step { .. } => vec![],
    });
    let values: Vec<&[Traced]> = values.filter(|value| is_value(value)).take(2 * EXAMPLES).collect();
    let combined = |left, right| Scope { left, right, ..Scope::default() }.eval_all(combine);
    let same = |a: &[Traced], b: &[Traced]| a.iter().zip(b).all(|(a, b)| a.value.is_ok() && a.value == b.value);
    let commutes = |pair: &[&'_ [Traced]]| {
        let [ab, ba] = [(0, 1), (1, 0)].map(|(a, b)| Scope { left: pair[a], right: pair[b], ..Scope::default() });
        same(&ab.eval_all(combine), &ba.eval_all(combine))
    };
    let commutative = !values.is_empty() && values.windows(2).all(commutes);

    let mut tuples = vec![vec![]];
    for component in &reducer.value {
        let constants = constants(&component.ty);
        let longer =
            tuples.iter().flat_map(|tuple| constants.iter().map(|it| [tuple.clone(), vec![it.clone()]].concat()));
        tuples = longer.take(MAX_IDENTITIES).collect();
    }
    let starts: Vec<Vec<Traced>> = tuples.iter().map(|tuple| Scope::default().eval_all(tuple)).collect();
    let identity = starts.iter().position(|start| values.iter().all(|value| same(&combined(start, value), value)));
    reducer.identity = identity.filter(|_| !values.is_empty()).map(|index| tuples.swap_remove(index));
    reducer.commutative = commutative;
    candidate
}

fn constants(ty: &Type) -> Vec<Term> {
    let neutrals = [Op::Add, Op::Mul, Op::Max, Op::Min, Op::BitAnd].into_iter().filter_map(|op| neutral(op, ty));
    let nan = Value::float(f64::NAN).to_term(ty).filter(|_| is_floating(ty));
    distinct(neutrals.chain([Term::default_of(ty)]).chain(nan))
}
