//! For tests: the pipeline's stages as plain calls, so that a test can look between them or plant a fault there.

use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use crate::analysis::{Analyzer, LoopSite};
use crate::ir::{Fragment, Plan, Refusal, Summary};
use crate::java::{self, File, Program};
use crate::models::Models;
use crate::pipeline::STACK_BYTES;
use crate::plan;
use crate::prove::{ProofError, Prover, Verdict};
use crate::search::{Builtin, Failure, Journal, Search, Verifier};
use crate::tools::Toolbox;

/// Long enough for a busy machine.
const TIMEOUT: Duration = Duration::from_secs(300);

/// `files` are pairs of a path and a text.
pub fn resolve(files: &[(String, String)]) -> Program {
    let parse =
        |(path, text): &(String, String)| File::parse(path, text).unwrap_or_else(|error| panic!("{error:?}\n{text}"));
    java::load(files.iter().map(parse).collect(), None, &Toolbox::default(), TIMEOUT).unwrap()
}

/// The loops that `wanted` picks, with what analysis makes of each.
pub fn analyse(
    program: &Program,
    mut wanted: impl FnMut(&LoopSite) -> bool,
) -> Vec<(LoopSite, Result<Fragment, Refusal>)> {
    let models = Models::load(&[]).unwrap();
    let analyzer = Analyzer::new(program, &models, &[]);
    let fragment = |site: LoopSite| {
        let result = caught(|| analyzer.fragment(&site));
        (site, result)
    };
    analyzer.loops().into_iter().filter(|site| wanted(site)).map(fragment).collect()
}

/// A panic is the refusal `internal`, as in the pipeline.
pub fn caught<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Refusal::new(crate::ir::Reason::Internal, "a panic")))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    Dafny,
    /// Every candidate that passes the bounded check is accepted.
    Skipped,
}

pub struct Judge<'a>(pub &'a Fragment, pub Proof);

impl Verifier for Judge<'_> {
    fn verify(&mut self, plan: &Plan) -> Result<Verdict, ProofError> {
        if self.1 == Proof::Skipped { Ok(Verdict::Proved) } else { prove(self.0, plan) }
    }
}

pub fn prove(fragment: &Fragment, plan: &Plan) -> Result<Verdict, ProofError> {
    let (folder, summary) = (tempfile::tempdir().unwrap(), Summary::of(fragment, plan).to_string());
    let script = folder.path().join("summary.dfy");
    Prover::new(&Toolbox::default()).prove(fragment, plan, &summary, &script, Instant::now() + TIMEOUT)
}

/// The plans that the built-in engine finds within `limit`.
pub fn search(
    fragment: &Fragment,
    strict_float: bool,
    proof: Proof,
    limit: Option<Duration>,
) -> Result<Vec<Plan>, Refusal> {
    caught(|| {
        let (layouts, deadline) = (plan::layouts(fragment, strict_float)?, Instant::now() + limit.unwrap_or(TIMEOUT));
        let search = Search { fragment, layouts: &layouts, synthesizers: &[&Builtin], incremental: true, deadline };
        search.find_summary(&mut Judge(fragment, proof), &mut Journal::default()).map_err(|failure| match failure {
            Failure::Refused(refusal) => refusal,
            Failure::Tool(error) => panic!("{error}"),
        })
    })
}

/// Maps on all cores, with the stacks that the stages need.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (queue, results) = (Mutex::new(items.iter().enumerate()), Mutex::new(vec![]));
    let worker = || {
        let next = || queue.lock().unwrap().next();
        while let Some((position, item)) = next() {
            let result = work(item);
            results.lock().unwrap().push((position, result));
        }
    };
    thread::scope(|scope| {
        for _ in 0..setting("CASPER_TEST_JOBS", thread::available_parallelism().map_or(1, |cores| cores.get() as u64)) {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker).unwrap();
        }
    });
    let mut results = results.into_inner().unwrap();
    results.sort_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, result)| result).collect()
}

/// A number from the environment.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}
