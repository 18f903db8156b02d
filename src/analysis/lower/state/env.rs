//! What is known at one point of the step. Where two paths meet, only what is known on both remains.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::lower::values::{Provenance, Spot, Value};
use crate::ir::{Kind, Op, OutputId, Term};
use crate::java::ast::LocalId;

#[derive(Clone, Debug, Default)]
pub struct Env {
    /// Control does not get here.
    dead: bool,
    /// The provenance of each local's value.
    provenance: BTreeMap<Spot, Provenance>,
    /// Conditions that are true here.
    holds: BTreeSet<Term>,
    /// For a term, the variable that holds its present value.
    available: BTreeMap<Term, Term>,
    /// Reads of cells whose keys the container has accepted, and which therefore cannot fail.
    touched: BTreeSet<Term>,
    /// Reads of cells in which this iteration has stored an object of its own, each with that object.
    forwarded: BTreeMap<Term, Value>,
    /// Locals from outside that this iteration has surely assigned.
    assigned: BTreeSet<LocalId>,
    /// Allocations that must not change any more: a container has hashed them, or later iterations may read them.
    frozen: BTreeSet<Spot>,
    /// Allocations that have become a map's entry, and may only be reached through the map.
    given_away: BTreeSet<Spot>,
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

    /// Drops what is known of the terms that are `stale`. That a map has a key stays known, since no step removes one.
    pub(super) fn forget(&mut self, stale: &dyn Fn(&Term) -> bool, is_map: &dyn Fn(OutputId) -> bool) {
        let is_presence = |fact: &Term| {
            let tested = fact.operands(Op::Not).and_then(|inner| inner[0].operands(Op::Eq));
            matches!(tested, Some([cell, null]) if *null.kind() == Kind::Null
                && matches!(cell.kind(), Kind::Read(output, _) if is_map(*output)))
        };
        self.holds.retain(|fact| !stale(fact) || is_presence(fact));
        self.available.retain(|term, _| !stale(term));
        self.forwarded.retain(|read, _| !stale(read));
    }

    /// What is known after a jump out of an inner loop, given what was known `before` that loop.
    pub(super) fn outside_loop(&self, before: &Env) -> Env {
        Env { assigned: self.assigned.clone(), ..before.clone().join(self.clone()) }
    }

    pub(super) fn is_dead(&self) -> bool {
        self.dead
    }

    pub(super) fn kill(&mut self) {
        self.dead = true;
    }

    pub fn provenance(&self, local: &Spot) -> Provenance {
        self.provenance.get(local).cloned().unwrap_or_default()
    }

    pub fn set_provenance(&mut self, local: Spot, from: Provenance) {
        self.provenance.insert(local, from);
    }

    pub fn clear_provenance(&mut self, local: &Spot) {
        self.provenance.remove(local);
    }

    /// The allocations whose objects some local may hold or reach.
    pub fn held_allocations(&self) -> BTreeSet<Spot> {
        self.provenance.values().flat_map(|from| from.fresh.iter().cloned()).collect()
    }

    pub fn available(&self, term: &Term) -> Option<&Term> {
        self.available.get(term)
    }

    pub(super) fn make_available(&mut self, term: Term, holder: Term) {
        self.available.insert(term, holder);
    }

    /// Notes that the container has accepted the keys of this read. The answer says whether that is new.
    pub fn touch(&mut self, read: &Term) -> bool {
        self.touched.insert(read.clone())
    }

    pub fn forwarded(&self) -> &BTreeMap<Term, Value> {
        &self.forwarded
    }

    pub fn forward(&mut self, read: Term, value: Value) {
        self.forwarded.insert(read, value);
    }

    pub fn is_assigned(&self, local: LocalId) -> bool {
        self.assigned.contains(&local)
    }

    pub fn set_assigned(&mut self, local: LocalId, is_assigned: bool) {
        if is_assigned {
            self.assigned.insert(local);
        } else {
            self.assigned.remove(&local);
        }
    }

    pub fn is_any_frozen(&self, allocations: &BTreeSet<Spot>) -> bool {
        !allocations.is_disjoint(&self.frozen)
    }

    pub fn freeze(&mut self, allocations: &BTreeSet<Spot>) {
        self.frozen.extend(allocations.iter().cloned());
    }

    pub fn given_away(&self) -> &BTreeSet<Spot> {
        &self.given_away
    }

    pub fn give_away(&mut self, allocations: BTreeSet<Spot>) {
        self.given_away.extend(allocations);
    }

    /// Notes that this allocation has made a new object, which is neither frozen nor given away.
    pub fn renew(&mut self, allocation: &Spot) {
        self.frozen.remove(allocation);
        self.given_away.remove(allocation);
    }
}
