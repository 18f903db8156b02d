//! Running javac for its errors alone.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

use regex::Regex;

use super::{Ending, ToolError, Toolbox};

const OPTIONS: &str = "-J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -J-XX:-UsePerfData -J-Xss256m \
    -J-Duser.language=en -J-Dfile.encoding=UTF-8 -J-Dstderr.encoding=UTF-8 -encoding UTF-8 -proc:none -implicit:none \
    -nowarn -Xmaxerrs 1000000";

/// How far javac goes with the other classes after an error in one.
#[derive(Clone, Copy)]
pub enum AfterError {
    /// It checks their types and their flow, but generates no code.
    UntilAnError,
    /// It generates their code too, and may crash on the faulty class.
    Bytecode,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub message: String,
}

/// Compiles `files`, which are relative to `folder` and need no quoting.
pub fn errors(
    tools: &Toolbox,
    folder: &Path,
    options: &[OsString],
    files: &[&str],
    reach: AfterError,
    limit: Duration,
) -> Result<Vec<Error>, ToolError> {
    fs::write(folder.join("files"), files.join("\n"))?;
    let last = match reach {
        AfterError::UntilAnError => "-XDshould-stop.ifError=FLOW",
        AfterError::Bytecode => "-XDshould-stop.ifError=GENERATE",
    };
    let javac = tools.javac()?.args(OPTIONS.split_whitespace()).arg(last).args(options).arg("@files").dir(folder);
    let output = javac.env("LC_ALL", "C.UTF-8").run_for(limit)?;
    if output.ending == Ending::TimedOut {
        return Err(ToolError::Late { tool: "javac", limit });
    }
    let errors = read(&output.stderr);
    if errors.is_empty() || output.ending != Ending::Exited(1) {
        output.or_broken("javac")?;
    }
    Ok(errors)
}

/// The Java release of the JDK, such as `25`.
pub fn release(tools: &Toolbox) -> Result<String, ToolError> {
    let output = tools.javac()?.arg("--version").run_for(Duration::from_secs(600))?.or_broken("javac")?;
    Ok(output.stdout.trim_start_matches("javac ").chars().take_while(char::is_ascii_digit).collect())
}

/// Each error is a heading, the source line, a caret, and perhaps the symbol that is meant.
fn read(output: &str) -> Vec<Error> {
    static ERROR: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?m)^(.+?):(\d+): error: (.*)(?:\n.*\n([ \t]*)\^(?:\n +symbol: +(.*))?)?").unwrap()
    });
    let error = |found: regex::Captures| Error {
        file: found[1].to_owned(),
        line: found[2].parse().unwrap_or(1),
        column: found.get(4).map_or(0, |margin| margin.len()) + 1,
        message: found.get(5).map_or(found[3].to_owned(), |symbol| format!("{}: {}", &found[3], symbol.as_str())),
    };
    ERROR.captures_iter(output).map(error).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_of_types_and_of_flow_come_with_their_places() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("A.java"), "class A {\n\tString é = \"B.java:1: error: x\" + gone;\n}").unwrap();
        fs::write(folder.path().join("B.java"), "class B { int f() { int n; return n; } }").unwrap();
        let (files, ample) = (["A.java", "B.java"], Duration::from_secs(600));
        let found = errors(&Toolbox::default(), folder.path(), &[], &files, AfterError::UntilAnError, ample).unwrap();
        let found: Vec<_> = found.iter().map(|it| (&*it.file, it.line, it.column, &*it.message)).collect();
        let (unknown, unassigned) = ("cannot find symbol: variable gone", "variable n might not have been initialized");
        assert_eq!(found, [("A.java", 2, 36, unknown), ("B.java", 1, 35, unassigned)]);
    }
}
