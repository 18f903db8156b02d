//! A Gradle script as a flat list of statements. It is a program, so this knows only its brackets and line ends.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    let strings = r#"""".*?"""|'''.*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"#;
    Regex::new(&format!(r"(?s)//[^\n]*|/\*.*?\*/|{strings}|\w+|\n|\S")).expect("a valid pattern")
});

/// `main { java { srcDir 'a' } }` has the one statement `srcDir 'a'`, with the scope `main java`.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The tokens in front of each brace that is open around it.
    pub scope: Vec<String>,
    pub tokens: Vec<String>,
}

pub fn statements(script: &Path) -> Vec<Statement> {
    let text = String::from_utf8_lossy(&fs::read(script).unwrap_or_default()).into_owned();
    let is_comment = |token: &&str| token.starts_with("//") || token.starts_with("/*");
    let tokens: Vec<&str> = TOKEN.find_iter(&text).map(|it| it.as_str()).filter(|it| !is_comment(it)).collect();
    let (mut found, mut current) = (Vec::new(), Vec::<String>::new());
    // Each open block has its head, and the number of brackets that were open around it.
    let (mut blocks, mut brackets) = (Vec::<(Vec<String>, usize)>::new(), 0_usize);
    for (place, &token) in tokens.iter().enumerate() {
        let continues = || {
            let next = tokens[place..].iter().find(|it| **it != "\n");
            let is_unfinished = current.last().is_some_and(|last| [",", "=", "+", ".", "\\"].contains(&last.as_str()));
            brackets > 0 || is_unfinished || next.is_some_and(|next| ["{", "."].contains(next))
        };
        match token {
            "\n" if continues() => {}
            "{" | "}" | ";" | "\n" => {
                let scope = blocks.iter().flat_map(|(head, _)| head.clone()).collect();
                let statement = Statement { scope, tokens: std::mem::take(&mut current) };
                match token {
                    "{" => blocks.push((statement.tokens.clone(), std::mem::take(&mut brackets))),
                    "}" => brackets = blocks.pop().map_or(0, |(_, brackets)| brackets),
                    _ => {}
                }
                found.push(statement);
            }
            _ => {
                brackets =
                    (brackets + usize::from("([".contains(token))).saturating_sub(usize::from(")]".contains(token)));
                current.push(token.to_owned());
            }
        }
    }
    found.push(Statement { scope: Vec::new(), tokens: current });
    found.retain(|statement| !statement.tokens.is_empty());
    found
}

impl Statement {
    /// Whether the word stands in the scope or among the tokens before `end`, in quotes or not.
    pub fn mentions(&self, word: &str, end: usize) -> bool {
        self.scope.iter().chain(&self.tokens[..end]).any(|token| string(token).unwrap_or(token) == word)
    }

    /// The statement as a message quotes it.
    pub fn text(&self) -> String {
        let is_word = |c: char| c.is_alphanumeric() || "'\"".contains(c);
        self.tokens.iter().fold(String::new(), |text, token| {
            let is_apart =
                text.ends_with(is_word) && token.starts_with(is_word) || text.ends_with([',', '=']) || token == "=";
            text + if is_apart { " " } else { "" } + token
        })
    }
}

/// The content of a token that is a string.
pub fn string(token: &str) -> Option<&str> {
    token.starts_with(['"', '\'']).then(|| token.trim_matches(['"', '\'']))
}
