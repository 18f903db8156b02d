//! Asking javac about the generated code, and finding the loop that is to blame for each new error.

mod huge;
mod job;
mod size;

use std::collections::BTreeMap;

use anyhow::Result;

use self::job::{Diagnostics, Job};
use super::Run;
use super::analyze::{Compilation, FRAGMENT, Loop};
use super::draft::{Author, Draft, Drafts};
use super::loop_state::Rejected;
use super::parse::{Input, Inputs};
use crate::ir::{Reason, Refusal};
use crate::tools::javac::AfterError;

/// The loops whose code javac rejects. An error that the original has too, such as a missing dependency, is blamed on
/// no loop.
pub fn check(run: &Run, inputs: &Inputs, compilations: &[Compilation], drafts: &Drafts) -> Result<Rejected> {
    let mut rejected = Rejected::new();
    for compilation in compilations {
        let files = |paths: &[String]| paths.iter().map(|path| inputs.named(path)).collect::<Result<Vec<_>>>();
        let (all, context) = (files(&compilation.own)?, files(&compilation.context)?);
        let mut by_module: BTreeMap<&Option<String>, Vec<&Input>> = BTreeMap::new();
        for input in all.iter().filter(|input| drafts.get(&input.path).is_some_and(|draft| !draft.loops.is_empty())) {
            by_module.entry(&input.module).or_default().push(input);
        }
        for own in by_module.into_values() {
            let others = all.iter().filter(|input| own.iter().all(|it| it.path != input.path));
            let job = Job { run, inputs, drafts, context: others.chain(&context).copied().collect(), own };
            let diagnostics = job.compile(Draft::translated, AfterError::UntilAnError)?;
            let blamed = blame(&job, &diagnostics, AfterError::UntilAnError)?;
            rejected.extend(if blamed.is_empty() && !diagnostics.is_clean {
                check_sizes(&job, &diagnostics)?
            } else {
                blamed
            });
            rejected.extend(keep_methods_compilable(&job, &diagnostics));
        }
    }
    Ok(rejected)
}

fn blame(job: &Job<'_>, diagnostics: &Diagnostics<'_>, reach: AfterError) -> Result<Rejected> {
    let (mut rejected, mut baseline) = (Rejected::new(), None::<Diagnostics<'_>>);
    for (path, offset, message) in &diagnostics.errors {
        let listed = match job.drafts[*path].author_at(*offset) {
            Author::Casper(listed) => Some(listed),
            Author::User(offset) => {
                if baseline.is_none() {
                    baseline = Some(job.compile(|draft| draft.own.clone(), reach)?);
                }
                let is_old =
                    baseline.iter().flat_map(|it| &it.errors).any(|(file, at, _)| (file, *at) == (path, offset));
                job.drafts[*path].suspect(offset, message).filter(|_| !is_old)
            }
        };
        if let Some(listed) = listed {
            let message = format!("it was proved, but javac rejects its translation: {message}");
            rejected.entry(listed.id.clone()).or_insert_with(|| Refusal::new(Reason::NotCompiled, message));
        }
    }
    Ok(rejected)
}

fn keep_methods_compilable(job: &Job<'_>, diagnostics: &Diagnostics<'_>) -> Rejected {
    let message = "it was proved, but its method would grow past 8,000 bytes, and the JVM would then only interpret it";
    let refusal = Refusal::new(Reason::NotCompiled, message).help("move the loop to a method of its own");
    let work = |listed: &Loop| FRAGMENT.read(&job.run.folder(&listed.id)).map_or(0, |fragment| fragment.work);
    let kept = diagnostics.huge.iter().flat_map(|(path, method)| method.loops_to_keep(&job.drafts[*path], work));
    kept.map(|listed| (listed.id.clone(), refusal.clone())).collect()
}

/// An error in any file stops javac before it generates code, which is where it finds a method too large. So the files
/// without errors are compiled again by themselves, and the size of the others' methods is estimated.
fn check_sizes(job: &Job<'_>, stopped: &Diagnostics<'_>) -> Result<Rejected> {
    let has_errors = |input: &&Input| stopped.errors.iter().any(|(path, ..)| *path == input.path);
    let (mut unmeasured, sound): (Vec<&Input>, Vec<&Input>) = job.own.iter().copied().partition(has_errors);
    let mut rejected = Rejected::new();
    if !sound.is_empty() {
        let job = Job { own: sound, context: [&job.context[..], &unmeasured].concat(), ..job.clone() };
        // javac may crash when it is made to go on after an error.
        match job.compile(Draft::translated, AfterError::Bytecode).and_then(|it| blame(&job, &it, AfterError::Bytecode))
        {
            Ok(blamed) => rejected = blamed,
            Err(_) => unmeasured.extend(job.own),
        }
    }
    for input in unmeasured {
        let message = "it was proved, but its method may grow too large, and other errors keep javac from measuring it";
        let refusal = Refusal::new(Reason::NotCompiled, message)
            .help("give the project's dependencies with `--classpath`, or move the loop to a method of its own");
        let classes = input.tree(job.run.out.root())?.unit.classes;
        rejected.extend(
            size::at_risk(&job.drafts[&input.path], &classes).into_iter().map(|it| (it.id.clone(), refusal.clone())),
        );
    }
    Ok(rejected)
}
