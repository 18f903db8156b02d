//! Generated code that a previous translation left in a source file.
//!
//! ```java
//! // casper: begin Sum.total.1
//! translated: { ..
//! // casper: end
//! for (int x : xs) total += x;
//! /* casper: begin Sum.total.1 */ } /* casper: end */
//! ```
//!
//! It is never an input: the loop is translated again, and the two translations are compared.

use std::ops::Range;

use super::directive::CasperComment;
use crate::java;

/// From a `casper: begin ID` comment to its `casper: end`.
#[derive(Debug, PartialEq)]
pub struct GeneratedPiece {
    pub id: String,
    pub span: Range<usize>,
}

/// Fails with the offset of a comment that lacks its partner: a guess could take the user's code for ours.
pub fn pieces(text: &str) -> Result<Vec<GeneratedPiece>, usize> {
    let (mut pieces, mut open) = (Vec::new(), None::<GeneratedPiece>);
    for CasperComment { range: comment, word, rest } in CasperComment::all(text) {
        match (&*word, open.take()) {
            ("begin", None) => {
                let id = rest.split_whitespace().next().unwrap_or_default().to_owned();
                open = Some(GeneratedPiece { id, span: comment });
            }
            ("end", Some(GeneratedPiece { id, span })) => {
                pieces.push(GeneratedPiece { id, span: span.start..comment.end })
            }
            ("begin", Some(piece)) => return Err(piece.span.start),
            ("end", None) => return Err(comment.start),
            (_, piece) => open = piece,
        }
    }
    open.map_or(Ok(pieces), |piece| Err(piece.span.start))
}

/// The user's own program, at the offsets and on the lines that it has in `text`.
pub fn blanked(text: &str) -> String {
    let mut own = text.to_owned();
    for GeneratedPiece { span, .. } in pieces(text).unwrap_or_default() {
        let blank = |byte: u8| if byte.is_ascii_whitespace() { char::from(byte) } else { ' ' };
        own.replace_range(span.clone(), &text[span].bytes().map(blank).collect::<String>());
    }
    own
}

/// What to delete with a piece: the lines that it has to itself.
pub fn extent(text: &str, GeneratedPiece { span, .. }: &GeneratedPiece) -> Range<usize> {
    let before = text[..span.start].trim_end_matches([' ', '\t']);
    let after = text[span.end..].trim_start_matches([' ', '\t']);
    let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| after.starts_with(end));
    match line_end.filter(|_| before.is_empty() || before.ends_with(['\n', '\r'])) {
        Some(end) => before.len()..text.len() - after.len() + end.len(),
        None => span.clone(),
    }
}

/// The code without its comments and white space, which a formatter may have changed.
pub fn without_formatting(code: &str) -> String {
    java::code_tokens(code).into_iter().map(|token| token.text).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a();\r\n  // casper: begin A.f.1\r\n  if (é) {\r\n  // casper: end\r\n  b(); /* casper: begin A.f.1 */}/* casper: end */\r\n";

    #[test]
    fn blanking_moves_nothing_and_deleting_leaves_no_empty_line() {
        let own = blanked(TEXT);
        assert_eq!(
            (without_formatting(&own), own.find("b()"), own.lines().count()),
            ("a();b();".into(), TEXT.find("b()"), 5)
        );
        let mut text = TEXT.to_owned();
        pieces(TEXT).unwrap().iter().rev().for_each(|piece| text.replace_range(extent(TEXT, piece), ""));
        assert_eq!(text, "a();\r\n  b(); \r\n");
    }

    #[test]
    fn a_comment_without_its_partner_is_found() {
        assert_eq!(pieces(&TEXT.replacen("casper: end", "", 1)), Err(8));
        assert_eq!(pieces("a(); // casper: end"), Err(5));
        assert_eq!(pieces("s = \"// casper: end\";"), Ok(vec![]));
    }

    #[test]
    fn formatting_counts_only_in_literals() {
        assert_eq!(without_formatting("f( \"a b\" ,\n 1) // why"), "f(\"a b\",1)");
    }
}
