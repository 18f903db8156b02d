//! The hierarchy of grammar classes (the paper's section 4.2).
//!
//! A class picks shapes from the catalogue in `shapes/`. Each shape becomes a template, which is a candidate with
//! holes, and the options for the holes come from the problem. Both synthesizers fill the same holes.

mod enumerate;
mod paths;
mod predicates;
mod productions;
mod shape;
mod shapes;
mod template;

use std::fmt;

use serde::{Deserialize, Serialize};

use self::paths::Step;
use self::shapes::{assumptions, clamped};
pub use self::template::{CandidatePart, Hole, HoleChoice, Template, hole_of};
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
    /// The problem, narrowed to the elements that meet what is `assumed`.
    pub problem: Problem,
    /// Only in G8: what is assumed of the elements at each site.
    assumed: Option<Vec<Term>>,
    pub class: GrammarClass,
    pub templates: Vec<Template>,
}

impl GrammarClass {
    /// The classes that assume nothing about the elements.
    const TOTAL: [Self; 7] = [
        Self::OneValue,
        Self::Conditional,
        Self::Tuples,
        Self::Auxiliaries,
        Self::Bounded,
        Self::Widened,
        Self::Replay,
    ];

    /// The classes in the order in which they are searched, the cheapest first.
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
            // A conditional update is left to G2, which can skip an emit. Booleans cost too little for that to pay.
            GrammarClass::OneValue => !step.has_conditions() || step.state.iter().all(|it| *it.ty() == Type::BOOL),
            GrammarClass::Conditional => step.has_conditions(),
            GrammarClass::Assuming => assumed.iter().flatten().any(|it| it.as_bool().is_none()),
            _ => true,
        };
        if class == GrammarClass::OneValue {
            step = Step::new(&problem, false);
        }
        let shapes = if is_wanted { distinct(shapes::of(class, &step)) } else { vec![] };
        let templates = shapes.iter().filter_map(|shape| Template::new(&step, shape, class.lengths())).collect();
        Grammar { problem, class, templates, assumed }
    }

    /// The answer's candidate for the whole problem, in Java's arithmetic. `None` if it is not in the grammar.
    pub fn candidate(&self, choice: &HoleChoice) -> Option<Candidate> {
        let template = self.templates.get(choice.template)?;
        let filled = template.fill(choice)?;
        Some(match (&self.assumed, template.arithmetic) {
            (Some(assumed), _) => assumptions::checked(filled, assumed),
            (_, Arithmetic::Unbounded) => clamped::without_overflow(&self.problem, filled),
            _ => filled,
        })
    }
}
