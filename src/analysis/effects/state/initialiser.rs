//! The class initialiser that a query is about, if it is about one.

use std::collections::BTreeSet;

use crate::java::program::ClassId;

#[derive(Default)]
pub struct RunningInitialiser {
    class: Option<ClassId>,
    /// The other classes that it makes the JVM initialise.
    uses: BTreeSet<ClassId>,
}

impl RunningInitialiser {
    pub fn start(&mut self, class: ClassId) {
        self.class = Some(class);
    }

    pub fn class(&self) -> Option<ClassId> {
        self.class
    }

    pub fn note_use(&mut self, other: ClassId) {
        self.uses.insert(other);
    }

    pub fn uses(&self) -> &BTreeSet<ClassId> {
        &self.uses
    }
}
