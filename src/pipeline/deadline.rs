//! Time limits for work inside Casper. A thread cannot be killed, so one that is late is left behind until Casper ends.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::parallel::{STACK_BYTES, isolate};
use crate::analysis::Analyzer;
use crate::ir::Refusal;
use crate::java::Program;
use crate::models::Models;
use crate::search::out_of_time;

/// The result of `work`, or a refusal if it panics or is late. `deadline` is asked again when it passes, and may move.
pub fn within<R: Send + 'static>(
    what: &str,
    deadline: impl Fn() -> Instant,
    work: impl FnOnce() -> R + Send + 'static,
) -> io::Result<Result<R, Refusal>> {
    let (sender, answer) = mpsc::channel();
    let thread = spawn(move || drop(sender.send(isolate(work).map_err(Refusal::from))))?;
    Ok(wait(&thread, &answer, deadline).unwrap_or_else(|| Err(out_of_time(what))))
}

type Question = Box<dyn FnOnce(&Analyzer) + Send>;

/// An analyzer on a thread of its own. It serves many loops, because it remembers what it has learnt about callees.
pub struct TimedAnalyzer {
    subject: Arc<(Arc<Program>, Arc<Models>, Vec<String>)>,
    /// `None` before the first question, and after one that was answered too late.
    running: Option<(Sender<Question>, JoinHandle<()>)>,
}

impl TimedAnalyzer {
    pub fn new(program: &Arc<Program>, models: &Arc<Models>, ignored_calls: &[String]) -> Self {
        Self { subject: Arc::new((Arc::clone(program), Arc::clone(models), ignored_calls.to_vec())), running: None }
    }

    /// The answer, or a refusal if the question panics or takes longer than `limit`.
    pub fn ask<R: Send + 'static>(
        &mut self,
        limit: Duration,
        question: impl FnOnce(&Analyzer) -> R + Send + 'static,
    ) -> io::Result<Result<R, Refusal>> {
        let (questions, thread) = self.running.take().map_or_else(|| self.start(), Ok)?;
        let ((sender, answer), deadline) = (mpsc::channel(), Instant::now() + limit);
        let reply = move |it: &Analyzer| drop(sender.send(isolate(|| question(it)).map_err(Refusal::from)));
        questions.send(Box::new(reply)).map_err(|_| io::Error::other("the analysis has ended"))?;
        let Some(answer) = wait(&thread, &answer, || deadline) else { return Ok(Err(out_of_time("the analysis"))) };
        self.running = Some((questions, thread));
        Ok(answer)
    }

    /// Waits until the analyzer has indexed the program, which is no part of any loop's time.
    fn start(&self) -> io::Result<(Sender<Question>, JoinHandle<()>)> {
        let (subject, (questions, asked), (ready, is_ready)) =
            (Arc::clone(&self.subject), mpsc::channel::<Question>(), mpsc::channel());
        let thread = spawn(move || {
            let (program, models, ignored_calls) = &*subject;
            let analyzer = Analyzer::new(program, models, ignored_calls);
            let _ = ready.send(());
            asked.into_iter().for_each(|question| question(&analyzer));
        })?;
        is_ready.recv().map_err(|_| io::Error::other("the analysis could not start"))?;
        Ok((questions, thread))
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work)
}

fn wait<R>(thread: &JoinHandle<()>, answer: &Receiver<R>, deadline: impl Fn() -> Instant) -> Option<R> {
    while let Some(left) = deadline().checked_duration_since(Instant::now()) {
        match answer.recv_timeout(left) {
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            answer => return answer.ok(),
        }
    }
    leave_behind(thread);
    None
}

/// The thread gets only the processor time that nothing else wants, so that it makes no other loop late.
fn leave_behind(thread: &JoinHandle<()>) {
    #[cfg(target_os = "linux")]
    // SAFETY: the handle keeps the thread's id valid, and all zeros are the parameters that `SCHED_IDLE` takes.
    unsafe {
        use std::os::unix::thread::JoinHandleExt;
        libc::pthread_setschedparam(thread.as_pthread_t(), libc::SCHED_IDLE, &std::mem::zeroed());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::Reason;

    #[test]
    fn work_that_never_ends_or_panics_is_refused() {
        let (start, ample) = (Instant::now(), Duration::from_secs(600));
        let (_open, never) = mpsc::channel::<()>();
        let late = within("planning", || start + Duration::from_millis(20), move || never.recv()).unwrap().unwrap_err();
        assert_eq!((late.code, &*late.message), (Reason::Timeout, "planning ran out of time"));
        let panicked = within("planning", || start + ample, || panic!("no plan")).unwrap();
        assert_eq!(panicked.map(|(): ()| ()).unwrap_err().code, Reason::Internal);
        assert_eq!(within("planning", || start + ample, || 7).unwrap().unwrap(), 7);
    }
}
