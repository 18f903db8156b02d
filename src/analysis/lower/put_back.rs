//! An entry that is looked up, made if it is absent, changed, and only then put into the map.
//!
//! If nothing can see the map in between, the entry may as well be created at once, and the `put` does nothing.

use super::calls::Call;
use super::cells::Located;
use super::reader::null_tested;
use super::{Lowered, Lowering};
use crate::analysis::effects::{Base, Location};
use crate::analysis::origin::defined_by;
use crate::analysis::syntax::{Node, as_local, statements, unparenthesised};
use crate::java::ast::{BinaryOp, Expr, ExprKind, LocalId, Span, Stmt, StmtKind};

#[derive(Clone, Copy)]
pub struct PutBack {
    pub local: LocalId,
    /// The branch of `if (local == null)`, after a `get`.
    pub made_in: Option<Span>,
    /// The call of `put`.
    pub put: Span,
}

impl<'p> Lowering<'_, 'p> {
    pub(super) fn put_back(&self, call: &Call<'p>) -> Option<PutBack> {
        let is_new = |value: &Expr| {
            matches!(unparenthesised(value).kind, ExprKind::New { .. } | ExprKind::NewArray { .. })
                && !self.effects.is_immutable(&value.ty)
        };
        let has_default = match (call.method.name.as_str(), call.args) {
            ("getOrDefault", [_, default]) if is_new(default) => true,
            ("get", [_]) if !self.effects.is_immutable(&call.expr.ty) => false,
            _ => return None,
        };
        let blocks = self.frame().scope.descendants().filter_map(|node| match node {
            Node::Stmt(Stmt { kind: StmtKind::Block(stmts), span }) if span.contains(call.expr.span) => Some(stmts),
            _ => None,
        });
        let mut rest = blocks.last()?.iter().skip_while(|stmt| !stmt.span.contains(call.expr.span));
        let lookup = rest.next()?;
        let mut locals =
            Node::Stmt(lookup).declared().into_iter().map(|variable| variable.id).chain(Node::Stmt(lookup).assigned());
        let local =
            locals.find(|local| defined_by(lookup, *local).is_some_and(|value| value.span == call.expr.span))?;
        let (map, key) = (call.target?, &call.args[0]);
        let is_harmless = |stmt: &&Stmt| {
            let footprint = self.effects.of_stmt(self.frame().file, stmt);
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
            self.text(a.span) == self.text(b.span)
                && self.only_reads(Node::Expr(a))
                && Node::Expr(a).assigned().is_empty()
        };
        let is_put = matches!(args.as_slice(), [at, value] if same(at, key) && as_local(value) == Some(local));
        let found = PutBack { local, made_in, put: put.span };
        (name == "put" && is_put && same(target, map) && self.catching.is_empty()).then_some(found)
    }

    /// The lookup may create the entry at this cell, so the `put` must come to the same one.
    pub(super) fn expect_put(&mut self, put_back: &PutBack, cell: &Located) {
        self.obligations.awaited_puts.insert(self.spot(put_back.put.end), (cell.cell.clone(), cell.keys.clone()));
    }

    /// Equal text need not give the same map and key twice. `cell` is `None` for a map of the iteration's own.
    pub(super) fn check_put(&self, call: &Call<'p>, cell: Option<&Located>) -> Lowered<()> {
        match self.obligations.awaited_puts.get(&self.spot(call.expr.span.end)) {
            Some((map, keys)) if cell.is_none_or(|cell| cell.cell != *map || cell.keys != *keys) => Err(self
                .unsupported("a `put` whose map or key may differ from those of the lookup before it")
                .help("keep the key in a variable that does not change")),
            _ => Ok(()),
        }
    }
}
