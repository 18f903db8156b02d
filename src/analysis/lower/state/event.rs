//! The reads and writes that the step makes, in order. They show whether two pieces of code may change places.

use std::collections::BTreeSet;

use crate::analysis::lower::values::Spot;
use crate::ir::{Kind, OutputId, Term, VarId};

/// Something that the step does, which may outdate a term.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Assigned(VarId),
    Wrote(OutputId),
    Read(OutputId),
    /// The step read objects of these allocations, which it also changes.
    ReadOwn(BTreeSet<Spot>),
    /// The step changed objects of these allocations.
    WroteOwn(BTreeSet<Spot>),
    /// The objects of these allocations must not change from here on.
    Froze(BTreeSet<Spot>),
}

impl Event {
    /// Whether it changes an output or an object.
    pub fn is_write(&self) -> bool {
        matches!(self, Event::Wrote(_) | Event::WroteOwn(_))
    }

    /// Whether it may change the term's value.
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
