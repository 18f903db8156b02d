//! Which code is followed and which stays the user's own, where only a failed attempt can tell.
//!
//! ```java
//! while (n > 1) { n = next(n); steps++; }    // has no source, so the next attempt keeps it as the user's own text
//! ```

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::lower::interrupt::{Interrupt, Lowered};
use crate::analysis::lower::values::Spot;
use crate::ir::Refusal;
use crate::java::program::MethodId;

#[derive(Clone, Default, PartialEq)]
pub struct TacticFacts {
    /// Statements to keep as the user's own code, each with why it could not be followed.
    quoted: BTreeMap<Spot, Refusal>,
    /// Inner loops that have no source, and cannot be kept as the user's own code either.
    open_ended: BTreeSet<Spot>,
    /// Inner loops that write to an output in which the iteration has stored an object of its own.
    overwriting: BTreeSet<Spot>,
    /// Methods that are given a running value, and whether their bodies could be followed.
    followed: BTreeMap<MethodId, bool>,
    /// Methods that read a line's fields, and are better not followed.
    opaque_field_methods: BTreeSet<MethodId>,
}

pub struct Tactics {
    facts: TacticFacts,
    /// The methods that this attempt has followed for a line's fields, and whether they branched.
    field_methods: BTreeMap<MethodId, bool>,
}

impl Tactics {
    pub fn new(facts: TacticFacts) -> Tactics {
        Tactics { facts, field_methods: BTreeMap::new() }
    }

    pub fn facts(&self) -> TacticFacts {
        self.facts.clone()
    }

    /// Why the statement could not be followed, if it is to be kept as the user's own code.
    pub fn why_quoted(&self, stmt: &Spot) -> Option<Refusal> {
        self.facts.quoted.get(stmt).filter(|_| !self.is_open_ended(stmt)).cloned()
    }

    /// Restarts with the statement kept as the user's own code, unless that has been tried.
    pub fn try_quoting(&mut self, stmt: &Spot, why: &Refusal) -> Lowered<()> {
        if self.facts.quoted.contains_key(stmt) {
            return Ok(());
        }
        self.facts.quoted.insert(stmt.clone(), why.clone());
        Err(Interrupt::Restart)
    }

    pub fn is_open_ended(&self, stmt: &Spot) -> bool {
        self.facts.open_ended.contains(stmt)
    }

    /// Restarts with these statements lowered as loops that only their condition ends, unless that has been tried.
    pub fn try_open_ended(&mut self, stmts: BTreeSet<Spot>) -> Lowered<()> {
        if stmts.is_subset(&self.facts.open_ended) {
            return Ok(());
        }
        self.facts.open_ended.extend(stmts);
        Err(Interrupt::Restart)
    }

    pub fn is_overwriting(&self, inner_loop: &Spot) -> bool {
        self.facts.overwriting.contains(inner_loop)
    }

    pub fn note_overwriting(&mut self, inner_loop: Spot) {
        self.facts.overwriting.insert(inner_loop);
    }

    /// Whether all calls of the method are followed for the sake of search. `None` until that is decided.
    pub fn is_followed(&self, method: MethodId) -> Option<bool> {
        self.facts.followed.get(&method).copied()
    }

    /// Restarts, and decides whether the next attempt follows the calls of this method.
    pub fn restart_following(&mut self, method: MethodId, is_followed: bool) -> Interrupt {
        self.facts.followed.insert(method, is_followed);
        Interrupt::Restart
    }

    pub fn is_opaque_field_method(&self, method: MethodId) -> bool {
        self.facts.opaque_field_methods.contains(&method)
    }

    /// Decides that the next attempt does not follow this method for a line's fields.
    pub fn restart_with_opaque_field_method(&mut self, method: MethodId) -> Interrupt {
        self.facts.opaque_field_methods.insert(method);
        Interrupt::Restart
    }

    /// Notes one more call that has been followed for a line's fields. The answer says whether the method has branched
    /// and runs more than once for an element.
    pub fn note_field_method(&mut self, method: MethodId, branches: bool, is_in_inner_loop: bool) -> bool {
        let earlier = self.field_methods.get(&method).copied();
        let branches = branches || earlier == Some(true);
        self.field_methods.insert(method, branches);
        branches && (earlier.is_some() || is_in_inner_loop)
    }
}
