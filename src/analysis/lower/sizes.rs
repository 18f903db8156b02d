//! The size of a list or builder that the loop appends to, kept as a running value of its own.

use super::build::{Opaque, pieces};
use super::cells::Located;
use super::expr::{BOOLEAN, INT};
use super::facts::{Cell, Holder, Measure, Part};
use super::flow::statements;
use super::operators::{arithmetic, string, test};
use super::provenance::{Name, Provenance, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::syntax::unparenthesised;
use crate::ir::{Code, Constant, Kind, Op, Prim, Root, Term, Type};
use crate::java::ast::{BinaryOp, Expr, Span};

fn int(value: i64) -> Term {
    Term::int(value, Prim::Int)
}

/// The operand of which the comparison only asks whether it is above zero, if it is never negative.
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

impl Lowering<'_, '_> {
    /// After an item, or this text, has been appended to the cell.
    pub(super) fn grow(&mut self, cell: &Cell, text: Option<&Term>) -> Lowered<()> {
        for measure in [Measure::Size, Measure::IsFilled] {
            if !self.facts.measured.contains(&(cell.clone(), measure)) {
                continue;
            }
            let by = match text.filter(|text| measure == Measure::Size || !is_never_empty(text)) {
                Some(text) => {
                    let length =
                        Opaque::total("length", Code::Expr(pieces("{}.length()")), vec![string(text.clone())], INT);
                    self.evaluate(length, Provenance::default()).term
                }
                None => int(1),
            };
            let size = self.measure_cell(cell, measure)?;
            let value = match measure {
                Measure::Size => arithmetic(Op::Add, &self.cell_term(&size), &by),
                Measure::IsFilled => self.cell_term(&size).disjoin(&test(Op::Lt, &int(0), &by)),
            };
            self.write(&size, Value::primitive(value))?;
        }
        Ok(())
    }

    /// With `Measure::IsFilled`, one stands for any size above zero. A count wraps, so no reducer could tell that.
    pub(super) fn running_size(&mut self, container: &Value, part: Part, measure: Measure) -> Lowered<Option<Term>> {
        let Some(cell @ Cell::Part(Holder::Input(_), _)) = self.written_cell(container, part) else { return Ok(None) };
        if self.phase == Phase::Bound {
            return Err(self.bound_changes(&self.facts.written[&cell].name));
        }
        // Any other collection may be a set, which `add` need not enlarge.
        if measure == Measure::Size && part == Part::Items && !self.is_sequence(&container.ty) {
            return Ok(None);
        }
        self.facts.measured.insert((cell.clone(), measure));
        let size = self.measure_cell(&cell, measure)?;
        let size = self.read(&size, &Provenance::default()).term;
        Ok(Some(if measure == Measure::Size { size } else { size.choose(&int(1), &int(0), &Type::INT) }))
    }

    fn measure_cell(&mut self, cell: &Cell, measure: Measure) -> Lowered<Located> {
        let (what, ty) = if measure == Measure::Size { ("size", INT) } else { ("filled", BOOLEAN) };
        let (own, name) =
            (Cell::Measure(Box::new(cell.clone()), measure), format!("{}.{what}", self.facts.written[cell].name));
        let mut start = None;
        if let (false, Cell::Part(Holder::Input(input), part)) = (self.outputs.contains_key(&own), cell) {
            let size = self.size_before(input, *part)?;
            start = Some(if measure == Measure::Size { size } else { test(Op::Lt, &int(0), &size) });
        }
        self.scalar(own, &name, Root::Temporary, ty, start)
    }

    /// Has the prologue measure the container.
    pub(super) fn size_before(&mut self, input: &Name, part: Part) -> Lowered<Term> {
        let (input, env) = (self.named_input(input)?, std::mem::take(&mut self.env));
        let phase = std::mem::replace(&mut self.phase, Phase::Before);
        let measured = self.nested(|this| this.size_of(&input, part));
        (self.phase, self.env) = (phase, env);
        let (block, size) = measured?;
        self.prologue.extend(statements(block));
        Ok(size.term)
    }

    /// Of a container whose size the loop does not change, or before the loop.
    pub(super) fn size_of(&mut self, container: &Value, part: Part) -> Lowered<Value> {
        self.require_plain(container)?;
        let name = if part == Part::Appended { "length" } else { "size" };
        let size = Opaque::total(name, Code::Expr(pieces(&format!("{{}}.{name}()"))), vec![container.clone()], INT);
        Ok(self.evaluate(Opaque { has_receiver: true, may_throw: true, ..size }, Provenance::default()))
    }
}
