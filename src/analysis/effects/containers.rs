//! Reading and changing arrays, collections and the library's other objects.

use super::Location;
use super::fault::{Fault, Outcome};
use super::heap::{Object, ObjectId, Origin, Slot, Value};
use super::hierarchy::THROWABLE;
use super::memory::{elements_of, touch};
use super::query::Query;
use crate::ir::{JavaType, Reason};
use crate::java::program::ClassId;
use crate::models::Kind;

const MAP: &str = "java.util.Map";
pub const DATE: &str = "java.util.Date";
/// Reading the first takes a lock, reading the second may rearrange it, and the third reads a text of any class. Although
/// they are final, they get the guard on an object's class, which they fail: only the iteration that made one may use it.
const UNSAFE_TO_SHARE: [&str; 3] = ["java.lang.StringBuffer", "java.util.StringJoiner", "java.util.regex.Matcher"];
const ENTRY: &str = "java.util.Map$Entry";

impl Query<'_> {
    /// The library reads these objects, and what they are views of.
    pub fn read(&mut self, objects: &Value) -> Outcome<()> {
        for id in self.heap.with_backing(objects) {
            if let Some((origin, locations)) = self.state_of(id)? {
                self.footprint.reads.extend(locations.into_iter().map(|location| touch(origin, location)));
            }
        }
        Ok(())
    }

    /// The library changes these objects, and what they are views of.
    pub fn write(&mut self, objects: &Value) -> Outcome<()> {
        self.change(&self.heap.with_backing(objects))
    }

    /// It changes exactly these objects.
    pub fn change(&mut self, objects: &Value) -> Outcome<()> {
        self.changed.extend(objects);
        for &id in objects {
            if *self.heap.object(id) == Object::Shared {
                return Err(Fault::new(Reason::SideEffect, "changes an object that a library keeps"));
            }
            if let Some((origin, locations)) = self.state_of(id)? {
                locations.into_iter().for_each(|location| self.note_write(origin, location));
            }
        }
        Ok(())
    }

    pub fn add(&mut self, containers: &Value, slot: Slot, value: &Value) -> Outcome<()> {
        self.write(containers)?;
        for id in self.heap.with_backing(containers) {
            match self.heap.object(id).origin() {
                Some(_) => self.heap.escape(slot, value),
                None => self.heap.put(id, slot, value),
            }
        }
        Ok(())
    }

    /// The items or keys of the containers.
    pub fn contents(&mut self, containers: &Value, slot: Slot) -> Outcome<Value> {
        self.read(containers)?;
        let mut value = Value::new();
        for &id in containers {
            match &*self.heap.object(id) {
                // No guard can follow it there without calling `getCause`, which may be overridden.
                Object::Outer(_, ty) if self.classes.is_subtype(ty, THROWABLE) => {
                    return Err(Fault::unknown("uses the cause of an exception that it did not make"));
                }
                Object::Outer(origin, ty) => {
                    value.extend(
                        self.content_type(ty, slot).map(|ty| self.outer(origin.deeper(), &ty)).unwrap_or_default(),
                    );
                    value.extend(self.heap.escaped(slot));
                }
                Object::Shared => value.extend([id]),
                _ => value.extend(self.heap.get(id, slot)),
            }
        }
        Ok(value)
    }

    /// What the containers hash or sort: a map's keys, a set's items.
    pub fn members(&mut self, containers: &Value) -> Outcome<Value> {
        let mut value = Value::new();
        for &id in containers {
            let is_map = match &*self.heap.object(id) {
                Object::Outer(_, ty) => self.classes.is_subtype(ty, MAP),
                _ => self.heap.has(id, Slot::Keys),
            };
            value.extend(self.contents(&Value::from([id]), if is_map { Slot::Keys } else { Slot::Items })?);
        }
        Ok(value)
    }

    /// The comparators of sorted collections. The guard on one that existed before admits only the natural order.
    pub fn orders(&self, containers: &Value) -> Value {
        self.heap.with_backing(containers).into_iter().flat_map(|id| self.heap.get(id, Slot::Order)).collect()
    }

    fn content_type(&self, container: &JavaType, slot: Slot) -> Option<JavaType> {
        let Some(class) = self.classes.class_of(container) else {
            return container.component().filter(|_| slot == Slot::Items).cloned();
        };
        let is_keyed = self.classes.extends(class, MAP) || self.classes.extends(class, ENTRY);
        match (self.classes.kind(class), container.args(), slot) {
            (Some(Kind::Collection), [key, _], Slot::Keys) if is_keyed => Some(key.clone()),
            (Some(Kind::Collection), [_, item], Slot::Items) if is_keyed => Some(item.clone()),
            (Some(Kind::Collection), [item], _) if !is_keyed => (slot == Slot::Items).then(|| item.clone()),
            _ if self.is_scalar(class) => None,
            _ => Some(JavaType::object()),
        }
    }

    /// Its library subclasses hold no objects.
    pub fn is_scalar(&self, class: ClassId) -> bool {
        let roots =
            ["java.lang.CharSequence", "java.lang.Number", "java.lang.Enum", "java.util.Date", "java.util.BitSet"];
        roots.iter().any(|root| self.classes.extends(class, root))
    }

    /// Where an object that existed before keeps what the library reads and writes. Fails if the library could run
    /// unknown code on it.
    fn state_of(&mut self, id: ObjectId) -> Outcome<Option<(Origin, Vec<Location>)>> {
        match &*self.heap.object(id) {
            Object::Made { .. } | Object::Shared | Object::Token => Ok(None),
            Object::Instance(_, class) if self.classes.is_passive(*class) => Ok(None),
            Object::Instance(_, class) => Err(self.handed_over(*class)),
            Object::Closure { .. } | Object::Function(..) => {
                Err(Fault::unmodelled("is given a function, which its model does not mention"))
            }
            Object::Outer(origin, ty) => match self.classes.class_of(ty) {
                Some(class) => Ok(Some((*origin, self.locations(*origin, ty, class)?))),
                None => Ok(Some((*origin, vec![elements_of(ty)]))),
            },
        }
    }

    fn handed_over(&self, class: ClassId) -> Box<Fault> {
        Fault::unknown(format!("may call any method of a `{}`", self.classes.simple_name(class)))
    }

    fn locations(&mut self, origin: Origin, ty: &JavaType, class: ClassId) -> Outcome<Vec<Location>> {
        let name = self.classes.simple_name(class);
        let mut is_possible = !self.classes.is_users(class);
        // The guard also tests what a subclass inherits, such as a linked map's order.
        let mut is_open = !self.classes.is_closed(class) || self.classes.is_users(class);
        for heir in self.classes.instantiable(class) {
            let is_passive = self.classes.is_passive(heir);
            self.admit(heir, is_passive);
            is_possible |= is_passive;
            is_open |= !is_passive;
        }
        if !is_possible {
            return Err(self.handed_over(class));
        }
        if self.classes.extends(class, DATE) && self.effects.caveats.outdates_dates {
            let what =
                "reads a `Date`, which changes it if `TimeZone.setDefault` or a setter such as `setHours` came before";
            return Err(Fault::new(Reason::SideEffect, what).help("use `java.time`, or `setTime`"));
        }
        if self.classes.may_hold_users_code(class) {
            return Err(Fault::unknown(format!(
                "uses a `{name}`, which may have been built around the program's own code"
            )));
        }
        if is_open || UNSAFE_TO_SHARE.contains(&self.program.class(class).name.as_str()) {
            self.open(origin, ty);
        }
        match self.classes.inherited_kind(class) {
            Some(Kind::Immutable) => Ok(vec![]),
            Some(Kind::Collection) => Ok(vec![Location::Collection]),
            Some(Kind::Mutable) => Ok(vec![Location::Library]),
            Some(Kind::Open) => Ok(self.open_locations(class)),
            Some(Kind::Confined(Some(effect))) => Err(Fault::new(Reason::SideEffect, effect)),
            Some(Kind::Confined(None) | Kind::Function(_)) => {
                Err(Fault::unknown(format!("uses a `{name}` that was made elsewhere")))
            }
            None => Err(Fault::unmodelled(format!("uses a `{name}`, a class with no source and no model"))),
        }
    }

    /// Where the library's subclasses of a type like `Object` or `CharSequence` keep their state.
    pub fn open_locations(&self, class: ClassId) -> Vec<Location> {
        let mut locations = vec![Location::Library];
        if !self.is_scalar(class) {
            locations.push(Location::Collection);
        }
        locations
    }

    /// `System.arraycopy` takes its arrays as `Object`s, and they may have any component type.
    pub fn is_untyped(&self, objects: &Value) -> bool {
        objects.iter().any(|id| matches!(&*self.heap.object(*id), Object::Outer(_, ty) if ty.component().is_none()))
    }
}
