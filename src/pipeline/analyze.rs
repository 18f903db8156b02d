//! The stage `analyze`: from syntax trees to a list of all loops, with a fragment or a refusal for each.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::directive::{Directive, Directives};
use super::launch::support_classes;
use super::parallel::isolate;
use super::parse::is_support;
use super::work::{WorkFile, folder_of};
use super::{Options, Run};
use crate::analysis::{Analyzer, LoopSite};
use crate::codegen::Surroundings;
use crate::ir::{Fragment, Reason, Refusal, Region};
use crate::java::{self, File};
use crate::models::Models;
use crate::report::{Lines, Problem};
use crate::tools::{Target, class_path};

pub const LOOPS: WorkFile<Loops> = WorkFile::new("loops.json", "analyze");
pub const FRAGMENT: WorkFile<Fragment> = WorkFile::new("fragment.json", "analyze");
pub const SURROUNDINGS: WorkFile<Surroundings> = WorkFile::new("surroundings.json", "analyze");

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Loops {
    /// Each before the loops inside it.
    pub loops: Vec<Loop>,
    pub compilations: Vec<Compilation>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

/// Inputs that javac can compile together, and the others that they need.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Compilation {
    pub own: Vec<String>,
    pub context: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Loop {
    pub id: String,
    pub file: String,
    /// From its keyword to its end.
    pub region: Region,
    pub end_line: u32,
    /// The place in the list of the loop around it.
    pub parent: Option<usize>,
    pub required: bool,
    /// It is no loop of the program's, but the next one fused with a later one. Both count as inside it.
    pub fused: bool,
    /// Without one, its folder holds a fragment.
    pub refusal: Option<Refusal>,
}

pub fn models(options: &Options) -> Result<Models> {
    Ok(Models::load(&options.models)?)
}

pub fn analyze(run: &Run, trees: Vec<File>, models: &Models) -> Result<Loops> {
    let program = {
        let _progress = run.verbosity.stage("Resolving types", 0);
        // The run-time support that an earlier translation added is a library, so that it changes no fragment.
        let (support, own): (Vec<_>, Vec<_>) = trees.into_iter().partition(|it| is_support(it.unit.package.as_deref()));
        let mut libraries = run.options.class_path_entries();
        if !support.is_empty() {
            libraries.push(support_classes(Target::Streams, &run.tools)?);
        }
        java::load(own, Some(&class_path(libraries).to_string_lossy()), &run.tools)?
    };
    let _progress = run.verbosity.stage("Analysing loops", 0);
    let analyzer = Analyzer::new(&program, models, &run.options.ignore_call);
    let mut by_file: Vec<Vec<LoopSite>> = program.files.iter().map(|_| Vec::new()).collect();
    analyzer.loops().into_iter().for_each(|site| by_file[site.file.0 as usize].push(site));
    let mut found = Loops::default();
    for (file, mut sites) in program.files.iter().zip(by_file) {
        sites.sort_by_key(|site| site.region.start);
        let directives = Directives::read(&file.text);
        let first = found.loops.len();
        for site in &sites {
            let mut around = found.loops.len().checked_sub(1).filter(|&last| last >= first);
            while let Some(ended) = around.filter(|&outer| found.loops[outer].region.end <= site.region.start) {
                around = found.loops[ended].parent;
            }
            let skipped = || left_alone(site.region, &sites, &directives).map(Err);
            let analysed = || isolate(|| analyzer.fragment(site)).unwrap_or_else(|panic| Err(panic.into()));
            let required = directives.has(site.region.start, Directive::Require);
            let listed = |site: &LoopSite, parent, fused, refusal| {
                let (id, file) = (site.id.clone(), file.path.clone());
                Loop { id, file, region: site.region, end_line: site.end_line, parent, required, fused, refusal }
            };
            let refusal = match skipped().unwrap_or_else(analysed) {
                Ok(fragment) => {
                    if let Ok(Some((both, fused, handover))) = isolate(|| analyzer.fused(site, &fragment, &sites))
                        && left_alone(both.region, &sites, &directives).is_none()
                    {
                        let surroundings = Surroundings::of(&program, site.file, &fused);
                        save(run, &fused, &Surroundings { handover: Some(handover), ..surroundings })?;
                        found.loops.push(listed(&both, around, true, None));
                        around = Some(found.loops.len() - 1);
                    }
                    save(run, &fragment, &Surroundings::of(&program, site.file, &fragment)).map(|()| None)?
                }
                Err(refusal) => Some(refusal),
            };
            found.loops.push(listed(site, around, false, refusal));
        }
        let keywords: Vec<usize> = sites.iter().map(|site| site.region.start as usize).collect();
        found.errors.extend(directives.stray(&keywords).into_iter().map(|offset| {
            problem(file, offset, "this must be `casper: skip` or `casper: require`, right above a loop".to_owned())
        }));
    }
    let paths = |numbers: &[usize]| numbers.iter().map(|&number| program.files[number].path.clone()).collect();
    let compilations = java::compilations(&program.files).into_iter();
    found.compilations =
        compilations.map(|it| Compilation { own: paths(&it.own), context: paths(&it.context) }).collect();
    found.warnings.extend(program.errors.first().map(|first| {
        let (count, message) = (program.errors.len(), &first.message);
        let help = "a missing dependency needs --classpath";
        let message = format!("javac: {message} (error 1 of {count}; loops that it affects are kept, and {help})");
        problem(program.file(first.file), first.offset as usize, message)
    }));
    LOOPS.write(&run.out, "work", &found)?;
    Ok(found)
}

fn save(run: &Run, fragment: &Fragment, surroundings: &Surroundings) -> Result<()> {
    let folder = folder_of(&fragment.id);
    let listing = isolate(|| fragment.to_string()).unwrap_or_else(|panic| panic.to_string());
    run.out.write(&format!("{folder}/fragment.txt"), listing.as_bytes())?;
    SURROUNDINGS.write(&run.out, &folder, surroundings)?;
    FRAGMENT.write(&run.out, &folder, fragment)
}

/// A loop cannot be rewritten without the loops inside it, so a comment protects those around it too.
fn left_alone(region: Region, sites: &[LoopSite], directives: &Directives) -> Option<Refusal> {
    let overlapping = sites.iter().map(|site| site.region).filter(|it| it.start < region.end && region.start < it.end);
    let other = overlapping.rev().find(|other| directives.has(other.start, Directive::Skip))?;
    let which = if other.start > region.start { "a loop inside it" } else { "it" };
    Some(Refusal::new(Reason::Skipped, format!("a `casper: skip` comment asks to leave {which}")).at(other))
}

fn problem(file: &File, offset: usize, message: String) -> Problem {
    Problem { file: file.path.clone(), message, position: Some(Lines::new(&file.text).position(offset)) }
}
