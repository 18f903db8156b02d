//! Variables, fields and array elements: what reading gives, and what reading and writing touch.

use super::fault::{Fault, Outcome};
use super::heap::{Object, ObjectId, Origin, Site, Slot, Value};
use super::query::Query;
use super::{Base, Location, Touch};
use crate::ir::{JavaType, Reason};
use crate::java::ast::{ClassKind, LocalId};
use crate::java::program::{ClassId, FieldId};

/// Type arguments nested deeper than this are forgotten, so that a query sees finitely many types.
const TYPE_DEPTH: usize = 6;

pub fn touch(origin: Origin, location: Location) -> Touch {
    Touch { base: origin.base, deep: origin.deep, location }
}

pub fn elements_of(array: &JavaType) -> Location {
    Location::Elements(array.component().filter(|it| it.prim().is_some()).cloned().unwrap_or_else(JavaType::object))
}

impl Query<'_> {
    /// An object that existed before.
    pub fn outer(&mut self, origin: Origin, ty: &JavaType) -> Value {
        match ty {
            JavaType::Wildcard { .. } => self.outer(origin, &ty.upper_bound()),
            JavaType::Variable { bound, .. } => self.outer(origin, bound),
            JavaType::Unknown | JavaType::Intersection(_) if !self.classes.is_value(ty) => {
                let first = Some(ty.erased()).filter(|it| *it != JavaType::Unknown);
                self.outer(origin, &first.unwrap_or_else(JavaType::object))
            }
            _ if self.classes.is_value(ty) => self.narrow(Value::new(), ty),
            _ => self.heap.value(Object::Outer(origin, ty.clone())),
        }
    }

    pub fn note_write(&mut self, origin: Origin, location: Location) {
        self.changes += 1;
        self.footprint.writes.insert(touch(origin, location));
    }

    pub fn make(&mut self, site: Site, part: Site) -> ObjectId {
        self.footprint.allocates = true;
        self.heap.id(Object::Made { site, part })
    }

    /// The objects of `value` that can have this static type, described as closely as it allows.
    pub fn narrow(&mut self, value: Value, ty: &JavaType) -> Value {
        if self.classes.is_value(ty) {
            return if self.classes.is_token(ty) { self.heap.value(Object::Token) } else { Value::new() };
        }
        if value.is_empty() {
            return value;
        }
        self.steps += value.len() / 4;
        let wanted = self.classes.class_of(ty);
        let is_array = ty.component().is_some();
        let mut narrowed = Value::new();
        for id in value {
            let fits = match (&*self.heap.object(id), wanted) {
                (Object::Outer(origin, known), _) => match self.meet(known, ty) {
                    Some(closer) if closer != *known => {
                        narrowed.extend(self.outer(*origin, &closer));
                        false
                    }
                    closer => closer.is_some(),
                },
                (Object::Instance(_, class), Some(wanted)) => {
                    self.program.class(*class).incomplete
                        || self.classes.extends(*class, &self.program.class(wanted).name)
                }
                (Object::Instance(..), None) => !is_array,
                (Object::Made { .. } | Object::Token, Some(wanted)) => !self.classes.is_users(wanted),
                _ => true,
            };
            narrowed.extend(fits.then_some(id));
        }
        narrowed
    }

    /// The more telling of two types that one object has; `None` if no object has both.
    fn meet(&self, known: &JavaType, seen: &JavaType) -> Option<JavaType> {
        let classes = (self.classes.class_of(known), self.classes.class_of(seen));
        let is_within = |ty, class: ClassId| self.classes.is_subtype(ty, &self.program.class(class).name);
        match (known, seen, classes) {
            (JavaType::Array(known), JavaType::Array(seen), _) => {
                Some(JavaType::Array(Box::new(self.meet(known, seen).unwrap_or_else(|| (**seen).clone()))))
            }
            (JavaType::Class { name, source, args }, _, (a, b)) if a == b && args.len() == seen.args().len() => {
                let closer =
                    |(known, seen): (&JavaType, &JavaType)| self.meet(known, seen).unwrap_or_else(|| seen.clone());
                let args = args.iter().zip(seen.args()).map(closer).collect();
                Some(JavaType::Class { name: name.clone(), source: source.clone(), args })
            }
            (_, _, (Some(a), Some(b))) if a == b && !seen.args().is_empty() => Some(seen.clone()),
            (_, _, (_, Some(class))) if is_within(known, class) => Some(known.clone()),
            (_, _, (Some(class), _)) if is_within(seen, class) => Some(seen.clone()),
            (_, _, (Some(a), Some(b))) => {
                let is_open = |it| self.classes.is_interface(it) || self.program.class(it).incomplete;
                (is_open(a) || is_open(b)).then(|| seen.clone())
            }
            (JavaType::Array(_), _, (_, Some(_))) | (_, JavaType::Array(_), (Some(_), _)) => None,
            _ => Some(known.clone()),
        }
    }

    pub fn read_local(&mut self, local: LocalId, ty: &JavaType) -> Outcome<Value> {
        let span = self.place().span;
        let own = self.frame().locals.get(&local).cloned();
        let is_declared_here = (span.start..span.end).contains(&local.0);
        if self.is_at_root() && !is_declared_here && !self.overwritten.contains(&local) {
            let before = self.outer_local(local, Base::Local(local), ty)?;
            return Ok(&before | &own.unwrap_or_default());
        }
        match own {
            None if !is_declared_here => {
                let holder = self.frame().holder.clone();
                Ok(self.captured(&holder, Slot::Captured(local), ty))
            }
            own => Ok(own.unwrap_or_default()),
        }
    }

    /// What a variable of the asking method held before the code ran.
    pub fn outer_local(&mut self, local: LocalId, base: Base, ty: &JavaType) -> Outcome<Value> {
        let file = self.place().file;
        let initialiser = self.effects.declarations.final_locals.get(&(file, local)).copied();
        self.outer_with(initialiser.map(|it| (file, it)), Origin::at(base), ty)
    }

    pub fn write_local(&mut self, local: LocalId, ty: &JavaType, value: &Value) {
        let span = self.place().span;
        if self.is_at_root() && !(span.start..span.end).contains(&local.0) {
            self.assigned.insert(local, ty.clone());
        }
        self.bind(local, value);
    }

    /// What closures or inner objects keep in a synthetic field.
    pub fn captured(&mut self, holders: &Value, slot: Slot, ty: &JavaType) -> Value {
        let mut value = Value::new();
        for &id in holders {
            match self.heap.object(id).origin() {
                Some(origin) => {
                    self.footprint.reads.insert(touch(origin, Location::Captured));
                    value.extend(self.outer(origin.deeper(), ty));
                }
                None => value.extend(self.heap.get(id, slot)),
            }
        }
        value
    }

    /// `this`, or the enclosing instance, that is a `class`.
    pub fn this_of(&mut self, class: ClassId) -> Outcome<Value> {
        let name = &self.program.class(class).name;
        let (mut level, mut objects) = (self.place().class, self.frame().this.clone());
        let mut found = Value::new();
        // Which level Java means depends on access rules; all that fit are taken.
        loop {
            if self.is_at_root() {
                objects = self.outer(Origin::at(Base::This), &self.classes.type_of(level));
            }
            if self.classes.extends(level, name) {
                found.extend(&objects);
            }
            let mut further = std::iter::successors(self.enclosing_of(level), |it| self.enclosing_of(*it));
            match self.enclosing_of(level) {
                Some(next) if further.any(|it| self.classes.extends(it, name)) => level = next,
                _ if self.classes.extends(level, name) => return Ok(found),
                // As for a class in the arguments of `super(..)`, which skips one enclosing instance.
                _ => {
                    return Err(Fault::new(
                        Reason::Unsupported,
                        "uses an enclosing instance that analysis does not find",
                    ));
                }
            }
            if !self.is_at_root() {
                let ty = self.classes.type_of(level);
                objects = self.captured(&objects, Slot::Enclosing, &ty);
                objects = self.narrow(objects, &ty);
            }
        }
    }

    /// The class of the enclosing instance.
    pub fn enclosing_of(&self, class: ClassId) -> Option<ClassId> {
        let class = self.program.class(class);
        class.enclosing.filter(|_| class.is_inner)
    }

    pub fn read_field(&mut self, objects: &Value, id: FieldId) -> Outcome<Value> {
        let field = self.program.field(id);
        let mut value = Value::new();
        for &object in objects {
            match &*self.heap.object(object) {
                Object::Instance(..) if self.classes.is_users(field.owner) => {
                    value.extend(self.heap.get(object, Slot::Field(id)))
                }
                Object::Outer(origin, ty) => {
                    self.check_shared_field(id)?;
                    if !self.is_fixed_constant(origin.base) {
                        self.footprint.reads.insert(touch(*origin, Location::Field(id)));
                    }
                    value.extend(self.held_by(id, origin.deeper(), &self.field_type(id, ty))?);
                }
                _ => self.check_shared_field(id)?,
            }
        }
        Ok(value)
    }

    pub fn write_field(&mut self, objects: &Value, id: FieldId, value: &Value) -> Outcome<()> {
        for &object in objects {
            match self.heap.object(object).origin() {
                None if self.classes.is_users(self.program.field(id).owner) => {
                    self.heap.put(object, Slot::Field(id), value)
                }
                origin => {
                    self.check_shared_field(id)?;
                    origin.into_iter().for_each(|origin| self.note_write(origin, Location::Field(id)));
                    self.heap.escape(Slot::Field(id), value);
                }
            }
        }
        Ok(())
    }

    pub fn read_static(&mut self, id: FieldId) -> Outcome<Value> {
        let field = self.program.field(id);
        if !self.classes.is_users(field.owner) {
            return self.library_static(id);
        }
        if let Some(statics) = self.own_statics(field.owner) {
            return Ok(self.heap.get(statics, Slot::Field(id)));
        }
        self.initialise(field.owner)?;
        self.check_shared_field(id)?;
        let origin = Origin::at(Base::Static(id));
        if !self.is_fixed_constant(origin.base) {
            self.footprint.reads.insert(touch(origin, Location::Field(id)));
        }
        self.held_by(id, origin, &field.ty)
    }

    pub fn write_static(&mut self, id: FieldId, value: &Value) -> Outcome<()> {
        let owner = self.program.field(id).owner;
        if let Some(statics) = self.own_statics(owner) {
            self.heap.put(statics, Slot::Field(id), value);
            return Ok(());
        }
        self.initialise(owner)?;
        self.check_shared_field(id)?;
        self.note_write(Origin::at(Base::Static(id)), Location::Field(id));
        self.heap.escape(Slot::Field(id), value);
        Ok(())
    }

    /// To its initialiser, a class's static fields are as new as an object's are to its constructor.
    fn own_statics(&mut self, class: ClassId) -> Option<ObjectId> {
        let is_own = self.initialising.as_ref().is_some_and(|(own, _)| *own == class);
        is_own.then(|| self.heap.id(Object::Instance(Site::default(), class)))
    }

    /// An enum constant that nothing can change, and that every JVM builds for itself.
    fn is_fixed_constant(&self, base: Base) -> bool {
        let Base::Static(id) = base else { return false };
        let field = self.program.field(id);
        let has_fields =
            |class: ClassId| self.program.class(class).fields.iter().any(|it| !self.program.field(*it).is_static);
        field.is_enum_constant
            && self.program.class(field.owner).kind == ClassKind::Enum
            && !self.classes.instantiable(field.owner).chain([field.owner]).any(has_fields)
    }

    fn check_shared_field(&self, id: FieldId) -> Outcome<()> {
        let field = self.program.field(id);
        if !self.classes.is_users(field.owner) {
            let owner = self.classes.simple_name(field.owner);
            Err(Fault::unknown(format!("uses `{owner}.{}`, a field of a class without source", field.name)))
        } else if field.is_volatile {
            Err(Fault::new(Reason::SideEffect, format!("uses the volatile field `{}`", field.name)))
        } else {
            Ok(())
        }
    }

    /// What a field that existed before may hold.
    fn held_by(&mut self, id: FieldId, origin: Origin, ty: &JavaType) -> Outcome<Value> {
        let file = self.program.class(self.program.field(id).owner).file;
        let initialiser = self.effects.declarations.final_fields.get(&id).copied();
        let mut value = self.outer_with(file.zip(initialiser), origin, ty)?;
        value.extend(self.heap.escaped(Slot::Field(id)));
        Ok(value)
    }

    fn field_type(&self, id: FieldId, holder: &JavaType) -> JavaType {
        let field = self.program.field(id);
        let owner = self.program.class(field.owner);
        let args = if holder.is_class(&owner.name) { holder.args() } else { &[] };
        let bound = |variable: &str| {
            let (_, arg) = owner.type_parameters.iter().zip(args).find(|(name, _)| *name == variable)?;
            Some(arg.upper_bound())
        };
        pruned(&substituted(&field.ty, &bound), TYPE_DEPTH)
    }

    pub fn read_elements(&mut self, arrays: &Value) -> Value {
        let mut value = Value::new();
        for &id in arrays {
            match &*self.heap.object(id) {
                Object::Outer(origin, ty) => {
                    self.footprint.reads.insert(touch(*origin, elements_of(ty)));
                    value.extend(self.outer(origin.deeper(), ty.component().unwrap_or(&JavaType::Unknown)));
                    value.extend(self.heap.escaped(Slot::Items));
                }
                Object::Shared => value.extend([id]),
                _ => value.extend(self.heap.get(id, Slot::Items)),
            }
        }
        value
    }
}

fn substituted(ty: &JavaType, bound: &dyn Fn(&str) -> Option<JavaType>) -> JavaType {
    match ty {
        JavaType::Variable { name, .. } => bound(name).unwrap_or_else(|| ty.erased()),
        JavaType::Wildcard { .. } => substituted(&ty.upper_bound(), bound),
        JavaType::Array(component) => JavaType::Array(Box::new(substituted(component, bound))),
        JavaType::Class { name, source, args } => {
            let args = args.iter().map(|arg| substituted(arg, bound)).collect();
            JavaType::Class { name: name.clone(), source: source.clone(), args }
        }
        _ => ty.clone(),
    }
}

fn pruned(ty: &JavaType, depth: usize) -> JavaType {
    match ty {
        JavaType::Array(component) if component.prim().is_some() => ty.clone(),
        _ if depth == 0 => JavaType::object(),
        JavaType::Array(component) => JavaType::Array(Box::new(pruned(component, depth - 1))),
        JavaType::Class { name, source, args } => {
            let args = args.iter().map(|arg| pruned(arg, depth - 1)).collect();
            JavaType::Class { name: name.clone(), source: source.clone(), args }
        }
        _ => ty.clone(),
    }
}
