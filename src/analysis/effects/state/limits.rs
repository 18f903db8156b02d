//! Keeps a query within its time and its stack.

use crate::analysis::effects::fault::{Fallible, Fault};
use crate::ir::Reason;

/// Expressions, statements and model steps that one query may evaluate.
const STEPS: usize = 200_000;
/// Evaluations inside one another, across calls: above the parser's limit for one tree, and within the stack.
const NESTING: u32 = 12_000;
/// What a call adds to the nesting.
const CALL_NESTING: u32 = 20;
/// Looking at this many objects counts as one step.
const OBJECTS_PER_STEP: usize = 4;

#[derive(Default)]
pub struct Limits {
    steps: usize,
    nesting: u32,
}

impl Limits {
    pub fn enter_step(&mut self) -> Fallible<()> {
        self.steps += 1;
        if self.steps > STEPS || self.nesting > NESTING {
            return Err(Fault::new(Reason::TooLarge, "reaches more code than analysis follows"));
        }
        self.nesting += 1;
        Ok(())
    }

    pub fn leave_step(&mut self) {
        self.nesting -= 1;
    }

    pub fn enter_call(&mut self) {
        self.nesting += CALL_NESTING;
    }

    pub fn leave_call(&mut self) {
        self.nesting -= CALL_NESTING;
    }

    pub fn count_objects(&mut self, count: usize) {
        self.steps += count / OBJECTS_PER_STEP;
    }
}
