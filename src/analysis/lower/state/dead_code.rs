//! Removes the assignments that lowering made in case they were needed.

use std::collections::BTreeSet;

use crate::ir::{Kind, Stmt, VarId, walk};

pub fn read_variables(block: &[Stmt]) -> BTreeSet<VarId> {
    let mut read = BTreeSet::new();
    walk(block, &mut |stmt| stmt.terms().into_iter().for_each(|term| term.variables(&mut read)));
    read
}

/// Drops the statements that cannot fail and whose values nobody reads.
pub fn without_dead_code(mut block: Vec<Stmt>, needed: &BTreeSet<VarId>) -> Vec<Stmt> {
    fn sweep(block: &mut Vec<Stmt>, live: &BTreeSet<VarId>) -> bool {
        let (length, mut changed) = (block.len(), false);
        block.retain_mut(|stmt| {
            stmt.blocks_mut().into_iter().for_each(|inner| changed |= sweep(inner, live));
            match &*stmt {
                // The first read of a key is such an assignment, and fails if the container refuses the key.
                Stmt::Assign(var, value) => {
                    live.contains(var) || matches!(value.kind(), Kind::Read(_, keys) if !keys.is_empty())
                }
                Stmt::If { then, otherwise, .. } => !then.is_empty() || !otherwise.is_empty(),
                _ => true,
            }
        });
        changed || block.len() < length
    }
    loop {
        let live = &read_variables(&block) | needed;
        if !sweep(&mut block, &live) {
            return block;
        }
    }
}
