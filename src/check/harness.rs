//! Talks to the Java harness in `runtime/check`.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, anyhow};
use include_dir::{Dir, include_dir};
use serde::Deserialize;

use super::subject::Subject;
use super::{Programs, Settings};
use crate::tools::{Command, JSON_WRITER, ToolError, Toolbox, class_path};

static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/runtime/check");

/// With one identity hash for all objects, a `HashMap` of enums iterates alike in both programs. The other flags keep
/// an exception's message free of local variables' numbers, and of what the JIT has done.
const JVM_OPTIONS: &[&str] = &[
    "-XX:+UnlockExperimentalVMOptions",
    "-XX:hashCode=2",
    "-XX:-ShowCodeDetailsInExceptionMessages",
    "-XX:-OmitStackTraceInFastThrow",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:-UsePerfData",
    "-Xmx768m",
];

/// A JVM's start costs about as much as checking this many methods.
const METHODS_PER_JVM: usize = 8;

/// A shrunk input on which the two programs differ.
#[derive(Clone, Debug, Deserialize)]
pub struct Difference {
    /// As `name = value`.
    pub input: Vec<String>,
    pub partitions: u32,
    /// The first thing that differs, and what each program has there.
    pub place: String,
    pub original: String,
    pub translation: String,
}

#[derive(Default, Deserialize)]
pub struct Answer {
    pub compared: u64,
    pub exercised: BTreeMap<String, u64>,
    /// The commonest reason why an input did not exercise a plan.
    pub obstacle: Option<String>,
    pub difference: Option<Difference>,
    /// What [`Task::Record`] gives.
    #[cfg(test)]
    pub records: Vec<serde_json::Value>,
    #[serde(default)]
    pub unconfined: bool,
}

/// What the harness does with each method: see `Request.java`.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    Compare,
    /// Writes down the original's state before and after each call.
    #[cfg(test)]
    Record,
    /// Compares how often the two programs call costly methods.
    #[cfg(test)]
    CountWork,
}

/// One answer for each subject.
pub fn ask(
    programs: &Programs,
    subjects: &[Subject],
    settings: &Settings,
    task: Task,
    tools: &Toolbox,
) -> Result<Vec<Answer>> {
    if subjects.is_empty() {
        return Ok(vec![]);
    }
    let own = SOURCES.files().filter_map(|it| Some((it.path().to_str()?, it.contents_utf8()?)));
    let sources: Vec<_> = own.chain([JSON_WRITER]).collect();
    let classes = tools.compile_embedded("check", &sources, &["-nowarn"])?;
    let path = class_path([&classes].into_iter().chain(&programs.libraries));
    let harness = &Harness { java: tools.java()?.args(JVM_OPTIONS).arg("-cp").arg(path), programs, settings, task };
    let shares = subjects.chunks(subjects.len().div_ceil(settings.jobs).max(METHODS_PER_JVM));
    thread::scope(|scope| {
        let workers: Vec<_> = shares.map(|share| scope.spawn(move || harness.all(share))).collect();
        let answers = workers.into_iter().map(|worker| worker.join().map_err(|_| anyhow!("the check panicked"))?);
        Ok(answers.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    })
}

struct Harness<'a> {
    java: Command,
    programs: &'a Programs,
    settings: &'a Settings,
    task: Task,
}

impl Harness<'_> {
    /// If a method takes the JVM down, only its answer is lost: a new JVM goes on with the next method.
    fn all(&self, subjects: &[Subject]) -> Result<Vec<Answer>> {
        // JDK 18 to 23 need this flag for a security manager, and later ones refuse to start with it.
        let mut flags = ["-Djava.security.manager=allow"].as_slice();
        let mut answers = vec![];
        while answers.len() < subjects.len() {
            let (rest, temporary) = (&subjects[answers.len()..], tempfile::tempdir()?);
            let folder = temporary.path().canonicalize()?;
            fs::create_dir(folder.join("work"))?;
            fs::write(folder.join("request"), self.request(rest))?;
            let java = self.java.clone().args(flags).arg(format!("-Djava.io.tmpdir={}", folder.display()));
            let limit = Duration::from_secs(600) + Duration::from_millis(100).saturating_mul(self.calls(rest));
            let output = java.arg("casper.check.Harness").arg(&folder).dir(folder.join("work")).run_for(limit)?;
            match read(&folder.join("answers"))? {
                None if flags.is_empty() => {
                    let problem = format!("the checking harness {}", output.complaint());
                    return Err(ToolError::Broken { tool: "java", problem }.into());
                }
                None => flags = &[],
                Some(found) if found.is_empty() => {
                    answers.push(Answer {
                        obstacle: Some(format!("the JVM {}", output.complaint())),
                        ..Answer::default()
                    });
                }
                Some(found) => answers.extend(found),
            }
        }
        Ok(answers)
    }

    fn calls(&self, subjects: &[Subject]) -> u32 {
        subjects.len().saturating_mul(self.settings.inputs.get()).try_into().unwrap_or(u32::MAX)
    }

    fn request(&self, subjects: &[Subject]) -> String {
        let Harness { programs, settings, task, .. } = self;
        let regrouping = || programs.texts.loops.iter().filter(|it| it.regroups);
        let mut lines = vec![
            format!("seed={}", settings.seed),
            format!("inputs={}", settings.inputs.get().min(i32::MAX as usize)),
            format!("task={task:?}"),
            format!("original={}", programs.original().display()),
            format!("translated={}", programs.translated().display()),
            format!("regrouping={}", regrouping().map(|it| &*it.id).collect::<Vec<_>>().join(" ")),
        ];
        for (n, Subject { owner, method, file, fragments }) in subjects.iter().enumerate() {
            lines.extend([
                format!("{n}.owner={owner}"),
                format!("{n}.method={method}"),
                format!("{n}.source={}", programs.source(*file).display()),
                format!("{n}.fragments={}", fragments.join(" ")),
                format!("{n}.regroups={}", regrouping().any(|it| it.file == *file)),
            ]);
        }
        lines.iter().map(|line| line.replace('\\', "\\\\").replace('\n', "\\n") + "\n").collect()
    }
}

/// `None` if the harness did not start.
fn read(file: &Path) -> Result<Option<Vec<Answer>>> {
    let text = fs::read_to_string(file).unwrap_or_default();
    let mut lines = text.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    let Some(confined) = lines.next() else { return Ok(None) };
    let answer = |line| {
        let answer = serde_json::from_str(line).context("cannot read the checking harness's answer")?;
        Ok(Answer { unconfined: confined.trim() != "true", ..answer })
    };
    lines.map(answer).collect::<Result<_>>().map(Some)
}
