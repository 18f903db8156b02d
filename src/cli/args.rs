//! The command line's grammar.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::check::CheckArgs;
use crate::pipeline::stage::Stage;
use crate::pipeline::{Options, Session, Verbosity};
use crate::tools::{Target, ToolPaths, Toolbox};

#[derive(Parser)]
#[command(
    name = "casper",
    version,
    about,
    after_help = "\
Examples:
  casper translate .                    Translate a project into casper-out/
  casper translate . --diff | less      Review the changes as a patch
  casper run examples/WordCount.java    Translate one file and run it on Spark
  casper explain side-effect            Read why a loop was kept

Exit status: 0 finished; 1 an input, proof or check failed; 2 wrong usage; 3 a tool is missing or broken."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub general: General,
}

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub struct General {
    /// Print only errors and what was asked for
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    quiet: bool,
    /// Also print each stage, each step of the search, and every kept loop's source
    #[arg(short, long, global = true)]
    verbose: bool,
    /// The JDK [default: JAVA_HOME, then PATH]
    #[arg(long, global = true, value_name = "DIR")]
    java_home: Option<PathBuf>,
    /// The Dafny program [default: CASPER_DAFNY, then PATH]
    #[arg(long, global = true, value_name = "FILE")]
    dafny: Option<PathBuf>,
    /// The Sketch program [default: CASPER_SKETCH, then PATH]
    #[arg(long, global = true, value_name = "FILE")]
    sketch: Option<PathBuf>,
}

impl General {
    pub fn session(self) -> Session {
        let Self { quiet, verbose, java_home, dafny, sketch } = self;
        let verbosity = match (quiet, verbose) {
            (true, _) => Verbosity::Quiet,
            (_, true) => Verbosity::Verbose,
            _ => Verbosity::Normal,
        };
        let tools = Toolbox::new(ToolPaths { java_home, dafny, sketch });
        crate::java::decode_with(&tools);
        Session { tools, verbosity }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Rewrite the loops that can be proved, and say why the others are kept
    Translate(TranslateArgs),
    /// Translate a file, compile it, and run its main method on the target's embedded mode
    Run(RunArgs),
    /// Run each original method and its translation side by side, and show an input on which they differ
    Check(CheckArgs),
    /// Run one stage again, from the files in the output folder
    Stage(StageArgs),
    /// Verify every kept proof again, and that it is about the code at hand
    Audit {
        /// The output folder
        #[arg(default_value = "casper-out")]
        dir: PathBuf,
        /// Proofs to verify at once [default: the number of cores]
        #[arg(short, long, value_name = "N")]
        jobs: Option<NonZeroUsize>,
    },
    /// Print a target's class path, installing its jars first if they are missing
    #[command(
        after_help = "Example:\n  javac -cp \"$(casper classpath spark)\" -d classes $(find casper-out/java -name '*.java')"
    )]
    Classpath { target: Target },
    /// Install the JDK, Dafny and an engine's jars, where they are missing
    #[command(after_help = "Examples:\n  casper setup\n  casper setup --yes --target spark --target flink")]
    Setup {
        /// Install system packages without asking
        #[arg(short, long)]
        yes: bool,
        /// An engine whose jars to install; may be repeated
        #[arg(long, default_value = "spark")]
        target: Vec<Target>,
    },
    /// Show each tool's path and version, and try it on a small job
    Doctor,
    /// Say what a kept loop's code means and what would help, or list the codes
    Explain { code: Option<String> },
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  casper completions bash > ~/.local/share/bash-completion/completions/casper")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  casper translate src/WordCount.java
  casper translate . --target streams --diff > casper.patch
  casper translate . --in-place --classpath \"$(cat dependencies.txt)\"

Options can also live in casper.toml, as in: target = \"flink\"")]
pub struct TranslateArgs {
    /// Java files, or folders such as a Maven or Gradle project
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub options: Options,
    /// Print the changes as a patch for `git apply`
    #[arg(long, conflicts_with = "json")]
    pub diff: bool,
    /// Rewrite the sources, and add the run-time support beside them
    #[arg(long)]
    pub in_place: bool,
    /// Print report.json
    #[arg(long)]
    pub json: bool,
    /// Also write the findings as SARIF
    #[arg(long, value_name = "FILE")]
    pub sarif: Option<PathBuf>,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  casper run examples/WordCount.java -- one two one
  casper run src/app/Main.java src --target flink -D casper.trace=trace.jsonl

Without -o, the output folder is in the cache.")]
pub struct RunArgs {
    /// The file with the main method
    pub file: PathBuf,
    /// More files or folders that it needs
    #[arg(value_name = "PATH")]
    pub sources: Vec<PathBuf>,
    #[command(flatten)]
    pub options: Options,
    /// Where translated loops run
    #[arg(long, default_value = "engine", value_parser = ["engine", "auto", "loop"])]
    pub mode: String,
    /// A system property for the program; may be repeated
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    pub properties: Vec<String>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<String>,
}

#[derive(Args)]
#[command(after_help = "\
Example, one stage after the other:
  casper stage parse src
  casper stage analyze
  casper stage sketch --fragment WordCount.count.1
  casper stage dafny --fragment WordCount.count.1
  casper stage cost
  casper stage codegen

A stage keeps the options that the folder was made with, unless they are given again.")]
pub struct StageArgs {
    pub name: Stage,
    /// For `parse`: Java files or folders
    #[arg(value_name = "PATH", required_if_eq("name", "parse"))]
    pub paths: Vec<PathBuf>,
    /// For `sketch`, `dafny` and `cost`: only this loop
    #[arg(long, value_name = "ID")]
    pub fragment: Option<String>,
    #[command(flatten)]
    pub options: Options,
}
