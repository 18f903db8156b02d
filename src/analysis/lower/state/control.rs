//! The blocks that are open around the code being lowered, and the jumps that leave them.
//!
//! ```java
//! rows: for (int[] row : rows) {
//!     for (int x : row) {
//!         if (x < 0) continue rows;    // leaves the block of the outer loop's body
//!         if (x == 0) return;          // leaves every block: an exit of the fragment
//!     }
//! }
//! ```

use super::cursor::Cursor;
use super::draft::{DraftStmt, Label};
use super::env::Env;
use super::step::StepBuilder;
use crate::analysis::lower::values::{Provenance, Value};
use crate::ir::{Exit, JavaType, Stmt, Type, VarId};

#[derive(Clone, PartialEq, Eq)]
pub enum Jump<'p> {
    Break(Option<&'p str>),
    Continue(Option<&'p str>),
    Yield,
    Return,
}

/// An open block.
struct OpenBlock<'p> {
    /// The jumps that go to its end.
    jumps: Vec<Jump<'p>>,
    label: Label,
    result: Option<BlockResult>,
    /// What is known on all of the jumps so far.
    arrived: Option<Env>,
}

/// The value of an inlined method or of a `switch` expression.
struct BlockResult {
    var: VarId,
    ty: JavaType,
    /// The provenance of the values given so far.
    from: Option<Provenance>,
}

/// The position of an open block among the others.
#[derive(Clone, Copy)]
pub struct OpenBlockId(usize);

#[derive(Default)]
pub struct Control<'p> {
    /// The innermost is last.
    open: Vec<OpenBlock<'p>>,
    /// For each inlined method, how many of the open blocks belong to its callers.
    callers: Vec<usize>,
    labels: u32,
    exits: Vec<Exit>,
}

impl<'p> Control<'p> {
    pub fn enter_method(&mut self) {
        self.callers.push(self.open.len());
    }

    pub fn leave_method(&mut self) {
        self.open.truncate(self.callers.pop().unwrap_or(self.open.len()));
    }

    /// Opens a block that `jumps` leave, each with a value of type `ty` unless that is void.
    pub fn open(&mut self, step: &mut StepBuilder, jumps: Vec<Jump<'p>>, ty: &JavaType) {
        self.labels += 1;
        let result = (*ty != JavaType::Void).then(|| BlockResult {
            var: step.temporary(Type::of(ty)),
            ty: ty.clone(),
            from: None,
        });
        self.open.push(OpenBlock { jumps, label: Label(self.labels), result, arrived: None });
    }

    /// Closes the innermost block, whose statements are `block`, and gives its value.
    pub fn close(&mut self, cx: &Cursor, step: &mut StepBuilder, block: Vec<DraftStmt>) -> Value {
        let OpenBlock { label, result, arrived, .. } = self.open.pop().expect("a block is opened before it is closed");
        arrived.into_iter().for_each(|env| step.join(env));
        step.append_labelled(block, label);
        result.map_or_else(Value::void, |it| cx.types.typed(step.term(it.var), it.ty, it.from.unwrap_or_default()))
    }

    /// The block that the jump leaves, or `None` if it leaves the whole loop.
    pub fn target(&self, jump: &Jump<'p>) -> Option<OpenBlockId> {
        let first = self.callers.last().copied().unwrap_or(0);
        (first..self.open.len()).rfind(|at| self.open[*at].jumps.contains(jump)).map(OpenBlockId)
    }

    pub fn result_type(&self, target: OpenBlockId) -> Option<JavaType> {
        self.open[target.0].result.as_ref().map(|result| result.ty.clone())
    }

    /// Jumps to the end of the block, with its value if it has one.
    pub fn leave(&mut self, step: &mut StepBuilder, target: OpenBlockId, value: Option<Value>) {
        let target = &mut self.open[target.0];
        if let (Some(result), Some(value)) = (&mut target.result, value) {
            step.emit(Stmt::Assign(result.var, value.term));
            result.from = Some(result.from.as_ref().map_or(value.from.clone(), |so_far| so_far.join(&value.from)));
        }
        let env = step.end(DraftStmt::Leave(target.label));
        target.arrived = Some(match target.arrived.take() {
            Some(earlier) => earlier.join(env),
            None => env,
        });
    }

    /// Ends an inner loop, `before` which this was known. A jump past the loop's end must not take along what is known
    /// in terms of its index or element.
    pub fn leave_loop(&mut self, before: &Env) {
        for env in self.open.iter_mut().flat_map(|target| &mut target.arrived) {
            *env = env.outside_loop(before);
        }
    }

    /// Jumps out of the whole loop.
    pub fn stop(&mut self, step: &mut StepBuilder, exit: Exit) {
        let number = self.exits.iter().position(|own| *own == exit).unwrap_or_else(|| {
            self.exits.push(exit);
            self.exits.len() - 1
        });
        step.end(DraftStmt::Do(Stmt::Stop(number)));
    }

    pub fn exits(&self) -> &[Exit] {
        &self.exits
    }
}
