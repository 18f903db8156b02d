//! Comments that speak to Casper: `// casper: skip` or `require` above a loop.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Skip,
    Require,
}

/// Literals are matched too, so that a comment inside one is not taken for a comment.
pub static COMMENT_OR_LITERAL: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?s)//[^\r\n]*|/\*.*?\*/|"""(?:\\.|[^\\])*?"""|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'"#).unwrap()
});
static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"^/[/*]\s*casper:\s*([\w-]*)(.*)").unwrap());
static COMMENTS_AND_LABELS: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?s)^(?:\s+|//[^\r\n]*|/\*.*?\*/|[\w$]+\s*:)*").unwrap());

/// Each comment that starts with `casper:`, with its first word and the rest of that line.
pub fn directives(text: &str) -> impl Iterator<Item = (Range<usize>, &str, &str)> {
    let comments = COMMENT_OR_LITERAL.find_iter(if text.contains("casper:") { text } else { "" });
    comments.filter_map(|comment| {
        let (_, [word, rest]) = DIRECTIVE.captures(comment.as_str())?.extract();
        Some((comment.range(), word, rest))
    })
}

/// The directives of one file, each with the offset of its comment and that of the code after it. `None` is misspelt.
pub struct Directives(Vec<(Option<Directive>, usize, usize)>);

impl Directives {
    pub fn read(text: &str) -> Self {
        let read = |(comment, word, _): (Range<usize>, &str, &str)| {
            let directive = match word {
                "skip" => Some(Directive::Skip),
                "require" => Some(Directive::Require),
                _ => None,
            };
            let skipped = COMMENTS_AND_LABELS.find(&text[comment.end..]).map_or(0, |skipped| skipped.end());
            (directive, comment.start, comment.end + skipped)
        };
        Self(directives(text).map(read).collect())
    }

    /// Whether the loop whose keyword is at this offset has the directive.
    pub fn has(&self, keyword: u32, wanted: Directive) -> bool {
        self.0.iter().any(|&(directive, _, code)| directive == Some(wanted) && code == keyword as usize)
    }

    /// The offsets of comments that are misspelt or stand above no loop. A gate that checks nothing must not pass.
    pub fn stray(&self, keywords: &[usize]) -> Vec<usize> {
        let stray = self.0.iter().filter(|(directive, _, code)| directive.is_none() || !keywords.contains(code));
        stray.map(|(_, comment, _)| *comment).collect()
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
    fn misplaced_and_misspelt_directives_are_found() {
        assert_eq!(read("// casper: require\nint n = 0;\n// casper: skp\nfor (;;) {}"), (None, 2));
    }
}
