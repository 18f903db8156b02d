//! Where a block's variables are assigned and used.

use std::collections::{BTreeMap, BTreeSet};

use super::{Stmt, Term, VarId, walk};

impl Term {
    pub fn variables(&self, into: &mut BTreeSet<VarId>) {
        self.walk(&mut |term| into.extend(term.as_var()));
    }
}

/// The variables that occur in these statements, at any depth.
pub fn mentioned(block: &[Stmt]) -> BTreeSet<VarId> {
    let mut found = BTreeSet::new();
    walk(block, &mut |stmt| {
        found.extend(stmt.targets());
        stmt.terms().into_iter().for_each(|term| term.variables(&mut found));
    });
    found
}

/// How often each variable occurs in a block.
pub fn census(block: &[Stmt]) -> BTreeMap<VarId, usize> {
    let mut counts = BTreeMap::new();
    walk(block, &mut |stmt| {
        let mut vars = stmt.targets();
        stmt.terms().into_iter().for_each(|term| term.walk(&mut |part| vars.extend(part.as_var())));
        vars.into_iter().for_each(|var| *counts.entry(var).or_default() += 1);
    });
    counts
}

/// The statements that assign each variable.
pub struct Definitions<'a>(BTreeMap<VarId, Vec<&'a Stmt>>);

impl<'a> Definitions<'a> {
    pub fn of(block: &'a [Stmt]) -> Definitions<'a> {
        let mut all: BTreeMap<VarId, Vec<&Stmt>> = BTreeMap::new();
        walk(block, &mut |stmt| stmt.targets().into_iter().for_each(|var| all.entry(var).or_default().push(stmt)));
        Definitions(all)
    }

    pub fn all(&self, var: VarId) -> &[&'a Stmt] {
        self.0.get(&var).map_or(&[], Vec::as_slice)
    }

    pub fn sole(&self, var: VarId) -> Option<&'a Stmt> {
        match self.all(var) {
            [stmt] => Some(stmt),
            _ => None,
        }
    }

    /// Whether `test` holds of a term that `term` is computed from, itself included. Conditions do not count.
    pub fn flows_from(&self, term: &Term, test: &mut dyn FnMut(&Term) -> bool) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![term]);
        while let Some(term) = pending.pop() {
            if term.any(test) {
                return true;
            }
            term.walk(&mut |part| {
                if let Some(var) = part.as_var().filter(|var| seen.insert(*var)) {
                    pending.extend(self.all(var).iter().flat_map(|stmt| stmt.terms()));
                }
            });
        }
        false
    }
}
