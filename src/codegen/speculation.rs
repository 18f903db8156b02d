//! Times the calls that a slice makes where the loop might not have, so that the plan can give up if they are slow.

use std::collections::BTreeSet;
use std::slice::from_ref;

use super::lines::Lines;
use super::syntax::Expr;
use super::types::support;
use super::writer::Writer;
use crate::ir::{Fragment, Stmt, Type, VarId, walk};
use crate::plan::{Speculated, slow_operators};

#[derive(Clone)]
pub struct Speculation {
    /// The slice's `casper.runtime.Speculation`.
    pub timer: Expr,
    work: Speculated,
}

impl Speculation {
    /// The timer for this statement, if it does some of that work.
    pub fn timer_for(&self, fragment: &Fragment, stmt: &Stmt) -> Option<&Expr> {
        self.work.is_in(fragment, stmt).then_some(&self.timer)
    }
}

impl Writer<'_> {
    /// Declares the timer if `body` needs one. Gives the variables that must not be inlined, since a timed statement would
    /// then lose its call or gain one that the loop makes too.
    pub fn declare_speculation(&mut self, body: &[Stmt], out: &mut Lines) -> BTreeSet<VarId> {
        let mut apart = BTreeSet::new();
        let Some(work) = Speculated::of(self.fragment, body) else { return apart };
        let timer = self.create("speculation", &Type::Ref(support("Speculation")), "", out);
        walk(body, &mut |stmt| {
            if !slow_operators(self.fragment, stmt).is_empty() || self.fragment.is_costly(from_ref(stmt)) {
                apart.extend(stmt.targets());
            }
        });
        self.scope.speculation = Some(Speculation { timer, work });
        apart
    }
}
