//! Exceptions, and code that through them could tell a worker's stack and memory from those of the loop's thread.
//!
//! ```java
//! try { depth(tree); } catch (StackOverflowError e) { .. }
//! catch (NumberFormatException e) { failures.add(e); }
//! ```
//!
//! Where the stack or the memory runs out differs between threads, so no code may recover from that. An exception
//! records the stack that it was made on, so none may outlive the code that made or caught it.

use super::statements;
use crate::analysis::effects::Impurity;
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::{SeesNullPointer, Throws};
use crate::analysis::effects::state::{CodeSite, Exceptions, Heap, Slot, Value};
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

pub fn check_recovery(stmt: &Stmt) -> Fallible<()> {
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

pub fn throw(query: &mut Query, exceptions: &Value) {
    query.findings.note(Throws);
    query.exceptions.throw(exceptions);
}

pub fn catch<'p>(query: &mut Query<'p>, catch: &'p Catch) -> Fallible<()> {
    // One object stands for all that a library throws, and for their causes.
    let id = query.make(CodeSite::of(catch), None);
    let librarys = Value::from([id]);
    query.heap.put(id, Slot::Items, &librarys);
    query.exceptions.note_new(&librarys);
    query.frames.bind(catch.variable.id, &(query.exceptions.thrown() | &librarys));
    let catches_null = catch.types.iter().any(|ty| NULL_POINTER.iter().any(|class| ty.is_class(class)));
    query.findings.note_if(SeesNullPointer, catches_null && Node::Stmt(&catch.body).uses(catch.variable.id) > 0);
    statements::execute(query, &catch.body)
}

/// Evaluates the `finally` block after the rest of its `try`. Costly code can exhaust the stack or the memory, and an
/// exception from this block would then take the error's place.
pub fn finally<'p>(query: &mut Query<'p>, block: &'p Stmt) -> Fallible<()> {
    let is_costly = query.findings.so_far().is_costly || query.findings.so_far().may_diverge;
    let threw = query.findings.take_throws();
    statements::execute(query, block)?;
    // Any call counts, since a method that has been evaluated before does not show again that it may throw.
    let calls =
        Node::Stmt(block).expressions().any(|it| matches!(it.kind, ExprKind::Call { .. } | ExprKind::New { .. }));
    if is_costly && (calls || query.findings.so_far().may_throw) {
        return Err(exhaustion("has a `finally` that may throw in an error's place"));
    }
    query.findings.note_if(Throws, threw);
    Ok(())
}

/// If closing a resource fails too, Java adds that failure to the exception under way, which must then be a new one.
pub fn check_suppression(exceptions: &Exceptions, heap: &Heap) -> Fallible<()> {
    match exceptions.thrown().iter().any(|id| heap.origin(*id).is_some()) {
        true => Err(Fault::new(Reason::SideEffect, "may add a suppressed exception to one that existed before")),
        false => Ok(()),
    }
}

/// Fails if a new exception is among the objects that outlive the code, unless the code is the operand of a `throw`.
pub fn check_escape(query: &Query, escaping: &Value) -> Fallible<()> {
    let is_thrown =
        query.frames.root().is_some_and(|it| query.effects.declarations.thrown.contains(&(it.file, it.span)));
    match !is_thrown && escaping.iter().any(|id| query.exceptions.is_new(*id)) {
        true => Err(Fault::new(Reason::SideEffect, "keeps an exception, whose stack trace would be a worker's")
            .help("keep its `getMessage()` instead")),
        false => Ok(()),
    }
}
