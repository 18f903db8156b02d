//! The abstract heap: which objects a variable or a slot may hold. It only ever grows.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use indexmap::IndexSet;

use crate::analysis::effects::Base;
use crate::analysis::effects::hierarchy::Hierarchy;
use crate::analysis::effects::types::meet;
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

/// The piece of syntax at which an object is allocated or a method is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodeSite(usize);

impl CodeSite {
    /// Stands for every call that the program's text does not spell out, such as a map's calls of `hashCode`.
    pub const IMPLIED: CodeSite = CodeSite(0);

    pub fn of<T>(syntax: &T) -> CodeSite {
        CodeSite(std::ptr::from_ref(syntax).addr())
    }
}

/// How the code reaches an **existing** object: one that was there before the code ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectOrigin {
    pub base: Base,
    pub deep: bool,
}

impl ObjectOrigin {
    pub fn at(base: Base) -> ObjectOrigin {
        ObjectOrigin { base, deep: false }
    }

    pub fn deeper(self) -> ObjectOrigin {
        ObjectOrigin { deep: true, ..self }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Object<'p> {
    /// Any existing object of this static type.
    Existing(ObjectOrigin, JavaType),
    /// A new object of one of the user's classes.
    Instance(CodeSite, ClassId),
    /// A new array or library object. One call can make several, which `part` tells apart.
    Made { site: CodeSite, part: Option<CodeSite> },
    /// A lambda or method reference; one with an origin existed before.
    Closure { code: At<'p, Expr>, file: FileId, class: ClassId, origin: Option<ObjectOrigin> },
    /// A function that a library method returned.
    Function(CodeSite, At<'p, Flow>),
    /// An object that a library keeps for itself, and that the code must not change.
    Shared,
    /// An immutable library object that is hashed by its address.
    HashedByAddress,
}

impl Object<'_> {
    pub fn origin(&self) -> Option<ObjectOrigin> {
        match self {
            Object::Existing(origin, _) => Some(*origin),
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
    /// The arguments of a function that is called again while it runs. `Result` holds what it returns.
    Input,
    Result,
}

pub struct Heap<'p> {
    classes: &'p Hierarchy<'p>,
    objects: IndexSet<Rc<Object<'p>>>,
    slots: Vec<BTreeMap<Slot, Value>>,
    /// What the code has put into existing objects. Any of those may be an alias of any other.
    escaped: BTreeMap<Slot, Value>,
    has_grown: bool,
}

pub fn union(values: &[Value]) -> Value {
    values.iter().flatten().copied().collect()
}

/// Adds to a value, and tells whether it grew.
pub(super) fn grow(value: &mut Value, more: &Value) -> bool {
    let before = value.len();
    value.extend(more);
    value.len() > before
}

impl<'p> Heap<'p> {
    pub fn new(classes: &'p Hierarchy<'p>) -> Self {
        Heap { classes, objects: IndexSet::new(), slots: vec![], escaped: BTreeMap::new(), has_grown: false }
    }

    pub fn classes(&self) -> &'p Hierarchy<'p> {
        self.classes
    }

    pub fn start_traversal(&mut self) {
        self.has_grown = false;
    }

    /// Whether a slot holds more than it did when this traversal started.
    pub fn has_grown(&self) -> bool {
        self.has_grown
    }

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

    /// `None` for an object that is new, or that a library keeps.
    pub fn origin(&self, id: ObjectId) -> Option<ObjectOrigin> {
        self.objects[id.0].origin()
    }

    /// Whether it is a new array or library object.
    pub fn is_made(&self, id: ObjectId) -> bool {
        matches!(*self.objects[id.0], Object::Made { .. })
    }

    /// The class of a new object of the user's, or the static class of an existing object.
    pub fn class_of(&self, id: ObjectId) -> Option<ClassId> {
        match &*self.objects[id.0] {
            Object::Existing(_, ty) => self.classes.class_of(ty),
            Object::Instance(_, class) => Some(*class),
            _ => None,
        }
    }

    pub fn is_users(&self, id: ObjectId) -> bool {
        self.class_of(id).is_some_and(|class| self.classes.is_users(class))
    }

    /// An existing object of this type, unless the type is a value, which analysis does not follow.
    pub fn existing(&mut self, origin: ObjectOrigin, ty: &JavaType) -> Value {
        match ty {
            JavaType::Wildcard { .. } => self.existing(origin, &ty.upper_bound()),
            JavaType::Variable { bound, .. } => self.existing(origin, bound),
            JavaType::Unknown | JavaType::Intersection(_) if !self.classes.is_value(ty) => {
                let first = Some(ty.erased()).filter(|it| *it != JavaType::Unknown);
                self.existing(origin, &first.unwrap_or_else(JavaType::object))
            }
            _ if self.classes.is_value(ty) => self.narrow(Value::new(), ty),
            _ => self.value(Object::Existing(origin, ty.clone())),
        }
    }

    /// The objects of `value` that can have this static type, described as closely as it allows.
    pub fn narrow(&mut self, value: Value, ty: &JavaType) -> Value {
        if self.classes.is_value(ty) {
            return if self.classes.is_hashed_by_address(ty) {
                self.value(Object::HashedByAddress)
            } else {
                Value::new()
            };
        }
        if value.is_empty() {
            return value;
        }
        let (program, wanted) = (self.classes.program(), self.classes.class_of(ty));
        let is_array = ty.component().is_some();
        let mut narrowed = Value::new();
        for id in value {
            let fits = match (&*self.object(id), wanted) {
                (Object::Existing(origin, known), _) => match meet(self.classes, known, ty) {
                    Some(closer) if closer != *known => {
                        narrowed.extend(self.existing(*origin, &closer));
                        false
                    }
                    closer => closer.is_some(),
                },
                (Object::Instance(_, class), Some(wanted)) => {
                    program.class(*class).incomplete || self.classes.extends(*class, &program.class(wanted).name)
                }
                (Object::Instance(..), None) => !is_array,
                (Object::Made { .. } | Object::HashedByAddress, Some(wanted)) => !self.classes.is_users(wanted),
                _ => true,
            };
            narrowed.extend(fits.then_some(id));
        }
        narrowed
    }

    pub fn has(&self, id: ObjectId, slot: Slot) -> bool {
        self.slots[id.0].contains_key(&slot)
    }

    pub fn get(&self, id: ObjectId, slot: Slot) -> Value {
        self.slots[id.0].get(&slot).cloned().unwrap_or_default()
    }

    pub fn put(&mut self, id: ObjectId, slot: Slot, value: &Value) {
        // Even an empty slot for keys marks the object as a map.
        self.has_grown |= !self.has(id, slot) && slot == Slot::Keys;
        self.has_grown |= grow(self.slots[id.0].entry(slot).or_default(), value);
    }

    pub fn escape(&mut self, slot: Slot, value: &Value) {
        self.has_grown |= grow(self.escaped.entry(slot).or_default(), value);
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

    /// The comparators of sorted collections. The guard on an existing one admits only the natural order.
    pub fn orders(&self, containers: &Value) -> Value {
        self.with_backing(containers).into_iter().flat_map(|id| self.get(id, Slot::Order)).collect()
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
