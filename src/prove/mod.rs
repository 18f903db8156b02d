//! Proves with Dafny that a plan computes what its loop does. `docs/proofs.md` states the theorem.
//!
//! A script has one **side** for the loop and one for each pass. `script` makes it, in this order:
//!
//! 1. `shape` checks the rules of a plan that the rest takes for granted.
//! 2. `reducer` spells each group's reducer.
//! 3. `encode` turns the step and each pass into `action`s, with `terms` for their expressions (`expr`) and `scopes`
//!    for their variables.
//! 4. `function` turns each side's actions into Dafny functions.
//! 5. `slices` spells how the plan runs one slice and merges its results.
//! 6. `lockstep` gives the invariants that tie the passes to the loop, and `semijoin` the lemmas for a skipped join.
//! 7. `header` quotes the loop, and `dafny-templates/` lays it all out.
//!
//! Throughout, `vocabulary` and `names` hand out names, and note which parts of the `prelude` are needed.
//!
//! Then `witness` finds an input on which the plan succeeds, `dafny` runs the verifier, and `blame` turns its
//! complaints into a `verdict`. `audit` checks that a kept script skips no proof, and `rewrite` that the optimiser has
//! changed nothing that the theorem does not speak of.

mod action;
mod audit;
mod blame;
mod dafny;
mod encode;
mod expr;
mod function;
mod header;
mod lockstep;
mod names;
mod prelude;
mod reducer;
mod rewrite;
mod scopes;
mod script;
mod semijoin;
mod shape;
mod slices;
mod terms;
#[cfg(test)]
mod tests;
mod verdict;
mod vocabulary;
mod witness;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

pub use rewrite::check_rewrite;
pub use verdict::{Obligation, Verdict};

use self::dafny::Report;
use self::script::Script;
use crate::ir::{Fragment, Plan};
use crate::tools::{ToolError, Toolbox, digest, fingerprint};

#[derive(Debug, thiserror::Error)]
pub enum ProofError {
    /// Dafny is missing, or a file could not be written.
    #[error(transparent)]
    Tool(#[from] ToolError),
    /// Dafny crashed, or printed nonsense. Only the loop in question is given up.
    #[error("Dafny {0}")]
    SolverFailed(String),
    /// A kept script does not prove its claim, or the plan is too ill formed to have a script.
    #[error("{0}")]
    Unsound(String),
}

#[derive(Clone, Debug)]
pub struct Prover {
    tools: Toolbox,
    /// The parts of the prelude that an audit has verified.
    verified: Arc<Mutex<BTreeSet<String>>>,
}

/// Where one proof's files are.
struct Files<'a> {
    folder: &'a Path,
    proof: String,
}

impl Files<'_> {
    fn of(script: &Path) -> Files<'_> {
        let folder = script.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        Files { folder, proof: script.file_name().unwrap_or_default().to_string_lossy().into_owned() }
    }

    fn write(&self, script: &Script) -> Result<(), ToolError> {
        fs::create_dir_all(self.folder.join(prelude::FOLDER))?;
        for part in prelude::closure(script.parts.clone()) {
            fs::write(self.folder.join(prelude::FOLDER).join(&part), &prelude::PARTS[&part])?;
        }
        Ok(fs::write(self.folder.join(&self.proof), &script.proof.text)?)
    }

    fn read(&self, file: &str) -> Result<String, ProofError> {
        fs::read_to_string(self.folder.join(file)).map_err(|error| ProofError::Unsound(format!("{file}: {error}")))
    }
}

/// Finds a kept plan's witness again, to show that its proof is not about a plan that always fails.
pub fn audit_witness(fragment: &Fragment, plan: &Plan, deadline: Instant) -> Result<(), ProofError> {
    let unsound = |verdict| ProofError::Unsound(format!("a proof about its plan may prove nothing ({verdict})"));
    witness::find(fragment, plan, deadline).map(drop).map_err(unsound)
}

impl Prover {
    pub fn new(tools: &Toolbox) -> Prover {
        Prover { tools: tools.clone(), verified: Arc::default() }
    }

    /// Writes the proof of `plan` to `script`, with the prelude beside it. No file mentions the folder.
    pub fn write(&self, fragment: &Fragment, plan: &Plan, summary: &str, script: &Path) -> Result<(), ProofError> {
        let files = Files::of(script);
        let rendered = script::render(fragment, plan, summary, &files.proof);
        Ok(files.write(&rendered.map_err(|fault| ProofError::Unsound(fault.0.into()))?)?)
    }

    /// Writes the proof and has Dafny verify it. Dafny's output and the plan's witness are left beside it.
    pub fn prove(
        &self,
        fragment: &Fragment,
        plan: &Plan,
        summary: &str,
        script: &Path,
        deadline: Instant,
    ) -> Result<Verdict, ProofError> {
        let (files, log) = (Files::of(script), script.with_extension("log"));
        fs::create_dir_all(files.folder).map_err(ToolError::from)?;
        let script = match script::render(fragment, plan, summary, &files.proof) {
            Ok(script) => script,
            Err(fault) => {
                fs::write(log, format!("There is no script: {}.\n", fault.0)).map_err(ToolError::from)?;
                return Ok(Verdict::Rejected { groups: vec![], obligation: Obligation::Shape });
            }
        };
        files.write(&script)?;
        let witness = match witness::find(fragment, plan, deadline) {
            Ok(witness) => witness,
            Err(verdict) => {
                fs::write(log, format!("Dafny was not asked: {verdict}.\n")).map_err(ToolError::from)?;
                return Ok(verdict);
            }
        };
        let witness = format!("The plan succeeds on one element where\n\n{witness}");
        fs::write(log.with_extension("witness.txt"), witness).map_err(ToolError::from)?;
        let Some(output) = dafny::verify_with_control(&self.tools, files.folder, &files.proof, deadline)? else {
            return Ok(Verdict::TimedOut);
        };
        fs::write(log, dafny::transcript(&output)).map_err(ToolError::from)?;
        let report = dafny::read(&output)?.without_control()?;
        let (timeouts, errors): (Vec<_>, Vec<_>) = report.complaints.iter().partition(|it| it.timed_out);
        Ok(match (errors.is_empty(), timeouts.is_empty()) {
            (false, _) => script.proof.blame(&files.proof, &errors),
            (true, false) => Verdict::TimedOut,
            (true, true) => Verdict::Proved,
        })
    }

    /// Verifies a kept script again, from the files in its folder alone.
    pub fn audit(&self, script: &Path, deadline: Instant) -> Result<(), ProofError> {
        let files = Files::of(script);
        let unsound = |fault: String| ProofError::Unsound(format!("{}: {fault}", files.proof));
        let proof = files.read(&files.proof)?;
        let parts = audit::inspect(&proof).and_then(|included| audit::parts(&included)).map_err(unsound)?;
        if !audit::declares(&proof, "method", "Theorem") {
            return Err(unsound("it has no `Theorem`".into()));
        }
        for part in &parts {
            if files.read(&format!("{}/{part}", prelude::FOLDER))? != prelude::PARTS[part] {
                return Err(unsound(format!("{}/{part} is not this version's prelude", prelude::FOLDER)));
            }
        }
        let report = finished(dafny::verify_with_control(&self.tools, files.folder, &files.proof, deadline)?)?
            .without_control()?;
        let skipped = report.warnings.iter().find(|warning| warning.contains("no body"));
        if let Some(message) = report.complaints.first().map(|it| &it.message).or(skipped) {
            return Err(unsound(format!("it does not verify: {message}")));
        }
        self.verify_prelude(files.folder, parts, deadline)
    }

    /// The prelude is the same in every folder, so each part is verified once for each Dafny.
    fn verify_prelude(&self, folder: &Path, parts: BTreeSet<String>, deadline: Instant) -> Result<(), ProofError> {
        let mut verified = self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        let dafny = fingerprint(self.tools.dafny()?.program());
        let cache = self.tools.cache();
        let stamp = |part: &String| format!("prelude/{}", digest(prelude::PARTS.values().chain([part, &dafny])));
        let unverified: Vec<String> =
            parts.into_iter().filter(|it| !verified.contains(it) && !cache.has_stamp(&stamp(it))).collect();
        for part in unverified {
            let report = finished(dafny::verify(&self.tools, folder, &prelude::alone(&part), deadline)?)?;
            if let Some(complaint) = report.complaints.first() {
                return Err(ProofError::Unsound(format!("the prelude does not verify: {}", complaint.message)));
            }
            cache.stamp(&stamp(&part));
            verified.insert(part);
        }
        Ok(())
    }
}

/// Reads Dafny's report for an audit, where running out of time is a failure.
fn finished(output: Option<crate::tools::Output>) -> Result<Report, ProofError> {
    dafny::read(&output.ok_or_else(|| ProofError::SolverFailed("ran out of time".into()))?)
}
