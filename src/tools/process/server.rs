//! A program that Casper talks to, line by line.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Instant;

use super::{Command, OUTPUT_LIMIT, ProcessGroup, lossy};

impl Command {
    /// Starts a long-lived program that is spoken to line by line. Its standard error joins its standard output.
    pub fn serve(&self) -> io::Result<Server> {
        let (requests_end, requests) = io::pipe()?;
        let (replies, replies_end) = io::pipe()?;
        let expression = self.expression().stdin_file(requests_end).stderr_to_stdout().stdout_file(replies_end);
        let group = ProcessGroup::start(self, expression)?;
        Ok(Server { requests: feed(requests), replies: lines(replies), _group: group })
    }
}

/// A running program with piped input and output. Dropping it kills the program and all that it started.
pub struct Server {
    requests: Sender<Vec<u8>>,
    replies: Receiver<String>,
    _group: ProcessGroup,
}

impl Server {
    /// Queues bytes for the program's standard input. Never blocks: a dead program shows in [`Server::read_line`].
    pub fn send(&self, bytes: impl Into<Vec<u8>>) {
        let _ = self.requests.send(bytes.into());
    }

    /// The next line, without its end. Fails with `TimedOut` at the deadline, and `UnexpectedEof` after the last line.
    pub fn read_line(&self, deadline: Instant) -> io::Result<String> {
        let left = deadline.checked_duration_since(Instant::now()).ok_or(io::ErrorKind::TimedOut)?;
        self.replies.recv_timeout(left).map_err(|error| match error {
            RecvTimeoutError::Timeout => io::ErrorKind::TimedOut.into(),
            RecvTimeoutError::Disconnected => io::ErrorKind::UnexpectedEof.into(),
        })
    }
}

fn lines(stream: PipeReader) -> Receiver<String> {
    let (sender, receiver) = mpsc::sync_channel(1024);
    thread::spawn(move || {
        let mut stream = BufReader::new(stream);
        let mut line = Vec::new();
        while stream.by_ref().take(OUTPUT_LIMIT).read_until(b'\n', &mut line).is_ok_and(|length| length > 0) {
            line.pop_if(|end| *end == b'\n');
            line.pop_if(|end| *end == b'\r');
            if sender.send(lossy(std::mem::take(&mut line))).is_err() {
                break;
            }
        }
    });
    receiver
}

fn feed(mut stream: PipeWriter) -> Sender<Vec<u8>> {
    let (sender, receiver) = mpsc::channel::<Vec<u8>>();
    thread::spawn(move || receiver.iter().try_for_each(|bytes| stream.write_all(&bytes)));
    sender
}

#[test]
fn a_server_answers_until_it_ends() {
    use std::time::Duration;

    let server = Command::new("sh").args(["-c", "read -r word; echo \"got $word\""]).serve().unwrap();
    let soon = Instant::now() + Duration::from_millis(20);
    assert_eq!(server.read_line(soon).unwrap_err().kind(), io::ErrorKind::TimedOut);
    server.send("one\n");
    assert_eq!(server.read_line(Instant::now() + Duration::from_secs(60)).unwrap(), "got one");
    assert_eq!(
        server.read_line(Instant::now() + Duration::from_secs(60)).unwrap_err().kind(),
        io::ErrorKind::UnexpectedEof
    );
}
