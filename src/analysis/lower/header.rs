//! A loop's header: every form becomes a source, and a way to get at the element.

use super::build::{Opaque, VIEWS, pieces};
use super::cells::Address;
use super::facts::Part;
use super::provenance::Value;
use super::{Lowered, Lowering, Phase};
use crate::analysis::effects::{Base, Footprint, Location, OpenCall};
use crate::analysis::liveness::is_live_after;
use crate::analysis::origin::{Definition, defined_by, definition};
use crate::analysis::syntax::{Node, always_evaluates, as_local, conjuncts, for_each_call, receiver_of, statements};
use crate::ir::{Code, JavaType, Kind, Operation, Prim, Reason, Refusal, Source, Term, Type, VarId};
use crate::java::ast::{Expr, ExprKind, LambdaBody, LocalId, Span, Stmt, StmtKind, Variable};

/// An inner loop without a bound fails after this many rounds.
pub const MAX_ROUNDS: i64 = 1 << 30;

/// What `it.next()` or `in.readLine()` gives.
#[derive(Clone)]
pub struct Next {
    pub value: Value,
    /// The statement that moves the real iterator on, if it is used after the loop.
    pub advance: Option<String>,
}

/// A `for`, `while` or `do` loop.
#[derive(Clone)]
pub struct Parts<'p> {
    pub stmt: &'p Stmt,
    pub init: &'p [Stmt],
    pub conds: Vec<&'p Expr>,
    pub update: &'p [Expr],
    pub body: &'p [Stmt],
    pub tests_last: bool,
}

/// How the body gets at its element.
pub enum Element<'p> {
    Declared(&'p Variable, Value),
    InArray(&'p Variable, Box<Address>),
    KeyAndValue(&'p [Variable], Value),
    Counter(LocalId, Value),
    /// There is none: this is the number of the round, in a loop that only its condition ends.
    Round(Term),
    Taken(Span, Next),
    /// Assigned to a local before the body; with `ahead`, the reader moves on after the body.
    Line {
        local: LocalId,
        declared: Option<&'p Variable>,
        next: Next,
        ahead: bool,
    },
}

pub struct Header<'p> {
    pub source: Source,
    pub name: String,
    pub element: Element<'p>,
    /// The step that the loop's test takes before each round.
    pub first: Option<&'p Expr>,
    /// The loop ends when one of these is false.
    pub conds: Vec<&'p Expr>,
    pub body: &'p [Stmt],
    /// A lambda's body.
    pub action: Option<&'p Expr>,
    pub update: &'p [Expr],
}

impl<'p> Header<'p> {
    pub fn new(source: Source, name: String, element: Element<'p>, body: &'p [Stmt]) -> Header<'p> {
        Header { source, name, element, first: None, conds: vec![], body, action: None, update: &[] }
    }
}

/// The parts of a loop that run for each element.
pub fn repeated(stmt: &Stmt) -> Vec<Node<'_>> {
    let once = match &stmt.kind {
        StmtKind::For { init, .. } => init.len(),
        StmtKind::ForEach { .. } => 1,
        _ => 0,
    };
    Node::Stmt(stmt).children().split_off(once)
}

/// `xs` of `xs.iterator()`.
fn iterated(made: &Expr) -> Option<&Expr> {
    receiver_of(made, "iterator").or_else(|| receiver_of(made, "listIterator"))
}

impl Parts<'_> {
    pub fn uses(&self, local: LocalId) -> usize {
        repeated(self.stmt).into_iter().map(|part| part.uses(local)).sum()
    }

    /// Whether every round that goes on to the next has evaluated the expression, once.
    pub fn always_reaches(&self, span: Span, any_jump: bool) -> bool {
        let skips = |stmt: &Stmt| {
            let jumps = Node::Stmt(stmt).jumps_out();
            jumps.into_iter().any(|jump| any_jump || matches!(jump.kind, StmtKind::Continue(_)))
        };
        let holder = self.body.iter().find(|stmt| stmt.span.contains(span) || skips(stmt));
        holder.is_some_and(|stmt| always_evaluates(Node::Stmt(stmt), span))
            || self.update.iter().any(|update| always_evaluates(Node::Expr(update), span))
    }

    /// The only `local.method()` in the body, if the body starts with it and names `local` nowhere else.
    pub fn sole_call(&self, local: LocalId, method: &str) -> Option<Span> {
        let mut inside = self.body.iter().flat_map(|stmt| Node::Stmt(stmt).expressions());
        let is_call = |expr: &&Expr| {
            matches!(expr.kind, ExprKind::Call { .. }) && receiver_of(expr, method).and_then(as_local) == Some(local)
        };
        let span = inside.find(is_call)?.span;
        (self.uses(local) == 2 && self.always_reaches(span, true)).then_some(span)
    }
}

impl<'p> Lowering<'_, 'p> {
    pub(super) fn no_source(&self, why: &str) -> Refusal {
        self.refusal(Reason::NoSource, format!("the elements are not known before the loop starts: {why}"))
    }

    pub(super) fn is_outermost(&self, stmt: &Stmt) -> bool {
        !self.is_inlined() && stmt.span == self.context.stmt.span
    }

    /// Evaluates what the loop would evaluate again for each element.
    pub(super) fn bounding<T>(&mut self, stmt: &'p Stmt, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if self.is_outermost(stmt) {
            self.phase = Phase::Bound;
            return lower(self);
        }
        // An object that this iteration stored is still there, unless the loop turns out to store others.
        let forwarded =
            Some(self.env.forwarded.clone()).filter(|_| !self.facts.overwriting.contains(&self.spot(stmt.span.start)));
        self.forget(&|term| term.any(&mut |part| matches!(part.kind(), Kind::Read(..))));
        self.env.forwarded = forwarded.unwrap_or_default();
        repeated(stmt).into_iter().for_each(|part| self.blur_assigned(part));
        self.bounds.push(self.events.len());
        self.hoisted(lower)
    }

    fn hoisted<T>(&mut self, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        let outer = std::mem::replace(&mut self.hoisting, self.phase == Phase::Step);
        let result = lower(self);
        self.hoisting = outer;
        result
    }

    /// An expression that the header evaluates once. If it is costly, the original loop will be handed its value.
    pub(super) fn initial_value(&mut self, expr: &'p Expr) -> Lowered<Value> {
        let first = self.block.len();
        let value = self.expr(expr)?;
        if self.phase != Phase::Before || self.is_inlined() || !self.builds_since(first) {
            return Ok(value);
        }
        let value = self.settled(value);
        // The value takes the expression's place, so it must have the same type, and the expression no other effect.
        let fits = *value.term.ty() == Type::of(&expr.ty) && Node::Expr(expr).assigned().is_empty();
        if let Some(var) = value.term.as_var().filter(|_| fits && !matches!(expr.kind, ExprKind::NewArray { .. })) {
            self.evaluated_once.push((self.lines.region(expr.span), var));
        }
        Ok(value)
    }

    /// Whether the statements from this one on run costly code, or make an object other than a map's view.
    fn builds_since(&self, first: usize) -> bool {
        let is_view = |operation: &Operation| VIEWS.contains(&operation.name.as_str()) && operation.params.len() == 1;
        self.is_costly_since(first) || self.runs_since(first, &|operation| operation.allocates && !is_view(operation))
    }

    pub(super) fn header(&mut self, stmt: &'p Stmt) -> Lowered<Header<'p>> {
        let (init, cond, update, body, tests_last) = match (&stmt.kind, for_each_call(stmt)) {
            (StmtKind::ForEach { variable, source, body }, _) => {
                return self.enhanced(stmt, std::slice::from_ref(variable), source, statements(body));
            }
            (_, Some((source, Expr { kind: ExprKind::Lambda { params, body }, .. }))) => {
                return Ok(match body {
                    LambdaBody::Block(body) => self.enhanced(stmt, params, source, statements(body))?,
                    LambdaBody::Expr(action) => {
                        Header { action: Some(action), ..self.enhanced(stmt, params, source, &[])? }
                    }
                });
            }
            (StmtKind::For { init, cond, update, body }, _) => (&init[..], cond.as_ref(), &update[..], body, false),
            (StmtKind::While { cond, body }, _) => (&[][..], Some(cond), &[][..], body, false),
            (StmtKind::DoWhile { body, cond }, _) => (&[][..], Some(cond), &[][..], body, true),
            _ => return Err(self.no_source("it has no condition")),
        };
        let conds = cond.map(conjuncts).unwrap_or_default();
        let parts = Parts { stmt, init, conds, update, body: statements(body), tests_last };
        if !tests_last && self.facts.open_ended.contains(&self.spot(stmt.span.start)) {
            return self.open_ended(&parts);
        }
        if let Some(header) = self.lines(&parts)? {
            return Ok(header);
        }
        self.iterator(&parts)?.map_or_else(|| self.counted(&parts), Ok)
    }

    /// An inner loop such as `while (matcher.find())`, as a range that is longer than it needs.
    fn open_ended(&mut self, parts: &Parts<'p>) -> Lowered<Header<'p>> {
        parts.init.iter().try_for_each(|stmt| self.stmt(stmt))?;
        self.bounding(parts.stmt, |_| Ok(()))?;
        let (index, [start, step]) =
            (self.declare_element("round", Type::INT), [0, 1].map(|n| Term::int(n, Prim::Int)));
        let source = Source::Range { index, start, step, count: Term::int(MAX_ROUNDS + 1, Prim::Long) };
        let header = Header::new(source, String::new(), Element::Round(self.term(index)), parts.body);
        Ok(Header { conds: parts.conds.clone(), update: parts.update, ..header })
    }

    fn enhanced(
        &mut self,
        stmt: &'p Stmt,
        variables: &'p [Variable],
        source: &'p Expr,
        body: &'p [Stmt],
    ) -> Lowered<Header<'p>> {
        if let Some(header) = self.all_lines(stmt, variables, source, body)? {
            return Ok(header);
        }
        let collection = self.hoisted(|this| this.initial_value(source)).map_err(|why| match why.code {
            Reason::SideEffect | Reason::UnknownCall | Reason::UnsupportedUpdate => {
                why.help("assign the collection to a variable before the loop")
            }
            _ => why,
        })?;
        let (collection, name) = (self.settled(collection), self.brief(source.span));
        let (source, element) = self.pointing(source.span, |this| {
            this.bounding(stmt, |this| match (variables, collection.ty.component().cloned()) {
                ([variable], Some(ty)) => {
                    let count = this.length(collection.clone()).term.cast(Prim::Long);
                    let (index, [start, step]) =
                        (this.declare_element("i", Type::INT), [0, 1].map(|n| Term::int(n, Prim::Int)));
                    let key = Some(Value::primitive(this.term(index)));
                    let address =
                        Address { holder: collection, part: Part::Element, key, ty, name: this.name_of(source) };
                    Ok((Source::Range { index, start, step, count }, Element::InArray(variable, Box::new(address))))
                }
                ([variable], None) if this.is_a(&collection.ty, "java.lang.Iterable") => {
                    let (source, element) = this.elements(collection, &this.variable_type(variable)?.boxed())?;
                    Ok((source, Element::Declared(variable, element)))
                }
                ([key, value], None) if this.is_a(&collection.ty, "java.util.Map") => {
                    let entries = this.entries(collection)?;
                    let ty = JavaType::class(
                        "java.util.Map$Entry",
                        vec![this.variable_type(key)?, this.variable_type(value)?],
                    );
                    let (source, entry) = this.elements(entries, &ty)?;
                    Ok((source, Element::KeyAndValue(variables, entry)))
                }
                _ => Err(this.no_source("it is over no array, collection or map")),
            })
        })?;
        Ok(Header::new(source, name, element, body))
    }

    fn entries(&mut self, map: Value) -> Lowered<Value> {
        self.require_plain(&map)?;
        let (on_heap, from) = (self.observe(&map, false, &Location::Collection)?, map.from.blurred());
        let view = Opaque::total(
            "entrySet",
            Code::Expr(pieces("{}.entrySet()")),
            vec![map],
            JavaType::class("java.util.Set", vec![]),
        );
        let entries = self.evaluate(Opaque { has_receiver: true, may_throw: true, on_heap, ..view }, from);
        // The map has passed the guard, so its own view needs none.
        self.obligations.made_by_library.insert((entries.term.clone(), self.phase == Phase::Step));
        Ok(entries)
    }

    pub(super) fn declare_element(&mut self, name: &str, ty: Type) -> VarId {
        let var = self.declare(name, ty);
        self.invariant.remove(&var);
        var
    }

    /// `declared` is the type of the elements where the collection's own does not tell.
    pub(super) fn elements(&mut self, collection: Value, declared: &JavaType) -> Lowered<(Source, Value)> {
        self.require_plain(&collection)?;
        self.observe(&collection, false, &Location::Collection)?;
        self.require_present(&collection.term);
        let ty = match collection.ty.args() {
            [only] if *only != JavaType::object() && self.declarable(only) != JavaType::object() => {
                self.declarable(only)
            }
            // A primitive variable may be wider than the elements, and a handler would catch the cast to its box.
            _ if declared.unboxed().is_some() && self.catches("java.lang.ClassCastException") => {
                return Err(self.unsupported("elements of an unknown type inside a `try`"));
            }
            _ => declared.clone(),
        };
        let element = self.declare_element("", Type::of(&ty));
        let value = self.typed(self.term(element), ty, self.inside(&collection.from));
        Ok((Source::Elements { element, collection: collection.term }, value))
    }

    /// `while (it.hasNext())`, where `it` has just been made.
    fn iterator(&mut self, parts: &Parts<'p>) -> Lowered<Option<Header<'p>>> {
        let tested = parts.conds.iter().enumerate().find_map(|(at, cond)| Some((at, receiver_of(cond, "hasNext")?)));
        let Some((position, iterator)) = tested else { return Ok(None) };
        let stranger = || self.no_source("its iterator is not one that this method took from a collection just before");
        let local = as_local(iterator).filter(|_| !parts.tests_last).ok_or_else(stranger)?;
        let (own, init): (Vec<&Stmt>, Vec<&Stmt>) =
            parts.init.iter().partition(|stmt| defined_by(stmt, local).is_some());
        let made = match own.as_slice() {
            [stmt] if init.is_empty() && Node::Stmt(stmt).children().len() == 1 => defined_by(stmt, local),
            [] => {
                let is_new = |found: &Definition<'p>| {
                    let is_idle = |node: &Node<'p>| node.uses(local) == 0 && self.leaves_collection(*node, found.value);
                    found.between.iter().all(is_idle) && found.keeps_locals_of(found.value)
                };
                definition(self.frame().scope, parts.stmt.span, local).filter(is_new).map(|found| found.value)
            }
            _ => None,
        };
        let source = made.and_then(iterated).ok_or_else(stranger)?;
        let taken = parts.sole_call(local, "next").ok_or_else(|| {
            self.no_source("each round must start with one `next()`, and use the iterator for nothing else")
        })?;
        let is_live = is_live_after(self.frame().scope, parts.stmt.span, local);
        if is_live && (!self.is_outermost(parts.stmt) || !own.is_empty())
            || !self.is_a(&source.ty, "java.lang.Iterable")
        {
            return Err(stranger());
        }
        let conds = self.other_conditions(parts, position)?;
        let first = self.block.len();
        let collection =
            self.hoisted(|this| if own.is_empty() { this.expr(source) } else { this.initial_value(source) })?;
        // The iterator was made before the loop, so this was a second evaluation. It must change nothing, and a second
        // new collection may hold other objects, or in another order.
        if own.is_empty() && (self.builds_since(first) || !self.only_reads(Node::Expr(source))) {
            let why = self.no_source("its iterator is over a collection that a call has made");
            return Err(why.help("assign the collection to a variable first"));
        }
        let collection = self.settled(collection);
        init.into_iter().try_for_each(|stmt| self.stmt(stmt))?;
        let declared = self.declarable(iterator.ty.args().first().unwrap_or(&JavaType::object()));
        let (elements, value) = self.bounding(parts.stmt, |this| this.elements(collection, &declared))?;
        let next = Next { value, advance: is_live.then(|| format!("{}.next();", self.text(iterator.span))) };
        let header = Header::new(elements, self.brief(source.span), Element::Taken(taken, next), parts.body);
        Ok(Some(Header { conds, update: parts.update, ..header }))
    }

    /// Whether code that runs after `made` has given an iterator leaves its collection as it is. The only object whose
    /// class a guard checks for this code is that collection.
    fn leaves_collection(&self, code: Node<'p>, made: &Expr) -> bool {
        let collection = iterated(made).and_then(as_local).map(Base::Local);
        let is_guarded = |call: &OpenCall| Some(call.base) == collection && !call.deep;
        self.effects_of(code).is_some_and(|it| it.writes.is_empty() && it.open.iter().all(is_guarded))
    }

    pub(super) fn only_reads(&self, node: Node<'p>) -> bool {
        self.effects_of(node).is_some_and(|footprint| footprint.writes.is_empty())
    }

    fn effects_of(&self, node: Node<'p>) -> Option<Footprint> {
        match node {
            Node::Stmt(stmt) => self.effects.of_stmt(self.frame().file, stmt).ok(),
            Node::Expr(expr) => self.effects.of_expr(self.frame().file, expr).ok(),
            _ => None,
        }
    }

    /// The conditions beside the one that gives the source. Those before it would run once more than the body, so
    /// they must be unable to throw.
    pub(super) fn other_conditions(&self, parts: &Parts<'p>, position: usize) -> Lowered<Vec<&'p Expr>> {
        use crate::java::ast::BinaryOp::{Div, Rem};
        let is_total = |expr: &Expr| match &expr.kind {
            ExprKind::Binary { op: Div | Rem, .. } => false,
            ExprKind::Binary { left, right, .. } => {
                expr.ty.prim().is_some()
                    && left.ty.prim().is_some() == right.ty.prim().is_some()
                    && (left.ty.prim().is_some() || right.ty == JavaType::Null)
            }
            ExprKind::Unary { operand, .. } => operand.ty.prim().is_some(),
            kind => matches!(kind, ExprKind::Name { .. } | ExprKind::Literal | ExprKind::Null | ExprKind::Paren(_)),
        };
        let is_safe = |cond: &&Expr| cond.ty.prim().is_some() && Node::Expr(cond).expressions().all(is_total);
        let mut conds = parts.conds.clone();
        conds.remove(position);
        if !conds[..position].iter().all(is_safe) || parts.tests_last && !conds.is_empty() {
            return Err(self.no_source("its condition tests something else first"));
        }
        Ok(conds)
    }
}
