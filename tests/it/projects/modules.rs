//! Projects with `module-info.java`.

use assert_cmd::Command;

use crate::support::{Printed, SUM, Sandbox, files_below};

const STATS: &str = "package core;
public class Stats {
    public static long total(int[] items) { long kilos = 0; for (int item : items) kilos += item; return kilos; }
    public static void note(core.Tally tally, int item) { tally.n += core.inner.Scale.of(item); }
}";

const MAIN: &str = "package app;
public class Main {
    public static void main(String[] args) {
        int[][] crates = {{3, 9}, {4}, {1, 2}};
        long all = 0;
        for (int[] crate : crates) all += core.Stats.total(crate);
        core.Tally tally = new core.Tally();
        for (int item : crates[0]) core.Stats.note(tally, item);
        System.out.println(all + \" \" + tally.n);
    }
}";

/// Builds the modules below `folder`, runs the program on the plans, and gives the trace.
fn build_and_run(sandbox: &Sandbox, folder: &str) -> String {
    let (classes, trace) = (format!("{folder}.classes"), format!("{folder}.trace"));
    let mut javac = Command::new("javac");
    javac.args(["-J-XX:TieredStopAtLevel=1", "--module-source-path", folder, "-d", &classes]);
    javac.args(files_below(&sandbox.path(folder), "java")).current_dir(sandbox.path("")).assert().success();
    let mut java = Command::new("java");
    java.args(["-Dcasper.mode=engine", &format!("-Dcasper.trace={trace}"), "-p", &classes, "-m", "shop.app/app.Main"]);
    java.current_dir(sandbox.path("")).assert().success().stdout("19 24\n");
    sandbox.read(&trace)
}

#[test]
fn several_modules_translate_build_and_start() {
    let sandbox = Sandbox::with(&[
        ("src/shop.core/module-info.java", "module shop.core { exports core; }"),
        ("src/shop.core/core/Stats.java", STATS),
        ("src/shop.core/core/Tally.java", "package core; public class Tally { public int n; }"),
        (
            "src/shop.core/core/inner/Scale.java",
            "package core.inner; public class Scale { public static int of(int x) { return 2 * x; } }",
        ),
        ("src/shop.app/module-info.java", "module shop.app { requires shop.core; }"),
        ("src/shop.app/app/Main.java", MAIN),
    ]);
    let translate =
        || sandbox.casper(&["translate", "src", "--in-place", "--synthesizer", "builtin", "--timeout", "600"]).assert();
    // The second loop's plan would name a package that its module may not see.
    let first = translate().success().says("2 translated").says("Main.main.2 [not-compiled]");
    first.warns("the loops of the module `shop.app` run on the JDK's threads");
    for folder in ["src", "casper-out/modules"] {
        assert!(build_and_run(&sandbox, folder).contains("Main.main.1"), "{folder}");
    }
    translate().success().warns("Wrote 0 files");
}

#[test]
fn a_declaration_that_was_not_given_or_needs_a_library_is_no_obstacle() {
    let sandbox = Sandbox::with(&[
        ("module-info.java", "module sums { requires org.absent; requires java.logging; exports p; }"),
        ("p/Sum.java", &format!("package p;\n{SUM}")),
        ("Sum.java", SUM),
    ]);
    sandbox.translate(&["p/Sum.java", "Sum.java"]).success().says("2 translated");
    sandbox.compile(&["casper-out/java"], "classes", "");
    for main in ["p.Sum", "Sum"] {
        sandbox.java("classes").args(["-Dcasper.mode=engine", main]).assert().success().stdout("total 6\n");
    }
}
