//! The variables of the fragment, and what each one depends on.

use std::collections::BTreeSet;

use crate::ir::{Kind, Stmt, Term, Type, VarId, Variable};

#[derive(Default)]
pub struct Variables {
    /// By `VarId`. A temporary has no name.
    declared: Vec<(Option<String>, Type)>,
    /// Variables that have more than one assignment.
    mutable: BTreeSet<VarId>,
    /// Variables that the prologue sets.
    invariant: BTreeSet<VarId>,
    /// Variables whose values come from an output.
    running: BTreeSet<VarId>,
    /// Stands for the objects that this iteration changes, and so orders the operations on them.
    heap: Option<VarId>,
}

impl Variables {
    pub(super) fn declare(&mut self, name: Option<&str>, ty: Type, is_invariant: bool) -> VarId {
        let var = VarId(self.declared.len() as u32);
        self.declared.push((name.map(str::to_owned), ty));
        self.invariant.extend(is_invariant.then_some(var));
        var
    }

    pub(super) fn declare_mutable(&mut self, name: Option<&str>, ty: Type, is_invariant: bool) -> VarId {
        let var = self.declare(name, ty, is_invariant);
        self.mutable.insert(var);
        var
    }

    pub(super) fn heap(&mut self, is_invariant: bool) -> VarId {
        let heap = self.heap.unwrap_or_else(|| self.declare_mutable(Some("heap"), Type::Heap, is_invariant));
        *self.heap.insert(heap)
    }

    /// Notes that no variable declared so far is assigned again.
    pub(super) fn fix_all(&mut self) {
        self.mutable.clear();
    }

    /// Notes that a statement which reads a running value makes its results running too.
    pub(super) fn track(&mut self, stmt: &Stmt) {
        if stmt.terms().into_iter().any(|term| self.is_running(term)) {
            self.running.extend(stmt.targets());
        }
    }

    pub(super) fn name_temporary(&mut self, var: VarId, name: &str) {
        self.declared[var.0 as usize].0.get_or_insert_with(|| name.to_owned());
    }

    pub(super) fn term(&self, var: VarId) -> Term {
        Term::new(Kind::Var(var), self.declared[var.0 as usize].1.clone())
    }

    pub(super) fn is_mutable(&self, var: VarId) -> bool {
        self.mutable.contains(&var)
    }

    pub fn name(&self, var: VarId) -> Option<&str> {
        self.declared[var.0 as usize].0.as_deref()
    }

    /// Whether the term's value comes from an output.
    pub fn is_running(&self, term: &Term) -> bool {
        reads_output_or(term, |var| self.running.contains(var))
    }

    /// Whether the term has the same value for every element.
    pub fn is_invariant(&self, term: &Term) -> bool {
        !reads_output_or(term, |var| !self.invariant.contains(var))
    }

    /// Whether the term has one value wherever it is in scope.
    pub fn is_stable(&self, term: &Term) -> bool {
        !reads_output_or(term, |var| self.mutable.contains(var))
    }

    /// The variables in the fragment's format, where a temporary has an empty name.
    pub fn all(&self) -> Vec<Variable> {
        let stored = |(name, ty): (Option<String>, Type)| Variable { name: name.unwrap_or_default(), ty };
        self.declared.iter().cloned().map(stored).collect()
    }
}

/// Whether the term reads an output, or a variable that passes the test.
fn reads_output_or(term: &Term, passes: impl Fn(&VarId) -> bool) -> bool {
    term.any(&mut |part| match part.kind() {
        Kind::Var(var) => passes(var),
        kind => matches!(kind, Kind::Read(..)),
    })
}
