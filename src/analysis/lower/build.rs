//! Adds statements to the step, and keeps what is known up to date.

use super::env::Event;
use super::facts::{Cell, Part};
use super::flow::Flow;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering, Phase};
use crate::ir::{
    Code, JavaType, Kind, Op, Operation, OperationId, OutputId, Piece, Reason, Stmt, Term, Type, VarId, Variable,
    variable,
};

/// Statements and expressions in one step, inlined calls included.
const MAX_STATEMENTS: usize = 3000;
/// A larger term gets a variable, so that terms stay shallow.
const MAX_TERM: usize = 60;

pub const VIEWS: [&str; 3] = ["entrySet", "keySet", "values"];

pub const NULL_POINTER: &str = "java.lang.NullPointerException";

/// A use of the user's own code.
pub struct Opaque {
    pub name: String,
    pub code: Code,
    pub args: Vec<Value>,
    pub results: Vec<JavaType>,
    /// The first argument must not be null.
    pub has_receiver: bool,
    /// For any other reason.
    pub may_throw: bool,
    pub may_diverge: bool,
    pub is_costly: bool,
    pub may_be_slow: bool,
    pub allocates: bool,
    /// It reads or changes an object that this iteration changes.
    pub on_heap: bool,
    /// Too costly to evaluate wherever its value is used.
    pub is_heavy: bool,
    pub awaits_guard: bool,
}

impl Opaque {
    /// One that cannot throw.
    pub fn total(name: &str, code: Code, args: Vec<Value>, result: JavaType) -> Opaque {
        Opaque {
            name: name.to_owned(),
            code,
            args,
            results: if result == JavaType::Void { vec![] } else { vec![result] },
            has_receiver: false,
            may_throw: false,
            may_diverge: false,
            is_costly: false,
            may_be_slow: false,
            allocates: false,
            on_heap: false,
            is_heavy: false,
            awaits_guard: false,
        }
    }

    /// A JDK map's view is as good as any other of the same map.
    pub fn is_view_of_map(&self) -> bool {
        let is_jdks = |map: &Value| map.ty.class_name().is_some_and(|name| name.starts_with("java.util."));
        VIEWS.contains(&self.name.as_str()) && matches!(self.args.as_slice(), [map] if is_jdks(map))
    }
}

/// Java text in which each `{}` stands for the next argument. `text` must not be the user's.
pub fn pieces(text: &str) -> Vec<Piece> {
    let part = |(number, part): (usize, &str)| {
        let hole = number.checked_sub(1).map(Piece::Arg);
        hole.into_iter().chain((!part.is_empty()).then(|| Piece::Text(part.to_owned())))
    };
    text.split("{}").enumerate().flat_map(part).collect()
}

impl Lowering<'_, '_> {
    pub(super) fn declare(&mut self, name: &str, ty: Type) -> VarId {
        let var = VarId(self.variables.len() as u32);
        self.variables.push(Variable { name: name.to_owned(), ty });
        if self.phase != Phase::Step {
            self.invariant.insert(var);
        }
        var
    }

    pub(super) fn declare_mutable(&mut self, name: &str, ty: Type) -> VarId {
        let var = self.declare(name, ty);
        self.mutable.insert(var);
        var
    }

    pub(super) fn term(&self, var: VarId) -> Term {
        variable(&self.variables, var)
    }

    pub(super) fn emit(&mut self, stmt: Stmt) {
        if stmt.terms().into_iter().any(|term| self.is_running(term)) {
            self.running.extend(stmt.targets());
        }
        self.push(Flow::Do(stmt));
    }

    pub(super) fn is_running(&self, term: &Term) -> bool {
        term.any(&mut |part| match part.kind() {
            Kind::Var(var) => self.running.contains(var),
            kind => matches!(kind, Kind::Read(..)),
        })
    }

    pub(super) fn push(&mut self, flow: Flow) {
        self.statements += 1;
        self.spend(1);
        self.block.push(flow);
    }

    pub(super) fn spend(&mut self, nanoseconds: u32) {
        if self.phase == Phase::Step {
            self.work = self.work.saturating_add(nanoseconds.saturating_mul(self.repeats));
        }
    }

    pub(super) fn within_limits(&self) -> Lowered<()> {
        if self.statements > MAX_STATEMENTS {
            return Err(self.refusal(Reason::TooLarge, format!("the body has more than {MAX_STATEMENTS} operations")));
        }
        Ok(())
    }

    /// The statements that `lower` adds, as a block of their own.
    pub(super) fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<(Vec<Flow>, T)> {
        let outer = std::mem::take(&mut self.block);
        let result = lower(self);
        let inner = std::mem::replace(&mut self.block, outer);
        Ok((inner, result?))
    }

    /// Whether the block's statements from this one on have costly code or an inner loop.
    pub(super) fn is_costly_since(&self, first: usize) -> bool {
        self.runs_since(first, &|operation| operation.is_costly || operation.may_diverge)
            || self.block[first..].iter().any(|flow| flow.any(&|inner| matches!(inner, Flow::Each { .. })))
    }

    /// Whether one of those statements is an operation that passes the test.
    pub(super) fn runs_since(&self, first: usize, test: &dyn Fn(&Operation) -> bool) -> bool {
        let passes = |id: &OperationId| test(&self.operations[id.0 as usize]);
        let runs = |flow: &Flow| match flow {
            Flow::Do(Stmt::Run { operation, .. }) => passes(operation),
            Flow::Do(Stmt::Assign(_, value)) => matches!(value.kind(), Kind::Op(Op::Apply(id), _) if passes(id)),
            _ => false,
        };
        self.block[first..].iter().any(|flow| flow.any(&runs))
    }

    pub(super) fn forget(&mut self, stale: &dyn Fn(&Term) -> bool) {
        let outputs = &self.outputs;
        let is_map = |id: OutputId| matches!(outputs.get_index(id.0 as usize), Some((Cell::Part(_, Part::Entry), _)));
        self.env.forget(stale, &is_map);
    }

    pub(super) fn record(&mut self, event: Event) {
        if matches!(event, Event::Assigned(_) | Event::Wrote(_)) {
            self.forget(&|term| event.outdates(term));
        }
        self.events.push(event);
    }

    pub(super) fn assign(&mut self, var: VarId, value: Term) {
        let is_present = value.ty().is_ref() && self.env.is_present(&value);
        if self.mutable.contains(&var) {
            self.record(Event::Assigned(var));
            if value.children().is_empty() && self.is_stable(&value) {
                self.env.available.insert(self.term(var), value.clone());
            }
        }
        if is_present {
            self.env.assume(&self.term(var).is_null().negated());
        }
        self.emit(Stmt::Assign(var, value));
    }

    pub(super) fn require(&mut self, cond: Term, why: impl Into<String>) {
        if !self.env.knows(&cond) {
            self.env.assume(&cond);
            self.emit(Stmt::Require { cond, why: why.into() });
        }
    }

    /// Checks it once, if it is the same for every element.
    pub(super) fn require_throughout(&mut self, cond: Term, why: String) {
        let stmt = Stmt::Require { cond: cond.clone(), why: why.clone() };
        if self.phase != Phase::Step || !self.is_invariant(&cond) {
            self.require(cond, why);
        } else if !self.env.knows(&cond) && !self.prologue.contains(&stmt) {
            self.prologue.push(stmt);
        }
    }

    pub(super) fn require_present(&mut self, reference: &Term) {
        let name = reference.as_var().map_or("", |var| &self.variables[var.0 as usize].name);
        let why = if name.is_empty() { "a value is null".to_owned() } else { format!("`{name}` is null") };
        self.require(reference.is_null().negated(), why);
    }

    pub(super) fn is_invariant(&self, term: &Term) -> bool {
        !term.any(&mut |part| match part.kind() {
            Kind::Var(var) => !self.invariant.contains(var),
            kind => matches!(kind, Kind::Read(..)),
        })
    }

    /// Whether the term has one value wherever it is in scope.
    pub(super) fn is_stable(&self, term: &Term) -> bool {
        !term.any(&mut |part| match part.kind() {
            Kind::Var(var) => self.mutable.contains(var),
            kind => matches!(kind, Kind::Read(..)),
        })
    }

    /// A constant or variable that keeps the term's present value. Equal terms get the same one.
    pub(super) fn bound(&mut self, term: &Term) -> Term {
        match term.kind() {
            Kind::Op(Op::Box, parts) => term.with_children(vec![self.bound(&parts[0])]),
            _ if term.children().is_empty() && self.is_stable(term) => term.clone(),
            _ => self.env.available.get(term).cloned().unwrap_or_else(|| {
                let var = self.declare("", term.ty().clone());
                self.assign(var, term.clone());
                self.env.available.insert(term.clone(), self.term(var));
                self.term(var)
            }),
        }
    }

    pub(super) fn settled(&mut self, value: Value) -> Value {
        Value { term: self.bound(&value.term), ..value }
    }

    pub(super) fn shallow(&mut self, term: Term) -> Term {
        if term.size() > MAX_TERM { self.bound(&term) } else { term }
    }

    /// Runs `lower`, and keeps `held` as they were before it.
    ///
    /// Java unboxes an operand before it evaluates the next. That shows if a handler sees how far it got, or if the
    /// next takes long. There, a held box that is null is left to the original loop.
    pub(super) fn holding<T>(&mut self, held: &mut [Value], lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        let (position, first) = (self.block.len(), self.events.len());
        let may_be_null = |value: &Value| value.ty.unboxed().is_some() && !self.env.is_present(&value.term);
        let untested: Vec<bool> = held.iter().map(may_be_null).collect();
        let result = lower(self)?;
        let order_shows = || !self.catching.is_empty() && self.block.len() > position || self.is_costly_since(position);
        let must_test = untested.contains(&true) && order_shows();
        for (value, is_untested) in held.iter_mut().zip(untested) {
            if must_test && is_untested {
                let cond = value.term.is_null().negated();
                self.block.insert(position, Flow::Do(Stmt::Require { cond, why: "a value is null".into() }));
            }
            if self.events[first..].iter().any(|event| event.outdates(&value.term)) {
                let var = self.declare("", value.term.ty().clone());
                let copy = self.term(var);
                self.block.insert(position, Flow::Do(Stmt::Assign(var, std::mem::replace(&mut value.term, copy))));
            }
        }
        Ok(result)
    }

    pub(super) fn catches(&self, exception: &str) -> bool {
        const ABOVE: [&str; 3] = ["java.lang.RuntimeException", "java.lang.Exception", "java.lang.Throwable"];
        self.catching.iter().filter_map(JavaType::class_name).any(|name| name == exception || ABOVE.contains(&name))
    }

    pub(super) fn heap(&mut self) -> VarId {
        let heap = self.heap.unwrap_or_else(|| self.declare_mutable("heap", Type::Heap));
        *self.heap.insert(heap)
    }

    pub(super) fn intern(&mut self, opaque: &Opaque) -> OperationId {
        let heap = opaque.on_heap.then_some(Type::Heap);
        let operation = Operation {
            name: opaque.name.clone(),
            code: opaque.code.clone(),
            params: opaque.args.iter().map(|arg| Type::of(&arg.ty)).chain(heap.clone()).collect(),
            results: opaque.results.iter().map(Type::of).chain(heap).collect(),
            allocates: opaque.allocates,
            may_diverge: opaque.may_diverge,
            is_costly: opaque.is_costly,
            may_be_slow: opaque.may_be_slow,
            awaits_guard: opaque.awaits_guard,
        };
        OperationId(self.operations.insert_full(operation).0 as u32)
    }

    /// The value of an operation with at most one result.
    pub(super) fn evaluate(&mut self, opaque: Opaque, from: Provenance) -> Value {
        let ty = opaque.results.first().cloned();
        match (self.perform(opaque).pop(), ty) {
            (Some(term), Some(ty)) => {
                let value = self.typed(term, ty, from);
                if self.phase == Phase::Step { value } else { self.computed_input(value) }
            }
            _ => Value::void(),
        }
    }

    pub(super) fn typed(&self, term: Term, ty: JavaType, from: Provenance) -> Value {
        if self.effects.is_immutable(&ty) { Value::plain(term, ty) } else { Value { term, ty, from } }
    }

    /// The operation's results. What cannot throw is a term, so that search sees through it.
    pub(super) fn perform(&mut self, opaque: Opaque) -> Vec<Term> {
        let operation = self.intern(&opaque);
        let mut args: Vec<Term> = opaque.args.iter().map(|arg| arg.term.clone()).collect();
        let receiver = args.first().cloned().filter(|_| opaque.has_receiver);
        let applied = match opaque.results.as_slice() {
            [ty] if !opaque.on_heap && (!opaque.allocates || self.is_jdk_value(ty)) => {
                Some(Term::op(Op::Apply(operation), args.clone(), Type::of(ty)))
            }
            _ => None,
        };
        if let Some(known) = applied.as_ref().and_then(|term| self.env.available.get(term)) {
            return vec![known.clone()];
        }
        let untested = receiver.as_ref().is_some_and(|object| !self.env.is_present(object));
        let hoists = self.hoisting
            && untested
            && !opaque.on_heap
            && !opaque.awaits_guard
            && !opaque.may_diverge
            && !opaque.is_costly
            // Two elements must not come to share a new object.
            && (!opaque.allocates || opaque.is_view_of_map())
            && matches!(args.as_slice(), [object] if self.is_invariant(object));
        let throws = opaque.may_throw || opaque.may_diverge || untested && self.catches(NULL_POINTER);
        if let Some(term) = applied.as_ref().filter(|_| !throws && !opaque.allocates && !hoists) {
            receiver.iter().for_each(|object| self.require_present(object));
            return vec![if opaque.is_heavy || opaque.is_costly { self.bound(term) } else { term.clone() }];
        }
        let mut results: Vec<VarId> = opaque.results.iter().map(|ty| self.declare("", Type::of(ty))).collect();
        let terms: Vec<Term> = results.iter().map(|var| self.term(*var)).collect();
        if hoists {
            self.invariant.extend(&results);
            self.prologue.push(Stmt::Run { operation, args, results });
        } else {
            if opaque.on_heap {
                let heap = self.heap();
                args.push(self.term(heap));
                results.push(heap);
            }
            self.emit(Stmt::Run { operation, args, results });
        }
        self.env.available.extend(applied.zip(terms.first().cloned()));
        terms
    }
}
