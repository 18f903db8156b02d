//! Walking the pipeline by hand.

use crate::support::{PLAIN, Printed, SUM, Sandbox, UNREWRITTEN, files_below};

#[test]
fn the_six_stages_give_what_translate_gives() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let stage = |name| sandbox.casper(&["stage", name]).assert().success();
    sandbox.casper(&["stage", "parse", "Sum.java"]).args(PLAIN).assert().success().says("1 file parsed");
    stage("analyze").says("Sum.total.1: ranges over xs, and changes total").says("Sum.main.1: kept");
    sandbox.casper(&["stage", "dafny"]).assert().code(1).says("no candidate waits");
    stage("sketch").says("reduce(").warns("uses the builtin synthesizer");
    stage("codegen").says("0 translated");
    stage("dafny").says("Sum.total.1: proved");
    sandbox.casper(&["stage", "codegen"]).assert().code(1).warns("casper stage cost");
    stage("cost").says("summary-1.dfy costs");
    stage("codegen").says("1 translated");
    sandbox.translate(&["Sum.java", "-o", "whole"]).success();
    assert_eq!(sandbox.read("casper-out/java/Sum.java"), sandbox.read("whole/java/Sum.java"));
}

const SHOPS: &str = "class Shops { static void add(int[] shops, int[] sum, int[] count) {
    for (int i = 0; i < shops.length; i++) { int shop = shops[i]; sum[shop] += 7; count[shop]++; } } }";

/// `Shops.java` after the stage `sketch`.
fn shops_with_a_candidate() -> Sandbox {
    let sandbox = Sandbox::with(&[("Shops.java", SHOPS)]);
    sandbox.casper(&["stage", "parse", "Shops.java"]).args(PLAIN).assert().success();
    sandbox.casper(&["stage", "analyze"]).assert().success();
    sandbox.casper(&["stage", "optimize"]).assert().success().says("no candidate waits");
    sandbox.casper(&["stage", "sketch"]).assert().success();
    sandbox
}

#[test]
fn the_stage_optimize_may_be_run_or_skipped() {
    let (run, skipped) = (shops_with_a_candidate(), shops_with_a_candidate());
    run.casper(&["stage", "optimize"]).assert().success().says("rewrites: fuse; choices: dense-arrays");
    assert!(run.read("casper-out/work/Shops.add.1/executable.json").contains("Dense"));
    assert!(run.read("casper-out/work/Shops.add.1/optimized.txt").contains("group 0 (sum, count)"));
    run.translate(&["Shops.java", "-o", "whole"]).success();
    for sandbox in [&run, &skipped] {
        for stage in ["dafny", "cost", "codegen"] {
            sandbox.casper(&["stage", stage]).assert().success();
        }
        assert!(sandbox.read("casper-out/work/Shops.add.1/summary-1.dfy").contains("It is fused"));
        assert_eq!(sandbox.read("casper-out/java/Shops.java"), run.read("whole/java/Shops.java"));
    }
}

#[test]
fn no_optimize_turns_off_the_rewrites_and_the_choices() {
    let sandbox = Sandbox::with(&[("Shops.java", SHOPS)]);
    for (flags, is_optimized) in [(&[][..], true), (&["--no-optimize"], false)] {
        sandbox.translate(&[&["Shops.java"], flags].concat()).success().says("1 translated");
        assert_eq!(sandbox.read("casper-out/work/Shops.add.1/summary-1.dfy").contains("It is fused"), is_optimized);
        assert_eq!(sandbox.read("casper-out/java/Shops.java").contains("state.Table"), !is_optimized);
    }
}

#[test]
fn a_rewrite_that_dafny_rejects_does_not_run() {
    let sandbox = shops_with_a_candidate();
    sandbox.casper(&["stage", "optimize"]).assert().success();
    let file = "casper-out/work/Shops.add.1/optimized.json";
    let mut stored: serde_json::Value = serde_json::from_str(&sandbox.read(file)).unwrap();
    let plan = &mut stored["content"]["plan"];
    *plan = serde_json::from_str(&plan.to_string().replace("\"Add\"", "\"Max\"")).unwrap();
    sandbox.write(file, stored.to_string());
    sandbox.casper(&["stage", "dafny"]).assert().success().says("proved without the optimiser's rewrites");
    assert!(sandbox.read("casper-out/work/Shops.add.1/rejected-1.dfy").contains("It is fused"));
    sandbox.casper(&["stage", "cost"]).assert().success();
    sandbox.casper(&["stage", "codegen"]).assert().success();
    assert!(sandbox.read("casper-out/report.json").contains(UNREWRITTEN));
    sandbox.translate(&["Shops.java", "-o", "whole"]).success();
    assert!(sandbox.read("whole/java/Shops.java") != sandbox.read("casper-out/java/Shops.java"));
    assert!(!sandbox.read("casper-out/java/Shops.java").contains("Math.max"));
}

#[test]
fn a_rejected_candidate_is_not_proposed_again() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let stage = |name| sandbox.casper(&["stage", name]).assert();
    sandbox.casper(&["stage", "parse", "Sum.java"]).args(PLAIN).assert().success();
    stage("analyze").success();
    let candidate = stage("sketch").success().out();
    // The candidate is for a sum; the loop is now a difference.
    let fragment = "casper-out/work/Sum.total.1/fragment.json";
    let sum = sandbox.read(fragment);
    sandbox.replace(fragment, "\"Add\"", "\"Sub\"");
    stage("dafny").code(1).says("rejected").says("it is blocked");
    stage("dafny").code(1).says("no candidate waits");
    sandbox.write(fragment, sum);
    assert_ne!(stage("sketch").success().out(), candidate);
}

#[test]
#[cfg_attr(not(has_sketch), ignore = "needs Sketch: set CASPER_SKETCH")]
fn a_sketch_program_that_was_edited_is_run_as_it_is() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let stage = |name| sandbox.casper(&["stage", name]).assert().success();
    sandbox.casper(&["stage", "parse", "Sum.java", "--synthesizer", "sketch", "--timeout", "600"]).assert().success();
    stage("analyze");
    stage("sketch").says("candidate");
    let programs = files_below(&sandbox.path("casper-out/work"), "sk");
    let program = programs.iter().filter_map(|file| file.to_str()).find(|file| !file.contains("blocked")).unwrap();
    let edited = format!("{}\nthis is not Sketch\n", sandbox.read(program));
    sandbox.write(program, &edited);
    sandbox.casper(&["stage", "sketch"]).assert().code(1).says("FAILED: Sketch").says("unexpected token");
    assert_eq!(sandbox.read(program), edited);
}

#[test]
fn a_failure_of_sketch_fails_its_stage_even_if_builtin_takes_over() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let sketch = sandbox.script("sketch", "echo 'a.sk:6:1: unexpected token' >&2; exit 1");
    sandbox.casper(&["stage", "parse", "Sum.java", "--timeout", "600"]).assert().success();
    sandbox.casper(&["stage", "analyze"]).assert().success();
    for (choice, has_candidate) in [("sketch", false), ("auto", true)] {
        let stage = sandbox.casper(&["stage", "sketch", "--sketch", &sketch, "--synthesizer", choice]).assert();
        let stage = stage.code(1).says("FAILED: Sketch, on 1-total-G1.sk").says("a.sk:6:1: unexpected token");
        assert_eq!(stage.out().contains("reduce("), has_candidate);
    }
}

#[test]
fn a_folder_that_does_not_name_the_top_level_class_still_gives_code() {
    let source = "class Outer { static int rate = 2; static class Inner { static int scaled(int x) { return x * rate; }
        static int sum(int[] xs) { int n = 0; for (int x : xs) n += scaled(x); return n; } } }";
    let sandbox = Sandbox::with(&[("src/Outer.java", source)]);
    sandbox.translate(&["src"]).success().says("1 translated");
    let file = files_below(&sandbox.path("casper-out/work"), "json");
    let file = file.iter().find(|file| file.ends_with("surroundings.json")).unwrap();
    let mut stored: serde_json::Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
    stored["content"].as_object_mut().unwrap().remove("top_level").unwrap();
    std::fs::write(file, stored.to_string()).unwrap();
    sandbox.casper(&["stage", "codegen"]).assert().success().says("1 translated");
    assert!(sandbox.read("casper-out/java/Outer.java").contains("Outer.class"));
}
