//! A solver or a compiler that misbehaves costs one loop, and leaves nothing behind.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::support::{Printed, SUM, Sandbox};

/// A script that reports the pinned version of Dafny, and otherwise runs `body`.
fn fake_dafny(sandbox: &Sandbox, body: &str) -> String {
    sandbox.script("dafny", &format!("[ \"$1\" = /version ] && echo 'Dafny 2.3.0.10506' && exit\n{body}"))
}

/// Waits in a child process, whose id goes to the file `pid`.
fn hanging(sandbox: &Sandbox) -> String {
    format!("sleep 600 &\necho $! >'{}'\nwait", sandbox.path("pid").display())
}

fn eventually(what: &str, holds: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !holds() {
        assert!(Instant::now() < deadline, "it never happened that {what}");
        thread::sleep(Duration::from_millis(50));
    }
}

fn assert_solver_ends(sandbox: &Sandbox) {
    let stat = format!("/proc/{}/stat", sandbox.read("pid").trim());
    eventually("the solver ended", || fs::read_to_string(&stat).map_or(true, |stat| stat.contains(") Z ")));
}

#[test]
fn a_solver_that_crashes_prints_nonsense_or_hangs_costs_one_fragment() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let hangs = hanging(&sandbox);
    let agrees = "echo 'Dafny program verifier finished with 9 verified, 0 errors'";
    for (body, timeout, code) in [
        ("kill -SEGV $$", "600", "solver-failed"),
        ("echo hello", "600", "solver-failed"),
        (agrees, "600", "solver-failed"),
        (&hangs, "5", "timeout"),
    ] {
        let (dafny, sketch) = (fake_dafny(&sandbox, body), sandbox.script("sketch", body));
        for tool in [["--synthesizer", "builtin", "--dafny", &dafny], ["--synthesizer", "sketch", "--sketch", &sketch]]
        {
            let mut translate = sandbox.casper(&["translate", "Sum.java", "--timeout", timeout]);
            translate.args(tool).assert().success().says(&format!("Sum.total.1 [{code}]")).says("[side-effect]");
            assert_eq!(sandbox.read("casper-out/java/Sum.java"), SUM);
        }
    }
    assert_solver_ends(&sandbox);
}

#[test]
fn no_process_outlives_an_interrupted_or_killed_casper() {
    for (name, number) in [("-INT", 2), ("-KILL", 9)] {
        let sandbox = Sandbox::with(&[("Sum.java", SUM), ("tmp/.keep", "")]);
        let dafny = fake_dafny(&sandbox, &hanging(&sandbox));
        let mut casper = Command::new(env!("CARGO_BIN_EXE_casper"));
        casper.args(["translate", "Sum.java", "--in-place", "--dafny", &dafny]).args(crate::support::PLAIN);
        casper.current_dir(sandbox.path("")).env("TMPDIR", sandbox.path("tmp")).stderr(Stdio::null());
        let mut casper = casper.spawn().unwrap();
        eventually("the solver started", || fs::read(sandbox.path("pid")).is_ok_and(|pid| !pid.is_empty()));
        assert!(Command::new("sh").args(["-c", &format!("kill {name} {}", casper.id())]).status().unwrap().success());
        assert_eq!(casper.wait().unwrap().signal(), Some(number));
        assert_solver_ends(&sandbox);
        assert_eq!(sandbox.read("Sum.java"), SUM);
        assert!(name == "-KILL" || fs::read_dir(sandbox.path("tmp")).unwrap().count() == 1, "temporary files are left");
    }
}

#[test]
fn a_method_stays_small_enough_for_the_jit() {
    // Each `n++` takes three bytes, so one method has room for its loop alone, and the other is too large anyway.
    let method = |name: &str, steps: usize| {
        format!(
            "static int {name}(int[] xs) {{ int n = 0;\nfor (int x : xs) n += x;\n{} return n; }}\n",
            "n++;".repeat(steps)
        )
    };
    let sandbox = Sandbox::with(&[
        ("src/Near.java", &format!("class Near {{\n{}{}}}", method("near", 2_640), method("past", 3_000))),
        ("src/Odd.java", &format!("@Deprecated(since = \"\\ud800\") class Odd {{\n{}}}", method("past", 3_000))),
    ]);
    sandbox.translate(&["src"]).success().says("Near.near.1 [not-compiled]").says("8,000 bytes").says("2 translated");
}

#[test]
fn code_that_javac_rejects_is_not_handed_out() {
    // A method's code may have 65,535 bytes. This one has room for its loop, but not for a translation as well.
    let filler = "n++;".repeat(21_832);
    let full = format!("static int full(int[] xs) {{ int n = 0; for (int x : xs) n += x; {filler} return n; }}");
    let source = SUM.replace("public static void main", &format!("{full}\npublic static void main"));
    let sandbox = Sandbox::with(&[("src/Sum.java", &source)]);
    sandbox.translate(&["src"]).success().says("Sum.full.1 [not-compiled]").says("code too large").says("1 translated");
    sandbox.compile(&["casper-out/java"], "classes", "");
}

#[test]
fn an_error_that_the_original_has_too_keeps_no_loop() {
    let source =
        format!("import org.example.Absent;\n{}", SUM.replace("    public static", "Absent field; public static"));
    let sandbox = Sandbox::with(&[("Sum.java", &source)]);
    sandbox.translate(&["."]).success().says("1 translated").warns("--classpath");
}

#[test]
fn a_dafny_that_lingers_after_its_verdict_is_not_waited_for() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let dafny = sandbox.script("lingering-dafny", "dafny \"$@\"\n[ \"$1\" = /version ] || sleep 3600");
    sandbox.translate(&["Sum.java", "--dafny", &dafny]).success().says("1 translated");
}

#[test]
fn the_timeout_ends_a_loops_analysis_and_the_next_loop_gets_its_turn() {
    // Analysis takes time that is at least quadratic in the depth of this chain, and no solver answers in time.
    let chain: String = (0..1900).map(|n| format!("if (x == {n}) s += {n}; else ")).collect();
    let slow = format!("static int slow(int[] xs) {{ int s = 0; for (int x : xs) {{ {chain} s++; }} return s; }}");
    let sandbox =
        Sandbox::with(&[("Sum.java", &SUM.replacen("static int weight", &format!("{slow} static int weight"), 1))]);
    let dafny = fake_dafny(&sandbox, &hanging(&sandbox));
    let mut translate = sandbox.casper(&["translate", "Sum.java", "--synthesizer", "builtin", "--dafny", &dafny]);
    let run = translate.args(["--timeout", "2"]).assert().success();
    run.says("Sum.slow.1 [timeout]\n           the analysis ran out of time").says("Sum.main.1 [side-effect]");
}

#[test]
fn the_timeout_ends_a_javac_that_hangs() {
    // The first hangs while it resolves the types, and the second while it checks the generated code.
    for (tool, word) in [("java", "casper.oracle.Oracle"), ("javac", "@files")] {
        let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
        for name in ["java", "javac"] {
            let hangs = format!("case \"$*\" in *{word}*) {};; esac\n", hanging(&sandbox));
            sandbox.script(
                &format!("jdk/bin/{name}"),
                &format!("{}exec {name} \"$@\"", if name == tool { &hangs } else { "" }),
            );
        }
        // The proof is found first, so that only javac can be late.
        sandbox.translate(&["Sum.java"]).success();
        let mut translate = if tool == "java" {
            sandbox.casper(&["translate", "Sum.java"])
        } else {
            sandbox.casper(&["stage", "codegen"])
        };
        translate.env("JAVA_HOME", sandbox.path("jdk")).args(["--timeout", "5"]);
        translate.assert().code(3).warns("javac ran out of time after").warns("`--timeout` allows more");
        assert_solver_ends(&sandbox);
    }
}
