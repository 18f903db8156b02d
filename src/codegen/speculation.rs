//! Times the calls that a slice makes where the loop might not have, so that the plan can give up if they are slow.

use std::collections::BTreeSet;
use std::slice::from_ref;

use super::lines::Lines;
use super::syntax::Expr;
use super::types::support;
use super::writer::Writer;
use crate::ir::{OperationId, Stmt, Type, VarId, walk};
use crate::plan::speculated_calls;

#[derive(Clone)]
pub struct Speculation {
    /// The slice's `casper.runtime.Speculation`.
    timer: Expr,
    calls: BTreeSet<OperationId>,
}

impl Speculation {
    /// The timer for this statement, if it makes one of the calls.
    pub fn timer_for(&self, stmt: &Stmt) -> Option<&Expr> {
        let is_simple = matches!(stmt, Stmt::Assign(..) | Stmt::Run { .. } | Stmt::Emit { .. });
        (is_simple && stmt.operations().iter().any(|id| self.calls.contains(id))).then_some(&self.timer)
    }
}

impl Writer<'_> {
    /// Declares the timer if `body` needs one. Gives the variables that must not be inlined, since a timed statement would
    /// then lose its call or gain a costly one.
    pub fn declare_speculation(&mut self, body: &[Stmt], out: &mut Lines) -> BTreeSet<VarId> {
        let (calls, mut apart) = (speculated_calls(self.fragment, body), BTreeSet::new());
        if calls.is_empty() {
            return apart;
        }
        let timer = self.create("speculation", &Type::Ref(support("Speculation")), "", out);
        let speculation = Speculation { timer, calls };
        walk(body, &mut |stmt| {
            if speculation.timer_for(stmt).is_some() || self.fragment.is_costly(from_ref(stmt)) {
                apart.extend(stmt.targets());
            }
        });
        self.scope.speculation = Some(speculation);
        apart
    }
}
