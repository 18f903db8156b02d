//! `casper check`: its arguments, and what it prints.

use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::{Exit, print, translate};
use crate::check::{self, Checked, Difference, OwnRun, Programs, Settings, Texts, Verdict};
use crate::pipeline::{self, Options, Session, Translation, Verbosity};
use crate::report::terminal::{Palette, counted, printable};

#[derive(Args)]
#[command(after_help = "\
Examples:
  casper check src                                   Translate, then compare on generated inputs
  casper check                                       Compare casper-out/ as it stands
  casper check src --main app.Main -- sales.csv      Compare one run of your own

This runs your code. Output that was edited by hand is checked as it is, and never overwritten.")]
pub struct CheckArgs {
    /// Java files or folders [default: those that the output folder was made from]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
    /// Decides the generated inputs
    #[arg(long, default_value_t = 1, value_name = "N", conflicts_with = "main")]
    seed: u64,
    /// Inputs to try on each method
    #[arg(long, default_value = "200", value_name = "N", conflicts_with = "main")]
    inputs: NonZeroUsize,
    /// Run plans on the target's embedded engine, not on the JDK's threads; much slower
    #[arg(long)]
    on_engine: bool,
    /// Compare one run of this class's main method, in place of generated inputs
    #[arg(long, value_name = "CLASS")]
    main: Option<String>,
    /// With --main: give Casper's standard input to both runs
    #[arg(long, requires = "main")]
    stdin: bool,
    /// The main method's arguments
    #[arg(last = true, value_name = "ARGS", requires = "main")]
    arguments: Vec<String>,
}

pub fn check(args: CheckArgs, session: &Session) -> Result<Exit> {
    let Session { tools, verbosity } = session;
    let options = args.options.with_config(&args.paths)?;
    let translation = if args.paths.is_empty() {
        Translation::read(options.out())?
    } else if let Some(edited) = pipeline::edited(&args.paths, &options)? {
        verbosity.note(&format!("{} was edited by hand, and is checked as it stands.", edited.out.display()));
        edited
    } else {
        pipeline::translate(&args.paths, &options, session)?
    };
    translate::show_errors(&translation.out, &translation.inputs, &translation.report.errors);
    let texts = Texts::read(&translation)?;
    if texts.loops.is_empty() {
        print("No loop is translated, so there is nothing to compare.\n")?;
        return Ok(Exit::failed_if(translation.report.failed()));
    }
    let options = options.or(translation.options()?);
    let progress = verbosity.stage("Compiling", 0);
    let programs = Programs::compile(texts, options.class_path_entries(), args.on_engine, tools)?;
    drop(progress);

    let progress = verbosity.stage("Comparing", 0);
    let mut listing = Listing::new(*verbosity);
    if let Some(class) = &args.main {
        let mut input = vec![];
        if args.stdin {
            io::stdin().read_to_end(&mut input)?;
        }
        listing.own_run(check::own_run(&programs, class, &args.arguments, &input, tools)?);
    } else {
        let settings = Settings { seed: args.seed, inputs: args.inputs, jobs: options.jobs() };
        listing.generated(check::check(&programs, &settings, tools)?, args.seed);
    }
    drop(progress);
    print(&listing.text)?;
    Ok(Exit::failed_if(listing.differs || translation.report.failed()))
}

struct Listing {
    text: String,
    differs: bool,
    verbosity: Verbosity,
    palette: Palette,
}

impl Listing {
    fn new(verbosity: Verbosity) -> Self {
        Self { text: String::new(), differs: false, verbosity, palette: Palette::of(&io::stdout()) }
    }

    fn generated(&mut self, Checked { verdicts, confined }: Checked, seed: u64) {
        let (mut same, mut different) = (0, 0);
        for (id, verdict) in &verdicts {
            match verdict {
                Verdict::Same { inputs, exercised } => {
                    same += 1;
                    self.fine(
                        id,
                        "same",
                        &format!("on {}; its plan ran on {exercised}", counted(*inputs as usize, "input")),
                    );
                }
                Verdict::NotExercised { why } => self.not_exercised(id, why),
                Verdict::Differs(Difference { input, partitions, place, original, translation }) => {
                    different += 1;
                    self.difference(id, place, original, translation);
                    self.detail("input", &format!("casper.partitions = {partitions}"));
                    input.iter().for_each(|line| self.detail("", line));
                }
            }
        }
        if !confined {
            eprintln!("warning: this JDK has no security manager, so the methods could change any file");
        }
        let (all, missed) = (counted(verdicts.len(), "translated loop"), verdicts.len() - same - different);
        self.text += &format!("{all}: {same} same, {different} different, {missed} not exercised (seed {seed})\n");
    }

    fn own_run(&mut self, OwnRun { difference, loops }: OwnRun) {
        for (id, ran) in &loops {
            match ran {
                Ok(times) => self.fine(id, "ran", &counted(*times, "time")),
                Err(why) => self.not_exercised(id, why),
            }
        }
        let ran = format!(
            "{} of {} ran",
            loops.iter().filter(|it| it.1.is_ok()).count(),
            counted(loops.len(), "translated loop")
        );
        if let Some([place, original, translation]) = &difference {
            self.difference("the run", place, original, translation);
        }
        self.text += &format!("The two runs {}; {ran}\n", if self.differs { "differ" } else { "are the same" });
    }

    fn fine(&mut self, id: &str, word: &str, rest: &str) {
        if self.verbosity > Verbosity::Quiet {
            self.text += &format!("{}: {} {rest}\n", printable(id), self.palette.good(word));
        }
    }

    fn not_exercised(&mut self, id: &str, why: &str) {
        self.text += &format!("{}: {}: {}\n", printable(id), self.palette.middling("not exercised"), printable(why));
    }

    fn difference(&mut self, id: &str, place: &str, original: &str, translation: &str) {
        self.differs = true;
        self.text += &format!("{}: {} in {}\n", printable(id), self.palette.bad("differs"), printable(place));
        self.detail("original", original);
        self.detail("translation", translation);
    }

    fn detail(&mut self, label: &str, text: &str) {
        self.text += &format!("    {label:<12} {}\n", printable(text));
    }
}
