//! What would differ because the step runs on other threads than the loop's, although its values are the same.
//!
//! ```java
//! try { total += parse(line); } catch (NumberFormatException e) { errors.add(e); }    // a worker's stack trace
//! ```
//!
//! The effects analysis checks this for opaque code. Code that is lowered statement by statement is checked here.

use std::collections::BTreeSet;

use super::aliases::{Aliases, sharing_of};
use super::obligations::Obligations;
use super::outputs::OutputTable;
use crate::analysis::effects::{Location, check_try, selector};
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::state::Cursor;
use crate::analysis::lower::values::Name;
use crate::analysis::sharing::Unshared;
use crate::analysis::syntax::Node;
use crate::ir::{JavaType, Reason, Refusal};
use crate::java::ast::{Expr, ExprKind, LocalId, Stmt, StmtKind};
use crate::models::containers::{Family, Trait};

/// Checks the handlers and switches of the loop, or of an inlined method, in the present frame.
pub fn check_threads<'p>(cx: &Cursor<'_, 'p>, obligations: &mut Obligations, code: Node<'p>) -> Lowered<()> {
    for node in code.descendants() {
        if let Some(selector) = selector(node) {
            let enums = cx.effects.enums_behind_switch(cx.class(), selector);
            enums.into_iter().try_for_each(|class| obligations.initialise(cx, class))?;
            obligations.require_initialised(cx.effects.guard_for_selector(cx.loop_class(), selector));
        }
        let Node::Stmt(stmt @ Stmt { kind: StmtKind::Try { catches, .. }, .. }) = node else { continue };
        check_try(stmt).map_err(|why| cx.impure(why))?;
        if let Some(catch) = catches.iter().find(|it| may_keep(cx, Node::Stmt(&it.body), it.variable.id)) {
            let message = format!("the loop keeps `{}`, whose stack trace would be a worker's", catch.variable.name);
            return Err(cx
                .refusal_at(catch.body.span, Reason::SideEffect, message)
                .help("keep its `getMessage()` instead"));
        }
    }
    Ok(())
}

/// Whether the code does more with a caught exception than throw it, log it, or compute a value from it.
fn may_keep<'p>(cx: &Cursor<'_, 'p>, code: Node<'p>, exception: LocalId) -> bool {
    let only_reads = |expr| cx.effects.of_expr(cx.file(), expr).is_ok_and(|it| it.writes.is_empty());
    let may_store = |expr: &'p Expr| match expr.kind {
        ExprKind::Assign { .. } => true,
        ExprKind::Call { .. } => cx.effects.of_expr(cx.file(), expr).is_ok_and(|it| !it.writes.is_empty()),
        _ => false,
    };
    let is_harmless = match code {
        _ if code.uses(exception) == 0 => true,
        Node::Stmt(stmt) => matches!(stmt.kind, StmtKind::Throw(_)) && !code.expressions().any(may_store),
        Node::Expr(expr) => {
            let binds = code.descendants().any(|node| !node.declared().is_empty()) || !code.assigned().is_empty();
            cx.effects.is_ignored(expr).is_some() || cx.effects.is_immutable(&expr.ty) && !binds && only_reads(expr)
        }
        _ => false,
    };
    let parts = code.children();
    !is_harmless && (parts.is_empty() || parts.into_iter().any(|part| may_keep(cx, part, exception)))
}

/// Fails for a type that exists to be shared between threads. Others may be using the object, and hold its lock.
pub fn require_unshared_type(cx: &Cursor, ty: &JavaType) -> Lowered<()> {
    let erased = ty.erased();
    let Some(name) = erased.class_name() else { return Ok(()) };
    let locks = Trait::Locks.classes().any(|class| cx.types.is_a(ty, class));
    if !locks && !name.starts_with("java.util.concurrent.") {
        return Ok(());
    }
    let simple = name.rsplit(['.', '$']).next().unwrap_or_default();
    Err(Refusal::new(Reason::SideEffect, format!("the loop uses a `{simple}`, which other threads may be using too"))
        .help("use an `ArrayList`, a `HashMap` or a `StringBuilder` where one thread has the object to itself")
        .into())
}

/// Whether it is a `StringBuffer` that the method has made and shown to nobody, so that no thread holds its lock.
pub fn is_private_buffer(cx: &Cursor, ty: &JavaType, roots: &BTreeSet<Name>) -> bool {
    let is_buffer = Family::of_listed(ty) == Some(Family::Builder) && Trait::Locks.holds_for(ty);
    is_buffer && roots.iter().all(|root| sharing_of(cx, root) >= Unshared::Object)
}

pub fn check_outputs_are_own(cx: &Cursor, outputs: &OutputTable, aliases: &Aliases) -> Lowered<()> {
    for changed in
        outputs.changes().values().filter(|it| matches!(it.location, Location::Collection | Location::Library))
    {
        if !is_private_buffer(cx, &changed.ty, &changed.roots) {
            require_unshared_type(cx, &changed.ty)?;
        }
    }
    // A map makes each of its views once and keeps it, without a lock. Racing workers would get different ones.
    let mut kept = outputs.published().values().chain([aliases.stored()]);
    match kept.any(|from| aliases.may_be_map_view(from)) {
        true => Err(cx.unsupported("a view of a map that outlives the iteration")),
        false => Ok(()),
    }
}
