//! Takes many random loops through one javac and one JVM.
//!
//! Dafny is asked about every `CASPER_RANDOM_PROVE`th loop, and about any whose translation differs. A difference is a
//! fault unless Dafny rejects the plan; so the time goes to the very plans that could show a proof to be unsound.

use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroUsize;
use std::time::Duration;

use regex::Regex;

use super::method::{Method, data};
use super::recording::Agreement;
use crate::check::harness::Task;
use crate::check::lifting::{self, Proof, caught, in_parallel, setting};
use crate::check::programs::{Rejected, SourceFile, TranslatedLoop};
use crate::check::subject::Subject;
use crate::check::{self, Programs, Settings, Texts, Verdict, harness};
use crate::codegen::Surroundings;
use crate::ir::interpret::Interpreter;
use crate::ir::{Fragment, Plan, Reason, Refusal, Summary};
use crate::tools::{Target, Toolbox};
use crate::{codegen, cost, prove};

/// For a search without proofs; a loop that takes longer counts as kept.
const SEARCH_LIMIT: Duration = Duration::from_secs(10);

/// `Shared.java` as it is compiled for one side: see `Workload.java`. Analysis sees the pure text.
fn instrumented(side: &str) -> String {
    let record = format!(
        r#"((Queue<String>) System.getProperties().getOrDefault("work.{side}", new LinkedList<>())).add("$1");"#
    );
    Regex::new(r"/\* counts (\w+) \*/").unwrap().replace_all(&data("Shared.java"), record).into_owned()
}

#[derive(Default)]
pub struct Tally {
    counts: BTreeMap<String, u64>,
    pub faults: Vec<u64>,
}

impl Tally {
    fn add(&mut self, what: impl Into<String>, seed: u64) {
        let what = what.into();
        if setting("CASPER_RANDOM_VERBOSE", 0) > 0 {
            eprintln!("seed {seed}: {what}");
        }
        *self.counts.entry(what.lines().next().unwrap_or_default().to_owned()).or_default() += 1;
    }

    fn fault(&mut self, kind: &str, it: &Subjected, detail: impl fmt::Display) {
        self.add(format!("FAULT: {kind}"), it.seed);
        self.faults.push(it.seed);
        eprintln!("FAULT at the seed {}: {kind}\n{}{detail}\n", it.seed, it.method.text);
    }

    pub fn count(&self, what: &str) -> u64 {
        self.counts.get(what).copied().unwrap_or(0)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.counts.iter().try_for_each(|(what, count)| writeln!(f, "{count:8} {what}"))
    }
}

/// One loop on its way through the stages.
pub struct Subjected {
    pub seed: u64,
    pub method: Method,
    pub fragment: Result<Fragment, Refusal>,
    pub plans: Vec<Plan>,
    pub translation: Option<String>,
    around: Surroundings,
    proof: Proof,
}

pub struct Batch {
    pub loops: Vec<Subjected>,
    /// What stands in for Dafny when a translation differs.
    pub rejects: fn(&Fragment, &Plan) -> bool,
    tools: Toolbox,
}

impl Batch {
    /// Analyses the loops.
    pub fn of(methods: Vec<Method>) -> Batch {
        let seeds: Vec<u64> = methods.iter().map(|method| method.seed).collect();
        let files = methods.iter().map(|method| (format!("{}.java", method.class), method.text.clone()));
        let files: Vec<_> = files.chain([("Shared.java".to_owned(), data("Shared.java"))]).collect();
        let fragments = in_parallel(&[files], |files| {
            let program = lifting::resolve(files);
            let errors =
                program.errors.iter().map(|error| format!("{}{}\n", program.file(error.file).text, error.message));
            assert!(program.errors.is_empty(), "the generator wrote bad Java:\n{}", errors.collect::<String>());
            let loops = lifting::analyse(&program, |site| site.id.ends_with(".run.1")).into_iter();
            let around = |file, fragment: &Result<_, _>| {
                fragment.as_ref().map(|it| Surroundings::of(&program, file, it)).unwrap_or_default()
            };
            loops.map(|(it, fragment)| (around(it.file, &fragment), fragment)).collect::<Vec<_>>()
        });
        let every = setting("CASPER_RANDOM_PROVE", 20);
        let subject = |((seed, method), (around, fragment)): ((&u64, Method), _)| {
            let proof = if every > 0 && seed % every == 0 { Proof::Dafny } else { Proof::Skipped };
            Subjected { seed: *seed, method, fragment, plans: vec![], translation: None, around, proof }
        };
        let loops: Vec<_> = seeds.iter().zip(methods).zip(fragments.into_iter().flatten()).map(subject).collect();
        assert_eq!(loops.len(), seeds.len());
        let rejects = |fragment: &Fragment, plan: &Plan| {
            matches!(lifting::prove(fragment, plan), Ok(prove::Verdict::Rejected { .. }))
        };
        Batch { loops, rejects, tools: Toolbox::default() }
    }

    pub fn run(mut self, tally: &mut Tally) {
        self.search(tally);
        self.generate(tally);
        self.compare(tally);
    }

    /// Every third loop is translated as with `--strict-float`.
    pub fn search(&mut self, tally: &mut Tally) {
        let found = in_parallel(&self.loops, |it| {
            let fragment = it.fragment.as_ref().map_err(Refusal::clone)?;
            let limit = (it.proof == Proof::Skipped).then_some(SEARCH_LIMIT);
            let plans = lifting::search(fragment, it.seed % 3 == 0, it.proof, limit)?;
            caught(|| Ok(cost::rank(fragment, &plans).kept.into_iter().map(|n| plans[n].clone()).collect()))
        });
        for (it, plans) in self.loops.iter_mut().zip(found) {
            tally.add("generated", it.seed);
            if it.fragment.is_ok() {
                tally.add("analysed", it.seed);
            }
            match plans {
                Ok(plans) => {
                    tally.add(
                        if it.proof == Proof::Dafny {
                            "planned, with Dafny's proof"
                        } else {
                            "planned, without a proof"
                        },
                        it.seed,
                    );
                    it.plans = plans;
                }
                Err(Refusal { code: Reason::Internal | Reason::SolverFailed, message, .. }) => {
                    tally.fault("a crash", it, message)
                }
                Err(refusal) => tally.add(format!("kept: {:?}\n{}", refusal.code, refusal.message), it.seed),
            }
        }
    }

    pub fn generate(&mut self, tally: &mut Tally) {
        let texts = in_parallel(&self.loops, |it| {
            let fragment = it.fragment.as_ref().ok().filter(|_| !it.plans.is_empty())?;
            let edits = caught(|| codegen::rewrite(fragment, &it.around, &it.plans, &it.method.text));
            Some(edits.map(|edits| codegen::apply(&it.method.text, &edits)))
        });
        for (it, text) in self.loops.iter_mut().zip(texts) {
            match text {
                Some(Err(refusal)) => tally.fault("no Java for a plan", it, refusal.message),
                text => it.translation = text.and_then(Result::ok),
            }
        }
    }

    pub fn compare(&mut self, tally: &mut Tally) {
        let mut programs = self.compile(tally);
        let jobs = setting("CASPER_TEST_JOBS", 2) as usize;
        let settings = |inputs| Settings { seed: 1, inputs: NonZeroUsize::new(inputs).unwrap(), jobs };
        self.interpret(&programs, &settings(24), tally);
        self.judge(&programs, &settings(40), Task::Compare, "agreed with the translation", tally);
        programs.texts.loops.retain(|it| self.loops[it.file].method.does_counted_work());
        self.judge(&programs, &settings(12), Task::CountWork, "did little more work", tally);
    }

    fn judge(&self, programs: &Programs, settings: &Settings, task: Task, success: &str, tally: &mut Tally) {
        let verdicts: BTreeMap<_, _> =
            check::compare(programs, settings, task, &self.tools).unwrap().verdicts.into_iter().collect();
        for it in &self.loops {
            let Some((fragment, verdict)) = it.fragment.as_ref().ok().and_then(|it| Some((it, verdicts.get(&it.id)?)))
            else {
                continue;
            };
            match verdict {
                Verdict::Same { .. } => tally.add(success, it.seed),
                Verdict::NotExercised { why } => tally.add(format!("not exercised in {task:?}\n{why}"), it.seed),
                Verdict::Differs(difference) if !self.is_rejected(it, fragment) => {
                    let plans: String = it.plans.iter().map(|plan| plan.listing(fragment)).collect();
                    tally.fault("the translation differs", it, format_args!("{fragment}{plans}{difference:?}"));
                }
                Verdict::Differs(_) => tally.add("wrong candidate, which Dafny rejects", it.seed),
            }
        }
    }

    /// A timeout or a crash is no excuse.
    fn is_rejected(&self, it: &Subjected, fragment: &Fragment) -> bool {
        it.plans.iter().any(|plan| (self.rejects)(fragment, plan))
    }

    fn texts(&self) -> Texts {
        let (mut files, mut loops) = (vec![], vec![]);
        for it in &self.loops {
            if let (Ok(fragment), Some(_)) = (&it.fragment, &it.translation) {
                let (line, regroups) = (fragment.origin.region.line as usize, it.plans.iter().any(Plan::regroups));
                loops.push(TranslatedLoop { id: fragment.id.clone(), file: files.len(), line, regroups });
            }
            let (original, path) = (it.method.text.clone(), format!("{}.java", it.method.class));
            files.push(SourceFile { path, translated: it.translation.clone().unwrap_or(original.clone()), original });
        }
        files.push(SourceFile {
            path: "Shared.java".into(),
            original: instrumented("original"),
            translated: instrumented("translation"),
        });
        let support = codegen::runtime_files(Target::Streams).into_iter().map(|(path, text)| (path, text.to_owned()));
        Texts { files, loops, support: support.collect(), target: Target::Streams }
    }

    fn compile(&mut self, tally: &mut Tally) -> Programs {
        loop {
            let error = match Programs::compile(self.texts(), vec![], false, &self.tools) {
                Ok(programs) => return programs,
                Err(error) => error,
            };
            let said = error.downcast_ref::<Rejected>().map_or("", |rejected| &rejected.0);
            let faults = tally.faults.len();
            for it in self.loops.iter_mut().filter(|it| it.translation.is_some()) {
                if let Some(at) = said.find(&format!("/{}.java:", it.method.class)) {
                    tally.fault(
                        "the translation does not compile",
                        it,
                        said[at..].lines().take(3).collect::<Vec<_>>().join("\n"),
                    );
                    it.translation = None;
                }
            }
            assert!(tally.faults.len() > faults, "{error:#}");
        }
    }

    fn interpret(&self, programs: &Programs, settings: &Settings, tally: &mut Tally) {
        let analysed =
            self.loops.iter().enumerate().filter_map(|(file, it)| Some((file, it, it.fragment.as_ref().ok()?)));
        let analysed: Vec<_> = analysed.collect();
        let subject = |(file, it, fragment): &(usize, &Subjected, &Fragment)| Subject {
            owner: it.method.class.clone(),
            method: "run".to_owned(),
            file: *file,
            fragments: vec![fragment.id.clone()],
        };
        let subjects: Vec<Subject> = analysed.iter().map(subject).collect();
        let answers = harness::ask(programs, &subjects, settings, Task::Record, &self.tools).unwrap();
        for ((_, it, fragment), answer) in analysed.into_iter().zip(answers) {
            // A regrouped sum is another number, and a summary does not show the values that a reducer refuses.
            let admits_all =
                |plan: &Plan| plan.groups.iter().all(|it| it.candidate.reducer.admits.as_bool() == Some(true));
            let plan = it.plans.first().filter(|plan| !plan.regroups() && admits_all(plan));
            for (plan, what) in
                [(None, "the interpreter")].into_iter().chain(plan.map(|plan| (Some(plan), "the summary")))
            {
                let summaries =
                    plan.iter().flat_map(|plan| [Summary::of(fragment, plan), Summary::as_folds(fragment, plan)]);
                let parsed =
                    |summary: Summary| summary.to_string().parse().unwrap_or_else(|error| panic!("{summary}\n{error}"));
                let (interpreter, summaries) =
                    (Interpreter::new(fragment, plan), summaries.map(parsed).collect::<Vec<_>>());
                let agreements =
                    answer.records.iter().map(|record| record.compare(&it.method, &interpreter, &summaries));
                match agreements.max() {
                    Some(Agreement::Differs(_)) if plan.is_some() && self.is_rejected(it, fragment) => {}
                    Some(Agreement::Differs(how)) => {
                        tally.fault(&format!("{what} differs"), it, format_args!("{fragment}{how}"));
                        break;
                    }
                    Some(Agreement::Results) => tally.add(format!("agreed with {what}"), it.seed),
                    Some(Agreement::Unsupported(code)) => tally.add(format!("beyond {what}\n{code}"), it.seed),
                    _ => tally.add(format!("never two elements without a failure, in {what}"), it.seed),
                }
            }
        }
    }
}
