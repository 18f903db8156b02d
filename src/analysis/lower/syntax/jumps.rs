//! Branches, labelled blocks and the jumps out of them.
//!
//! ```java
//! if (x < 0) continue;
//! if (x == wanted) return i;     // an exit of the loop, whose value is one more output
//! ```

use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::Scalar;
use crate::analysis::lower::naming::declarable;
use crate::analysis::lower::state::{DraftStmt, Env, Jump};
use crate::analysis::lower::values::{Cell, Value};
use crate::analysis::syntax::Node;
use crate::ir::{Exit, JavaType, Root, Stmt, Term, Type};
use crate::java::ast::{Expr, ExprKind};

impl<'p> Lowering<'_, 'p> {
    /// Lowers one arm of a branch, at whose start `before` and the condition are known. Gives its statements, its
    /// result, and what is known at its end.
    fn arm<T>(
        &mut self,
        before: &Env,
        cond: &Term,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<(Vec<DraftStmt>, T, Env)> {
        self.step.replace_env(before.clone());
        self.step.env_mut().assume(cond);
        let (block, result) = self.nested(lower)?;
        Ok((block, result, self.step.replace_env(Env::default())))
    }

    pub fn branch(
        &mut self,
        cond: Term,
        then: impl FnOnce(&mut Self) -> Lowered<()>,
        otherwise: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        if let Some(holds) = cond.as_bool() {
            return if holds { then(self) } else { otherwise(self) };
        }
        let before = self.step.env().clone();
        let (then, (), after_then) = self.arm(&before, &cond, then)?;
        let (otherwise, (), after_otherwise) = self.arm(&before, &cond.negated(), otherwise)?;
        self.step.replace_env(after_then.join(after_otherwise));
        if !then.is_empty() || !otherwise.is_empty() {
            self.step.push(DraftStmt::If { cond, then, otherwise });
        }
        Ok(())
    }

    /// `cond ? then : otherwise`
    pub fn choose(
        &mut self,
        cond: Term,
        ty: &JavaType,
        then: impl FnOnce(&mut Self) -> Lowered<Value>,
        otherwise: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Value> {
        if let Some(holds) = cond.as_bool() {
            return if holds { then(self) } else { otherwise(self) };
        }
        let before = self.step.env().clone();
        let (mut then, a, after_then) = self.arm(&before, &cond, then)?;
        let (mut otherwise, b, after_otherwise) = self.arm(&before, &cond.negated(), otherwise)?;
        let is_present = ty.prim().is_none() && after_then.is_present(&a.term) && after_otherwise.is_present(&b.term);
        self.step.replace_env(after_then.join(after_otherwise));
        let term = if then.is_empty() && otherwise.is_empty() {
            self.step.shallow(cond.choose(&a.term, &b.term, &Type::of(ty)))
        } else {
            let var = self.step.temporary(Type::of(ty));
            then.push(DraftStmt::Do(Stmt::Assign(var, a.term)));
            otherwise.push(DraftStmt::Do(Stmt::Assign(var, b.term)));
            self.step.push(DraftStmt::If { cond, then, otherwise });
            self.step.term(var)
        };
        if is_present {
            self.step.assume_present(&term);
        }
        Ok(self.cx.types.typed(term, ty.clone(), a.from.join(&b.from)))
    }

    /// A block that `jumps` leave, each with a value of type `ty` unless that is void.
    pub fn labelled(
        &mut self,
        jumps: Vec<Jump<'p>>,
        ty: &JavaType,
        lower: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<Value> {
        self.control.open(&mut self.step, jumps, ty);
        let (block, ()) = self.nested(lower)?;
        Ok(self.control.close(&self.cx, &mut self.step, block))
    }

    pub fn jump(&mut self, jump: &Jump<'p>, value: Option<&'p Expr>) -> Lowered<()> {
        let Some(target) = self.control.target(jump) else { return self.exit(jump, value) };
        let value = match (self.control.result_type(target), value) {
            (Some(ty), Some(value)) if *jump == Jump::Yield => Some(self.alternative(value, &ty)?),
            (Some(ty), Some(value)) => Some(self.expr_as(value, &ty)?),
            (None, Some(value)) => self.discard(value).map(|()| None)?,
            (_, None) => None,
        };
        self.control.leave(&mut self.step, target, value);
        Ok(())
    }

    /// A jump out of the whole loop.
    fn exit(&mut self, jump: &Jump<'p>, value: Option<&'p Expr>) -> Lowered<()> {
        let exit = match (jump, value) {
            (Jump::Break(Some(label)), _) if !self.cx.context.labels().contains(label) => {
                Exit::BreakTo((*label).to_owned())
            }
            (Jump::Break(_), _) => Exit::Break,
            (Jump::Continue(Some(label)), _) => Exit::ContinueTo((*label).to_owned()),
            (Jump::Return, None) => Exit::Return(None),
            (Jump::Return, Some(value)) => {
                let (spot, value) = (self.cx.spot(value.span.start), self.returned(value)?);
                let start = Some(Term::default_of(&Type::of(&value.ty)));
                let result = Scalar { name: "result", root: Root::Temporary, ty: value.ty.clone(), start };
                let cell = self.memory.outputs.scalar(&self.cx, Cell::Returned(spot), result)?;
                self.memory.outputs.write(&self.cx, &mut self.step, &cell, value)?;
                Exit::Return(Some(cell.output))
            }
            _ => return Err(self.cx.unsupported("a `yield` out of the loop")),
        };
        self.control.stop(&mut self.step, exit);
        Ok(())
    }

    fn returned(&mut self, value: &'p Expr) -> Lowered<Value> {
        let is_lambda = |node: &Node| matches!(node, Node::Expr(Expr { kind: ExprKind::Lambda { .. }, .. }));
        let declared =
            match self.cx.context.ancestors.iter().rfind(|node| is_lambda(node) || matches!(node, Node::Method(_))) {
                Some(Node::Method(method)) => {
                    method.id.map(|id| declarable(&self.cx, &self.cx.program.method(id).result))
                }
                _ => None,
            };
        match declared {
            Some(ty) => self.expr_as(value, &ty),
            None => self.expr(value),
        }
    }
}
