//! `Arrays.fill` and `System.arraycopy` into an array that outlives the iteration, as the loops that they are.

use super::calls::Call;
use super::cells::Address;
use super::expr::INT;
use super::facts::Part;
use super::operators::{arithmetic, test};
use super::places::Place;
use super::provenance::Value;
use super::{Lowered, Lowering};
use crate::ir::{Kind, Op, Prim, Source, Term, Type};

impl<'p> Lowering<'_, 'p> {
    /// `values` are the call's arguments. The answer says whether it is such a call.
    pub(super) fn bulk_write(&mut self, call: &Call<'p>, values: &[Value]) -> Lowered<bool> {
        let zero = Value::primitive(Term::int(0, Prim::Int));
        let (source, target, from, to, end) = match (call.owner, call.method.name.as_str(), values) {
            ("java.util.Arrays", "fill", [array, value]) => (value, array, None, &zero, None),
            ("java.util.Arrays", "fill", [array, start, end, value]) => (value, array, None, start, Some(end)),
            ("java.lang.System", "arraycopy", [source, from, target, to, count]) if source.ty == target.ty => {
                (source, target, Some(from), to, Some(count))
            }
            _ => return Ok(false),
        };
        let Some(ty) = target.ty.component().filter(|_| !target.from.is_own()).cloned() else { return Ok(false) };
        // `fill` takes any object, which the array may refuse.
        let given = source.ty.boxed();
        let fits = ty.prim().is_some()
            || given.erased() == ty.erased()
            || *source.term.kind() == Kind::Null
            || ty.class_name().is_some_and(|class| class == "java.lang.Object" || self.is_a(&given, class));
        if from.is_none() && !fits {
            return Ok(false);
        }
        // The value is unboxed even if the range is empty.
        let source = if from.is_none() { self.convert(source.clone(), &ty)? } else { source.clone() };
        let (target, source) = (self.settled(target.clone()), self.settled(source));
        let mut number = |value: &Value| self.convert(value.clone(), &INT).map(|value| self.bound(&value.term));
        let (to, from, end) = (number(to)?, from.map(&mut number).transpose()?, end.map(&mut number).transpose()?);
        let end = end.unwrap_or_else(|| self.length(target.clone()).term).cast(Prim::Long);
        let count = if from.is_some() { end } else { arithmetic(Op::Sub, &end, &to.cast(Prim::Long)) };
        let count = self.bound(&count);
        self.require_range(&target, &to, &count);
        if let Some(from) = &from {
            self.require_range(&source, from, &count);
            self.require(test(Op::Eq, &source.term, &target.term).negated(), "an array is copied into itself");
        }
        let (index, name) =
            (self.declare_element("k", Type::INT), self.name_of(&call.args[if from.is_some() { 2 } else { 0 }]));
        let element = |array: &Value, start: &Term, k: &Term| {
            let key = Some(Value::primitive(if start.as_int() == Some(0) {
                k.clone()
            } else {
                arithmetic(Op::Add, start, k)
            }));
            Place::Part(Box::new(Address {
                holder: array.clone(),
                part: Part::Element,
                key,
                ty: ty.clone(),
                name: name.clone(),
            }))
        };
        let range = Source::Range { index, start: zero.term, step: Term::int(1, Prim::Int), count };
        self.library_loop(
            |_| Ok((range, ())),
            |this, ()| {
                let k = this.term(index);
                let value = match &from {
                    Some(from) => this.load(&element(&source, from, &k))?,
                    None => source.clone(),
                };
                this.store(&element(&target, &to, &k), value)
            },
        )?;
        Ok(true)
    }

    fn require_range(&mut self, array: &Value, start: &Term, count: &Term) {
        let (start, length, zero) =
            (start.cast(Prim::Long), self.length(array.clone()).term.cast(Prim::Long), Term::int(0, Prim::Long));
        let ends = test(Op::Le, &arithmetic(Op::Add, &start, count), &length);
        self.require(
            test(Op::Le, &zero, &start).conjoin(&test(Op::Le, &zero, count)).conjoin(&ends),
            "a range is out of bounds",
        );
    }
}
