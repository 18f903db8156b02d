//! Times the calls that a slice makes where the loop might not have, so that the plan can give up if they are slow.

use std::collections::BTreeSet;
use std::slice::from_ref;

use super::lines::Lines;
use super::syntax::Expr;
use super::types::support;
use super::writer::Writer;
use crate::ir::{Stmt, Type, VarId, walk};
use crate::plan::SpeculatedCalls;

#[derive(Clone)]
pub struct Speculation {
    /// The slice's `casper.runtime.Speculation`.
    timer: Expr,
    calls: SpeculatedCalls,
}

impl Speculation {
    /// The timer for this statement, if it makes one of the calls.
    pub fn timer_for(&self, stmt: &Stmt) -> Option<&Expr> {
        self.calls.are_in(stmt).then_some(&self.timer)
    }
}

impl Writer<'_> {
    /// Declares the timer if `body` needs one. Gives the variables that must not be inlined, since a timed statement would
    /// then lose its call or gain one that the loop makes too.
    pub fn declare_speculation(&mut self, body: &[Stmt], out: &mut Lines) -> BTreeSet<VarId> {
        let mut apart = BTreeSet::new();
        let Some(calls) = SpeculatedCalls::of(self.fragment, body) else { return apart };
        let timer = self.create("speculation", &Type::Ref(support("Speculation")), "", out);
        let speculation = Speculation { timer, calls };
        walk(body, &mut |stmt| {
            let takes_time = |id| self.fragment.operation(id).may_be_slow;
            if stmt.operations().into_iter().any(takes_time) || self.fragment.is_costly(from_ref(stmt)) {
                apart.extend(stmt.targets());
            }
        });
        self.scope.speculation = Some(speculation);
        apart
    }
}
