//! Picks the temporaries of symbolic execution that are folded back into the expressions that use them, which makes
//! generated code shorter and easier to read:
//!
//! ```java
//! int value = prices[i]; int value2 = value * 2; totalPart += value2;   // without inlining
//! totalPart += prices[i] * 2;                                           // with it
//! ```
//!
//! A temporary moves only into the statement right after it. If its value can fail, it moves only to a place that is
//! always evaluated, and only where every failure ends the plan, so that it does not matter which comes first.

use std::collections::BTreeSet;

use super::speculation::timed_apart;
use super::split::splits;
use crate::ir::{Alternative, Executable, Fragment, Kind, Op, OperationId, Plan, Stmt, Term, Type, VarId, census};

/// Larger expressions are easier to read in steps.
const MAX_SIZE: usize = 14;

pub fn inline_temporaries(fragment: &Fragment, executable: &mut Executable) {
    let (prologue, likeliest) = (&mut executable.prologue, &executable.alternatives[0].proved);
    prologue.inlined = inlined(fragment, likeliest, &fragment.prologue, &prologue.inputs);
    for Alternative { inlined_in_joins, sample, proved, tuned, .. } in &mut executable.alternatives {
        *inlined_in_joins = in_joins(fragment, tuned);
        sample.iter_mut().for_each(|sample| sample.inlined_in_joins = in_joins(fragment, proved));
    }
    for (plan, pass, slice_loop) in executable.slice_loops() {
        let mut kept = timed_apart(fragment, &pass.body);
        kept.extend(splits(fragment, &pass.body).into_keys());
        slice_loop.inlined = inlined(fragment, plan, &pass.body, &kept);
    }
}

fn in_joins(fragment: &Fragment, plan: &Plan) -> Vec<BTreeSet<VarId>> {
    plan.joins().into_iter().map(|join| inlined(fragment, plan, join.build, &join.key_variables())).collect()
}

/// The variables in `kept` stay.
fn inlined(fragment: &Fragment, plan: &Plan, block: &[Stmt], kept: &BTreeSet<VarId>) -> BTreeSet<VarId> {
    let is_temporary = |var: &VarId| plan.variables[var.0 as usize].name.is_empty() && !kept.contains(var);
    let used_once = census(block).into_iter().filter(|(var, count)| *count == 2 && is_temporary(var));
    let (inliner, mut found) =
        (Inliner { fragment, plan, temporaries: used_once.map(|it| it.0).collect() }, BTreeSet::new());
    inliner.block(block, false, &mut found);
    found
}

struct Inliner<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    temporaries: BTreeSet<VarId>,
}

impl Inliner<'_> {
    /// With `caught`, the block is inside a `Try`.
    fn block(&self, block: &[Stmt], caught: bool, found: &mut BTreeSet<VarId>) {
        // Each statement so far with what has moved into it, and whether any of that can fail.
        let mut done: Vec<(Stmt, bool)> = vec![];
        for stmt in block {
            let caught_inside = caught || matches!(stmt, Stmt::Try { .. });
            stmt.blocks().into_iter().for_each(|inner| self.block(inner, caught_inside, found));
            let (mut stmt, mut absorbed_failure) = (stmt.clone(), false);
            while let Some((var, value, fails)) = done.last().and_then(|(last, fails)| self.definition(last, *fails))
                && !(fails && caught)
                && self.takes(&stmt, var, &value, fails)
            {
                let replace = &mut |part: &Term| (part.as_var() == Some(var)).then(|| value.clone());
                stmt.terms_mut().into_iter().for_each(|term| *term = term.substitute(replace));
                absorbed_failure |= fails;
                found.insert(var);
                done.pop();
            }
            done.push((stmt, absorbed_failure));
        }
    }

    /// The temporary that this statement assigns, its value, and whether that can fail.
    fn definition(&self, stmt: &Stmt, absorbed_failure: bool) -> Option<(VarId, Term, bool)> {
        let (var, value) = self.fragment.as_assignment(stmt).filter(|(var, _)| self.temporaries.contains(var))?;
        let has_key = stmt.reads().iter().any(|(_, keys)| !keys.is_empty());
        let movable = self.plan.variables[var.0 as usize].ty == *value.ty() && !self.must_stay(&value);
        movable.then_some((var, value, matches!(stmt, Stmt::Run { .. }) || absorbed_failure || has_key))
    }

    /// Whether the term must stay where it is, and keep its operands in variables.
    fn must_stay(&self, term: &Term) -> bool {
        term.any(&mut |part| match part.kind() {
            Kind::Op(Op::Apply(operation), _) => self.call_must_stay(*operation),
            _ => *part.ty() == Type::Heap,
        })
    }

    fn call_must_stay(&self, id: OperationId) -> bool {
        let operation = self.fragment.operation(id);
        operation.may_diverge || operation.takes_copies() || operation.results.contains(&Type::Heap)
    }

    /// Whether a slice evaluates this component of every value that it emits.
    fn always_needs(&self, group: usize, at: usize) -> bool {
        let reducer = &self.plan.groups[group].candidate.reducer;
        match &reducer.combine {
            Some(combine) => combine.iter().any(|term| always_evaluates(term, &Kind::Right(at))),
            None => reducer.appended().is_none_or(|item| always_evaluates(item, &Kind::Left(at))),
        }
    }

    /// Whether the value of `var` may move into this statement.
    fn takes(&self, stmt: &Stmt, var: VarId, value: &Term, fails: bool) -> bool {
        let suits = match stmt {
            Stmt::Run { operation, .. } => !self.call_must_stay(*operation),
            Stmt::Each { source, .. } => source.join().is_none() && !fails,
            Stmt::Emit { group, keys, value } => {
                let needed = value.iter().enumerate().filter(|(at, _)| self.always_needs(*group, *at));
                !fails || needed.map(|(_, term)| term).chain(keys).any(|term| always_evaluates(term, &Kind::Var(var)))
            }
            _ => true,
        };
        let terms = stmt.terms();
        let uses = |term: &&Term| match fails {
            true => always_evaluates(term, &Kind::Var(var)),
            false => term.mentions(&Kind::Var(var)),
        };
        let size = terms.iter().map(|term| term.size()).sum::<usize>() + value.size();
        suits && size <= MAX_SIZE && terms.iter().any(uses) && !terms.iter().any(|term| self.must_stay(term))
    }
}

fn always_evaluates(term: &Term, leaf: &Kind) -> bool {
    match term.kind() {
        Kind::Op(Op::And | Op::Or | Op::Cond, args) => always_evaluates(&args[0], leaf),
        _ => term.kind() == leaf || term.children().iter().any(|child| always_evaluates(child, leaf)),
    }
}
