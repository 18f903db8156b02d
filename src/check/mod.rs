//! Runs a program and its translation side by side on a JVM. It trusts neither analysis nor the proofs: it knows only
//! the two texts, and where the translated loops are.

mod harness;
mod own_run;
mod programs;
mod subject;

use std::num::NonZeroUsize;

use anyhow::Result;

pub use self::harness::Difference;
#[cfg(test)]
pub use self::harness::{Task, ask};
pub use self::own_run::{OwnRun, own_run};
pub use self::programs::{Programs, Texts};
#[cfg(test)]
pub use self::subject::Subject;
use crate::tools::Toolbox;

pub struct Settings {
    pub seed: u64,
    /// The number of inputs for each method. More are tried while one of its loops has not been exercised.
    pub inputs: NonZeroUsize,
    pub jobs: usize,
}

/// What came of one translated loop.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// On `exercised` of the inputs, its plan ran to the end over several elements.
    Same {
        inputs: u64,
        exercised: u64,
    },
    /// The method that holds it behaves differently.
    Differs(Difference),
    NotExercised {
        why: String,
    },
}

pub struct Checked {
    /// By the loop's id, in the report's order.
    pub verdicts: Vec<(String, Verdict)>,
    /// Whether the JDK could keep the methods from files and the network.
    pub confined: bool,
}

/// Calls each method that has a translated loop, in both programs, on generated inputs.
pub fn check(programs: &Programs, settings: &Settings, tools: &Toolbox) -> Result<Checked> {
    compare(programs, settings, harness::Task::Compare, tools)
}

/// [`check`], with a choice of what the harness compares.
pub fn compare(programs: &Programs, settings: &Settings, task: harness::Task, tools: &Toolbox) -> Result<Checked> {
    let subjects = subject::subjects(&programs.texts)?;
    let answers = harness::ask(programs, &subjects, settings, task, tools)?;
    let verdict = |id: &String| {
        let Some((_, answer)) = subjects.iter().zip(&answers).find(|(subject, _)| subject.fragments.contains(id))
        else {
            return Verdict::NotExercised { why: "it is in no method that can be called".to_owned() };
        };
        match (&answer.difference, answer.exercised.get(id), &answer.obstacle) {
            (Some(difference), ..) => Verdict::Differs(difference.clone()),
            (_, Some(&exercised), _) => Verdict::Same { inputs: answer.compared, exercised },
            (.., Some(why)) => Verdict::NotExercised { why: why.clone() },
            _ => Verdict::NotExercised { why: "no input took it through two elements".to_owned() },
        }
    };
    let verdicts = programs.texts.loops.iter().map(|it| (it.id.clone(), verdict(&it.id))).collect();
    Ok(Checked { verdicts, confined: answers.iter().all(|answer| !answer.unconfined) })
}
