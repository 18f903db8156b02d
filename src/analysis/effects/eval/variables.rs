//! Local variables, `this` and fields: which objects a name may stand for.
//!
//! ```java
//! total += order.amount * Rates.TAX + this.fee;
//! ```

use super::{class_use, functions, library};
use crate::analysis::effects::Base;
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::{CodeSite, Content, Object, ObjectId, ObjectOrigin, Slot, Value};
use crate::ir::{JavaType, Reason};
use crate::java::ast::LocalId;
use crate::java::program::{ClassId, FieldId};

pub fn read_local(query: &mut Query, local: LocalId, ty: &JavaType) -> Fallible<Value> {
    let own = query.frames.locals().get(&local).cloned();
    let is_declared_here = query.frames.code().declares(local);
    if query.frames.is_at_root() && !is_declared_here && query.outer_locals.may_hold_old_value(local) {
        let before = existing_in_local(query, local, ObjectOrigin::at(Base::Local(local)), ty)?;
        return Ok(&before | &own.unwrap_or_default());
    }
    match own {
        None if !is_declared_here => {
            let holder = query.frames.holder();
            Ok(query.fields().captured(&holder, Slot::Captured(local), ty))
        }
        own => Ok(own.unwrap_or_default()),
    }
}

pub fn write_local(query: &mut Query, local: LocalId, ty: &JavaType, value: &Value) {
    if query.frames.is_at_root() && !query.frames.code().declares(local) {
        query.outer_locals.note_assigned(local, ty);
    }
    query.frames.bind(local, value);
}

/// What a variable of the method around the root held before the root ran.
pub fn existing_in_local(query: &mut Query, local: LocalId, origin: ObjectOrigin, ty: &JavaType) -> Fallible<Value> {
    let file = query.frames.code().file;
    let initialiser = query.effects.declarations.final_locals.get(&(file, local)).copied();
    functions::existing_object(query, initialiser.map(|it| (file, it)), origin, ty)
}

/// What a field held before the root ran.
pub fn existing_in_field(query: &mut Query, id: FieldId, origin: ObjectOrigin, ty: &JavaType) -> Fallible<Value> {
    let file = query.program.class(query.program.field(id).owner).file;
    let initialiser = query.effects.declarations.final_fields.get(&id).copied();
    functions::existing_object(query, file.zip(initialiser), origin, ty)
}

/// `this`, or the enclosing instance, that is a `class`.
pub fn this_of(query: &mut Query, class: ClassId) -> Fallible<Value> {
    let (classes, name) = (query.classes, &query.program.class(class).name);
    let (mut level, mut objects) = (query.frames.code().class, query.frames.this());
    let mut found = Value::new();
    // Which enclosing instance Java means depends on access rules, so all that have the class are taken.
    loop {
        if query.frames.is_at_root() {
            objects = query.heap.existing(ObjectOrigin::at(Base::This), &classes.type_of(level));
        }
        if classes.extends(level, name) {
            found.extend(&objects);
        }
        let mut further = std::iter::successors(classes.enclosing_of(level), |it| classes.enclosing_of(*it));
        match classes.enclosing_of(level) {
            Some(next) if further.any(|it| classes.extends(it, name)) => level = next,
            _ if classes.extends(level, name) => return Ok(found),
            // This happens to a class in the arguments of `super(..)`, which skips one enclosing instance.
            _ => return Err(Fault::new(Reason::Unsupported, "uses an enclosing instance that analysis does not find")),
        }
        if !query.frames.is_at_root() {
            let ty = classes.type_of(level);
            objects = query.fields().captured(&objects, Slot::Enclosing, &ty);
            objects = query.narrow(objects, &ty);
        }
    }
}

pub fn read_field(query: &mut Query, objects: &Value, id: FieldId) -> Fallible<Value> {
    let mut value = Value::new();
    for &object in objects {
        value.extend(match query.fields().read(object, id)? {
            Content::Known(held) => held,
            Content::Existing(origin, ty) => existing_or_stored(query, id, origin, &ty)?,
        });
    }
    Ok(value)
}

pub fn read_static(query: &mut Query, id: FieldId) -> Fallible<Value> {
    let field = query.program.field(id);
    if !query.classes.is_users(field.owner) {
        return library::read_static(query, id);
    }
    if let Some(statics) = own_statics(query, field.owner) {
        return Ok(query.heap.get(statics, Slot::Field(id)));
    }
    class_use::initialise(query, field.owner)?;
    let origin = ObjectOrigin::at(Base::Static(id));
    query.fields().read_existing(origin, id)?;
    existing_or_stored(query, id, origin, &field.ty)
}

pub fn write_static(query: &mut Query, id: FieldId, value: &Value) -> Fallible<()> {
    let owner = query.program.field(id).owner;
    if let Some(statics) = own_statics(query, owner) {
        query.heap.put(statics, Slot::Field(id), value);
        return Ok(());
    }
    class_use::initialise(query, owner)?;
    query.fields().write_existing(ObjectOrigin::at(Base::Static(id)), id, value)
}

/// A class's initialiser sees the static fields as those of a new object, just as a constructor sees its own.
fn own_statics(query: &mut Query, class: ClassId) -> Option<ObjectId> {
    (query.initialiser.class() == Some(class)).then(|| query.heap.id(Object::Instance(CodeSite::IMPLIED, class)))
}

/// What this field of an existing object may hold: its old object, or one that the code has stored in any such field.
fn existing_or_stored(query: &mut Query, id: FieldId, origin: ObjectOrigin, ty: &JavaType) -> Fallible<Value> {
    let mut value = existing_in_field(query, id, origin, ty)?;
    value.extend(query.heap.escaped(Slot::Field(id)));
    Ok(value)
}
