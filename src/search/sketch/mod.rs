//! The paper's synthesizer: runs Sketch on one program for each problem and class.

mod answer;
mod encode;
mod render;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::grammar::HoleChoice;
use super::{Request, SolverError, Synthesizer};
use crate::tools::{Command, Output};

/// Start-up is most of a run's time.
const JVM_OPTIONS: &str = "-XX:TieredStopAtLevel=1";

pub struct Sketch {
    command: Command,
    folder: PathBuf,
}

impl Sketch {
    /// A program that is already in `folder` is run as it is: a person may have edited it.
    pub fn new(command: Command, folder: &Path) -> Sketch {
        Sketch { command, folder: folder.to_owned() }
    }

    /// What Sketch printed, and the holes' values if it wrote any.
    fn run(&self, name: &str, request: &Request, below: Option<usize>) -> io::Result<(Output, Option<String>)> {
        let (program, blocked) = (format!("{name}.sk"), format!("{name}.blocked.sk"));
        fs::create_dir_all(&self.folder)?;
        if !self.folder.join(&program).exists() {
            fs::write(
                self.folder.join(&program),
                render::program(request.grammar, &blocked).map_err(io::Error::other)?,
            )?;
        }
        let constraints = render::blocked(request.grammar, request.blocked, below).map_err(io::Error::other)?;
        fs::write(self.folder.join(&blocked), constraints)?;
        let scratch = tempfile::tempdir()?;
        let holes = scratch.path().join("holes.txt");
        // With the default seed, Sketch answers differently from run to run.
        let command = self.command.clone().args(["--slv-seed", "1", "--fe-tempdir"]).arg(scratch.path());
        let command = command.arg("--fe-output-hole-func").arg(&holes).arg(&program).dir(&self.folder);
        let options = std::env::var("JDK_JAVA_OPTIONS").unwrap_or_else(|_| JVM_OPTIONS.to_owned());
        let output = command.env("JDK_JAVA_OPTIONS", options).run(request.deadline)?;
        fs::write(self.folder.join(format!("{name}.log")), format!("{}{}", output.stdout, output.stderr))?;
        Ok((output, fs::read(holes).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())))
    }
}

impl Synthesizer for Sketch {
    fn name(&self) -> &'static str {
        "sketch"
    }

    fn synthesize(&self, request: &Request) -> Result<Option<HoleChoice>, SolverError> {
        let output = request.grammar.problem.state.first().map_or("", |cell| &cell.name);
        let name = format!("{}-{}-{}", request.number, encode::identifier(output), request.grammar.class.name());
        let failed = |why: String| SolverError::Failed(format!("Sketch, on {name}.sk, {why}"));
        let holes_of: Vec<usize> = request.grammar.templates.iter().map(|template| template.holes.len()).collect();
        let solve = |below| {
            let (output, holes) =
                self.run(&name, request, below).map_err(|error| failed(format!("could not be run: {error}")))?;
            answer::read(&output, holes.as_deref(), &holes_of).map_err(|error| match error {
                SolverError::Failed(why) => failed(why),
                SolverError::TimedOut => error,
            })
        };
        // Sketch's own `minimize` aborts in some builds of its back end.
        let Some(mut best) = solve(None)? else { return Ok(None) };
        let rank = |choice: &HoleChoice| render::rank(request.grammar, choice);
        while rank(&best) > 0
            && let Some(better) = solve(Some(rank(&best)))?.filter(|other| rank(other) < rank(&best))
        {
            best = better;
        }
        Ok(Some(best))
    }
}
