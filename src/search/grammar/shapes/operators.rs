//! Shapes with one operator that the step need not spell.
//!
//! ```java
//! for (int x : xs) if (x < 0) found = true;  // G1: found || a
//! for (int x : xs) bits -= bits & x;         // G6: bits & a, where each element emits -1 - x
//! ```

use crate::ir::{Op, Term, Type};
use crate::search::algebra::{binary, coerce, is_integral, left, promoted};
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

/// `s || a`, `s && a` and `s ^ a`, for a boolean state.
pub fn logical(step: &Step) -> Vec<Shape> {
    let [cell] = step.state.as_slice() else { return vec![] };
    let stores_a_terminal = step.running.is_empty() && step.paths.iter().any(|path| path.update[0].as_bool().is_none());
    if *cell.ty() != Type::BOOL || stores_a_terminal {
        return vec![];
    }
    [Op::Or, Op::And, Op::BitXor].into_iter().filter_map(|op| operation(op, cell)).collect()
}

/// `s op a` for each of the paper's operators, whether the step has it or not.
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
