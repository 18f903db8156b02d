//! What is known at one point of the step.

use std::collections::{BTreeMap, BTreeSet};

use super::provenance::{Provenance, Spot, Value};
use crate::ir::{Kind, Op, OutputId, Term, VarId};
use crate::java::ast::LocalId;

#[derive(Clone, Debug, Default)]
pub struct Env {
    /// Control does not get here.
    pub dead: bool,
    /// Of each variable.
    pub provenance: BTreeMap<Spot, Provenance>,
    pub holds: BTreeSet<Term>,
    /// Variables that hold a term's present value.
    pub available: BTreeMap<Term, Term>,
    /// Reads of cells whose keys the container has accepted.
    pub touched: BTreeSet<Term>,
    /// Reads of cells that hold an object of this iteration.
    pub forwarded: BTreeMap<Term, Value>,
    /// Locals from outside that this iteration has surely assigned.
    pub assigned: BTreeSet<LocalId>,
    /// Allocations that a container has hashed, or that later iterations may read.
    pub frozen: BTreeSet<Spot>,
    /// Allocations that have become a map's entry, and are only to be seen as that.
    pub given_away: BTreeSet<Spot>,
}

/// Something that the step does, which may outdate a term.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Assigned(VarId),
    Wrote(OutputId),
    Read(OutputId),
    ReadOwn(BTreeSet<Spot>),
    WroteOwn(BTreeSet<Spot>),
    Froze(BTreeSet<Spot>),
}

impl Event {
    pub fn outdates(&self, term: &Term) -> bool {
        term.any(&mut |part| match (self, part.kind()) {
            (Event::Assigned(var), Kind::Var(other)) => var == other,
            (Event::Wrote(output), Kind::Read(other, _)) => output == other,
            _ => false,
        })
    }

    /// Whether `later` changes what this one read.
    pub fn is_disturbed_by(&self, later: &Event) -> bool {
        match (self, later) {
            (Event::Read(a), Event::Wrote(b)) => a == b,
            (Event::ReadOwn(a), Event::WroteOwn(b)) => !a.is_disjoint(b),
            _ => false,
        }
    }

    /// Whether it matters which of the two comes first.
    pub fn clashes_with(&self, other: &Event) -> bool {
        let both_write = matches!((self, other), (Event::WroteOwn(a), Event::WroteOwn(b)) if !a.is_disjoint(b));
        both_write || self.is_disturbed_by(other) || other.is_disturbed_by(self)
    }
}

impl Env {
    pub fn join(self, other: Env) -> Env {
        let (mut env, other) = match (self.dead, other.dead) {
            (true, _) => return other,
            (_, true) => return self,
            _ => (self, other),
        };
        for (spot, from) in other.provenance {
            env.provenance.entry(spot).and_modify(|own| *own = own.join(&from)).or_insert(from);
        }
        env.holds.retain(|fact| other.holds.contains(fact));
        env.available.retain(|term, var| other.available.get(term) == Some(var));
        env.touched.retain(|read| other.touched.contains(read));
        env.forwarded.retain(|read, value| other.forwarded.get(read) == Some(value));
        env.assigned.retain(|local| other.assigned.contains(local));
        env.frozen.extend(other.frozen);
        env.given_away.extend(other.given_away);
        env
    }

    pub fn assume(&mut self, cond: &Term) {
        for fact in cond.conjuncts() {
            let source = |part: &Term| {
                let is_read = |term: &&Term| matches!(term.kind(), Kind::Read(..));
                self.available.iter().filter(|(_, var)| *var == part).map(|(term, _)| term).find(is_read).cloned()
            };
            let of_cells = fact.substitute(&mut |part| part.as_var().and_then(|_| source(part)));
            self.holds.extend([fact, of_cells]);
        }
    }

    pub fn knows(&self, cond: &Term) -> bool {
        cond.conjuncts().iter().all(|part| part.as_bool() == Some(true) || self.holds.contains(part))
    }

    pub fn is_present(&self, reference: &Term) -> bool {
        self.knows(&reference.is_null().negated())
    }

    /// Drops what is known of the terms that are `stale`. A map that the loop reads never loses an entry.
    pub fn forget(&mut self, stale: &dyn Fn(&Term) -> bool, is_map: &dyn Fn(OutputId) -> bool) {
        let is_presence = |fact: &Term| {
            let tested = fact.operands(Op::Not).and_then(|inner| inner[0].operands(Op::Eq));
            matches!(tested, Some([cell, null]) if *null.kind() == Kind::Null
                && matches!(cell.kind(), Kind::Read(output, _) if is_map(*output)))
        };
        self.holds.retain(|fact| !stale(fact) || is_presence(fact));
        self.available.retain(|term, _| !stale(term));
        self.forwarded.retain(|read, _| !stale(read));
    }
}
