//! Statements that may still hold jumps, and the removal of those: a step has only `if`, flags and `Break`.
//!
//! ```java
//! if (x < 0) continue;       // becomes:  if (x < 0) { } else { total += x; }
//! total += x;
//! ```

use super::variables::Variables;
use crate::ir::{Handler, JavaType, Source, Stmt, Term, Type, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(pub u32);

/// A statement of the step before its jumps are removed.
#[derive(Clone, Debug)]
pub enum DraftStmt {
    Do(Stmt),
    If {
        cond: Term,
        then: Vec<DraftStmt>,
        otherwise: Vec<DraftStmt>,
    },
    Each {
        source: Source,
        body: Vec<DraftStmt>,
    },
    Try {
        body: Vec<DraftStmt>,
        catches: Vec<(Vec<JavaType>, VarId, Vec<DraftStmt>)>,
    },
    /// Jumps to the end of the labelled block.
    Leave(Label),
}

impl DraftStmt {
    fn blocks(&self) -> Vec<&Vec<DraftStmt>> {
        match self {
            DraftStmt::If { then, otherwise, .. } => vec![then, otherwise],
            DraftStmt::Each { body, .. } => vec![body],
            DraftStmt::Try { body, catches } => std::iter::once(body).chain(catches.iter().map(|one| &one.2)).collect(),
            _ => vec![],
        }
    }

    fn blocks_mut(&mut self) -> Vec<&mut Vec<DraftStmt>> {
        match self {
            DraftStmt::If { then, otherwise, .. } => vec![then, otherwise],
            DraftStmt::Each { body, .. } => vec![body],
            DraftStmt::Try { body, catches } => {
                std::iter::once(body).chain(catches.iter_mut().map(|one| &mut one.2)).collect()
            }
            _ => vec![],
        }
    }

    pub fn any(&self, test: &dyn Fn(&DraftStmt) -> bool) -> bool {
        test(self) || self.blocks().into_iter().flatten().any(|inner| inner.any(test))
    }

    pub fn may_throw(&self) -> bool {
        self.any(&|draft| matches!(draft, DraftStmt::Do(Stmt::Run { .. })))
    }

    fn leaves(&self, label: Label) -> bool {
        self.any(&|draft| matches!(draft, DraftStmt::Leave(to) if *to == label))
    }
}

/// Whether control may reach the end of the block.
fn completes(block: &[DraftStmt]) -> bool {
    match block.last() {
        Some(DraftStmt::Leave(_) | DraftStmt::Do(Stmt::Break | Stmt::Stop(_) | Stmt::Fail { .. })) => false,
        Some(DraftStmt::If { then, otherwise, .. }) => completes(then) || completes(otherwise),
        _ => true,
    }
}

/// Removes every `Leave` of `label` from the block. Where nesting cannot say the same, it declares a flag.
pub fn without_jumps(block: Vec<DraftStmt>, label: Label, variables: &mut Variables) -> Vec<DraftStmt> {
    let mut trial = Closing { label, flag: None, needs_flag: false };
    let closed = trial.block(block.clone(), false, false);
    if !trial.needs_flag {
        return closed;
    }
    let flag = variables.declare(Some("done"), Type::BOOL, false);
    let mut closing = Closing { flag: Some((flag, variables.term(flag))), ..trial };
    std::iter::once(DraftStmt::Do(Stmt::Assign(flag, Term::bool(false))))
        .chain(closing.block(block, false, false))
        .collect()
}

struct Closing {
    label: Label,
    flag: Option<(VarId, Term)>,
    needs_flag: bool,
}

impl Closing {
    fn test(&mut self) -> Term {
        self.needs_flag = true;
        self.flag.as_ref().map_or(Term::bool(false), |(_, term)| term.clone())
    }

    /// `in_loop` says that an `Each` lies between the label and the block. `tested` says that later code asks whether
    /// the jump was taken, so the jump must set the flag.
    fn block(&mut self, block: Vec<DraftStmt>, in_loop: bool, tested: bool) -> Vec<DraftStmt> {
        let (mut result, mut rest) = (vec![], block.into_iter());
        while let Some(mut draft) = rest.next() {
            if !draft.leaves(self.label) {
                result.push(draft);
                continue;
            }
            match &mut draft {
                DraftStmt::Leave(_) => {
                    let flag = self.flag.iter().filter(|_| tested);
                    result.extend(flag.map(|(flag, _)| DraftStmt::Do(Stmt::Assign(*flag, Term::bool(true)))));
                    result.extend(in_loop.then_some(DraftStmt::Do(Stmt::Break)));
                    break;
                }
                DraftStmt::If { then, otherwise, .. } if !in_loop && !completes(then) => {
                    otherwise.extend(rest.by_ref())
                }
                DraftStmt::If { then, otherwise, .. } if !in_loop && !completes(otherwise) => {
                    then.extend(rest.by_ref())
                }
                _ => {}
            }
            let is_loop = matches!(draft, DraftStmt::Each { .. });
            let tests = if in_loop { is_loop } else { rest.len() > 0 };
            for inner in draft.blocks_mut() {
                *inner = self.block(std::mem::take(inner), in_loop || is_loop, tested || tests);
            }
            result.push(draft);
            if tests && in_loop {
                result.push(DraftStmt::If {
                    cond: self.test(),
                    then: vec![DraftStmt::Do(Stmt::Break)],
                    otherwise: vec![],
                });
            } else if tests {
                let then = self.block(rest.by_ref().collect(), false, tested);
                result.push(DraftStmt::If { cond: self.test().negated(), then, otherwise: vec![] });
            }
        }
        result
    }
}

/// The statements of a block whose labels are all closed.
pub fn finished(block: Vec<DraftStmt>) -> Vec<Stmt> {
    let statement = |draft| match draft {
        DraftStmt::Do(stmt) => stmt,
        DraftStmt::If { cond, then, otherwise } if then.is_empty() => {
            Stmt::If { cond: cond.negated(), then: finished(otherwise), otherwise: vec![] }
        }
        DraftStmt::If { cond, then, otherwise } => {
            Stmt::If { cond, then: finished(then), otherwise: finished(otherwise) }
        }
        DraftStmt::Each { source, body } => Stmt::Each { source, body: finished(body) },
        DraftStmt::Try { body, catches } => {
            let handler = |(classes, exception, body)| Handler { classes, exception, body: finished(body) };
            Stmt::Try { body: finished(body), catches: catches.into_iter().map(handler).collect() }
        }
        DraftStmt::Leave(_) => unreachable!("every label is closed where its block ends"),
    };
    block.into_iter().map(statement).collect()
}
