//! Decides in which block of a script each variable is declared.
//!
//! The IR has no declarations: a variable lives in the innermost block that holds all its occurrences, and starts there
//! with its type's default value. A script has to assign that value.

use std::collections::{BTreeMap, BTreeSet};
use std::slice::from_ref;

use super::expr::Slot;
use super::shape::{Misshapen, require};
use crate::ir::{Fragment, Kind, Stmt, VarId, mentioned};

/// The variables of one body, while its blocks are entered from the outside in.
pub struct Scopes {
    /// The prologue's variables, which are constants in a script.
    inputs: BTreeSet<VarId>,
    /// The variables whose block has not been entered yet.
    undeclared: BTreeSet<VarId>,
    /// The variables that a hash join's `build` has to itself. It is empty for any other body.
    built: BTreeSet<VarId>,
}

impl Scopes {
    /// For the step or a pass. `shared` are the elements that a semijoin's two loops have in common. Each loop assigns
    /// its own, so the block around them does not declare it.
    pub fn new(fragment: &Fragment, body: &[Stmt], shared: &[VarId]) -> Scopes {
        let element = fragment.source.element();
        let mut inputs = mentioned(&fragment.prologue);
        inputs.remove(&element);
        let mut undeclared = &mentioned(body) - &inputs;
        undeclared.retain(|var| *var != element && !shared.contains(var));
        Scopes { inputs, undeclared, built: BTreeSet::new() }
    }

    /// For a hash join's `build`, which shares only the inputs and the join's element with the body around it.
    pub fn of_build(&self, build: &[Stmt], element: VarId) -> Scopes {
        let mut built = &mentioned(build) - &self.inputs;
        built.remove(&element);
        Scopes { inputs: self.inputs.clone(), undeclared: built.clone(), built }
    }

    pub fn is_input(&self, var: VarId) -> bool {
        self.inputs.contains(&var)
    }

    pub fn slot(&self, var: VarId) -> Result<Slot, Misshapen> {
        require(!self.is_input(var), "an input is assigned")?;
        Ok(if self.built.contains(&var) { Slot::Built(var) } else { Slot::Variable(var) })
    }

    /// Declares the block's variables, and returns those that need their default value. The caller assigns `bound` just
    /// before the block. `is_caught` says that the block is inside a `Try`.
    pub fn enter(&mut self, block: &[Stmt], bound: Option<VarId>, is_caught: bool) -> Vec<VarId> {
        self.undeclared.retain(|var| Some(*var) != bound);
        let own = living_in(block, &self.undeclared);
        self.undeclared.retain(|var| !own.contains(var));
        own.into_iter().filter(|var| !is_assigned_first(block, *var, is_caught)).collect()
    }
}

/// The variables that live in `block` itself and not in a block within it. Only those of `inside` are considered, which
/// must occur nowhere outside `block`.
fn living_in(block: &[Stmt], inside: &BTreeSet<VarId>) -> BTreeSet<VarId> {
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
fn is_assigned_first(block: &[Stmt], var: VarId, is_caught: bool) -> bool {
    let first = block.iter().find(|stmt| mentioned(from_ref(stmt)).contains(&var));
    first.is_some_and(|stmt| {
        let reads = stmt.terms().into_iter().any(|term| term.mentions(&Kind::Var(var)));
        !reads && (matches!(stmt, Stmt::Assign(..)) || matches!(stmt, Stmt::Run { .. }) && !is_caught)
    })
}
