//! G4: a step that sometimes starts afresh.
//!
//! ```java
//! for (int x : xs) run = x > 0 ? run + 1 : 1;
//! ```
//!
//! A flag joins the value of another shape, and says whether the value replaces the state or adds to it:
//! `apply(run, (n, reset)) = reset ? n : run + n`.

use crate::ir::{Term, Type};
use crate::search::algebra::coerce;
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::{Shape, sources};

/// In the first shape, the state is reset to a component that `shape` already has. In the second, it is reset to
/// components of its own.
pub fn shapes(step: &Step, shape: &Shape) -> Vec<Shape> {
    if !step.resets() || !shape.apply.iter().any(Term::mentions_state) {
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
