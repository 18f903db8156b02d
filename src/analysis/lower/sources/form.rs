//! The two forms that a loop is written in, taken apart for the recognisers.
//!
//! ```java
//! for (Item item : items) ..     items.forEach(item -> ..)          // `Form::ForEach`
//! for (init; cond; update) ..    while (cond) ..    do .. while (cond);     // `Form::Conditional`
//! ```

use crate::analysis::syntax::{Node, always_evaluates, as_local, conjuncts, for_each_call, receiver_of, statements};
use crate::java::ast::{Expr, ExprKind, LambdaBody, LocalId, Span, Stmt, StmtKind, Variable};

pub enum Form<'p> {
    ForEach(ForEach<'p>),
    Conditional(LoopParts<'p>),
}

/// An enhanced `for`, or a `forEach` with a lambda.
pub struct ForEach<'p> {
    pub stmt: &'p Stmt,
    /// There are two for a map's `forEach`.
    pub variables: &'p [Variable],
    pub source: &'p Expr,
    pub body: &'p [Stmt],
    /// A lambda's body, if that is an expression.
    pub action: Option<&'p Expr>,
}

/// A `for`, `while` or `do` loop.
#[derive(Clone)]
pub struct LoopParts<'p> {
    pub stmt: &'p Stmt,
    pub init: &'p [Stmt],
    /// The operands of `&&` in its condition.
    pub conds: Vec<&'p Expr>,
    pub update: &'p [Expr],
    pub body: &'p [Stmt],
    pub tests_last: bool,
}

impl<'p> Form<'p> {
    pub fn of(stmt: &'p Stmt) -> Option<Form<'p>> {
        let each = |variables, source, body, action| Form::ForEach(ForEach { stmt, variables, source, body, action });
        let conditional = |init, cond: Option<&'p Expr>, update, body, tests_last| {
            let conds = cond.map(conjuncts).unwrap_or_default();
            Form::Conditional(LoopParts { stmt, init, conds, update, body: statements(body), tests_last })
        };
        Some(match (&stmt.kind, for_each_call(stmt)) {
            (StmtKind::ForEach { variable, source, body }, _) => {
                each(std::slice::from_ref(variable), source, statements(body), None)
            }
            (_, Some((source, Expr { kind: ExprKind::Lambda { params, body }, .. }))) => match body {
                LambdaBody::Block(body) => each(params, source, statements(body), None),
                LambdaBody::Expr(action) => each(params, source, &[], Some(action)),
            },
            (StmtKind::For { init, cond, update, body }, _) => {
                conditional(&init[..], cond.as_ref(), &update[..], body, false)
            }
            (StmtKind::While { cond, body }, _) => conditional(&[], Some(cond), &[], body, false),
            (StmtKind::DoWhile { body, cond }, _) => conditional(&[], Some(cond), &[], body, true),
            _ => return None,
        })
    }
}

impl LoopParts<'_> {
    /// How often the parts that run for each element name the local.
    pub fn uses(&self, local: LocalId) -> usize {
        repeated(self.stmt).into_iter().map(|part| part.uses(local)).sum()
    }

    /// Whether every turn that goes on to the next has evaluated the expression, once. With `any_jump`, so must every
    /// turn that leaves the loop.
    pub fn always_reaches(&self, span: Span, any_jump: bool) -> bool {
        let skips = |stmt: &Stmt| {
            let jumps = Node::Stmt(stmt).jumps_out();
            jumps.into_iter().any(|jump| any_jump || matches!(jump.kind, StmtKind::Continue(_)))
        };
        let holder = self.body.iter().find(|stmt| stmt.span.contains(span) || skips(stmt));
        holder.is_some_and(|stmt| always_evaluates(Node::Stmt(stmt), span))
            || self.update.iter().any(|update| always_evaluates(Node::Expr(update), span))
    }

    /// The only `local.method()` in the body, if the body starts with it and names `local` nowhere else.
    pub fn sole_call(&self, local: LocalId, method: &str) -> Option<Span> {
        let mut inside = self.body.iter().flat_map(|stmt| Node::Stmt(stmt).expressions());
        let is_call = |expr: &&Expr| {
            matches!(expr.kind, ExprKind::Call { .. }) && receiver_of(expr, method).and_then(as_local) == Some(local)
        };
        let span = inside.find(is_call)?.span;
        (self.uses(local) == 2 && self.always_reaches(span, true)).then_some(span)
    }
}

/// The parts of a loop that run for each element.
pub fn repeated(stmt: &Stmt) -> Vec<Node<'_>> {
    let once = match &stmt.kind {
        StmtKind::For { init, .. } => init.len(),
        StmtKind::ForEach { .. } => 1,
        _ => 0,
    };
    Node::Stmt(stmt).children().split_off(once)
}
