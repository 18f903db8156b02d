//! Reading what Dafny 2.3.0 printed.

use crate::prove::dafny::{Report, read};
use crate::tools::{Ending, Output};

const VERIFIED: &str = "\nDafny program verifier finished with 15 verified, 0 errors\n";

const REJECTED: &str = "\
Prover error: line 17 column 28: unknown parameter 'model_compress'
Legal parameters are:
  auto_config (bool) (default: true)
summary-1.dfy(107,76): Error: possible violation of postcondition of forall statement
prelude/reduce.dfy(59,84): Related location
control.dfy(7,10): Error: assertion violation

Dafny program verifier finished with 12 verified, 2 errors
";

const TIMED_OUT: &str = include_str!("timed-out.txt");

fn report(status: i32, stdout: &str) -> Result<Report, String> {
    read(&Output { ending: Ending::Exited(status), stdout: stdout.into(), stderr: String::new() })
        .map_err(|it| it.to_string())
}

#[test]
fn an_error_has_its_related_places() {
    assert_eq!(report(0, VERIFIED).unwrap().complaints, []);
    let complaints = report(4, REJECTED).unwrap().complaints;
    let lines: Vec<Vec<usize>> =
        complaints.iter().map(|it| it.locations.iter().map(|location| location.line).collect()).collect();
    assert_eq!(lines, [vec![107, 59], vec![7]]);
    assert!(complaints.iter().all(|complaint| !complaint.timed_out));
}

#[test]
fn a_timeout_is_a_complaint_though_there_are_no_errors() {
    let complaints = report(4, TIMED_OUT).unwrap().complaints;
    assert!(!complaints.is_empty() && complaints.iter().all(|complaint| complaint.timed_out));
}

#[test]
fn only_a_rejection_of_the_control_lemma_counts() {
    let complaints = |status, stdout: &str| report(status, stdout).unwrap().without_control().map(|it| it.complaints);
    assert_eq!(complaints(4, REJECTED).unwrap().len(), 1);
    assert!(complaints(0, VERIFIED).unwrap_err().to_string().contains("accepted a lemma that is false"));
    let stalled = "control.dfy(1,6): Verification of 'FalseOnPurpose' timed out after 5 seconds
Dafny program verifier finished with 12 verified, 0 errors, 1 time out";
    assert!(complaints(4, stalled).unwrap()[0].timed_out);
}

#[test]
fn output_that_does_not_add_up_is_no_verdict() {
    let unread = "prelude/reduce.dfy(33,17): Error: rbrace expected\n1 parse errors detected in prelude/reduce.dfy\n";
    assert!(report(2, unread).unwrap_err().contains("rbrace expected"));
    for (status, stdout) in [
        (0, ""),
        (0, "verified"),
        (0, &VERIFIED.replace("15", "0")),
        (0, REJECTED),
        (0, TIMED_OUT),
        (1, VERIFIED),
        (4, VERIFIED),
        (4, &REJECTED.replace("2 errors", "3 errors")),
        (4, &REJECTED.replace("2 errors", "2 errors, 1 time out")),
        (4, &REJECTED.replace("2 errors", "2 errors, 1 inconclusive")),
    ] {
        assert!(report(status, stdout).is_err(), "{status}: {stdout}");
    }
}
