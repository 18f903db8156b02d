//! The exceptions that the code makes, throws and catches. Any handler is taken to get any that is thrown.

use super::heap::grow;
use super::{ObjectId, Value};

#[derive(Default)]
pub struct Exceptions {
    thrown: Value,
    /// Those that the code makes, and those of a library's that it catches. They record the stack that it runs on.
    new: Value,
    has_grown: bool,
}

impl Exceptions {
    pub fn start_traversal(&mut self) {
        self.has_grown = false;
    }

    /// Whether a handler may get more than it did when this traversal started.
    pub fn has_grown(&self) -> bool {
        self.has_grown
    }

    pub fn throw(&mut self, exceptions: &Value) {
        self.has_grown |= grow(&mut self.thrown, exceptions);
    }

    pub fn thrown(&self) -> &Value {
        &self.thrown
    }

    pub fn note_new(&mut self, exceptions: &Value) {
        self.new.extend(exceptions);
    }

    pub fn is_new(&self, id: ObjectId) -> bool {
        self.new.contains(&id)
    }
}
