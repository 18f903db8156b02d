//! Finds summaries: the paper's Figure 5.

use std::fmt;
use std::path::Path;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::ir::{Fragment, Plan, Reason, Refusal};
use crate::plan::Layout;
use crate::prove::{ProofError, Verdict};
use crate::tools::{Command, ToolError};

pub trait Synthesizer {}
pub struct Builtin;
pub struct Sketch;
impl Synthesizer for Builtin {}
impl Synthesizer for Sketch {}

impl Sketch {
    pub fn new(_command: Command, _folder: &Path) -> Sketch {
        Sketch
    }
}

pub trait Verifier {
    fn verify(&mut self, plan: &Plan) -> Result<Verdict, ProofError>;
}

pub enum Failure {
    Refused(Refusal),
    Tool(ToolError),
}

pub struct Search<'a> {
    pub fragment: &'a Fragment,
    pub layouts: &'a [Layout],
    pub synthesizers: &'a [&'a dyn Synthesizer],
    pub incremental: bool,
    pub deadline: Instant,
}

impl Search<'_> {
    pub fn find_summary(&self, _verifier: &mut dyn Verifier, journal: &mut Journal) -> Result<Vec<Plan>, Failure> {
        self.propose(journal).map(Vec::from_iter)
    }

    pub fn propose(&self, _journal: &mut Journal) -> Result<Option<Plan>, Failure> {
        Err(Failure::Refused(Refusal::new(Reason::NoSummary, "no grammar class was searched")))
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Journal {}

pub struct Step {
    pub outputs: String,
    pub class: String,
    pub synthesizer: String,
    pub candidate: Option<String>,
    pub outcome: String,
}

impl Journal {
    pub fn pending(&self) -> Option<&Plan> {
        None
    }

    pub fn record(&mut self, _verdict: Verdict) {}

    pub fn synthesizer(&self) -> &str {
        "builtin"
    }

    pub fn path(&self) -> Vec<Step> {
        vec![]
    }
}

impl fmt::Display for Journal {
    fn fmt(&self, _f: &mut fmt::Formatter) -> fmt::Result {
        Ok(())
    }
}
