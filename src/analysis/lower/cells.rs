//! Outputs: finding the cell that a piece of memory is, and reading and writing it.

use std::collections::BTreeSet;

use super::env::Event;
use super::facts::{Cell, Changed, Holder, Part};
use super::packed::packed_element;
use super::provenance::{Entry, Name, Provenance, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::effects::Location;
use crate::ir::{Access, Insert, JavaType, Kind, Output, OutputId, Reason, Refusal, Region, Root, Stmt, Term, Type};
use crate::java::program::FieldId;

/// The planner keeps a set of outputs in one word.
const MAX_OUTPUTS: usize = 128;

#[derive(Clone)]
pub struct Located {
    pub cell: Cell,
    pub output: OutputId,
    pub keys: Vec<Term>,
    /// Of what the cell holds.
    pub ty: JavaType,
}

/// A part of some object.
pub struct Address {
    pub holder: Value,
    pub part: Part,
    pub key: Option<Value>,
    /// Of the field, the element or the value.
    pub ty: JavaType,
    pub name: String,
}

pub fn elements_of(array: &JavaType) -> Location {
    Location::Elements(array.component().filter(|ty| ty.prim().is_some()).cloned().unwrap_or_else(JavaType::object))
}

impl Address {
    pub fn location(&self) -> Location {
        match self.part {
            Part::Field(field) => Location::Field(field),
            Part::Element => elements_of(&self.holder.ty),
            Part::Appended => Location::Library,
            Part::Items if self.holder.ty.is_class("java.util.StringJoiner") => Location::Library,
            _ if packed_element(&self.holder.ty).is_some() => Location::Library,
            _ => Location::Collection,
        }
    }
}

impl Lowering<'_, '_> {
    fn output_for(&mut self, cell: Cell, output: Output, keys: Vec<Term>, ty: JavaType) -> Lowered<Located> {
        if self.outputs.len() == MAX_OUTPUTS && !self.outputs.contains_key(&cell) {
            return Err(self.refusal(Reason::TooLarge, format!("the loop has more than {MAX_OUTPUTS} outputs")));
        }
        // A generic field, or a container under a raw type, can be used for values that have no class in common.
        if let Some(Output { cell: Type::Ref(known), name, .. }) = self.outputs.get(&cell)
            && matches!(&output.cell, Type::Ref(other) if !self.may_coincide(known, other))
        {
            return Err(self.unsupported(&format!("`{name}`, which holds values of different types")));
        }
        let entry = self.outputs.entry(cell.clone());
        let id = OutputId(entry.index() as u32);
        entry.or_insert(output);
        Ok(Located { cell, output: id, keys, ty })
    }

    pub(super) fn scalar(
        &mut self,
        cell: Cell,
        name: &str,
        root: Root,
        ty: JavaType,
        start: Option<Term>,
    ) -> Lowered<Located> {
        self.output_for(cell, Output { start, ..output(name, root, Type::of(&ty)) }, vec![], ty)
    }

    /// The cell, if the loop writes it.
    pub(super) fn written_cell(&self, holder: &Value, part: Part) -> Option<Cell> {
        let from = &holder.from;
        let exact = exact_holder(from).map(|holder| Cell::Part(holder, part));
        if let Some(cell) = exact.filter(|cell| self.facts.written.contains_key(cell)) {
            return Some(cell);
        }
        let matches = |cell: &&Cell| match cell {
            Cell::Part(Holder::Any, own) => *own == part,
            Cell::Part(Holder::Reached(roots, ty), own) => {
                *own == part && *ty == holder.ty && self.overlap(roots, &from.roots)
            }
            _ => false,
        };
        let is_old = from.old && !from.running && from.fresh.is_empty();
        self.facts.written.keys().find(matches).filter(|_| is_old).cloned()
    }

    /// The output that a read at this address sees, if the loop writes it.
    pub(super) fn cell_to_read(&mut self, address: &Address) -> Lowered<Option<Located>> {
        match (self.written_cell(&address.holder, address.part), self.phase) {
            (None, _) | (_, Phase::Before) => Ok(None),
            (Some(_), Phase::Bound) => Err(self.bound_changes(&address.name)),
            (Some(cell), Phase::Step) => self.locate(cell, address).map(Some),
        }
    }

    pub(super) fn bound_changes(&self, name: &str) -> Refusal {
        self.refusal(Reason::SourceModified, format!("the loop changes `{name}`, which decides what it ranges over"))
    }

    /// The holder is not the iteration's own.
    pub(super) fn cell_to_write(&mut self, address: &Address) -> Lowered<Located> {
        let (from, name) = (&address.holder.from, &address.name);
        let holder = match (exact_holder(from), address.part) {
            _ if self.phase != Phase::Step => return Err(self.unsupported("a change made by the loop's header")),
            (Some(holder), _) => holder,
            _ if from.running => {
                let message = format!("`{name}` belongs to an object that an earlier iteration may have chosen");
                return Err(self.refusal(Reason::LoopCarried, message));
            }
            _ if !from.fresh.is_empty() || from.roots.is_empty() => {
                let message = format!("`{name}` belongs to an object that may be new, or may be shared");
                return Err(self.refusal(Reason::UnsupportedUpdate, message));
            }
            (None, Part::Field(_)) => Holder::Any,
            (None, _) => Holder::Reached(from.roots.clone(), address.holder.ty.clone()),
        };
        let cell = self.written_cell(&address.holder, address.part).unwrap_or(Cell::Part(holder, address.part));
        let (location, ty) = (address.location(), address.holder.ty.clone());
        self.will_write(&cell, Changed { name: name.clone(), location, ty, roots: from.roots.clone() })?;
        self.locate(cell, address)
    }

    pub(super) fn will_write(&mut self, cell: &Cell, changed: Changed) -> Lowered<()> {
        if let Some(known) = self.facts.written.get_mut(cell) {
            known.roots.extend(changed.roots);
            return Ok(());
        }
        // What seemed to be reached from an input may turn out to be an entry of this cell.
        let is_guess = |cell: &Cell| matches!(cell, Cell::Part(Holder::Reached(..) | Holder::Any, _));
        if matches!(cell, Cell::Part(_, Part::Entry)) && !is_guess(cell) {
            self.facts.written.retain(|cell, _| !is_guess(cell));
        }
        self.facts.written.insert(cell.clone(), changed);
        Err(self.again())
    }

    fn locate(&mut self, cell: Cell, address: &Address) -> Lowered<Located> {
        let Cell::Part(holder, part) = &cell else { return Err(self.again()) };
        let (access, content) = match *part {
            Part::Field(field) => (Access::Field(self.field_ref(field)), Type::of(&address.ty)),
            Part::Element => (Access::Element, Type::of(&address.ty)),
            Part::Slot => (Access::Slot, Type::of(&address.ty)),
            Part::Entry => {
                let write_only = !self.facts.read_maps.contains(&cell);
                (Access::Entry { insert: Insert::Never, write_only }, Type::of(&address.ty))
            }
            Part::Member => (Access::Member, Type::BOOL),
            Part::Items => (Access::Items, Type::Seq(Box::new(Type::of(&address.ty)))),
            Part::Largest => (Access::Largest, Type::of(&address.ty)),
            Part::Appended => (Access::Appended, Type::Text),
        };
        let (mut found, mut keys) = (output(&address.name, Root::Key, content), vec![]);
        let mut owner = address.holder.ty.clone();
        match (holder, &address.holder.from.entry) {
            (Holder::Input(name), _) => {
                let var = self.inputs.get(name).and_then(|input| input.term.as_var());
                let var = var.ok_or_else(|| self.again())?;
                found.root = Root::Object(var);
                if field_of(*part).is_none() {
                    found.name.clone_from(&self.variables[var.0 as usize].name);
                }
            }
            (Holder::Entry(..), Some(entry)) => {
                let (id, _, map) = self.outputs.get_full(&entry.map).ok_or_else(|| self.again())?;
                (found.root, found.path, found.keys) = (map.root.clone(), map.path.clone(), map.keys.clone());
                found.parent = Some(OutputId(id as u32));
                found.path.extend(entry.fields.iter().map(|(id, ty)| (Access::Field(self.field_ref(*id)), ty.clone())));
                let inside = entry.fields.iter().map(|(id, _)| *id).chain(field_of(*part));
                found.name =
                    inside.fold(format!("{}[]", map.name), |name, id| name + "." + &self.program.field(id).name);
                keys.clone_from(&entry.keys);
                if entry.fields.is_empty() {
                    self.require_present(&address.holder.term);
                }
            }
            _ => {
                if let Part::Field(field) = part {
                    owner = self.declarable(&self.class_type(self.program.field(*field).owner));
                }
                found.keys.push(Type::Ref(owner.clone()));
                keys.push(self.bound(&address.holder.term));
            }
        }
        found.path.push((access, owner));
        if let Some(key) = &address.key {
            found.keys.push(Type::of(&key.ty));
            keys.push(self.bound(&key.term));
        }
        self.output_for(cell, found, keys, address.ty.clone())
    }

    pub(super) fn cell_term(&self, cell: &Located) -> Term {
        Term::new(Kind::Read(cell.output, cell.keys.clone()), self.outputs[cell.output.0 as usize].cell.clone())
    }

    /// `start` says where the value that the cell had before the loop is from.
    pub(super) fn read(&mut self, cell: &Located, start: &Provenance) -> Value {
        let (read, region) = (self.cell_term(cell), self.region());
        self.outputs[cell.output.0 as usize].read_at.get_or_insert(region);
        self.record(Event::Read(cell.output));
        if let Some(value) = self.env.forwarded.get(&read) {
            return value.clone();
        }
        // The first touch can fail, so it is a statement.
        let is_first = !cell.keys.is_empty() && self.env.touched.insert(read.clone());
        let term = if is_first { self.bound(&read) } else { self.env.available.get(&read).cloned().unwrap_or(read) };
        let published = self.facts.published.get(&cell.cell).cloned().unwrap_or_default();
        let entry = matches!(cell.cell, Cell::Part(_, Part::Entry)).then(|| Entry {
            map: cell.cell.clone(),
            keys: cell.keys.clone(),
            fields: vec![],
        });
        let from = Provenance { old: true, running: true, entry, ..start.join(&published).blurred() };
        self.typed(term, cell.ty.clone(), from)
    }

    pub(super) fn write(&mut self, cell: &Located, value: Value) -> Lowered<()> {
        if self.phase != Phase::Step {
            return Err(self.unsupported("a change made by the loop's header"));
        }
        let (read, region) = (self.cell_term(cell), self.region());
        let output = &mut self.outputs[cell.output.0 as usize];
        if output.written_at == Region::default() {
            output.written_at = region;
        }
        self.publish(&cell.cell, &value.from);
        let is_present = value.term.ty().is_ref() && self.env.is_present(&value.term);
        let is_in_place = matches!(cell.cell, Cell::Part(_, Part::Element | Part::Slot | Part::Field(_)));
        let value = if is_in_place && value.from.is_own() && !value.from.fresh.is_empty() {
            self.settled(value)
        } else {
            value
        };
        self.emit(Stmt::Write { output: cell.output, keys: cell.keys.clone(), value: value.term.clone() });
        self.record(Event::Wrote(cell.output));
        self.env.touched.insert(read.clone());
        if is_present {
            self.env.assume(&read.is_null().negated());
        }
        if is_in_place && value.from.is_own() && !value.from.fresh.is_empty() {
            self.env.forwarded.insert(read, value);
        }
        Ok(())
    }

    pub(super) fn publish(&mut self, cell: &Cell, from: &Provenance) {
        if *from != Provenance::default() {
            let published = self.facts.published.entry(cell.clone()).or_default();
            *published = published.join(&from.blurred());
        }
    }

    /// Whether the same object can plainly be reached from both.
    pub(super) fn overlap(&self, a: &BTreeSet<Name>, b: &BTreeSet<Name>) -> bool {
        let through = |field| self.obligations.fields.contains(&field);
        a.iter().any(|a| b.iter().any(|b| a.is_under(b, &through) || b.is_under(a, &through)))
    }
}

fn output(name: &str, root: Root, cell: Type) -> Output {
    let (path, keys, written_at) = (vec![], vec![], Region::default());
    Output {
        name: name.to_owned(),
        root,
        path,
        keys,
        cell,
        parent: None,
        start: None,
        written_at,
        read_at: None,
        has_several_calls: false,
    }
}

fn exact_holder(from: &Provenance) -> Option<Holder> {
    let of_entry = |entry: &Entry| {
        Holder::Entry(Box::new(entry.map.clone()), entry.fields.iter().map(|(field, _)| *field).collect())
    };
    from.input.clone().map(Holder::Input).or_else(|| from.entry.as_ref().map(of_entry))
}

fn field_of(part: Part) -> Option<FieldId> {
    if let Part::Field(field) = part { Some(field) } else { None }
}
