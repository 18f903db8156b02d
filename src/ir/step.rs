//! Statements. They make up the step that a loop takes on one element, and the passes of a plan.
//!
//! A variable lives in the innermost block that holds all its occurrences, and has its type's default value (zero,
//! false, null, empty) each time that block is entered. Variables of the prologue, and the source's, are read-only.

use serde::{Deserialize, Serialize};

use super::{JavaType, OperationId, OutputId, Source, Term, VarId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stmt {
    Assign(VarId, Term),
    /// An opaque operation. Whether it throws, what it throws, and its results are functions of its arguments. If it
    /// throws, no result is assigned but a `Heap`; the innermost `Try` that catches it goes on, or else the step fails.
    Run {
        operation: OperationId,
        args: Vec<Term>,
        results: Vec<VarId>,
    },
    /// Sets an output's cell. The step fails if the container refuses the key, as it does in a `Kind::Read`.
    Write {
        output: OutputId,
        keys: Vec<Term>,
        value: Term,
    },
    /// Only in a plan: hands a value to a group's reducer. A key that the container refuses fails the step.
    Emit {
        group: usize,
        keys: Vec<Term>,
        value: Vec<Term>,
    },
    If {
        cond: Term,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    /// An inner loop. Its element variable identifies it, in a plan as in the step.
    Each {
        source: Source,
        body: Vec<Stmt>,
    },
    /// Leaves the innermost `Each`.
    Break,
    /// Catches only what a `Run` throws, never a failure.
    Try {
        body: Vec<Stmt>,
        catches: Vec<Handler>,
    },
    /// Ends the whole loop, by `Fragment::exits[n]`.
    Stop(usize),
    /// Fails unless the condition holds: the loop would throw here, or do something that the step does not describe.
    /// When a step fails, the original loop runs in place of the plan.
    Require {
        cond: Term,
        why: String,
    },
    /// Always fails. It stands for the user's `throw`.
    Fail {
        why: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handler {
    pub classes: Vec<JavaType>,
    pub exception: VarId,
    pub body: Vec<Stmt>,
}

impl Stmt {
    /// The terms of this statement itself, not of those inside it.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Stmt::Assign(_, term) | Stmt::If { cond: term, .. } | Stmt::Require { cond: term, .. } => vec![term],
            Stmt::Run { args, .. } => args.iter().collect(),
            Stmt::Write { keys, value, .. } => keys.iter().chain([value]).collect(),
            Stmt::Emit { keys, value, .. } => keys.iter().chain(value).collect(),
            Stmt::Each { source, .. } => source.terms(),
            Stmt::Break | Stmt::Try { .. } | Stmt::Stop(_) | Stmt::Fail { .. } => vec![],
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Stmt::Assign(_, term) | Stmt::If { cond: term, .. } | Stmt::Require { cond: term, .. } => vec![term],
            Stmt::Run { args, .. } => args.iter_mut().collect(),
            Stmt::Write { keys, value, .. } => keys.iter_mut().chain([value]).collect(),
            Stmt::Emit { keys, value, .. } => keys.iter_mut().chain(value).collect(),
            Stmt::Each { source, .. } => source.terms_mut(),
            Stmt::Break | Stmt::Try { .. } | Stmt::Stop(_) | Stmt::Fail { .. } => vec![],
        }
    }

    /// The variables that this statement itself assigns.
    pub fn targets(&self) -> Vec<VarId> {
        match self {
            Stmt::Assign(var, _) => vec![*var],
            Stmt::Run { results, .. } => results.clone(),
            Stmt::Each { source, .. } => vec![source.element()],
            Stmt::Try { catches, .. } => catches.iter().map(|handler| handler.exception).collect(),
            _ => vec![],
        }
    }

    pub fn blocks(&self) -> Vec<&Vec<Stmt>> {
        match self {
            Stmt::If { then, otherwise, .. } => vec![then, otherwise],
            Stmt::Each { body, .. } => vec![body],
            Stmt::Try { body, catches } => std::iter::once(body).chain(catches.iter().map(|c| &c.body)).collect(),
            _ => vec![],
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Stmt>> {
        match self {
            Stmt::If { then, otherwise, .. } => vec![then, otherwise],
            Stmt::Each { body, .. } => vec![body],
            Stmt::Try { body, catches } => {
                std::iter::once(body).chain(catches.iter_mut().map(|c| &mut c.body)).collect()
            }
            _ => vec![],
        }
    }
}

/// Visits every statement of a block, each before those inside it.
pub fn walk<'a>(block: &'a [Stmt], visit: &mut dyn FnMut(&'a Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks().into_iter().for_each(|inner| walk(inner, visit));
    }
}

pub fn walk_mut(block: &mut [Stmt], visit: &mut dyn FnMut(&mut Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks_mut().into_iter().for_each(|inner| walk_mut(inner, visit));
    }
}
