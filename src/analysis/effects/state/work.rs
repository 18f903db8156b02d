//! A rough estimate of the time that the code takes.

/// Nanoseconds.
#[derive(Default)]
pub struct Work(u64);

impl Work {
    pub fn total(&self) -> u64 {
        self.0
    }

    pub fn add(&mut self, nanoseconds: u64) {
        self.0 = self.0.saturating_add(nanoseconds);
    }

    /// Takes back what was added since the total was `earlier`, and gives that amount.
    pub fn take_since(&mut self, earlier: u64) -> u64 {
        std::mem::replace(&mut self.0, earlier) - earlier
    }
}
