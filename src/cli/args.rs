//! The command line's grammar.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::tools::{Target, ToolPaths};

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
    pub quiet: bool,
    /// Also print each stage, each step of the search, and every kept loop's source
    #[arg(short, long, global = true)]
    pub verbose: bool,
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
    pub fn tool_paths(&self) -> ToolPaths {
        ToolPaths { java_home: self.java_home.clone(), dafny: self.dafny.clone(), sketch: self.sketch.clone() }
    }
}

#[derive(Subcommand)]
pub enum Command {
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
