//! The abstract heap: which objects a variable or a slot may hold. It only ever grows.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use indexmap::IndexSet;

use super::Base;
use crate::ir::JavaType;
use crate::java::ast::{Expr, LocalId};
use crate::java::program::{ClassId, FieldId, FileId};
use crate::models::Flow;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId(usize);

/// Empty for null, primitives and the library's immutable objects.
pub type Value = BTreeSet<ObjectId>;

/// A piece of syntax, compared by its address.
pub struct At<'p, T>(pub &'p T);

impl<T> Clone for At<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for At<'_, T> {}

impl<T> PartialEq for At<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for At<'_, T> {}

impl<T> Hash for At<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// Where an object is allocated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site(usize);

impl Site {
    pub fn of<T>(syntax: &T) -> Site {
        Site(std::ptr::from_ref(syntax).addr())
    }
}

/// How the code reaches an object that existed before it ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub base: Base,
    pub deep: bool,
}

impl Origin {
    pub fn at(base: Base) -> Origin {
        Origin { base, deep: false }
    }

    pub fn deeper(self) -> Origin {
        Origin { deep: true, ..self }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Object<'p> {
    /// Any object of this static type that existed before.
    Outer(Origin, JavaType),
    /// A new object of one of the user's classes.
    Instance(Site, ClassId),
    /// A new array or library object. One call can make several, which `part` tells apart.
    Made { site: Site, part: Site },
    /// A lambda or method reference; one with an origin existed before.
    Closure { code: At<'p, Expr>, file: FileId, class: ClassId, origin: Option<Origin> },
    /// A function that a library method returned.
    Function(Site, At<'p, Flow>),
    /// The library's own, which nobody may change.
    Shared,
    /// An immutable library object that is hashed by its address.
    Token,
}

impl Object<'_> {
    pub fn origin(&self) -> Option<Origin> {
        match self {
            Object::Outer(origin, _) => Some(*origin),
            Object::Closure { origin, .. } => *origin,
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    Field(FieldId),
    /// Elements; a map's values.
    Items,
    Keys,
    /// A comparator.
    Order,
    /// What a view shows.
    Backing,
    /// An enclosing instance, a lambda's `this`, or a function's receiver.
    Enclosing,
    Captured(LocalId),
    Argument(usize),
    /// What a function is given and gives when it is called again while it runs.
    Input,
    Result,
}

#[derive(Default)]
pub struct Heap<'p> {
    objects: IndexSet<Rc<Object<'p>>>,
    slots: Vec<BTreeMap<Slot, Value>>,
    /// What the code has put into objects that existed before. Any of those may be an alias of any other.
    escaped: BTreeMap<Slot, Value>,
    /// Something has grown, so the analysis has not yet reached its fixed point.
    pub changed: bool,
}

/// Adds to a value, and tells whether it grew.
pub fn grow(value: &mut Value, more: &Value) -> bool {
    let before = value.len();
    value.extend(more);
    value.len() > before
}

impl<'p> Heap<'p> {
    pub fn id(&mut self, object: Object<'p>) -> ObjectId {
        ObjectId(self.objects.get_index_of(&object).unwrap_or_else(|| {
            self.slots.push(BTreeMap::new());
            self.objects.insert_full(Rc::new(object)).0
        }))
    }

    pub fn value(&mut self, object: Object<'p>) -> Value {
        Value::from([self.id(object)])
    }

    pub fn object(&self, id: ObjectId) -> Rc<Object<'p>> {
        self.objects[id.0].clone()
    }

    pub fn has(&self, id: ObjectId, slot: Slot) -> bool {
        self.slots[id.0].contains_key(&slot)
    }

    pub fn get(&self, id: ObjectId, slot: Slot) -> Value {
        self.slots[id.0].get(&slot).cloned().unwrap_or_default()
    }

    pub fn put(&mut self, id: ObjectId, slot: Slot, value: &Value) {
        self.changed |= !self.has(id, slot) && slot == Slot::Keys;
        self.changed |= grow(self.slots[id.0].entry(slot).or_default(), value);
    }

    pub fn escape(&mut self, slot: Slot, value: &Value) {
        self.changed |= grow(self.escaped.entry(slot).or_default(), value);
    }

    pub fn escaped(&self, slot: Slot) -> impl Iterator<Item = ObjectId> {
        self.escaped.get(&slot).into_iter().flatten().copied()
    }

    pub fn all_escaped(&self) -> Value {
        self.reachable(&self.escaped.values().flatten().copied().collect())
    }

    pub fn reachable(&self, roots: &Value) -> Value {
        self.closure(roots, |slot| !matches!(slot, Slot::Input | Slot::Result))
    }

    /// The objects, and those that they are views of.
    pub fn with_backing(&self, views: &Value) -> Value {
        self.closure(views, |slot| slot == Slot::Backing)
    }

    fn closure(&self, roots: &Value, follows: impl Fn(Slot) -> bool) -> Value {
        let mut found = roots.clone();
        let mut pending = Vec::from_iter(roots.iter().copied());
        while let Some(id) = pending.pop() {
            let held = self.slots[id.0].iter().filter(|(slot, _)| follows(**slot)).flat_map(|(_, value)| value);
            pending.extend(held.filter(|next| found.insert(**next)));
        }
        found
    }
}
