//! Symbolic execution of one loop, into a fragment.

mod access;
mod aliases;
mod arrays;
mod buffers;
mod build;
mod calls;
mod cells;
mod containers;
mod counted;
mod env;
mod expr;
mod facts;
mod finish;
mod flow;
mod fused;
mod header;
mod heaps;
mod inline;
mod inputs;
mod iteration;
mod jumps;
mod library;
mod locals;
mod maps;
mod opaque;
mod operators;
mod packed;
mod places;
mod provenance;
mod put_back;
mod quote;
mod reader;
mod record_pattern;
mod rehearsal;
mod sizes;
mod stmt;
mod switch;
mod threads;

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};

use self::aliases::Obligations;
use self::env::{Env, Event};
use self::facts::{Cell, Facts};
use self::flow::{Flow, Label};
use self::jumps::Target;
use self::locals::Binding;
use self::provenance::{Name, Spot, Value};
use super::Analyzer;
use super::effects::{Effects, Impurity};
use super::hiding::Hiding;
use super::loops::{Context, Lines, LoopSite};
use super::syntax::Node;
use crate::ir::{Exit, Fragment, JavaType, Operation, Output, Reason, Refusal, Region, Stmt, VarId, Variable};
use crate::java::Program;
use crate::java::ast::{LocalId, Span};
use crate::java::program::{ClassId, FileId, MethodId};

/// Each round learns a fact, and most facts are outputs.
const MAX_ROUNDS: usize = 300;

type Lowered<T> = Result<T, Refusal>;

pub fn fragment<'p>(analyzer: &Analyzer<'p>, site: &LoopSite, context: &Context<'p>) -> Lowered<Fragment> {
    let class = context.ancestors.iter().rev().find_map(|node| if let Node::Class(c) = node { Some(c) } else { None });
    let class = class
        .and_then(|class| class.id)
        .ok_or_else(|| Refusal::new(Reason::Unresolved, "javac could not resolve the loop's class"))?;
    let mut facts = Facts::default();
    for _ in 0..MAX_ROUNDS {
        let mut lowering = Lowering::new(analyzer, site.file, class, context, facts.clone());
        let outcome = lowering.whole_loop(site);
        if lowering.facts == facts {
            return outcome;
        }
        facts = lowering.facts;
    }
    Err(Refusal::new(Reason::TooLarge, "the loop changes too many things"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// What runs once, before the first element.
    Before,
    /// The loop's bound, which is evaluated once here but for each element there.
    Bound,
    Step,
}

/// The method whose code is being followed.
struct Frame<'p> {
    file: FileId,
    class: ClassId,
    /// `None` in the loop's own frame, where it is an input.
    this: Option<Value>,
    /// The offsets of the inlined calls that lead here.
    path: Spot,
    scope: Node<'p>,
    reassigned: BTreeSet<LocalId>,
    locals: BTreeMap<LocalId, Binding>,
    targets: Vec<Target<'p>>,
    /// Expressions that stand for the element, such as `it.next()`.
    elements: BTreeMap<Span, header::Next>,
    /// Branches that make an entry's value in a local; see `put_back`.
    creations: BTreeMap<Span, (maps::Slot, LocalId)>,
    /// The latest operand that is only compared with zero.
    tested_for_zero: Option<Span>,
}

struct Lowering<'a, 'p> {
    program: &'p Program,
    effects: &'a Effects<'p>,
    lines: &'a Lines,
    context: &'a Context<'p>,
    hiding: Hiding<'p>,
    facts: Facts,
    phase: Phase,
    frames: Vec<Frame<'p>>,
    /// In the loop's file: what is being lowered, or the call that led to it.
    at: Span,

    variables: Vec<Variable>,
    /// Variables that have more than one assignment.
    mutable: BTreeSet<VarId>,
    /// The prologue's variables.
    invariant: BTreeSet<VarId>,
    /// Variables whose values come from an output.
    running: BTreeSet<VarId>,
    heap: Option<VarId>,
    operations: IndexSet<Operation>,
    outputs: IndexMap<Cell, Output>,
    exits: Vec<Exit>,
    inputs: BTreeMap<Name, Value>,
    /// What the header gives to locals that the step also assigns.
    initial: BTreeMap<LocalId, Value>,
    /// Reads the inputs; the first part of the prologue.
    entrance: Vec<Stmt>,
    /// The rest of it.
    prologue: Vec<Stmt>,
    /// See `Fragment::evaluated_once`.
    evaluated_once: Vec<(Region, VarId)>,
    obligations: Obligations,

    block: Vec<Flow>,
    env: Env,
    events: Vec<Event>,
    /// Those of the second of two fused loops.
    second_events: std::ops::Range<usize>,
    /// What is known at the jumps to each open label.
    pending: BTreeMap<Label, Env>,
    labels: u32,
    /// The classes that the handlers around this point catch.
    catching: Vec<JavaType>,
    /// The methods that were followed for a line's fields, and whether they branched.
    readers: BTreeMap<MethodId, bool>,
    /// In an inner loop's header.
    hoisting: bool,
    /// For each inner loop being entered, the first event of its source.
    bounds: Vec<usize>,
    statements: usize,
    /// How often this point may run for each element, roughly.
    repeats: u32,
    work: u32,
}

impl<'a, 'p> Lowering<'a, 'p> {
    fn new(analyzer: &'a Analyzer<'p>, file: FileId, class: ClassId, context: &'a Context<'p>, facts: Facts) -> Self {
        let code = header::repeated(context.stmt).into_iter().chain(context.second().map(Node::Stmt)).collect();
        Lowering {
            program: analyzer.program,
            effects: &analyzer.effects,
            lines: &analyzer.lines[file.0 as usize],
            context,
            hiding: Hiding::at(analyzer.program, context),
            facts,
            phase: Phase::Before,
            frames: vec![Frame::new(file, class, None, vec![], context.member(), code)],
            at: context.stmt.span,
            variables: vec![],
            mutable: BTreeSet::new(),
            invariant: BTreeSet::new(),
            running: BTreeSet::new(),
            heap: None,
            operations: IndexSet::new(),
            outputs: IndexMap::new(),
            exits: vec![],
            inputs: BTreeMap::new(),
            initial: BTreeMap::new(),
            entrance: vec![],
            prologue: vec![],
            evaluated_once: vec![],
            obligations: Obligations::default(),
            block: vec![],
            env: Env::default(),
            events: vec![],
            second_events: 0..0,
            pending: BTreeMap::new(),
            labels: 0,
            catching: vec![],
            readers: BTreeMap::new(),
            hoisting: false,
            bounds: vec![],
            statements: 0,
            repeats: 1,
            work: 0,
        }
    }

    fn frame(&self) -> &Frame<'p> {
        &self.frames[self.frames.len() - 1]
    }

    fn frame_mut(&mut self) -> &mut Frame<'p> {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    fn is_inlined(&self) -> bool {
        self.frames.len() > 1
    }

    fn spot(&self, offset: u32) -> Spot {
        self.frame().path.iter().copied().chain([offset]).collect()
    }

    fn text(&self, span: Span) -> &'p str {
        &self.program.file(self.frame().file).text[span.range()]
    }

    /// Some code, short enough for a message or a name.
    fn brief(&self, span: Span) -> String {
        const MAX: usize = 40;
        let words = self.text(span).split_whitespace().collect::<Vec<_>>().join(" ");
        words.chars().take(MAX).chain(words.chars().nth(MAX).map(|_| '…')).collect()
    }

    fn region(&self) -> Region {
        self.lines.region(self.at)
    }

    /// Runs `lower` with messages pointing at `span`.
    fn pointing<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        let outer = self.at;
        if !self.is_inlined() {
            self.at = span;
        }
        let result = lower(self);
        self.at = outer;
        result
    }

    fn refusal(&self, code: Reason, message: impl Into<String>) -> Refusal {
        Refusal::new(code, message).at(self.region())
    }

    fn unsupported(&self, what: &str) -> Refusal {
        self.refusal(Reason::Unsupported, format!("analysis does not follow {what}"))
    }

    fn impure(&self, why: Impurity) -> Refusal {
        let is_here = !self.is_inlined() && self.context.stmt.span.contains(why.span);
        let at = if is_here { self.lines.region(why.span) } else { self.region() };
        Refusal { help: why.help, ..Refusal::new(why.code, why.message).at(at) }
    }

    fn unresolved(&self, span: Span) -> Refusal {
        if let Some(what) = self.program.withheld_at(self.frame().file, span) {
            return self.unsupported(what);
        }
        let (file, mut message) = (self.frame().file, format!("`{}` does not resolve", self.brief(span)));
        let mut errors = self.program.errors.iter().filter(|error| error.file == file);
        let own = errors.clone().find(|error| span.range().contains(&(error.offset as usize)));
        if let Some(error) = own.or_else(|| errors.next()) {
            message = format!("{message}: {}", error.message);
        }
        self.refusal(Reason::Unresolved, message).help("give the project's dependencies with `--classpath`")
    }

    /// Ends this round. Nobody sees it, since the facts have grown.
    fn again(&self) -> Refusal {
        self.refusal(Reason::Internal, "analysis did not settle")
    }
}

impl<'p> Frame<'p> {
    fn new(
        file: FileId,
        class: ClassId,
        this: Option<Value>,
        path: Spot,
        scope: Node<'p>,
        code: Vec<Node<'p>>,
    ) -> Self {
        let (locals, elements, creations) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
        let reassigned = code.into_iter().flat_map(Node::assigned).collect();
        Frame {
            file,
            class,
            this,
            path,
            scope,
            reassigned,
            locals,
            targets: vec![],
            elements,
            creations,
            tested_for_zero: None,
        }
    }
}
