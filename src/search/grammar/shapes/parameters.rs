//! G4: a step that uses a value which is the same for every element.
//!
//! ```java
//! for (int x : xs) if (Math.abs(x - target) < Math.abs(best - target)) best = x;
//! ```
//!
//! A reducer sees only its two values, so `target` travels in them as a parameter. Two values can be combined only if
//! their parameters are equal. A last component records whether they were, and the plan fails if not.

use crate::ir::{Kind, Term, Type};
use crate::search::algebra::is_constant;
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

/// `shape` with its parameters marked, or `None` if it has none.
pub fn shape(step: &Step, mut shape: Shape) -> Option<Shape> {
    let ([site], [path]) = (step.problem.sites.as_slice(), step.paths.as_slice()) else { return None };
    let origins = shape.origins(path);
    let is_fixed = |origin: &Term| {
        let varies = &mut |part: &Term| matches!(part.kind(), Kind::Terminal(index) if !site.fixed.contains(index));
        !is_constant(origin) && !origin.any(varies) && matches!(origin.ty(), Type::Prim(_) | Type::Ref(_))
    };
    shape.parameters = (0..origins.len()).filter(|index| origins[*index].first().is_some_and(is_fixed)).collect();
    shape.extend(&Type::BOOL);
    (!shape.parameters.is_empty()).then_some(shape)
}
