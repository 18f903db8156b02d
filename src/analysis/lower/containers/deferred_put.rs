//! An entry that is looked up, made if it is absent, changed, and only then put into the map.
//!
//! ```java
//! List<Order> group = groups.getOrDefault(key, new ArrayList<>());
//! group.add(order);
//! groups.put(key, group);
//! ```
//!
//! If nothing can see the map in between, the entry may as well be created at once, and the `put` does nothing.

use crate::analysis::effects::{Base, Location};
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::sources::only_reads;
use crate::analysis::lower::state::{Cursor, Notes, StepBuilder};
use crate::analysis::lower::syntax::Call;
use crate::analysis::lower::values::Located;
use crate::analysis::origin::defined_by;
use crate::analysis::syntax::{Node, as_local, null_tested, statements, unparenthesised};
use crate::java::ast::{BinaryOp, Expr, ExprKind, LocalId, Span, Stmt, StmtKind};

#[derive(Clone, Copy)]
pub struct DeferredPut {
    /// The variable that holds the value.
    pub local: LocalId,
    /// The branch of `if (local == null)`, after a `get`.
    pub made_in: Option<Span>,
    /// The call of `put`.
    pub put: Span,
}

/// Recognises the idiom at its lookup.
pub fn deferred_put(cx: &Cursor, step: &StepBuilder, call: &Call<'_>) -> Option<DeferredPut> {
    let is_new = |value: &Expr| {
        matches!(unparenthesised(value).kind, ExprKind::New { .. } | ExprKind::NewArray { .. })
            && !cx.effects.is_immutable(&value.ty)
    };
    let has_default = match (call.method.name.as_str(), call.args) {
        ("getOrDefault", [_, default]) if is_new(default) => true,
        ("get", [_]) if !cx.effects.is_immutable(&call.expr.ty) => false,
        _ => return None,
    };
    let blocks = cx.scope().descendants().filter_map(|node| match node {
        Node::Stmt(Stmt { kind: StmtKind::Block(stmts), span }) if span.contains(call.expr.span) => Some(stmts),
        _ => None,
    });
    let mut rest = blocks.last()?.iter().skip_while(|stmt| !stmt.span.contains(call.expr.span));
    let lookup = rest.next()?;
    let mut locals =
        Node::Stmt(lookup).declared().into_iter().map(|variable| variable.id).chain(Node::Stmt(lookup).assigned());
    let local = locals.find(|local| defined_by(lookup, *local).is_some_and(|value| value.span == call.expr.span))?;
    let (map, key) = (call.target?, &call.args[0]);
    let is_harmless = |stmt: &&Stmt| {
        let footprint = cx.effects.of_stmt(cx.file(), stmt);
        let changes =
            |other: &LocalId| *other == local || Node::Expr(key).uses(*other) + Node::Expr(map).uses(*other) > 0;
        !Node::Stmt(stmt).assigned().iter().any(changes)
            && Node::Stmt(stmt).jumps_out().is_empty()
            && footprint.is_ok_and(|footprint| {
                let seen = footprint.reads.iter().filter(|read| read.location == Location::Collection);
                seen.chain(&footprint.writes).all(|touch| touch.base == Base::Local(local))
            })
    };
    let mut made_in = None;
    if !has_default {
        let StmtKind::If { cond, then, otherwise: None } = &rest.next()?.kind else { return None };
        let (first, others) = statements(then).split_first()?;
        let is_making = null_tested(cond, BinaryOp::Eq).and_then(as_local) == Some(local)
            && defined_by(first, local).is_some_and(is_new)
            && others.iter().all(|stmt| is_harmless(&stmt));
        made_in = Some(is_making.then_some(then.span)?);
    }
    let StmtKind::Expr(put @ Expr { kind: ExprKind::Call { target: Some(target), name, args, .. }, .. }) =
        &rest.find(|stmt| !is_harmless(stmt))?.kind
    else {
        return None;
    };
    let same = |a: &Expr, b: &Expr| {
        cx.text(a.span) == cx.text(b.span) && only_reads(cx, Node::Expr(a)) && Node::Expr(a).assigned().is_empty()
    };
    let is_put = matches!(args.as_slice(), [at, value] if same(at, key) && as_local(value) == Some(local));
    let found = DeferredPut { local, made_in, put: put.span };
    (name == "put" && is_put && same(target, map) && !step.is_in_try()).then_some(found)
}

/// Refuses a deferred `put` that comes to another cell than its lookup, since equal text need not give the same map and
/// key twice. `cell` is `None` for a map of the iteration's own.
pub fn check_put(cx: &Cursor, notes: &Notes, call: &Call<'_>, cell: Option<&Located>) -> Lowered<()> {
    if notes.misses_awaited_put(&cx.spot(call.expr.span.end), cell) {
        return Err(cx
            .unsupported("a `put` whose map or key may differ from those of the lookup before it")
            .help("keep the key in a variable that does not change"));
    }
    Ok(())
}
