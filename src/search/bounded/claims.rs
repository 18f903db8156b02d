//! Looks for two optional properties of a reducer: an identity, and commutativity. Dafny checks what is claimed here.

use super::examples::{Example, examples};
use super::valuation::{Traced, Valuation};
use crate::ir::{Candidate, Op, Problem, Term, Type, Value};
use crate::search::algebra::{distinct, is_floating, neutral};
use crate::search::grammar::Arithmetic;

const EXAMPLES: usize = 300;
const SEED: u64 = 3;
const MAX_IDENTITIES: usize = 600;

pub fn with_claims(problem: &Problem, mut candidate: Candidate) -> Candidate {
    let reducer = &mut candidate.reducer;
    let Some(combine) = &reducer.combine else { return candidate };
    let values_only = Problem { sites: vec![], ..problem.clone() };
    let examples = examples(&values_only, reducer, Arithmetic::Java, EXAMPLES, SEED);
    let pairs = examples.iter().filter_map(|example| match example {
        Example::Pair { world, left, right, .. } => {
            Some(Valuation { world: *world, left, right, ..Valuation::default() })
        }
        Example::Step { .. } => None,
    });
    let holds = |pair: &Valuation| pair.eval(&reducer.invariant).value == Ok(Value::Bool(true));
    let pairs: Vec<Valuation> = pairs.filter(|pair| holds(pair) && holds(&swapped(pair))).take(EXAMPLES).collect();
    if pairs.is_empty() {
        return candidate;
    }
    let commutative = pairs.iter().all(|pair| same(&pair.eval_all(combine), &swapped(pair).eval_all(combine)));

    let mut tuples = vec![vec![]];
    for component in &reducer.value {
        let constants = constants(&component.ty);
        let longer =
            tuples.iter().flat_map(|tuple| constants.iter().map(|it| [tuple.clone(), vec![it.clone()]].concat()));
        tuples = longer.take(MAX_IDENTITIES).collect();
    }
    reducer.identity = tuples.into_iter().find(|tuple| {
        let start = Valuation::default().eval_all(tuple);
        let mut both_ways = pairs.iter().flat_map(|pair| [*pair, swapped(pair)]);
        both_ways.all(|pair| same(&Valuation { left: &start, ..pair }.eval_all(combine), pair.right))
    });
    reducer.commutative = commutative;
    candidate
}

fn swapped<'a>(pair: &Valuation<'a>) -> Valuation<'a> {
    Valuation { left: pair.right, right: pair.left, ..*pair }
}

fn same(a: &[Traced], b: &[Traced]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.value.is_ok() && a.value == b.value)
}

fn constants(ty: &Type) -> Vec<Term> {
    let neutrals = [Op::Add, Op::Mul, Op::Max, Op::Min, Op::BitAnd].into_iter().filter_map(|op| neutral(op, ty));
    let nan = Value::float(f64::NAN).to_term(ty).filter(|_| is_floating(ty));
    distinct(neutrals.chain([Term::default_of(ty)]).chain(nan))
}
