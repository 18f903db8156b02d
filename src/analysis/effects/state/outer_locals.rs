//! What the code that was asked about does to the local variables that are declared outside it.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::JavaType;
use crate::java::ast::LocalId;

#[derive(Default)]
pub struct OuterLocals {
    /// Those that it may assign, with their types.
    assigned: BTreeMap<LocalId, JavaType>,
    /// Those that it has certainly assigned so far in this traversal, so that their old values are gone.
    overwritten: BTreeSet<LocalId>,
}

impl OuterLocals {
    pub fn start_traversal(&mut self) {
        self.overwritten.clear();
    }

    pub fn note_assigned(&mut self, local: LocalId, ty: &JavaType) {
        self.assigned.insert(local, ty.clone());
    }

    pub fn assigned(&self) -> &BTreeMap<LocalId, JavaType> {
        &self.assigned
    }

    pub fn note_overwritten(&mut self, local: LocalId) {
        self.overwritten.insert(local);
    }

    pub fn may_hold_old_value(&self, local: LocalId) -> bool {
        !self.overwritten.contains(&local)
    }
}
