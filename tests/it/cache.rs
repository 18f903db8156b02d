//! Work is reused exactly when its inputs are the same.

use std::fs;

use walkdir::WalkDir;

use crate::support::{PLAIN, Printed, SUM, Sandbox};

#[test]
fn dafny_runs_again_only_for_a_changed_fragment_or_tool() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    let marker = sandbox.path("dafny-ran");
    let wrapper = format!("touch '{}'\nexec dafny \"$@\"", marker.display());
    let dafny = sandbox.script("counting-dafny", &wrapper);
    let translate = || sandbox.translate(&["Sum.java", "--dafny", &dafny]).success().says("1 translated");
    let dafny_ran = || fs::remove_file(&marker).is_ok();

    translate();
    assert!(dafny_ran());
    translate().warns("Nothing has changed");
    sandbox.write("Sum.java", format!("// Two lines\n// more.\n{SUM}"));
    translate().says("Sum.java:10");
    assert!(!dafny_ran(), "the loop has only moved");
    assert!(sandbox.read("casper-out/work/Sum.total.1/summary-1.dfy").contains("Sum.java, line 10"));

    sandbox.replace("Sum.java", "return x;", "System.out.println(x); return x;");
    sandbox.translate(&["Sum.java", "--dafny", &dafny]).success().says("0 translated");
    sandbox.replace("Sum.java", "System.out.println(x); return x;", "return 100 / x;");
    translate();
    assert!(dafny_ran(), "a callee may now throw");
    sandbox.script("counting-dafny", &format!("{wrapper} # another build"));
    translate();
    assert!(dafny_ran(), "a tool has changed");
}

#[test]
fn the_result_does_not_depend_on_the_number_of_jobs() {
    let source = "class Grid {
        static int count(int[] xs) { int n = 0; for (int x : xs) if (x > 0) n++; return n; }
        static void show(int[][] rows) {
            for (int[] row : rows) { int most = 0; for (int x : row) most = Math.max(most, x); System.out.println(most); }
        }
    }";
    let [one, four] = ["1", "4"].map(|jobs| {
        let sandbox = Sandbox::with(&[("Grid.java", source)]);
        sandbox.translate(&["Grid.java", "--no-cache", "-j", jobs]).success().says("2 translated");
        ["java/Grid.java", "work/generated.json"].map(|file| sandbox.read(&format!("casper-out/{file}")))
    });
    assert_eq!(one, four);
}

#[test]
fn a_cache_whose_every_file_is_damaged_is_rebuilt() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    // Behind a wrapper, Dafny is not compiled ahead of time, which would take longer than all the rest.
    let dafny = sandbox.script("wrapped-dafny", "exec dafny \"$@\"");
    let run = || {
        let mut run = sandbox.casper(&["run", "Sum.java", "--dafny", &dafny]);
        run.args(PLAIN).env("CASPER_CACHE", "cache").assert().success().stdout("total 6\n").warns("1 translated");
    };
    run();
    let files = WalkDir::new(sandbox.path("cache")).into_iter().map(|entry| entry.unwrap().into_path());
    // The manifest is left whole, so the damage can only be noticed in the content of the entry.
    for (number, file) in files.filter(|path| path.is_file() && !path.ends_with(".manifest.json")).enumerate() {
        let bytes = fs::read(&file).unwrap();
        fs::write(file, if number % 2 == 0 { bytes[..bytes.len() / 2].to_vec() } else { vec![b'?'; bytes.len()] })
            .unwrap();
    }
    run();
}
