//! Code that could tell a worker's stack and memory from those of the loop's thread.
//!
//! Where the stack or the memory runs out differs between threads, so no code may recover from that. An exception
//! records the stack that it was made on, so none may outlive the code that made or caught it.

use super::Impurity;
use super::fault::{Fault, Outcome};
use super::heap::{Site, Slot, Value};
use super::query::Query;
use crate::analysis::syntax::Node;
use crate::ir::Reason;
use crate::java::ast::{Catch, ExprKind, Stmt, StmtKind};

/// The classes whose handlers get a `StackOverflowError` or an `OutOfMemoryError`.
const EXHAUSTION: [&str; 5] = [
    "java.lang.Throwable",
    "java.lang.Error",
    "java.lang.VirtualMachineError",
    "java.lang.StackOverflowError",
    "java.lang.OutOfMemoryError",
];

/// The classes whose handlers get a `NullPointerException`.
const NULL_POINTER: [&str; 3] = ["java.lang.Exception", "java.lang.RuntimeException", "java.lang.NullPointerException"];

/// Fails for a `try` that can go on after the stack or the memory has run out.
pub fn check_try(stmt: &Stmt) -> Result<(), Impurity> {
    check_recovery(stmt).map_err(|fault| fault.into_impurity(stmt.span))
}

fn exhaustion(what: &str) -> Box<Fault> {
    Fault::new(Reason::SideEffect, format!("{what}, and so depends on when the stack or the memory runs out"))
}

pub(super) fn check_recovery(stmt: &Stmt) -> Outcome<()> {
    let StmtKind::Try { catches, finally, .. } = &stmt.kind else { return Ok(()) };
    if let Some(class) =
        EXHAUSTION.iter().find(|class| catches.iter().flat_map(|it| &it.types).any(|ty| ty.is_class(class)))
    {
        let name = class.trim_start_matches("java.lang.");
        return Err(exhaustion(&format!("catches `{name}`")).help("catch `Exception`, or a narrower class"));
    }
    let is_throw = |node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::Throw(_), .. }));
    match finally.as_deref().map(Node::Stmt) {
        Some(block) if !block.jumps_out().is_empty() || block.descendants().any(is_throw) => {
            Err(exhaustion("has a `finally` that discards any error"))
        }
        _ => Ok(()),
    }
}

impl<'p> Query<'p> {
    pub fn catch(&mut self, catch: &'p Catch) -> Outcome<()> {
        // This stands for all that a library throws, and for their causes.
        let librarys = self.make(Site::of(catch), Site::default());
        self.heap.put(librarys, Slot::Items, &Value::from([librarys]));
        self.exceptions.insert(librarys);
        let caught = &self.thrown | &Value::from([librarys]);
        self.bind(catch.variable.id, &caught);
        self.footprint.sees_null_pointer |= Node::Stmt(&catch.body).uses(catch.variable.id) > 0
            && catch.types.iter().any(|ty| NULL_POINTER.iter().any(|class| ty.is_class(class)));
        self.stmt(&catch.body)
    }

    /// Evaluates the parts of a `try`. Costly code can exhaust the stack or the memory, and an exception from the
    /// `finally` would then take the error's place.
    pub fn with_finally(
        &mut self,
        guarded: impl FnOnce(&mut Self) -> Outcome<()>,
        finally: Option<&'p Stmt>,
    ) -> Outcome<()> {
        guarded(self)?;
        let Some(finally) = finally else { return Ok(()) };
        let is_costly = self.footprint.is_costly || self.footprint.may_diverge;
        let calls =
            Node::Stmt(finally).expressions().any(|it| matches!(it.kind, ExprKind::Call { .. } | ExprKind::New { .. }));
        let threw = std::mem::take(&mut self.footprint.may_throw);
        self.stmt(finally)?;
        // A method that has been evaluated before does not show again that it may throw.
        if is_costly && (calls || self.footprint.may_throw) {
            return Err(exhaustion("has a `finally` that may throw in an error's place"));
        }
        self.footprint.may_throw |= threw;
        Ok(())
    }

    /// If closing a resource fails too, Java adds that failure to the exception under way, which must then be a new one.
    pub fn check_suppression(&self) -> Outcome<()> {
        match self.thrown.iter().any(|id| self.heap.object(*id).origin().is_some()) {
            true => Err(Fault::new(Reason::SideEffect, "may add a suppressed exception to one that existed before")),
            false => Ok(()),
        }
    }

    /// Fails if an exception is among the objects that the code hands on, unless the code is the operand of a `throw`.
    pub fn check_exceptions(&self, handed_on: &Value) -> Outcome<()> {
        let is_thrown = self.root.is_some_and(|it| self.effects.declarations.thrown.contains(&(it.file, it.span)));
        match is_thrown || handed_on.is_disjoint(&self.exceptions) {
            true => Ok(()),
            false => Err(Fault::new(Reason::SideEffect, "keeps an exception, whose stack trace would be a worker's")
                .help("keep its `getMessage()` instead")),
        }
    }
}
