//! How the body gets at its element, at the start of each turn.
//!
//! ```java
//! for (Item item : items) ..                 // `Element::Declared`
//! while (it.hasNext()) use(it.next());       // `Element::Taken`
//! ```

use crate::analysis::liveness::is_live_after;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Assignable, Locals, Memory, OutputTable, Scalar, load, outer_variable};
use crate::analysis::lower::naming::variable_type;
use crate::analysis::lower::operators::convert;
use crate::analysis::lower::state::{Cursor, Next, Notes, StepBuilder};
use crate::analysis::lower::values::{Address, Cell, Opaque, Value, arithmetic, pieces, test};
use crate::ir::{Code, Intrinsic, JavaType, Op, Prim, Root, Term};
use crate::java::ast::{LocalId, Span, Stmt, Variable};

/// An inner loop without a bound fails after this many turns.
pub const MAX_TURNS: i64 = 1 << 30;

/// How the body gets at its element.
pub enum Element<'p> {
    /// A new variable gets this value.
    Declared(&'p Variable, Value),
    /// A new variable gets this element of an array.
    InArray(&'p Variable, Box<Address>),
    /// Two new variables get the parts of this entry of a map.
    KeyAndValue(&'p [Variable], Value),
    /// The loop's counter has this value.
    Counter(LocalId, Value),
    /// There is no element. This is the number of the turn, in a loop that only its condition ends.
    Turn(Term),
    /// The call at this span gives it.
    Taken(Span, Next),
    /// A local is assigned it before the body. With `ahead`, the reader moves on after the body.
    Line { local: LocalId, declared: Option<&'p Variable>, next: Next, ahead: bool },
}

/// What is left to do after the body.
#[derive(Default)]
pub struct TurnEnd {
    counter: Option<LocalId>,
    /// The line that the reader has yet to move past.
    afterwards: Option<Next>,
}

/// Gives the body its element.
pub fn start_turn(
    cx: &Cursor,
    step: &mut StepBuilder,
    notes: &mut Notes,
    memory: &mut Memory,
    stmt: &Stmt,
    element: Element,
) -> Lowered<TurnEnd> {
    let mut end = TurnEnd::default();
    match element {
        Element::Declared(variable, value) => memory.locals.declare_local(cx, step, variable, Some(value))?,
        Element::InArray(variable, address) => {
            let value = load(cx, step, memory, &Assignable::Part(address))?;
            memory.locals.declare_local(cx, step, variable, Some(value))?;
        }
        Element::KeyAndValue(variables, entry) => {
            for (variable, getter) in variables.iter().zip(["getKey", "getValue"]) {
                let (code, from) = (Code::Expr(pieces(&format!("{{}}.{getter}()"))), entry.from.clone());
                let part = Opaque::total(getter, code, vec![entry.clone()], variable_type(cx, variable)?);
                let value = step.evaluate(Opaque { has_receiver: true, ..part }, from);
                memory.locals.declare_local(cx, step, variable, Some(value))?;
            }
        }
        Element::Counter(local, value) => {
            let is_live =
                !stmt.span.range().contains(&(local.0 as usize)) && is_live_after(cx.scope(), stmt.span, local);
            memory.locals.count_with(local, value, is_live);
            end.counter = Some(local);
        }
        Element::Turn(turn) => {
            step.require(test(Op::Lt, &turn, &Term::int(MAX_TURNS, Prim::Int)), "an inner loop does not end");
            // This tells the planner not to run the loop where the original would not have.
            let code = Code::Block { pieces: pieces("// Only its condition ends this loop."), locals: vec![] };
            let marker = Opaque::total("unbounded", code, vec![], JavaType::Void).marked(Intrinsic::UnboundedLoop);
            step.perform(Opaque { may_diverge: true, ..marker });
        }
        Element::Taken(span, next) => notes.set_element(span, next),
        Element::Line { local, declared, next, ahead } => {
            step.assume_present(&next.value.term);
            let line = if ahead {
                end.afterwards.insert(next).value.clone()
            } else {
                take_element(cx, step, &mut memory.outputs, next)?
            };
            match declared {
                Some(variable) => memory.locals.declare_local(cx, step, variable, Some(line))?,
                None => {
                    let (_, ty) = outer_variable(cx, local)?;
                    let line = convert(cx, step, line, &ty)?;
                    memory.locals.write_local(cx, step, &mut memory.outputs, local, line)?;
                }
            }
        }
    }
    Ok(end)
}

pub fn end_turn(
    cx: &Cursor,
    step: &mut StepBuilder,
    locals: &mut Locals,
    outputs: &mut OutputTable,
    end: TurnEnd,
) -> Lowered<()> {
    if let Some(next) = end.afterwards.filter(|_| !step.is_dead()) {
        take_element(cx, step, outputs, next)?;
    }
    if let Some(local) = end.counter {
        locals.end_count(local);
    }
    Ok(())
}

/// Gives the element of an iterator or a reader. If code after the loop uses that, counts how far to move it on.
pub fn take_element(cx: &Cursor, step: &mut StepBuilder, outputs: &mut OutputTable, next: Next) -> Lowered<Value> {
    if let Some(statement) = next.advance {
        let (zero, one) = (Term::int(0, Prim::Long), Term::int(1, Prim::Long));
        let (root, ty) = (Root::Advance(statement), JavaType::Prim(Prim::Long));
        let cell = outputs.scalar(cx, Cell::Consumed, Scalar { name: "consumed", root, ty, start: Some(zero) })?;
        outputs.write(cx, step, &cell, Value::primitive(arithmetic(Op::Add, &outputs.cell_term(&cell), &one)))?;
    }
    Ok(next.value)
}
