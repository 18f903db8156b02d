//! The block that each variable lives in, and so where it gets its default value.

use std::collections::{BTreeMap, BTreeSet};
use std::slice::from_ref;

use crate::ir::{Stmt, VarId, mentioned};

/// The variables that live in `block` itself, among those in `inside`, which occur nowhere outside it.
pub fn residents(block: &[Stmt], inside: &BTreeSet<VarId>) -> BTreeSet<VarId> {
    let (mut own, mut blocks) = (BTreeSet::new(), BTreeMap::<VarId, usize>::new());
    for stmt in block {
        stmt.terms().into_iter().for_each(|term| term.variables(&mut own));
        // A loop's element and a handler's exception are assigned at the start of their blocks.
        let mut bound = stmt.targets().into_iter();
        let unbound = usize::from(!matches!(stmt, Stmt::Each { .. }));
        for (number, inner) in stmt.blocks().into_iter().enumerate() {
            let mut variables = mentioned(inner);
            variables.extend(if number >= unbound { bound.next() } else { None });
            variables.into_iter().for_each(|var| *blocks.entry(var).or_default() += 1);
        }
        own.extend(bound);
    }
    own.extend(blocks.into_iter().filter(|(_, count)| *count > 1).map(|(var, _)| var));
    &own & inside
}

/// Whether the block gives the variable a value before anything could see its default.
pub fn is_assigned_first(block: &[Stmt], var: VarId, may_throw: bool) -> bool {
    let first = block.iter().find(|stmt| mentioned(from_ref(stmt)).contains(&var));
    first.is_some_and(|stmt| {
        let reads = stmt.terms().into_iter().any(|term| term.any(&mut |part| part.as_var() == Some(var)));
        !reads && (matches!(stmt, Stmt::Assign(..)) || matches!(stmt, Stmt::Run { .. }) && !may_throw)
    })
}
