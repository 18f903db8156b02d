//! Translates the programs of `tests/cases`, and runs each translation against its original. See the README there.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

use regex::Regex;
use serde_json::Value;

use crate::support::{Sandbox, class_path, files_below, repository};

struct Case {
    name: String,
    /// Without its markers, which Casper must not see.
    source: String,
    /// By line: whether the loop must be lifted, or must be kept.
    must_lift: BTreeMap<u64, bool>,
}

impl Case {
    fn read(file: &Path) -> Self {
        static MARKER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"[ \t]*// @(lift|keep)\b.*").unwrap());
        let text = fs::read_to_string(file).unwrap();
        let markers = text.lines().zip(1..).filter_map(|(line, n)| Some((n, &MARKER.captures(line)?[1] == "lift")));
        Self { name: stem(file), source: MARKER.replace_all(&text, "").into_owned(), must_lift: markers.collect() }
    }

    fn faults(&self, sandbox: &Sandbox, side: &str, fragments: &[Value], on_engine: &BTreeSet<String>) -> Vec<String> {
        let file = format!("src/{}.java", self.name);
        let mut faults = Vec::new();
        for (&line, &must_lift) in &self.must_lift {
            let found = fragments.iter().find(|it| it["file"] == *file && it["line"] == line).expect("a listed loop");
            let id = found.get("within").unwrap_or(&found["id"]).as_str().unwrap();
            faults.extend(match (must_lift, found["status"] == "kept") {
                (true, true) => Some(format!("{file}:{line}: kept: {}", found["reason"]["message"])),
                (true, false) if !on_engine.contains(id) => Some(format!("{file}:{line}: never ran on the engine")),
                (false, false) => Some(format!("{file}:{line}: must be kept")),
                _ => None,
            });
        }
        let [expected, actual] = ["before", side].map(|side| sandbox.read(&format!("{side}/{}.out", self.name)));
        let approximate = self.source.contains("floats: approx");
        let mut pairs = expected.split('\n').chain(["<end>"]).zip(actual.split('\n').chain(["<end>"]));
        let difference = pairs.find(|(a, b)| a != b && !(approximate && is_close(a, b)));
        faults.extend(difference.map(|(a, b)| format!("{file}: WRONG: it printed {b:?}, and the original {a:?}")));
        faults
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

fn chosen() -> Vec<Case> {
    let names = env::var("CASES").unwrap_or_else(|_| include_str!("../cases/quick.txt").to_owned());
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

#[test]
fn translations_print_what_their_originals_do() {
    let setting = |name, default: &str| env::var(name).unwrap_or_else(|_| default.to_owned());
    let (target, synthesizer) = (setting("CASES_TARGET", "spark"), setting("CASES_SYNTHESIZER", "builtin"));
    let (cases, sandbox) = (chosen(), Sandbox::with(&[("runner/Mains.java", include_str!("support/Mains.java"))]));
    cases.iter().for_each(|case| sandbox.write(&format!("src/{}.java", case.name), &case.source));
    let options = ["--target", &target, "--synthesizer", &synthesizer, "--timeout", "600"];
    sandbox.casper(&["translate", "src"]).args(options).assert().success();

    let jars = class_path(&target);
    sandbox.compile(&["src", "runner"], "original", &jars);
    let mut sides = vec![("before", "original", "Mains"), ("after", "translated", "Mains")];
    if target == "spark" {
        sandbox.write("runner/Standalone.java", include_str!("../runtime/spark/Standalone.java"));
        sides.push(("workers", "translated", "Standalone Mains"));
    }
    sandbox.compile(&["casper-out/java", "runner"], "translated", &jars);
    for (side, classes, main) in &sides {
        sandbox.write(&format!("{side}/trace.jsonl"), "");
        let mut java = sandbox.java(&format!("../{classes}:{jars}"));
        java.args(["-Dcasper.mode=engine", "-Dcasper.partitions=7", "-Dcasper.trace=trace.jsonl"])
            .args(main.split(' '));
        java.args(cases.iter().map(|case| &case.name)).current_dir(sandbox.path(side)).assert().success();
    }

    let (fragments, mut faults) = (sandbox.fragments(), Vec::new());
    for (side, ..) in &sides[1..] {
        let trace = sandbox.read(&format!("{side}/trace.jsonl"));
        let runs = trace.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let runs = runs.filter(|run| run["ran"] == "engine" && run["elements"].as_u64() > Some(1));
        let on_engine = runs.map(|run| run["fragment"].as_str().unwrap().to_owned()).collect();
        let found = cases.iter().flat_map(|case| case.faults(&sandbox, side, &fragments, &on_engine));
        faults.extend(found.map(|fault| format!("{side}: {fault}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn only_rounding_counts_as_close() {
    assert!(is_close("mean 0.30000000000000004 of 3", "mean 0.3 of 3"));
    assert!(!is_close("mean 0.301 of 3", "mean 0.3 of 3"));
    assert!(!is_close("mean 0.3 of 4", "mean 0.3 of 3"));
}
