//! Checks a kept script for the ways in which it could verify and yet prove nothing.

use std::collections::BTreeSet;

use super::prelude;

/// Words that skip a proof, or that could make one mean something else. Casper's scripts have none.
const FORBIDDEN: [&str; 9] = ["assume", "free", "expect", "module", "import", "class", "trait", "iterator", "colemma"];

/// The only attributes that a script may have. None of them skips a proof.
const ATTRIBUTES: [&str; 3] = ["opaque", "trigger", "timeLimit"];

const DECLARATIONS: [&str; 8] = ["function", "predicate", "lemma", "method", "const", "datatype", "type", "include"];

/// Looks for the ways to skip a proof that Dafny's own checks allow, such as the attribute `{:verify false}`, or an
/// `ensures` on a function without a body. Returns the files that the script includes, or the fault.
pub fn inspect(script: &str) -> Result<BTreeSet<String>, String> {
    let tokens = tokens(script)?;
    let (mut included, mut declared) = (BTreeSet::new(), "");
    for (position, (line, token)) in tokens.iter().enumerate() {
        let next = |n: usize| tokens.get(position + n).map_or("", |(_, token)| *token);
        let fault = match (*token, next(1)) {
            (word, _) if FORBIDDEN.contains(&word) => format!("`{word}`"),
            ("{", ":") if !ATTRIBUTES.contains(&next(2)) => format!("`{{:{}}}`", next(2)),
            ("decreases", "*") => "`decreases *`".into(),
            // Dafny believes what a function ensures even if it has no body. Ours that ensure something have one.
            ("ensures", _) if matches!(declared, "function" | "predicate") && !has_body(&tokens[position..]) => {
                "an axiom".into()
            }
            ("include", file) => {
                included.insert(file.trim_matches('"').to_owned());
                continue;
            }
            (word, _) => {
                declared = DECLARATIONS.into_iter().find(|keyword| *keyword == word).unwrap_or(declared);
                continue;
            }
        };
        return Err(format!("line {line} skips a proof, with {fault}"));
    }
    Ok(included)
}

/// Whether the declaration that these tokens are in ends with a body. A set or a match also ends with a brace, so the
/// body must open at the start of a line, after something that can end a clause.
fn has_body(tokens: &[(usize, &str)]) -> bool {
    let end = tokens.iter().position(|(_, token)| DECLARATIONS.contains(token) || *token == "ghost");
    let own = &tokens[..end.unwrap_or(tokens.len())];
    let ends_clause = |token: &str| token == ")" || token.ends_with(|c: char| c.is_alphanumeric() || "_'?".contains(c));
    let is_operator = |token: &str| {
        ["in", "then", "else", "if", "iset", "multiset", "ensures", "requires", "reads", "decreases"].contains(&token)
    };
    let opens = |pair: &[(usize, &str)]| {
        pair[1].1 == "{" && pair[0].0 < pair[1].0 && ends_clause(pair[0].1) && !is_operator(pair[0].1)
    };
    own.iter().all(|(_, token)| *token != "match") && own.windows(2).any(opens)
}

/// The included parts of the prelude, with all that they include in turn. Any other file is a fault, since Dafny trusts
/// whatever is included.
pub fn parts(included: &BTreeSet<String>) -> Result<BTreeSet<String>, String> {
    let part = |file: &String| {
        let name = file.strip_prefix(prelude::FOLDER).and_then(|rest| rest.strip_prefix('/'));
        let name = name.filter(|name| prelude::PARTS.contains_key(*name));
        name.map(str::to_owned).ok_or_else(|| format!("it includes {file}, which is no part of the prelude"))
    };
    Ok(prelude::closure(included.iter().map(part).collect::<Result<Vec<_>, _>>()?))
}

pub fn declares(script: &str, kind: &str, name: &str) -> bool {
    tokens(script).is_ok_and(|tokens| tokens.windows(2).any(|pair| pair[0].1 == kind && pair[1].1 == name))
}

/// The words and signs outside comments, each with its line. Text that Dafny might split into other tokens is refused.
fn tokens(script: &str) -> Result<Vec<(usize, &str)>, String> {
    let mut tokens = vec![];
    for (number, line) in (1..).zip(script.lines()) {
        let unreadable = || Err(format!("line {number} has text that Casper does not write"));
        if line.contains(|c: char| c.is_control() && c != '\t') {
            return unreadable();
        }
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
            let is_word = |c: char| c.is_ascii_alphanumeric() || "_'?".contains(c);
            let length = match first {
                '/' if rest.starts_with("/*") => {
                    rest.find("*/").filter(|end| *end > 1 && !rest[1..*end].contains("/*")).map(|end| end + 2)
                }
                '"' if tokens.last() == Some(&(number, "include")) => rest[1..].find('"').map(|end| end + 2),
                '"' | '\'' | '#' | '\\' => None,
                _ if first.is_ascii_digit() => {
                    rest.find(|c: char| !c.is_ascii_hexdigit() && !"x_".contains(c)).or(Some(rest.len()))
                }
                _ if is_word(first) => rest.find(|c| !is_word(c)).or(Some(rest.len())),
                _ => first.is_ascii().then_some(1),
            };
            let Some((token, after)) = length.map(|length| rest.split_at(length)) else { return unreadable() };
            if !token.starts_with("/*") {
                tokens.push((number, token));
            }
            rest = after.trim_start();
        }
    }
    Ok(tokens)
}
