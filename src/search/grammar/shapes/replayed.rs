//! G7: shapes without a reducer. The elements' values are computed in parallel, and then applied in order.
//!
//! ```java
//! for (String line : lines) names.add(parse(line));
//! for (double x : xs) average = 0.9 * average + 0.1 * weigh(x);
//! ```
//!
//! They are only for lists, and for floating-point arithmetic that is linear in the state. Replaying any other
//! recurrence would merely move the loop.

use super::kernel::{Constants, generalised};
use crate::ir::{Kind, Op, Term, Type};
use crate::search::algebra::{distinct, rounds};
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

/// One shape for each path. If they differ, one more has a tag that says which path the element took.
pub fn shapes(step: &Step) -> Vec<Shape> {
    let is_linear = |term: &Term| match term.kind() {
        Kind::Op(Op::Apply(_), _) => false,
        Kind::Op(Op::Div | Op::Rem, parts) => !parts[1].mentions_state(),
        Kind::Op(Op::Add | Op::Sub | Op::Mul, parts) => !parts.iter().all(Term::mentions_state),
        _ => true,
    };
    if !(step.uses(&[Op::Push]) || step.running.iter().any(rounds)) || !step.running.iter().all(is_linear) {
        return vec![];
    }
    let own = distinct(step.paths.iter().map(|path| generalised(step, &path.update, Constants::Operands, false)));
    let mut shapes = own.clone();
    if let [first, others @ ..] = own.as_slice()
        && !others.is_empty()
    {
        let mut tagged = first.clone();
        for other in others {
            let (tag, apply) = (tagged.extend(&Type::BOOL), tagged.include(other));
            tagged.unless(&tag, &apply, &step.state);
        }
        shapes.push(tagged);
    }
    shapes.into_iter().filter(|shape| !shape.value.is_empty()).map(|shape| Shape { combines: false, ..shape }).collect()
}
