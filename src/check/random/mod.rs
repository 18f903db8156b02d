//! Tests on random loops. The JVM's run of each original is compared with the IR interpreter's, and with the run of its
//! translation. `docs/checking.md` says how to run more of them.

mod batch;
mod expression;
mod faults;
mod method;
mod recording;
mod source;
mod statement;
mod template;

use self::batch::{Batch, Tally};
pub use self::recording::Record;
use super::lifting::setting;

const BATCH: usize = 250;

/// Seeds that once gave a difference. They are tried in every run.
const EXPOSING: [u64; 30] = [
    1071, 1161, 1171, 1309, 1743, 1837, 2037, 2307, 2501, 2711, 2973, 3353, 3554, 4004, 4100, 4213, 4231, 4315, 4347,
    4406, 4475, 4537, 4545, 4605, 5125, 5271, 5379, 5715, 5846, 5938,
];

#[test]
fn random_loops_agree_with_the_interpreter_and_with_their_translations() {
    let (first, count) = (setting("CASPER_RANDOM_FIRST", 0), setting("CASPER_RANDOM_LOOPS", 60));
    let range = first..first + count;
    let seeds: Vec<u64> = range.clone().chain(EXPOSING.into_iter().filter(|seed| !range.contains(seed))).collect();
    let mut tally = Tally::default();
    for seeds in seeds.chunks(BATCH) {
        Batch::of(seeds).run(&mut tally);
        eprintln!("up to the seed {}:\n{tally}", seeds[seeds.len() - 1]);
    }
    assert!(tally.faults.is_empty(), "faults at the seeds {:?}", tally.faults);
    if count >= 50 {
        assert!(tally.count("agreed with the interpreter") * 3 >= count, "{tally}");
        assert!(tally.count("agreed with the translation") * 2 >= count, "{tally}");
    }
}
