//! `String.split` at a constant character. It is most of the work on a file's line, and most of the fields go unread.

use std::collections::BTreeSet;

use super::syntax::Expr;
use super::types::support;
use super::writer::Writer;
use crate::ir::{
    Code, Constant, Fragment, JavaType, Kind, Op, OperationId, Piece, Prim, Stmt, Term, Type, VarId, walk,
};

/// The one character that this regular expression matches.
fn separator(pattern: &Term) -> Option<u8> {
    let Kind::Const(Constant::Str(units)) = pattern.kind() else { return None };
    match *units.iter().map(|unit| u8::try_from(*unit).ok()).collect::<Option<Vec<u8>>>()? {
        [plain] if plain.is_ascii() && !b".$|()[{^?*+\\".contains(&plain) => Some(plain),
        [b'\\', escaped] if escaped.is_ascii_punctuation() => Some(escaped),
        _ => None,
    }
}

/// A bit for each field that the step reads of this operation's results; `None` if it may read any.
fn fields_read(fragment: &Fragment, split: OperationId) -> Option<i64> {
    let applies = |term: &Term| term.any(&mut |it| matches!(it.kind(), Kind::Op(Op::Apply(id), _) if *id == split));
    let (mut arrays, mut read) = (BTreeSet::new(), Some(0));
    for (block, is_step) in [(&fragment.prologue, false), (&fragment.step, true)] {
        walk(block, &mut |stmt| match stmt {
            _ if stmt.terms().into_iter().any(applies) => read = None,
            Stmt::Run { operation, results, .. } if *operation == split && is_step => arrays.extend(results),
            Stmt::Run { operation, .. } if *operation == split => read = None,
            _ => {}
        });
    }
    let is_array = |term: &Term| term.as_var().is_some_and(|var| arrays.contains(&var));
    walk(&fragment.step, &mut |stmt| match stmt {
        Stmt::Run { operation, args, .. }
            if fragment.operation(*operation).code == Code::Index && is_array(&args[0]) =>
        {
            let index = args[1].as_int().filter(|index| (0..63).contains(index));
            read = read.zip(index).map(|(read, index)| read | 1 << index);
        }
        _ if stmt.terms().into_iter().any(|term| escapes(fragment, term, &arrays)) => read = None,
        _ => {}
    });
    read
}

/// Whether the term does more with one of the arrays than take its length, or test it for null.
fn escapes(fragment: &Fragment, term: &Term, arrays: &BTreeSet<VarId>) -> bool {
    match term.kind() {
        Kind::Var(var) => arrays.contains(var),
        Kind::Op(Op::Apply(id), args) if fragment.operation(*id).code == Code::Length && args[0].as_var().is_some() => {
            false
        }
        Kind::Op(Op::Eq, args) if args[0].as_var().is_some() && *args[1].kind() == Kind::Null => false,
        _ => term.children().iter().any(|child| escapes(fragment, child, arrays)),
    }
}

impl Writer<'_> {
    /// `None` for any other operation.
    pub fn split(&self, id: OperationId, args: &[Term]) -> Option<Expr> {
        let (operation, string) = (self.fragment.operation(id), Type::Ref(JavaType::string()));
        let ([text, pattern], Code::Expr(pieces)) = (args, &operation.code) else { return None };
        let is_split = operation.name == "split"
            && operation.params == [string.clone(), string.clone()]
            && pieces.first() == Some(&Piece::Arg(0));
        let separator = Expr::integer(separator(pattern).filter(|_| is_split)?.into(), Prim::Char);
        let (class, text) = (support("state.Split"), self.types.exactly(self.term(text), &string));
        Some(match fields_read(self.fragment, id) {
            Some(read) => {
                self.types.call(&class, "only", &[&text, &separator, &format!("{read:#b}L")], &operation.results[0])
            }
            None => self.types.call(&class, "all", &[&text, &separator], &operation.results[0]),
        })
    }
}
