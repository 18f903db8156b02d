//! What a late statement of the loop tells about an early one. Lowering starts again until these stop growing.

use std::collections::{BTreeMap, BTreeSet};

use super::provenance::{Name, Provenance, Spot};
use crate::analysis::effects::Location;
use crate::ir::{JavaType, Refusal};
use crate::java::ast::LocalId;
use crate::java::program::{FieldId, MethodId};

/// The identity of an output.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    Local(LocalId),
    Static(FieldId),
    Part(Holder, Part),
    /// Of a list or builder that is appended to.
    Measure(Box<Cell>, Measure),
    /// For an exit or a commit.
    Own(Spot),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Holder {
    Input(Name),
    /// The values of a map that the loop fills, or what these fields of theirs hold.
    Entry(Box<Cell>, Vec<FieldId>),
    /// The arrays or containers of this type that these inputs lead to, by identity.
    Reached(BTreeSet<Name>, JavaType),
    /// Every object that has the field, by identity.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    Field(FieldId),
    Element,
    Slot,
    Entry,
    Member,
    Items,
    Appended,
    Largest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Measure {
    Size,
    IsFilled,
}

/// The objects that a cell is part of.
#[derive(Clone, Debug, PartialEq)]
pub struct Changed {
    pub name: String,
    pub location: Location,
    pub ty: JavaType,
    pub roots: BTreeSet<Name>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts {
    pub written: BTreeMap<Cell, Changed>,
    /// What the loop puts into each cell.
    pub published: BTreeMap<Cell, Provenance>,
    /// Locals from outside that the step may read before it assigns them.
    pub carried: BTreeSet<LocalId>,
    pub read_maps: BTreeSet<Cell>,
    pub measured: BTreeSet<(Cell, Measure)>,
    /// Allocations whose objects the step changes afterwards.
    pub mutated: BTreeSet<Spot>,
    /// What it puts into those.
    pub stored: Provenance,
    /// Allocations whose objects an output takes as keys.
    pub hashed: BTreeSet<Spot>,
    /// All that each variable is ever given.
    pub ever: BTreeMap<Spot, Provenance>,
    /// Inner loops that write to an output in which the iteration has stored an object of its own.
    pub overwriting: BTreeSet<Spot>,
    /// Methods that are given a running value, and whether their bodies could be followed.
    pub followed: BTreeMap<MethodId, bool>,
    /// Methods that read a line's fields, and are better not followed.
    pub opaque_readers: BTreeSet<MethodId>,
    /// Inner loops that have no source, and cannot be kept as the user's own code either.
    pub open_ended: BTreeSet<Spot>,
    /// Statements to keep as the user's own code, each with why it could not be followed.
    pub quoted: BTreeMap<Spot, Refusal>,
}

impl Cell {
    /// Whether it is the map's cell, or part of one of its entries.
    pub fn is_within(&self, map: &Cell) -> bool {
        self == map || matches!(self, Cell::Part(Holder::Entry(parent, _), _) if parent.is_within(map))
    }
}

impl Facts {
    pub fn changes_entries(&self) -> bool {
        self.written.keys().any(|cell| matches!(cell, Cell::Part(Holder::Entry(..), _)))
    }

    pub fn is_parent(&self, map: &Cell) -> bool {
        self.written.keys().any(|cell| matches!(cell, Cell::Part(Holder::Entry(parent, _), _) if **parent == *map))
    }
}
