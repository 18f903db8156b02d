//! `casper audit`: is each proof still a proof, and still about this source and this generated code?

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::analyze::FRAGMENT;
use super::generate::{GENERATED, Generated};
use super::loop_state::LIFTED;
use super::{Finding, Input, Options, Session, Translation, parallel, work};
use crate::prove::{self, ProofError, Prover};
use crate::report;
use crate::tools::digest;

/// Every script has been verified before, so only a much slower machine comes near this.
const TIME_PER_PROOF: Duration = Duration::from_secs(1800);

pub struct Audit {
    /// One for each translated loop.
    pub loops: Vec<Finding>,
    /// One for each file that is not what it was.
    pub files: Vec<Finding>,
}

/// Only reads the output folder.
pub fn audit(options: &Options, Session { tools, verbosity }: &Session) -> Result<Audit> {
    let Translation { out, report, inputs, .. } = Translation::read(options.out())?;
    let generated = GENERATED.read(&out.join("work"))?;
    tools.dafny()?;
    let mut files = changed_outputs(&out, &generated);
    if inputs.files.iter().any(|input| out.join(&input.original).exists()) {
        files.extend(inputs.files.iter().filter_map(|input| changed_source(&out, input, &generated)));
    } else {
        verbosity.note("note: the sources are not where they were; the proofs are about their copies in work/sources");
    }
    files.extend(inputs.files.iter().filter_map(|input| Some(failure(&input.copy, input.source(&out).err()?))));

    // Every proof rests on all the sources, and on the run-time support.
    let changed = files.first().map(|file| file.id.clone());

    let is_translated = |it: &report::Loop| it.is_translated() || generated.seals.contains_key(&it.id);
    let translated: Vec<_> = report.fragments.into_iter().filter(is_translated).collect();
    let unlisted = generated.seals.keys().filter(|id| translated.iter().all(|it| it.id != **id));
    files.extend(unlisted.map(|id| failure("report.json", format!("it lacks the translated loop {id}"))));
    let progress = verbosity.stage("Verifying", translated.len());
    let prover = Prover::new(tools);
    let verify = move |fragment: &report::Loop| {
        let verdict = audit_loop(&out, fragment, &generated, &prover);
        progress.step(&fragment.id);
        verdict
    };
    let mut loops = Vec::new();
    for (fragment, verdict) in parallel::map(options.jobs(), translated, verify)? {
        loops.push(match verdict?.map_err(anyhow::Error::downcast::<ProofError>) {
            Ok(()) => match &changed {
                Some(file) => {
                    failure(&fragment.id, format!("it is stale: its proof may not hold of {file} as it is now"))
                }
                None => Finding { id: fragment.id, text: "verified".to_owned(), failed: false },
            },
            Err(Ok(ProofError::Tool(error))) => return Err(error.into()),
            Err(Ok(error)) => failure(&fragment.id, error),
            Err(Err(error)) => failure(&fragment.id, error),
        });
    }
    Ok(Audit { loops, files })
}

fn audit_loop(out: &Path, reported: &report::Loop, generated: &Generated, prover: &Prover) -> Result<()> {
    let place = work::folder_of(&reported.id);
    let folder = out.join(&place);
    let (fragment, lifted) = (FRAGMENT.read(&folder)?, LIFTED.read(&folder)?);
    let seals = generated.seals.get(&reported.id).filter(|seals| seals.len() == reported.summaries().len());
    let Some(seals) = seals.filter(|seals| !seals.is_empty()) else {
        bail!("the report's summaries are not those that the code was generated from");
    };
    for (summary, seal) in reported.summaries().iter().zip(seals) {
        let Some(proof) = lifted.proofs.iter().find(|proof| proof.seal == *seal) else {
            bail!("its code was generated from a plan that is no longer among the proved ones");
        };
        if summary.text != proof.summary || summary.proof != format!("{place}/{}", proof.script) {
            bail!("the summary in report.json is not that of the proved plan");
        }
        let deadline = Instant::now() + TIME_PER_PROOF;
        prover.audit(&folder.join(&proof.script), deadline)?;
        proof.check(&fragment, &folder)?;
        prove::audit_witness(&fragment, &proof.plan, deadline)?;
    }
    Ok(())
}

fn changed_outputs(out: &Path, generated: &Generated) -> Vec<Finding> {
    let changed = generated.files.iter().filter(|(path, written)| digest_of(&out.join(path)).as_ref() != Some(written));
    changed.map(|(path, _)| failure(path, "it is not the code that was generated")).collect()
}

/// Any input counts, since a loop's proof also rests on the methods that it calls. A source may be its own translation.
fn changed_source(out: &Path, input: &Input, generated: &Generated) -> Option<Finding> {
    let problem = match digest_of(&out.join(&input.original)) {
        Some(found) if found == input.digest && generated.stale.contains(&input.path) => {
            "it holds an earlier translation, which is not the one that was proved"
        }
        Some(found) if found == input.digest || generated.files.get(&input.output) == Some(&found) => return None,
        Some(_) => "the source has changed since it was translated",
        None => "the source is gone",
    };
    Some(failure(&input.path, problem))
}

fn digest_of(file: &Path) -> Option<String> {
    fs::read(file).ok().map(|bytes| digest([bytes]))
}

fn failure(id: &str, problem: impl std::fmt::Display) -> Finding {
    Finding { id: id.to_owned(), text: format!("FAILED: {problem:#}"), failed: true }
}
