//! Runs the pipeline's own code for a rig, with or without Dafny.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::ir::{Fragment, Plan};
use crate::pipeline::for_rigs::{self, FRAGMENT, Files, LIFTED, Lifted, Lifter, Solvers, SynthesizerChoice};
use crate::pipeline::{Options, Session, Translation, Verbosity};
use crate::prove::{Obligation, ProofError, Prover, Verdict};
use crate::tools::{Target, Toolbox};

/// Long enough for a busy machine.
pub const TIMEOUT: Duration = Duration::from_secs(300);

/// Options that need no engine and no Sketch.
pub fn options() -> Options {
    Options {
        target: Some(Target::Streams),
        synthesizer: Some(SynthesizerChoice::Builtin),
        timeout: Some(TIMEOUT.as_secs()),
        ..Options::default()
    }
}

/// Solvers that write each plan's script, and take it as proved without running Dafny.
pub fn without_dafny(solvers: Solvers) -> Solvers {
    solvers.proving_with(accept)
}

/// A plan that has no script is rejected, as it is in a translation.
fn accept(
    prover: &Prover,
    fragment: &Fragment,
    plan: &Plan,
    summary: &str,
    script: &Path,
    _: Instant,
) -> Result<Verdict, ProofError> {
    match prover.write(fragment, plan, summary, script) {
        Err(ProofError::Unsound(_)) => Ok(Verdict::Rejected { groups: vec![], obligation: Obligation::Shape }),
        written => written.map(|()| Verdict::Proved),
    }
}

/// Searches and proves one loop, as `translate` does when the cache does not have it.
pub fn lift(solvers: &Solvers, options: &Options, fragment: &Fragment, time: Duration) -> Result<(Lifted, Files)> {
    for_rigs::search_and_prove(solvers, options, fragment, tempfile::tempdir()?.path(), time)
}

/// A translation in a temporary output folder.
pub struct Translated {
    pub translation: Translation,
    _folder: tempfile::TempDir,
}

impl Translated {
    /// Runs all stages. `lifter` stands in for the search and the proof of each loop.
    pub fn of(paths: &[PathBuf], options: &Options, lifter: &Lifter) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let options = Options { out: Some(folder.path().join("out")), ..options.clone() };
        let session = Session { tools: Toolbox::default(), verbosity: Verbosity::Quiet };
        let translation = for_rigs::translate_with(paths, &options, &session, lifter).unwrap();
        Self { translation, _folder: folder }
    }

    /// A loop's folder in `work/`.
    pub fn folder(&self, id: &str) -> PathBuf {
        self.translation.out.join(for_rigs::folder_of(id))
    }

    /// `None` if analysis refused the loop.
    pub fn fragment(&self, id: &str) -> Option<Fragment> {
        FRAGMENT.find(&self.folder(id)).unwrap()
    }

    /// The plans that the cost model kept for a translated loop, cheapest first.
    pub fn plans(&self, id: &str) -> Vec<Plan> {
        let (folder, lifted) = (self.folder(id), LIFTED.read(&self.folder(id)).unwrap());
        lifted.chosen(&folder).unwrap().into_iter().map(|(proof, _)| proof.plan.clone()).collect()
    }
}
