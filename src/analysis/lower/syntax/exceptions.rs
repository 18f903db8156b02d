//! `try` and `throw` inside the step.
//!
//! ```java
//! try { total += Integer.parseInt(text); } catch (NumberFormatException e) { malformed++; }
//! ```

use super::stmt::fail;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::Locals;
use crate::analysis::lower::memory::Memory;
use crate::analysis::lower::naming::declarable;
use crate::analysis::lower::operators::is_instance;
use crate::analysis::lower::state::{Cursor, DraftStmt, Env, Event, Mark, StepBuilder};
use crate::analysis::lower::values::{NULL_POINTER, Opaque, Provenance, Value, pieces};
use crate::analysis::syntax::Node;
use crate::ir::{Code, JavaType, Type};
use crate::java::ast::{Catch, Expr, Stmt};

impl<'p> Lowering<'_, 'p> {
    pub fn throw(&mut self, exception: &'p Expr) -> Lowered<()> {
        let is_caught = |class: &JavaType| self.cx.types.may_coincide(class, &exception.ty);
        if self.step.handlers().iter().any(is_caught) {
            let value = self.expr(exception)?;
            let code = Code::Block { pieces: pieces("if (true) {\n    throw {};\n}"), locals: vec![] };
            self.step.perform(Opaque { may_throw: true, ..Opaque::total("throw", code, vec![value], JavaType::Void) });
        }
        fail(&mut self.step);
        Ok(())
    }

    pub fn try_stmt(&mut self, body: &'p Stmt, catches: &'p [Catch]) -> Lowered<()> {
        let (before, first, outer) = (self.step.env().clone(), self.step.mark(), self.step.handlers().to_vec());
        self.step.set_handlers(outer.iter().chain(catches.iter().flat_map(|catch| &catch.types)).cloned().collect());
        let (block, ()) = self.nested(|this| this.stmt(body))?;
        self.step.set_handlers(outer);
        if !block.iter().any(DraftStmt::may_throw) {
            self.step.append(block);
            return Ok(());
        }
        let mut after = self.step.replace_env(before);
        forget_partial_run(&self.cx, &mut self.step, &self.memory.locals, body, first);
        let (thrown, mut handlers) = (self.step.env().clone(), vec![]);
        for catch in catches {
            self.step.replace_env(thrown.clone());
            let ty = exception_type(&self.cx, catch)?;
            let var = self.step.declare(&catch.variable.name, Type::of(&ty));
            let exception = Value::plain(self.step.term(var), ty);
            let (block, ()) = self.nested(|this| {
                bind_exception(&this.cx, &mut this.step, &mut this.memory, catch, exception);
                this.stmt(&catch.body)
            })?;
            handlers.push((catch.types.clone(), var, block));
            after = after.join(self.step.replace_env(Env::default()));
        }
        self.step.replace_env(after);
        self.step.push(DraftStmt::Try { body: block, catches: handlers });
        Ok(())
    }
}

/// A handler does not know how much of `body` has run, whose events start at `first`.
fn forget_partial_run(cx: &Cursor, step: &mut StepBuilder, locals: &Locals, body: &Stmt, first: Mark) {
    let events = step.events_since(first).to_vec();
    for event in events {
        step.forget(&|term| event.outdates(term));
        if let Event::Froze(fresh) = event {
            step.env_mut().freeze(&fresh);
            step.env_mut().give_away(fresh);
        }
    }
    locals.blur_assigned(cx, step, Node::Stmt(body));
}

/// The type that generated code gives to the handler's variable.
fn exception_type(cx: &Cursor, catch: &Catch) -> Lowered<JavaType> {
    match catch.types.as_slice() {
        types if types.contains(&JavaType::Unknown) => Err(cx.unresolved(catch.variable.name_span)),
        types if types.iter().any(|ty| declarable(cx, ty) != *ty) => {
            Err(cx.unsupported("a `catch` of a class that the loop cannot name"))
        }
        [only] => Ok(only.clone()),
        types if types.iter().all(|ty| cx.types.is_a(ty, "java.lang.RuntimeException")) => {
            Ok(JavaType::class("java.lang.RuntimeException", vec![]))
        }
        _ => Ok(JavaType::class("java.lang.Throwable", vec![])),
    }
}

fn bind_exception(cx: &Cursor, step: &mut StepBuilder, memory: &mut Memory, catch: &Catch, exception: Value) {
    let may_be_null = catch.types.iter().any(|ty| cx.types.may_coincide(ty, &JavaType::class(NULL_POINTER, vec![])));
    if may_be_null && Node::Stmt(&catch.body).uses(catch.variable.id) > 0 {
        // The message of a `NullPointerException` names variables, which the generated code spells differently.
        let test = is_instance(step, Value { ty: JavaType::object(), ..exception.clone() }, NULL_POINTER);
        step.require(test.term.negated(), "a handler looks at a NullPointerException");
    }
    step.assume_present(&exception.term);
    // The exception may be, or hold, any object that the step has seen or made. So a read through it keeps its place
    // among the changes to the iteration's own objects, and a write through it is refused.
    let fresh = memory.aliases.mutated().iter().cloned().chain([cx.spot(catch.variable.id.0)]).collect();
    let roots = step.prologue().roots();
    let from = Provenance { roots, fresh, old: true, ..Provenance::default() };
    memory.locals.fix_local(cx, step, catch.variable.id, Value { from, ..exception });
}
