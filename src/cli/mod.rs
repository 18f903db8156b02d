//! Arguments and exit status.

mod args;
mod check;
mod interrupt;
mod setup;
mod translate;

use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::ExitCode;
use std::thread;

use anyhow::{Context, Result, anyhow};
use clap::{CommandFactory, Parser};

use self::args::{Cli, Command, StageArgs};
use crate::pipeline::stage::{self, StageResult};
use crate::pipeline::{self, Audit, Finding, Options, Session, UsageError, Verbosity};
use crate::report::explain;
use crate::report::terminal::{Palette, counted, printable};
use crate::tools::{ToolError, class_path};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Finished = 0,
    Failed = 1,
    Usage = 2,
    Tool = 3,
}

impl Exit {
    fn failed_if(failed: bool) -> Self {
        if failed { Self::Failed } else { Self::Finished }
    }
}

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let work = || interrupt::install().context("cannot make a temporary folder").and_then(|()| dispatch(cli));
    let worker = thread::Builder::new().stack_size(pipeline::STACK_BYTES).spawn(work);
    let outcome = worker.map_err(anyhow::Error::from).and_then(|worker| {
        worker.join().unwrap_or_else(|_| Err(anyhow!("Casper failed through a fault of its own; please report it")))
    });
    let exit = outcome.unwrap_or_else(|error| {
        let is_broken_pipe = error.downcast_ref::<io::Error>().is_some_and(|it| it.kind() == io::ErrorKind::BrokenPipe);
        if !is_broken_pipe {
            complain(&error);
        }
        if error.chain().any(|cause| cause.is::<ToolError>()) {
            Exit::Tool
        } else if error.chain().any(|cause| cause.is::<UsageError>()) {
            Exit::Usage
        } else {
            Exit::Failed
        }
    });
    interrupt::remove_temporary_files();
    ExitCode::from(exit as u8)
}

fn complain(error: &anyhow::Error) {
    eprintln!("{} {error:#}", Palette::of(&io::stderr()).bad("error:"));
}

fn dispatch(Cli { command, general }: Cli) -> Result<Exit> {
    let session = general.session();
    let tools = &session.tools;
    match command {
        Command::Translate(args) => translate::translate(args, &session),
        Command::Run(args) => translate::run(args, &session),
        Command::Check(args) => check::check(args, &session),
        Command::Stage(args) => stage(args, &session),
        Command::Audit { dir, jobs } => audit(Options { out: Some(dir), jobs, ..Options::default() }, &session),
        Command::Classpath { target } => print([class_path(target.jars(tools.cache())?).as_bytes(), b"\n"].concat()),
        Command::Setup { yes, target } => setup::setup(tools, &target, yes),
        Command::Doctor => setup::doctor(tools),
        Command::Explain { code } => print(explanation(code.as_deref())?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "casper", &mut script);
            print(script)
        }
    }
}

fn stage(StageArgs { name, paths, fragment, options }: StageArgs, session: &Session) -> Result<Exit> {
    match stage::run(name, &paths, fragment.as_deref(), options, session)? {
        StageResult::Parsed { out, inputs } => {
            translate::show_errors(&out, &inputs, &inputs.errors);
            let parsed = inputs.files.iter().filter(|input| input.parsed).count();
            print(format!("{} parsed, {}\n", counted(parsed, "file"), counted(inputs.errors.len(), "error")))?;
            Ok(Exit::failed_if(!inputs.errors.is_empty()))
        }
        StageResult::Findings(findings) => show(&findings),
        StageResult::Generated(translation) => {
            translate::diagnose(&translation, session.verbosity);
            translate::summarise(&translation, session.verbosity, true)?;
            Ok(Exit::failed_if(translation.report.failed()))
        }
    }
}

fn audit(options: Options, session: &Session) -> Result<Exit> {
    let Audit { mut loops, files } = pipeline::audit(&options, session)?;
    let (all, failed) = (loops.len(), loops.iter().filter(|finding| finding.failed).count());
    let changed = if files.is_empty() { String::new() } else { format!("; {} changed", counted(files.len(), "file")) };
    loops.retain(|finding| finding.failed || session.verbosity > Verbosity::Quiet);
    loops.extend(files);
    let exit = show(&loops)?;
    print(format!("{} audited, {failed} failed{changed}\n", counted(all, "translated loop")))?;
    Ok(exit)
}

fn show(findings: &[Finding]) -> Result<Exit> {
    for Finding { id, text, .. } in findings {
        let lines: Vec<String> = text.lines().map(printable).collect();
        print(format!("{id}: {}\n", lines.join("\n    ")))?;
    }
    Ok(Exit::failed_if(findings.iter().any(|finding| finding.failed)))
}

/// Unlike `print!`, this does not panic when the reader has gone.
fn print(result: impl AsRef<[u8]>) -> Result<Exit> {
    io::stdout().write_all(result.as_ref())?;
    Ok(Exit::Finished)
}

fn explanation(code: Option<&str>) -> Result<String, UsageError> {
    let list = || explain::all().map(|(code, _)| format!("{code}\n")).collect::<String>();
    let Some(code) = code else { return Ok(list()) };
    let unknown = || UsageError(format!("`{code}` is not a reason's code; these are:\n{}", list().trim_end()));
    Ok(format!("{}\n", explain::section(code).ok_or_else(unknown)?))
}
