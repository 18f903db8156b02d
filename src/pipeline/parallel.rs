//! Doing many independent jobs at once, where a panic in one costs only that one.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Once};

use anyhow::Result;
use tokio::task::JoinSet;

use crate::ir::{Reason, Refusal};

/// Syntax trees and terms are walked by recursion, up to the limits on nesting. Only the pages in use cost memory.
pub const STACK_BYTES: usize = 256 << 20;

/// What a panic said, and where.
#[derive(Debug, thiserror::Error)]
#[error("Casper failed: {0}")]
pub struct Panic(String);

impl From<Panic> for Refusal {
    fn from(panic: Panic) -> Self {
        Refusal::new(Reason::Internal, panic.to_string())
    }
}

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    static CAUGHT: RefCell<String> = const { RefCell::new(String::new()) };
}

pub fn isolate<R>(work: impl FnOnce() -> R) -> Result<R, Panic> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let standard = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            CAUGHT.set(info.to_string().replace('\n', " "));
            if !CATCHING.get() || std::env::var_os("RUST_BACKTRACE").is_some() {
                standard(info);
            }
        }));
    });
    let outer = CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(outer);
    result.map_err(|_| Panic(CAUGHT.take()))
}

/// Runs `work` on each item, at most `jobs` at once. `done` gets each result as it comes, and may add more items.
pub fn each<T: Send + 'static, R: Send + 'static>(
    jobs: usize,
    items: Vec<T>,
    work: impl Fn(&T) -> R + Send + Sync + 'static,
    mut done: impl FnMut(T, Result<R, Panic>) -> Result<Vec<T>>,
) -> Result<()> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.max_blocking_threads(jobs).thread_stack_size(STACK_BYTES).build()?;
    let work = Arc::new(work);
    let outcome = runtime.block_on(async {
        let (mut running, mut waiting) = (JoinSet::new(), items);
        loop {
            for item in waiting {
                let work = Arc::clone(&work);
                running.spawn_blocking(move || (isolate(|| work(&item)), item));
            }
            let Some(finished) = running.join_next().await else { return Ok(()) };
            let (result, item) = finished?;
            waiting = done(item, result)?;
        }
    });
    // After an error, nobody waits for the jobs under way. Their processes end with Casper.
    runtime.shutdown_background();
    outcome
}

/// The results of `work`, in the order of the items.
pub fn map<T: Send + 'static, R: Send + 'static>(
    jobs: usize,
    items: Vec<T>,
    work: impl Fn(&T) -> R + Send + Sync + 'static,
) -> Result<Vec<(T, Result<R, Panic>)>> {
    let mut results = Vec::new();
    let numbered = items.into_iter().enumerate().collect();
    let collect = |(number, item), result| {
        results.push((number, item, result));
        Ok(Vec::new())
    };
    each(jobs, numbered, move |(_, item)| work(item), collect)?;
    results.sort_by_key(|(number, ..)| *number);
    Ok(results.into_iter().map(|(_, item, result)| (item, result)).collect())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_costs_one_item() {
        let results = super::map(2, vec![1, 0, 4], |&divisor| 8 / divisor).unwrap();
        let shown = results.into_iter().map(|(_, result)| result.map_err(|panic| panic.to_string()));
        let [first, second, third] = shown.collect::<Vec<_>>().try_into().unwrap();
        assert_eq!((first, third), (Ok(8), Ok(2)));
        assert!(second.is_err_and(|message| message.contains("parallel.rs") && message.contains("divide by zero")));
    }
}
