//! Overrides that a plan must not run. They keep no loop: a guard on the receiver's class rules them out.

use std::collections::HashMap;

use crate::analysis::effects::fault::Fault;
use crate::java::program::MethodId;

#[derive(Default)]
pub struct RejectedOverrides(HashMap<MethodId, Box<Fault>>);

impl RejectedOverrides {
    pub fn reject(&mut self, method: MethodId, reason: Box<Fault>) {
        self.0.insert(method, reason);
    }

    pub fn reason(&self, method: MethodId) -> Option<Box<Fault>> {
        self.0.get(&method).cloned()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}
