//! Tests on random loops. The JVM's run of each original is compared with the IR interpreter's, and with the run of its
//! translation. `docs/checking.md` says how to run more of them.

mod batch;
mod expression;
mod faults;
mod method;
mod recording;
mod source;
mod statement;
mod tally;
mod template;

use self::batch::Batch;
use self::method::Method;
use self::tally::Tally;
use super::lifting::{self, on_large_stack, setting};
use crate::pipeline::Options;

const BATCH: usize = 250;

#[test]
fn random_loops_agree_with_the_interpreter_and_with_their_translations() {
    on_large_stack(|| compare_random_loops(&lifting::options()));
}

#[test]
fn random_loops_agree_with_their_translations_without_the_optimiser() {
    on_large_stack(|| compare_random_loops(&Options { no_optimize: true, ..lifting::options() }));
}

/// Translates the random loops and the stored ones with these options. The floors keep a comparison from fading away.
fn compare_random_loops(options: &Options) {
    let (first, count) = (setting("CASPER_RANDOM_FIRST", 0), setting("CASPER_RANDOM_LOOPS", 100));
    let mut methods = (first..first + count).map(Method::new).chain(Method::stored()).peekable();
    let mut tally = Tally::default();
    while methods.peek().is_some() {
        Batch::translate(methods.by_ref().take(BATCH).collect(), options, |_, _| {}, &mut tally).compare(&mut tally);
        eprintln!("so far:\n{tally}");
    }
    assert!(tally.faults.is_empty(), "faults at the seeds {:?}", tally.faults);
    if count >= 50 {
        assert!(tally.count("agreed with the interpreter") * 3 >= count, "{tally}");
        assert!(tally.count("agreed with the summary") * 5 >= count, "{tally}");
        assert!(tally.count("did little more work") * 20 >= count, "{tally}");
        assert!(tally.count("agreed with the translation") * 2 >= count, "{tally}");
    }
}
