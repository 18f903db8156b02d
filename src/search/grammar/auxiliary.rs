//! Shapes that the step does not spell: plain operators, and values with accumulators that the loop never had.

use super::kernel::{Constants, generalised, kernels};
use super::paths::Step;
use super::shape::{Shape, sources};
use crate::ir::{Kind, Op, Term, Type};
use crate::search::algebra::{
    assuming, at_state, binary, coerce, distinct, has_state, is_integral, is_of_state_alone, left, operator, promoted,
};

const MAX_CASES: usize = 8;
/// Unrolling squares an update's size.
const MAX_UNROLLED: usize = 1500;

/// `s op v`, for a boolean.
pub fn logical(step: &Step) -> Vec<Shape> {
    let [cell] = step.state.as_slice() else { return vec![] };
    let stores_a_terminal = step.running.is_empty() && step.paths.iter().any(|path| path.update[0].as_bool().is_none());
    if *cell.ty() != Type::BOOL || stores_a_terminal {
        return vec![];
    }
    [Op::Or, Op::And, Op::BitXor].into_iter().filter_map(|op| operation(op, cell)).collect()
}

/// `s op v` for each of the paper's operators, whether the step has it or not.
pub fn operators(step: &Step) -> Vec<Shape> {
    let [cell] = step.state.as_slice() else { return vec![] };
    let ops = [Op::Add, Op::Mul, Op::Min, Op::Max, Op::BitAnd, Op::BitOr, Op::BitXor];
    ops.into_iter().filter(|_| is_integral(cell.ty())).filter_map(|op| operation(op, cell)).collect()
}

fn operation(op: Op, cell: &Term) -> Option<Shape> {
    let ty = promoted(cell.ty());
    let result = coerce(&binary(op, &coerce(cell, &ty)?, &left(0, &ty)), cell.ty())?;
    Some(Shape::new(vec![ty], vec![result]))
}

pub fn shapes(step: &Step) -> Vec<Shape> {
    let own = distinct([Constants::Kept, Constants::Operands].into_iter().flat_map(|kind| kernels(step, kind)));
    let mut shapes: Vec<Shape> = own.iter().flat_map(|shape| segmented(step, shape)).collect();
    shapes.extend(by_cases(step));
    shapes.extend(linear(step));
    shapes.extend(own.iter().cloned().chain(by_cases(step)).filter_map(|shape| shape.with_parameters(step)));
    shapes.extend(own.iter().filter_map(|shape| unrolled(step, shape)));
    shapes
}

/// For a step that sometimes starts afresh: a flag says whether the value replaces the state or adds to it.
pub fn segmented(step: &Step, shape: &Shape) -> Vec<Shape> {
    if !step.resets() || !shape.apply.iter().any(has_state) {
        return vec![];
    }
    let reset_to = |mut shape: Shape, start: Vec<Term>| {
        let flag = shape.extend(&Type::BOOL);
        shape.unless(&flag, &start, &step.state);
        shape
    };
    let own = |(term, cell): (&Term, &Term)| coerce(sources(term).last()?, cell.ty());
    let shared = shape.apply.iter().zip(&step.state).map(own).collect::<Option<_>>();
    let mut apart = shape.clone();
    let start = step.state.iter().map(|cell| apart.extend(cell.ty())).collect();
    shared.map(|start| reset_to(shape.clone(), start)).into_iter().chain([reset_to(apart, start)]).collect()
}

/// For a step that treats some states apart, such as null or those of an automaton: the value holds the result for
/// each of them.
fn by_cases(step: &Step) -> Vec<Shape> {
    let is_case = |term: &&Term| match term.kind() {
        Kind::State(_) => *term.ty() == Type::BOOL,
        _ => operator(term) == Some(Op::Eq) && is_of_state_alone(term),
    };
    let cases: Vec<&Term> = step.running.iter().filter(is_case).collect();
    if cases.is_empty() || cases.len() > MAX_CASES {
        return vec![];
    }
    // Which side of a flag is the special one is not known.
    let sides = if cases.len() == 1 && step.state.len() > 1 { vec![true, false] } else { vec![true] };
    let shape = |update: &[Term], special: bool| {
        let otherwise = |term: &Term| cases.iter().fold(term.clone(), |term, case| assuming(&term, case, !special));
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

/// A factor and an offset. Wrapping arithmetic is a ring, so this is exact.
fn linear(step: &Step) -> Option<Shape> {
    let is_linear = |term: &Term| match term.kind() {
        Kind::Op(Op::Mul, parts) => !parts.iter().all(has_state),
        Kind::Op(Op::Shl, parts) => !has_state(&parts[1]),
        kind => matches!(kind, Kind::State(_) | Kind::Op(Op::Add | Op::Sub | Op::Neg | Op::BitNot | Op::Cast, _)),
    };
    let [cell] = step.state.as_slice() else { return None };
    if !is_integral(cell.ty()) || !step.running.iter().all(|term| is_integral(term.ty()) && is_linear(term)) {
        return None;
    }
    let ty = promoted(cell.ty());
    let sum = binary(Op::Add, &binary(Op::Mul, &coerce(cell, &ty)?, &left(0, &ty)), &left(1, &ty));
    Some(Shape::new(vec![ty.clone(), ty], vec![coerce(&sum, cell.ty())?]))
}

/// For a step that keeps the best few elements: the value holds as many, and they are offered in turn.
fn unrolled(step: &Step, once: &Shape) -> Option<Shape> {
    let times = step.state.len() / once.value.len();
    if times < 2 || !step.uses(&[Op::Lt, Op::Le, Op::Before, Op::Min, Op::Max]) {
        return None;
    }
    let mut shape = once.clone();
    for _ in 1..times {
        let next = shape.include(once);
        shape.apply = next.iter().map(|term| at_state(term, &shape.apply)).collect();
        if shape.apply.iter().map(Term::size).sum::<usize>() > MAX_UNROLLED {
            return None;
        }
    }
    Some(shape)
}
