//! Lets groups that are always emitted together, at the same keys, share one table.
//!
//! ```java
//! for (Sale sale : sales) { sum[sale.shop] += sale.amount; count[sale.shop]++; }
//! ```
//!
//! A slice then looks `sale.shop` up once, and keeps the pair `(sum, count)` there. The fused group's reducer is the two
//! reducers side by side.

use std::collections::BTreeSet;

use crate::ir::{
    Candidate, Definitions, Fragment, Group, Kind, Plan, Problem, Reducer, Root, Site, Stmt, Term, Type, depth, has,
    walk_mut,
};

pub fn fuse(fragment: &Fragment, plan: &mut Plan) {
    for number in 0..plan.passes.len() {
        while plan.passes[number].gated.is_none() && fuse_one_pair(fragment, plan, number) {}
    }
}

/// Says whether the pass had two groups to fuse.
fn fuse_one_pair(fragment: &Fragment, plan: &mut Plan, pass: usize) -> bool {
    let (groups, pass) = (&mut plan.groups, &mut plan.passes[pass]);
    // A map's entry is merged before what it holds, so it must come first in a fused group too.
    let mut order = pass.emitting.clone();
    order.sort_by_key(|group| depth(fragment, groups[*group].outputs[0]));
    let mut pairs = (0..order.len()).flat_map(|first| (first + 1..order.len()).map(move |second| (first, second)));
    let found = pairs.find_map(|(first, second)| {
        let pair = Pair { first: order[first], second: order[second] };
        let mut between = order[first + 1..second].iter().flat_map(|group| &groups[*group].outputs);
        let parent = fragment.output(groups[pair.second].outputs[0]).parent;
        let suits =
            may_share(fragment, &groups[pair.first], &groups[pair.second]) && !between.any(|id| Some(*id) == parent);
        Some((suits.then(|| pair.block(&pass.body, false))??, pair))
    });
    let Some((body, Pair { first, second })) = found else { return false };
    pass.body = body;
    groups[first] = side_by_side(&groups[first], &groups[second]);
    remove_group(plan, second);
    true
}

fn may_share(fragment: &Fragment, first: &Group, second: &Group) -> bool {
    let by_identity = |group: &Group| fragment.output(group.outputs[0]).root == Root::Key;
    let combines_by_key = |group: &Group| group.problem.keyed && group.candidate.reducer.combine.is_some();
    let regroups = first.candidate.reducer.regroups || second.candidate.reducer.regroups;
    combines_by_key(first)
        && combines_by_key(second)
        && by_identity(first) == by_identity(second)
        && (!regroups || bears_regrouping(first) && bears_regrouping(second))
}

/// A fused group is regrouped as a whole. That must not reach floating-point arithmetic that has to stay exact.
fn bears_regrouping(group: &Group) -> bool {
    group.problem.may_regroup || !group.candidate.reducer.apply.iter().any(Term::rounds_state)
}

/// The later groups move up by one.
fn remove_group(plan: &mut Plan, removed: usize) {
    plan.groups.remove(removed);
    let renumber = |group: &mut usize| *group -= usize::from(*group > removed);
    for pass in &mut plan.passes {
        for numbers in [&mut pass.emitting, &mut pass.running] {
            numbers.retain(|group| *group != removed);
            numbers.iter_mut().for_each(renumber);
        }
        for body in [&mut pass.body].into_iter().chain(&mut pass.gated) {
            walk_mut(body, &mut |stmt| {
                if let Stmt::Emit { group, .. } = stmt {
                    renumber(group);
                }
            });
        }
    }
}

fn side_by_side(first: &Group, second: &Group) -> Group {
    let (own, added) = (&first.candidate.reducer, &second.candidate.reducer);
    let shift = |term: &Term| term.renumbered(&|at| first.outputs.len() + at, &|at| own.value.len() + at);
    let joined = |own: &[Term], added: &[Term]| own.iter().cloned().chain(added.iter().map(shift)).collect();
    let both = |own: &Option<Vec<Term>>, added: &Option<Vec<Term>>| Some(joined(own.as_ref()?, added.as_ref()?));
    let reducer = Reducer {
        value: [&own.value[..], &added.value].concat(),
        apply: joined(&own.apply, &added.apply),
        combine: both(&own.combine, &added.combine),
        admits: own.admits.conjoin(&shift(&added.admits)),
        invariant: own.invariant.conjoin(&shift(&added.invariant)),
        identity: both(&own.identity, &added.identity),
        commutative: own.commutative && added.commutative,
        regroups: own.regroups || added.regroups,
    };
    let unchanged = |group: &Group| -> Vec<Term> {
        group.problem.state.iter().enumerate().map(|(at, cell)| Term::new(Kind::State(at), cell.ty.clone())).collect()
    };
    let own_site = |site: &Site| Site { update: joined(&site.update, &unchanged(second)), ..site.clone() };
    let added_site = |site: &Site| Site {
        update: joined(&unchanged(first), &site.update),
        fails: shift(&site.fails),
        ..site.clone()
    };
    let problem = Problem {
        state: [&first.problem.state[..], &second.problem.state].concat(),
        sites: first.problem.sites.iter().map(own_site).chain(second.problem.sites.iter().map(added_site)).collect(),
        keyed: true,
        ordered_keys: first.problem.ordered_keys || second.problem.ordered_keys,
        may_regroup: bears_regrouping(first) && bears_regrouping(second),
    };
    let outputs = [&first.outputs[..], &second.outputs].concat();
    Group { outputs, problem, candidate: Candidate { emits: vec![], reducer } }
}

/// Two groups by their numbers. The fused group takes the number of the first.
struct Pair {
    first: usize,
    second: usize,
}

impl Pair {
    /// The block with each two emits made one, where the later was. None unless every emit has a partner.
    fn block(&self, block: &[Stmt], caught: bool) -> Option<Vec<Stmt>> {
        let mut result = vec![];
        let mut waiting: Option<(usize, &Stmt)> = None;
        for stmt in block {
            if !matches!(stmt, Stmt::Emit { group, .. } if [self.first, self.second].contains(group)) {
                let mut stmt = stmt.clone();
                let caught = caught || matches!(stmt, Stmt::Try { .. });
                for inner in stmt.blocks_mut() {
                    *inner = self.block(inner, caught)?;
                }
                result.push(stmt);
            } else if let Some((at, earlier)) = waiting.take() {
                let both = self.together(earlier, stmt).filter(|_| self.may_wait(earlier, &result[at..], caught))?;
                result.push(both);
            } else {
                waiting = Some((result.len(), stmt));
            }
        }
        waiting.is_none().then_some(result)
    }

    fn together(&self, earlier: &Stmt, later: &Stmt) -> Option<Stmt> {
        let (Stmt::Emit { group, keys, value }, Stmt::Emit { group: other, keys: same, value: more }) =
            (earlier, later)
        else {
            return None;
        };
        let value = if *group == self.first { [&value[..], more] } else { [&more[..], value] }.concat();
        (group != other && keys == same).then(|| Stmt::Emit { group: self.first, keys: keys.clone(), value })
    }

    /// Whether the emit is the same after these statements, and control gets past them unless the plan fails.
    fn may_wait(&self, emit: &Stmt, between: &[Stmt], caught: bool) -> bool {
        let interferes = has(between, |stmt| match stmt {
            Stmt::Stop(_) | Stmt::Break => true,
            Stmt::Run { .. } => caught,
            Stmt::Emit { group, .. } => *group == self.first,
            _ => false,
        });
        let (mut used, assigned) = (BTreeSet::new(), Definitions::of(between));
        let mut reads_state = false;
        for term in emit.terms() {
            term.variables(&mut used);
            reads_state |= term.any(&mut |part| matches!(part.kind(), Kind::Read(..)) || *part.ty() == Type::Heap);
        }
        !interferes && (between.is_empty() || !reads_state) && used.iter().all(|var| assigned.all(*var).is_empty())
    }
}
