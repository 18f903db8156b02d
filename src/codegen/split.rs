//! `String.split` at a constant separator. It is most of the work on a file's line, and most of the fields go unread.

use std::sync::LazyLock;

use regex::Regex;

use super::syntax::{Expr, quoted};
use super::types::support;
use super::writer::Writer;
use crate::ir::{Code, Constant, Fragment, JavaType, Kind, OperationId, Piece, Prim, Term, Type};

/// One class of characters, with or without `+`. A match then never depends on what stands around it.
static CLASS: LazyLock<Regex> = LazyLock::new(|| {
    let escaped = r"\\[sSwWdDtnrf[:punct:]]";
    let plain = r"[[ -~\t]&&[^.$|()\[\]{}^?*+\\]]";
    let member = r"[[ -~\t]&&[^\[\]\\&^-]]";
    let item = format!(r"{escaped}|a-z|A-Z|0-9|{member}");
    Regex::new(&format!(r"^(?:{escaped}|{plain}|\[\^?(?:{item})+\])\+?$")).expect("a valid pattern")
});

#[derive(Debug, PartialEq)]
enum Separator {
    Character(u8),
    Class(String),
}

impl Separator {
    fn of(pattern: &str) -> Option<Separator> {
        match pattern.as_bytes() {
            [plain] if plain.is_ascii() && !b".$|()[{^?*+\\".contains(plain) => Some(Separator::Character(*plain)),
            [b'\\', escaped] if escaped.is_ascii_punctuation() => Some(Separator::Character(*escaped)),
            br"\t" => Some(Separator::Character(b'\t')),
            _ => CLASS.is_match(pattern).then(|| Separator::Class(pattern.to_owned())),
        }
    }
}

/// A call that `casper.runtime.Row` can stand for.
pub struct Split<'t> {
    pub text: &'t Term,
    separator: Separator,
    /// Zero or negative.
    limit: i64,
}

impl<'t> Split<'t> {
    /// `None` for any other operation.
    pub fn of(fragment: &Fragment, id: OperationId, args: &'t [Term]) -> Option<Split<'t>> {
        let (operation, string) = (fragment.operation(id), Type::Ref(JavaType::string()));
        let ([text, pattern, rest @ ..], Code::Expr(pieces)) = (args, &operation.code) else { return None };
        let is_split = operation.name == "split"
            && operation.params.starts_with(&[string.clone(), string])
            && pieces.first() == Some(&Piece::Arg(0));
        let limit = match rest {
            [] => 0,
            [limit] => limit.as_int().filter(|limit| *limit <= 0)?,
            _ => return None,
        };
        let Kind::Const(Constant::Str(units)) = pattern.kind() else { return None };
        let separator = Separator::of(&String::from_utf16(units).ok()?).filter(|_| is_split)?;
        Some(Split { text, separator, limit })
    }

    /// The arguments of `new Row`.
    pub fn row_arguments(&self) -> String {
        match &self.separator {
            Separator::Character(character) => {
                format!("{}, {}", Expr::integer((*character).into(), Prim::Char), self.limit)
            }
            Separator::Class(pattern) => format!("{}, {}", quoted(pattern), self.limit),
        }
    }
}

impl Writer<'_> {
    /// A split that has no row, such as a join's in the calling thread. `None` for any other operation.
    pub fn split(&self, id: OperationId, args: &[Term]) -> Option<Expr> {
        let Split { text, separator: Separator::Character(separator), limit: 0 } = Split::of(self.fragment, id, args)?
        else {
            return None;
        };
        let text = self.types.exactly(self.term(text), &Type::Ref(JavaType::string()));
        let (separator, result) =
            (Expr::integer(separator.into(), Prim::Char), &self.fragment.operation(id).results[0]);
        Some(self.types.call(&support("state.Split"), "all", &[&text, &separator], result))
    }
}

#[cfg(test)]
mod tests {
    use super::Separator;

    #[test]
    fn only_a_character_or_a_class_is_a_separator() {
        for (pattern, character) in [(",", b','), (r"\|", b'|'), ("\t", b'\t'), (r"\t", b'\t'), (r"\+", b'+')] {
            assert_eq!(Separator::of(pattern), Some(Separator::Character(character)), "{pattern}");
        }
        for pattern in [r"\s", r"\s+", r"\W+", " +", "[,;]", r"[^a-zA-Z0-9']+", r"[\s.|]+", r"\|+", r"\\+", r"\++"] {
            assert_eq!(Separator::of(pattern), Some(Separator::Class(pattern.to_owned())), "{pattern}");
        }
        let others = ["", "|", ".", ".+", "+", ", ", r"\s*", r"\s++", r"\s+?", r"\b", r"\R", "é", "[]", "[^]", "[a]b]"];
        for pattern in others.into_iter().chain(["[z-a]", "[a&&b]", "[,][,]", ",|;", "(,)", r"\s*,\s*", ",\n", r"\"]) {
            assert_eq!(Separator::of(pattern), None, "{pattern}");
        }
    }
}
