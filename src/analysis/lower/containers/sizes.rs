//! The size of a list or builder that the loop appends to, kept as a running value of its own.
//!
//! ```java
//! if (text.length() > 0) text.append(", ");     // only asks whether it is filled
//! positions.add(names.size());                  // asks for its size
//! ```

use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Aliases, Memory, Obligations, Scalar, bound_changes, named_input};
use crate::analysis::lower::state::{Cursor, Phase, StepBuilder};
use crate::analysis::lower::values::{
    BOOLEAN, Cell, Holder, INT, Located, Measure, Name, Opaque, Part, Provenance, Value, arithmetic, pieces, string,
    test,
};
use crate::analysis::syntax::unparenthesised;
use crate::ir::{Code, Constant, Intrinsic, Kind, Op, Prim, Root, Term, Type};
use crate::java::ast::{BinaryOp, Expr, Span};

fn int(value: i64) -> Term {
    Term::int(value, Prim::Int)
}

/// The operand of which the comparison only asks whether it is above zero, given that it is never negative.
pub fn tested_for_zero(op: BinaryOp, left: &Expr, right: &Expr) -> Option<Span> {
    let is = |expr: &Expr, value| expr.constant == Some(Constant::Int(value));
    let operand = match op {
        BinaryOp::Eq | BinaryOp::Ne | BinaryOp::Gt | BinaryOp::Le if is(right, 0) => left,
        BinaryOp::Lt | BinaryOp::Ge if is(right, 1) => left,
        BinaryOp::Eq | BinaryOp::Ne | BinaryOp::Lt | BinaryOp::Ge if is(left, 0) => right,
        _ => return None,
    };
    Some(unparenthesised(operand).span)
}

fn is_never_empty(text: &Term) -> bool {
    match text.kind() {
        Kind::Const(Constant::Str(units)) => !units.is_empty(),
        Kind::Op(Op::Text, parts) => parts[0].ty().prim().is_some(),
        Kind::Op(Op::Concat, parts) => parts.iter().any(is_never_empty),
        _ => false,
    }
}

/// Updates the measures of the cell, after an item or this text has been appended to it.
pub fn grow(cx: &Cursor, step: &mut StepBuilder, memory: &mut Memory, cell: &Cell, text: Option<&Term>) -> Lowered<()> {
    for measure in [Measure::Size, Measure::IsFilled] {
        if !memory.outputs.is_measured(cell, measure) {
            continue;
        }
        let by = match text.filter(|text| measure == Measure::Size || !is_never_empty(text)) {
            Some(text) => {
                let length =
                    Opaque::total("length", Code::Expr(pieces("{}.length()")), vec![string(text.clone())], INT);
                step.evaluate(length, Provenance::default()).term
            }
            None => int(1),
        };
        let size = measure_cell(cx, step, memory, cell, measure)?;
        let value = match measure {
            Measure::Size => arithmetic(Op::Add, &memory.outputs.cell_term(&size), &by),
            Measure::IsFilled => memory.outputs.cell_term(&size).disjoin(&test(Op::Lt, &int(0), &by)),
        };
        memory.outputs.write(cx, step, &size, Value::primitive(value))?;
    }
    Ok(())
}

/// The present size of a container that the loop appends to. With `Measure::IsFilled`, one stands for any size above
/// zero. That is a flag of its own, since no reducer could tell it from a count, which wraps.
pub fn running_size(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    container: &Value,
    part: Part,
    measure: Measure,
) -> Lowered<Option<Term>> {
    let Some(cell @ Cell::Part(Holder::Input(_), _)) = memory.outputs.written_cell(container, part) else {
        return Ok(None);
    };
    if step.phase() == Phase::Bound {
        return Err(bound_changes(cx, &memory.outputs.changes()[&cell].name));
    }
    // Any other collection may be a set, which `add` need not enlarge.
    if measure == Measure::Size && part == Part::Items && !cx.types.is_sequence(&container.ty) {
        return Ok(None);
    }
    memory.outputs.note_measured(&cell, measure);
    let size = measure_cell(cx, step, memory, &cell, measure)?;
    let size = memory.outputs.read(cx, step, &size, &Provenance::default()).term;
    Ok(Some(if measure == Measure::Size { size } else { size.choose(&int(1), &int(0), &Type::INT) }))
}

fn measure_cell(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    cell: &Cell,
    measure: Measure,
) -> Lowered<Located> {
    let (what, ty) = if measure == Measure::Size { ("size", INT) } else { ("filled", BOOLEAN) };
    let (own, name) =
        (Cell::Measure(Box::new(cell.clone()), measure), format!("{}.{what}", memory.outputs.changes()[cell].name));
    let mut start = None;
    if let (false, Cell::Part(Holder::Input(input), part)) = (memory.outputs.id_of(&own).is_some(), cell) {
        let size = size_before(cx, step, &memory.aliases, &mut memory.obligations, input, *part)?;
        start = Some(if measure == Measure::Size { size } else { test(Op::Lt, &int(0), &size) });
    }
    memory.outputs.scalar(cx, own, Scalar { name: &name, root: Root::Temporary, ty, start })
}

/// The size of the container before the loop, which the prologue asks for.
pub fn size_before(
    cx: &Cursor,
    step: &mut StepBuilder,
    aliases: &Aliases,
    obligations: &mut Obligations,
    input: &Name,
    part: Part,
) -> Lowered<Term> {
    let input = named_input(cx, step, obligations, input)?;
    Ok(step.in_prologue(|step| call_size(cx, step, aliases, obligations, &input, part))?.term)
}

/// Asks the container itself for its size, which is right before the loop or if the loop does not change it.
pub fn call_size(
    cx: &Cursor,
    step: &mut StepBuilder,
    aliases: &Aliases,
    obligations: &mut Obligations,
    container: &Value,
    part: Part,
) -> Lowered<Value> {
    obligations.require_plain(cx, step, aliases, container)?;
    let (name, intrinsic) = if part == Part::Appended { ("length", None) } else { ("size", Some(Intrinsic::Size)) };
    let size = Opaque::total(name, Code::Expr(pieces(&format!("{{}}.{name}()"))), vec![container.clone()], INT);
    Ok(step.evaluate(Opaque { has_receiver: true, may_throw: true, intrinsic, ..size }, Provenance::default()))
}
