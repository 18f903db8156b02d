//! Jumps, and their removal: a step has only `if`, flags, and `Break`.

use crate::ir::{Handler, JavaType, Source, Stmt, Term, Type, VarId, Variable, variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(pub u32);

#[derive(Clone, Debug)]
pub enum Flow {
    Do(Stmt),
    If {
        cond: Term,
        then: Vec<Flow>,
        otherwise: Vec<Flow>,
    },
    Each {
        source: Source,
        body: Vec<Flow>,
    },
    Try {
        body: Vec<Flow>,
        catches: Vec<(Vec<JavaType>, VarId, Vec<Flow>)>,
    },
    /// On to the end of the labelled block.
    Leave(Label),
}

impl Flow {
    fn blocks(&self) -> Vec<&Vec<Flow>> {
        match self {
            Flow::If { then, otherwise, .. } => vec![then, otherwise],
            Flow::Each { body, .. } => vec![body],
            Flow::Try { body, catches } => std::iter::once(body).chain(catches.iter().map(|one| &one.2)).collect(),
            _ => vec![],
        }
    }

    fn blocks_mut(&mut self) -> Vec<&mut Vec<Flow>> {
        match self {
            Flow::If { then, otherwise, .. } => vec![then, otherwise],
            Flow::Each { body, .. } => vec![body],
            Flow::Try { body, catches } => {
                std::iter::once(body).chain(catches.iter_mut().map(|one| &mut one.2)).collect()
            }
            _ => vec![],
        }
    }

    pub fn any(&self, test: &dyn Fn(&Flow) -> bool) -> bool {
        test(self) || self.blocks().into_iter().flatten().any(|inner| inner.any(test))
    }

    pub fn may_throw(&self) -> bool {
        self.any(&|flow| matches!(flow, Flow::Do(Stmt::Run { .. })))
    }

    fn leaves(&self, label: Label) -> bool {
        self.any(&|flow| matches!(flow, Flow::Leave(to) if *to == label))
    }
}

fn completes(block: &[Flow]) -> bool {
    match block.last() {
        Some(Flow::Leave(_) | Flow::Do(Stmt::Break | Stmt::Stop(_) | Stmt::Fail { .. })) => false,
        Some(Flow::If { then, otherwise, .. }) => completes(then) || completes(otherwise),
        _ => true,
    }
}

/// The block, with no `Leave` of `label`.
pub fn close(block: Vec<Flow>, label: Label, variables: &mut Vec<Variable>) -> Vec<Flow> {
    let mut trial = Closing { label, flag: None, needs_flag: false };
    let closed = trial.block(block.clone(), false, false);
    if !trial.needs_flag {
        return closed;
    }
    let flag = VarId(variables.len() as u32);
    variables.push(Variable { name: "done".into(), ty: Type::BOOL });
    let mut closing = Closing { flag: Some((flag, variable(variables, flag))), ..trial };
    std::iter::once(Flow::Do(Stmt::Assign(flag, Term::bool(false)))).chain(closing.block(block, false, false)).collect()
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

    /// `in_loop`: an `Each` lies between the label and the block. `tested`: someone will ask whether it was left.
    fn block(&mut self, block: Vec<Flow>, in_loop: bool, tested: bool) -> Vec<Flow> {
        let (mut result, mut rest) = (vec![], block.into_iter());
        while let Some(mut flow) = rest.next() {
            if !flow.leaves(self.label) {
                result.push(flow);
                continue;
            }
            match &mut flow {
                Flow::Leave(_) => {
                    let flag = self.flag.iter().filter(|_| tested);
                    result.extend(flag.map(|(flag, _)| Flow::Do(Stmt::Assign(*flag, Term::bool(true)))));
                    result.extend(in_loop.then_some(Flow::Do(Stmt::Break)));
                    break;
                }
                Flow::If { then, otherwise, .. } if !in_loop && !completes(then) => otherwise.extend(rest.by_ref()),
                Flow::If { then, otherwise, .. } if !in_loop && !completes(otherwise) => then.extend(rest.by_ref()),
                _ => {}
            }
            let is_loop = matches!(flow, Flow::Each { .. });
            let tests = if in_loop { is_loop } else { rest.len() > 0 };
            for inner in flow.blocks_mut() {
                *inner = self.block(std::mem::take(inner), in_loop || is_loop, tested || tests);
            }
            result.push(flow);
            if tests && in_loop {
                result.push(Flow::If { cond: self.test(), then: vec![Flow::Do(Stmt::Break)], otherwise: vec![] });
            } else if tests {
                let then = self.block(rest.by_ref().collect(), false, tested);
                result.push(Flow::If { cond: self.test().negated(), then, otherwise: vec![] });
            }
        }
        result
    }
}

/// The statements of a block whose labels are all closed.
pub fn statements(block: Vec<Flow>) -> Vec<Stmt> {
    let statement = |flow| match flow {
        Flow::Do(stmt) => stmt,
        Flow::If { cond, then, otherwise } if then.is_empty() => {
            Stmt::If { cond: cond.negated(), then: statements(otherwise), otherwise: vec![] }
        }
        Flow::If { cond, then, otherwise } => {
            Stmt::If { cond, then: statements(then), otherwise: statements(otherwise) }
        }
        Flow::Each { source, body } => Stmt::Each { source, body: statements(body) },
        Flow::Try { body, catches } => {
            let handler = |(classes, exception, body)| Handler { classes, exception, body: statements(body) };
            Stmt::Try { body: statements(body), catches: catches.into_iter().map(handler).collect() }
        }
        Flow::Leave(_) => unreachable!("every label is closed where its block ends"),
    };
    block.into_iter().map(statement).collect()
}
