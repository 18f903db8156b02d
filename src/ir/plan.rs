//! The program that runs in place of a loop. Search finds it, the optimiser rewrites it, and Dafny proves the result.

use serde::{Deserialize, Serialize};

use super::{Candidate, Definitions, Fragment, OutputId, Problem, Source, Stmt, VarId, Variable};

/// After the fragment's prologue, each pass runs over the same consecutive slices of the source. Slices after the
/// first that stops are ignored. If anything fails, the original loop runs; otherwise the outputs are committed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// The fragment's variables, with the same ids, then the plan's own.
    pub variables: Vec<Variable>,
    pub groups: Vec<Group>,
    /// Outputs that are in no group (array elements, list slots and fields by identity). In a pass that mentions one,
    /// each slice reads and writes it on an overlay of its own, over the start state. The plan fails if a slice reads
    /// through its overlay a cell that an earlier slice wrote. The last pass's overlays are committed, in order.
    pub scattered: Vec<OutputId>,
    pub passes: Vec<Pass>,
}

/// Outputs that are reduced together.
///
/// A keyed group with several outputs is **fused**. A slice keeps one value for all of them at each key, and each
/// output's cell takes that value on its own: its `apply`, and each conjunct of `admits`, mentions no other cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    /// In the order of the problem's state.
    pub outputs: Vec<OutputId>,
    pub problem: Problem,
    /// A fused group's candidate has no `emits`. They only serve to fill in a pass, which is done before groups are
    /// fused.
    pub candidate: Candidate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pass {
    /// What the pass does with one element: the paper's transformer. It has the step's structure and variables.
    /// Statements that this pass does not need are gone, and the sites of `emitting` are replaced by `Emit`s. Wherever
    /// the loop would fail, the last pass fails or a reducer's `admits` does. Only the last pass has the `Stop`s that
    /// depend on the state.
    pub body: Vec<Stmt>,
    /// Groups whose values this pass emits. Each group is in exactly one pass.
    pub emitting: Vec<usize>,
    /// Groups of earlier passes that this one reads and writes as the step does: a scan. Each slice has its own copy,
    /// which starts from the state that the group has before the slice's first element.
    pub running: Vec<usize>,
    /// Whether the pass has a `Stop` that the earlier ones lack, so that they may have gone too far. Every earlier
    /// group is then running, and its result is taken from this pass's copy in the last slice that counts.
    pub stops_on_state: bool,
    /// A version of `body` with gates in front of the costly code that the loop skips once a cell is settled. If there
    /// is one, it runs in place of `body`. Each gate reads and writes the slice's guess of an output that the pass
    /// emits: see `plan/gate.rs`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gated: Option<Vec<Stmt>>,
}

impl Group {
    pub fn is_fused(&self) -> bool {
        self.problem.keyed && self.outputs.len() > 1
    }
}

impl Plan {
    /// Whether a floating-point sum is regrouped.
    pub fn regroups(&self) -> bool {
        self.groups.iter().any(|group| group.candidate.reducer.regroups)
    }
}

/// If `stmt` is a hash join that runs only once a semijoin has set its flag, returns the flag, and the join's source
/// and body.
pub fn flagged_join<'s>(fragment: &Fragment, stmt: &'s Stmt) -> Option<(VarId, &'s Source, &'s [Stmt])> {
    let Stmt::If { cond, then, otherwise } = stmt else { return None };
    let ([Stmt::Each { source: source @ Source::Matches { .. }, body }], []) = (&then[..], &otherwise[..]) else {
        return None;
    };
    let is_flag =
        |var: &VarId| var.0 as usize >= fragment.variables.len() && Definitions::of(body).all(*var).is_empty();
    Some((cond.as_var().filter(is_flag)?, source, body))
}

/// The block as Dafny sees it: every gate on one of these outputs stands open, and there is no guess.
pub fn without_gates(block: &[Stmt], guessed: &[OutputId]) -> Vec<Stmt> {
    let mut result = vec![];
    for stmt in block {
        if let Stmt::If { then, .. } = stmt
            && let Some((Stmt::Write { output, .. }, skipped)) = then.split_last()
            && guessed.contains(output)
        {
            result.extend(without_gates(skipped, guessed));
        } else {
            let mut stmt = stmt.clone();
            stmt.blocks_mut().into_iter().for_each(|inner| *inner = without_gates(inner, guessed));
            result.push(stmt);
        }
    }
    result
}
