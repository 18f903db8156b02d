//! Runs Dafny, and reads what it prints.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Instant;

use regex::Regex;

use super::ProofError;
use crate::tools::{Command, Ending, Output, ToolError, Toolbox, startup};

/// `/noCheating` makes `assume` and a lemma without a body errors.
pub const OPTIONS: [&str; 5] = ["/nologo", "/compile:0", "/noCheating:1", "/induction:1", "/errorTrace:0"];

/// Every run on a script also gets this lemma, which is false. A Dafny that does not reject it cannot be believed.
const CONTROL: &str = "lemma FalseOnPurpose(a: int) { assert a == 0; }\n";
const CONTROL_FILE: &str = "control.dfy";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: String,
    pub line: usize,
}

/// Something that Dafny could not prove. Its first location is where that is, and the others are related ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint {
    pub locations: Vec<Location>,
    pub message: String,
    pub timed_out: bool,
}

/// The result of a run that finished. Every failure that Dafny counted is among the complaints.
#[derive(Debug, PartialEq, Eq)]
pub struct Report {
    pub verified: usize,
    pub complaints: Vec<Complaint>,
    pub warnings: Vec<String>,
}

impl Report {
    /// Takes out the rejection of the control lemma, which must be there. A timeout on it stays among the complaints.
    pub fn without_control(mut self) -> Result<Report, ProofError> {
        let is_control = |complaint: &Complaint| complaint.locations[0].file == CONTROL_FILE;
        if !self.complaints.iter().any(is_control) {
            return Err(ProofError::SolverFailed("accepted a lemma that is false".into()));
        }
        self.complaints.retain(|complaint| !is_control(complaint) || complaint.timed_out);
        Ok(self)
    }
}

/// Verifies a script of `folder`, and the control lemma. `None` if the deadline passes.
pub fn verify_with_control(
    tools: &Toolbox,
    folder: &Path,
    script: &str,
    deadline: Instant,
) -> Result<Option<Output>, ToolError> {
    // The control lemma goes in a temporary folder, since an audit must write nothing to the script's.
    let scratch = tempfile::tempdir()?;
    let control = scratch.path().join(CONTROL_FILE);
    fs::write(&control, CONTROL)?;
    let control = control.to_string_lossy().into_owned();
    let output = verify(tools, folder, &[script.to_owned(), control.clone()], deadline)?;
    Ok(output.map(|output| Output { stdout: output.stdout.replace(&control, CONTROL_FILE), ..output }))
}

/// Verifies files of `folder`. The prelude gets no control lemma: with one, Z3 can stall on the part about bits.
pub fn verify(
    tools: &Toolbox,
    folder: &Path,
    files: &[String],
    deadline: Instant,
) -> Result<Option<Output>, ToolError> {
    let asked = Instant::now();
    let dafny = startup::precompiled(tools, tools.dafny()?);
    // Preparing Dafny is no part of a proof's time.
    let deadline = deadline + asked.elapsed();
    // A lemma gets half of the remaining time, so that a hard one leaves time for the next candidate.
    let seconds = (deadline.saturating_duration_since(Instant::now()).as_secs() / 2).clamp(1, 3600);
    let dafny = dafny.args(OPTIONS).arg(format!("/timeLimit:{seconds}")).args(files).dir(folder);
    // Mono now and then waits for up to a minute for an idle thread of its pool, after Dafny has finished.
    let dafny = dafny.last_line("Dafny program verifier finished with");
    let run = |dafny: Command| Ok(Some(dafny.run(deadline)?).filter(|output| output.ending != Ending::TimedOut));
    if let Ok(solver) = startup::incremental_solver(tools) {
        let mut option = OsString::from("/cvc4exe:");
        option.push(solver);
        let quick = dafny.clone().arg("/proverOpt:SOLVER=cvc4").arg(option);
        let output = run(quick.env("CASPER_LEMMA_MILLISECONDS", (seconds * 1000).to_string()))?;
        // Another build of Dafny may lack this interface, or keep its Z3 where the wrapper cannot find it. The output
        // is then unreadable, and Dafny is run again in the plain way.
        if output.as_ref().is_none_or(|output| read(output).is_ok()) {
            return Ok(output);
        }
    }
    run(dafny)
}

/// Parses Dafny's output. It is an error unless the exit status, the final counts and the complaints all agree.
pub fn read(output: &Output) -> Result<Report, ProofError> {
    static MESSAGE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"^(.+?\.dfy)\((\d+),-?\d+\): (.*)$").unwrap());
    static END: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^Dafny program verifier finished with (\d+) verified, (\d+) errors?(?:, (\d+) time outs?)?$")
            .unwrap()
    });
    let (mut complaints, mut warnings, mut end) = (Vec::<Complaint>::new(), vec![], None);
    for line in output.stdout.lines().map(str::trim_end) {
        end = END.captures(line).or(end);
        let Some((_, [file, number, message])) = MESSAGE.captures(line).map(|found| found.extract()) else { continue };
        let location = Location { file: file.to_owned(), line: number.parse().unwrap_or(0) };
        let timed_out = message.contains("timed out") || message.starts_with("Timed out");
        if message.starts_with("Warning") {
            warnings.push(line.to_owned());
        } else if let Some(last) = complaints.last_mut().filter(|_| message.starts_with("Related")) {
            last.locations.push(location);
        } else {
            complaints.push(Complaint { locations: vec![location], message: line.to_owned(), timed_out });
        }
    }
    let count = |group| end.as_ref().and_then(|end| end.get(group)?.as_str().parse::<usize>().ok()).unwrap_or(0);
    let (verified, errors, timeouts) = (count(1), count(2), count(3));
    let found = |timed_out| complaints.iter().filter(|complaint| complaint.timed_out == timed_out).count();
    let accepts = complaints.is_empty() && errors + timeouts == 0 && verified > 0;
    let objects = !complaints.is_empty() && found(false) == errors && found(true) >= timeouts;
    let adds_up = match output.ending {
        Ending::Exited(0) => accepts,
        Ending::Exited(4) => objects,
        Ending::Lingered => accepts || objects,
        _ => false,
    };
    match complaints.first() {
        _ if adds_up && end.is_some() => Ok(Report { verified, complaints, warnings }),
        Some(first) if output.ending == Ending::Exited(2) => {
            Err(ProofError::SolverFailed(format!("could not read the script: {}", first.message)))
        }
        _ => Err(ProofError::SolverFailed(output.complaint())),
    }
}

/// What Dafny printed, without Z3's list of parameters, which it prints for an option that it does not know.
pub fn transcript(output: &Output) -> String {
    let is_noise = |line: &&str| {
        line.starts_with("  ") || line.starts_with("Prover error") || line.starts_with("Legal parameters")
    };
    output
        .stdout
        .lines()
        .chain(output.stderr.lines())
        .filter(|line| !is_noise(line))
        .flat_map(|line| [line, "\n"])
        .collect()
}
