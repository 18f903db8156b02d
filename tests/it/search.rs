//! The two phases of search, with the real Dafny.

use serde_json::Value;

use crate::support::{PLAIN, Printed, SUM, Sandbox};

/// One `int` in four billion passes the test, so on every example the state stays as it is.
const RARE: &str = "class Rare {
    static int replace(int[] xs, int kept) {
        for (int x : xs) {
            if (kept + 1000 == 123456789 - kept - kept + 2) kept = x;
        }
        return kept;
    }
}
";

const REJECTED: &str =
    "blocked: Dafny could not show that the reducer's values may be combined before they are applied";

/// Each candidate's reducer, with what became of it.
fn path(fragment: &Value) -> Vec<(&str, &str)> {
    let steps = fragment["search"].as_array().unwrap().iter();
    let reducers = steps.filter_map(|step| {
        let reducer = step["candidate"].as_str()?.lines().find_map(|line| line.strip_prefix("reduce: "))?;
        Some((reducer, step["outcome"].as_str()?))
    });
    reducers.collect()
}

#[test]
fn a_candidate_that_passes_bounded_checking_is_rejected_and_the_right_one_found() {
    let sandbox = Sandbox::with(&[("Rare.java", RARE)]);
    sandbox.translate(&["Rare.java"]).success().says("1 translated");
    let right = "(a, b) -> a + 1000 == 123456789 - a - a + 2 ? b : a";
    assert_eq!(
        path(&sandbox.fragments()[0]),
        [("(a, b) -> a", REJECTED), ("(a, b) -> b", REJECTED), (right, "proved")]
    );
}

#[test]
fn the_stages_walk_the_same_path_through_the_block_list() {
    let sandbox = Sandbox::with(&[("Rare.java", RARE)]);
    let stage = |name| sandbox.casper(&["stage", name]).assert();
    sandbox.casper(&["stage", "parse", "Rare.java"]).args(PLAIN).assert().success();
    stage("analyze").success();
    for wrong in ["(a, b) -> a)", "(a, b) -> b)"] {
        stage("sketch").success().says(wrong);
        stage("dafny").code(1).says("it is blocked");
    }
    stage("sketch").success().says("? b : a");
    stage("dafny").success().says("proved");
    let record = sandbox.read("casper-out/work/Rare.replace.1/search.txt");
    assert!(record.contains(&format!("G1 (one value, always emitted), builtin: {REJECTED}")), "{record}");
}

#[test]
fn auto_falls_back_on_builtin_when_sketch_finds_nothing_or_crashes() {
    for (body, outcome) in [("echo '*** Rejected' >&2; exit 1", "no further candidate"), ("kill -SEGV $$", "failed: ")]
    {
        let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
        let sketch = sandbox.script("sketch", body);
        let options = ["--target", "streams", "--timeout", "600", "--sketch", &sketch];
        sandbox.casper(&["translate", "Sum.java"]).args(options).assert().success().says("1 translated");
        let fragment = &sandbox.fragments()[0];
        assert_eq!(
            (&fragment["search"][0]["synthesizer"], &fragment["synthesizer"]),
            (&"sketch".into(), &"builtin".into())
        );
        assert!(fragment["search"][0]["outcome"].as_str().unwrap().starts_with(outcome), "{fragment}");
    }
}

#[test]
fn a_loop_without_a_reducer_is_credited_to_no_synthesizer() {
    let source =
        "class Twice { void run(int[] xs, int[] ys) { for (int i = 0; i < xs.length; i++) ys[i] = 2 * xs[i]; } }";
    let sandbox = Sandbox::with(&[("Twice.java", source)]);
    let sketch = sandbox.script("sketch", "exit 1");
    let mut translate = sandbox.casper(&["translate", ".", "--target", "streams", "--timeout", "600"]);
    translate.args(["--synthesizer", "sketch", "--sketch", &sketch]).assert().success().says("1 translated");
    let fragment = &sandbox.fragments()[0];
    assert_eq!((&fragment["synthesizer"], &fragment["search"]), (&"none".into(), &Value::Null));
}
