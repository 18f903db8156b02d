//! Dafny expressions, with holes for the values that change.

use std::collections::BTreeSet;

use crate::ir::{OutputId, VarId};

/// A value that one side of the proof keeps as it goes.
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
    /// One of the terms of the source with this element, as it was before the first element.
    Source(VarId, usize),
    /// An argument, by its number, of the call that assigns this variable.
    Argument(VarId, usize),
    /// What was thrown in a `Try`, known by its first handler's variable and its depth.
    Thrown(VarId, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(String),
    Slot(Slot),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pieces: Vec<Piece>,
    /// It needs parentheses as an operand.
    compound: bool,
}

impl From<Slot> for Expr {
    fn from(slot: Slot) -> Expr {
        Expr { pieces: vec![Piece::Slot(slot)], compound: false }
    }
}

impl Expr {
    pub fn atom(text: impl ToString) -> Expr {
        Expr { pieces: vec![Piece::Text(text.to_string())], compound: false }
    }

    pub fn call(function: &str, args: impl IntoIterator<Item = Expr>) -> Expr {
        let mut call = Expr::atom(format!("{function}("));
        for (position, arg) in args.into_iter().enumerate() {
            call.push(if position == 0 { "" } else { ", " });
            call.pieces.extend(arg.pieces);
        }
        call.push(")");
        call
    }

    pub fn infix(self, operator: &str, other: Expr) -> Expr {
        let mut pieces = self.operand().pieces;
        pieces.push(Piece::Text(format!(" {operator} ")));
        pieces.extend(other.operand().pieces);
        Expr { pieces, compound: true }
    }

    pub fn negated(self) -> Expr {
        let mut negation = Expr::atom("!");
        negation.pieces.extend(self.operand().pieces);
        negation
    }

    pub fn member(self, name: &str) -> Expr {
        let mut member = self.operand();
        member.push(&format!(".{name}"));
        member
    }

    pub fn choose(self, then: Expr, otherwise: Expr) -> Expr {
        let mut pieces = vec![];
        for (word, part) in [("if ", self), (" then ", then), (" else ", otherwise)] {
            pieces.push(Piece::Text(word.into()));
            pieces.extend(part.pieces);
        }
        Expr { pieces, compound: true }
    }

    pub fn operand(mut self) -> Expr {
        if std::mem::take(&mut self.compound) {
            self.pieces.insert(0, Piece::Text("(".into()));
            self.push(")");
        }
        self
    }

    fn push(&mut self, text: &str) {
        self.pieces.push(Piece::Text(text.into()));
    }

    pub fn slots(&self) -> BTreeSet<Slot> {
        self.pieces.iter().filter_map(|piece| if let Piece::Slot(slot) = piece { Some(*slot) } else { None }).collect()
    }

    /// The text, if `name` has an operand for every slot.
    pub fn try_spell(&self, name: &mut dyn FnMut(Slot) -> Option<String>) -> Option<String> {
        let spell = |piece: &Piece| match piece {
            Piece::Text(text) => Some(text.clone()),
            Piece::Slot(slot) => name(*slot),
        };
        self.pieces.iter().map(spell).collect()
    }

    pub fn spell(&self, name: &mut dyn FnMut(Slot) -> String) -> String {
        self.try_spell(&mut |slot| Some(name(slot))).unwrap_or_default()
    }
}
