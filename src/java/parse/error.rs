//! Syntax errors in plain words.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::{GrammarInput, Rule};
use crate::java::{Position, limits};

/// The file is not Java, or is past one of the [`limits`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{path}:{position}: {message}")]
pub struct SyntaxError {
    pub path: String,
    pub offset: u32,
    pub position: Position,
    pub message: String,
}

/// A syntax error that does not know its file yet.
#[derive(Debug)]
pub struct SyntaxFault {
    offset: u32,
    message: String,
}

impl SyntaxFault {
    pub fn new(offset: u32, message: impl Into<String>) -> SyntaxFault {
        SyntaxFault { offset, message: message.into() }
    }

    pub fn too_deep(offset: u32) -> SyntaxFault {
        SyntaxFault::new(offset, format!("the code is nested more than {} levels deep, the limit", limits::NESTING))
    }

    pub(super) fn of(error: &Error<Rule>, input: &GrammarInput) -> SyntaxFault {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        // pest's only other error is that of its stack guard.
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return SyntaxFault::too_deep(input.origin(at));
        };
        let (before, rest) = input.text.split_at(at);
        let found = describe(rest.trim_start());
        if rest.is_empty() && positives.contains(&Rule::no_close_brace) {
            return SyntaxFault::new(
                input.origin(before.trim_end().len()),
                format!("expected `}}`, but found {found}"),
            );
        }
        let Some((_, expected)) = EXPECTATIONS.iter().find(|(rules, _)| rules.iter().any(|r| positives.contains(r)))
        else {
            return SyntaxFault::new(input.origin(at), format!("did not expect {found} here"));
        };
        // A missing `;` belongs to the line that lacks it, not to the next one.
        let at = if *expected == "`;`" || rest.is_empty() { before.trim_end().len() } else { at };
        SyntaxFault::new(input.origin(at), format!("expected {expected}, but found {found}"))
    }

    pub(super) fn locate(self, path: String, text: &str) -> SyntaxError {
        SyntaxError { path, offset: self.offset, position: Position::of(text, self.offset), message: self.message }
    }
}

/// The words for what the grammar expected. Several may fit, so the one that the author most likely left out is first.
const EXPECTATIONS: &[(&[Rule], &str)] = &[
    (&[Rule::no_close_paren], "`)`"),
    (&[Rule::no_close_bracket], "`]`"),
    (&[Rule::no_semicolon], "`;`"),
    (&[Rule::no_colon], "`:`"),
    (&[Rule::no_open_paren], "`(`"),
    (&[Rule::expression, Rule::operand, Rule::number, Rule::constant], "an expression"),
    (&[Rule::statement], "a statement"),
    (&[Rule::member, Rule::compilation_unit], "a declaration"),
    (&[Rule::no_close_brace], "`}`"),
    (&[Rule::no_open_brace, Rule::block, Rule::class_body, Rule::enum_body], "`{`"),
    (&[Rule::java_type, Rule::created_type], "a type"),
    (&[Rule::identifier, Rule::declarator, Rule::name], "a name"),
    (&[Rule::parameters, Rule::arguments], "`(`"),
    (&[Rule::kw_while], "`while`"),
];

/// The token at the start of `rest`.
fn describe(rest: &str) -> String {
    let word: String = rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_' || c == '$').take(40).collect();
    match rest.chars().next() {
        None => "the end of the file".into(),
        Some('"') => "a string".into(),
        Some(_) if !word.is_empty() => format!("`{word}`"),
        Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
        Some(c) => format!("the character U+{:04X}", u32::from(c)),
    }
}
