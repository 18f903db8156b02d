//! Where a reference came from, which says what may alias it.
//!
//! ```java
//! for (Order order : orders) {         // `order` is old, and its root is the input `orders`
//!     Line line = new Line(order);     // `line` is this iteration's own, and reaches that root
//!     Total total = totals.get(key);   // `total` is running: it came out of an output
//! }
//! ```

use std::collections::BTreeSet;

use super::cell::Cell;
use crate::ir::{JavaType, Term};
use crate::java::ast::LocalId;
use crate::java::program::{ClassId, FieldId};

/// A place in the code: the offsets of the inlined calls that lead to it, then its own.
pub type Spot = Vec<u32>;

/// The name of an input, which is a value that is fixed before the loop starts.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Name {
    /// `this`, or an enclosing instance.
    This(ClassId),
    Local(LocalId),
    Static(FieldId),
    Field(Box<Name>, FieldId),
    /// What the loop's header computes.
    Computed(usize),
}

impl Name {
    /// Whether it is `root`, or is found from there through fields that `through` admits.
    pub fn is_under(&self, root: &Name, through: &dyn Fn(FieldId) -> bool) -> bool {
        self == root || matches!(self, Name::Field(holder, field) if through(*field) && holder.is_under(root, through))
    }
}

/// The value of a map that the loop fills, or what its fields lead to.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub map: Cell,
    pub keys: Vec<Term>,
    /// The fields that lead on from the map's value, each with the type of the object that has it.
    pub fields: Vec<(FieldId, JavaType)>,
}

/// The default is the provenance of a primitive, an immutable object and null.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Provenance {
    /// The inputs whose objects it may be, or reach.
    pub roots: BTreeSet<Name>,
    /// The allocations of the step whose objects it may be, or reach.
    pub fresh: BTreeSet<Spot>,
    /// It may have existed before the loop.
    pub old: bool,
    /// It may have come out of an output, so any iteration may have put it there.
    pub running: bool,
    /// It may hold an object that came out of an output.
    pub holds_running: bool,
    /// It is exactly this input.
    pub input: Option<Name>,
    /// It is exactly this entry, or null.
    pub entry: Option<Entry>,
}

impl Provenance {
    pub fn of_input(name: Name) -> Provenance {
        Provenance { roots: [name.clone()].into(), old: true, input: Some(name), ..Provenance::default() }
    }

    /// This iteration allocated it, so no other can see it.
    pub fn is_own(&self) -> bool {
        !self.old && !self.running
    }

    pub fn join(&self, other: &Provenance) -> Provenance {
        Provenance {
            roots: &self.roots | &other.roots,
            fresh: &self.fresh | &other.fresh,
            old: self.old || other.old,
            running: self.running || other.running,
            holds_running: self.holds_running || other.holds_running,
            input: self.input.clone().filter(|_| self.input == other.input),
            entry: self.entry.clone().filter(|_| self.entry == other.entry),
        }
    }

    /// The same provenance, without the claim to be one particular input or entry.
    pub fn blurred(&self) -> Provenance {
        Provenance { input: None, entry: None, ..self.clone() }
    }

    /// The provenance of a new object that holds this one.
    pub fn wrapped(&self, allocation: Spot) -> Provenance {
        let holds_running = self.running || self.holds_running;
        let mut wrapped = Provenance { old: false, running: false, holds_running, ..self.blurred() };
        wrapped.fresh.insert(allocation);
        wrapped
    }

    /// The provenance of an object that this one holds.
    pub fn inside(&self) -> Provenance {
        let (old, running) = (self.old || !self.roots.is_empty(), self.running || self.holds_running);
        Provenance { old, running, ..self.blurred() }
    }
}
