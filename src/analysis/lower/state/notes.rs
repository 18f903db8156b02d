//! What the code that recognises an idiom leaves for the moment when the walk reaches a later part of it.
//!
//! ```java
//! while (it.hasNext()) {       // the header notes that `it.next()` stands for the element
//!     total += it.next();
//! }
//! ```

use std::collections::BTreeMap;

use super::step::Mark;
use crate::analysis::lower::values::{Cell, Located, Spot, Value};
use crate::ir::Term;
use crate::java::ast::{LocalId, Span};

/// What `it.next()` or `in.readLine()` gives.
#[derive(Clone)]
pub struct Next {
    pub value: Value,
    /// The statement that moves the real iterator on, if it is used after the loop.
    pub advance: Option<String>,
}

/// One key of one map that the loop fills.
pub struct MapEntry {
    pub cell: Located,
    pub map: Value,
    pub key: Value,
}

/// The notes about one method's code, by the span that each is for.
#[derive(Default)]
struct MethodNotes {
    elements: BTreeMap<Span, Next>,
    creations: BTreeMap<Span, (MapEntry, LocalId)>,
    tested_for_zero: Option<Span>,
}

#[derive(Default)]
pub struct Notes {
    method: MethodNotes,
    callers: Vec<MethodNotes>,
    /// For each `put` of an entry that a lookup has created already: the map and the keys of that lookup.
    awaited_puts: BTreeMap<Spot, (Cell, Vec<Term>)>,
    /// For each inner loop whose header is being lowered, where its source starts.
    sources: Vec<Mark>,
    /// Where the second loop of a chain starts and ends.
    second_loop: Option<(Mark, Mark)>,
}

impl Notes {
    pub fn enter_method(&mut self) {
        self.callers.push(std::mem::take(&mut self.method));
    }

    pub fn leave_method(&mut self) {
        self.method = self.callers.pop().unwrap_or_default();
    }

    /// Notes that the expression, such as `it.next()`, stands for the loop's element.
    pub fn set_element(&mut self, expr: Span, next: Next) {
        self.method.elements.insert(expr, next);
    }

    pub fn element(&self, expr: Span) -> Option<&Next> {
        self.method.elements.get(&expr)
    }

    /// Notes that the branch makes the value of this entry in a local, which is put into the map later.
    pub fn set_creation(&mut self, branch: Span, entry: MapEntry, local: LocalId) {
        self.method.creations.insert(branch, (entry, local));
    }

    pub fn take_creation(&mut self, branch: Span) -> Option<(MapEntry, LocalId)> {
        self.method.creations.remove(&branch)
    }

    /// Notes which operand of the latest binary operator, if any, is only compared with zero.
    pub fn set_tested_for_zero(&mut self, operand: Option<Span>) {
        self.method.tested_for_zero = operand;
    }

    pub fn is_tested_for_zero(&self, expr: Span) -> bool {
        self.method.tested_for_zero == Some(expr)
    }

    /// Notes that the `put` at this spot must come to this cell, where a lookup may have created the entry.
    pub fn await_put(&mut self, put: Spot, cell: &Located) {
        self.awaited_puts.insert(put, (cell.cell.clone(), cell.keys.clone()));
    }

    /// Whether the call at this spot is a deferred `put` that writes another cell than its lookup read, or none.
    pub fn misses_awaited_put(&self, call: &Spot, cell: Option<&Located>) -> bool {
        let awaited = self.awaited_puts.get(call);
        awaited.is_some_and(|(map, keys)| cell.is_none_or(|cell| cell.cell != *map || cell.keys != *keys))
    }

    pub fn start_source(&mut self, mark: Mark) {
        self.sources.push(mark);
    }

    /// Where the source of the inner loop whose header has just been lowered started.
    pub fn take_source(&mut self) -> Mark {
        self.sources.pop().unwrap_or_default()
    }

    pub fn set_second_loop(&mut self, start: Mark, end: Mark) {
        self.second_loop = Some((start, end));
    }

    pub fn second_loop(&self) -> Option<(Mark, Mark)> {
        self.second_loop
    }
}
