//! The program that runs in place of a loop. It is what Dafny proves and what codegen spells.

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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    /// In the order of the problem's state.
    pub outputs: Vec<OutputId>,
    pub problem: Problem,
    pub candidate: Candidate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pass {
    /// The transformer. It has the step's structure and variables; statements that this pass does not need are gone,
    /// and the sites of `emitting` are replaced by `Emit`s. The last pass fails wherever the loop would, unless a
    /// reducer's `admits` does. Only the last has the `Stop`s that depend on the state.
    pub body: Vec<Stmt>,
    /// Groups whose values this pass emits. Each group is in exactly one pass.
    pub emitting: Vec<usize>,
    /// Groups of earlier passes that this one reads and writes as the step does: a scan. Each slice has its own copy,
    /// which starts from the state that the group has before the slice's first element.
    pub running: Vec<usize>,
    /// The pass has a `Stop` that the earlier ones lack, so they may have gone too far. Every earlier group is then
    /// running, and its result is the copy of the last slice that counts.
    pub stops_on_state: bool,
    /// If the loop skips costly code once a cell is settled: `body` with a gate in front of that code, which then runs
    /// in its place. Each gate reads and writes the slice's guess of an output that the pass emits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gated: Option<Vec<Stmt>>,
}

impl Plan {
    /// Whether a floating-point sum is regrouped.
    pub fn regroups(&self) -> bool {
        self.groups.iter().any(|group| group.candidate.reducer.regroups)
    }
}

/// If this is a hash join that runs only once a semijoin has set its flag: the flag, and the join's source and body.
pub fn flagged_join<'s>(fragment: &Fragment, stmt: &'s Stmt) -> Option<(VarId, &'s Source, &'s [Stmt])> {
    let Stmt::If { cond, then, otherwise } = stmt else { return None };
    let ([Stmt::Each { source: source @ Source::Matches { .. }, body }], []) = (&then[..], &otherwise[..]) else {
        return None;
    };
    let is_flag =
        |var: &VarId| var.0 as usize >= fragment.variables.len() && Definitions::of(body).all(*var).is_empty();
    Some((cond.as_var().filter(is_flag)?, source, body))
}
