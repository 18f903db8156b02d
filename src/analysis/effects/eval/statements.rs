//! Statements. Their order is ignored, so a loop's body and each branch are evaluated once, and a jump does nothing.
//!
//! ```java
//! if (order == null) order = fallback; else return;   // `order` may hold either object, here and everywhere else
//! ```

use super::{class_use, dispatch, exceptions, expressions, variables};
use crate::analysis::effects::callee::Callee;
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::{Allocates, Diverges, IsCostly, Throws};
use crate::analysis::effects::state::{CodeSite, Frames, Heap, Object, Value};
use crate::analysis::effects::termination::LoopSyntax;
use crate::ir::{Constant, Reason};
use crate::java::ast::{CaseLabel, Expr, Pattern, Stmt, StmtKind, Switch, Variable};

/// The guess at how often an inner loop runs.
const ITERATIONS: u64 = 10;

pub fn execute<'p>(query: &mut Query<'p>, stmt: &'p Stmt) -> Fallible<()> {
    query.step(|query| by_kind(query, stmt)).map_err(|fault| query.frames.locate(fault, stmt.span))
}

fn execute_all<'p>(query: &mut Query<'p>, stmts: impl IntoIterator<Item = &'p Stmt>) -> Fallible<()> {
    stmts.into_iter().try_for_each(|stmt| execute(query, stmt))
}

fn by_kind<'p>(query: &mut Query<'p>, stmt: &'p Stmt) -> Fallible<()> {
    let program = query.program;
    match &stmt.kind {
        StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Class(_) | StmtKind::Return(None) => {}
        StmtKind::Block(stmts) => execute_all(query, stmts)?,
        StmtKind::Labelled { body, .. } => execute(query, body)?,
        StmtKind::Local(declarators) => {
            for (variable, init) in declarators.iter().filter_map(|it| Some((&it.variable, it.init.as_ref()?))) {
                let value = expressions::converted(query, init, variable.ty.prim().is_some())?;
                query.frames.bind(variable.id, &value);
            }
        }
        StmtKind::Expr(expr) => drop(expressions::evaluate(query, expr)?),
        StmtKind::If { cond, then, otherwise } => {
            expressions::unboxed(query, cond)?;
            let is_never = |outcome: bool| cond.constant == Some(Constant::Bool(!outcome));
            execute_all(query, [&**then].into_iter().filter(|_| !is_never(true)))?;
            execute_all(query, otherwise.as_deref().filter(|_| !is_never(false)))?;
        }
        StmtKind::While { cond, body } | StmtKind::DoWhile { body, cond } => {
            query.findings.note_if(Diverges, !LoopSyntax { program, cond, update: &[], body }.ends());
            repeat(query, Some(cond), &[], body)?;
        }
        StmtKind::For { init, cond, update, body } => {
            let ends = |cond| LoopSyntax { program, cond, update, body }.ends();
            query.findings.note_if(Diverges, !cond.as_ref().is_some_and(ends));
            execute_all(query, init)?;
            repeat(query, cond.as_ref(), update, body)?;
        }
        StmtKind::ForEach { variable, source, body } => {
            bind_elements(query, variable, source)?;
            repeat(query, None, &[], body)?;
        }
        StmtKind::Return(Some(expr)) => return_value(query, expr)?,
        StmtKind::Yield(expr) => yield_value(query, expr)?,
        StmtKind::Throw(expr) => {
            let thrown = expressions::evaluate(query, expr)?;
            exceptions::throw(query, &thrown);
        }
        StmtKind::Switch(cases) => switch(query, cases, false)?,
        StmtKind::Try { resources, body, catches, finally } => {
            exceptions::check_recovery(stmt)?;
            resources.iter().try_for_each(|resource| open_and_close(query, resource))?;
            execute(query, body)?;
            if !resources.is_empty() {
                exceptions::check_suppression(&query.exceptions, &query.heap)?;
            }
            catches.iter().try_for_each(|catch| exceptions::catch(query, catch))?;
            finally.iter().try_for_each(|block| exceptions::finally(query, block))?;
        }
        StmtKind::Synchronized { lock, body } => {
            let objects = expressions::dereferenced(query, lock)?;
            // A variable of a wider type may also hold a string or a box, which analysis does not follow.
            let is_users = query.classes.class_of(&lock.ty).is_some_and(|class| query.classes.is_users(class));
            check_lock(&query.heap, &if is_users { objects } else { Value::new() })?;
            execute(query, body)?;
        }
        StmtKind::Assert { cond, message } => {
            query.findings.note(Throws);
            expressions::unboxed(query, cond)?;
            message.iter().try_for_each(|message| expressions::as_text(query, message))?;
        }
    }
    Ok(())
}

/// Only a new object may be locked: the loop's thread may hold an existing lock, and would wait for ever for a worker
/// that wants it. A library's new object does not count, since it may be the library's one empty list.
pub fn check_lock(heap: &Heap, objects: &Value) -> Fallible<()> {
    let is_new = |id| matches!(*heap.object(id), Object::Instance(..));
    match !objects.is_empty() && objects.iter().copied().all(is_new) {
        true => Ok(()),
        false => Err(Fault::new(Reason::SideEffect, "takes a lock")),
    }
}

pub fn return_value<'p>(query: &mut Query<'p>, expr: &'p Expr) -> Fallible<()> {
    // The result type of the method around the root is not known here, so a box may be unboxed.
    let is_primitive = query.frames.returns_primitive() || (query.frames.is_at_root() && expr.ty.unboxed().is_some());
    let value = expressions::converted(query, expr, is_primitive)?;
    query.frames.add_result(&value);
    Ok(())
}

/// The type of the `switch` is not known here, so the value may be boxed or unboxed.
fn yield_value<'p>(query: &mut Query<'p>, expr: &'p Expr) -> Fallible<()> {
    let value = expressions::evaluate(query, expr)?;
    query.findings.note(if expr.ty.prim().is_some() { Allocates } else { Throws });
    query.yields.add(&value);
    Ok(())
}

fn repeat<'p>(query: &mut Query<'p>, cond: Option<&'p Expr>, update: &'p [Expr], body: &'p Stmt) -> Fallible<()> {
    query.findings.note(IsCostly);
    let before = query.work.total();
    cond.into_iter().try_for_each(|cond| expressions::unboxed(query, cond))?;
    execute(query, body)?;
    update.iter().try_for_each(|update| expressions::evaluate(query, update).map(drop))?;
    let once = query.work.take_since(before);
    query.work.add(once.saturating_mul(ITERATIONS));
    Ok(())
}

fn bind_elements<'p>(query: &mut Query<'p>, variable: &Variable, source: &'p Expr) -> Fallible<()> {
    let sources = expressions::evaluate(query, source)?;
    query.findings.note(Throws);
    query.findings.note_if(Allocates, variable.ty.unboxed().is_some());
    let elements = if source.ty.component().is_some() {
        query.containers().read_elements(&sources)
    } else {
        let site = CodeSite::of(source);
        let mut call = |owner, name, on: &Value| dispatch::call(query, Callee::Implied { owner, name }, on, &[], site);
        let iterators = call("java.lang.Iterable", "iterator", &sources)?;
        call("java.util.Iterator", "hasNext", &iterators)?;
        let elements = call("java.util.Iterator", "next", &iterators)?;
        // Only the library's iterators are known to end.
        query.findings.note_if(Diverges, !iterators.iter().all(|id| query.heap.is_made(*id)));
        elements
    };
    query.frames.bind(variable.id, &elements);
    Ok(())
}

pub fn switch<'p>(query: &mut Query<'p>, switch: &'p Switch, is_expression: bool) -> Fallible<()> {
    let selector = expressions::evaluate(query, &switch.selector)?;
    query.findings.note_if(Throws, switch.selector.ty.prim().is_none());
    class_use::switch_on(query, &switch.selector.ty)?;
    for case in &switch.cases {
        for label in &case.labels {
            if let CaseLabel::Pattern(pattern) = label {
                bind_pattern(&mut query.frames, pattern, &selector)?;
            }
        }
        case.guard.iter().try_for_each(|guard| expressions::unboxed(query, guard))?;
        match case.body.as_slice() {
            [Stmt { kind: StmtKind::Expr(expr), .. }] if case.arrow && is_expression => yield_value(query, expr)?,
            body => execute_all(query, body)?,
        }
    }
    Ok(())
}

pub fn bind_pattern(frames: &mut Frames, pattern: &Pattern, value: &Value) -> Fallible<()> {
    match pattern {
        Pattern::Binding(variable) => frames.bind(variable.id, value),
        Pattern::Record { .. } => return Err(Fault::new(Reason::Unsupported, "has a record pattern")),
    }
    Ok(())
}

fn open_and_close<'p>(query: &mut Query<'p>, resource: &'p Stmt) -> Fallible<()> {
    execute(query, resource)?;
    let (value, ty) = match &resource.kind {
        StmtKind::Local(declarators) => {
            let variable = &declarators[0].variable;
            (variables::read_local(query, variable.id, &variable.ty)?, &variable.ty)
        }
        StmtKind::Expr(expr) => (expressions::evaluate(query, expr)?, &expr.ty),
        _ => return Ok(()),
    };
    let owner = ty.class_name().unwrap_or("java.lang.AutoCloseable");
    query.findings.note(Throws);
    dispatch::call(query, Callee::Implied { owner, name: "close" }, &value, &[], CodeSite::of(resource)).map(drop)
}
