//! How large the step has become, and an estimate of its time for one element.

use crate::cost::INNER_TURNS;

/// The most statements that one step may have, inlined calls included.
pub const MAX_STATEMENTS: usize = 3000;

pub struct Work {
    statements: usize,
    /// Roughly how often the code being lowered runs for each element.
    repeats: u32,
    nanoseconds: u32,
}

impl Work {
    pub(super) fn new() -> Work {
        Work { statements: 0, repeats: 1, nanoseconds: 0 }
    }

    pub(super) fn count_statement(&mut self) {
        self.statements += 1;
    }

    pub(super) fn spend(&mut self, nanoseconds: u32) {
        self.nanoseconds = self.nanoseconds.saturating_add(nanoseconds.saturating_mul(self.repeats));
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.statements > MAX_STATEMENTS
    }

    /// Starts the body of an inner loop. Gives what `leave_loop` needs.
    pub fn enter_loop(&mut self) -> u32 {
        let outer = self.repeats;
        self.repeats = outer.saturating_mul(INNER_TURNS);
        outer
    }

    pub fn leave_loop(&mut self, outer: u32) {
        self.repeats = outer;
    }

    pub fn is_in_inner_loop(&self) -> bool {
        self.repeats > 1
    }

    pub fn nanoseconds(&self) -> u32 {
        self.nanoseconds
    }
}
