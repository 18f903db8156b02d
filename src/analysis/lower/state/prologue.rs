//! The code that runs once, before the first element, and the inputs that it reads.

use std::collections::{BTreeMap, BTreeSet};

use super::dead_code::{read_variables, without_dead_code};
use super::draft::{DraftStmt, finished};
use crate::analysis::lower::values::{Name, Provenance, Value};
use crate::ir::{Region, Stmt, VarId};

#[derive(Default)]
pub struct Prologue {
    inputs: BTreeMap<Name, Value>,
    /// The reads of the inputs, which come first.
    reads: Vec<Stmt>,
    rest: Vec<Stmt>,
    /// See `Fragment::evaluated_once`.
    evaluated_once: Vec<(Region, VarId)>,
}

impl Prologue {
    pub(super) fn add_input(&mut self, name: Name, value: Value, read: Stmt) {
        self.reads.push(read);
        self.inputs.insert(name, value);
    }

    /// Makes an input of a value that the header has computed.
    pub(super) fn add_computed(&mut self, value: Value) -> Value {
        let name = Name::Computed(self.inputs.keys().filter(|name| matches!(name, Name::Computed(_))).count());
        let mut from = Provenance { roots: value.from.roots, old: true, ..Provenance::default() };
        from.roots.insert(name.clone());
        let value = Value { from, ..value };
        self.inputs.insert(name, value.clone());
        value
    }

    pub(super) fn push(&mut self, stmt: Stmt) {
        self.rest.push(stmt);
    }

    pub(super) fn append(&mut self, block: Vec<DraftStmt>) {
        self.rest.extend(finished(block));
    }

    pub(super) fn note_evaluated_once(&mut self, region: Region, var: VarId) {
        self.evaluated_once.push((region, var));
    }

    pub(super) fn rest(&self) -> &[Stmt] {
        &self.rest
    }

    pub fn input(&self, name: &Name) -> Option<&Value> {
        self.inputs.get(name)
    }

    /// The inputs so far whose objects can change.
    pub fn roots(&self) -> BTreeSet<Name> {
        self.inputs.values().flat_map(|input| input.from.roots.iter().cloned()).collect()
    }

    pub fn evaluated_once(&self) -> &[(Region, VarId)] {
        &self.evaluated_once
    }

    /// The statements that may fail, or that lead to a variable which is `needed` later.
    pub fn statements_for(&self, mut needed: BTreeSet<VarId>) -> Vec<Stmt> {
        needed.extend(self.evaluated_once.iter().map(|(_, var)| var));
        let rest = without_dead_code(self.rest.clone(), &needed);
        needed.extend(read_variables(&rest).into_iter().chain(read_variables(&self.reads)));
        let is_unused = |stmt: &&Stmt| stmt.terms().is_empty() && !needed.contains(&stmt.targets()[0]);
        self.reads.iter().filter(|stmt| !is_unused(stmt)).cloned().chain(rest).collect()
    }
}
