//! What a recogniser gives, and the steps that all recognisers share.
//!
//! ```java
//! for (int i = first(); i < size && !found; i++) ..
//! //   evaluated once   the bound   another condition
//! ```

use super::element::Element;
use super::form::{LoopParts, repeated};
use crate::analysis::effects::Footprint;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::{Interrupt, Lowered};
use crate::analysis::lower::state::{Cursor, Mark, Phase, StepBuilder};
use crate::analysis::lower::values::{VIEWS, Value};
use crate::analysis::syntax::Node;
use crate::ir::{JavaType, Operation, Reason, Source, Type};
use crate::java::ast::{Expr, ExprKind, Stmt};

pub struct Header<'p> {
    pub source: Source,
    /// What the summary calls the source.
    pub name: String,
    pub element: Element<'p>,
    /// The `n--` of `while (n-- > 0)`, which runs before each turn.
    pub first: Option<&'p Expr>,
    /// The loop ends when one of these is false.
    pub conds: Vec<&'p Expr>,
    pub body: &'p [Stmt],
    /// A lambda's body, if that is an expression.
    pub action: Option<&'p Expr>,
    pub update: &'p [Expr],
}

impl<'p> Header<'p> {
    pub fn new(source: Source, name: String, element: Element<'p>, body: &'p [Stmt]) -> Header<'p> {
        Header { source, name, element, first: None, conds: vec![], body, action: None, update: &[] }
    }
}

impl<'p> Lowering<'_, 'p> {
    /// Runs `lower` on what the original loop evaluates again for each element, and a plan only once.
    pub fn bounding<T>(&mut self, stmt: &'p Stmt, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if is_outermost(&self.cx, stmt) {
            self.step.start_bound();
            return lower(self);
        }
        // An object that this iteration stored is still there, unless the loop turns out to store others.
        let forwarded = self.step.env().forwarded().clone();
        self.step.forget_outputs();
        if !self.tactics.is_overwriting(&self.cx.spot(stmt.span.start)) {
            forwarded.into_iter().for_each(|(read, value)| self.step.env_mut().forward(read, value));
        }
        repeated(stmt).into_iter().for_each(|part| self.memory.locals.blur_assigned(&self.cx, &mut self.step, part));
        self.notes.start_source(self.step.mark());
        self.with_early_calls(lower)
    }

    /// Runs `lower` so that, in an inner loop's header, calls on inputs may move to the prologue.
    pub fn with_early_calls<T>(&mut self, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        let outer = self.step.allow_early_calls(self.step.phase() == Phase::Step);
        let result = lower(self);
        self.step.allow_early_calls(outer);
        result
    }

    /// Lowers an initialiser. If it is in the header and is costly, the original loop will be handed its value.
    pub fn initial_value(&mut self, expr: &'p Expr) -> Lowered<Value> {
        let first = self.step.mark();
        let value = self.expr(expr)?;
        if self.step.phase() != Phase::Before || self.cx.is_inlined() || !builds_since(&self.step, first) {
            return Ok(value);
        }
        let value = self.step.settled(value);
        // The value takes the expression's place, so it must have the same type, and the expression no other effect.
        let fits = *value.term.ty() == Type::of(&expr.ty) && Node::Expr(expr).assigned().is_empty();
        if let Some(var) = value.term.as_var().filter(|_| fits && !matches!(expr.kind, ExprKind::NewArray { .. })) {
            self.step.note_evaluated_once(self.cx.region_of(expr.span), var);
        }
        Ok(value)
    }
}

pub fn no_source(cx: &Cursor, why: &str) -> Interrupt {
    cx.refusal(Reason::NoSource, format!("the elements are not known before the loop starts: {why}"))
}

pub fn is_outermost(cx: &Cursor, stmt: &Stmt) -> bool {
    !cx.is_inlined() && stmt.span == cx.context.stmt.span
}

/// Whether the statements since the mark run costly code, or make an object other than a map's view.
pub fn builds_since(step: &StepBuilder, first: Mark) -> bool {
    let is_view = |operation: &Operation| VIEWS.contains(&operation.name.as_str()) && operation.params.len() == 1;
    step.is_costly_since(first) || step.runs_since(first, &|operation| operation.allocates && !is_view(operation))
}

pub fn only_reads<'p>(cx: &Cursor<'_, 'p>, node: Node<'p>) -> bool {
    effects_of(cx, node).is_some_and(|footprint| footprint.writes.is_empty())
}

pub fn effects_of<'p>(cx: &Cursor<'_, 'p>, node: Node<'p>) -> Option<Footprint> {
    match node {
        Node::Stmt(stmt) => cx.effects.of_stmt(cx.file(), stmt).ok(),
        Node::Expr(expr) => cx.effects.of_expr(cx.file(), expr).ok(),
        _ => None,
    }
}

/// The conditions other than the one at `position`, which gives the source. Those before it run once more than the
/// body, so they must be unable to throw.
pub fn other_conditions<'p>(cx: &Cursor<'_, 'p>, parts: &LoopParts<'p>, position: usize) -> Lowered<Vec<&'p Expr>> {
    use crate::java::ast::BinaryOp::{Div, Rem};
    let is_total = |expr: &Expr| match &expr.kind {
        ExprKind::Binary { op: Div | Rem, .. } => false,
        ExprKind::Binary { left, right, .. } => {
            expr.ty.prim().is_some()
                && left.ty.prim().is_some() == right.ty.prim().is_some()
                && (left.ty.prim().is_some() || right.ty == JavaType::Null)
        }
        ExprKind::Unary { operand, .. } => operand.ty.prim().is_some(),
        kind => matches!(kind, ExprKind::Name { .. } | ExprKind::Literal | ExprKind::Null | ExprKind::Paren(_)),
    };
    let is_safe = |cond: &&Expr| cond.ty.prim().is_some() && Node::Expr(cond).expressions().all(is_total);
    let mut conds = parts.conds.clone();
    conds.remove(position);
    if !conds[..position].iter().all(is_safe) || parts.tests_last && !conds.is_empty() {
        return Err(no_source(cx, "its condition tests something else first"));
    }
    Ok(conds)
}
