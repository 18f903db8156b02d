//! Branches, labelled blocks and the jumps out of them.

use super::env::Env;
use super::facts::Cell;
use super::flow::{self, Flow, Label};
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering};
use crate::analysis::syntax::Node;
use crate::ir::{Exit, JavaType, Root, Stmt, Term, Type, VarId};
use crate::java::ast::{Expr, ExprKind};

#[derive(Clone, PartialEq, Eq)]
pub enum Jump<'p> {
    Break(Option<&'p str>),
    Continue(Option<&'p str>),
    Yield,
    Return,
}

pub struct Target<'p> {
    jumps: Vec<Jump<'p>>,
    label: Label,
    /// Where the value goes, and where those given so far are from.
    result: Option<(VarId, JavaType, Option<Provenance>)>,
}

impl<'p> Lowering<'_, 'p> {
    fn arm<T>(
        &mut self,
        env: Env,
        cond: &Term,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<(Vec<Flow>, T)> {
        self.env = env;
        self.env.assume(cond);
        self.nested(lower)
    }

    pub(super) fn branch(
        &mut self,
        cond: Term,
        then: impl FnOnce(&mut Self) -> Lowered<()>,
        otherwise: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        if let Some(holds) = cond.as_bool() {
            return if holds { then(self) } else { otherwise(self) };
        }
        let before = self.env.clone();
        let (then, ()) = self.arm(before.clone(), &cond, then)?;
        let after = std::mem::take(&mut self.env);
        let (otherwise, ()) = self.arm(before, &cond.negated(), otherwise)?;
        self.env = after.join(std::mem::take(&mut self.env));
        if !then.is_empty() || !otherwise.is_empty() {
            self.push(Flow::If { cond, then, otherwise });
        }
        Ok(())
    }

    /// `cond ? then : otherwise`
    pub(super) fn choose(
        &mut self,
        cond: Term,
        ty: &JavaType,
        then: impl FnOnce(&mut Self) -> Lowered<Value>,
        otherwise: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Value> {
        if let Some(holds) = cond.as_bool() {
            return if holds { then(self) } else { otherwise(self) };
        }
        let before = self.env.clone();
        let (mut then, a) = self.arm(before.clone(), &cond, then)?;
        let after = std::mem::take(&mut self.env);
        let (mut otherwise, b) = self.arm(before, &cond.negated(), otherwise)?;
        let is_present = ty.prim().is_none() && after.is_present(&a.term) && self.env.is_present(&b.term);
        self.env = after.join(std::mem::take(&mut self.env));
        let term = if then.is_empty() && otherwise.is_empty() {
            self.shallow(cond.choose(&a.term, &b.term, &Type::of(ty)))
        } else {
            let var = self.declare("", Type::of(ty));
            then.push(Flow::Do(Stmt::Assign(var, a.term)));
            otherwise.push(Flow::Do(Stmt::Assign(var, b.term)));
            self.push(Flow::If { cond, then, otherwise });
            self.term(var)
        };
        if is_present {
            self.env.assume(&term.is_null().negated());
        }
        Ok(self.typed(term, ty.clone(), a.from.join(&b.from)))
    }

    /// A block that `jumps` leave, each with a value of type `ty` unless that is void.
    pub(super) fn labelled(
        &mut self,
        jumps: Vec<Jump<'p>>,
        ty: &JavaType,
        lower: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<Value> {
        self.labels += 1;
        let label = Label(self.labels);
        let result = (*ty != JavaType::Void).then(|| (self.declare("", Type::of(ty)), ty.clone(), None));
        self.frame_mut().targets.push(Target { jumps, label, result });
        let (block, ()) = self.nested(lower)?;
        let result = self.frame_mut().targets.pop().and_then(|target| target.result);
        if let Some(jumped) = self.pending.remove(&label) {
            self.env = jumped.join(std::mem::take(&mut self.env));
        }
        let block = flow::close(block, label, &mut self.variables);
        self.block.extend(block);
        Ok(result.map_or_else(Value::void, |(var, ty, from)| self.typed(self.term(var), ty, from.unwrap_or_default())))
    }

    pub(super) fn jump(&mut self, jump: &Jump<'p>, value: Option<&'p Expr>) -> Lowered<()> {
        let Some(depth) = self.frame().targets.iter().rposition(|target| target.jumps.contains(jump)) else {
            return self.exit(jump, value);
        };
        match (self.frame().targets[depth].result.clone(), value) {
            (Some((var, ty, so_far)), Some(value)) => {
                let value =
                    if *jump == Jump::Yield { self.alternative(value, &ty)? } else { self.expr_as(value, &ty)? };
                self.emit(Stmt::Assign(var, value.term));
                let from = so_far.map_or(value.from.clone(), |so_far| so_far.join(&value.from));
                self.frame_mut().targets[depth].result = Some((var, ty, Some(from)));
            }
            (_, Some(value)) => self.discard(value)?,
            _ => {}
        }
        let label = self.frame().targets[depth].label;
        let env = self.end(Flow::Leave(label));
        let env = match self.pending.remove(&label) {
            Some(earlier) => earlier.join(env),
            None => env,
        };
        self.pending.insert(label, env);
        Ok(())
    }

    /// Ends the block; gives what was known.
    pub(super) fn end(&mut self, last: Flow) -> Env {
        self.push(last);
        let env = self.env.clone();
        self.env.dead = true;
        env
    }

    /// A jump out of the whole loop.
    fn exit(&mut self, jump: &Jump<'p>, value: Option<&'p Expr>) -> Lowered<()> {
        let exit = match (jump, value) {
            (Jump::Break(Some(label)), _) if !self.context.labels().contains(label) => {
                Exit::BreakTo((*label).to_owned())
            }
            (Jump::Break(_), _) => Exit::Break,
            (Jump::Continue(Some(label)), _) => Exit::ContinueTo((*label).to_owned()),
            (Jump::Return, None) => Exit::Return(None),
            (Jump::Return, Some(value)) => {
                let (spot, value) = (self.spot(value.span.start), self.returned(value)?);
                let start = Some(Term::default_of(&Type::of(&value.ty)));
                let cell = self.scalar(Cell::Own(spot), "result", Root::Temporary, value.ty.clone(), start)?;
                self.write(&cell, value)?;
                Exit::Return(Some(cell.output))
            }
            _ => return Err(self.unsupported("a `yield` out of the loop")),
        };
        if !self.exits.contains(&exit) {
            self.exits.push(exit.clone());
        }
        let number = self.exits.iter().position(|own| *own == exit).unwrap_or_default();
        self.end(Flow::Do(Stmt::Stop(number)));
        Ok(())
    }

    fn returned(&mut self, value: &'p Expr) -> Lowered<Value> {
        let is_lambda = |node: &Node| matches!(node, Node::Expr(Expr { kind: ExprKind::Lambda { .. }, .. }));
        let declared =
            match self.context.ancestors.iter().rfind(|node| is_lambda(node) || matches!(node, Node::Method(_))) {
                Some(Node::Method(method)) => method.id.map(|id| self.declarable(&self.program.method(id).result)),
                _ => None,
            };
        match declared {
            Some(ty) => self.expr_as(value, &ty),
            None => self.expr(value),
        }
    }
}
