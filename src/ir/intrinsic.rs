//! The operations that stages after analysis recognise. To the solvers they are as uninterpreted as any other.

use serde::{Deserialize, Serialize};

use super::{Code, JavaType, Operation, Piece, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Intrinsic {
    /// `text.split(pattern)`, or `text.split(pattern, limit)`.
    Split,
    /// `pattern.matcher(text)`, where the text is a `String`.
    Matcher,
    /// `matcher.matches()`.
    Matches,
    /// `matcher.find()`.
    Find,
    /// `matcher.group(number)`, where the number is an `int`.
    Group,
    /// `Integer.parseInt(text)`.
    ParseInt,
    /// `Long.parseLong(text)`.
    ParseLong,
    /// `Double.parseDouble(text)`.
    ParseDouble,
}

/// How an operation uses its first argument, if that is a split's array or a matcher.
#[derive(Clone, Copy, PartialEq)]
pub enum TextUse {
    /// `fields[n]` or `matcher.group(n)`.
    Part,
    /// `fields.length`.
    Length,
    Matches,
    Find,
}

impl Operation {
    pub fn intrinsic(&self) -> Option<Intrinsic> {
        let Code::Expr(pieces) = &self.code else { return None };
        let (values, string): (Vec<_>, _) =
            (self.params.iter().filter(|param| **param != Type::Heap).collect(), &Type::Ref(JavaType::string()));
        match (pieces.as_slice(), values.as_slice()) {
            ([Piece::Class(class), Piece::Text(method), ..], [_]) => match (class.class_name()?, method.as_str()) {
                ("java.lang.Integer", ".parseInt") => Some(Intrinsic::ParseInt),
                ("java.lang.Long", ".parseLong") => Some(Intrinsic::ParseLong),
                ("java.lang.Double", ".parseDouble") => Some(Intrinsic::ParseDouble),
                _ => None,
            },
            ([Piece::Arg(0), ..], [Type::Ref(receiver), rest @ ..]) => {
                match (receiver.class_name()?, self.name.as_str(), rest) {
                    ("java.lang.String", "split", [pattern, ..]) if *pattern == string => Some(Intrinsic::Split),
                    ("java.util.regex.Pattern", "matcher", [text]) if *text == string => Some(Intrinsic::Matcher),
                    ("java.util.regex.Matcher", "matches", []) => Some(Intrinsic::Matches),
                    ("java.util.regex.Matcher", "find", []) => Some(Intrinsic::Find),
                    ("java.util.regex.Matcher", "group", [number]) if **number == Type::INT => Some(Intrinsic::Group),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Whether its arguments must be effectively final locals: it has statements, a lambda or a class body.
    pub fn captures_arguments(&self) -> bool {
        let has_body = |piece: &Piece| matches!(piece, Piece::Text(text) if text.contains("->") || text.contains('{'));
        match &self.code {
            Code::Block { .. } => true,
            Code::Expr(pieces) => pieces.iter().any(has_body) && !self.params.is_empty(),
            _ => false,
        }
    }

    pub fn text_use(&self) -> Option<TextUse> {
        match (&self.code, self.intrinsic()) {
            (Code::Index, _) | (_, Some(Intrinsic::Group)) => Some(TextUse::Part),
            (Code::Length, _) => Some(TextUse::Length),
            (_, Some(Intrinsic::Matches)) => Some(TextUse::Matches),
            (_, Some(Intrinsic::Find)) => Some(TextUse::Find),
            _ => None,
        }
    }
}
