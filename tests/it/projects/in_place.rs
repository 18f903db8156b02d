//! `--in-place` changes all or nothing.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use assert_cmd::Command;
use walkdir::WalkDir;

use crate::support::{PLAIN, Printed, SUM, Sandbox};

/// Every entry below `src`, hidden ones too, with its content.
fn snapshot(sandbox: &Sandbox) -> Vec<(String, Option<Vec<u8>>)> {
    let entries = WalkDir::new(sandbox.path("src")).sort_by_file_name().into_iter().map(Result::unwrap);
    entries.map(|entry| (entry.path().display().to_string(), fs::read(entry.path()).ok())).collect()
}

#[test]
fn a_failure_changes_nothing_and_a_later_run_finishes() {
    let other = SUM.replace("Sum", "Tail") + &"// A large file.\n".repeat(20_000);
    let sandbox = Sandbox::with(&[("src/Sum.java", SUM), ("elsewhere/Tail.java", &other)]);
    symlink("../elsewhere/Tail.java", sandbox.path("src/Tail.java")).unwrap();
    let before = snapshot(&sandbox);
    let permit = |mode| fs::set_permissions(sandbox.path("src/Tail.java"), fs::Permissions::from_mode(mode)).unwrap();
    permit(0o444);
    sandbox.translate(&["src", "--in-place"]).code(1).warns("Tail.java is read-only").warns("nothing was changed");
    assert_eq!(snapshot(&sandbox), before);
    permit(0o644);

    // The output folder is current, so the first write past the limit is that of the last file.
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "ulimit -f 256; exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_casper"),
        "translate",
        "src",
        "--in-place",
    ]);
    limited.args(PLAIN).current_dir(sandbox.path("")).assert().code(1).warns("nothing was changed");
    assert_eq!(snapshot(&sandbox), before);

    sandbox.translate(&["src", "--in-place"]).success();
    assert!(
        sandbox.path("src/Tail.java").is_symlink() && sandbox.read("elsewhere/Tail.java").contains("casper: begin")
    );
    let after = snapshot(&sandbox);

    // This is what a kill between two renames leaves.
    fs::rename(sandbox.path("src/Sum.java"), sandbox.path("src/.casper-staged-0123")).unwrap();
    sandbox.write("src/Sum.java", SUM);
    sandbox.translate(&["src", "--in-place"]).success().warns("Wrote 1 file ");
    assert_eq!(snapshot(&sandbox), after);
}

#[test]
fn an_earlier_releases_translation_and_support_are_updated() {
    let sandbox =
        Sandbox::with(&[("src/Sum.java", include_str!("released/Sum.java")), ("src/casper/runtime/NOTES.txt", "mine")]);
    // Every file that the release had is there, with a text that would break the build if it stayed.
    let released = include_str!("../../../runtime/released.txt").lines();
    for name in released.filter(|name| !name.contains('/') || name.starts_with("state/")) {
        let package = if name.contains('/') { "casper.runtime.state" } else { "casper.runtime" };
        sandbox.write(&format!("src/casper/runtime/{name}"), format!("package {package}; class Old {{}}"));
    }
    sandbox.translate(&["src", "--in-place"]).success().says("1 translated");
    assert_eq!(sandbox.read("src/Sum.java").matches("// casper: begin").count(), 1);
    assert_eq!(sandbox.read("src/casper/runtime/NOTES.txt"), "mine");
    sandbox.compile(&["src"], "classes", "");
    sandbox.java("classes").args(["-Dcasper.mode=engine", "Sum"]).assert().success().stdout("total 6\n");
}

#[test]
fn insertions_in_a_loops_header_are_found_again() {
    let last = "static int[] last(int[] xs, int n) { return n == 0 ? xs : last(xs, n - 1); }\n static int total";
    let source = SUM.replace("int x : xs", "int x : last(xs, 9)").replace("static int total", last);
    let sandbox = Sandbox::with(&[("src/Sum.java", &source)]);
    sandbox.translate(&["src", "--in-place"]).success().says("1 translated");
    let first = sandbox.read("src/Sum.java");
    assert!(first.contains("/* casper: end */last(xs, 9)/* casper: begin"), "{first}");
    sandbox.translate(&["src", "--in-place", "--no-cache"]).success().says("1 translated");
    assert_eq!(sandbox.read("src/Sum.java"), first);

    // Once the loop is kept, all that was inserted goes.
    let printing = |text: &str| text.replace("return x;", "System.out.print(x); return x;");
    sandbox.write("src/Sum.java", printing(&first));
    sandbox.translate(&["src", "--in-place"]).success().says("Sum.total.1 [side-effect]");
    assert_eq!(sandbox.read("src/Sum.java"), printing(&source));
}
