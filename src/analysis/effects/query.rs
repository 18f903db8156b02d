//! One question about one piece of code: a points-to analysis of it and all that it calls, run to a fixed point.
//!
//! The order of statements is ignored. A method is analysed once for each set of abstract arguments, up to a limit.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::fault::{Fault, Outcome};
use super::heap::{Heap, Object, ObjectId, Site, Slot, Value, grow};
use super::hierarchy::Hierarchy;
use super::protocol::Protocol;
use super::{Base, Effects, Footprint};
use crate::ir::{JavaType, Reason};
use crate::java::ast::{LocalId, Span, Variable};
use crate::java::program::{ClassId, FileId, MethodId, Program};

/// Expressions, statements and model steps that one query may evaluate; one with many objects counts for several.
const STEPS: usize = 200_000;
/// Evaluations inside one another, across calls: above the parser's limit for one tree, and within the stack.
const NESTING: u32 = 12_000;
/// What a call adds to the nesting.
const CALL_NESTING: u32 = 20;
/// Past this many activations of one method, further ones share a frame.
const FRAMES_PER_METHOD: usize = 12;

/// Nanoseconds above which even code without loops is costly, as a deep tree of calls is.
const SLIGHT_WORK: u64 = 20_000;

/// Where a piece of code stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub file: FileId,
    pub class: ClassId,
    pub span: Span,
}

/// The activations of a method, lambda or initialiser that analysis does not tell apart.
pub struct Frame {
    pub place: Place,
    pub this: Value,
    /// The closure or object that keeps the captured variables.
    pub holder: Value,
    pub locals: HashMap<LocalId, Value>,
    pub result: Value,
    pub returns_primitive: bool,
    /// It stands for all activations past the limit.
    pub is_shared: bool,
    /// The last pass that evaluated it.
    pass: u32,
    is_running: bool,
    work: u64,
    writes: bool,
    fault: Option<Box<Fault>>,
}

impl Frame {
    fn new(place: Place) -> Frame {
        Frame {
            place,
            this: Value::new(),
            holder: Value::new(),
            locals: HashMap::new(),
            result: Value::new(),
            returns_primitive: false,
            is_shared: false,
            pass: 0,
            is_running: false,
            work: 0,
            writes: false,
            fault: None,
        }
    }
}

/// What a frame starts with.
pub struct Entry<'a> {
    pub code: Site,
    pub place: Place,
    pub this: &'a Value,
    pub holder: &'a Value,
    pub params: &'a [Variable],
    pub args: &'a [Value],
}

#[derive(PartialEq, Eq, Hash)]
struct Context {
    code: Site,
    allows_addresses: bool,
    /// The holder and the arguments; `None` in the shared frame.
    inputs: Option<(Value, Vec<Value>)>,
}

pub struct Query<'p> {
    pub effects: &'p Effects<'p>,
    pub program: &'p Program,
    pub classes: &'p Hierarchy<'p>,
    pub heap: Heap<'p>,
    pub footprint: Footprint,
    /// The first is that of the code that was asked about, if there is such code.
    frames: Vec<Frame>,
    contexts: HashMap<Context, usize>,
    frame_counts: HashMap<Site, usize>,
    current: usize,
    pub root: Option<Place>,
    /// Outer variables that the code has certainly assigned by now, so that their old values are gone.
    pub overwritten: BTreeSet<LocalId>,
    /// The outer variables that it assigns at all, with their types.
    pub assigned: HashMap<LocalId, JavaType>,
    pub thrown: Value,
    /// The exceptions that the code makes or catches.
    pub exceptions: Value,
    /// The calls of a formatter whose pattern is a constant without `%h`.
    pub unhashed_formats: HashSet<Site>,
    /// The results of `subList`.
    pub sublists: Value,
    /// The arrays and library objects that the code changes, its own included.
    pub changed: Value,
    pub yielded: Value,
    /// A hash only chooses a bucket here, or a text only words an exception, so they may depend on addresses.
    pub allows_addresses: bool,
    /// Impure overrides, which a guard on the receiver's class must keep from running.
    pub rejected: HashMap<MethodId, Box<Fault>>,
    pub running_functions: HashSet<ObjectId>,
    /// The protocol calls of this pass, and whether each has ended.
    pub protocols_done: HashMap<(Protocol, Value, Value, bool), bool>,
    /// The class whose initialiser is analysed, and the classes that this makes the JVM initialise.
    pub initialising: Option<(ClassId, BTreeSet<ClassId>)>,
    /// Nanoseconds.
    pub work: u64,
    /// Grows whenever code runs that changes an object that existed before.
    pub changes: u64,
    pass: u32,
    pub steps: usize,
    nesting: u32,
}

impl<'p> Query<'p> {
    /// Evaluates `code` until nothing grows any more. Gives the final state, and the code's value.
    pub fn solve(
        effects: &'p Effects<'p>,
        root: Option<Place>,
        code: impl Fn(&mut Query<'p>) -> Outcome<Value>,
    ) -> Outcome<(Query<'p>, Value)> {
        let mut query = Query::new(effects, root);
        loop {
            let rejected = query.rejected.len();
            query.start_pass();
            let value = code(&mut query)?;
            if query.rejected.len() > rejected {
                // What the rejected methods did before their faults must leave no trace.
                query = Query { rejected: query.rejected, steps: query.steps, ..Query::new(effects, root) };
            } else if !query.heap.changed {
                return Ok((query, value));
            }
        }
    }

    fn new(effects: &'p Effects<'p>, root: Option<Place>) -> Query<'p> {
        Query {
            effects,
            program: effects.program,
            classes: &effects.classes,
            heap: Heap::default(),
            footprint: Footprint::default(),
            frames: root.into_iter().map(Frame::new).collect(),
            contexts: HashMap::new(),
            frame_counts: HashMap::new(),
            current: 0,
            root,
            overwritten: BTreeSet::new(),
            assigned: HashMap::new(),
            thrown: Value::new(),
            exceptions: Value::new(),
            unhashed_formats: HashSet::new(),
            sublists: Value::new(),
            changed: Value::new(),
            yielded: Value::new(),
            allows_addresses: false,
            rejected: HashMap::new(),
            running_functions: HashSet::new(),
            protocols_done: HashMap::new(),
            initialising: None,
            changes: 0,
            work: 0,
            pass: 0,
            steps: 0,
            nesting: 0,
        }
    }

    fn start_pass(&mut self) {
        self.start_over();
        self.work = 0;
        self.heap.changed = false;
        self.overwritten.clear();
    }

    /// Forgets which code has been evaluated in this pass.
    pub fn start_over(&mut self) {
        self.pass += 1;
        self.protocols_done.clear();
    }

    pub fn frame(&mut self) -> &mut Frame {
        &mut self.frames[self.current]
    }

    pub fn place(&self) -> Place {
        self.frames[self.current].place
    }

    pub fn is_at_root(&self) -> bool {
        self.root.is_some() && self.current == 0
    }

    pub fn spend(&mut self, nanoseconds: u64) {
        self.work = self.work.saturating_add(nanoseconds);
    }

    /// Runs one step of evaluation within the limits.
    pub fn step<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.steps += 1;
        if self.steps > STEPS || self.nesting > NESTING {
            return Err(Fault::new(Reason::TooLarge, "reaches more code than analysis follows"));
        }
        self.nesting += 1;
        let outcome = evaluate(self);
        self.nesting -= 1;
        outcome
    }

    /// Evaluates `body` in the frame for this entry, at most once in each pass.
    pub fn activate(&mut self, entry: &Entry, body: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<Value> {
        let index = self.frame_for(entry);
        let frame = &mut self.frames[index];
        let mut grew = grow(&mut frame.this, entry.this) | grow(&mut frame.holder, entry.holder);
        for (param, arg) in entry.params.iter().zip(entry.args) {
            grew |= grow(frame.locals.entry(param.id).or_default(), arg);
        }
        self.heap.changed |= grew && frame.pass == self.pass;
        if frame.is_running {
            (self.footprint.may_diverge, self.footprint.may_throw) = (true, true);
        } else if frame.pass < self.pass && frame.fault.is_none() {
            (frame.pass, frame.is_running) = (self.pass, true);
            let caller = (std::mem::replace(&mut self.current, index), std::mem::take(&mut self.work));
            self.nesting += CALL_NESTING;
            let changes = self.changes;
            let fault = body(self).err();
            self.nesting -= CALL_NESTING;
            let frame = &mut self.frames[index];
            (frame.is_running, frame.work, frame.fault) = (false, self.work, fault);
            frame.writes |= self.changes > changes;
            (self.current, self.work) = caller;
        }
        let frame = &self.frames[index];
        self.work = self.work.saturating_add(frame.work);
        self.changes += u64::from(frame.writes);
        frame.fault.clone().map_or_else(|| Ok(frame.result.clone()), Err)
    }

    fn frame_for(&mut self, entry: &Entry) -> usize {
        let inputs = Some((entry.holder.clone(), entry.args.to_vec()));
        let mut context = Context { code: entry.code, allows_addresses: self.allows_addresses, inputs };
        if !self.contexts.contains_key(&context) {
            let count = self.frame_counts.entry(entry.code).or_default();
            *count += 1;
            if *count > FRAMES_PER_METHOD {
                context.inputs = None;
            }
        }
        let is_shared = context.inputs.is_none();
        *self.contexts.entry(context).or_insert_with(|| {
            self.frames.push(Frame { is_shared, ..Frame::new(entry.place) });
            self.frames.len() - 1
        })
    }

    pub fn give_back(&mut self, value: &Value) {
        self.heap.changed |= grow(&mut self.frames[self.current].result, value);
    }

    pub fn bind(&mut self, local: LocalId, value: &Value) {
        self.heap.changed |= grow(self.frames[self.current].locals.entry(local).or_default(), value);
    }

    pub fn throw(&mut self, exception: &Value) {
        self.footprint.may_throw = true;
        self.heap.changed |= grow(&mut self.thrown, exception);
    }

    /// The footprint of code that hands on `result`. Only a result that `has_identity` can be told from an equal one.
    pub fn finish(mut self, result: &Value, has_identity: bool) -> Footprint {
        let escaped = self.heap.all_escaped();
        let is_new = |id: &ObjectId| match &*self.heap.object(*id) {
            Object::Outer(_, ty) => self.classes.is_immutable(ty),
            Object::Token => true,
            Object::Shared => false,
            object => object.origin().is_none() && !escaped.contains(id) && !self.heap.has(*id, Slot::Backing),
        };
        self.footprint.result_is_new = result.iter().all(is_new);
        let is_made = |id: &ObjectId| matches!(*self.heap.object(*id), Object::Made { .. });
        self.footprint.result_is_librarys = !result.is_empty() && result.iter().all(is_made);
        let is_map =
            |id| matches!(&*self.heap.object(id), Object::Outer(_, ty) if self.classes.is_subtype(ty, "java.util.Map"));
        let shows_map = |id| self.heap.get(id, Slot::Backing).into_iter().any(is_map);
        self.footprint.result_shows_map = self.heap.reachable(result).into_iter().any(shows_map);
        self.footprint.result_from = self.bases(&self.heap.reachable(result));
        self.footprint.stored = self.bases(&escaped);
        let is_allocated =
            |object: &Object| object.origin().is_none() && !matches!(object, Object::Token | Object::Shared);
        self.footprint.stores_new = escaped.iter().any(|id| is_allocated(&self.heap.object(*id)));
        self.footprint.allocates |= self.footprint.stores_new;
        // The array of a varargs call counts only here, since few methods hand it on.
        self.footprint.allocates |= self.heap.reachable(result).iter().any(|id| is_allocated(&self.heap.object(*id)));
        if !escaped.is_disjoint(&self.heap.reachable(result)) {
            self.footprint.result_from.extend(self.footprint.writes.iter().map(|touch| touch.base));
        }
        let mut footprint = self.footprint;
        footprint.is_costly |= footprint.may_diverge || self.work > SLIGHT_WORK;
        footprint.allocates &= has_identity || !footprint.writes.is_empty();
        footprint.known_classes.retain(|class| !footprint.excluded_classes.contains(class));
        footprint.work = u32::try_from(self.work).unwrap_or(u32::MAX).max(1);
        footprint
    }

    fn bases(&self, objects: &Value) -> BTreeSet<Base> {
        let base = |id: &ObjectId| match &*self.heap.object(*id) {
            Object::Outer(_, ty) if self.classes.is_immutable(ty) => None,
            object => Some(object.origin()?.base),
        };
        objects.iter().filter_map(base).collect()
    }
}
