//! `item instanceof Parcel(int grams, _)`, as a test of the class and then reads of the record's fields.

use super::build::Opaque;
use super::expr::BOOLEAN;
use super::places::Place;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering};
use crate::ir::{Code, JavaType, Piece, Term, Type};
use crate::java::ast::{Expr, Pattern, Variable};
use crate::java::program::{ClassId, FieldId};

impl<'p> Lowering<'_, 'p> {
    /// Declares the pattern's variables, and gives whether it matches.
    pub(super) fn record_pattern(&mut self, operand: &'p Expr, pattern: &'p Pattern) -> Lowered<Value> {
        let value = self.expr(operand)?;
        Ok(Value::primitive(self.matching(value, pattern)?))
    }

    fn matching(&mut self, value: Value, pattern: &'p Pattern) -> Lowered<Term> {
        let (parts, class, fields) = match pattern {
            Pattern::Binding(variable) => return self.matching_type(value, variable),
            Pattern::Record { parts, record: Some((class, fields)), .. } if self.is_plain(*class, fields) => {
                (parts, *class, fields)
            }
            Pattern::Record { .. } => return Err(self.unsupported("this record pattern")),
        };
        let (is_record, record) = self.narrowed(value, &self.class_type(class))?;
        let mut holds = is_record.clone();
        for (part, &field) in parts.iter().zip(fields) {
            if matches!(part, Pattern::Binding(Variable { ty: JavaType::Void, .. })) {
                continue;
            }
            let ty = self.declarable(&self.program.field(field).ty);
            let address = Box::new(self.field_address(record.clone(), field, ty.clone()));
            let read = |this: &mut Self| this.load(&Place::Part(address));
            let unread = |_: &mut Self| Ok(Value::plain(Term::default_of(&Type::of(&ty)), ty.clone()));
            let component = self.choose(is_record.clone(), &ty, read, unread)?;
            holds = holds.conjoin(&self.matching(component, part)?);
        }
        Ok(holds)
    }

    /// A pattern of the component's own type matches null too. One of another type may be of either kind, unless the
    /// component is an `Object`.
    fn matching_type(&mut self, component: Value, variable: &'p Variable) -> Lowered<Term> {
        let ty = self.variable_type(variable)?;
        let (holds, value) = match &component.ty {
            own if *own == variable.ty => (Term::bool(true), component),
            own if *own == JavaType::object() && ty.prim().is_none() && ty == variable.ty => {
                self.narrowed(component, &ty)?
            }
            _ => return Err(self.unsupported("a pattern for another type than its component's")),
        };
        if variable.name != "_" {
            self.declare_local(variable, Some(value))?;
        }
        Ok(holds)
    }

    /// Whether the value is an instance of the type, and the value as one, or else null.
    fn narrowed(&mut self, value: Value, ty: &JavaType) -> Lowered<(Term, Value)> {
        let object = Value { ty: JavaType::object(), ..self.settled(value) };
        let pieces = vec![Piece::Text("(".into()), Piece::Arg(0), Piece::Text(format!(" instanceof {})", ty.erased()))];
        let test = Opaque::total("instanceof", Code::Expr(pieces), vec![object.clone()], BOOLEAN);
        let holds = self.evaluate(test, Provenance::default()).term;
        let null = |_: &mut Self| Ok(Value::plain(Term::null(Type::of(ty)), ty.clone()));
        let instance = self.choose(holds.clone(), ty, |this| this.cast(object, ty), null)?;
        Ok((holds, instance))
    }

    /// Its accessors only give its fields, and the types of those are the same in every instance.
    fn is_plain(&self, id: ClassId, components: &[FieldId]) -> bool {
        let class = self.program.class(id);
        let mut accessors = class.methods.iter().map(|id| self.program.method(*id)).filter(|method| {
            method.params.is_empty() && components.iter().any(|field| self.program.field(*field).name == method.name)
        });
        let is_known = class.file.is_some() && !class.incomplete && self.may_name(id);
        is_known && class.type_parameters.is_empty() && accessors.all(|method| method.is_implicit)
    }
}
