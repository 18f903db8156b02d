//! What would differ because the step runs on other threads than the loop's, although its values are the same.
//!
//! The effects analysis checks this for opaque code. Code that is lowered statement by statement is checked here.

use std::collections::BTreeSet;

use super::provenance::{Name, Spot};
use super::{Lowered, Lowering};
use crate::analysis::effects::{Footprint, Location, check_try, selector};
use crate::analysis::sharing::Unshared;
use crate::analysis::syntax::Node;
use crate::ir::{JavaType, Reason, Refusal};
use crate::java::ast::{Expr, ExprKind, LocalId, Stmt, StmtKind};
use crate::java::program::ClassId;

const STRING_BUFFER: &str = "java.lang.StringBuffer";

impl<'p> Lowering<'_, 'p> {
    /// The code uses a static member of this class.
    pub(super) fn initialise(&mut self, class: ClassId) -> Lowered<()> {
        let guarded = self.effects.of_initialiser(class, self.frames[0].class).map_err(|why| self.impure(why))?;
        self.obligations.initialised.extend(guarded);
        Ok(())
    }

    /// Takes over what opaque code at this spot needs of the threads.
    pub(super) fn note_threads(&mut self, footprint: &Footprint, spot: &Spot) {
        self.obligations.initialised.extend(footprint.initialised.iter().cloned());
        // An engine is sent the static fields that the code may read, even if no element leads to that read.
        for read in &footprint.reads {
            if let Location::Field(id) = read.location
                && self.program.field(id).is_static
            {
                let guarded = self.effects.guard_on(self.program.field(id).owner, &[self.frames[0].class]);
                self.obligations.initialised.extend(guarded);
            }
        }
        self.obligations.map_views.extend(footprint.result_shows_map.then(|| spot.clone()));
    }

    /// Checks the handlers and switches of the loop, or of an inlined method, in the present frame.
    pub(super) fn check_threads(&mut self, code: Node<'p>) -> Lowered<()> {
        for node in code.descendants() {
            if let Some(selector) = selector(node) {
                let enums = self.effects.enums_behind_switch(self.frame().class, selector);
                enums.into_iter().try_for_each(|class| self.initialise(class))?;
                self.obligations.initialised.extend(self.effects.guard_for_selector(self.frames[0].class, selector));
            }
            let Node::Stmt(stmt @ Stmt { kind: StmtKind::Try { catches, .. }, .. }) = node else { continue };
            check_try(stmt).map_err(|why| self.impure(why))?;
            if let Some(catch) = catches.iter().find(|it| self.may_keep(Node::Stmt(&it.body), it.variable.id)) {
                let message =
                    format!("the loop keeps `{}`, whose stack trace would be a worker's", catch.variable.name);
                return self.pointing(catch.body.span, |this| {
                    Err(this.refusal(Reason::SideEffect, message).help("keep its `getMessage()` instead"))
                });
            }
        }
        Ok(())
    }

    /// Whether the code does more with a caught exception than throw it, log it, or compute a value from it.
    fn may_keep(&self, code: Node<'p>, exception: LocalId) -> bool {
        let only_reads = |expr| self.effects.of_expr(self.frame().file, expr).is_ok_and(|it| it.writes.is_empty());
        let may_store = |expr: &'p Expr| match expr.kind {
            ExprKind::Assign { .. } => true,
            ExprKind::Call { .. } => {
                self.effects.of_expr(self.frame().file, expr).is_ok_and(|it| !it.writes.is_empty())
            }
            _ => false,
        };
        let is_harmless = match code {
            _ if code.uses(exception) == 0 => true,
            Node::Stmt(stmt) => matches!(stmt.kind, StmtKind::Throw(_)) && !code.expressions().any(may_store),
            Node::Expr(expr) => {
                let binds = code.descendants().any(|node| !node.declared().is_empty()) || !code.assigned().is_empty();
                self.effects.is_ignored(expr).is_some()
                    || self.effects.is_immutable(&expr.ty) && !binds && only_reads(expr)
            }
            _ => false,
        };
        let parts = code.children();
        !is_harmless && (parts.is_empty() || parts.into_iter().any(|part| self.may_keep(part, exception)))
    }

    /// Fails for a type that exists to be shared between threads. Others may be using the object, and hold its lock.
    pub(super) fn require_unshared_type(&self, ty: &JavaType) -> Result<(), Refusal> {
        let erased = ty.erased();
        let name = erased.class_name().unwrap_or_default();
        let locks = ["java.util.Vector", "java.util.Hashtable", STRING_BUFFER].iter().any(|class| self.is_a(ty, class));
        if !locks && !name.starts_with("java.util.concurrent.") {
            return Ok(());
        }
        let simple = name.rsplit(['.', '$']).next().unwrap_or_default();
        Err(Refusal::new(
            Reason::SideEffect,
            format!("the loop uses a `{simple}`, which other threads may be using too"),
        )
        .help("use an `ArrayList`, a `HashMap` or a `StringBuilder` where one thread has the object to itself"))
    }

    /// A `StringBuffer` that the method has made and shown to nobody, so that no thread holds its lock.
    pub(super) fn is_private_buffer(&self, ty: &JavaType, roots: &BTreeSet<Name>) -> bool {
        ty.is_class(STRING_BUFFER) && roots.iter().all(|root| self.unshared(root) >= Unshared::Object)
    }

    pub(super) fn check_outputs_are_own(&self) -> Lowered<()> {
        for changed in
            self.facts.written.values().filter(|it| matches!(it.location, Location::Collection | Location::Library))
        {
            if !self.is_private_buffer(&changed.ty, &changed.roots) {
                self.require_unshared_type(&changed.ty)?;
            }
        }
        // A map makes each of its views once and keeps it, without a lock. Racing workers would get different ones.
        let mut kept = self.facts.published.values().chain([&self.facts.stored]);
        match kept.any(|from| !from.fresh.is_disjoint(&self.obligations.map_views)) {
            true => Err(self.unsupported("a view of a map that outlives the iteration")),
            false => Ok(()),
        }
    }
}
