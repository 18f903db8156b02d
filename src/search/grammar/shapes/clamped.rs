//! G5: sums that are clamped, or checked for overflow.
//!
//! ```java
//! for (int x : xs) total = Math.addExact(total, x);                  // total + offset
//! for (int x : xs) best = Math.max(best + x, 0);                     // max(best + offset, floor)
//! for (int x : xs) stock = Math.min(stock + x, 100);                 // min(stock + offset, ceiling)
//! for (int x : xs) level = Math.min(Math.max(level + x, 0), 100);    // min(max(level + offset, floor), ceiling)
//! ```
//!
//! Such sums can be regrouped only while nothing wraps. So search treats the integers as unbounded, and
//! [`without_overflow`] then adds fixed accumulators that show at run time that nothing wrapped.

use super::segmented;
use crate::ir::{Candidate, Op, Prim, Problem, Term, Type, Variable};
use crate::search::algebra::{all, binary, folded, leaves, left, right, state, unary};
use crate::search::grammar::Arithmetic;
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

/// The value's first component is the offset. Its other numbers are levels: a floor, a ceiling, or the value after a
/// reset.
pub fn shapes(step: &Step) -> Vec<Shape> {
    let [cell] = step.state.as_slice() else { return vec![] };
    if ![Type::INT, Type::LONG].contains(cell.ty()) || !step.uses(&[Op::Add, Op::Sub]) {
        return vec![];
    }
    let compares = step.uses(&[Op::Lt, Op::Le, Op::Eq]);
    let (floor, ceiling) = (compares || step.uses(&[Op::Max]), compares || step.uses(&[Op::Min]));
    let checked = step.paths.iter().any(|path| path.fails.mentions_state());
    let clamps: [(bool, &[Op]); 4] =
        [(checked, &[]), (floor, &[Op::Max]), (ceiling, &[Op::Min]), (floor && ceiling, &[Op::Max, Op::Min])];
    let clamped = |clamps: &[Op]| {
        let mut shape = Shape { arithmetic: Arithmetic::Unbounded, ..Shape::new(vec![], vec![]) };
        let sum = binary(Op::Add, cell, &shape.extend(cell.ty()));
        shape.apply = vec![clamps.iter().fold(sum, |term, op| binary(*op, &term, &shape.extend(cell.ty())))];
        shape
    };
    let plain = clamps.into_iter().filter(|(wanted, _)| *wanted).map(|(_, clamps)| clamped(clamps));
    plain.flat_map(|shape| if step.resets() { segmented::shapes(step, &shape) } else { vec![shape] }).collect()
}

/// Adds `travel`, the sum of the offsets' magnitudes, and `height`, the greatest magnitude of a level. No running
/// value is farther from zero than the height or the start, plus the travel.
pub fn without_overflow(problem: &Problem, mut candidate: Candidate) -> Candidate {
    let cell = state(0, &problem.state[0].ty);
    // Both accumulators stop at the limit. Three limits still fit in a `long`.
    let limit = Term::int(if *cell.ty() == Type::INT { 1 << 31 } else { 1 << 61 }, Prim::Long);
    let magnitude = |term: &Term| match term.ty() {
        &Type::INT => unary(Op::Abs, &term.cast(Prim::Long)),
        _ => binary(Op::Min, &unary(Op::Abs, &binary(Op::Max, term, &unary(Op::Neg, &limit))), &limit),
    };
    let reducer = &mut candidate.reducer;
    let value = leaves(left, reducer.value.iter().map(|component| &component.ty));
    let levels: Vec<usize> = (1..value.len()).filter(|index| value[*index].ty() == cell.ty()).collect();
    for emit in &mut candidate.emits {
        let height = levels.iter().map(|level| magnitude(&emit.value[*level])).reduce(|a, b| binary(Op::Max, &a, &b));
        emit.value.extend([magnitude(&emit.value[0])].iter().chain(&height).map(folded));
    }
    let mut accumulator = |name: &str, combine: &dyn Fn(&Term, &Term) -> Term| {
        let (a, b) = (left(reducer.value.len(), &Type::LONG), right(reducer.value.len(), &Type::LONG));
        reducer.value.push(Variable { name: name.to_owned(), ty: Type::LONG });
        reducer.combine.iter_mut().for_each(|terms| terms.push(combine(&a, &b)));
        a
    };
    let travel = accumulator("travel", &|a, b| binary(Op::Min, &binary(Op::Add, a, b), &limit));
    let height = (!levels.is_empty()).then(|| accumulator("height", &|a, b| binary(Op::Max, a, b)));

    let between = |low: &Term, term: &Term, high: &Term| binary(Op::Le, low, term).conjoin(&binary(Op::Le, term, high));
    let within = |term: &Term, bound: &Term| between(&unary(Op::Neg, bound), &term.cast(Prim::Long), bound);
    let reach = height.as_ref().map_or(travel.clone(), |height| binary(Op::Add, height, &travel));
    let capped = [&travel].into_iter().chain(&height).map(|it| between(&Term::int(0, Prim::Long), it, &limit));
    let bounded = levels.iter().map(|level| within(&value[*level], &reach));
    let exact = all([within(&value[0], &travel), reducer.invariant.clone()].into_iter().chain(bounded));
    reducer.invariant = all(capped).conjoin(&binary(Op::Le, &limit, &reach).disjoin(&exact));
    let start = height.iter().fold(folded(&magnitude(&cell)), |start, height| binary(Op::Max, &start, height));
    reducer.admits = binary(Op::Lt, &binary(Op::Add, &start, &travel), &limit).conjoin(&reducer.admits);
    candidate
}
