//! G4: a step that keeps the best few elements, each in a variable of its own.
//!
//! ```java
//! for (int x : xs) {
//!     if (x <= next) continue;
//!     if (x > top) { next = top; top = x; } else next = x;
//! }
//! ```
//!
//! The value holds as many elements as the state does, and `apply` runs the step on each of them in turn.

use crate::ir::{Op, Term};
use crate::search::algebra::at_state;
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

/// The most nodes in `apply`. Each unrolling can square an update's size.
const MAX_UNROLLED: usize = 1500;

/// `once` is the shape that applies a single element.
pub fn shape(step: &Step, once: &Shape) -> Option<Shape> {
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
