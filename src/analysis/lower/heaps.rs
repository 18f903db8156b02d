//! A `PriorityQueue` that is held to a size keeps the largest elements that it has been offered.
//!
//! Only for numbers and strings: among other elements that tie, the heap's layout decides which one goes.

use super::build::{Opaque, pieces};
use super::cells::Address;
use super::expr::INT;
use super::facts::{Cell, Holder, Part};
use super::operators::test;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering};
use crate::analysis::sharing::initialiser;
use crate::analysis::syntax::{Node, as_local, receiver_of, statements, unparenthesised};
use crate::ir::{Code, JavaType, Op, Piece, Prim, Term};
use crate::java::ast::{BinaryOp, Expr, ExprKind, Stmt, StmtKind};

/// Taking an element in copies the others.
const MAX_BOUND: i64 = 1024;

struct Offer<'p> {
    queue: &'p Expr,
    item: &'p Expr,
    bound: &'p Expr,
    /// Mentions of the queue, and of the item, that must be the same as the first.
    repeated: Vec<(&'p Expr, &'p Expr)>,
    statements: usize,
}

fn call<'p>(stmt: &'p Stmt, names: [&str; 2]) -> Option<(&'p Expr, &'p [Expr])> {
    match &stmt.kind {
        StmtKind::Expr(Expr { kind: ExprKind::Call { target: Some(target), name, args, .. }, .. }) => {
            names.contains(&name.as_str()).then_some((&**target, args.as_slice()))
        }
        _ => None,
    }
}

fn addition(stmt: &Stmt) -> Option<(&Expr, &Expr)> {
    call(stmt, ["add", "offer"]).and_then(|(queue, args)| Some((queue, args.first()?)))
}

fn removal(stmt: &Stmt) -> Option<&Expr> {
    call(stmt, ["poll", "remove"]).filter(|(_, args)| args.is_empty()).map(|(queue, _)| queue)
}

/// The two sides of `a < b` or `b > a`.
fn less(cond: &Expr) -> Option<(&Expr, &Expr)> {
    match &unparenthesised(cond).kind {
        ExprKind::Binary { op: BinaryOp::Lt, left, right } => Some((left, right)),
        ExprKind::Binary { op: BinaryOp::Gt, left, right } => Some((right, left)),
        _ => None,
    }
}

/// `q.add(x); if (q.size() > k) q.poll();`
fn add_then_trim(stmts: &[Stmt]) -> Option<Offer<'_>> {
    let [first, Stmt { kind: StmtKind::If { cond, then, otherwise: None }, .. }, ..] = stmts else { return None };
    let ((queue, item), (bound, size), [trim]) = (addition(first)?, less(cond)?, statements(then)) else { return None };
    let repeated = vec![(queue, receiver_of(size, "size")?), (queue, removal(trim)?)];
    Some(Offer { queue, item, bound, repeated, statements: 2 })
}

/// `if (q.size() < k) q.add(x); else if (x > q.peek()) { q.poll(); q.add(x); }`
fn fill_then_replace(stmts: &[Stmt]) -> Option<Offer<'_>> {
    let StmtKind::If { cond, then, otherwise: Some(otherwise) } = &stmts.first()?.kind else { return None };
    let [Stmt { kind: StmtKind::If { cond: beats, then: replace, otherwise: None }, .. }] = statements(otherwise)
    else {
        return None;
    };
    let ([fill], [evict, add]) = (statements(then), statements(replace)) else { return None };
    let ((queue, item), (size, bound), (least, tested), again) =
        (addition(fill)?, less(cond)?, less(beats)?, addition(add)?);
    let queues = [receiver_of(size, "size")?, receiver_of(least, "peek")?, removal(evict)?, again.0];
    let repeated = queues.map(|other| (queue, other)).into_iter().chain([(item, tested), (item, again.1)]).collect();
    // `>` is not the queue's order for NaN and -0.0.
    item.ty.boxed().unboxed().is_some_and(Prim::is_integral).then_some(Offer {
        queue,
        item,
        bound,
        repeated,
        statements: 1,
    })
}

impl<'p> Lowering<'_, 'p> {
    /// If the statements start by offering an element to such a queue, lowers that; gives how many it took.
    pub(super) fn offer(&mut self, stmts: &'p [Stmt]) -> Lowered<usize> {
        let Some(offer) = add_then_trim(stmts).or_else(|| fill_then_replace(stmts)) else { return Ok(0) };
        let is_idle = |expr: &'p Expr| self.only_reads(Node::Expr(expr)) && Node::Expr(expr).assigned().is_empty();
        let element = offer.item.ty.boxed();
        // The class and the order are guarded; this only spares a translation whose guard could never pass.
        let made =
            as_local(offer.queue).and_then(|local| initialiser(self.frame().scope, local)).unwrap_or(offer.queue);
        let has_order = |arg: &Expr| self.is_a(&arg.ty, "java.util.Comparator");
        let is_offer = made.ty.is_class("java.util.PriorityQueue")
            && !matches!(&made.kind, ExprKind::New { args, .. } if args.iter().any(has_order))
            && (element.unboxed().is_some() || element.is_string())
            && offer.queue.ty.args() == [element.clone()]
            && offer.bound.ty == INT
            && [offer.queue, offer.item, offer.bound].into_iter().all(is_idle)
            && offer.repeated.iter().all(|(a, b)| self.text(a.span) == self.text(b.span));
        // The bound is evaluated before the item goes in, which a handler could see.
        if !is_offer || self.env.dead || !self.catching.is_empty() {
            return Ok(0);
        }
        let (queue, item, bound) =
            (self.expr(offer.queue)?, self.expr_as(offer.item, &element)?, self.expr(offer.bound)?);
        if queue.from.is_own() {
            return Ok(0);
        }
        let ty = JavaType::class("casper.runtime.state.Top", vec![]);
        let address =
            Address { holder: queue, part: Part::Largest, key: None, ty: ty.clone(), name: self.name_of(offer.queue) };
        let cell = self.cell_to_write(&address)?;
        let (Cell::Part(Holder::Input(input), _), true) = (&cell.cell, self.is_invariant(&bound.term)) else {
            return Err(self.unsupported("a queue or a bound that differs between elements"));
        };
        if self.obligations.queue_bounds.entry(cell.cell.clone()).or_insert_with(|| bound.term.clone()) != &bound.term {
            return Err(self.unsupported("a queue with two bounds"));
        }
        let (size, most) = (self.size_before(input, Part::Items)?, Term::int(MAX_BOUND, Prim::Int));
        let limits = [(&size, &bound.term), (&Term::int(1, Prim::Int), &bound.term), (&bound.term, &most)];
        let fits = limits.into_iter().fold(Term::bool(true), |all, (a, b)| all.conjoin(&test(Op::Le, a, b)));
        self.require_throughout(
            fits,
            format!("the bound of `{}` is below its size, or above {MAX_BOUND}", address.name),
        );
        self.require_present(&item.term);
        let code = Code::Expr([Piece::Class(ty.clone())].into_iter().chain(pieces(".of({}, {})")).collect());
        let one = self.evaluate(
            Opaque { is_heavy: true, ..Opaque::total("top", code, vec![item, bound], ty.clone()) },
            Provenance::default(),
        );
        let held = self.cell_term(&cell);
        self.require_present(&one.term);
        self.require_present(&held);
        self.spend(10);
        self.write(&cell, Value::plain(Term::op(Op::Largest, vec![held.clone(), one.term], held.ty().clone()), ty))?;
        Ok(offer.statements)
    }
}
