//! Arguments and exit status.

mod args;
mod setup;

use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use self::args::{Cli, Command};
use crate::report::explain;
use crate::report::terminal::Palette;
use crate::tools::{ToolError, Toolbox, class_path};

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

/// The user asked for something that makes no sense.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct UsageError(pub String);

pub fn main() -> ExitCode {
    let exit = dispatch(Cli::parse()).unwrap_or_else(|error| {
        if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
            return Exit::Failed;
        }
        eprintln!("{} {error:#}", Palette::of(&io::stderr()).bad("error:"));
        match error.chain() {
            causes if causes.clone().any(|cause| cause.is::<ToolError>()) => Exit::Tool,
            causes if causes.clone().any(|cause| cause.is::<UsageError>()) => Exit::Usage,
            _ => Exit::Failed,
        }
    });
    ExitCode::from(exit as u8)
}

fn dispatch(Cli { command, general }: Cli) -> Result<Exit> {
    let tools = Toolbox::new(general.tool_paths());
    match command {
        Command::Classpath { target } => print([class_path(target.jars(tools.cache())?).as_bytes(), b"\n"].concat()),
        Command::Setup { yes, target } => setup::setup(&tools, &target, yes),
        Command::Doctor => setup::doctor(&tools),
        Command::Explain { code } => print(explanation(code.as_deref())?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "casper", &mut script);
            print(script)
        }
    }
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
