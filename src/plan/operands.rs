//! The loop may work on a text or a big number only in some states. A plan with no gate does that work for every element:
//!
//! ```java
//! if (score > best) { best = score; title = report + score; }
//! ```
//!
//! That work is slight only if `report` is short. Generated code checks the length of such an input. A value that comes
//! with the element is not known beforehand, nor is one that a call finds behind a field, so there the run-time support
//! watches the clock.

use std::collections::BTreeSet;

use super::dependence::Dependence;
use crate::ir::{Fragment, Op, OperationId, Source, Stmt, Term, Type, VarId, has, mentioned, walk};

/// The operands of the calls and operators that stand under a condition on the state, if they are texts or big numbers.
fn long_operands(fragment: &Fragment) -> BTreeSet<Term> {
    let (on, mut found) = (Dependence::of(&fragment.step), BTreeSet::new());
    let mut note_operands = |stmt: &Stmt| {
        if let Stmt::Run { args, .. } = stmt {
            found.extend(args.iter().cloned());
        }
        for term in stmt.terms() {
            term.walk(&mut |part| {
                let only_passes_on = [Op::Eq, Op::Cond, Op::Push].into_iter().any(|op| part.operands(op).is_some());
                found.extend(part.children().iter().filter(|_| !only_passes_on).cloned());
            });
        }
    };
    walk(&fragment.step, &mut |stmt| {
        if matches!(stmt, Stmt::If { .. }) && on.control(stmt).all != 0 {
            stmt.blocks().into_iter().for_each(|block| walk(block, &mut note_operands));
        }
    });
    found.retain(|operand| match operand.ty() {
        Type::Ref(class) => class.is_long_value(),
        ty => *ty == Type::Text,
    });
    found
}

/// Those operands that the prologue reads.
pub fn speculated_inputs(fragment: &Fragment) -> BTreeSet<VarId> {
    let inputs = mentioned(&fragment.prologue);
    long_operands(fragment).iter().filter_map(Term::as_var).filter(|var| inputs.contains(var)).collect()
}

/// The calls that may be slow, and that a pass makes in any state although the loop makes them only in some.
#[derive(Clone)]
pub struct SpeculatedCalls {
    operations: BTreeSet<OperationId>,
    /// The loop computes these in any state, perhaps by the same operations on other arguments.
    needed: BTreeSet<VarId>,
}

impl SpeculatedCalls {
    /// `None` if the pass with this body has none.
    pub fn of(fragment: &Fragment, body: &[Stmt]) -> Option<SpeculatedCalls> {
        let operations = under_state(&fragment.step, true).into_iter().flat_map(Stmt::operations);
        let calls = SpeculatedCalls {
            operations: operations.filter(|id| fragment.operation(*id).may_be_slow).collect(),
            needed: under_state(&fragment.step, false).into_iter().flat_map(Stmt::targets).collect(),
        };
        under_state(body, false).into_iter().any(|stmt| calls.are_in(stmt)).then_some(calls)
    }

    /// Whether the statement makes one of them.
    pub fn are_in(&self, stmt: &Stmt) -> bool {
        let targets = stmt.targets();
        matches!(stmt, Stmt::Assign(..) | Stmt::Run { .. } | Stmt::Emit { .. })
            && targets.first().is_none_or(|value| !self.needed.contains(value))
            && stmt.operations().iter().any(|id| self.operations.contains(id))
    }
}

/// The statements that stand under a condition on the state, or else those that stand under none.
fn under_state(body: &[Stmt], on_state: bool) -> Vec<&Stmt> {
    let mut found = vec![];
    Dependence::of(body).visit(body, &mut |stmt, control| {
        found.extend((control.iter().any(|needs| needs.all != 0) == on_state).then_some(stmt));
    });
    found
}

/// Whether a slow slice is a sign of such an operand. It is not if the loop has costly code anyway, or reads each text from a file.
pub fn may_be_slowed_by_operands(fragment: &Fragment) -> bool {
    !matches!(fragment.source, Source::Lines { .. })
        && !fragment.is_costly(&fragment.step)
        && (!long_operands(fragment).is_empty() || orders_long_values(fragment))
}

/// A slice compares its elements with a maximum of its own. They may share far longer prefixes with that than with the loop's.
fn orders_long_values(fragment: &Fragment) -> bool {
    let is_long = |term: &Term| matches!(term.ty(), Type::Ref(class) if class.is_long_value());
    let orders = |part: &Term| {
        [Op::Before, Op::Largest].into_iter().any(|op| part.operands(op).is_some()) && part.any(&mut |it| is_long(it))
    };
    has(&fragment.step, |stmt| stmt.terms().into_iter().any(|term| term.any(&mut |part| orders(part))))
}
