//! The stage `codegen`: from proved plans to a source root that javac has accepted.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::Run;
use super::analyze::{FRAGMENT, Loop, Loops, SURROUNDINGS};
use super::compile;
use super::draft::{Draft, Drafts};
use super::fate::{Fate, Lifted, Rejected, fates};
use super::parallel::isolate;
use super::parse::Inputs;
use super::work::WorkFile;
use crate::codegen::{self, Edit};
use crate::ir::{Plan, Refusal};
use crate::tools::{Target, digest};

pub const GENERATED: WorkFile<Generated> = WorkFile::new("generated.json", "codegen");

/// What was handed out, for `audit` to compare with.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Generated {
    /// For each translated loop, the seals of the proofs that its code came from.
    pub seals: BTreeMap<String, Vec<String>>,
    /// The digest of each source file, by its path in the output folder.
    pub files: BTreeMap<String, String>,
    /// The inputs that hold an earlier translation which is out of date.
    pub stale: Vec<String>,
}

/// Generates code for every proved loop. A loop whose code is refused joins `rejected`, and the rest is tried again.
pub fn draft(run: &Run, inputs: &Inputs, loops: &Loops, rejected: &mut Rejected) -> Result<Drafts> {
    let _progress = run.verbosity.stage("Generating code", 0);
    loop {
        let (mut drafts, mut refusals) = (Drafts::new(), Rejected::new());
        let mut overloads = Vec::new();
        for input in inputs.files.iter().filter(|input| input.was_translated) {
            drafts.insert(input.path.clone(), Draft::new(input.source(run.out.root())?));
        }
        for (site, fate) in loops.loops.iter().zip(fates(run, loops, rejected)?) {
            let Fate::Proved(lifted) = fate else { continue };
            if !drafts.contains_key(&site.file) {
                drafts.insert(site.file.clone(), Draft::new(inputs.named(&site.file)?.source(run.out.root())?));
            }
            let draft = drafts.get_mut(&site.file).expect("it was just added");
            match rewrite(run, site, &lifted, &draft.own)? {
                Ok(mut edits) => {
                    if run.options.rdd_overloads
                        && run.options.target() == Target::Spark
                        && let Some(overload) = SURROUNDINGS.read(&run.folder(&site.id))?.overload
                        && !overloads.contains(&(&site.file, overload.clone()))
                    {
                        edits.push(overload.edit(&site.id, &draft.own));
                        overloads.push((&site.file, overload));
                    }
                    draft.loops.push((site.clone(), edits));
                }
                Err(refusal) => drop(refusals.insert(site.id.clone(), refusal)),
            }
        }
        if refusals.is_empty() {
            refusals = compile::check(run, inputs, &loops.compilations, &drafts)?;
        }
        if refusals.is_empty() {
            return Ok(drafts);
        }
        rejected.extend(refusals);
    }
}

fn rewrite(run: &Run, site: &Loop, lifted: &Lifted, text: &str) -> Result<Result<Vec<Edit>, Refusal>> {
    let folder = run.folder(&site.id);
    let fragment = FRAGMENT.read(&folder)?;
    let mut plans: Vec<Plan> = Vec::new();
    for (proof, _) in lifted.chosen(&folder)? {
        let help = || format!("{} has no valid proof; run `casper stage analyze` and the stages after it", site.id);
        proof.check(&fragment, &folder).with_context(help)?;
        plans.push(proof.plan.clone());
    }
    let surroundings = SURROUNDINGS.read(&folder)?;
    Ok(isolate(|| codegen::rewrite(&fragment, &surroundings, &plans, text)).unwrap_or_else(|panic| Err(panic.into())))
}

/// Writes every input, rewritten or not, and the run-time support.
pub fn write(run: &Run, inputs: &Inputs, drafts: &Drafts, seals: BTreeMap<String, Vec<String>>) -> Result<()> {
    let mut files: BTreeMap<String, Vec<u8>> = BTreeMap::new();
    for input in &inputs.files {
        let bytes = match drafts.get(&input.path) {
            Some(draft) => draft.bytes(),
            None => fs::read(run.out.root().join(&input.copy))?,
        };
        files.insert(input.output.clone(), bytes);
    }
    if !seals.is_empty() {
        let support = codegen::runtime_files(run.options.target());
        files.extend(support.into_iter().map(|(path, text)| (format!("java/{path}"), text.into())));
    }
    files.iter().try_for_each(|(path, bytes)| run.out.write(path, bytes))?;
    run.out.sweep(|path| path.starts_with("java/") || path.starts_with("apart/"))?;
    let files = files.into_iter().map(|(path, bytes)| (path, digest([bytes]))).collect();
    let stale = drafts.iter().filter(|(_, draft)| !draft.stale().is_empty()).map(|(path, _)| path.clone()).collect();
    GENERATED.write(&run.out, "work", &Generated { seals, files, stale })
}
