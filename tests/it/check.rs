//! `casper check`: it passes a right translation, and catches each kind of wrong one.

use assert_cmd::assert::Assert;

use crate::support::{PLAIN, Printed, SUM, Sandbox};

fn check(sandbox: &Sandbox, args: &[&str]) -> Assert {
    sandbox.casper(&["check", "src"]).args(PLAIN).args(args).assert()
}

#[test]
fn a_translation_passes_until_it_is_broken_by_hand() {
    let sandbox = Sandbox::with(&[("src/Sum.java", SUM)]);
    let passed = check(&sandbox, &[]).success().says("Sum.total.1: same on 200 inputs").says("1 same, 0 different");
    assert_eq!(sandbox.casper(&["check"]).assert().success().out(), passed.out());
    check(&sandbox, &["--main", "Sum"]).success().says("Sum.total.1: ran 1 time").says("The two runs are the same");
    check(&sandbox, &["--main", "Missing"]).code(2).warns("there is no class `Missing`");

    sandbox.replace(
        "casper-out/java/Sum.java",
        "return total;",
        "return xs.length > 1 && xs[1] > 1 ? total + 1 : total;",
    );
    let shrunk = "original     2\n    translation  3\n    input        casper.partitions = 1\n                 xs = int[] {0, 2}\n";
    check(&sandbox, &[]).code(1).warns("edited by hand").says("Sum.total.1: differs in the outcome").says(shrunk);
    check(&sandbox, &["--main", "Sum"]).code(1).says("differs in line 1 of the output").says(r#""total 7\n""#);

    sandbox.replace("casper-out/java/Sum.java", "total + 1", "totl + 1");
    check(&sandbox, &[]).code(1).warns("the translation does not compile").warns("totl");
}

/// Each method has the same loop, and then a place where the test plants its fault.
const KINDS: [(&str, &str, &str, &str); 12] = [
    ("argument", "", "if (n > 1) xs[0]++;", "differs in xs[0]"),
    ("field", "", "if (n > 1) seen++;", "differs in this.seen"),
    ("shared", "", "if (n > 1) calls++;", "differs in Kinds.calls"),
    ("printing", "", "if (n > 1) System.out.print('x');", "differs in what it prints"),
    (
        "message",
        "if (n > 1) throw new Error(\"a\");",
        "if (n > 1) throw new Error(\"b\");",
        "differs in the outcome.message",
    ),
    ("alias", "", "if (xs == ys && xs != null) n++;", "differs in the outcome"),
    ("nulls", "", "if (names != null && names.stream().anyMatch(s -> s == null)) n++;", "differs in the outcome"),
    ("extreme", "", "if (xs.length > 0 && xs[0] == Integer.MIN_VALUE) n++;", "differs in the outcome"),
    (
        "identity",
        "if (n > 1) return ys;",
        "if (n > 1) return ys == null ? null : ys.clone();",
        "differs in the outcome",
    ),
    ("partitions", "", "if (Integer.getInteger(\"casper.partitions\") > 3) n++;", "differs in the outcome"),
    ("clock", "if (n > -9) return System.nanoTime();", "", "not exercised: two runs of the original differ"),
    ("escape", "new java.io.File(\"ELSEWHERE\").delete();", "", "not exercised: it changes the file"),
];

#[test]
fn side_effects_exceptions_aliases_and_awkward_values_are_compared() {
    let method = |(name, original, ..): (&str, &str, &str, &str)| {
        let head = format!("private Object {name}(int[] xs, int[] ys, java.util.List<String> names)");
        let count = "int n = 0;\n        for (int x : xs) n++;";
        format!("    {head} {{\n        {count}\n        /*{name}*/ {original}\n        return n;\n    }}\n")
    };
    let sandbox = Sandbox::with(&[("precious", "data")]);
    let methods = KINDS.map(method).concat().replace("ELSEWHERE", &sandbox.path("precious").display().to_string());
    sandbox.write(
        "src/Kinds.java",
        format!("package app;\n\nclass Kinds {{\n    static int calls;\n    int seen;\n{methods}}}\n"),
    );
    sandbox.translate(&["src"]).success();
    for (name, _, fault, _) in KINDS {
        sandbox.replace("casper-out/java/app/Kinds.java", &format!("/*{name}*/"), fault);
    }
    let mut checked = check(&sandbox, &[]).code(1);
    for (name, .., finding) in KINDS {
        checked = checked.says(&format!("Kinds.{name}.1: {finding}"));
    }
    checked.says("12 translated loops: 0 same, 10 different, 2 not exercised");
    assert_eq!(sandbox.read("precious"), "data");
}
