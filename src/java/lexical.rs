//! The lexer (JLS 3.3 to 3.7). It feeds the parser, and serves whatever must look at Java text that has no tree.
//!
//! ```java
//! total += f("a // b"); // why
//! ```
//!
//! has the tokens `total`, `+`, `=`, `f`, `(`, `"a // b"`, `)`, `;` and `// why`. Any text has tokens, even a piece of
//! an expression or a file with errors: a string that is never closed ends with its line, and a comment with the text.

use std::borrow::Cow;
use std::ops::Range;

use super::parse::SyntaxFault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name, a keyword, or the part of a number on one side of its point.
    Word,
    /// A string, a text block or a character, with its quotes.
    Quoted,
    Comment,
    /// Any other single character.
    Symbol,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// Its bytes in the source.
    pub range: Range<usize>,
    /// Its text, with Unicode escapes translated.
    pub text: Cow<'a, str>,
}

/// All tokens, comments included.
pub fn tokens(source: &str) -> impl Iterator<Item = Token<'_>> {
    Lexer::new(source).filter_map(move |lexeme| {
        let (kind, range) = (lexeme.kind?, lexeme.range());
        let text = match &source[range.clone()] {
            written if written.contains("\\u") => lexeme.units().map(|(_, unit)| unit.to_string()).collect(),
            written => Cow::Borrowed(written),
        };
        Some(Token { kind, range, text })
    })
}

/// The tokens that are no comments.
pub fn code_tokens(source: &str) -> Vec<Token<'_>> {
    tokens(source).filter(|token| token.kind != TokenKind::Comment).collect()
}

/// Whether the tokens start with these texts.
pub fn spells(code: &[Token<'_>], texts: &[&str]) -> bool {
    code.len() >= texts.len() && code.iter().zip(texts).all(|(token, text)| token.text == *text)
}

/// Whether `code[at]` is a word that is not selected from something else, as `b` is in `a.b`.
pub fn is_unqualified(code: &[Token<'_>], at: usize) -> bool {
    let has_dot = |back: usize| at.checked_sub(back).is_some_and(|before| code[before].text == ".");
    // A varargs parameter follows three dots.
    code[at].kind == TokenKind::Word && (!has_dot(1) || has_dot(2))
}

/// The words that could name a variable: those that are neither qualified nor called.
pub fn possible_variables(source: &str) -> Vec<String> {
    let code = code_tokens(source);
    let places = (0..code.len()).filter(|&at| is_unqualified(&code, at) && !spells(&code[at + 1..], &["("]));
    places.map(|at| code[at].text.to_string()).collect()
}

/// A token or one character of white space, as the parser needs it.
pub(super) struct Lexeme<'a> {
    /// `None` for white space.
    pub kind: Option<TokenKind>,
    /// The first thing in it that Java forbids.
    pub fault: Option<SyntaxFault>,
    start: CharReader<'a>,
    end: usize,
}

impl<'a> Lexeme<'a> {
    pub fn range(&self) -> Range<usize> {
        self.start.at..self.end
    }

    /// Its characters, each with its offset in the source.
    pub fn units(&self) -> impl Iterator<Item = (u32, Unit)> + use<'a> {
        let (mut reader, end) = (self.start, self.end);
        std::iter::from_fn(move || if reader.at < end { reader.next() } else { None })
    }
}

pub(super) struct Lexer<'a> {
    reader: CharReader<'a>,
    /// The first fault of the lexeme that is being read.
    fault: Option<SyntaxFault>,
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Lexeme<'a>;

    fn next(&mut self) -> Option<Lexeme<'a>> {
        let start = self.reader;
        let (at, first) = self.take_if(|_| true)?;
        let kind = match first {
            Unit::Char(' ' | '\t' | '\n' | '\r' | '\u{c}') => None,
            Unit::Char(c) if c.is_whitespace() => {
                self.report(at, format!("Java does not allow this kind of space, U+{:04X}; retype it", u32::from(c)));
                None
            }
            Unit::Char('/') if self.reader.eat('/') => {
                while self.take_if(|unit| !unit.ends_line()).is_some() {}
                Some(TokenKind::Comment)
            }
            Unit::Char('/') if self.reader.eat('*') => {
                self.finish_comment(at);
                Some(TokenKind::Comment)
            }
            Unit::Char(quote @ ('"' | '\'')) => {
                self.finish_quoted(at, quote);
                Some(TokenKind::Quoted)
            }
            Unit::Surrogate(_) => {
                self.report(at, "this escape is half of a character");
                Some(TokenKind::Symbol)
            }
            _ if first.is_in_word() => {
                while self.take_if(Unit::is_in_word).is_some() {}
                Some(TokenKind::Word)
            }
            _ => Some(TokenKind::Symbol),
        };
        Some(Lexeme { kind, fault: self.fault.take(), start, end: self.reader.at })
    }
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        // Java ignores a DOS end-of-file mark.
        let source = source.strip_suffix('\u{1a}').unwrap_or(source);
        Lexer { reader: CharReader { source, at: 0, escaped: false }, fault: None }
    }

    fn report(&mut self, at: u32, message: impl Into<String>) {
        self.fault.get_or_insert_with(|| SyntaxFault::new(at, message));
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(Unit) -> bool) -> Option<(u32, Unit)> {
        let mut ahead = self.reader;
        let (at, unit) = ahead.next().filter(|(_, unit)| is_wanted(*unit))?;
        self.reader = ahead;
        if unit == Unit::MalformedEscape {
            self.report(at, "`\\u` needs four hexadecimal digits, even in a comment");
        }
        Some((at, unit))
    }

    fn finish_comment(&mut self, start: u32) {
        while let Some((_, unit)) = self.take_if(|_| true) {
            if unit == Unit::Char('*') && self.reader.eat('/') {
                return;
            }
        }
        self.report(start, "this comment is never closed");
    }

    fn finish_quoted(&mut self, start: u32, quote: char) {
        let mut ahead = self.reader;
        let is_block = quote == '"' && ahead.eat('"') && ahead.eat('"');
        if is_block {
            self.reader = ahead;
        }
        let (what, closing) = match quote {
            '"' if is_block => ("text block", 3),
            '"' => ("string", 1),
            _ => ("character", 1),
        };
        let (mut quotes, mut backslash) = (0, None);
        while quotes < closing {
            let Some((at, unit)) = self.take_if(|unit| is_block || !unit.ends_line()) else {
                return self.report(start, format!("this {what} is never closed"));
            };
            quotes = if backslash.is_none() && unit == Unit::Char(quote) { quotes + 1 } else { 0 };
            match (backslash.take(), unit) {
                (None, Unit::Char('\\')) => backslash = Some(at),
                (None, _) => {}
                (Some(_), Unit::Char(c)) if "bstnfr\"'\\01234567\n\r".contains(c) => {}
                (Some(at), _) => self.report(at, "Java has no such escape; a backslash is written `\\\\`"),
            }
        }
    }
}

/// One character of the source, once Unicode escapes are translated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Char(char),
    /// An escaped UTF-16 surrogate without its partner.
    Surrogate(u16),
    /// The backslash of a `\u` that lacks its four digits.
    MalformedEscape,
}

impl Unit {
    fn ends_line(self) -> bool {
        matches!(self, Unit::Char('\n' | '\r'))
    }

    /// Beyond ASCII, valid code has nothing but letters. The grammar decides which of them a name may have.
    fn is_in_word(self) -> bool {
        match self {
            Unit::Char(c) if c.is_ascii() => c.is_ascii_alphanumeric() || c == '_' || c == '$',
            Unit::Char(c) => !c.is_whitespace(),
            Unit::Surrogate(_) | Unit::MalformedEscape => false,
        }
    }
}

impl std::fmt::Display for Unit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Unit::Char(c) => write!(f, "{c}"),
            Unit::Surrogate(half) => write!(f, "\\u{half:04x}"),
            Unit::MalformedEscape => write!(f, "\\"),
        }
    }
}

/// Reads characters, translating Unicode escapes. A copy of it looks ahead.
#[derive(Clone, Copy)]
struct CharReader<'a> {
    source: &'a str,
    at: usize,
    /// An odd number of backslashes came just before, so `\u` here is no escape.
    escaped: bool,
}

impl CharReader<'_> {
    fn next(&mut self) -> Option<(u32, Unit)> {
        let start = self.at as u32;
        let c = match self.source.as_bytes().get(self.at)? {
            byte if byte.is_ascii() => char::from(*byte),
            _ => self.source[self.at..].chars().next()?,
        };
        if c == '\\' && !self.escaped && self.source[self.at..].starts_with("\\u") {
            return Some((start, self.escaped_unit()));
        }
        self.escaped = c == '\\' && !self.escaped;
        self.at += c.len_utf8();
        Some((start, Unit::Char(c)))
    }

    /// Reads one escape, or the two that make a character beyond U+FFFF.
    fn escaped_unit(&mut self) -> Unit {
        let Some(first) = self.escape() else {
            self.at += 1;
            return Unit::MalformedEscape;
        };
        let mut ahead = *self;
        let Some(Ok(c)) = char::decode_utf16([first].into_iter().chain(ahead.escape())).next() else {
            return Unit::Surrogate(first);
        };
        if c.len_utf16() == 2 {
            *self = ahead;
        }
        Unit::Char(c)
    }

    fn escape(&mut self) -> Option<u16> {
        let rest = self.source[self.at..].strip_prefix("\\u")?.trim_start_matches('u');
        let digits = rest.get(..4).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        self.at = self.source.len() - rest.len() + 4;
        u16::from_str_radix(digits, 16).ok()
    }

    fn eat(&mut self, wanted: char) -> bool {
        let mut ahead = *self;
        let is_found = ahead.next().is_some_and(|(_, unit)| unit == Unit::Char(wanted));
        if is_found {
            *self = ahead;
        }
        is_found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(source: &str) -> Vec<Cow<'_, str>> {
        tokens(source).map(|token| token.text).collect()
    }

    #[test]
    fn comments_and_literals_are_whole_tokens() {
        assert_eq!(
            texts("n += f(\"a // b\"); // why\r\n"),
            ["n", "+", "=", "f", "(", "\"a // b\"", ")", ";", "// why"]
        );
        let block = "\"\"\"\n\\\"\"\" /* \"\"\"";
        assert_eq!(texts(&format!("{block} '\"' /* \" */ é$1")), [block, "'\"'", "/* \" */", "é$1"]);
    }

    #[test]
    fn escapes_are_translated_before_anything_else() {
        let source = r"// a\u000a \u0078y \u0022 // \u0022";
        assert_eq!(texts(source), ["// a", "xy", "\" // \""]);
        assert_eq!(&source[code_tokens(source)[0].range.clone()], r"\u0078y");
    }

    #[test]
    fn text_with_errors_has_tokens_too() {
        assert_eq!(texts("a \"b \\q\nc \\u1 /* d"), ["a", "\"b \\q", "c", "\\", "u1", "/* d"]);
    }

    #[test]
    fn members_and_methods_are_no_variables() {
        assert_eq!(possible_variables("a. b + c (\"d\", (int... e) -> 0 /* f */)"), ["a", "int", "e", "0"]);
    }
}
