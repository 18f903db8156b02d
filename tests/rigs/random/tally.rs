//! Counts what became of the random loops.

use std::collections::BTreeMap;
use std::fmt;

use super::method::Method;
use crate::rigs::lifting::setting;

#[derive(Default)]
pub struct Tally {
    counts: BTreeMap<String, u64>,
    /// The seeds of the loops that showed a fault.
    pub faults: Vec<u64>,
}

impl Tally {
    /// Only the first line of `what` is counted. The rest is detail for `CASPER_RANDOM_VERBOSE`.
    pub fn add(&mut self, what: impl Into<String>, seed: u64) {
        let what = what.into();
        if setting("CASPER_RANDOM_VERBOSE", 0) > 0 {
            eprintln!("seed {seed}: {what}");
        }
        *self.counts.entry(what.lines().next().unwrap_or_default().to_owned()).or_default() += 1;
    }

    pub fn fault(&mut self, kind: &str, method: &Method, detail: impl fmt::Display) {
        self.add(format!("FAULT: {kind}"), method.seed);
        self.faults.push(method.seed);
        eprintln!("FAULT at the seed {}: {kind}\n{}{detail}\n", method.seed, method.text);
    }

    pub fn count(&self, what: &str) -> u64 {
        self.counts.get(what).copied().unwrap_or(0)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.counts.iter().try_for_each(|(what, count)| writeln!(f, "{count:8} {what}"))
    }
}
