//! The rounds of a loop, the outermost and those inside it.

use std::collections::BTreeSet;

use super::build::{Opaque, pieces};
use super::cells::Located;
use super::env::{Env, Event};
use super::facts::Cell;
use super::flow::Flow;
use super::header::{Element, Header, MAX_ROUNDS, Next};
use super::jumps::Jump;
use super::locals::Binding;
use super::operators::{arithmetic, test};
use super::places::Place;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::liveness::is_live_after;
use crate::analysis::syntax::{Node, for_each_call};
use crate::cost::INNER_TURNS;
use crate::ir::{Code, JavaType, Kind, Op, Prim, Reason, Root, Source, Term, UNBOUNDED};
use crate::java::ast::{LocalId, Stmt};

impl<'p> Lowering<'_, 'p> {
    pub(super) fn take(&mut self, next: Next) -> Lowered<Value> {
        if let Some(statement) = next.advance {
            let (zero, one) = (Term::int(0, Prim::Long), Term::int(1, Prim::Long));
            let cell: Located = self.scalar(
                Cell::Own(vec![]),
                "consumed",
                Root::Advance(statement),
                JavaType::Prim(Prim::Long),
                Some(zero),
            )?;
            self.write(&cell, Value::primitive(arithmetic(Op::Add, &self.cell_term(&cell), &one)))?;
        }
        Ok(next.value)
    }

    /// One round of the loop.
    pub(super) fn round(&mut self, stmt: &'p Stmt, header: Header<'p>, labels: &[&'p str]) -> Lowered<()> {
        let (mut counter, mut afterwards) = (None, None);
        match header.element {
            Element::Declared(variable, value) => self.declare_local(variable, Some(value))?,
            Element::InArray(variable, address) => {
                let value = self.load(&Place::Part(address))?;
                self.declare_local(variable, Some(value))?;
            }
            Element::KeyAndValue(variables, entry) => {
                for (variable, getter) in variables.iter().zip(["getKey", "getValue"]) {
                    let (code, from) = (Code::Expr(pieces(&format!("{{}}.{getter}()"))), entry.from.clone());
                    let part = Opaque::total(getter, code, vec![entry.clone()], self.variable_type(variable)?);
                    let value = self.evaluate(Opaque { has_receiver: true, ..part }, from);
                    self.declare_local(variable, Some(value))?;
                }
            }
            Element::Counter(local, value) => {
                let is_live = !stmt.span.range().contains(&(local.0 as usize))
                    && is_live_after(self.frame().scope, stmt.span, local);
                self.count_with(local, value, is_live);
                counter = Some(local);
            }
            Element::Round(round) => {
                self.require(test(Op::Lt, &round, &Term::int(MAX_ROUNDS, Prim::Int)), "an inner loop does not end");
                // This tells the planner not to run the loop where the original would not have.
                let code = Code::Block { pieces: pieces("// Only its condition ends this loop."), locals: vec![] };
                self.perform(Opaque { may_diverge: true, ..Opaque::total(UNBOUNDED, code, vec![], JavaType::Void) });
            }
            Element::Taken(span, next) => drop(self.frame_mut().elements.insert(span, next)),
            Element::Line { local, declared, next, ahead } => {
                self.env.assume(&next.value.term.is_null().negated());
                let line = if ahead { afterwards.insert(next).value.clone() } else { self.take(next)? };
                match declared {
                    Some(variable) => self.declare_local(variable, Some(line))?,
                    None => {
                        let (_, ty) = self.outer_variable(local)?;
                        let line = self.convert(line, &ty)?;
                        self.write_local(local, line)?;
                    }
                }
            }
        }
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
        if !self.env.dead {
            header.update.iter().try_for_each(|update| self.discard(update))?;
            afterwards.map(|next| self.take(next)).transpose()?;
        }
        if let Some((local, Some(Binding::Counter { behind, .. }))) =
            counter.map(|local| (local, self.frame().locals.get(&local).cloned()))
        {
            self.rebind(local, behind.map(|binding| *binding));
        }
        Ok(())
    }

    pub(super) fn inner_loop(&mut self, stmt: &'p Stmt, labels: &[&'p str]) -> Lowered<()> {
        if self.phase != Phase::Step {
            return Err(self.unsupported("a loop inside the loop's header"));
        }
        let header = self.header(stmt)?;
        let (first, source) = (self.bounds.pop().unwrap_or_default(), header.source.clone());
        let forwarded: Vec<Term> = self.env.forwarded.keys().cloned().collect();
        self.each(source, first, |this| this.round(stmt, header, labels))?;
        if self.events[first..].iter().any(|event| forwarded.iter().any(|read| event.outdates(read))) {
            self.facts.overwriting.insert(self.spot(stmt.span.start));
        }
        let is_held = |local: &LocalId| !stmt.span.range().contains(&(local.0 as usize));
        let mut held = Node::Stmt(stmt)
            .assigned()
            .into_iter()
            .filter(is_held)
            .filter_map(|local| self.facts.ever.get(&self.spot(local.0)));
        if held.any(|from| self.was_frozen_since(first, from)) {
            return Err(self.shared_too_soon());
        }
        Ok(())
    }

    fn was_frozen_since(&self, first: usize, from: &Provenance) -> bool {
        self.events[first..].iter().any(|event| matches!(event, Event::Froze(fresh) if !fresh.is_disjoint(&from.fresh)))
    }

    /// The events from `first` on are those of the source, which the body must not disturb.
    fn each(&mut self, source: Source, first: usize, body: impl FnOnce(&mut Self) -> Lowered<()>) -> Lowered<()> {
        let (before, start, repeats) = (self.env.clone(), self.events.len(), self.repeats);
        self.repeats = repeats.saturating_mul(INNER_TURNS);
        let outside: BTreeSet<_> = before.provenance.values().flat_map(|from| from.fresh.iter().cloned()).collect();
        self.labelled(vec![Jump::Break(None)], &JavaType::Void, |this| {
            let (body, ()) = this.nested(body)?;
            // The next round would take such an object for the step's own, and miss what is done to it as an entry.
            let mut entries = this.env.given_away.difference(&before.given_away);
            if !this.env.dead && this.facts.changes_entries() && entries.any(|spot| outside.contains(spot)) {
                return Err(this.shared_too_soon());
            }
            this.env = before.clone().join(std::mem::take(&mut this.env));
            this.push(Flow::Each { source, body });
            Ok(())
        })?;
        // A jump past the loop's end must not take along what is known in terms of its index or element.
        for env in self.pending.values_mut() {
            *env = Env { assigned: env.assigned.clone(), ..before.clone().join(env.clone()) };
        }
        self.repeats = repeats;
        let (of_source, of_body) = self.events[first..].split_at(start - first);
        let has_effect = |event: &Event| matches!(event, Event::Wrote(_) | Event::WroteOwn(_));
        if of_source.iter().any(|read| has_effect(read) || of_body.iter().any(|event| read.is_disturbed_by(event))) {
            return Err(self.refusal(Reason::SourceModified, "an inner loop changes what it ranges over"));
        }
        // An object from before the loop that one round freezes is frozen for the next.
        let is_used = |event: &Event| matches!(event, Event::WroteOwn(fresh) if !fresh.is_disjoint(&outside));
        if self.was_frozen_since(start, &Provenance { fresh: outside.clone(), ..Provenance::default() })
            && of_body.iter().any(is_used)
        {
            return Err(self.shared_too_soon());
        }
        Ok(())
    }

    /// A loop that the library would run.
    pub(super) fn each_element(
        &mut self,
        collection: Value,
        ty: &JavaType,
        body: impl FnOnce(&mut Self, Value) -> Lowered<()>,
    ) -> Lowered<()> {
        let collection = self.settled(collection);
        self.library_loop(|this| this.elements(collection, ty), body)
    }

    pub(super) fn library_loop<T>(
        &mut self,
        header: impl FnOnce(&mut Self) -> Lowered<(Source, T)>,
        body: impl FnOnce(&mut Self, T) -> Lowered<()>,
    ) -> Lowered<()> {
        self.forget(&|term| term.any(&mut |part| matches!(part.kind(), Kind::Read(..))));
        let first = self.events.len();
        let (source, element) = header(self)?;
        self.each(source, first, |this| body(this, element))
    }
}
