//! Translates the programs of `tests/cases`, and runs each translation against its original. See the README there.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use regex::Regex;
use serde_json::Value;

use crate::runtime::faults_against_the_api;
use crate::support::{Printed, Sandbox, UNREWRITTEN, class_path, files_below, repository};

struct Case {
    name: String,
    folder: String,
    /// The text without its markers, which Casper must not see.
    source: String,
    /// By line: whether the loop must be lifted, or must be kept.
    must_lift: BTreeMap<u64, bool>,
    /// The lines of the loops whose data must not be shipped.
    unshipped: BTreeSet<u64>,
}

impl Case {
    fn read(file: &Path) -> Self {
        static MARKER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"[ \t]*// @(lift|keep)\b.*").unwrap());
        let text = fs::read_to_string(file).unwrap();
        let markers = text.lines().zip(1..).filter_map(|(line, n)| Some((n, &MARKER.captures(line)?[1] == "lift")));
        Self {
            name: stem(file),
            folder: stem(file.parent().unwrap()),
            source: MARKER.replace_all(&text, "").into_owned(),
            must_lift: markers.collect(),
            unshipped: text
                .lines()
                .zip(1..)
                .filter(|(line, _)| line.ends_with("but not on workers"))
                .map(|(_, n)| n)
                .collect(),
        }
    }

    fn misses(&self, fragments: &[Value], on_engine: &BTreeSet<String>, side: &str) -> Vec<String> {
        let file = format!("src/{}.java", self.name);
        let mut faults = Vec::new();
        for (&line, &must_lift) in &self.must_lift {
            let found = fragments.iter().find(|it| it["file"] == *file && it["line"] == line).expect("a listed loop");
            let id = found.get("within").unwrap_or(&found["id"]).as_str().unwrap();
            faults.extend(match (must_lift, found["status"] == "kept") {
                (true, true) => Some(format!("{file}:{line}: kept: {}", found["reason"]["message"])),
                (true, false) if side == "workers" && self.unshipped.contains(&line) => {
                    on_engine.contains(id).then(|| format!("{file}:{line}: must not be shipped"))
                }
                (true, false) if !on_engine.contains(id) => Some(format!("{file}:{line}: never ran on the engine")),
                (false, false) => Some(format!("{file}:{line}: must be kept")),
                _ => None,
            });
        }
        faults
    }

    fn differences(&self, sandbox: &Sandbox, side: &str) -> Vec<String> {
        let [expected, actual] = ["before", side].map(|side| sandbox.read(&format!("{side}/{}.out", self.name)));
        let approximate = self.source.contains("floats: approx");
        let mut pairs = expected.split('\n').chain(["<end>"]).zip(actual.split('\n').chain(["<end>"]));
        let difference = pairs.find(|(a, b)| a != b && !(approximate && is_close(a, b)));
        Vec::from_iter(
            difference.map(|(a, b)| format!("{}: WRONG: it printed {b:?}, and the original {a:?}", self.name)),
        )
    }
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().to_owned()
}

fn is_close(a: &str, b: &str) -> bool {
    static FLOAT: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"-?\d+\.\d+(E-?\d+)?").unwrap());
    let numbers = |text| FLOAT.find_iter(text).map(|number| number.as_str().parse::<f64>().unwrap());
    let close = |(x, y): (f64, f64)| (x - y).abs() <= (1e-6 * x.abs().max(y.abs())).max(1e-9);
    FLOAT.split(a).eq(FLOAT.split(b)) && numbers(a).zip(numbers(b)).all(close)
}

fn named(names: &str) -> Vec<Case> {
    let all = files_below(&repository("tests/cases"), "java");
    let mut files = BTreeSet::new();
    for name in names.split_whitespace() {
        let is_named = |file: &&_| name == "all" || Path::ancestors(file).take(2).any(|path| stem(path) == name);
        let named: Vec<&Path> = all.iter().map(|file| &**file).filter(is_named).collect();
        assert!(!named.is_empty(), "there is no case or folder {name}");
        files.extend(named);
    }
    files.into_iter().map(Case::read).collect()
}

/// A JVM that takes longer has hung.
const DEADLINE: Duration = Duration::from_secs(900);

/// Cases that have been translated and compiled.
struct Translated {
    cases: Vec<Case>,
    sandbox: Sandbox,
    jars: String,
}

impl Translated {
    fn new(cases: Vec<Case>, target: &str, more: &[&str]) -> Self {
        let synthesizer = env::var("CASES_SYNTHESIZER").unwrap_or_else(|_| "builtin".to_owned());
        let sandbox = Sandbox::with(&[("runner/Mains.java", include_str!("support/Mains.java"))]);
        cases.iter().for_each(|case| sandbox.write(&format!("src/{}.java", case.name), &case.source));
        let options = ["--target", target, "--synthesizer", &synthesizer, "--timeout", "600"];
        sandbox.casper(&["translate", "src"]).args(options).args(more).assert().success();
        // Such a loop would still be right, so nothing else would show that it had become slower.
        let report = sandbox.read("casper-out/report.json");
        assert_eq!(report.lines().find(|line| line.contains(UNREWRITTEN)), None);

        let jars = class_path(target);
        sandbox.compile(&["src", "runner"], "original", &jars);
        if target == "spark" {
            sandbox.write("runner/Standalone.java", include_str!("../runtime/spark/Standalone.java"));
        }
        sandbox.compile(&["casper-out/java", "runner"], "translated", &jars);
        let translated = Self { cases, sandbox, jars };
        translated.run("before", "original", "Mains");
        translated
    }

    /// `words` end with the main class.
    fn run(&self, side: &str, classes: &str, words: &str) {
        self.sandbox.write(&format!("{side}/trace.jsonl"), "");
        let mut java = self.sandbox.java(&format!("../{classes}:{}", self.jars));
        java.args(words.split(' ')).args(self.cases.iter().map(|case| &case.name));
        java.current_dir(self.sandbox.path(side)).timeout(DEADLINE).assert().success();
    }

    /// Runs every case in `engine` mode, and holds it to its markers and its original's output.
    fn faults_on_engine(&self, side: &str, main: &str) -> Vec<String> {
        let words = format!("-Dcasper.mode=engine -Dcasper.partitions=7 -Dcasper.trace=trace.jsonl {main}");
        self.run(side, "translated", &words);
        let trace = self.sandbox.read(&format!("{side}/trace.jsonl"));
        let runs = trace.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let runs = runs.filter(|run| run["ran"] == "engine" && run["elements"].as_u64() > Some(1));
        let on_engine = runs.map(|run| run["fragment"].as_str().unwrap().to_owned()).collect();
        let fragments = self.sandbox.fragments();
        let faults =
            |case: &Case| [case.misses(&fragments, &on_engine, side), case.differences(&self.sandbox, side)].concat();
        self.cases.iter().flat_map(faults).map(|fault| format!("{side}: {fault}")).collect()
    }

    fn faults_in(&self, mode: &str) -> Vec<String> {
        self.run(mode, "translated", &format!("-Dcasper.mode={mode} -XX:ActiveProcessorCount=8 Mains"));
        self.cases
            .iter()
            .flat_map(|case| case.differences(&self.sandbox, mode))
            .map(|it| format!("{mode}: {it}"))
            .collect()
    }
}

#[test]
fn every_case_prints_what_its_original_does_on_threads() {
    let mut folders: BTreeMap<String, Vec<Case>> = BTreeMap::new();
    for case in named(&env::var("CASES").unwrap_or_else(|_| "all".to_owned())) {
        let project = if case.folder == "alone" { &case.name } else { &case.folder };
        folders.entry(project.clone()).or_default().push(case);
    }
    // Each folder is a project of its own, since one case's `hashCode` with an effect can keep another's loop.
    let mut faults = vec![];
    for (folder, cases) in folders {
        let translated = Translated::new(cases, "streams", &[]);
        faults.extend(translated.faults_on_engine("engine", "Mains"));
        if ["generated", "work", "everyday"].contains(&folder.as_str()) {
            let sources = files_below(&translated.sandbox.path("casper-out/java"), "java");
            assert_eq!(faults_against_the_api(&sources, &translated.jars, None), "");
        }
        if folder == "work" {
            faults.extend(["auto", "loop"].into_iter().flat_map(|mode| translated.faults_in(mode)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn some_cases_print_what_their_originals_do_without_the_optimiser() {
    let cases = named(&env::var("CASES").unwrap_or_else(|_| "Rewrites relational".to_owned()));
    let faults = Translated::new(cases, "streams", &["--no-optimize"]).faults_on_engine("engine", "Mains");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn some_cases_print_what_their_originals_do_on_an_engine() {
    let names = env::var("CASES").unwrap_or_else(|_| include_str!("../cases/on-engine.txt").to_owned());
    let target = env::var("CASES_TARGET").unwrap_or_else(|_| "spark".to_owned());
    let translated = Translated::new(named(&names), &target, &[]);
    let mut faults = translated.faults_on_engine("embedded", "Mains");
    if target == "spark" {
        faults.extend(translated.faults_on_engine("workers", "Standalone Mains"));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_translation_does_as_its_original_under_the_same_jvm_options() {
    let sandbox = Sandbox::with(&[]);
    for file in files_below(&repository("tests/limits"), "java") {
        sandbox.write(&format!("src/{}.java", stem(&file)), fs::read(file).unwrap());
    }
    sandbox.translate(&["src"]).success();
    sandbox.compile(&["src"], "original", "");
    sandbox.compile(&["casper-out/java"], "translated", "");
    let kept = sandbox.fragments().into_iter().filter(|it| it["status"] == "kept" && it["reason"]["code"] != "skipped");
    assert_eq!(kept.map(|it| it["id"].clone()).collect::<Vec<_>>(), ["DeepRecursionFrames.visit.1"]);
    for words in [
        "-Xmx104m CommitOutOfMemory",
        "-Xmx104m CommitsOfEachKind",
        "-Xmx128m -XX:+ExitOnOutOfMemoryError RunawayPastBreak",
        "-Xint DeepRecursionFrames",
        "UnderSecurityManager",
        &format!("-Duser.dir={} OtherUserDir", sandbox.path("src").display()),
    ] {
        let run = |classes| {
            let mut java = sandbox.java(sandbox.path(classes).to_str().unwrap());
            java.arg("-Dcasper.mode=engine").args(words.split(' ')).assert().success()
        };
        assert_eq!(run("translated").out(), run("original").out(), "{words}");
    }
}

#[test]
fn only_rounding_counts_as_close() {
    assert!(is_close("mean 0.30000000000000004 of 3", "mean 0.3 of 3"));
    assert!(!is_close("mean 0.301 of 3", "mean 0.3 of 3"));
    assert!(!is_close("mean 0.3 of 4", "mean 0.3 of 3"));
}
