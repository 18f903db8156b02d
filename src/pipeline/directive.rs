//! Comments that speak to Casper: `// casper: skip` or `require` at a loop, and `begin` and `end` around our own code.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Skip,
    Require,
    /// The loop is part of an earlier translation.
    Generated,
}

/// Literals are matched too, so that a comment inside one is not taken for a comment.
static COMMENT_OR_LITERAL: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?s)//[^\r\n]*|/\*.*?\*/|"""(?:\\.|[^\\])*?"""|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'"#).unwrap()
});
static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"^/[/*]\s*casper:\s*([\w-]*)").unwrap());
static LABELS: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"^\s*(?:[\w$]+\s*:\s*)*").unwrap());

/// The directives of one file.
#[derive(Debug, Default)]
pub struct Directives {
    /// Each with the offset of its comment, and that of the code after it.
    at_code: Vec<(Directive, usize, usize)>,
    generated: Vec<Range<usize>>,
    unknown: Vec<usize>,
}

impl Directives {
    pub fn read(text: &str) -> Self {
        let mut found = Self::default();
        if !text.contains("casper:") {
            return found;
        }
        let comments: Vec<_> = COMMENT_OR_LITERAL.find_iter(text).filter(|m| m.as_str().starts_with('/')).collect();
        let code_after = |index: usize| {
            let skip_labels = |from: usize| from + LABELS.find(&text[from..]).map_or(0, |labels| labels.end());
            let mut code = skip_labels(comments[index].end());
            for next in &comments[index + 1..] {
                if next.start() != code {
                    break;
                }
                code = skip_labels(next.end());
            }
            code
        };
        let mut open = Vec::new();
        for (index, comment) in comments.iter().enumerate() {
            let Some(word) = DIRECTIVE.captures(comment.as_str()) else { continue };
            match &word[1] {
                "skip" => found.at_code.push((Directive::Skip, comment.start(), code_after(index))),
                "require" => found.at_code.push((Directive::Require, comment.start(), code_after(index))),
                "begin" => open.push(comment.start()),
                "end" => found.generated.extend(open.pop().map(|start| start..comment.end())),
                _ => found.unknown.push(comment.start()),
            }
        }
        found
    }

    /// The directive for the loop whose keyword is at this offset.
    pub fn of_loop(&self, keyword: usize) -> Option<Directive> {
        if self.is_generated(keyword) {
            return Some(Directive::Generated);
        }
        self.at_code.iter().find(|(_, _, code)| *code == keyword).map(|(directive, ..)| *directive)
    }

    /// The offsets of comments that are misspelt or stand above no loop. A gate that checks nothing must not pass.
    pub fn stray(&self, keywords: &[usize]) -> Vec<usize> {
        // A loop's comment stays above the code that replaced it.
        let is_used = |comment: usize, code: usize| {
            keywords.contains(&code) || self.generated.iter().any(|region| (comment..=code).contains(&region.start))
        };
        let unused = self.at_code.iter().filter(|(_, comment, code)| !is_used(*comment, *code));
        let all = unused.map(|(_, comment, _)| *comment).chain(self.unknown.iter().copied());
        all.filter(|&comment| !self.is_generated(comment)).collect()
    }

    fn is_generated(&self, offset: usize) -> bool {
        self.generated.iter().any(|region| region.contains(&offset))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The directive of the text's one `for` loop, and the number of stray comments.
    fn read(text: &str) -> (Option<Directive>, usize) {
        let (directives, keyword) = (Directives::read(text), text.find("for (").unwrap());
        (directives.of_loop(keyword), directives.stray(&[keyword]).len())
    }

    #[test]
    fn a_directive_reaches_its_loop_past_comments_and_labels() {
        assert_eq!(read("// casper: skip (too small)\r  for (;;) {}"), (Some(Directive::Skip), 0));
        assert_eq!(read("/* casper: require */\n// why\nrows: for (;;) {}"), (Some(Directive::Require), 0));
    }

    #[test]
    fn text_in_literals_is_no_directive() {
        assert_eq!(read("s = \"\"\"\n// casper: begin\n\"\"\"; for (;;) {} s = \"// casper: end\";"), (None, 0));
    }

    #[test]
    fn misplaced_and_misspelt_directives_are_found() {
        assert_eq!(read("// casper: require\nint n = 0;\n// casper: skp\nfor (;;) {}"), (None, 2));
    }

    #[test]
    fn an_earlier_translation_satisfies_its_directive() {
        let text = "// casper: require\n// casper: begin A.f.1\nif (!ran()) for (;;) {}\n// casper: end\n";
        assert_eq!(read(text), (Some(Directive::Generated), 0));
    }
}
