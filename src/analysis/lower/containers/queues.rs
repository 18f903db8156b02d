//! A bounded queue: a `PriorityQueue` that is held to a size, and so keeps the largest elements that it is offered.
//!
//! ```java
//! top.add(score);
//! if (top.size() > k) top.poll();
//! ```
//!
//! This is only for numbers and strings. Among other elements that tie, the queue's inner order decides which one goes.

use super::sizes::size_before;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::Memory;
use crate::analysis::lower::naming::name_of;
use crate::analysis::lower::sources::only_reads;
use crate::analysis::lower::state::{Cursor, StepBuilder};
use crate::analysis::lower::values::{Address, Cell, Holder, INT, Opaque, Part, Provenance, Value, pieces, test};
use crate::analysis::sharing::initialiser;
use crate::analysis::syntax::{Node, as_local, receiver_of, statements, unparenthesised};
use crate::cost::work::QUEUE_OFFER;
use crate::ir::{Code, JavaType, Op, Piece, Prim, Term};
use crate::java::ast::{BinaryOp, Expr, ExprKind, Stmt, StmtKind};
use crate::models::containers::Trait;

/// The largest bound, since taking an element in copies the others.
const MAX_BOUND: i64 = 1024;

struct Offer<'p> {
    queue: &'p Expr,
    item: &'p Expr,
    bound: &'p Expr,
    /// Mentions of the queue, and of the item, that must be the same as the first.
    repeated: Vec<(&'p Expr, &'p Expr)>,
    /// How many statements the idiom has.
    statements: usize,
}

fn call_of<'p>(stmt: &'p Stmt, names: [&str; 2]) -> Option<(&'p Expr, &'p [Expr])> {
    match &stmt.kind {
        StmtKind::Expr(Expr { kind: ExprKind::Call { target: Some(target), name, args, .. }, .. }) => {
            names.contains(&name.as_str()).then_some((&**target, args.as_slice()))
        }
        _ => None,
    }
}

fn addition(stmt: &Stmt) -> Option<(&Expr, &Expr)> {
    call_of(stmt, ["add", "offer"]).and_then(|(queue, args)| Some((queue, args.first()?)))
}

fn removal(stmt: &Stmt) -> Option<&Expr> {
    call_of(stmt, ["poll", "remove"]).filter(|(_, args)| args.is_empty()).map(|(queue, _)| queue)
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
    /// If the statements start by offering an element to a bounded queue, lowers that. Gives how many statements it
    /// took.
    pub fn offer(&mut self, stmts: &'p [Stmt]) -> Lowered<usize> {
        let Some(offer) = add_then_trim(stmts).or_else(|| fill_then_replace(stmts)) else { return Ok(0) };
        // The bound is evaluated before the item goes in, which a handler could see.
        if !is_plain_offer(&self.cx, &offer) || self.step.is_dead() || self.step.is_in_try() {
            return Ok(0);
        }
        let (queue, item, bound) =
            (self.expr(offer.queue)?, self.expr_as(offer.item, &offer.item.ty.boxed())?, self.expr(offer.bound)?);
        if queue.from.is_own() {
            return Ok(0);
        }
        keep_largest(&self.cx, &mut self.step, &mut self.memory, name_of(offer.queue), [queue, item, bound])?;
        Ok(offer.statements)
    }
}

/// Whether the statements are about one priority queue of numbers or strings, and their operands have no effect.
fn is_plain_offer<'p>(cx: &Cursor<'_, 'p>, offer: &Offer<'p>) -> bool {
    let is_idle = |expr: &'p Expr| only_reads(cx, Node::Expr(expr)) && Node::Expr(expr).assigned().is_empty();
    let element = offer.item.ty.boxed();
    // A guard checks the class and the order. This test only avoids a translation whose guard could never pass.
    let made = as_local(offer.queue).and_then(|local| initialiser(cx.scope(), local)).unwrap_or(offer.queue);
    let has_order = |arg: &Expr| cx.types.is_a(&arg.ty, "java.util.Comparator");
    Trait::PriorityQueue.holds_for(&made.ty)
        && !matches!(&made.kind, ExprKind::New { args, .. } if args.iter().any(has_order))
        && (element.unboxed().is_some() || element.is_string())
        && offer.queue.ty.args() == [element.clone()]
        && offer.bound.ty == INT
        && [offer.queue, offer.item, offer.bound].into_iter().all(is_idle)
        && offer.repeated.iter().all(|(a, b)| cx.text(a.span) == cx.text(b.span))
}

/// Offers an item to the queue `name`. The operands are the queue, the item and the bound.
fn keep_largest(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    name: String,
    operands: [Value; 3],
) -> Lowered<()> {
    let [queue, item, bound] = operands;
    let ty = JavaType::class("casper.runtime.state.Top", vec![]);
    let address = Address { holder: queue, part: Part::Largest, key: None, ty: ty.clone(), name };
    let cell = memory.outputs.cell_to_write(cx, step, &address)?;
    let (Cell::Part(Holder::Input(input), _), true) = (&cell.cell, step.variables().is_invariant(&bound.term)) else {
        return Err(cx.unsupported("a queue or a bound that differs between elements"));
    };
    if !memory.outputs.bound_queue(&cell.cell, &bound.term) {
        return Err(cx.unsupported("a queue with two bounds"));
    }
    let size = size_before(cx, step, &memory.aliases, &mut memory.obligations, input, Part::Items)?;
    let most = Term::int(MAX_BOUND, Prim::Int);
    let limits = [(&size, &bound.term), (&Term::int(1, Prim::Int), &bound.term), (&bound.term, &most)];
    let fits = limits.into_iter().fold(Term::bool(true), |all, (a, b)| all.conjoin(&test(Op::Le, a, b)));
    step.require_throughout(fits, format!("the bound of `{}` is below its size, or above {MAX_BOUND}", address.name));
    step.require_present(&item.term);
    let code = Code::Expr([Piece::Class(ty.clone())].into_iter().chain(pieces(".of({}, {})")).collect());
    let one = step.evaluate(
        Opaque { is_heavy: true, ..Opaque::total("top", code, vec![item, bound], ty.clone()) },
        Provenance::default(),
    );
    let held = memory.outputs.cell_term(&cell);
    step.require_present(&one.term);
    step.require_present(&held);
    step.spend(QUEUE_OFFER);
    let largest = Term::op(Op::Largest, vec![held.clone(), one.term], held.ty().clone());
    memory.outputs.write(cx, step, &cell, Value::plain(largest, ty))
}
