//! Proves with Dafny that a plan computes what its loop does. `docs/proofs.md` states the theorem.

mod verdict;

use std::path::Path;
use std::time::Instant;

pub use verdict::{Obligation, Verdict};

use crate::ir::{Fragment, Plan};
use crate::tools::{ToolError, Toolbox};

#[derive(Debug, thiserror::Error)]
pub enum ProofError {
    /// Dafny is missing, or a file could not be written.
    #[error(transparent)]
    Tool(#[from] ToolError),
    /// Dafny crashed, or printed nonsense. It costs one fragment.
    #[error("Dafny {0}")]
    SolverFailed(String),
    /// Only from `audit`: the script is no proof.
    #[error("{0}")]
    Unsound(String),
}

#[derive(Clone, Debug)]
pub struct Prover {
    tools: Toolbox,
}

impl Prover {
    pub fn new(tools: &Toolbox) -> Prover {
        Prover { tools: tools.clone() }
    }

    /// Writes the proof of `plan` to `script`, with the prelude beside it, and has Dafny verify it.
    pub fn prove(
        &self,
        _fragment: &Fragment,
        _plan: &Plan,
        _summary: &str,
        _script: &Path,
        _deadline: Instant,
    ) -> Result<Verdict, ProofError> {
        self.tools.dafny()?;
        Err(ProofError::SolverFailed("has no script to verify".into()))
    }

    /// Verifies a kept script again, from the files in its folder alone.
    pub fn audit(&self, _script: &Path, _deadline: Instant) -> Result<(), ProofError> {
        Err(ProofError::Unsound("it was not verified".into()))
    }
}
