//! One question about one piece of code: a points-to analysis of it and all that it calls, run to a fixed point.
//!
//! The order of statements is ignored. The code is evaluated in **traversals**, until one finds nothing new. In each, a
//! method is evaluated once for each set of abstract arguments, up to a limit.
//!
//! A [`Query`] only holds the parts in `state` together. The functions in `eval` evaluate Java on them.

use super::fault::Fallible;
use super::hierarchy::Hierarchy;
use super::state::{
    Behaviour, CodeSite, CodeSpan, Containers, Cost, Entry, Exceptions, Fields, Findings, Frames, Heap, Limits, Object,
    ObjectId, OuterLocals, Progress, ProtocolCalls, RejectedOverrides, RunningInitialiser, Sublists, Value, Work,
    Yields,
};
use super::{Effects, Footprint};
use crate::ir::JavaType;
use crate::java::program::Program;

pub struct Query<'p> {
    pub effects: &'p Effects<'p>,
    pub program: &'p Program,
    pub classes: &'p Hierarchy<'p>,
    pub heap: Heap<'p>,
    pub frames: Frames,
    pub findings: Findings,
    pub work: Work,
    pub outer_locals: OuterLocals,
    pub exceptions: Exceptions,
    pub yields: Yields,
    pub sublists: Sublists,
    pub protocols: ProtocolCalls,
    pub rejected: RejectedOverrides,
    pub initialiser: RunningInitialiser,
    limits: Limits,
}

impl<'p> Query<'p> {
    /// Evaluates `code` until nothing grows any more. Gives the final state, and the code's value.
    pub fn solve(
        effects: &'p Effects<'p>,
        root: Option<CodeSpan>,
        code: impl Fn(&mut Query<'p>) -> Fallible<Value>,
    ) -> Fallible<(Query<'p>, Value)> {
        let mut query = Query::new(effects, root);
        loop {
            let rejected = query.rejected.count();
            query.start_traversal();
            let value = code(&mut query)?;
            if query.rejected.count() > rejected {
                // What the rejected methods did before their faults must leave no trace.
                query = Query { rejected: query.rejected, limits: query.limits, ..Query::new(effects, root) };
            } else if !(query.heap.has_grown() || query.frames.has_grown() || query.exceptions.has_grown()) {
                return Ok((query, value));
            }
        }
    }

    fn new(effects: &'p Effects<'p>, root: Option<CodeSpan>) -> Query<'p> {
        Query {
            effects,
            program: effects.program,
            classes: &effects.classes,
            heap: Heap::new(&effects.classes),
            frames: Frames::new(root),
            findings: Findings::default(),
            work: Work::default(),
            outer_locals: OuterLocals::default(),
            exceptions: Exceptions::default(),
            yields: Yields::default(),
            sublists: Sublists::default(),
            protocols: ProtocolCalls::default(),
            rejected: RejectedOverrides::default(),
            initialiser: RunningInitialiser::default(),
            limits: Limits::default(),
        }
    }

    fn start_traversal(&mut self) {
        self.heap.start_traversal();
        self.frames.start_traversal();
        self.outer_locals.start_traversal();
        self.exceptions.start_traversal();
        self.protocols.forget_progress();
        self.work = Work::default();
    }

    /// The footprint of code that gives `result`. Only a result that `has_identity` can be told from an equal one.
    pub fn finish(self, result: &Value, has_identity: bool) -> Footprint {
        self.findings.finish(&self.heap, &self.work, result, has_identity)
    }

    /// Runs one step of evaluation within the limits.
    pub fn step<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        self.limits.enter_step()?;
        let outcome = evaluate(self);
        self.limits.leave_step();
        outcome
    }

    /// Evaluates `body` in the frame for this entry, at most once in each traversal.
    pub fn activate(&mut self, entry: &Entry, body: impl FnOnce(&mut Self) -> Fallible<()>) -> Fallible<Value> {
        let frame = self.frames.prepare(entry, self.protocols.allows_addresses());
        match self.frames.progress(frame) {
            Progress::Running => {
                self.findings.note(Behaviour::Diverges);
                self.findings.note(Behaviour::Throws);
            }
            Progress::NotStarted => {
                let (work, writes) = (self.work.total(), self.findings.write_count());
                self.frames.enter(frame);
                self.limits.enter_call();
                let fault = body(self).err();
                self.limits.leave_call();
                let cost = Cost { work: self.work.take_since(work), writes: self.findings.write_count() > writes };
                self.frames.leave(cost, fault);
            }
            Progress::Done => {}
        }
        let (cost, outcome) = self.frames.summary(frame);
        self.work.add(cost.work);
        if cost.writes {
            self.findings.note_repeated_write();
        }
        outcome
    }

    /// Allocates an array or a library object. `part` tells apart several that one site makes.
    pub fn make(&mut self, site: CodeSite, part: Option<CodeSite>) -> ObjectId {
        self.findings.note(Behaviour::Allocates);
        self.heap.id(Object::Made { site, part })
    }

    /// [`Heap::narrow`], counted against the limits.
    pub fn narrow(&mut self, value: Value, ty: &JavaType) -> Value {
        if !value.is_empty() && !self.classes.is_value(ty) {
            self.limits.count_objects(value.len());
        }
        self.heap.narrow(value, ty)
    }

    pub fn fields(&mut self) -> Fields<'_, 'p> {
        Fields::new(&mut self.heap, &mut self.findings)
    }

    pub fn containers(&mut self) -> Containers<'_, 'p> {
        Containers::new(&mut self.heap, &mut self.findings, &mut self.sublists, &self.effects.caveats)
    }
}
