//! Evaluating statements.

use super::exceptions::check_recovery;
use super::fault::{Fault, Outcome};
use super::heap::{Object, Site, Value, grow};
use super::hierarchy::Callee;
use super::query::Query;
use super::termination::Loop;
use crate::ir::{Constant, Reason};
use crate::java::ast::{CaseLabel, Expr, Pattern, Stmt, StmtKind, Switch, Variable};

/// The guess at how often an inner loop runs.
const ITERATIONS: u64 = 10;

impl<'p> Query<'p> {
    pub fn stmt(&mut self, stmt: &'p Stmt) -> Outcome<()> {
        self.step(|query| query.execute(stmt)).map_err(|fault| self.locate(fault, stmt.span))
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = &'p Stmt>) -> Outcome<()> {
        stmts.into_iter().try_for_each(|stmt| self.stmt(stmt))
    }

    fn execute(&mut self, stmt: &'p Stmt) -> Outcome<()> {
        match &stmt.kind {
            StmtKind::Empty
            | StmtKind::Break(_)
            | StmtKind::Continue(_)
            | StmtKind::Class(_)
            | StmtKind::Return(None) => {}
            StmtKind::Block(stmts) => self.stmts(stmts)?,
            StmtKind::Labelled { body, .. } => self.stmt(body)?,
            StmtKind::Local(declarators) => {
                for (variable, init) in declarators.iter().filter_map(|it| Some((&it.variable, it.init.as_ref()?))) {
                    let value = self.converted(init, variable.ty.prim().is_some())?;
                    self.bind(variable.id, &value);
                }
            }
            StmtKind::Expr(expr) => drop(self.expr(expr)?),
            StmtKind::If { cond, then, otherwise } => {
                self.operand(cond)?;
                let is_never = |outcome: bool| cond.constant == Some(Constant::Bool(!outcome));
                self.stmts([&**then].into_iter().filter(|_| !is_never(true)))?;
                self.stmts(otherwise.as_deref().filter(|_| !is_never(false)))?;
            }
            StmtKind::While { cond, body } | StmtKind::DoWhile { body, cond } => {
                self.footprint.may_diverge |= !Loop { program: self.program, cond, update: &[], body }.ends();
                self.repeated([cond], &[], body)?;
            }
            StmtKind::For { init, cond, update, body } => {
                let ends = |cond| Loop { program: self.program, cond, update, body }.ends();
                self.footprint.may_diverge |= !cond.as_ref().is_some_and(ends);
                self.stmts(init)?;
                self.repeated(cond, update, body)?;
            }
            StmtKind::ForEach { variable, source, body } => {
                self.bind_elements(variable, source)?;
                self.repeated([], &[], body)?;
            }
            StmtKind::Return(Some(expr)) => self.return_value(expr)?,
            StmtKind::Yield(expr) => self.yield_value(expr)?,
            StmtKind::Throw(expr) => {
                let exception = self.expr(expr)?;
                self.throw(&exception);
            }
            StmtKind::Switch(switch) => self.switch(switch, false)?,
            StmtKind::Try { resources, body, catches, finally } => {
                check_recovery(stmt)?;
                let guarded = |query: &mut Self| {
                    resources.iter().try_for_each(|resource| query.resource(resource))?;
                    query.stmt(body)?;
                    if !resources.is_empty() {
                        query.check_suppression()?;
                    }
                    catches.iter().try_for_each(|catch| query.catch(catch))
                };
                self.with_finally(guarded, finally.as_deref())?;
            }
            StmtKind::Synchronized { lock, body } => {
                let objects = self.dereferenced(lock)?;
                // A variable of a wider type may also hold a string or a box, which analysis does not follow.
                let is_users = self.classes.class_of(&lock.ty).is_some_and(|class| self.classes.is_users(class));
                self.lock(&if is_users { objects } else { Value::new() })?;
                self.stmt(body)?;
            }
            StmtKind::Assert { cond, message } => {
                self.footprint.may_throw = true;
                self.operand(cond)?;
                message.iter().try_for_each(|message| self.text_of(message))?;
            }
        }
        Ok(())
    }

    /// The loop's thread may hold a lock that existed before, and would wait for ever for a worker that wants it. What a
    /// library gives as new may be its one empty list, so only an object of the program's counts as new.
    pub fn lock(&mut self, objects: &Value) -> Outcome<()> {
        let is_new = |id| matches!(*self.heap.object(id), Object::Instance(..));
        match !objects.is_empty() && objects.iter().copied().all(is_new) {
            true => Ok(()),
            false => Err(Fault::new(Reason::SideEffect, "takes a lock")),
        }
    }

    pub fn return_value(&mut self, expr: &'p Expr) -> Outcome<()> {
        // The asking method's result type is not known here.
        let is_primitive = self.frame().returns_primitive || (self.is_at_root() && expr.ty.unboxed().is_some());
        let value = self.converted(expr, is_primitive)?;
        self.give_back(&value);
        Ok(())
    }

    fn yield_value(&mut self, expr: &'p Expr) -> Outcome<()> {
        let value = self.expr(expr)?;
        self.footprint.allocates |= expr.ty.prim().is_some();
        self.footprint.may_throw |= expr.ty.prim().is_none();
        grow(&mut self.yielded, &value);
        Ok(())
    }

    fn repeated(
        &mut self,
        cond: impl IntoIterator<Item = &'p Expr>,
        update: &'p [Expr],
        body: &'p Stmt,
    ) -> Outcome<()> {
        self.footprint.is_costly = true;
        let before = self.work;
        cond.into_iter().try_for_each(|cond| self.operand(cond))?;
        self.stmt(body)?;
        update.iter().try_for_each(|update| self.expr(update).map(drop))?;
        self.spend((self.work - before).saturating_mul(ITERATIONS - 1));
        Ok(())
    }

    fn bind_elements(&mut self, variable: &Variable, source: &'p Expr) -> Outcome<()> {
        let sources = self.expr(source)?;
        self.footprint.may_throw = true;
        self.footprint.allocates |= variable.ty.unboxed().is_some();
        let elements = if source.ty.component().is_some() {
            self.read_elements(&sources)
        } else {
            let mut call =
                |owner, name, on: &Value| self.dispatch(Callee::Implied { owner, name }, on, &[], Site::of(source));
            let iterators = call("java.lang.Iterable", "iterator", &sources)?;
            call("java.util.Iterator", "hasNext", &iterators)?;
            let elements = call("java.util.Iterator", "next", &iterators)?;
            let is_librarys = |id| matches!(*self.heap.object(id), Object::Made { .. });
            self.footprint.may_diverge |= !iterators.iter().copied().all(is_librarys);
            elements
        };
        self.bind(variable.id, &elements);
        Ok(())
    }

    pub fn switch(&mut self, switch: &'p Switch, is_expression: bool) -> Outcome<()> {
        let selector = self.expr(&switch.selector)?;
        self.footprint.may_throw |= switch.selector.ty.prim().is_none();
        self.switch_on(&switch.selector.ty)?;
        for case in &switch.cases {
            for label in &case.labels {
                if let CaseLabel::Pattern(pattern) = label {
                    self.pattern(pattern, &selector)?;
                }
            }
            case.guard.iter().try_for_each(|guard| self.operand(guard))?;
            match case.body.as_slice() {
                [Stmt { kind: StmtKind::Expr(expr), .. }] if case.arrow && is_expression => self.yield_value(expr)?,
                body => self.stmts(body)?,
            }
        }
        Ok(())
    }

    pub fn pattern(&mut self, pattern: &Pattern, value: &Value) -> Outcome<()> {
        match pattern {
            Pattern::Binding(variable) => self.bind(variable.id, value),
            Pattern::Record { .. } => return Err(Fault::new(Reason::Unsupported, "has a record pattern")),
        }
        Ok(())
    }

    fn resource(&mut self, resource: &'p Stmt) -> Outcome<()> {
        self.stmt(resource)?;
        let (value, ty) = match &resource.kind {
            StmtKind::Local(declarators) => {
                let variable = &declarators[0].variable;
                (self.read_local(variable.id, &variable.ty)?, &variable.ty)
            }
            StmtKind::Expr(expr) => (self.expr(expr)?, &expr.ty),
            _ => return Ok(()),
        };
        let owner = ty.class_name().unwrap_or("java.lang.AutoCloseable");
        self.footprint.may_throw = true;
        self.dispatch(Callee::Implied { owner, name: "close" }, &value, &[], Site::of(resource)).map(drop)
    }
}
