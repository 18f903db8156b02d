//! What a run says on standard error while it works: a bar on a terminal, and plain lines in a pipe.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::report::terminal::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

/// One stage's progress. The bar goes when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    verbosity: Verbosity,
}

impl Verbosity {
    pub fn note(self, text: &str) {
        if self > Self::Quiet {
            eprintln!("{}", printable(text));
        }
    }

    /// Starts a stage of so many steps; with none, only the time shows.
    pub fn stage(self, title: &str, steps: usize) -> Progress {
        let on_terminal = io::stderr().is_terminal() && self == Self::Normal;
        let bar = if on_terminal { ProgressBar::new(steps as u64) } else { ProgressBar::hidden() };
        let counter = if steps == 0 { "" } else { "[{bar:24}] {pos}/{len}" };
        let style = ProgressStyle::with_template(&format!("{{prefix}} {counter} {{elapsed}} {{wide_msg}}"));
        bar.set_style(style.expect("the template is valid").progress_chars("=> "));
        bar.set_length(steps as u64);
        bar.set_prefix(title.to_owned());
        if bar.is_hidden() {
            self.note(title);
        } else {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Progress { bar, verbosity: self }
    }
}

impl Progress {
    pub fn add_steps(&self, steps: usize) {
        self.bar.inc_length(steps as u64);
    }

    pub fn step(&self, text: &str) {
        self.bar.inc(1);
        if self.bar.is_hidden() {
            self.verbosity.note(&format!("[{}/{}] {text}", self.bar.position(), self.bar.length().unwrap_or(0)));
        } else {
            self.bar.set_message(printable(text));
        }
    }

    pub fn detail(&self, text: &str) {
        if self.verbosity == Verbosity::Verbose {
            self.verbosity.note(&format!("    {text}"));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
