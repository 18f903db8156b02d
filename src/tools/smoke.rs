//! Small real jobs that show whether a tool works.

use std::fs;
use std::time::Duration;

use super::{Command, Output, ToolError, Toolbox};

const TIME: Duration = Duration::from_secs(120);

const TRUE_LEMMA: &str = "\
newtype Small = x: int | -8 <= x < 8
function method Sum(s: seq<int>): int { if s == [] then 0 else Sum(s[..|s| - 1]) + s[|s| - 1] }
method Loop(s: seq<int>) returns (sum: int) ensures sum == Sum(s) {
  sum := 0;
  var i := 0;
  while i < |s| invariant 0 <= i <= |s| && sum == Sum(s[..i]) {
    assert s[..i + 1][..i] == s[..i];
    sum, i := sum + s[i], i + 1;
  }
  assert s[..i] == s;
}
";

const FALSE_LEMMA: &str = "lemma Subtraction(a: int, b: int) ensures a - b == b - a {}\n";

/// The first line of a tool's own account of its version, such as `Dafny 2.3.0.10506`.
pub fn dafny_version(dafny: &Command) -> Result<String, ToolError> {
    let output = dafny.clone().arg("/version").run_for(Duration::from_secs(30))?;
    Ok(first_line(&output))
}

/// Dafny must accept a true proof and reject a false one, with the options and the syntax that our scripts use.
pub fn dafny(dafny: &Command) -> Result<(), ToolError> {
    let folder = tempfile::tempdir()?;
    let verify = |script: &str| -> Result<Output, ToolError> {
        fs::write(folder.path().join("smoke.dfy"), script)?;
        let options = ["/nologo", "/compile:0", "/noCheating:1", "/induction:1", "/errorTrace:0", "smoke.dfy"];
        Ok(dafny.clone().args(options).dir(folder.path()).run_for(TIME)?)
    };
    let broken = |problem| Err(ToolError::Broken { tool: "dafny", problem });
    let proved = verify(TRUE_LEMMA)?;
    if !proved.success() || !proved.stdout.contains("verified, 0 errors") {
        return broken(format!("on a true lemma it {}", proved.complaint()));
    }
    let rejected = verify(FALSE_LEMMA)?;
    if rejected.success() || !rejected.stdout.contains("0 verified, 1 error") {
        return broken(format!("on a false lemma it {}", rejected.complaint()));
    }
    Ok(())
}

/// Compiles and runs a class, and gives the JDK's version.
pub fn jdk(tools: &Toolbox) -> Result<String, ToolError> {
    const SOURCE: &str =
        "class Smoke { public static void main(String[] a) { System.out.println(Runtime.version()); } }";
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("Smoke.java"), SOURCE)?;
    tools.javac()?.args(["--release", "17", "Smoke.java"]).dir(folder.path()).run_for(TIME)?.or_broken("javac")?;
    let output = tools.java()?.args(["-cp", ".", "Smoke"]).dir(folder.path()).run_for(TIME)?.or_broken("java")?;
    Ok(first_line(&output))
}

/// Has Sketch fill one hole, and gives its version.
pub fn sketch(sketch: &Command) -> Result<String, ToolError> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("smoke.sk"), "harness void twice(int x) { assert x * ?? == x + x; }\n")?;
    let sketch = sketch.clone().args(["--fe-tempdir", "scratch", "smoke.sk"]).dir(folder.path());
    let output = sketch.run_for(TIME)?.or_broken("sketch")?;
    if output.stdout.contains("x * 2") {
        Ok(first_line(&output))
    } else {
        Err(ToolError::Broken { tool: "sketch", problem: format!("it found no answer, and {}", output.complaint()) })
    }
}

fn first_line(output: &Output) -> String {
    output.stdout.lines().next().unwrap_or_default().trim().chars().take(80).collect()
}
