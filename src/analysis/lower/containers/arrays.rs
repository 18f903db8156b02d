//! Bulk writes to an array that outlives the iteration, as the loops that they are.
//!
//! ```java
//! Arrays.fill(table[i], -1);
//! System.arraycopy(row, 0, all, i * width, width);
//! ```

use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Assignable, load, store};
use crate::analysis::lower::naming::name_of;
use crate::analysis::lower::operators::{array_length, convert};
use crate::analysis::lower::sources::indices;
use crate::analysis::lower::state::StepBuilder;
use crate::analysis::lower::syntax::Call;
use crate::analysis::lower::values::{Address, INT, Part, Value, arithmetic, test};
use crate::ir::{Kind, Op, Prim, Term, Type};

impl<'p> Lowering<'_, 'p> {
    /// Lowers the call if it is such a write, and says whether it was. `values` are its arguments.
    pub fn bulk_write(&mut self, call: &Call<'p>, values: &[Value]) -> Lowered<bool> {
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
            || ty.class_name().is_some_and(|class| class == "java.lang.Object" || self.cx.types.is_a(&given, class));
        if from.is_none() && !fits {
            return Ok(false);
        }
        // The value is unboxed even if the range is empty.
        let source =
            if from.is_none() { convert(&self.cx, &mut self.step, source.clone(), &ty)? } else { source.clone() };
        let (target, source) = (self.step.settled(target.clone()), self.step.settled(source));
        let mut number = |value: &Value| {
            convert(&self.cx, &mut self.step, value.clone(), &INT).map(|value| self.step.bound(&value.term))
        };
        let (to, from, end) = (number(to)?, from.map(&mut number).transpose()?, end.map(&mut number).transpose()?);
        let end = end.unwrap_or_else(|| array_length(&mut self.step, target.clone()).term).cast(Prim::Long);
        let count = if from.is_some() { end } else { arithmetic(Op::Sub, &end, &to.cast(Prim::Long)) };
        let count = self.step.bound(&count);
        require_range(&mut self.step, &target, &to, &count);
        if let Some(from) = &from {
            require_range(&mut self.step, &source, from, &count);
            self.step.require(test(Op::Eq, &source.term, &target.term).negated(), "an array is copied into itself");
        }
        let (index, name) =
            (self.step.declare_element(Some("k"), Type::INT), name_of(&call.args[if from.is_some() { 2 } else { 0 }]));
        let element = |array: &Value, start: &Term, k: &Term| {
            let key = Some(Value::primitive(if start.as_int() == Some(0) {
                k.clone()
            } else {
                arithmetic(Op::Add, start, k)
            }));
            Assignable::Part(Box::new(Address {
                holder: array.clone(),
                part: Part::Element,
                key,
                ty: ty.clone(),
                name: name.clone(),
            }))
        };
        let range = indices(index, count);
        self.library_loop(
            |_| Ok((range, ())),
            |this, ()| {
                let k = this.step.term(index);
                let value = match &from {
                    Some(from) => load(&this.cx, &mut this.step, &mut this.memory, &element(&source, from, &k))?,
                    None => source.clone(),
                };
                store(&this.cx, &mut this.step, &mut this.memory, &element(&target, &to, &k), value)
            },
        )?;
        Ok(true)
    }
}

fn require_range(step: &mut StepBuilder, array: &Value, start: &Term, count: &Term) {
    let (start, length, zero) =
        (start.cast(Prim::Long), array_length(step, array.clone()).term.cast(Prim::Long), Term::int(0, Prim::Long));
    let ends = test(Op::Le, &arithmetic(Op::Add, &start, count), &length);
    step.require(
        test(Op::Le, &zero, &start).conjoin(&test(Op::Le, &zero, count)).conjoin(&ends),
        "a range is out of bounds",
    );
}
