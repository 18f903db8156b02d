//! The call stack. A frame holds the variables of a method, lambda or initialiser, for one set of abstract arguments.

use std::collections::{HashMap, HashSet};

use super::heap::grow;
use super::{CodeSite, ObjectId, Progress, Value};
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::java::ast::{LocalId, Span, Variable};
use crate::java::program::{ClassId, FileId, Program};

/// Past this many sets of arguments for one method, further ones share a frame.
const FRAMES_PER_METHOD: usize = 12;

/// Where a piece of code stands.
#[derive(Clone, Copy)]
pub struct CodeSpan {
    pub file: FileId,
    pub class: ClassId,
    pub span: Span,
}

impl CodeSpan {
    pub fn in_class(program: &Program, class: ClassId, span: Span) -> CodeSpan {
        CodeSpan { file: program.class(class).file.expect("only the user's classes have code"), class, span }
    }

    pub fn declares(self, local: LocalId) -> bool {
        (self.span.start..self.span.end).contains(&local.0)
    }
}

/// What a frame starts with.
pub struct Entry<'a> {
    pub site: CodeSite,
    pub code: CodeSpan,
    pub this: &'a Value,
    /// The closure or object that keeps the captured variables.
    pub holder: &'a Value,
    pub params: &'a [Variable],
    pub args: &'a [Value],
    pub returns_primitive: bool,
}

impl<'a> Entry<'a> {
    /// For code of `this` that has no parameters and no result.
    pub fn of_instance(site: CodeSite, code: CodeSpan, this: &'a Value) -> Self {
        Entry { site, code, this, holder: this, params: &[], args: &[], returns_primitive: false }
    }
}

/// What each call of a frame adds to its caller, even when the frame is not evaluated again.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// Nanoseconds.
    pub work: u64,
    /// It changes an existing object.
    pub writes: bool,
}

#[derive(Clone, Copy)]
pub struct FrameId(usize);

struct Frame {
    code: CodeSpan,
    this: Value,
    holder: Value,
    locals: HashMap<LocalId, Value>,
    result: Value,
    returns_primitive: bool,
    is_shared: bool,
    /// The last traversal that evaluated it.
    traversal: Option<u32>,
    is_running: bool,
    cost: Cost,
    fault: Option<Box<Fault>>,
}

impl Frame {
    fn new(code: CodeSpan) -> Frame {
        Frame {
            code,
            this: Value::new(),
            holder: Value::new(),
            locals: HashMap::new(),
            result: Value::new(),
            returns_primitive: false,
            is_shared: false,
            traversal: None,
            is_running: false,
            cost: Cost::default(),
            fault: None,
        }
    }
}

/// What tells the frames apart.
#[derive(PartialEq, Eq, Hash)]
struct Context {
    site: CodeSite,
    allows_addresses: bool,
    /// The holder and the arguments; `None` in the shared frame.
    inputs: Option<(Value, Vec<Value>)>,
}

#[derive(Default)]
pub struct Frames {
    /// The **root** is the code that was asked about. A question about an object's own methods has none.
    root: Option<CodeSpan>,
    /// The root's frame comes first.
    frames: Vec<Frame>,
    by_context: HashMap<Context, FrameId>,
    counts: HashMap<CodeSite, usize>,
    /// The frames that are running above the root, the innermost last.
    stack: Vec<FrameId>,
    /// The library's functions that are running. They follow a model, and need no frame.
    running_functions: HashSet<ObjectId>,
    traversal: u32,
    has_grown: bool,
}

/// Calls and traversals.
impl Frames {
    pub fn new(root: Option<CodeSpan>) -> Frames {
        Frames { root, frames: root.into_iter().map(Frame::new).collect(), ..Frames::default() }
    }

    pub fn start_traversal(&mut self) {
        self.forget_progress();
        self.has_grown = false;
    }

    /// Makes the next call of each frame evaluate it again.
    pub fn forget_progress(&mut self) {
        self.traversal += 1;
    }

    /// Whether code that this traversal has evaluated could now see more.
    pub fn has_grown(&self) -> bool {
        self.has_grown
    }

    /// Finds or makes the frame for a call, and passes it the arguments.
    pub fn prepare(&mut self, entry: &Entry, allows_addresses: bool) -> FrameId {
        let id = self.frame_for(entry, allows_addresses);
        let frame = &mut self.frames[id.0];
        let mut grew = grow(&mut frame.this, entry.this) | grow(&mut frame.holder, entry.holder);
        for (param, arg) in entry.params.iter().zip(entry.args) {
            grew |= grow(frame.locals.entry(param.id).or_default(), arg);
        }
        self.has_grown |= grew && frame.traversal == Some(self.traversal);
        id
    }

    fn frame_for(&mut self, entry: &Entry, allows_addresses: bool) -> FrameId {
        let inputs = Some((entry.holder.clone(), entry.args.to_vec()));
        let mut context = Context { site: entry.site, allows_addresses, inputs };
        if !self.by_context.contains_key(&context) {
            let count = self.counts.entry(entry.site).or_default();
            *count += 1;
            if *count > FRAMES_PER_METHOD {
                context.inputs = None;
            }
        }
        let is_shared = context.inputs.is_none();
        *self.by_context.entry(context).or_insert_with(|| {
            self.frames.push(Frame { is_shared, returns_primitive: entry.returns_primitive, ..Frame::new(entry.code) });
            FrameId(self.frames.len() - 1)
        })
    }

    /// A frame that has failed is done for good.
    pub fn progress(&self, id: FrameId) -> Progress {
        match &self.frames[id.0] {
            frame if frame.is_running => Progress::Running,
            frame if frame.traversal == Some(self.traversal) || frame.fault.is_some() => Progress::Done,
            _ => Progress::NotStarted,
        }
    }

    pub fn enter(&mut self, id: FrameId) {
        let frame = &mut self.frames[id.0];
        (frame.traversal, frame.is_running) = (Some(self.traversal), true);
        self.stack.push(id);
    }

    pub fn leave(&mut self, cost: Cost, fault: Option<Box<Fault>>) {
        let frame = self.current_mut();
        frame.cost = Cost { writes: cost.writes || frame.cost.writes, ..cost };
        (frame.is_running, frame.fault) = (false, fault);
        self.stack.pop();
    }

    /// What a call of the frame costs and gives, as far as that is known.
    pub fn summary(&self, id: FrameId) -> (Cost, Fallible<Value>) {
        let frame = &self.frames[id.0];
        (frame.cost, frame.fault.clone().map_or_else(|| Ok(frame.result.clone()), Err))
    }

    /// False if that function of the library's is running already.
    pub fn enter_function(&mut self, function: ObjectId) -> bool {
        self.running_functions.insert(function)
    }

    pub fn leave_function(&mut self, function: ObjectId) {
        self.running_functions.remove(&function);
    }
}

/// The frame that is being evaluated.
impl Frames {
    fn current(&self) -> &Frame {
        &self.frames[self.stack.last().map_or(0, |id| id.0)]
    }

    fn current_mut(&mut self) -> &mut Frame {
        &mut self.frames[self.stack.last().map_or(0, |id| id.0)]
    }

    pub fn root(&self) -> Option<CodeSpan> {
        self.root
    }

    pub fn is_at_root(&self) -> bool {
        self.root.is_some() && self.stack.is_empty()
    }

    pub fn code(&self) -> CodeSpan {
        self.current().code
    }

    pub fn this(&self) -> Value {
        self.current().this.clone()
    }

    /// The closure or object that keeps the captured variables.
    pub fn holder(&self) -> Value {
        self.current().holder.clone()
    }

    /// Whether the frame stands for all calls past the limit.
    pub fn is_shared(&self) -> bool {
        self.current().is_shared
    }

    pub fn returns_primitive(&self) -> bool {
        self.current().returns_primitive
    }

    pub fn locals(&self) -> &HashMap<LocalId, Value> {
        &self.current().locals
    }

    pub fn bind(&mut self, local: LocalId, value: &Value) {
        self.has_grown |= grow(self.current_mut().locals.entry(local).or_default(), value);
    }

    pub fn result(&self) -> &Value {
        &self.current().result
    }

    pub fn add_result(&mut self, value: &Value) {
        self.has_grown |= grow(&mut self.current_mut().result, value);
    }

    /// Blames this span, if it is part of the root and no part inside it has been blamed.
    pub fn locate(&self, mut fault: Box<Fault>, span: Span) -> Box<Fault> {
        if self.root.is_some_and(|root| root.file == self.code().file && root.span.contains(span)) {
            fault.span.get_or_insert(span);
        }
        fault
    }
}
