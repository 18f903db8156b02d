//! Virtual calls: from the receivers to the methods that may run, and the guards that make this certain.

use std::collections::BTreeMap;

use super::OpenCall;
use super::fault::{Fault, Outcome};
use super::heap::{Object, ObjectId, Origin, Site, Value};
use super::hierarchy::{Callee, OBJECT};
use super::protocol::Protocol;
use super::query::Query;
use crate::ir::{JavaType, Reason};
use crate::java::program::{Access, ClassId, MethodId};
use crate::models::Kind;

/// A call on a type like `Object` follows at most this many of the user's overrides. With more, it admits none.
const LIBRARY_OVERRIDES: usize = 16;

/// A virtual call, but for its receiver.
#[derive(Clone, Copy)]
struct Message<'a, 'p> {
    callee: Callee<'p>,
    args: &'a [Value],
    site: Site,
}

/// What a call has done so far, and the receivers left for the library's implementation.
#[derive(Default)]
struct Answers {
    result: Value,
    inherited: Value,
}

impl<'p> Query<'p> {
    pub fn name_of(&self, callee: Callee<'p>) -> &'p str {
        match callee {
            Callee::Declared(id) => &self.program.method(id).name,
            Callee::Implied { name, .. } => name,
        }
    }

    pub fn owner_of(&self, callee: Callee) -> Option<ClassId> {
        match callee {
            Callee::Declared(id) => Some(self.program.method(id).owner),
            Callee::Implied { owner, .. } => self.classes.named(owner),
        }
    }

    fn is_users(&self, callee: Callee) -> bool {
        matches!(callee, Callee::Declared(id) if self.classes.is_users(self.program.method(id).owner))
    }

    fn protocol_of(&self, callee: Callee<'p>, args: &[Value]) -> Option<Protocol> {
        let protocol = Protocol::of(self.name_of(callee), args.len())?;
        let is_root = |id: &MethodId| self.program.class(self.program.method(*id).owner).name == protocol.owner();
        match callee {
            Callee::Declared(id) if !self.program.method(id).overrides.iter().chain([&id]).any(is_root) => None,
            _ => Some(protocol),
        }
    }

    pub fn dispatch(&mut self, callee: Callee<'p>, receivers: &Value, args: &[Value], site: Site) -> Outcome<Value> {
        if let Callee::Declared(id) = callee
            && let method = self.program.method(id)
            && self.is_users(callee)
            && (method.is_final || method.access == Access::Private || self.program.class(method.owner).is_final)
        {
            return self.invoke(id, receivers, args, site);
        }
        let message = Message { callee, args, site };
        let mut answers = Answers::default();
        for &receiver in receivers {
            self.step(|query| query.send(message, receiver, &mut answers))?;
        }
        // No receivers: it is a value, such as a string.
        let is_value = receivers.is_empty() && !self.is_users(callee) && !self.is_functional(callee);
        if is_value || !answers.inherited.is_empty() {
            answers.result.extend(self.inherited(message, &answers.inherited)?);
        } else if !self.is_users(callee) {
            // The receiver may also be a value.
            (self.footprint.may_throw, self.footprint.allocates) = (true, true);
        }
        Ok(answers.result)
    }

    pub fn call_super(&mut self, id: MethodId, receivers: &Value, args: &[Value], site: Site) -> Outcome<Value> {
        let message = Message { callee: Callee::Declared(id), args, site };
        if self.is_users(message.callee) {
            return self.invoke(id, receivers, args, site);
        }
        let method = self.program.method(id);
        let is_objects_clone = method.name == "clone" && self.program.class(method.owner).name == OBJECT;
        if is_objects_clone && self.classes.is_plain(self.place().class) {
            return self.clone_of(receivers, site);
        }
        self.may_inherit(self.place().class, message)?;
        self.inherited(message, receivers)
    }

    /// `Object.clone`: a new object of the same class, with the same fields.
    fn clone_of(&mut self, originals: &Value, site: Site) -> Outcome<Value> {
        (self.footprint.may_throw, self.footprint.allocates) = (true, true);
        let mut copies = Value::new();
        for &original in originals {
            let classes: Vec<_> = match &*self.heap.object(original) {
                Object::Instance(_, class) => vec![*class],
                Object::Outer(origin, ty) => {
                    self.open(*origin, ty);
                    self.classes.class_of(ty).into_iter().flat_map(|class| self.classes.instantiable(class)).collect()
                }
                _ => vec![],
            };
            for class in classes {
                self.check_finalizer(class)?;
                self.admit(class, true);
                let copy = self.heap.value(Object::Instance(site, class));
                for part in self.classes.superclasses(class).map(|it| self.program.class(it)) {
                    if part.is_inner || part.is_local {
                        return Err(Fault::new(Reason::Unsupported, "clones an object of an inner class"));
                    }
                    for &field in part.fields.iter().filter(|it| !self.program.field(**it).is_static) {
                        let value = self.read_field(&Value::from([original]), field)?;
                        self.write_field(&copy, field, &value)?;
                    }
                }
                copies.extend(copy);
            }
        }
        Ok(copies)
    }

    fn inherited(&mut self, message: Message<'_, 'p>, receivers: &Value) -> Outcome<Value> {
        let Message { callee, args, site } = message;
        match self.protocol_of(callee, args) {
            Some(protocol) => {
                let others = args.first().cloned().unwrap_or_default();
                self.library_protocol(protocol, receivers, &others).map(|()| Value::new())
            }
            None => self.library_call(callee, receivers, args, site),
        }
    }

    /// Whether this is the one method of a functional interface of the library's.
    fn is_functional(&self, callee: Callee<'p>) -> bool {
        let kind = self.owner_of(callee).and_then(|owner| self.classes.kind(owner));
        matches!(kind, Some(Kind::Function(name)) if name == self.name_of(callee))
    }

    fn send(&mut self, message: Message<'_, 'p>, receiver: ObjectId, answers: &mut Answers) -> Outcome<()> {
        let Message { callee, args, site } = message;
        let this = Value::from([receiver]);
        let interface = match &*self.heap.object(receiver) {
            Object::Outer(origin, ty) => return self.send_to_outer(message, receiver, *origin, ty, answers),
            Object::Instance(_, class) => {
                match self.classes.target(*class, callee) {
                    Some(target) => {
                        self.note_bridge(callee, target);
                        answers.result.extend(self.invoke(target, &this, args, site)?);
                    }
                    None if self.answers(*class, callee) => {
                        self.may_inherit(*class, message)?;
                        answers.inherited.insert(receiver);
                    }
                    None => {}
                }
                return Ok(());
            }
            Object::Closure { code, .. } => self.classes.class_of(&code.0.ty),
            Object::Function(..) => None,
            _ if self.is_functional(callee) => {
                answers.result.extend(self.apply(&this, args, site)?);
                return Ok(());
            }
            Object::Shared if self.is_users(callee) => {
                return Err(Fault::unknown("uses an object that a library keeps"));
            }
            _ => {
                answers.inherited.extend((!self.is_users(callee)).then_some(receiver));
                return Ok(());
            }
        };
        let is_abstract = match callee {
            Callee::Declared(id) => self.program.method(id).is_abstract,
            Callee::Implied { .. } => true,
        };
        match (interface.and_then(|it| self.classes.target(it, callee)), self.protocol_of(callee, args)) {
            (Some(default), _) => {
                self.note_bridge(callee, default);
                answers.result.extend(self.invoke(default, &this, args, site)?);
            }
            (None, Some(Protocol::Equal)) => {}
            (None, Some(Protocol::Hash | Protocol::Text)) if self.allows_addresses => {}
            (None, Some(Protocol::Hash | Protocol::Text)) => return Err(Fault::address("lambda")),
            (None, Some(Protocol::Compare)) if !interface.is_some_and(|it| self.answers(it, callee)) => {}
            // An interface may make a default method of the user's abstract again.
            (None, _) if is_abstract || self.is_users(callee) => answers.result.extend(self.apply(&this, args, site)?),
            (None, _) => answers.inherited.extend([receiver]),
        }
        Ok(())
    }

    /// An override with narrower parameters is reached through a bridge method, which casts the arguments.
    fn note_bridge(&mut self, callee: Callee, target: MethodId) {
        if let Callee::Declared(id) = callee {
            let mut params = self.program.method(id).params.iter().zip(&self.program.method(target).params);
            self.footprint.may_throw |= params.any(|(declared, own)| declared.erased() != own.erased());
        }
    }

    /// Whether objects of the class have the method at all.
    fn answers(&self, class: ClassId, callee: Callee) -> bool {
        match callee {
            Callee::Declared(id) => self.classes.lineage(class).contains(&self.program.method(id).owner),
            Callee::Implied { owner, .. } => self.classes.extends(class, owner) || self.program.class(class).incomplete,
        }
    }

    /// Checks that the library's implementation, run on one of the user's objects, does what its model says.
    fn may_inherit(&self, class: ClassId, message: Message<'_, 'p>) -> Outcome<()> {
        let name = self.classes.simple_name(class);
        let is_self_contained = match message.callee {
            Callee::Declared(id) => {
                let method = self.program.method(id);
                match self.classes.kind(method.owner) {
                    Some(Kind::Function(_)) => !method.is_abstract,
                    kind => method.is_final && kind == Some(&Kind::Open),
                }
            }
            Callee::Implied { .. } => false,
        };
        match self.protocol_of(message.callee, message.args) {
            _ if self.classes.is_passive(class) && !self.is_users(message.callee) => Ok(()),
            Some(Protocol::Text) if self.classes.extends(class, "java.lang.Enum") => Ok(()),
            Some(Protocol::Hash | Protocol::Text) if self.classes.is_plain(class) && !self.allows_addresses => {
                Err(Fault::address(name))
            }
            Some(_) if self.classes.is_plain(class) => Ok(()),
            None if is_self_contained => Ok(()),
            _ => {
                let method = self.name_of(message.callee);
                Err(Fault::unknown(format!(
                    "calls `{method}` on a `{name}`, which inherits it from a class without source"
                )))
            }
        }
    }

    fn send_to_outer(
        &mut self,
        message: Message<'_, 'p>,
        receiver: ObjectId,
        origin: Origin,
        ty: &JavaType,
        answers: &mut Answers,
    ) -> Outcome<()> {
        let Message { callee, args, site } = message;
        let is_final = matches!(callee, Callee::Declared(id) if self.program.method(id).is_final);
        let class = self.classes.class_of(ty).filter(|_| !is_final || self.protocol_of(callee, args).is_some());
        let is_librarys = class.is_none_or(|class| !self.classes.is_users(class));
        if is_librarys && self.is_functional(callee) {
            return Err(supplied_function(self.name_of(callee)));
        }
        if is_librarys && !self.is_users(callee) {
            answers.inherited.insert(receiver);
        }
        // Reading a collection or the like admits only passive subclasses. Those may still override `toString` and its like.
        let overrides = |heir| self.classes.is_passive(heir) && self.classes.target(heir, callee).is_some();
        let is_decided = |class: &ClassId| {
            is_librarys
                && self.classes.kind(*class) != Some(&Kind::Open)
                && !self.is_users(callee)
                && !self.classes.instantiable(*class).any(overrides)
        };
        let Some(class) = class.filter(|class| !is_decided(class)) else { return Ok(()) };

        let mut groups: BTreeMap<Option<MethodId>, Vec<ClassId>> = BTreeMap::new();
        for heir in self.classes.instantiable(class) {
            if self.answers(heir, callee) {
                groups.entry(self.classes.target(heir, callee)).or_default().push(heir);
            } else {
                self.admit(heir, true);
            }
        }
        let is_too_wide = is_librarys && groups.len() > LIBRARY_OVERRIDES;
        let mut is_answered = is_librarys || !self.answers(class, callee);
        let mut is_open = !self.classes.is_closed(class);
        let mut rejection = None;
        let (before, mut dearest) = (self.work, 0);
        let (mut readers, mut writers) = (0, vec![]);
        for (target, heirs) in groups {
            let changes = self.changes;
            let ran = match target {
                Some(_) if is_too_wide => Some(Err(Fault::unknown("has too many overrides"))),
                Some(target) => {
                    self.note_bridge(callee, target);
                    Some(self.try_override(target, origin, ty, args, site)?)
                }
                None => None,
            };
            match target {
                Some(target) if self.changes > changes && !heirs.contains(&class) => writers.push(target),
                _ => readers += usize::from(self.changes == changes && !matches!(ran, Some(Err(_)))),
            }
            dearest = dearest.max(std::mem::replace(&mut self.work, before) - before);
            for heir in heirs {
                let verdict = match &ran {
                    Some(outcome) => outcome.clone().map(|value| answers.result.extend(value)),
                    None => self.may_inherit(heir, message).map(|()| answers.inherited.extend([receiver])),
                };
                self.admit(heir, verdict.is_ok());
                match verdict {
                    Ok(()) => is_answered = true,
                    // A guard that rejects the declared class itself would hardly ever pass.
                    Err(fault) if heir == class => return Err(fault),
                    Err(fault) => (is_open, rejection) = (true, Some(fault)),
                }
            }
        }
        self.spend(dearest);
        if readers > writers.len() {
            self.reject_writers(writers);
        }
        if !is_answered {
            // With no subclass in the sources, only an unknown one can run.
            return Err(rejection.unwrap_or_else(|| supplied_function(self.name_of(callee))));
        }
        if is_open {
            self.open(origin, ty);
        }
        Ok(())
    }

    /// Where most overrides of a getter only read, the few that fill a cache or the like should not keep the loop.
    fn reject_writers(&mut self, writers: Vec<MethodId>) {
        for writer in writers {
            let method = self.program.method(writer);
            if method.result != JavaType::Void {
                let fault = Fault::new(Reason::UnsupportedUpdate, "changes an object that outlives the iteration");
                self.rejected.insert(writer, fault.inside(&method.name));
            }
        }
    }

    /// Runs one of several possible targets. The inner error only rules that target out.
    fn try_override(
        &mut self,
        target: MethodId,
        origin: Origin,
        ty: &JavaType,
        args: &[Value],
        site: Site,
    ) -> Outcome<Outcome<Value>> {
        if let Some(fault) = self.rejected.get(&target) {
            return Ok(Err(fault.clone()));
        }
        let this = self.outer(origin, ty);
        let this = self.narrow(this, &self.classes.type_of(self.program.method(target).owner));
        match self.invoke(target, &this, args, site) {
            Err(fault) if fault.code == Reason::TooLarge => Err(fault),
            Err(fault) => {
                self.rejected.insert(target, fault.clone());
                Ok(Err(fault))
            }
            value => Ok(value),
        }
    }

    pub fn admit(&mut self, class: ClassId, is_known: bool) {
        let footprint = &mut self.footprint;
        let list = if is_known { &mut footprint.known_classes } else { &mut footprint.excluded_classes };
        let name = &self.program.class(class).name;
        if !list.contains(name) {
            list.insert(name.clone());
        }
    }

    /// Asks for a guard on the object's class.
    pub fn open(&mut self, origin: Origin, ty: &JavaType) {
        self.footprint.open.insert(OpenCall { base: origin.base, deep: origin.deep, ty: ty.erased() });
    }
}

pub fn supplied_function(name: &str) -> Box<Fault> {
    Fault::unknown(format!("calls `{name}` on an object that the caller supplies, which could do anything"))
}
