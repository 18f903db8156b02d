//! Lowers one turn of a loop. That of the outermost loop is the step, and that of an inner loop is the body of an
//! `Each`.
//!
//! ```java
//! for (int[] row : rows) {
//!     for (int x : row) total += x;     // an `Each` in the step
//! }
//! ```

use std::collections::BTreeSet;

use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::shared_too_soon;
use crate::analysis::lower::sources::{Header, elements_source, end_turn, start_turn};
use crate::analysis::lower::state::{Cursor, DraftStmt, Event, Jump, Mark, Phase, StepBuilder};
use crate::analysis::lower::values::{Spot, Value};
use crate::analysis::syntax::{Node, for_each_call};
use crate::ir::{JavaType, Reason, Source, Term};
use crate::java::ast::{LocalId, Stmt};

impl<'p> Lowering<'_, 'p> {
    /// Lowers one turn of the loop.
    pub fn turn(&mut self, stmt: &'p Stmt, header: Header<'p>, labels: &[&'p str]) -> Lowered<()> {
        let end = start_turn(&self.cx, &mut self.step, &mut self.notes, &mut self.memory, stmt, header.element)?;
        header.first.into_iter().try_for_each(|step| self.discard(step))?;
        for cond in header.conds {
            let holds = self.condition(cond)?;
            self.branch(holds, |_| Ok(()), |this| this.jump(&Jump::Break(None), None))?;
        }
        let mut jumps: Vec<Jump> = labels.iter().map(|label| Some(*label)).chain([None]).map(Jump::Continue).collect();
        jumps.extend(for_each_call(stmt).map(|_| Jump::Return));
        self.labelled(jumps, &JavaType::Void, |this| match header.action {
            Some(action) => this.discard(action),
            None => this.sequence(header.body),
        })?;
        if !self.step.is_dead() {
            header.update.iter().try_for_each(|update| self.discard(update))?;
        }
        end_turn(&self.cx, &mut self.step, &mut self.memory.locals, &mut self.memory.outputs, end)
    }

    pub fn inner_loop(&mut self, stmt: &'p Stmt, labels: &[&'p str]) -> Lowered<()> {
        if self.step.phase() != Phase::Step {
            return Err(self.cx.unsupported("a loop inside the loop's header"));
        }
        let header = self.header(stmt)?;
        let (first, source) = (self.notes.take_source(), header.source.clone());
        let forwarded: Vec<Term> = self.step.env().forwarded().keys().cloned().collect();
        self.each(source, first, |this| this.turn(stmt, header, labels))?;
        if self.step.events_since(first).iter().any(|event| forwarded.iter().any(|read| event.outdates(read))) {
            self.tactics.note_overwriting(self.cx.spot(stmt.span.start));
        }
        let is_held = |local: &LocalId| !stmt.span.range().contains(&(local.0 as usize));
        let mut held = Node::Stmt(stmt)
            .assigned()
            .into_iter()
            .filter(is_held)
            .filter_map(|local| self.memory.locals.ever().get(&self.cx.spot(local.0)));
        if held.any(|from| was_frozen_since(&self.step, first, &from.fresh)) {
            return Err(shared_too_soon(&self.cx));
        }
        Ok(())
    }

    /// Adds an inner loop. The events from `first` on are those of its source, which the body must not disturb.
    fn each(&mut self, source: Source, first: Mark, body: impl FnOnce(&mut Self) -> Lowered<()>) -> Lowered<()> {
        let (before, start) = (self.step.env().clone(), self.step.mark());
        let (outside, repeats) = (before.held_allocations(), self.step.work_mut().enter_loop());
        self.labelled(vec![Jump::Break(None)], &JavaType::Void, |this| {
            let (body, ()) = this.nested(body)?;
            // If an object from before the loop becomes a map's entry, the next turn would still take it for the
            // step's own, and miss what is done to it as an entry.
            let mut entries = this.step.env().given_away().difference(before.given_away());
            if !this.step.is_dead()
                && this.memory.outputs.changes_entries()
                && entries.any(|spot| outside.contains(spot))
            {
                return Err(shared_too_soon(&this.cx));
            }
            this.step.join(before.clone());
            this.step.push(DraftStmt::Each { source, body });
            Ok(())
        })?;
        self.control.leave_loop(&before);
        self.step.work_mut().leave_loop(repeats);
        check_turns(&self.cx, &self.step, first, start, &outside)
    }

    /// Adds the loop over a collection that a library method, such as `addAll`, would run.
    pub fn each_element(
        &mut self,
        collection: Value,
        ty: &JavaType,
        body: impl FnOnce(&mut Self, Value) -> Lowered<()>,
    ) -> Lowered<()> {
        let collection = self.step.settled(collection);
        self.library_loop(|this| elements_source(&this.cx, &mut this.step, &mut this.memory, collection, ty), body)
    }

    pub fn library_loop<T>(
        &mut self,
        header: impl FnOnce(&mut Self) -> Lowered<(Source, T)>,
        body: impl FnOnce(&mut Self, T) -> Lowered<()>,
    ) -> Lowered<()> {
        self.step.forget_outputs();
        let first = self.step.mark();
        let (source, element) = header(self)?;
        self.each(source, first, |this| body(this, element))
    }
}

/// Refuses an inner loop whose turns disturb its source or each other. The source's events start at `source` and the
/// body's at `body`. `outside` has the allocations that locals held before the loop.
fn check_turns(cx: &Cursor, step: &StepBuilder, source: Mark, body: Mark, outside: &BTreeSet<Spot>) -> Lowered<()> {
    let (of_source, of_body) = (step.events_between(source, body), step.events_since(body));
    if of_source.iter().any(|read| read.is_write() || of_body.iter().any(|event| read.is_disturbed_by(event))) {
        return Err(cx.refusal(Reason::SourceModified, "an inner loop changes what it ranges over"));
    }
    // An object from before the loop that one turn freezes is frozen for the next.
    let is_used = |event: &Event| matches!(event, Event::WroteOwn(fresh) if !fresh.is_disjoint(outside));
    if was_frozen_since(step, body, outside) && of_body.iter().any(is_used) {
        return Err(shared_too_soon(cx));
    }
    Ok(())
}

fn was_frozen_since(step: &StepBuilder, first: Mark, allocations: &BTreeSet<Spot>) -> bool {
    step.events_since(first).iter().any(|event| matches!(event, Event::Froze(fresh) if !fresh.is_disjoint(allocations)))
}
