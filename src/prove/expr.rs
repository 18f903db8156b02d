//! Dafny expressions as text, with holes for the values that change. The holes are filled late, since one value is
//! spelled `total` in a function and `loop.total` in an invariant.

use std::collections::BTreeSet;

use crate::ir::{OutputId, VarId};

/// A variable of one side of the proof, which is the loop or one pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// An output's cell, table or overlay.
    Output(OutputId),
    /// The values emitted to one of the script's reducers.
    Emitted(usize),
    /// The value that is being emitted to a fused group.
    FusedValue(usize),
    Variable(VarId),
    /// How many elements the innermost loop has had.
    Position,
    /// A variable of a hash join's `build`, which the body cannot see.
    Built(VarId),
    /// A term of an inner loop's source, saved before the first element. It is identified by that loop's element and
    /// the term's number.
    Source(VarId, usize),
    /// A saved argument of a call. It is identified by one of the call's results and the argument's number.
    Argument(VarId, usize),
    /// What was thrown in a `Try`, if anything. It is identified by the first handler's variable and the `Try`'s depth.
    Thrown(VarId, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Chunk {
    Text(String),
    Slot(Slot),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DafnyExpr {
    chunks: Vec<Chunk>,
    /// Whether it needs parentheses as an operand.
    compound: bool,
}

impl From<Slot> for DafnyExpr {
    fn from(slot: Slot) -> DafnyExpr {
        DafnyExpr { chunks: vec![Chunk::Slot(slot)], compound: false }
    }
}

impl DafnyExpr {
    pub fn atom(text: impl ToString) -> DafnyExpr {
        DafnyExpr { chunks: vec![Chunk::Text(text.to_string())], compound: false }
    }

    pub fn call(function: &str, args: impl IntoIterator<Item = DafnyExpr>) -> DafnyExpr {
        let mut call = DafnyExpr::atom(format!("{function}("));
        for (position, arg) in args.into_iter().enumerate() {
            call.push(if position == 0 { "" } else { ", " });
            call.chunks.extend(arg.chunks);
        }
        call.push(")");
        call
    }

    pub fn infix(self, operator: &str, other: DafnyExpr) -> DafnyExpr {
        let mut chunks = self.operand().chunks;
        chunks.push(Chunk::Text(format!(" {operator} ")));
        chunks.extend(other.operand().chunks);
        DafnyExpr { chunks, compound: true }
    }

    pub fn negated(self) -> DafnyExpr {
        let mut negation = DafnyExpr::atom("!");
        negation.chunks.extend(self.operand().chunks);
        negation
    }

    pub fn member(self, name: &str) -> DafnyExpr {
        let mut member = self.operand();
        member.push(&format!(".{name}"));
        member
    }

    pub fn choose(self, then: DafnyExpr, otherwise: DafnyExpr) -> DafnyExpr {
        let mut chunks = vec![];
        for (word, part) in [("if ", self), (" then ", then), (" else ", otherwise)] {
            chunks.push(Chunk::Text(word.into()));
            chunks.extend(part.chunks);
        }
        DafnyExpr { chunks, compound: true }
    }

    pub fn operand(mut self) -> DafnyExpr {
        if std::mem::take(&mut self.compound) {
            self.chunks.insert(0, Chunk::Text("(".into()));
            self.push(")");
        }
        self
    }

    fn push(&mut self, text: &str) {
        self.chunks.push(Chunk::Text(text.into()));
    }

    pub fn slots(&self) -> BTreeSet<Slot> {
        self.chunks.iter().filter_map(|chunk| if let Chunk::Slot(slot) = chunk { Some(*slot) } else { None }).collect()
    }

    /// The text, or `None` if `name` has no spelling for one of the slots.
    pub fn try_spell(&self, name: &mut dyn FnMut(Slot) -> Option<String>) -> Option<String> {
        let spell = |chunk: &Chunk| match chunk {
            Chunk::Text(text) => Some(text.clone()),
            Chunk::Slot(slot) => name(*slot),
        };
        self.chunks.iter().map(spell).collect()
    }

    pub fn spell(&self, name: &mut dyn FnMut(Slot) -> String) -> String {
        self.try_spell(&mut |slot| Some(name(slot))).unwrap_or_default()
    }
}
