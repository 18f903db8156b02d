//! Loops over an iterator that the method has just taken from a collection.
//!
//! ```java
//! Iterator<Item> it = items.iterator();
//! while (it.hasNext()) { Item item = it.next(); .. }
//! ```

use super::element::Element;
use super::for_each::elements_source;
use super::form::LoopParts;
use super::header::{Header, builds_since, effects_of, is_outermost, no_source, only_reads, other_conditions};
use crate::analysis::effects::{Base, OpenCall};
use crate::analysis::liveness::is_live_after;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::naming::declarable;
use crate::analysis::lower::state::{Cursor, Next};
use crate::analysis::origin::{Definition, defined_by, definition};
use crate::analysis::syntax::{Node, as_local, receiver_of};
use crate::ir::JavaType;
use crate::java::ast::{Expr, Stmt};

impl<'p> Lowering<'_, 'p> {
    pub fn iterator(&mut self, parts: &LoopParts<'p>) -> Lowered<Option<Header<'p>>> {
        let tested = parts.conds.iter().enumerate().find_map(|(at, cond)| Some((at, receiver_of(cond, "hasNext")?)));
        let Some((position, iterator)) = tested else { return Ok(None) };
        let unknown_iterator =
            || no_source(&self.cx, "its iterator is not one that this method took from a collection just before");
        let local = as_local(iterator).filter(|_| !parts.tests_last).ok_or_else(unknown_iterator)?;
        let (own, init): (Vec<&Stmt>, Vec<&Stmt>) =
            parts.init.iter().partition(|stmt| defined_by(stmt, local).is_some());
        let made = match own.as_slice() {
            [stmt] if init.is_empty() && Node::Stmt(stmt).children().len() == 1 => defined_by(stmt, local),
            [] => {
                let is_new = |found: &Definition<'p>| {
                    let is_idle =
                        |node: &Node<'p>| node.uses(local) == 0 && leaves_collection(&self.cx, *node, found.value);
                    found.between.iter().all(is_idle) && found.keeps_locals_of(found.value)
                };
                definition(self.cx.scope(), parts.stmt.span, local).filter(is_new).map(|found| found.value)
            }
            _ => None,
        };
        let source = made.and_then(iterated).ok_or_else(unknown_iterator)?;
        let taken = parts.sole_call(local, "next").ok_or_else(|| {
            no_source(&self.cx, "each round must start with one `next()`, and use the iterator for nothing else")
        })?;
        let is_live = is_live_after(self.cx.scope(), parts.stmt.span, local);
        if is_live && (!is_outermost(&self.cx, parts.stmt) || !own.is_empty())
            || !self.cx.types.is_a(&source.ty, "java.lang.Iterable")
        {
            return Err(unknown_iterator());
        }
        let conds = other_conditions(&self.cx, parts, position)?;
        let first = self.step.mark();
        let collection =
            self.with_early_calls(|this| if own.is_empty() { this.expr(source) } else { this.initial_value(source) })?;
        // The iterator was made before the loop, so this was a second evaluation. It must change nothing, and a second
        // new collection may hold other objects, or in another order.
        if own.is_empty() && (builds_since(&self.step, first) || !only_reads(&self.cx, Node::Expr(source))) {
            let why = no_source(&self.cx, "its iterator is over a collection that a call has made");
            return Err(why.help("assign the collection to a variable first"));
        }
        let collection = self.step.settled(collection);
        init.into_iter().try_for_each(|stmt| self.stmt(stmt))?;
        let declared = declarable(&self.cx, iterator.ty.args().first().unwrap_or(&JavaType::object()));
        let (elements, value) = self.bounding(parts.stmt, |this| {
            elements_source(&this.cx, &mut this.step, &mut this.memory, collection, &declared)
        })?;
        let next = Next { value, advance: is_live.then(|| format!("{}.next();", self.cx.text(iterator.span))) };
        let header = Header::new(elements, self.cx.brief(source.span), Element::Taken(taken, next), parts.body);
        Ok(Some(Header { conds, update: parts.update, ..header }))
    }
}

/// `xs` of `xs.iterator()`.
fn iterated(made: &Expr) -> Option<&Expr> {
    receiver_of(made, "iterator").or_else(|| receiver_of(made, "listIterator"))
}

/// Whether code that runs after `made` has given an iterator leaves that iterator's collection as it is. The code may
/// only make open calls on the collection itself, since no guard checks the class of any other object for it.
fn leaves_collection<'p>(cx: &Cursor<'_, 'p>, code: Node<'p>, made: &Expr) -> bool {
    let collection = iterated(made).and_then(as_local).map(Base::Local);
    let is_guarded = |call: &OpenCall| Some(call.base) == collection && !call.deep;
    effects_of(cx, code).is_some_and(|it| it.writes.is_empty() && it.open.iter().all(is_guarded))
}
