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
        // Texts and big numbers are not among the receivers, but comparing or hashing a long one is slow too.
        self.footprint.runs_protocol = true;
        if receivers.is_empty() {
            return Ok(());
        }
        if let Some(&has_ended) = self.protocols_done.get(&done) {
            if !has_ended {
                self.note_recursion(receivers);
            }
            return Ok(());
        }
        self.protocols_done.insert(done.clone(), false);
        let callee = Callee::Implied { owner: protocol.owner(), name: protocol.method() };
        let args = &[others.clone()][..usize::from(protocol.is_binary())];
        let outcome = self.dispatch(callee, receivers, args, Site::default()).map(drop);
        match outcome {
            Ok(()) => self.protocols_done.insert(done, true),
            Err(_) => self.protocols_done.remove(&done),
        };
        outcome
    }

    /// The method leads back to itself, as a tree's `hashCode` does.
    fn note_recursion(&mut self, receivers: &Value) {
        let is_users = |id: &ObjectId| self.class_of(*id).is_some_and(|class| self.classes.is_users(class));
        let is_users = receivers.iter().any(is_users);
        self.footprint.may_diverge |= is_users;
        (self.footprint.may_throw, self.footprint.is_costly) = (true, true);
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
            let is_open = self.class_of(id).is_none_or(|class| self.classes.kind(class) == Some(&Kind::Open));
            self.footprint.may_see_address |= is_open && !protocol.is_binary();
            held.extend(self.inspect(id, protocol)?);
        }
        // `Object.toString` prints the hash code, which may be the program's.
        if protocol == Protocol::Text && self.allows_addresses {
            let is_own = |class| self.classes.is_users(class) || self.classes.kind(class) == Some(&Kind::Open);
            let own = receivers.iter().copied().filter(|id| self.class_of(*id).is_some_and(is_own)).collect();
            self.protocol(Protocol::Hash, &own, &Value::new())?;
        }
        if receivers.iter().any(|id| self.has_library_state(*id)) && protocol.is_binary() {
            for &id in others {
                self.guard_other(id);
                held.extend(self.inspect(id, protocol)?);
            }
        }
        // A date asks the other one for its fields, through an interface that the program may implement.
        let is_date = |class| self.classes.extends(class, "java.time.temporal.TemporalAccessor");
        if protocol == Protocol::Compare {
            let dates = others.iter().copied().filter(|id| self.class_of(*id).is_some_and(is_date)).collect();
            self.read(&dates)?;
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

    /// The library's `equals` calls the methods of its argument, if that is of its own kind, such as another list.
    fn guard_other(&mut self, id: ObjectId) {
        let (Object::Outer(origin, ty), Some(class)) = (&*self.heap.object(id), self.class_of(id)) else { return };
        let classes = self.classes;
        let mut is_open = classes.kind(class) == Some(&Kind::Open);
        for heir in classes.instantiable(class) {
            if self.passes_for_librarys(heir) && !classes.is_passive(heir) {
                self.admit(heir, false);
                is_open = true;
            }
        }
        if is_open {
            self.open(*origin, ty);
        }
    }

    fn passes_for_librarys(&self, class: ClassId) -> bool {
        const CONTAINERS: [&str; 3] = ["java.util.Collection", "java.util.Map", "java.util.Map$Entry"];
        !self.classes.is_plain(class) || CONTAINERS.iter().any(|name| self.classes.extends(class, name))
    }

    fn has_library_state(&self, id: ObjectId) -> bool {
        match self.class_of(id) {
            Some(class) if self.classes.is_users(class) => self.passes_for_librarys(class),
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
        let is_small = |class| self.is_scalar(class) && !self.classes.extends(class, "java.util.BitSet");
        let may_be_large =
            |id: &ObjectId| self.heap.object(*id).origin().is_some() && !self.class_of(*id).is_some_and(is_small);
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
