//! Reading and changing fields.
//!
//! ```java
//! order.customer     // reads that field of `order`, and gives an existing object below `order`
//! order.note = note  // writes it; if `order` existed before, `note` escapes into it
//! ```

use super::{Findings, Heap, Object, ObjectId, ObjectOrigin, Slot, Value};
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::hierarchy::Hierarchy;
use crate::analysis::effects::types::field_type;
use crate::analysis::effects::{Base, Location};
use crate::ir::{JavaType, Reason};
use crate::java::ast::ClassKind;
use crate::java::program::{ClassId, FieldId, Program};

/// What a field of one object holds.
pub enum Content {
    /// The code made the object, so all that it holds is known.
    Known(Value),
    /// The object existed before, and so may the one in its field.
    Existing(ObjectOrigin, JavaType),
}

/// Access to fields in the heap, which notes what it touches.
pub struct Fields<'a, 'p> {
    program: &'p Program,
    classes: &'p Hierarchy<'p>,
    heap: &'a mut Heap<'p>,
    findings: &'a mut Findings,
}

impl<'a, 'p> Fields<'a, 'p> {
    pub fn new(heap: &'a mut Heap<'p>, findings: &'a mut Findings) -> Self {
        Fields { program: heap.classes().program(), classes: heap.classes(), heap, findings }
    }

    pub fn read(&mut self, object: ObjectId, id: FieldId) -> Fallible<Content> {
        match &*self.heap.object(object) {
            Object::Instance(..) if self.classes.is_users(self.program.field(id).owner) => {
                Ok(Content::Known(self.heap.get(object, Slot::Field(id))))
            }
            Object::Existing(origin, ty) => {
                self.read_existing(*origin, id)?;
                Ok(Content::Existing(origin.deeper(), field_type(self.program, id, ty)))
            }
            _ => self.check_shared(id).map(|()| Content::Known(Value::new())),
        }
    }

    /// Reads a field of an existing object, or a static field.
    pub fn read_existing(&mut self, origin: ObjectOrigin, id: FieldId) -> Fallible<()> {
        self.check_shared(id)?;
        if !self.is_fixed_constant(origin.base) {
            self.findings.note_read(origin, Location::Field(id));
        }
        Ok(())
    }

    pub fn write(&mut self, objects: &Value, id: FieldId, value: &Value) -> Fallible<()> {
        for &object in objects {
            match self.heap.origin(object) {
                Some(origin) => self.write_existing(origin, id, value)?,
                None if self.classes.is_users(self.program.field(id).owner) => {
                    self.heap.put(object, Slot::Field(id), value)
                }
                None => self.check_shared(id)?,
            }
        }
        Ok(())
    }

    /// Writes a field of an existing object, or a static field.
    pub fn write_existing(&mut self, origin: ObjectOrigin, id: FieldId, value: &Value) -> Fallible<()> {
        self.check_shared(id)?;
        self.findings.note_write(origin, Location::Field(id));
        self.heap.escape(Slot::Field(id), value);
        Ok(())
    }

    /// What closures or inner objects keep in a synthetic field.
    pub fn captured(&mut self, holders: &Value, slot: Slot, ty: &JavaType) -> Value {
        let mut value = Value::new();
        for &id in holders {
            match self.heap.origin(id) {
                Some(origin) => {
                    self.findings.note_read(origin, Location::Captured);
                    value.extend(self.heap.existing(origin.deeper(), ty));
                }
                None => value.extend(self.heap.get(id, slot)),
            }
        }
        value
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

    /// Fails for a field through which the code could meet a library's code or another thread.
    fn check_shared(&self, id: FieldId) -> Fallible<()> {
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
}
