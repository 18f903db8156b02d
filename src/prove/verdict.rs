//! What Dafny said about one script.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Proved,
    /// `groups` are the plan's groups whose candidates are at fault. If it is empty, Dafny could not tell.
    Rejected {
        groups: Vec<usize>,
        obligation: Obligation,
    },
    TimedOut,
}

/// The part of the proof that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Obligation {
    /// The plan breaks a rule of the IR, such as reading an output that its pass cannot see.
    Shape,
    /// A reducer's laws: associativity, and whatever else it claims.
    Laws,
    /// An emitted value satisfies the reducer's invariant.
    Values,
    /// On one element, the passes change the outputs as the step does.
    Step,
    /// On one element, the passes fail if the step does, and leave by its exit.
    Exits,
    /// The slices' results add up to the loop's.
    Split,
    /// The plan has a witness: an input on which it succeeds.
    Vacuity,
}

impl Obligation {
    /// A sentence for the user which says that this obligation was not met.
    pub fn unmet(self) -> String {
        let prover = if self == Obligation::Vacuity { "Casper" } else { "Dafny" };
        format!("{prover} could not show that {self}")
    }
}

impl fmt::Display for Obligation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Obligation::Shape => "the plan is well formed",
            Obligation::Laws => "the reducer's values may be combined before they are applied",
            Obligation::Values => "every emitted value satisfies the reducer's invariant",
            Obligation::Step => "the plan changes the outputs as the loop does",
            Obligation::Exits => "the plan fails or stops wherever the loop does",
            Obligation::Split => "the slices' results add up to the loop's",
            Obligation::Vacuity => "the plan can succeed on some input",
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Verdict::Proved => f.write_str("proved"),
            Verdict::Rejected { obligation, .. } => write!(f, "rejected: {}", obligation.unmet()),
            Verdict::TimedOut => f.write_str("timed out"),
        }
    }
}
