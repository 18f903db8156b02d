//! G4: a step that treats some states apart, such as null, an empty text or the states of an automaton.
//!
//! ```java
//! Double max = null;
//! for (double x : xs) if (max == null || max < x) max = x;
//! ```
//!
//! The value holds the result for each special state, beside what it does to any other state:
//! `apply(max, (a, b)) = max == null ? b : max < a ? a : max`. Here `a` and `b` differ if the first element is NaN.

use super::kernel::{Constants, generalised};
use crate::ir::{Kind, Op, Term, Type};
use crate::search::algebra::{is_of_state_alone, operator, specialised};
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

const MAX_CASES: usize = 8;

pub fn shapes(step: &Step) -> Vec<Shape> {
    let is_case = |term: &&Term| match term.kind() {
        Kind::State(_) => *term.ty() == Type::BOOL,
        _ => operator(term) == Some(Op::Eq) && is_of_state_alone(term),
    };
    let cases: Vec<&Term> = step.running.iter().filter(is_case).collect();
    if cases.is_empty() || cases.len() > MAX_CASES {
        return vec![];
    }
    // With a flag beside other cells, either of its values may be the special one, so both are tried.
    let sides = if cases.len() == 1 && step.state.len() > 1 { vec![true, false] } else { vec![true] };
    let shape = |update: &[Term], special: bool| {
        let otherwise = |term: &Term| cases.iter().fold(term.clone(), |term, case| specialised(&term, case, !special));
        let rest: Vec<Term> = update.iter().map(otherwise).collect();
        let mut shape = generalised(step, &rest, Constants::Operands, step.problem.may_regroup);
        for case in cases.iter().rev() {
            let result: Vec<Term> = step.state.iter().map(|cell| shape.extend(cell.ty())).collect();
            shape.unless(&if special { (*case).clone() } else { case.negated() }, &result, &step.state);
        }
        shape.combinable(step)
    };
    sides.into_iter().flat_map(|side| step.paths.iter().filter_map(move |path| shape(&path.update, side))).collect()
}
