//! Loops that step a counter towards a bound.
//!
//! ```java
//! for (int i = 0; i + 1 < n; i += 2) ..
//! while (n-- > 0) ..
//! do { ..; i++; } while (i < n);
//! ```

use super::element::Element;
use super::form::{LoopParts, repeated};
use super::header::{Header, no_source, other_conditions};
use crate::analysis::liveness::is_live_after;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::operators::unbox;
use crate::analysis::lower::state::Cursor;
use crate::analysis::lower::state::{DraftStmt, StepBuilder};
use crate::analysis::lower::values::{Value, arithmetic, test};
use crate::analysis::origin::defined_by;
use crate::analysis::syntax::{Node, as_local, assigned_local, unparenthesised};
use crate::ir::{Constant, JavaType, Op, Prim, Reason, Source, Term, Type};
use crate::java::ast::{BinaryOp, Expr, ExprKind, LocalId};

/// Within this magnitude, the count of a loop over `long` can be computed without overflow.
const LONG_LIMIT: i64 = 1 << 61;

/// `counter + offset op bound`, where the counter changes by `stride` in each turn.
struct Counting<'p> {
    /// Which of the loop's conditions this is.
    position: usize,
    counter: &'p Expr,
    local: LocalId,
    prim: Prim,
    offset: Option<(BinaryOp, &'p Expr)>,
    op: BinaryOp,
    bound: &'p Expr,
    rises: bool,
    /// `None` if the stride is `fixed_stride`.
    stride: Option<&'p Expr>,
    fixed_stride: i64,
    /// The `n--` of `while (n-- > 0)`.
    tested_step: Option<&'p Expr>,
}

fn mirrored(op: BinaryOp) -> Option<BinaryOp> {
    match op {
        BinaryOp::Lt => Some(BinaryOp::Gt),
        BinaryOp::Le => Some(BinaryOp::Ge),
        BinaryOp::Gt => Some(BinaryOp::Lt),
        BinaryOp::Ge => Some(BinaryOp::Le),
        BinaryOp::Ne => Some(op),
        _ => None,
    }
}

/// Whether the assignment adds to the counter or takes from it, and how much. `None` stands for one.
fn stride(assignment: &Expr, local: LocalId) -> Option<(bool, Option<&Expr>)> {
    let is_counter = |expr: &Expr| as_local(expr) == Some(local);
    match &assignment.kind {
        ExprKind::Step { increment, .. } => Some((*increment, None)),
        ExprKind::Assign { op: Some(op @ (BinaryOp::Add | BinaryOp::Sub)), value, .. } => {
            Some((*op == BinaryOp::Add, Some(value)))
        }
        ExprKind::Assign { op: None, value, .. } => match &unparenthesised(value).kind {
            ExprKind::Binary { op: op @ (BinaryOp::Add | BinaryOp::Sub), left, right } if is_counter(left) => {
                Some((*op == BinaryOp::Add, Some(right)))
            }
            ExprKind::Binary { op: BinaryOp::Add, left, right } if is_counter(right) => Some((true, Some(left))),
            _ => None,
        },
        _ => None,
    }
}

/// What several assignments add or take away together, if each is a small constant step in this direction.
fn joint_stride(assignments: &[&Expr], local: LocalId, rises: bool) -> Option<i64> {
    let size = |assignment: &&Expr| match stride(assignment, local).filter(|(own, _)| *own == rises)? {
        (_, None) => Some(1),
        (_, Some(Expr { constant: Some(Constant::Int(size @ 1..=0xffff)), .. })) => Some(*size),
        _ => None,
    };
    assignments.iter().map(size).sum::<Option<i64>>().filter(|sum| *sum <= i64::from(i32::MAX))
}

fn integral(ty: &JavaType) -> Option<Prim> {
    ty.prim().or_else(|| ty.unboxed()).filter(|prim| prim.is_integral())
}

fn counting<'p>(
    parts: &LoopParts<'p>,
    position: usize,
    side: &'p Expr,
    op: BinaryOp,
    bound: &'p Expr,
) -> Option<Counting<'p>> {
    let (counter, offset) = match &unparenthesised(side).kind {
        ExprKind::Binary { op: op @ (BinaryOp::Add | BinaryOp::Sub), left, right } => (&**left, Some((*op, &**right))),
        ExprKind::Step { target, prefix: false, .. } => (&**target, None),
        _ => (side, None),
    };
    let tested_step = Some(unparenthesised(side)).filter(|side| matches!(side.kind, ExprKind::Step { .. }));
    let (local, prim) = (as_local(counter)?, counter.ty.prim().filter(|prim| matches!(prim, Prim::Int | Prim::Long))?);
    let expressions = repeated(parts.stmt).into_iter().flat_map(Node::expressions);
    let assignments: Vec<&Expr> = expressions.filter(|expr| assigned_local(expr) == Some(local)).collect();
    let (rises, stride) = stride(assignments.first()?, local)?;
    let (stride, fixed_stride) =
        if assignments.len() == 1 { (stride, 1) } else { (None, joint_stride(&assignments, local, rises)?) };
    let is_narrow = |expr: &Expr| integral(&expr.ty).is_some_and(|own| own <= prim);
    let is_reached = match tested_step {
        Some(_) => position == 0 && !parts.tests_last && assignments.len() == 1,
        None => assignments.iter().all(|assignment| parts.always_reaches(assignment.span, false)),
    };
    let is_counted = is_reached
        && integral(&bound.ty).is_some()
        && stride.into_iter().chain(offset.map(|(_, offset)| offset)).all(is_narrow);
    is_counted.then_some(Counting {
        position,
        counter,
        local,
        prim,
        offset,
        op,
        bound,
        rises,
        stride,
        fixed_stride,
        tested_step,
    })
}

/// An operator on `long`s that folds what is constant, so that the usual count stays short.
fn long(op: Op, a: &Term, b: &Term) -> Term {
    match (op, a.as_int(), b.as_int()) {
        (Op::Add, Some(a), Some(b)) => Term::int(a.wrapping_add(b), Prim::Long),
        (Op::Sub, Some(a), Some(b)) => Term::int(a.wrapping_sub(b), Prim::Long),
        (Op::Add | Op::Sub, _, Some(0)) | (Op::Mul | Op::Div, _, Some(1)) => a.clone(),
        (Op::Add, Some(0), _) => b.clone(),
        _ => arithmetic(op, a, b),
    }
}

fn number(value: i64) -> Term {
    Term::int(value, Prim::Long)
}

impl<'p> Lowering<'_, 'p> {
    pub fn counted(&mut self, parts: &LoopParts<'p>) -> Lowered<Header<'p>> {
        let counting = counting_of(&self.cx, parts)?;
        let conds = other_conditions(&self.cx, parts, counting.position)?;
        check_fixed(&self.cx, parts, &counting)?;
        parts.init.iter().try_for_each(|stmt| self.stmt(stmt))?;
        let start =
            self.memory.locals.read_local(&self.cx, &mut self.step, &mut self.memory.outputs, counting.local)?;
        let start = self.step.bound(&start.term);
        let first = self.step.mark();
        let (step, count) = self.bounding(parts.stmt, |this| this.extent(&counting, &start, parts.tests_last))?;
        // A handler would catch what the loop itself might never have evaluated.
        let is_early =
            counting.position > 0 || parts.tests_last || counting.stride.is_some_and(|it| it.constant.is_none());
        // In `bound > i + offset`, the loop evaluates the bound first.
        let is_reordered =
            counting.offset.is_some_and(|(_, it)| it.constant.is_none() && counting.bound.span.start < it.span.start);
        if (is_early || is_reordered)
            && self.step.is_in_try()
            && self.step.added_since(first).iter().any(DraftStmt::may_throw)
        {
            return Err(no_source(&self.cx, "its bound or its step may throw"));
        }
        if is_early && self.step.is_costly_since(first) {
            return Err(no_source(&self.cx, "its bound or its step is costly, and the loop may never evaluate it"));
        }
        let counter = self.cx.brief(unparenthesised(counting.counter).span);
        let index = self.step.declare_element(Some(&counter), Type::Prim(counting.prim));
        let given = parts.init.iter().find_map(|stmt| defined_by(stmt, counting.local)).unwrap_or(counting.counter);
        let name = format!("range({}, {})", self.cx.brief(given.span), self.cx.brief(counting.bound.span));
        let element = Element::Counter(counting.local, Value::primitive(self.step.term(index)));
        let header = Header::new(Source::Range { index, start, step, count }, name, element, parts.body);
        Ok(Header { first: counting.tested_step, conds, update: parts.update, ..header })
    }

    /// Evaluates the bound, and gives the counter's step and the number of turns.
    fn extent(&mut self, counting: &Counting<'p>, start: &Term, at_least_once: bool) -> Lowered<(Term, Term)> {
        let (prim, ty) = (counting.prim, JavaType::Prim(counting.prim));
        let tested = match counting.offset {
            Some((op, offset)) => {
                let offset = self.expr_as(offset, &ty)?.term;
                arithmetic(if op == BinaryOp::Add { Op::Add } else { Op::Sub }, start, &offset)
            }
            None => start.clone(),
        };
        let bound = self.expr(counting.bound)?;
        let bound = unbox(&self.cx, &mut self.step, bound)?;
        let stride = counting.stride.map_or(Ok(Term::int(counting.fixed_stride, prim)), |stride| {
            self.expr_as(stride, &ty).map(|value| value.term)
        })?;
        count_turns(&self.cx, &mut self.step, counting, [start.clone(), tested, bound, stride], at_least_once)
    }
}

/// The term as a `long`. The step fails unless that is far enough from overflow.
fn widened(step: &mut StepBuilder, term: &Term) -> Term {
    let wide = step.bound(term).cast(Prim::Long);
    if *term.ty() == Type::LONG {
        let fits = test(Op::Le, &number(-LONG_LIMIT), &wide).conjoin(&test(Op::Le, &wide, &number(LONG_LIMIT)));
        step.require(fits, "the loop's range is too wide");
    }
    wide
}

/// Refuses a loop whose bound, stride or offset may differ from one turn to the next.
fn check_fixed(cx: &Cursor, parts: &LoopParts, counting: &Counting) -> Lowered<()> {
    let fixed = [Some(counting.bound), counting.stride, counting.offset.map(|(_, offset)| offset)];
    let changed: Vec<LocalId> = repeated(parts.stmt).into_iter().flat_map(Node::assigned).collect();
    let mut names = fixed.into_iter().flatten().flat_map(|expr| Node::Expr(expr).expressions());
    if let Some(name) = names.find(|name| as_local(name).is_some_and(|local| changed.contains(&local))) {
        let message = format!("the loop changes `{}`, which bounds it", cx.brief(name.span));
        return Err(cx.refusal_at(name.span, Reason::SourceModified, message));
    }
    let is_of_turn = |local: LocalId| {
        let declares = |expr: &Expr| expr.span.range().contains(&(local.0 as usize));
        !Node::Stmt(parts.stmt).carries(local) && !fixed.into_iter().flatten().any(declares)
    };
    let mut names = fixed.into_iter().flatten().flat_map(|expr| Node::Expr(expr).expressions());
    if names.any(|name| as_local(name).is_some_and(is_of_turn)) {
        return Err(no_source(cx, "its step or its bound is computed in each round"));
    }
    Ok(())
}

fn counting_of<'p>(cx: &Cursor, parts: &LoopParts<'p>) -> Lowered<Counting<'p>> {
    let found = parts.conds.iter().enumerate().find_map(|(position, cond)| {
        let ExprKind::Binary { op, left, right } = &cond.kind else { return None };
        let other = mirrored(*op)?;
        counting(parts, position, left, *op, right).or_else(|| counting(parts, position, right, other, left))
    });
    let counting =
        found.ok_or_else(|| no_source(cx, "no counter takes one fixed step towards a bound in each round"))?;
    // The test that ends the loop takes one more step, which no turn describes.
    let is_own = parts.stmt.span.range().contains(&(counting.local.0 as usize));
    if counting.tested_step.is_some() && !is_own && is_live_after(cx.scope(), parts.stmt.span, counting.local) {
        return Err(no_source(cx, "its condition changes a counter that is read afterwards"));
    }
    Ok(counting)
}

/// Gives the counter's step and the number of turns, and requires that the counter does not overflow. The terms are
/// the counter's start, that start with the offset, the bound and the stride.
fn count_turns(
    cx: &Cursor,
    step: &mut StepBuilder,
    counting: &Counting,
    terms: [Term; 4],
    at_least_once: bool,
) -> Lowered<(Term, Term)> {
    let (prim, [start, tested, bound, stride]) = (counting.prim, terms);
    let (rises, stride) = match stride.as_int() {
        Some(negative) if negative < 0 && negative > i64::from(i32::MIN) => {
            (!counting.rises, Term::int(-negative, prim))
        }
        _ => (counting.rises, step.bound(&stride)),
    };
    let is_unit = stride.as_int() == Some(1);
    let inclusive = match (counting.op, rises) {
        (BinaryOp::Lt, true) | (BinaryOp::Gt, false) => false,
        (BinaryOp::Le, true) | (BinaryOp::Ge, false) => true,
        (BinaryOp::Ne, _) if is_unit && !at_least_once => false,
        _ => return Err(no_source(cx, "its counter does not move towards its bound")),
    };
    let (from, to, size) = (widened(step, &tested), widened(step, &bound), widened(step, &stride));
    step.require(test(Op::Lt, &number(0), &size), "the loop's step is not positive");
    let distance = if rises { long(Op::Sub, &to, &from) } else { long(Op::Sub, &from, &to) };
    if counting.op == BinaryOp::Ne {
        step.require(test(Op::Le, &number(0), &distance), "the counter starts past its bound");
    }
    let slack = long(Op::Sub, &size, &number(i64::from(!inclusive)));
    let mut count = long(Op::Div, &long(Op::Add, &distance, &slack), &size);
    if at_least_once {
        count = arithmetic(Op::Max, &count, &number(1));
    }
    let is_bound_in_range = bound.ty().prim().is_some_and(|own| own <= prim);
    let stays_inside = bound.as_int().is_some_and(|bound| bound.unsigned_abs() < 1 << 30);
    let is_plain = is_unit && is_bound_in_range && (!inclusive || stays_inside) && !at_least_once;
    let mut ends = if counting.offset.is_some() { vec![widened(step, &start)] } else { vec![] };
    ends.extend((!is_plain).then_some(from));
    for first in ends.into_iter().filter(|_| prim == Prim::Int) {
        count = step.bound(&count);
        let last = long(if rises { Op::Add } else { Op::Sub }, &first, &long(Op::Mul, &count, &size));
        let limit = number(i64::from(if rises { i32::MAX } else { i32::MIN }));
        step.require(
            if rises { test(Op::Le, &last, &limit) } else { test(Op::Le, &limit, &last) },
            "the counter overflows",
        );
    }
    if prim == Prim::Long && counting.offset.is_some() {
        step.require(test(Op::Le, &count, &arithmetic(Op::Div, &number(LONG_LIMIT), &size)), "the counter overflows");
    }
    let increment = match stride.as_int() {
        _ if rises => stride,
        Some(size) => Term::int(size.wrapping_neg(), prim),
        None => Term::op(Op::Neg, vec![stride], Type::Prim(prim)),
    };
    Ok((increment, count))
}
