//! Folds the temporaries of symbolic execution back into the expressions that use them, for the reader's sake.
//!
//! A temporary moves only into the statement right after it. If its value can fail, it moves only to a place that is
//! always evaluated, and only where every failure ends the plan, so that it does not matter which comes first.

use std::collections::{BTreeMap, BTreeSet};

use super::operation::captures;
use super::reduce::appended;
use crate::ir::{Fragment, Kind, Op, OperationId, Plan, Source, Stmt, Term, Type, VarId, census};

/// Larger expressions are easier to read in steps.
const MAX_SIZE: usize = 14;

/// The variables in `kept` are used after the block.
pub fn inline(fragment: &Fragment, plan: &Plan, block: &[Stmt], kept: &BTreeSet<VarId>) -> Vec<Stmt> {
    let variables = &plan.variables;
    let is_temporary = |var: &VarId| variables[var.0 as usize].name.is_empty() && !kept.contains(var);
    let used_once = census(block).into_iter().filter(|(var, count)| *count == 2 && is_temporary(var));
    let temporaries = used_once.map(|(var, _)| (var, &variables[var.0 as usize].ty)).collect();
    Inliner { fragment, plan, temporaries }.block(block, false)
}

struct Inliner<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    temporaries: BTreeMap<VarId, &'a Type>,
}

impl Inliner<'_> {
    fn block(&self, block: &[Stmt], caught: bool) -> Vec<Stmt> {
        // Each statement, and whether something that can fail has moved into it.
        let mut done: Vec<(Stmt, bool)> = vec![];
        for stmt in block {
            let (mut stmt, mut absorbed_failure) = (stmt.clone(), false);
            let caught_inside = caught || matches!(stmt, Stmt::Try { .. });
            stmt.blocks_mut().into_iter().for_each(|inner| *inner = self.block(inner, caught_inside));
            while let Some((var, value, fails)) = done.last().and_then(|(last, fails)| self.definition(last, *fails))
                && !(fails && caught)
                && self.takes(&stmt, var, &value, fails)
            {
                let replace = &mut |part: &Term| (part.as_var() == Some(var)).then(|| value.clone());
                stmt.terms_mut().into_iter().for_each(|term| *term = term.substitute(replace));
                absorbed_failure |= fails;
                done.pop();
            }
            done.push((stmt, absorbed_failure));
        }
        done.into_iter().map(|(stmt, _)| stmt).collect()
    }

    /// The temporary that this statement assigns, its value, and whether that can fail.
    fn definition(&self, stmt: &Stmt, absorbed_failure: bool) -> Option<(VarId, Term, bool)> {
        let (var, value, runs) = match stmt {
            Stmt::Assign(var, value) => (*var, value.clone(), false),
            Stmt::Run { operation, args, results } if results.len() == 1 => {
                let ty = self.fragment.operation(*operation).results.first()?.clone();
                (results[0], Term::op(Op::Apply(*operation), args.clone(), ty), true)
            }
            _ => return None,
        };
        let has_key = value.any(&mut |part| matches!(part.kind(), Kind::Read(_, keys) if !keys.is_empty()));
        let movable = *self.temporaries.get(&var)? == value.ty() && !self.is_fixed(&value);
        movable.then_some((var, value, runs || absorbed_failure || has_key))
    }

    fn is_fixed(&self, term: &Term) -> bool {
        term.any(&mut |part| match part.kind() {
            Kind::Op(Op::Apply(operation), _) => self.is_fixed_operation(*operation),
            _ => *part.ty() == Type::Heap,
        })
    }

    fn is_fixed_operation(&self, id: OperationId) -> bool {
        let operation = self.fragment.operation(id);
        operation.may_diverge || captures(operation) || operation.results.contains(&Type::Heap)
    }

    /// Whether a slice evaluates this component of every value that it emits.
    fn always_needs(&self, group: usize, at: usize) -> bool {
        let reducer = &self.plan.groups[group].candidate.reducer;
        match &reducer.combine {
            Some(combine) => combine.iter().any(|term| always_evaluates(term, &Kind::Right(at))),
            None => appended(reducer).is_none_or(|item| always_evaluates(item, &Kind::Left(at))),
        }
    }

    fn takes(&self, stmt: &Stmt, var: VarId, value: &Term, fails: bool) -> bool {
        let suits = match stmt {
            Stmt::Run { operation, .. } => !self.is_fixed_operation(*operation),
            Stmt::Each { source: Source::Matches { .. }, .. } => false,
            Stmt::Each { .. } => !fails,
            Stmt::Emit { group, keys, value } => {
                let needed = value.iter().enumerate().filter(|(at, _)| self.always_needs(*group, *at));
                !fails || needed.map(|(_, term)| term).chain(keys).any(|term| always_evaluates(term, &Kind::Var(var)))
            }
            _ => true,
        };
        let terms = stmt.terms();
        let uses = |term: &&Term| match fails {
            true => always_evaluates(term, &Kind::Var(var)),
            false => term.any(&mut |part| part.as_var() == Some(var)),
        };
        let size = terms.iter().map(|term| term.size()).sum::<usize>() + value.size();
        suits && size <= MAX_SIZE && terms.iter().any(uses) && !terms.iter().any(|term| self.is_fixed(term))
    }
}

fn always_evaluates(term: &Term, leaf: &Kind) -> bool {
    match term.kind() {
        Kind::Op(Op::And | Op::Or | Op::Cond, args) => always_evaluates(&args[0], leaf),
        _ => term.kind() == leaf || term.children().iter().any(|child| always_evaluates(child, leaf)),
    }
}
