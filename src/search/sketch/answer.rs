//! Reads Sketch's verdict.

use std::collections::HashMap;

use super::encode::{CHOSEN, hole_name};
use crate::search::SolverError;
use crate::search::grammar::HoleChoice;
use crate::tools::{Ending, Output};

/// How builds of Sketch say that no answer exists.
const UNSATISFIABLE: [&str; 2] = ["*** Rejected", "Driver::parseInput(): Assertion `false' failed"];
/// Mistakes in a program that Sketch reports in the same way.
const MISTAKES: [&str; 3] = ["Division by zero", "Array out of bounds", "This loop was unrolled"];

/// `holes` is the file of their values, and `holes_of` says how many each template has.
pub fn read(output: &Output, holes: Option<&str>, holes_of: &[usize]) -> Result<Option<HoleChoice>, SolverError> {
    let says = |sign: &&str| output.stdout.contains(sign) || output.stderr.contains(sign);
    match (output.ending, holes) {
        (Ending::TimedOut, _) => Err(SolverError::TimedOut),
        (Ending::Exited(0), Some(holes)) if says(&"[SKETCH] DONE") => choice(holes, holes_of).map(Some),
        (Ending::Exited(0), _) => Err(SolverError::Failed(format!("gave no answer, and {}", complaint(output)))),
        (Ending::Exited(_), _) if UNSATISFIABLE.iter().any(says) && !MISTAKES.iter().any(says) => Ok(None),
        _ => Err(SolverError::Failed(complaint(output))),
    }
}

fn choice(holes: &str, holes_of: &[usize]) -> Result<HoleChoice, SolverError> {
    let values: HashMap<&str, &str> = holes.lines().filter_map(|line| line.trim().split_once(' ')).collect();
    let value = |name: &str| {
        let value = values.get(name).and_then(|value| value.parse::<usize>().ok());
        value.ok_or_else(|| SolverError::Failed(format!("gave no value to the hole `{name}`")))
    };
    let template = value(CHOSEN)?;
    let holes = 0..holes_of.get(template).copied().unwrap_or_default();
    let options = holes.map(|hole| value(&hole_name(template, hole)).map(Some)).collect::<Result<_, _>>()?;
    Ok(HoleChoice { template, options })
}

/// How it ended and what it said, without its colours and its notes on scratch files.
fn complaint(output: &Output) -> String {
    let plain = |text: &str| {
        let mut pieces = text.split('\u{1b}');
        let first = pieces.next().unwrap_or_default();
        let text = pieces.fold(first.to_owned(), |all, piece| all + piece.split_once('m').map_or(piece, |it| it.1));
        let lines = text.lines().filter(|line| !line.contains("- DEBUG]") && !line.starts_with("NOTE: Picked up"));
        lines.map(|line| line.split_once("[SKETCH] ").map_or(line, |it| it.1)).collect::<Vec<_>>().join("\n")
    };
    Output { ending: output.ending, stdout: plain(&output.stdout), stderr: plain(&output.stderr) }.complaint()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(
        status: i32,
        stdout: &str,
        stderr: &str,
        holes: Option<&str>,
    ) -> Result<Option<HoleChoice>, SolverError> {
        read(&Output { ending: Ending::Exited(status), stdout: stdout.into(), stderr: stderr.into() }, holes, &[1, 2])
    }

    fn failure(why: &str) -> Result<Option<HoleChoice>, SolverError> {
        Err(SolverError::Failed(why.into()))
    }

    #[test]
    fn an_answer_is_the_chosen_templates_holes() {
        let holes = "t1_h1 3\nnil 7\nt0_h0 1\nchosen 1\nt1_h0 0\n";
        let expected = HoleChoice { template: 1, options: vec![Some(0), Some(3)] };
        assert_eq!(verdict(0, "[SKETCH] DONE\nTotal time = 612", "", Some(holes)), Ok(Some(expected)));
    }

    #[test]
    fn both_spellings_of_unsatisfiable_are_read() {
        let rejected = "\n*** Rejected\n    \u{1b}[0;31m[1.06 - ERROR] [SKETCH] Sketch Not Resolved Error: \n";
        let aborted = "cegis: Driver.cpp:51: void Driver::parseInput(): Assertion `false' failed.\n";
        for stderr in [rejected, aborted] {
            assert_eq!(verdict(1, "SKETCH version 1.7.6", stderr, None), Ok(None));
        }
    }

    #[test]
    fn anything_else_is_a_failure() {
        let unparsed = "a.sk:6:1: unexpected token: }\n    \u{1b}[0;31m[1.59 - ERROR] [SKETCH] Program Parse Error\u{1b}[0m\n\
                        \u{1b}[0;32m[1.62 - DEBUG] [SKETCH] stack trace written to file\u{1b}[0m";
        let expected = "exited with status 1: a.sk:6:1: unexpected token: }\nProgram Parse Error";
        assert_eq!(verdict(1, "", unparsed, None), failure(expected));
        let no_solver = "Sketch Not Resolved Error";
        assert_eq!(verdict(1, "", no_solver, None), failure("exited with status 1: Sketch Not Resolved Error"));
        assert!(verdict(1, "", "Division by zero\n*** Rejected", None).is_err());
        assert_eq!(verdict(0, "hello", "", None), failure("gave no answer, and exited with status 0: hello"));
        assert_eq!(
            verdict(0, "[SKETCH] DONE", "", Some("chosen 0\nt0_h0 x")),
            failure("gave no value to the hole `t0_h0`")
        );
    }
}
