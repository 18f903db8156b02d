//! The catalogue of reducer shapes. Each module recognises one kind of loop, and opens with an example of it.
//!
//! To add a shape, write a module that makes a [`Shape`] from a [`Step`], list it under a class here, and add a problem
//! to `src/search/tests/problems.txt`. A wrong shape costs only time, since Dafny checks every candidate.

pub mod assumptions;
mod by_cases;
pub mod clamped;
mod kernel;
mod linear;
mod operators;
mod parameters;
mod replayed;
mod segmented;
mod unrolled;

use self::kernel::{Constants, kernels};
use super::GrammarClass;
use super::paths::Step;
use super::shape::Shape;
use crate::ir::Type;
use crate::search::algebra::distinct;

/// The shapes that a class offers for this step, in the order in which they are tried.
pub fn of(class: GrammarClass, step: &Step) -> Vec<Shape> {
    use GrammarClass::{Assuming, Auxiliaries, Bounded, Conditional, Everything, OneValue, Replay, Tuples, Widened};
    let union = |classes: &[GrammarClass]| classes.iter().flat_map(|class| of(*class, step)).collect();
    match class {
        // In G1, several flags count as one value.
        OneValue if step.state.iter().all(|cell| *cell.ty() == Type::BOOL) => with_at_most(step.state.len(), step),
        OneValue | Conditional => with_at_most(1, step),
        Tuples => tuples(step),
        Auxiliaries => auxiliaries(step),
        Bounded => clamped::shapes(step),
        Widened => operators::operators(step),
        Replay => replayed::shapes(step),
        Assuming => union(&[Conditional, Tuples, Auxiliaries]),
        Everything => union(&GrammarClass::TOTAL),
    }
}

/// The step's own kernels, first with its constants kept and then with them as components.
fn own(step: &Step) -> impl Iterator<Item = Shape> {
    [Constants::Kept, Constants::Operands].into_iter().flat_map(|constants| kernels(step, constants))
}

fn with_at_most(components: usize, step: &Step) -> Vec<Shape> {
    let all =
        operators::logical(step).into_iter().chain(own(step)).chain(kernels(step, Constants::OperandsButDefaults));
    all.filter(|shape| shape.value.len() <= components).collect()
}

fn tuples(step: &Step) -> Vec<Shape> {
    own(step).chain(kernels(step, Constants::All)).filter(|shape| shape.value.len() > 1).collect()
}

/// Shapes whose values have accumulators that the loop never had.
fn auxiliaries(step: &Step) -> Vec<Shape> {
    let (own, by_cases) = (distinct(own(step)), by_cases::shapes(step));
    let mut shapes: Vec<Shape> = own.iter().flat_map(|shape| segmented::shapes(step, shape)).collect();
    shapes.extend(by_cases.iter().cloned());
    shapes.extend(linear::shape(step));
    shapes.extend(own.iter().cloned().chain(by_cases).filter_map(|shape| parameters::shape(step, shape)));
    shapes.extend(own.iter().filter_map(|shape| unrolled::shape(step, shape)));
    shapes
}
