//! Sources that do not mean what they seem to: other encodings, Lombok, errors beside them, and the latest Java.

use std::env;
use std::path::PathBuf;

use assert_cmd::Command;

use crate::support::{Printed, Sandbox, files_below};

#[test]
fn a_plan_has_javacs_reading_of_shift_jis() {
    let (head, dash) = (b"public class Dash { public static void main(String[] args) { int n = 0;\n", b"\x81\x7c");
    let walk = b"for (char c : \"\\u2212\\uff0d\\u2212\".toCharArray()) if (c == '";
    let sandbox = Sandbox::with(&[]);
    sandbox.write("src/Dash.java", [head, &walk[..], dash, b"') n++;\nSystem.out.println(n); } }"].concat());
    sandbox.translate(&["src", "--encoding", "Shift_JIS"]).success().says("1 translated");
    let mut javac = Command::new("javac");
    javac.args(["-encoding", "Shift_JIS", "-d", "classes"]).args(files_below(&sandbox.path("casper-out/java"), "java"));
    javac.current_dir(sandbox.path("")).assert().success();
    sandbox.java("classes").args(["-Dcasper.mode=engine", "Dash"]).assert().success().stdout("2\n");
}

#[test]
fn a_call_that_lombok_changes_keeps_its_loop() {
    let till = "import lombok.*;
    class Till {
        int items;
        private void ring(@NonNull String product) { items++; }
        @Synchronized private int taxed(int cents) { return 3 * cents; }
        void ringAll(String[] products) { for (String product : products) ring(product); }
        int total(int[] prices) { int sum = 0; for (int price : prices) sum += taxed(price); return sum; }
        @SneakyThrows int plain(@NonNull int[] prices) { int sum = 0; for (int price : prices) sum += price; return sum; }
    }";
    let sandbox = Sandbox::with(&[("Till.java", till)]);
    let translated = sandbox.translate(&["Till.java"]).success().says("1 translated for streams, 2 kept");
    translated.says("Till.plain.1 (exact)").says("because of `@NonNull`").says("because of `@Synchronized`");
}

#[test]
fn a_method_that_grows_too_large_is_found_despite_other_errors() {
    // A method's code may have 65,535 bytes. With 21,832 steps it has room for its loop, but not for a plan as well.
    let class = |name: &str, steps, more: &str| {
        let filler = "n++;".repeat(steps);
        format!(
            "class {name} {{ static int f(int[] xs) {{ int n = 0; for (int x : xs) n += x; {filler} return n; }} {more} }}"
        )
    };
    let sandbox = Sandbox::with(&[
        ("src/Full.java", &class("Full", 21_832, "")),
        ("src/Roomy.java", &class("Roomy", 4_000, "")),
        ("src/Faulty.java", &class("Faulty", 21_832, "Absent field;")),
        ("src/Small.java", &class("Small", 1, "Absent field;")),
    ]);
    let result = sandbox.translate(&["src"]).success().says("Roomy.f.1 (exact)").says("Small.f.1 (exact)");
    result.says("Full.f.1 [not-compiled]").says("code too large").says("Faulty.f.1 [not-compiled]");
}

#[test]
#[ignore = "needs a JDK 25 at $JDK25"]
fn java_25_is_translated() {
    let jdk = PathBuf::from(env::var_os("JDK25").expect("the home of a JDK 25"));
    let sandbox = Sandbox::with(&[("src/Rain.java", include_str!("Rain.java"))]);
    let result = sandbox.translate(&["src", "--java-home", jdk.to_str().unwrap()]).success();
    result.says("5 translated for streams, 2 kept").says("a preview feature");
    let mut javac = Command::new(jdk.join("bin/javac"));
    javac.args(["--enable-preview", "-source", "25", "-d", "classes"]).current_dir(sandbox.path(""));
    javac.args(files_below(&sandbox.path("casper-out/java"), "java")).assert().success();
    let mut java = Command::new(jdk.join("bin/java"));
    java.args(["--enable-preview", "-Dcasper.mode=engine", "-cp", "classes", "Rain"]).current_dir(sandbox.path(""));
    java.assert().success().stdout("1818 2 1 12 303 2 1\n");
}
