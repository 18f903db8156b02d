//! What the commands print, and their exit statuses.

use std::fs;

use serde_json::{Value, json};

use crate::support::{PLAIN, Printed, SUM, Sandbox, casper, repository};

#[test]
fn the_readme_example_runs_on_spark() {
    let sandbox = Sandbox::with(&[]);
    let mut run = sandbox.casper(&["run", "-o", "casper-out", "--timeout", "600", "-Dcasper.trace=trace"]);
    run.arg(repository("examples/WordCount.java")).args(["--", "b", "a", "b"]).assert().success().stdout("b 2\na 1\n");
    assert_eq!(serde_json::from_str::<Value>(&sandbox.read("trace")).unwrap()["ran"], "engine");
}

#[test]
fn the_readme_shows_what_casper_prints() {
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    let block = |start: &str| readme.split("```").find_map(|block| block.strip_prefix(start)).unwrap();
    let source = fs::read_to_string(repository("examples/WordCount.java")).unwrap();
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words(&source).contains(&words(block("java\n"))));

    let (command, printed) = block("console\n$ casper ").split_once('\n').unwrap();
    let sandbox = Sandbox::with(&[("examples/WordCount.java", &source)]);
    let mut translate = sandbox.casper(&command.split(' ').collect::<Vec<_>>());
    assert_eq!(translate.args(["--timeout", "600"]).assert().success().out(), printed);
}

#[test]
fn names_that_are_too_long_for_a_folder_are_translated_and_audited() {
    let method =
        |end| format!("int {}{end}(int[] xs) {{ int n = 0; for (int x : xs) n += x; return n; }}", "名".repeat(90));
    let sandbox = Sandbox::with(&[("Long.java", &format!("class Long {{ {} {} }}", method("a"), method("b")))]);
    sandbox.translate(&["."]).success().says("2 translated");
    let proofs: Vec<Value> = sandbox.fragments().iter().map(|it| it["summaries"][0]["proof"].clone()).collect();
    assert_ne!(proofs[0], proofs[1]);
    sandbox.casper(&["audit"]).assert().success().says("2 translated loops audited, 0 failed");
}

#[test]
fn the_report_lists_each_loop_and_a_bad_file_costs_only_itself() {
    let sandbox = Sandbox::with(&[("src/Sum.java", SUM), ("src/Bad.java", "class Bad {\n  int x = ;\n}\n")]);
    let run = sandbox.translate(&["src", "--json", "--sarif", "found.sarif"]).code(1).warns("src/Bad.java:2:11");
    assert_eq!(run.out(), sandbox.read("casper-out/report.json"));
    let [sum, print] = sandbox.fragments().try_into().unwrap();
    let fields = |it: &Value| json!([it["id"], it["line"], it["end_line"], it["status"], it["guarantee"]]);
    assert_eq!(fields(&sum), json!(["Sum.total.1", 8, 10, "translated", "exact"]));
    assert_eq!(fields(&print), json!(["Sum.main.1", 15, 17, "kept", null]));
    assert_eq!((&print["reason"]["code"], &print["reason"]["line"]), (&json!("side-effect"), &json!(16)));
    assert_eq!(sandbox.read("casper-out/java/Bad.java"), sandbox.read("src/Bad.java"));

    let sarif: Value = serde_json::from_str(&sandbox.read("found.sarif")).unwrap();
    let results = sarif["runs"][0]["results"].as_array().unwrap().iter().map(|it| json!([it["ruleId"], it["level"]]));
    assert_eq!(Value::from_iter(results), json!([["translated", "note"], ["side-effect", "note"], ["input", "error"]]));
}

#[test]
fn options_reach_the_analysis_and_the_summary() {
    let source = "class Mean { static double sum(double[] xs, java.util.logging.Logger log) { double sum = 0;
        for (double x : xs) { log.fine(\"adding\"); sum += x; } return sum; } }";
    let sandbox =
        Sandbox::with(&[("Mean.java", source), ("casper.toml", "ignore-call = ['Logger.fine']\nir = 'fold'")]);
    sandbox.translate(&["."]).success().says("(float-order but for dropped calls: Logger.fine)").says("fold(");
    assert_eq!(sandbox.fragments()[0]["ignored_calls"].as_array().map(Vec::len), Some(1));
    let strict = sandbox.translate(&[".", "--strict-float", "--sarif", "found.sarif"]).success().out();
    for text in [strict, sandbox.read("found.sarif")] {
        assert!(text.contains("(exact but for dropped calls: Logger.fine)"), "{text}");
    }
    assert_ne!(sandbox.fragments()[0]["guarantee"], "float-order");
}

#[test]
fn a_required_loop_that_is_kept_fails_the_run() {
    let source = SUM
        .replace("for (int x", "// casper: skip\nfor (int x")
        .replace("for (int t", "// casper: require\nfor (int t");
    let sandbox = Sandbox::with(&[("Sum.java", &source)]);
    sandbox.translate(&["."]).code(1).warns("a required loop is kept").says("Sum.total.1 [skipped]");
    assert_eq!(sandbox.read("casper-out/java/Sum.java"), source);
}

#[test]
fn wrong_usage_and_bad_input_name_their_cause() {
    let sandbox = Sandbox::with(&[("a/Sum.java", SUM), ("b/Sum.java", SUM), ("b/casper.toml", "targt = 'flink'")]);
    sandbox.translate(&["absent"]).code(1).warns("absent");
    sandbox.translate(&["b"]).code(2).warns("unknown field `targt`");
    sandbox.translate(&["a", "--encoding", "morse"]).code(2).warns("morse");
    sandbox.translate(&["a", "--models", "absent.models"]).code(1).warns("absent.models");
    sandbox.casper(&["stage", "dafny"]).assert().code(1).warns("`casper stage parse` writes it");
    sandbox.casper(&["audit"]).assert().code(1).warns("`casper translate` writes it");
    sandbox.casper(&["explain", "no-such-code"]).assert().code(2).warns("loop-carried");
    assert!(!sandbox.path("casper-out").exists());
}

#[test]
fn a_missing_tool_gives_the_command_that_installs_it() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let bare = |args: &[&str]| sandbox.casper(args).env_clear().env("PATH", "").env("CASPER_CACHE", "cache").assert();
    bare(&[&["translate", "."][..], &PLAIN].concat()).code(3).warns("install it with: casper setup");
    bare(&["doctor"]).code(3).says("dafny is not installed");
    bare(&["setup"]).code(3).warns("apt-get install").warns("Nothing was installed");
}

#[test]
fn setup_finds_the_tools_that_it_has_just_installed() {
    let sandbox = Sandbox::with(&[]);
    for tool in ["javac", "dafny", "pip3"] {
        sandbox.script(&format!("packages/{tool}"), "echo Dafny 2.3.0.10506");
    }
    sandbox.script("bin/sudo", r#"exec "$@""#);
    sandbox.script("bin/apt-get", r#"[ "$1" = update ] || /bin/cp packages/* bin"#);
    let setup = || {
        let mut setup = sandbox.casper(&["setup", "--yes", "--target", "streams"]);
        setup.env_clear().env("PATH", sandbox.path("bin")).env("CASPER_CACHE", "cache").assert().success()
    };
    setup().warns("default-jdk-headless dafny python3-pip").warns("Casper is ready");
    setup().stderr("Casper is ready. `casper doctor` tries each tool.\n");
}

#[test]
fn help_comes_without_any_tool() {
    casper().args(["explain", "side-effect"]).assert().success().says("--ignore-call");
    casper().args(["completions", "bash"]).assert().success().says("--strict-float");
    casper().arg("--version").assert().success().says(env!("CARGO_PKG_VERSION"));
}
