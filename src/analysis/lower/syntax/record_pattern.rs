//! A record pattern, as a test of the class and then reads of the record's fields.
//!
//! ```java
//! if (item instanceof Parcel(int grams, _)) total += grams;
//! ```

use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Assignable, field_address, load};
use crate::analysis::lower::naming::{declarable, may_name, variable_type};
use crate::analysis::lower::operators::cast;
use crate::analysis::lower::operators::is_instance;
use crate::analysis::lower::state::Cursor;
use crate::analysis::lower::values::Value;
use crate::ir::{JavaType, Term, Type};
use crate::java::ast::{Expr, Pattern, Variable};
use crate::java::program::{ClassId, FieldId};

impl<'p> Lowering<'_, 'p> {
    /// Declares the pattern's variables, and gives whether it matches.
    pub fn record_pattern(&mut self, operand: &'p Expr, pattern: &'p Pattern) -> Lowered<Value> {
        let value = self.expr(operand)?;
        Ok(Value::primitive(self.matching(value, pattern)?))
    }

    fn matching(&mut self, value: Value, pattern: &'p Pattern) -> Lowered<Term> {
        let (parts, class, fields) = match pattern {
            Pattern::Binding(variable) => return self.matching_type(value, variable),
            Pattern::Record { parts, record: Some((class, fields)), .. }
                if is_plain_record(&self.cx, *class, fields) =>
            {
                (parts, *class, fields)
            }
            Pattern::Record { .. } => return Err(self.cx.unsupported("this record pattern")),
        };
        let (is_record, record) = self.narrowed(value, &self.cx.types.class_type(class))?;
        let mut holds = is_record.clone();
        for (part, &field) in parts.iter().zip(fields) {
            if matches!(part, Pattern::Binding(Variable { ty: JavaType::Void, .. })) {
                continue;
            }
            let ty = declarable(&self.cx, &self.cx.program.field(field).ty);
            let address = Box::new(field_address(&self.cx, record.clone(), field, ty.clone()));
            let read = |this: &mut Self| load(&this.cx, &mut this.step, &mut this.memory, &Assignable::Part(address));
            let unread = |_: &mut Self| Ok(Value::plain(Term::default_of(&Type::of(&ty)), ty.clone()));
            let component = self.choose(is_record.clone(), &ty, read, unread)?;
            holds = holds.conjoin(&self.matching(component, part)?);
        }
        Ok(holds)
    }

    /// A pattern of the component's own type always matches, even null. A pattern of another type may or may not match
    /// null, so it is only followed if the component is an `Object`.
    fn matching_type(&mut self, component: Value, variable: &'p Variable) -> Lowered<Term> {
        let ty = variable_type(&self.cx, variable)?;
        let (holds, value) = match &component.ty {
            own if *own == variable.ty => (Term::bool(true), component),
            own if *own == JavaType::object() && ty.prim().is_none() && ty == variable.ty => {
                self.narrowed(component, &ty)?
            }
            _ => return Err(self.cx.unsupported("a pattern for another type than its component's")),
        };
        if variable.name != "_" {
            self.memory.locals.declare_local(&self.cx, &mut self.step, variable, Some(value))?;
        }
        Ok(holds)
    }

    /// Gives whether the value is an instance of the type, and the value cast to it if so, or else null.
    fn narrowed(&mut self, value: Value, ty: &JavaType) -> Lowered<(Term, Value)> {
        let object = Value { ty: JavaType::object(), ..self.step.settled(value) };
        let holds = is_instance(&mut self.step, object.clone(), &ty.erased().to_string()).term;
        let null = |_: &mut Self| Ok(Value::plain(Term::null(Type::of(ty)), ty.clone()));
        let instance = self.choose(holds.clone(), ty, |this| cast(&this.cx, &mut this.step, object, ty), null)?;
        Ok((holds, instance))
    }
}

/// Whether the record's accessors only give its fields, and the types of those are the same in every instance.
fn is_plain_record(cx: &Cursor, id: ClassId, components: &[FieldId]) -> bool {
    let class = cx.program.class(id);
    let mut accessors = class.methods.iter().map(|id| cx.program.method(*id)).filter(|method| {
        method.params.is_empty() && components.iter().any(|field| cx.program.field(*field).name == method.name)
    });
    let is_known = class.file.is_some() && !class.incomplete && may_name(cx, id);
    is_known && class.type_parameters.is_empty() && accessors.all(|method| method.is_implicit)
}
