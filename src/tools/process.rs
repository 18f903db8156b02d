//! Starting processes. Each has a deadline and its own process group, which never outlives Casper. The exceptions are a
//! program that is given the user's terminal, and a `Server`, which has no deadline.

mod server;

use std::ffi::{OsStr, OsString};
use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};
use std::{fmt, thread};

pub use self::server::Server;
use super::ToolError;

/// A tool that prints more than this on one stream loses its pipe, so that it cannot exhaust our memory.
const OUTPUT_LIMIT: u64 = 512 << 20;

/// How long to wait for the end of a stream that a process outside the killed group may still hold open.
const DRAIN_TIME: Duration = Duration::from_secs(10);

/// How long a program may take to exit after its last line.
const EXIT_TIME: Duration = Duration::from_millis(500);

/// A program with its arguments. No shell ever reads them.
#[derive(Clone, Debug)]
pub struct Command {
    program: PathBuf,
    args: Vec<OsString>,
    env: Vec<(OsString, OsString)>,
    dir: Option<PathBuf>,
    input: Vec<u8>,
    last_line: Option<&'static str>,
}

/// How a process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    Signalled(i32),
    TimedOut,
    /// It printed its last line but did not exit, so it was killed.
    Lingered,
}

/// What a process printed until it ended. Bytes that are not UTF-8 are replaced.
#[derive(Clone, Debug)]
pub struct Output {
    pub ending: Ending,
    pub stdout: String,
    pub stderr: String,
}

impl Command {
    pub fn new(program: impl Into<PathBuf>) -> Self {
        Self {
            program: program.into(),
            args: Vec::new(),
            env: Vec::new(),
            dir: None,
            input: Vec::new(),
            last_line: None,
        }
    }

    pub fn arg(self, arg: impl AsRef<OsStr>) -> Self {
        self.args([arg])
    }

    pub fn args(mut self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.args.extend(args.into_iter().map(|arg| arg.as_ref().to_owned()));
        self
    }

    pub fn env(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.env.push((name.into(), value.into()));
        self
    }

    pub fn dir(mut self, dir: impl Into<PathBuf>) -> Self {
        self.dir = Some(dir.into());
        self
    }

    /// The standard input of [`Command::run`], which is otherwise empty.
    pub fn input(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.input = bytes.into();
        self
    }

    /// Says how the last line of its standard output starts. After that line, [`Command::run`] does not wait long.
    pub fn last_line(mut self, start: &'static str) -> Self {
        self.last_line = Some(start);
        self
    }

    pub fn program(&self) -> &Path {
        &self.program
    }

    /// Runs the program until it ends or the deadline passes. Fails only if it cannot be started.
    pub fn run(&self, deadline: Instant) -> io::Result<Output> {
        let (stdout, stdout_end) = io::pipe()?;
        let (stderr, stderr_end) = io::pipe()?;
        let expression = self.expression().stdin_bytes(self.input.clone());
        let group = ProcessGroup::start(self, expression.stdout_file(stdout_end).stderr_file(stderr_end))?;
        let (said_all, has_said_all) = mpsc::channel();
        let (stdout, stderr) = (collect(stdout, self.last_line.map(|start| (start, said_all))), collect(stderr, None));
        let ending = group.finish(deadline, &has_said_all)?;
        let text = |stream: Receiver<String>| stream.recv_timeout(DRAIN_TIME).unwrap_or_default();
        Ok(Output { ending, stdout: text(stdout), stderr: text(stderr) })
    }

    pub fn run_for(&self, limit: Duration) -> io::Result<Output> {
        self.run(Instant::now() + limit)
    }

    /// Runs the program on the user's terminal, where it may ask for a password and gets Ctrl-C itself.
    pub fn run_attached(&self) -> io::Result<Ending> {
        let output = self.expression().stdout_to_stderr().run().map_err(|error| self.cannot_start(error))?;
        Ok(output.status.into())
    }

    /// Replaces Casper with the program, which gets the terminal, the signals and the exit status as its own.
    pub fn exec(&self) -> io::Error {
        let mut command = std::process::Command::new(&self.program);
        command.args(&self.args).envs(self.env.iter().cloned());
        if let Some(dir) = &self.dir {
            command.current_dir(dir);
        }
        self.cannot_start(command.exec())
    }

    fn expression(&self) -> duct::Expression {
        // As a string, a bare name is looked up on PATH; as a path, duct would look in the working directory.
        let mut expression = duct::cmd(self.program.as_os_str(), &self.args).unchecked();
        for (name, value) in &self.env {
            expression = expression.env(name, value);
        }
        match &self.dir {
            Some(dir) => expression.dir(dir),
            None => expression,
        }
    }

    fn cannot_start(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot start {}: {error}", self.program.display()))
    }
}

impl Output {
    pub fn success(&self) -> bool {
        self.ending == Ending::Exited(0)
    }

    /// The output of a tool that had no reason to fail.
    pub fn or_broken(self, tool: &'static str) -> Result<Self, ToolError> {
        if self.success() {
            Ok(self)
        } else {
            Err(ToolError::Broken { tool, problem: format!("it {}", self.complaint()) })
        }
    }

    /// How the process ended and the last lines that it printed, for an error message.
    pub fn complaint(&self) -> String {
        let text = if self.stderr.trim().is_empty() { &self.stdout } else { &self.stderr };
        let mut last: Vec<String> = text.trim().lines().rev().take(8).map(|l| l.chars().take(300).collect()).collect();
        last.reverse();
        if last.is_empty() { self.ending.to_string() } else { format!("{}: {}", self.ending, last.join("\n")) }
    }
}

impl From<ExitStatus> for Ending {
    fn from(status: ExitStatus) -> Self {
        status.code().map_or_else(|| Self::Signalled(status.signal().unwrap_or_default()), Self::Exited)
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(code) => write!(f, "exited with status {code}"),
            Self::Signalled(signal) => write!(f, "was killed by signal {signal}"),
            Self::TimedOut => write!(f, "ran out of time"),
            Self::Lingered => write!(f, "did not exit after its last line"),
        }
    }
}

/// A process group, led by a shell that waits on a pipe from Casper and kills the group when the pipe closes.
///
/// The kernel closes the pipe however Casper ends, so this also covers SIGKILL, which no signal handler could.
struct ProcessGroup {
    lifeline: Option<PipeWriter>,
    leader: duct::Handle,
    member: Option<duct::Handle>,
}

impl ProcessGroup {
    /// Takes the expression by value because it owns the child's ends of the pipes, which we must not keep open.
    fn start(command: &Command, expression: duct::Expression) -> io::Result<Self> {
        let (watched, lifeline) = io::pipe()?;
        let leader = duct::cmd!("/bin/sh", "-c", "read -r _; kill -s KILL 0").stdin_file(watched);
        let leader = in_group(&leader.stdout_null().stderr_null().unchecked(), 0).start()?;
        let id = leader.pids()[0].cast_signed();
        let mut group = Self { lifeline: Some(lifeline), leader, member: None };
        group.member = Some(in_group(&expression, id).start().map_err(|error| command.cannot_start(error))?);
        Ok(group)
    }

    fn finish(self, deadline: Instant, has_said_all: &Receiver<()>) -> io::Result<Ending> {
        let member = self.member.as_ref().expect("a started group has its member");
        loop {
            let (had_said_all, turn_ends) = (has_said_all.try_recv().is_ok(), Instant::now() + EXIT_TIME);
            match member.wait_deadline(deadline.min(turn_ends))? {
                Some(output) => return Ok(output.status.into()),
                None if had_said_all => return Ok(Ending::Lingered),
                None if deadline <= turn_ends => return Ok(Ending::TimedOut),
                None => {}
            }
        }
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        self.lifeline = None;
        let _ = self.leader.wait();
        if let Some(member) = &self.member {
            let _ = member.kill();
            let _ = member.wait_timeout(DRAIN_TIME);
        }
    }
}

fn in_group(expression: &duct::Expression, id: i32) -> duct::Expression {
    expression.before_spawn(move |command| {
        command.process_group(id);
        Ok(())
    })
}

/// Reads a stream to its end on a thread of its own. `awaited` is the start of a line, and the channel to tell when
/// that line has come.
fn collect(stream: PipeReader, awaited: Option<(&'static str, Sender<()>)>) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let (mut stream, mut bytes) = (BufReader::new(stream.take(OUTPUT_LIMIT)), Vec::new());
        while let Ok(length @ 1..) = stream.read_until(b'\n', &mut bytes) {
            if let Some((start, listener)) = &awaited
                && bytes[bytes.len() - length..].starts_with(start.as_bytes())
            {
                let _ = listener.send(());
            }
        }
        let _ = sender.send(lossy(bytes));
    });
    receiver
}

fn lossy(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    const AMPLE: Duration = Duration::from_secs(60);

    fn shell(script: &str) -> Command {
        Command::new("sh").args(["-c", script])
    }

    #[test]
    fn both_streams_and_the_status_come_back() {
        let output = shell("cat; echo \"$WORD\" >&2; exit 4").env("WORD", "a b").input("in").run_for(AMPLE).unwrap();
        assert_eq!((output.ending, &*output.stdout, &*output.stderr), (Ending::Exited(4), "in", "a b\n"));
    }

    #[test]
    fn the_deadline_kills_grandchildren() {
        // The output arrives only once the grandchild, which holds the pipe, is dead.
        let output = shell("echo early; sleep 600 & wait").run_for(Duration::from_secs(2)).unwrap();
        assert_eq!((output.ending, &*output.stdout), (Ending::TimedOut, "early\n"));
    }

    #[test]
    fn a_program_that_lingers_after_its_last_line_is_ended() {
        let output =
            shell("echo not finished; echo finished 3; sleep 600").last_line("finished").run_for(AMPLE).unwrap();
        assert_eq!((output.ending, &*output.stdout), (Ending::Lingered, "not finished\nfinished 3\n"));
    }

    #[test]
    fn a_crash_is_not_an_exit() {
        assert_eq!(shell("kill -s KILL $$").run_for(AMPLE).unwrap().ending, Ending::Signalled(9));
    }

    #[test]
    fn a_missing_program_is_named() {
        let error = Command::new("/no/such/tool").run_for(AMPLE).unwrap_err();
        assert!(error.to_string().starts_with("cannot start /no/such/tool"), "{error}");
    }
}
