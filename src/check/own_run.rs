//! `casper check --main`: both programs on the user's own arguments and data.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use anyhow::{Result, bail};
use regex::Regex;
use serde::Deserialize;

use super::Programs;
use crate::pipeline::UsageError;
use crate::tools::{Ending, Output, Toolbox, class_path};

const LONGEST_RUN: Duration = Duration::from_secs(24 * 3600);
const TOLERANCE: f64 = 1e-6;

pub struct OwnRun {
    /// The first thing that differs, with the original's version and the translation's.
    pub difference: Option<[String; 3]>,
    /// For each translated loop: how often its plan ran, or why it never did.
    pub loops: Vec<(String, Result<usize, String>)>,
}

#[derive(Deserialize)]
struct Execution {
    fragment: String,
    ran: String,
    why: Option<String>,
}

/// Compares the standard output, the uncaught exception and the exit status.
pub fn own_run(programs: &Programs, class: &str, args: &[String], input: &[u8], tools: &Toolbox) -> Result<OwnRun> {
    if !programs.original().join(format!("{}.class", class.replace('.', "/"))).is_file() {
        bail!(UsageError(format!("there is no class `{class}`; --main takes its name with the package")));
    }
    let folder = tempfile::tempdir()?;
    let trace = folder.path().join("trace");
    let run = |classes: &[PathBuf]| -> Result<Output> {
        let java = tools.java()?.args(["-XX:-ShowCodeDetailsInExceptionMessages", "-Dcasper.mode=engine"]);
        let java = java.arg(format!("-Dcasper.trace={}", trace.display()));
        let java = java.arg("-cp").arg(class_path(classes.iter().chain(&programs.libraries)));
        Ok(java.arg(class).args(args).input(input).run_for(LONGEST_RUN)?)
    };
    let original = run(&[programs.original()])?;
    if original.stderr.starts_with("Error: ") && original.ending == Ending::Exited(1) {
        bail!("the original does not start: {}", original.stderr.trim_end());
    }
    let translation = run(&[programs.translated(), programs.original()])?;

    let mut executions: BTreeMap<String, Vec<Execution>> = BTreeMap::new();
    for execution in fs::read_to_string(&trace).unwrap_or_default().lines().flat_map(serde_json::from_str::<Execution>)
    {
        executions.entry(execution.fragment.clone()).or_default().push(execution);
    }
    let exercised = |id: &String| {
        let all = executions.get(id).ok_or("the run did not reach it")?;
        match all.iter().filter(|it| it.ran != "loop").count() {
            0 => Err(format!("the original loop ran instead: {}", all[0].why.as_deref().unwrap_or_default())),
            times => Ok(times),
        }
    };
    let regrouped = programs.texts.loops.iter().any(|it| it.regroups && exercised(&it.id).is_ok());
    let difference = compare(&original, &translation, regrouped);
    if difference.is_some()
        && let Some([place, ..]) = compare(&original, &run(&[programs.original()])?, false)
    {
        bail!("two runs of the original differ in {place}, so this run cannot be compared");
    }
    let loops = programs.texts.loops.iter().map(|it| (it.id.clone(), exercised(&it.id))).collect();
    Ok(OwnRun { difference, loops })
}

fn compare(original: &Output, translation: &Output, regrouped: bool) -> Option<[String; 3]> {
    let lines = |output: &Output| output.stdout.split_inclusive('\n').map(str::to_owned).collect::<Vec<_>>();
    let (left, right) = (lines(original), lines(translation));
    let differs = |n: &usize| match (left.get(*n), right.get(*n)) {
        (Some(a), Some(b)) => a != b && !(regrouped && is_close(a, b)),
        _ => true,
    };
    if let Some(n) = (0..left.len().max(right.len())).find(differs) {
        let show = |lines: &[String]| lines.get(n).map_or("(no such line)".to_owned(), |line| format!("{line:?}"));
        return Some([format!("line {} of the output", n + 1), show(&left), show(&right)]);
    }
    let uncaught = |output: &Output| {
        let thrown = output.stderr.lines().find_map(|line| line.strip_prefix("Exception in thread \"main\" "));
        thrown.unwrap_or("(none)").to_owned()
    };
    let status = |output: &Output| match output.ending {
        Ending::Exited(status) => status.to_string(),
        other => format!("{other:?}"),
    };
    let rest = [
        ["the uncaught exception".to_owned(), uncaught(original), uncaught(translation)],
        ["the exit status".to_owned(), status(original), status(translation)],
    ];
    rest.into_iter().find(|[_, a, b]| a != b)
}

/// Whether two lines differ only in the last digits of floating-point numbers.
fn is_close(a: &str, b: &str) -> bool {
    static REAL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"-?[0-9]+\.[0-9]+([eE][-+]?[0-9]+)?").expect("a valid pattern"));
    let numbers = |line| REAL.find_iter(line).filter_map(|it| it.as_str().parse::<f64>().ok());
    let near = |(x, y): (f64, f64)| (x - y).abs() <= TOLERANCE * x.abs().max(y.abs()).max(1e-3);
    REAL.split(a).eq(REAL.split(b)) && numbers(a).zip(numbers(b)).all(near)
}

#[cfg(test)]
mod tests {
    use super::is_close;

    #[test]
    fn only_the_last_digits_of_floating_point_numbers_may_differ() {
        assert!(is_close("mean 0.30000000000000004 of 3", "mean 0.3 of 3"));
        assert!(is_close("1.0E7", "9999999.999999998"));
        assert!(!is_close("mean 0.31 of 3", "mean 0.3 of 3"));
        assert!(!is_close("mean 0.3 of 10000001", "mean 0.3 of 10000000"));
        assert!(!is_close("0.3 0.3", "0.3"));
    }
}
