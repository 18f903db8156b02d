//! Checks the rules of a plan that its script takes for granted. Dafny could not notice if they were broken.

use crate::ir::{
    Fragment, Group, Kind, OutputId, Pass, Plan, Root, Source, Stmt, Term, VarId, depth, has, without_gates,
};

/// The plan, or the fragment, breaks a rule of the IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misshapen(pub &'static str);

pub fn require(holds: bool, otherwise: &'static str) -> Result<(), Misshapen> {
    if holds { Ok(()) } else { Err(Misshapen(otherwise)) }
}

pub fn check(fragment: &Fragment, plan: &Plan) -> Result<(), Misshapen> {
    require(plan.variables.starts_with(&fragment.variables), "the plan's variables are not the fragment's")?;
    let mut outputs: Vec<_> = plan.groups.iter().flat_map(|group| &group.outputs).chain(&plan.scattered).collect();
    outputs.sort();
    require(outputs.into_iter().copied().eq(fragment.output_ids()), "an output is not computed exactly once")?;
    require(plan.scattered.iter().all(|id| !fragment.output(*id).keys.is_empty()), "a scattered output has no key")?;
    require(!plan.passes.is_empty(), "the plan has no pass")?;
    let mut emitted: Vec<usize> = vec![];
    for (number, pass) in plan.passes.iter().enumerate() {
        let last = number + 1 == plan.passes.len();
        require(pass.running.iter().all(|group| emitted.contains(group)), "a running group is of no earlier pass")?;
        let runs_all = emitted.iter().all(|group| pass.running.contains(group));
        require(!pass.stops_on_state || last && runs_all, "a pass that stops on the state lacks a group")?;
        let regroups = |group: &usize| plan.groups.get(*group).is_some_and(|group| group.candidate.reducer.regroups);
        require(last || !pass.emitting.iter().any(regroups), "a regrouped value is read by a later pass")?;
        emitted.extend(&pass.emitting);
    }
    emitted.sort_unstable();
    require(emitted.into_iter().eq(0..plan.groups.len()), "a group is not in exactly one pass")?;
    plan.groups.iter().try_for_each(|group| check_group(fragment, group))?;
    plan.passes.iter().try_for_each(|pass| check_pass(fragment, plan, pass))
}

fn check_pass(fragment: &Fragment, plan: &Plan, pass: &Pass) -> Result<(), Misshapen> {
    // Generated code merges groups in the order of their first outputs' depths, and a map's entry must exist before
    // what it holds is merged. Dafny has no heap, and so cannot see that this order matters.
    let mut groups: Vec<&Group> = pass.emitting.iter().map(|group| &plan.groups[*group]).collect();
    groups.sort_by_key(|group| depth(fragment, group.outputs[0]));
    let merged: Vec<OutputId> = groups.iter().flat_map(|group| &group.outputs).copied().collect();
    let is_early = |at: usize| fragment.output(merged[at]).parent.is_some_and(|parent| merged[at..].contains(&parent));
    require(!(0..merged.len()).any(is_early), "an output is merged before the entry that holds it")?;
    let has_only_gates = pass.gated.as_ref().is_none_or(|gated| without_gates(gated, &merged) == pass.body);
    require(has_only_gates, "a pass with gates differs from the proved one in more than its gates")
}

fn check_group(fragment: &Fragment, Group { outputs, problem, candidate }: &Group) -> Result<(), Misshapen> {
    let reducer = &candidate.reducer;
    let keyed = outputs.iter().any(|id| !fragment.output(*id).keys.is_empty());
    require(!outputs.is_empty() && keyed == problem.keyed, "a group's problem is not about its outputs")?;
    if keyed && outputs.len() > 1 {
        let keying = |id: &OutputId| (fragment.output(*id).keys.len(), fragment.output(*id).root == Root::Key);
        require(outputs.iter().all(|id| keying(id) == keying(&outputs[0])), "fused outputs compare keys differently")?;
        require(reducer.combine.is_some(), "a fused group has no combiner")?;
    }
    require(reducer.apply.len() == outputs.len(), "a reducer does not give the whole state")?;
    let mut values = reducer.combine.iter().chain(&reducer.identity);
    require(values.all(|value| value.len() == reducer.value.len()), "a reducer does not give a whole value")?;
    let claims = reducer.commutative || reducer.identity.is_some();
    require(reducer.combine.is_some() || !claims, "a reducer makes claims about a combiner that it lacks")?;
    require(!reducer.regroups || problem.may_regroup, "a reducer regroups where that is not allowed")
}

/// Only a pass may have a hash join. Its table is built once, so `source` may mention only inputs, and `build` may only
/// compute and check.
pub fn check_join(
    pass: Option<&Pass>,
    source: &Source,
    build: &[Stmt],
    is_input: impl Fn(VarId) -> bool,
) -> Result<(), Misshapen> {
    let is_impure = |stmt: &Stmt| {
        let is_plain = matches!(
            stmt,
            Stmt::Assign(..) | Stmt::Run { .. } | Stmt::If { .. } | Stmt::Require { .. } | Stmt::Fail { .. }
        );
        !is_plain || !stmt.reads().is_empty()
    };
    let varies = &mut |part: &Term| match part.kind() {
        Kind::Var(var) => !is_input(*var),
        kind => matches!(kind, Kind::Read(..)),
    };
    let is_pure = pass.is_some() && !has(build, is_impure) && !source.terms().into_iter().any(|term| term.any(varies));
    require(is_pure, "a hash join's table depends on more than the inputs")
}
