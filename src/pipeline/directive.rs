//! Comments that speak to Casper, such as `skip` or `require` above a loop.
//!
//! ```java
//! // casper: require
//! rows: for (Row row : rows) total += row.amount;
//! ```

use std::ops::Range;

use crate::java::{self, Token, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Skip,
    Require,
}

/// A comment that starts with `casper:`.
pub struct CasperComment {
    pub range: Range<usize>,
    /// The word after the colon.
    pub word: String,
    /// What follows that word on its line.
    pub rest: String,
}

impl CasperComment {
    pub fn all(text: &str) -> Vec<Self> {
        tokens_of(text).iter().filter_map(Self::of).collect()
    }

    fn of(token: &Token<'_>) -> Option<Self> {
        let content = token.text.get("//".len()..).filter(|_| token.kind == TokenKind::Comment)?;
        let line = content.trim_start().strip_prefix("casper:")?.trim_start().lines().next().unwrap_or_default();
        let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
        Some(Self { range: token.range.clone(), word: line[..line.len() - rest.len()].into(), rest: rest.into() })
    }
}

/// Most files do not speak to Casper, and need no lexing.
fn tokens_of(text: &str) -> Vec<Token<'_>> {
    java::tokens(if text.contains("casper:") { text } else { "" }).collect()
}

/// The offset of the first statement among these tokens, without its labels.
fn statement_start(tokens: &[Token<'_>]) -> Option<usize> {
    let mut code = tokens.iter().filter(|token| token.kind != TokenKind::Comment).peekable();
    loop {
        let first = code.next()?;
        if first.kind != TokenKind::Word || code.next_if(|next| next.text == ":").is_none() {
            return Some(first.range.start);
        }
    }
}

/// The directives of one file.
pub struct Directives(Vec<Written>);

struct Written {
    /// `None` if it is misspelt.
    directive: Option<Directive>,
    comment_offset: usize,
    statement_offset: usize,
}

impl Directives {
    pub fn read(text: &str) -> Self {
        let tokens = tokens_of(text);
        let read = |(at, token)| {
            let comment = CasperComment::of(token)?;
            let directive = match &*comment.word {
                "skip" => Some(Directive::Skip),
                "require" => Some(Directive::Require),
                _ => None,
            };
            let statement_offset = statement_start(&tokens[at..]).unwrap_or(text.len());
            Some(Written { directive, comment_offset: comment.range.start, statement_offset })
        };
        Self(tokens.iter().enumerate().filter_map(read).collect())
    }

    /// Whether the loop whose keyword is at this offset has the directive.
    pub fn has(&self, keyword: u32, wanted: Directive) -> bool {
        self.0.iter().any(|it| it.directive == Some(wanted) && it.statement_offset == keyword as usize)
    }

    /// The offsets of comments that are misspelt or stand above no loop. They are reported, since a `require` that
    /// applies to nothing would otherwise pass.
    pub fn stray(&self, keywords: &[usize]) -> Vec<usize> {
        let stray = self.0.iter().filter(|it| it.directive.is_none() || !keywords.contains(&it.statement_offset));
        stray.map(|it| it.comment_offset).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The directive of the text's one `for` loop, and the number of stray comments.
    fn read(text: &str) -> (Option<Directive>, usize) {
        let (directives, keyword) = (Directives::read(text), text.find("for (").unwrap());
        let found = [Directive::Skip, Directive::Require].into_iter().find(|it| directives.has(keyword as u32, *it));
        (found, directives.stray(&[keyword]).len())
    }

    #[test]
    fn a_directive_reaches_its_loop_past_comments_and_labels() {
        assert_eq!(read("// casper: skip (too small)\r  for (;;) {}"), (Some(Directive::Skip), 0));
        assert_eq!(read("/* casper: require */\n// why\nrows: for (;;) {}"), (Some(Directive::Require), 0));
    }

    #[test]
    fn text_in_literals_is_no_directive() {
        assert_eq!(read("s = \"\"\"\n// casper: skip\n\"\"\"; for (;;) {} s = \"// casper: require\";"), (None, 0));
    }

    #[test]
    fn escapes_end_comments_and_literals_as_they_do_for_javac() {
        assert_eq!(read(r"// casper: skip\u000a for (;;) {}"), (Some(Directive::Skip), 0));
        assert_eq!(read(r"s = \u0022/* casper: skip */\u0022; for (;;) {}"), (None, 0));
        assert_eq!(read("// casper: skip\nrows /* outer */ : for (;;) {}"), (Some(Directive::Skip), 0));
    }

    #[test]
    fn misplaced_and_misspelt_directives_are_found() {
        assert_eq!(read("// casper: require\nint n = 0;\n// casper: skp\nfor (;;) {}"), (None, 2));
    }
}
