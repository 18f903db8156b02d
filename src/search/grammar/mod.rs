//! The hierarchy of grammar classes (section 4.2), generated from the problem.
//!
//! A grammar is a list of templates, and a template is a candidate with holes. Both synthesizers fill the same holes.

mod auxiliary;
mod bounds;
mod enumerate;
mod kernel;
mod paths;
mod productions;
mod template;

use std::fmt;

use serde::{Deserialize, Serialize};

use self::kernel::{Constants, Shape};
use self::paths::Step;
pub use self::template::{Choice, Hole, Part, Template, hole_of};
use crate::ir::{Problem, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum GrammarClass {
    OneValue,
    Conditional,
    Tuples,
    Auxiliaries,
    Bounded,
    Widened,
    Replay,
    /// The union of the others, for a search that is not incremental.
    Everything,
}

/// The arithmetic in which a template's conditions hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Java,
    /// Floating-point sums and products do not round.
    Regrouped,
    /// Integers do not overflow. The finished candidate admits only states and values for which that is so.
    Unbounded,
}

pub struct Grammar<'a> {
    pub problem: &'a Problem,
    pub class: GrammarClass,
    pub templates: Vec<Template>,
}

impl GrammarClass {
    const INCREMENTAL: [Self; 7] = [
        Self::OneValue,
        Self::Conditional,
        Self::Tuples,
        Self::Auxiliaries,
        Self::Bounded,
        Self::Widened,
        Self::Replay,
    ];

    /// From cheap to rich.
    pub fn hierarchy(incremental: bool) -> &'static [Self] {
        if incremental { &Self::INCREMENTAL } else { &[Self::Everything] }
    }

    pub fn name(self) -> String {
        if self == Self::Everything { "G".to_owned() } else { format!("G{}", self as usize + 1) }
    }

    /// The most nodes in an enumerated expression: in an emitted value, and in the combiner.
    fn lengths(self) -> (usize, usize) {
        if matches!(self, Self::Widened | Self::Everything) { (3, 5) } else { (1, 3) }
    }

    fn shapes(self, step: &Step) -> Vec<Shape> {
        let own = || [Constants::Kept, Constants::Operands].into_iter().flat_map(|kind| kernel::kernels(step, kind));
        let single = || auxiliary::logical(step).into_iter().chain(own()).filter(|shape| shape.value.len() == 1);
        let logical = step.problem.state.iter().all(|cell| cell.ty == Type::BOOL);
        match self {
            // Only a boolean has a value that is as cheap to emit as none.
            Self::OneValue if step.has_conditions() && !logical => vec![],
            Self::Conditional if !step.has_conditions() => vec![],
            Self::OneValue | Self::Conditional => single().collect(),
            Self::Tuples => {
                own().chain(kernel::kernels(step, Constants::All)).filter(|shape| shape.value.len() > 1).collect()
            }
            Self::Auxiliaries => auxiliary::shapes(step),
            Self::Bounded => bounds::shapes(step),
            Self::Widened => auxiliary::operators(step),
            Self::Replay => kernel::replayed(step),
            Self::Everything => Self::INCREMENTAL.into_iter().flat_map(|class| class.shapes(step)).collect(),
        }
    }
}

impl fmt::Display for GrammarClass {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let description = match self {
            Self::OneValue => "one value, always emitted",
            Self::Conditional => "one value, conditional emits",
            Self::Tuples => "tuples",
            Self::Auxiliaries => "auxiliary accumulators",
            Self::Bounded => "accumulators that rule out overflow",
            Self::Widened => "every operator, longer expressions",
            Self::Replay => "values applied in order",
            Self::Everything => "all classes at once",
        };
        write!(f, "{} ({description})", self.name())
    }
}

impl<'a> Grammar<'a> {
    pub fn generate(problem: &'a Problem, class: GrammarClass) -> Self {
        let split = Step::new(problem, true);
        let whole = (class == GrammarClass::OneValue && split.has_conditions()).then(|| Step::new(problem, false));
        let mut shapes = class.shapes(&split);
        if let Some(whole) = whole.as_ref().filter(|_| !shapes.is_empty()) {
            shapes = class.shapes(whole);
        }
        let step = whole.as_ref().unwrap_or(&split);
        let shapes = super::algebra::distinct(shapes);
        let templates = shapes.iter().filter_map(|shape| Template::new(step, shape, class.lengths())).collect();
        Grammar { problem, class, templates }
    }
}
