//! A buffer that each iteration resets before it reads it, and that nobody reads afterwards, is the iteration's own.
//!
//! ```java
//! StringBuilder key = new StringBuilder();
//! for (Item item : items) {
//!     key.setLength(0);                 // as if it said `key = new StringBuilder()`
//!     key.append(item.kind).append(item.size);
//!     ..
//! }
//! ```

use crate::analysis::liveness::is_live_after;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{is_outer, local_input, outer_variable};
use crate::analysis::lower::naming::type_of;
use crate::analysis::lower::operators::array_length;
use crate::analysis::lower::values::{Opaque, Provenance, Value, pieces, test};
use crate::analysis::sharing::{Unshared, initialiser, unshared};
use crate::analysis::syntax::{Node, as_local, assigned_local, statements};
use crate::ir::{Code, Constant, JavaType, Op, Piece, Prim, Reason};
use crate::java::ast::{BinaryOp, Expr, ExprKind, LocalId, Stmt, StmtKind, Symbol};

/// Once emptied, these behave as new ones do. A hash table's order would show its old capacity, and so would
/// whether an `ArrayDeque`'s iterator notices an `add`.
const RESETTABLE: [&str; 8] = [
    "java.lang.StringBuilder",
    "java.lang.StringBuffer",
    "java.util.ArrayList",
    "java.util.LinkedList",
    "java.util.LinkedHashSet",
    "java.util.LinkedHashMap",
    "java.util.TreeSet",
    "java.util.TreeMap",
];

enum Reset<'p> {
    Whole,
    /// The elements from 0 below this bound.
    Below(&'p Expr),
}

/// Whether the constructor's argument is a capacity, a load factor or a builder's first text. An access order or a
/// comparator would outlast the reset.
fn is_forgotten_by_reset(argument: &Expr) -> bool {
    argument.ty.is_string() || argument.ty.prim().is_some_and(|prim| prim != Prim::Boolean)
}

fn is_fixed(part: &Expr, during: &Stmt) -> bool {
    match &part.kind {
        ExprKind::Select { symbol, .. } => *symbol == Symbol::Length,
        ExprKind::Binary { .. } | ExprKind::Paren(_) => true,
        _ => {
            part.constant.is_some()
                || as_local(part).is_some_and(|local| !Node::Stmt(during).assigned().contains(&local))
        }
    }
}

/// `for (int t = 0; t < bound; t++) buffer[t] = ..;`
fn filling(stmt: &Stmt) -> Option<(LocalId, Reset<'_>)> {
    let StmtKind::For { init, cond: Some(cond), update, body } = &stmt.kind else { return None };
    let ([Stmt { kind: StmtKind::Local(declared), .. }], [step]) = (init.as_slice(), update.as_slice()) else {
        return None;
    };
    let ([counter], ExprKind::Binary { op: BinaryOp::Lt, left, right: bound }) = (declared.as_slice(), &cond.kind)
    else {
        return None;
    };
    let StmtKind::Expr(Expr { kind: ExprKind::Assign { target, op: None, .. }, .. }) = &statements(body).last()?.kind
    else {
        return None;
    };
    let ExprKind::Index { array, index } = &target.kind else { return None };
    let (buffer, t, body) = (as_local(array)?, Some(counter.variable.id), Node::Stmt(body));
    let is_filling = counter.init.as_ref()?.constant == Some(Constant::Int(0))
        && [as_local(left), as_local(index), assigned_local(step)] == [t; 3]
        && matches!(step.kind, ExprKind::Step { increment: true, .. })
        && !body.assigned().contains(&counter.variable.id)
        && body.uses(buffer) == 1
        && Node::Expr(bound).expressions().all(|part| is_fixed(part, stmt))
        && body.jumps_out().is_empty();
    is_filling.then_some((buffer, Reset::Below(bound)))
}

/// The buffer that the statement empties or overwrites.
fn reset_by<'p>(stmt: &'p Stmt) -> Option<(LocalId, Reset<'p>)> {
    let StmtKind::Expr(Expr { kind: ExprKind::Call { target: Some(target), name, args, .. }, .. }) = &stmt.kind else {
        return filling(stmt);
    };
    let buffer = match (name.as_str(), args.as_slice()) {
        ("clear", []) => as_local(target)?,
        ("setLength", [length]) if length.constant == Some(Constant::Int(0)) => as_local(target)?,
        ("fill", [array, _]) if target.ty.is_class("java.util.Arrays") => as_local(array)?,
        _ => return None,
    };
    (Node::Stmt(stmt).uses(buffer) == 1).then_some((buffer, Reset::Whole))
}

impl<'p> Lowering<'_, 'p> {
    /// If the statement resets a buffer, gives the iteration one of its own first.
    pub fn own_buffer(&mut self, stmt: &'p Stmt) -> Lowered<()> {
        let Some((local, reset)) = reset_by(stmt).filter(|(local, _)| is_outer(&self.cx, *local)) else {
            return Ok(());
        };
        let whole = Node::Stmt(self.cx.context.stmt);
        let holds_it = |node: &Node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::Block(stmts), .. }) if stmts.iter().any(|own| own.span == stmt.span));
        let Some(block) = whole.descendants().find(holds_it) else { return Ok(()) };
        let mut uses = whole.expressions().filter(|expr| as_local(expr) == Some(local));
        let is_buffer = uses.all(|used| stmt.span.start <= used.span.start && block.span().contains(used.span))
            && unshared(self.cx.context, self.cx.effects, local) == Unshared::Deeply
            && !is_live_after(self.cx.context.member(), whole.span(), local);
        let init = initialiser(self.cx.context.member(), local).filter(|_| is_buffer);
        let mut loops = whole.descendants().skip(1).filter(|node| node.is_loop());
        let is_nested = loops.any(|inner| inner.span().contains(block.span()));
        init.map_or(Ok(()), |init| self.renew(local, init, &reset, is_nested))
    }

    /// Binds the local to a new buffer like the one that `init` made.
    fn renew(&mut self, local: LocalId, init: &'p Expr, reset: &Reset<'p>, is_nested: bool) -> Lowered<()> {
        let (name, ty) = outer_variable(&self.cx, local)?;
        let (code, args) = match (&init.kind, init.ty.component()) {
            (ExprKind::NewArray { .. }, Some(JavaType::Prim(prim))) => {
                let original = local_input(&self.cx, &mut self.step, local)?;
                (pieces(&format!("(new {}[{{}}])", prim.keyword())), vec![array_length(&mut self.step, original)])
            }
            (ExprKind::New { args, body: None, .. }, _)
                if args.iter().all(is_forgotten_by_reset) && RESETTABLE.iter().any(|class| init.ty.is_class(class)) =>
            {
                (vec![Piece::Text(format!("new {}()", type_of(&self.cx, init)?))], vec![])
            }
            _ => return Ok(()),
        };
        let (length, spot) = (args.first().cloned(), self.cx.spot(local.0));
        self.memory.obligations.note_plain_allocation(spot.clone());
        if !["java.util.List", "java.util.Set", "java.util.Map"].iter().any(|class| self.cx.types.is_a(&init.ty, class))
        {
            self.memory.aliases.note_addressed_buffer(spot.clone(), name.clone());
        }
        let on_heap = self.memory.aliases.allocate(&mut self.step, &spot);
        let allocation =
            Opaque { may_throw: true, allocates: true, on_heap, ..Opaque::total("new", Code::Expr(code), args, ty) };
        let buffer: Value = self.step.evaluate(allocation, Provenance::default().wrapped(spot.clone()));
        self.step.name_temporary(&buffer.term, &name);
        self.memory.locals.fix_local(&self.cx, &mut self.step, local, buffer);
        if let (Reset::Below(bound), Some(length)) = (reset, length) {
            let bound = self.expr_as(bound, &JavaType::Prim(Prim::Long))?.term;
            self.step.require(
                test(Op::Le, &length.term.cast(Prim::Long), &bound),
                format!("`{name}` is only partly overwritten"),
            );
        }
        // In an inner loop, even a variable of this iteration outlasts the next reset.
        let variables = self.memory.locals.ever().values().filter(|_| is_nested);
        let mut holders =
            self.memory.outputs.published().values().chain([self.memory.aliases.stored()]).chain(variables);
        if self.memory.aliases.is_hashed(&spot) || holders.any(|from| from.fresh.contains(&spot)) {
            return Err(self.cx.refusal(
                Reason::LoopCarried,
                format!("`{name}` is stored, and then used again by the next iteration"),
            ));
        }
        Ok(())
    }
}
