//! Checks a rewritten plan against the candidate that it came from, for what the theorem does not speak of.
//!
//! ```java
//! for (int k = 0; k < n; k++) c[i] = pick(c[i], steps(seed));
//! ```
//!
//! To Dafny every call ends, and only the last value in a cell counts. So it would prove a plan that calls `steps` even
//! if `n` is 0, though that call may never end. It would also prove one that stores into `c` only once, though an earlier
//! store may throw for the class of its value. Planning has taken care of such things, and a rewrite must not undo that.
//!
//! A rewrite may therefore move only emits, reads of memory, and writes to plain cells. Without those, the two plans must
//! be the same.

use std::collections::BTreeMap;
use std::slice::from_ref;

use super::shape::{Misshapen, require};
use crate::ir::{
    Code, Fragment, Kind, Op, OperationId, OutputId, Pass, Plan, Prim, Stmt, Term, Type, breaks, can_stop, walk,
    walk_mut,
};

/// Says what is wrong with the rewrite, if anything. Dafny must still prove the rewritten plan.
pub fn check_rewrite(fragment: &Fragment, candidate: &Plan, rewritten: &Plan) -> Result<(), &'static str> {
    Comparison { fragment, candidate }.check(rewritten).map_err(|fault| fault.0)
}

struct Comparison<'a> {
    fragment: &'a Fragment,
    candidate: &'a Plan,
}

impl Comparison<'_> {
    fn check(&self, rewritten: &Plan) -> Result<(), Misshapen> {
        let candidate = self.candidate;
        super::shape::check(self.fragment, rewritten)?;
        let keeps_layout = rewritten.variables.starts_with(&candidate.variables)
            && rewritten.scattered == candidate.scattered
            && rewritten.passes.len() == candidate.passes.len();
        require(keeps_layout, "the plan's passes, variables or scattered outputs have changed")?;
        let (allowed, regrouped) = (regrouped(candidate), regrouped(rewritten));
        let is_allowed =
            regrouped.iter().all(|id| allowed.contains(id)) && (candidate.regroups() || !rewritten.regroups());
        require(is_allowed, "a floating-point sum is regrouped that must stay exact")?;
        require(self.reducer_calls(candidate) == self.reducer_calls(rewritten), "the reducers make other calls")?;
        for (before, after) in candidate.passes.iter().zip(&rewritten.passes) {
            require(ungrouped_gates(before) == ungrouped_gates(after), "a pass with gates has changed")?;
            let keeps_outline = self.outline(&before.body) == self.outline(&after.body);
            require(keeps_outline, "a call, a check, a loop or a store that can fail has moved or changed")?;
            require(
                self.keys(candidate, before) == self.keys(rewritten, after),
                "an output gets its keys in another order",
            )?;
        }
        Ok(())
    }

    /// The block without the statements that may move. The calls in their terms are listed instead, up to the next exit.
    fn outline(&self, block: &[Stmt]) -> Vec<Stmt> {
        let (mut outline, mut calls) = (vec![], vec![]);
        let list = |calls: &mut Vec<OperationId>, outline: &mut Vec<Stmt>| {
            calls.sort();
            outline.extend(calls.drain(..).map(|operation| Stmt::Run { operation, args: vec![], results: vec![] }));
        };
        for stmt in block {
            if self.may_move(stmt) {
                calls.extend(stmt.operations().into_iter().filter(|id| !self.is_read(*id)));
                continue;
            }
            if can_stop(from_ref(stmt)) || breaks(from_ref(stmt)) {
                list(&mut calls, &mut outline);
            }
            let mut stmt = stmt.clone();
            stmt.terms_mut().into_iter().for_each(|term| *term = self.blurred(term));
            stmt.blocks_mut().into_iter().for_each(|inner| *inner = self.outline(inner));
            outline.push(without_test_for_turns(stmt));
        }
        list(&mut calls, &mut outline);
        outline
    }

    fn may_move(&self, stmt: &Stmt) -> bool {
        match stmt {
            Stmt::Emit { .. } => true,
            Stmt::Run { operation, .. } => self.is_read(*operation),
            Stmt::Write { output, .. } => self.fragment.output(*output).has_plain_cells(),
            Stmt::Assign(var, _) => var.0 as usize >= self.candidate.variables.len(),
            _ => false,
        }
    }

    fn is_read(&self, id: OperationId) -> bool {
        matches!(self.fragment.operation(id).code, Code::Index | Code::Length | Code::Field(_))
    }

    /// The term with one mark for any plain cell and any variable of the rewrite's, since one may stand for the other.
    fn blurred(&self, term: &Term) -> Term {
        let is_call = |part: &Term| matches!(part.kind(), Kind::Op(Op::Apply(_), _));
        term.substitute(&mut |part| {
            let is_cell = match part.kind() {
                Kind::Var(var) => var.0 as usize >= self.candidate.variables.len(),
                Kind::Read(output, _) => {
                    self.fragment.output(*output).has_plain_cells() && !part.any(&mut |it| is_call(it))
                }
                _ => false,
            };
            is_cell.then(|| Term::null(Type::Heap))
        })
    }

    /// For each output, the keys of its emits in order. A table in the proof has no order, but a `LinkedHashMap` has.
    fn keys(&self, plan: &Plan, pass: &Pass) -> BTreeMap<OutputId, Vec<Vec<Term>>> {
        let mut all = BTreeMap::<_, Vec<_>>::new();
        walk(&pass.body, &mut |stmt| {
            let Stmt::Emit { group, keys, .. } = stmt else { return };
            for id in plan.groups.get(*group).iter().flat_map(|group| &group.outputs) {
                all.entry(*id).or_default().push(keys.iter().map(|key| self.blurred(key)).collect());
            }
        });
        all
    }

    fn reducer_calls(&self, plan: &Plan) -> Vec<OperationId> {
        let mut calls = vec![];
        for reducer in plan.groups.iter().map(|group| &group.candidate.reducer) {
            for term in reducer.apply.iter().chain(reducer.combine.iter().flatten()).chain([&reducer.admits]) {
                term.walk(&mut |part| {
                    calls.extend(if let Kind::Op(Op::Apply(id), _) = part.kind() { Some(*id) } else { None })
                });
            }
        }
        calls.sort();
        calls
    }
}

/// The outputs whose floating-point arithmetic the plan regroups.
fn regrouped(plan: &Plan) -> Vec<OutputId> {
    let groups = plan.groups.iter().filter(|group| group.candidate.reducer.regroups && group.problem.may_regroup);
    let cells = groups.flat_map(|group| group.outputs.iter().zip(&group.candidate.reducer.apply));
    cells.filter(|(_, next)| next.rounds_state()).map(|(id, _)| *id).collect()
}

/// The body with gates, if there is one, without the numbers of its groups. Those change when another pass is fused.
fn ungrouped_gates(pass: &Pass) -> Option<Vec<Stmt>> {
    let mut body = pass.gated.clone()?;
    walk_mut(&mut body, &mut |stmt| {
        if let Stmt::Emit { group, .. } = stmt {
            *group = 0;
        }
    });
    Some(body)
}

/// An inner loop under the test that it has a turn is that loop.
fn without_test_for_turns(stmt: Stmt) -> Stmt {
    if let Stmt::If { cond, then, otherwise } = &stmt
        && let ([each @ Stmt::Each { source, .. }], []) = (&then[..], &otherwise[..])
        && let Some([zero, count]) = cond.operands(Op::Lt)
        && *zero == Term::int(0, Prim::Long)
        && Some(count) == source.count()
    {
        return each.clone();
    }
    stmt
}
