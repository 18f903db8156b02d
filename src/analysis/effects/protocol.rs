//! `equals`, `hashCode`, `toString` and `compareTo`: the methods that libraries call on any object.

use super::fault::{Fault, Outcome};
use super::heap::{Object, ObjectId, Site, Slot, Value};
use super::hierarchy::{COMPARABLE, Callee, OBJECT, THROWABLE};
use super::memory::touch;
use super::query::Query;
use crate::ir::JavaType;
use crate::java::program::ClassId;
use crate::models::{Kind, Member};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Protocol {
    Equal,
    Hash,
    Text,
    Compare,
}

impl Protocol {
    pub fn of(method: &str, arity: usize) -> Option<Protocol> {
        let all = [Protocol::Equal, Protocol::Hash, Protocol::Text, Protocol::Compare];
        all.into_iter().find(|it| it.method() == method && usize::from(it.is_binary()) == arity)
    }

    fn method(self) -> &'static str {
        ["equals", "hashCode", "toString", "compareTo"][self as usize]
    }

    fn is_binary(self) -> bool {
        matches!(self, Protocol::Equal | Protocol::Compare)
    }

    pub fn owner(self) -> &'static str {
        if self == Protocol::Compare { COMPARABLE } else { OBJECT }
    }
}

impl Query<'_> {
    /// Calls the method on the receivers, with `others` as its argument if it has one.
    pub fn protocol(&mut self, protocol: Protocol, receivers: &Value, others: &Value) -> Outcome<()> {
        let done = (protocol, receivers.clone(), others.clone(), self.allows_addresses);
        if receivers.is_empty() || !self.protocols_done.insert(done.clone()) {
            return Ok(());
        }
        let callee = Callee::Implied { owner: protocol.owner(), name: protocol.method() };
        let args = &[others.clone()][..usize::from(protocol.is_binary())];
        let outcome = self.dispatch(callee, receivers, args, Site::default()).map(drop);
        if outcome.is_err() {
            self.protocols_done.remove(&done);
        }
        outcome
    }

    /// A set or map hashes, compares or sorts these keys, among those that it holds.
    pub fn key(&mut self, containers: &Value, keys: &Value) -> Outcome<()> {
        let keys = keys | &self.members(containers)?;
        self.with_addresses(|query| query.protocol(Protocol::Hash, &keys, &Value::new()))?;
        self.protocol(Protocol::Equal, &keys, &keys)?;
        self.compare(&keys, &self.orders(containers))
    }

    pub fn with_addresses(&mut self, act: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let around = std::mem::replace(&mut self.allows_addresses, true);
        let outcome = act(self);
        self.allows_addresses = around;
        outcome
    }

    /// A comparator may be null, which means the natural order.
    pub fn compare(&mut self, objects: &Value, comparators: &Value) -> Outcome<()> {
        if !comparators.is_empty() {
            self.apply(comparators, std::slice::from_ref(objects), Site::default())?;
        }
        self.protocol(Protocol::Compare, objects, objects)
    }

    pub fn class_of(&self, id: ObjectId) -> Option<ClassId> {
        match &*self.heap.object(id) {
            Object::Outer(_, ty) => self.classes.class_of(ty),
            Object::Instance(_, class) => Some(*class),
            _ => None,
        }
    }

    /// The library's own implementations: they read the object, and go on to what it holds.
    pub fn library_protocol(&mut self, protocol: Protocol, receivers: &Value, others: &Value) -> Outcome<()> {
        self.spend(10);
        self.footprint.may_throw |= protocol == Protocol::Compare;
        self.footprint.allocates |= protocol == Protocol::Text;
        let mut held = Value::new();
        for &id in receivers {
            self.check_address(protocol, id)?;
            held.extend(self.inspect(id, protocol)?);
        }
        if receivers.iter().any(|id| self.has_library_state(*id)) && protocol.is_binary() {
            for &id in others {
                if let Object::Outer(origin, ty) = &*self.heap.object(id)
                    && self.class_of(id).is_some_and(|class| self.classes.kind(class) == Some(&Kind::Open))
                {
                    self.open(*origin, ty);
                }
                held.extend(self.inspect(id, protocol)?);
            }
        }
        match protocol {
            // Sets and maps are compared by looking their members up.
            Protocol::Equal if !held.is_empty() => {
                self.key(&Value::new(), &held)?;
                self.compare(&held, &self.orders(&(receivers | others)))
            }
            Protocol::Equal | Protocol::Compare => Ok(()),
            Protocol::Hash | Protocol::Text => self.protocol(protocol, &held, &Value::new()),
        }
    }

    fn has_library_state(&self, id: ObjectId) -> bool {
        match self.class_of(id) {
            Some(class) if self.classes.is_users(class) => {
                let is_container = |name| self.classes.extends(class, name);
                !self.classes.is_plain(class)
                    || ["java.util.Collection", "java.util.Map", "java.util.Map$Entry"].into_iter().any(is_container)
            }
            Some(class) => self.program.class(class).name != "java.lang.Enum",
            None => matches!(*self.heap.object(id), Object::Made { .. } | Object::Shared),
        }
    }

    /// Reads the library's part of an object, and gives what it holds.
    fn inspect(&mut self, id: ObjectId, protocol: Protocol) -> Outcome<Value> {
        if !self.has_library_state(id) {
            return Ok(Value::new());
        }
        let this = Value::from([id]);
        self.footprint.may_throw = true;
        // These methods visit all that a collection holds. What the code has made itself was costly if it is large.
        let may_be_large = |id: &ObjectId| {
            self.heap.object(*id).origin().is_some() && self.class_of(*id).is_none_or(|class| !self.is_scalar(class))
        };
        self.footprint.is_costly |=
            protocol != Protocol::Compare && self.heap.with_backing(&this).iter().any(may_be_large);
        match (&*self.heap.object(id), self.class_of(id)) {
            // Dispatch has dealt with the user's subclasses.
            (Object::Outer(origin, _), Some(class)) if self.classes.kind(class) == Some(&Kind::Open) => {
                let locations = self.open_locations(class);
                let holds_objects =
                    locations.len() > 1 && protocol != Protocol::Compare && !self.classes.extends(class, COMPARABLE);
                self.footprint.reads.extend(locations.into_iter().map(|location| touch(*origin, location)));
                Ok(if holds_objects { self.outer(origin.deeper(), &JavaType::object()) } else { Value::new() })
            }
            (_, Some(class)) if self.classes.extends(class, THROWABLE) => {
                self.read(&this)?;
                for name in ["getMessage", "getLocalizedMessage"].into_iter().filter(|_| protocol == Protocol::Text) {
                    self.dispatch(Callee::Implied { owner: THROWABLE, name }, &this, &[], Site::default())?;
                }
                Ok(Value::new())
            }
            _ => Ok(&self.contents(&this, Slot::Items)? | &self.contents(&this, Slot::Keys)?),
        }
    }

    /// An object that existed before has one address here and another on a worker.
    fn check_address(&self, protocol: Protocol, id: ObjectId) -> Outcome<()> {
        if protocol.is_binary() || self.allows_addresses {
            return Ok(());
        }
        match (&*self.heap.object(id), self.class_of(id)) {
            (Object::Token, _) if protocol == Protocol::Hash => Err(Fault::address("constant")),
            (Object::Outer(_, ty), None) => Err(Fault::address(&ty.to_string())),
            (Object::Outer(..), Some(class)) => {
                let member = Member { owner: OBJECT, name: protocol.method(), params: &[] };
                let is_by_content = match self.classes.inherited_kind(class) {
                    Some(Kind::Collection | Kind::Mutable) => {
                        self.effects.models.rule(&self.classes.lineage_names(class), &member).is_some()
                    }
                    _ => protocol == Protocol::Text || !self.classes.extends(class, "java.lang.Enum"),
                };
                if is_by_content { Ok(()) } else { Err(Fault::address(self.classes.simple_name(class))) }
            }
            _ => Ok(()),
        }
    }
}
