//! G4: an integer update that is linear in the state, however it is spelt.
//!
//! ```java
//! for (long x : xs) h = (h << 5) - h + x;
//! ```
//!
//! The value is a factor and an offset: `apply(h, (a, b)) = h * a + b`. Wrapping arithmetic is a ring, so this is exact
//! even if it overflows.

use crate::ir::{Kind, Op, Term};
use crate::search::algebra::{binary, coerce, is_integral, left, promoted};
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

pub fn shape(step: &Step) -> Option<Shape> {
    let is_linear = |term: &Term| match term.kind() {
        Kind::Op(Op::Mul, parts) => !parts.iter().all(Term::mentions_state),
        Kind::Op(Op::Shl, parts) => !parts[1].mentions_state(),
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
