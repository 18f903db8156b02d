//! The hierarchy of grammar classes (section 4.2), generated from the problem.
//!
//! A grammar is a list of templates, and a template is a candidate with holes. Both synthesizers fill the same holes.

mod assumptions;
mod auxiliary;
mod bounds;
mod enumerate;
mod kernel;
mod paths;
mod predicates;
mod productions;
mod shape;
mod template;

use std::fmt;

use serde::{Deserialize, Serialize};

use self::kernel::Constants;
use self::paths::Step;
use self::shape::Shape;
pub use self::template::{Choice, Hole, Part, Template, hole_of};
use super::algebra::distinct;
use crate::ir::{Candidate, Problem, Term, Type};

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
    Assuming,
    /// The union of the classes that assume nothing, for a search that is not incremental.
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

pub struct Grammar {
    /// On the elements that meet what is `assumed`.
    pub problem: Problem,
    assumed: Option<Vec<Term>>,
    pub class: GrammarClass,
    pub templates: Vec<Template>,
}

impl GrammarClass {
    const TOTAL: [Self; 7] = [
        Self::OneValue,
        Self::Conditional,
        Self::Tuples,
        Self::Auxiliaries,
        Self::Bounded,
        Self::Widened,
        Self::Replay,
    ];

    /// From cheap to rich.
    pub fn hierarchy(incremental: bool) -> Vec<Self> {
        [if incremental { &Self::TOTAL[..] } else { &[Self::Everything] }, &[Self::Assuming]].concat()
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
        let flags = step.state.iter().all(|cell| *cell.ty() == Type::BOOL);
        let most = if flags && self == Self::OneValue { step.state.len() } else { 1 };
        let single = || {
            let defaulted = kernel::kernels(step, Constants::OperandsButDefaults);
            auxiliary::logical(step).into_iter().chain(own()).chain(defaulted).filter(|shape| shape.value.len() <= most)
        };
        let union = |classes: &[Self]| classes.iter().flat_map(|class| class.shapes(step)).collect();
        match self {
            Self::OneValue | Self::Conditional => single().collect(),
            Self::Tuples => {
                own().chain(kernel::kernels(step, Constants::All)).filter(|shape| shape.value.len() > 1).collect()
            }
            Self::Auxiliaries => auxiliary::shapes(step),
            Self::Bounded => bounds::shapes(step),
            Self::Widened => auxiliary::operators(step),
            Self::Replay => kernel::replayed(step),
            Self::Assuming => union(&[Self::Conditional, Self::Tuples, Self::Auxiliaries]),
            Self::Everything => union(&Self::TOTAL),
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
            Self::Assuming => "no exceptional element",
            Self::Everything => "all classes at once",
        };
        write!(f, "{} ({description})", self.name())
    }
}

impl Grammar {
    pub fn generate(problem: &Problem, class: GrammarClass) -> Grammar {
        let assumed = (class == GrammarClass::Assuming).then(|| assumptions::of(&Step::new(problem, true)));
        let problem = assumed.as_ref().map_or_else(|| problem.clone(), |it| assumptions::narrowed(problem, it));
        let mut step = Step::new(&problem, true);
        let is_wanted = match class {
            // Only a boolean has a value that is as cheap to emit as none.
            GrammarClass::OneValue => !step.has_conditions() || step.state.iter().all(|it| *it.ty() == Type::BOOL),
            GrammarClass::Conditional => step.has_conditions(),
            GrammarClass::Assuming => assumed.iter().flatten().any(|it| it.as_bool().is_none()),
            _ => true,
        };
        if class == GrammarClass::OneValue {
            step = Step::new(&problem, false);
        }
        let shapes = if is_wanted { distinct(class.shapes(&step)) } else { vec![] };
        let templates = shapes.iter().filter_map(|shape| Template::new(&step, shape, class.lengths())).collect();
        Grammar { problem, class, templates, assumed }
    }

    /// The answer's candidate for the whole problem, in Java's arithmetic. `None` if it is not in the grammar.
    pub fn candidate(&self, choice: &Choice) -> Option<Candidate> {
        let template = self.templates.get(choice.template)?;
        let filled = template.fill(choice)?;
        Some(match (&self.assumed, template.arithmetic) {
            (Some(assumed), _) => assumptions::checked(filled, assumed),
            (_, Arithmetic::Unbounded) => bounds::without_overflow(&self.problem, filled),
            _ => filled,
        })
    }
}
