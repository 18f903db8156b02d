//! Lets groups that are always emitted together, at the same keys, share one table: `sum[k] += x; count[k]++` then
//! looks `k` up once. The shared reducer is theirs side by side.

use std::collections::BTreeSet;

use crate::ir::{Definitions, Fragment, Group, Kind, Plan, Root, Stmt, Term, Type, depth, walk};

/// The fused groups are added to the plan's, and are emitted in place of their members.
pub fn fused(fragment: &Fragment, plan: &Plan) -> Plan {
    let mut plan = plan.clone();
    for pass in &mut plan.passes {
        let groups = &mut plan.groups;
        // A parent is applied before its children, so it must come first in a fused group too.
        pass.emitting.sort_by_key(|group| depth(fragment, groups[*group].outputs[0]));
        let mut first = 0;
        while first < pass.emitting.len() {
            let partner = (first + 1..pass.emitting.len()).find_map(|second| {
                let pair = Pair { first: pass.emitting[first], second: pass.emitting[second], fused: groups.len() };
                let between = pass.emitting[first + 1..second].iter().flat_map(|group| &groups[*group].outputs);
                let parent = fragment.output(groups[pair.second].outputs[0]).parent;
                let suits = may_share(fragment, &groups[pair.first], &groups[pair.second])
                    && !between.into_iter().any(|id| Some(*id) == parent);
                Some((second, pair.block(&pass.body, false).filter(|_| suits)?))
            });
            let Some((second, body)) = partner else {
                first += 1;
                continue;
            };
            groups.push(side_by_side(&groups[pass.emitting[first]], &groups[pass.emitting.remove(second)]));
            (pass.emitting[first], pass.body) = (groups.len() - 1, body);
        }
    }
    plan
}

fn may_share(fragment: &Fragment, first: &Group, second: &Group) -> bool {
    let by_identity = |group: &Group| fragment.output(group.outputs[0]).root == Root::Key;
    let combines_by_key = |group: &Group| group.problem.keyed && group.candidate.reducer.combine.is_some();
    combines_by_key(first) && combines_by_key(second) && by_identity(first) == by_identity(second)
}

fn side_by_side(first: &Group, second: &Group) -> Group {
    let (mut group, added) = (first.clone(), &second.candidate.reducer);
    let (cells, components) = (first.outputs.len(), first.candidate.reducer.value.len());
    let shift = |term: &Term| {
        term.substitute(&mut |part| {
            let shifted = match part.kind() {
                Kind::State(at) => Kind::State(cells + at),
                Kind::Left(at) => Kind::Left(components + at),
                Kind::Right(at) => Kind::Right(components + at),
                _ => return None,
            };
            Some(Term::new(shifted, part.ty().clone()))
        })
    };
    group.outputs.extend(&second.outputs);
    let reducer = &mut group.candidate.reducer;
    reducer.value.extend(added.value.iter().cloned());
    reducer.apply.extend(added.apply.iter().map(shift));
    reducer.combine.get_or_insert_default().extend(added.combine.iter().flatten().map(shift));
    reducer.admits = reducer.admits.conjoin(&shift(&added.admits));
    reducer.identity = reducer.identity.take().zip(added.identity.clone()).map(|(own, more)| [own, more].concat());
    group
}

struct Pair {
    first: usize,
    second: usize,
    fused: usize,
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
        (group != other && keys == same).then(|| Stmt::Emit { group: self.fused, keys: keys.clone(), value })
    }

    /// Whether the emit is the same after these statements, and control gets past them unless the plan fails.
    fn may_wait(&self, emit: &Stmt, between: &[Stmt], caught: bool) -> bool {
        let mut interferes = false;
        walk(between, &mut |stmt| {
            interferes |= match stmt {
                Stmt::Stop(_) | Stmt::Break => true,
                Stmt::Run { .. } => caught,
                Stmt::Emit { group, .. } => *group == self.fused,
                _ => false,
            }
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
