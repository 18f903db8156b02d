//! Names for what generated code declares. None hides or repeats a name that the user's code needs.

use std::collections::BTreeSet;

use crate::ir::{Code, Fragment, JavaType, Piece, Root};
use crate::java::{code_tokens, possible_variables, spells};

const KEYWORDS: &str = "_ abstract assert boolean break byte case catch char class const continue default do double \
    else enum extends false final finally float for goto if implements import instanceof int interface long native new \
    null package private protected public record return short static strictfp super switch synchronized this throw \
    throws transient true try var void volatile while yield";

pub struct Names {
    reserved: BTreeSet<String>,
    /// The generated names that are in scope, the innermost last.
    declared: Vec<String>,
}

impl Names {
    pub fn of(fragment: &Fragment) -> Names {
        let mut reserved = fragment.origin.names_in_scope.clone();
        reserved.extend(KEYWORDS.split(' ').chain(["java", "casper"]).map(str::to_owned));
        let mut names = Names { reserved, declared: vec![] };
        let mut reserve = |code: &str| names.reserve(code);
        let owner = |ty: &JavaType| ty.erased().to_string();
        for operation in &fragment.operations {
            match &operation.code {
                Code::Expr(pieces) | Code::Block { pieces, .. } => pieces.iter().for_each(|piece| match piece {
                    Piece::Text(text) => reserve(text),
                    Piece::Class(class) => reserve(&owner(class)),
                    Piece::Arg(_) | Piece::Result(_) | Piece::Local(_) => {}
                }),
                Code::Field(field) => reserve(&owner(&field.owner)),
                Code::Index | Code::Length | Code::Checked(_) | Code::Equals => {}
            }
        }
        for output in &fragment.outputs {
            match &output.root {
                Root::Local(code) | Root::Advance(code) => reserve(code),
                Root::Static(field) => reserve(&owner(&field.owner)),
                _ => {}
            }
        }
        names
    }

    /// Keeps the variables that this code of the user's names from being hidden.
    pub fn reserve(&mut self, code: &str) {
        self.reserved.extend(possible_variables(code));
    }

    /// A label for a statement around `code`. It differs from any label that `code` has.
    pub fn label(&mut self, hint: &str, code: &str) -> String {
        let code = code_tokens(code);
        loop {
            let name = self.fresh(hint);
            if !code.windows(2).any(|pair| spells(pair, &[&name, ":"])) {
                return name;
            }
        }
    }

    /// A name that is not in use: `hint` itself, or `hint` with a number.
    pub fn fresh(&mut self, hint: &str) -> String {
        let stem = identifier(hint);
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let name = std::iter::once(stem.clone()).chain(numbered).find(|name| self.is_free(name)).unwrap_or_default();
        self.declared.push(name.clone());
        name
    }

    /// `hint` with a word for its role: `totalOut`.
    pub fn with_role(&mut self, hint: &str, role: &str) -> String {
        self.fresh(&format!("{}{role}", identifier(hint)))
    }

    /// A name like `hint`. It gets the word for its role only if the program uses `hint` itself.
    pub fn beside(&mut self, hint: &str, role: &str) -> String {
        if self.reserved.contains(&identifier(hint)) { self.with_role(hint, role) } else { self.fresh(hint) }
    }

    fn is_free(&self, name: &String) -> bool {
        !self.reserved.contains(name) && !self.declared.contains(name)
    }

    pub fn enter(&self) -> usize {
        self.declared.len()
    }

    pub fn leave(&mut self, scope: usize) {
        self.declared.truncate(scope);
    }
}

/// `groups[].quantity` as `groupsQuantity`. It starts in lower case, so that it hides no class.
fn identifier(hint: &str) -> String {
    let words = hint.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty() && *word != "this");
    let mut name = String::new();
    for word in words {
        let word = if word.chars().any(char::is_lowercase) { word.to_owned() } else { word.to_lowercase() };
        let mut letters = word.chars();
        match letters.next() {
            Some(first) if name.is_empty() => name.extend(first.to_lowercase()),
            first => name.extend(first.into_iter().flat_map(char::to_uppercase)),
        }
        name.extend(letters);
    }
    if name.starts_with(char::is_alphabetic) { name } else { format!("value{name}") }
}

#[test]
fn only_the_code_of_the_users_takes_a_name() {
    let mut names = Names { reserved: BTreeSet::new(), declared: vec![] };
    names.reserve(r#"f("total", \u0063ount) /* sum */"#);
    assert_eq!(["total", "count", "sum"].map(|hint| names.fresh(hint)), ["total", "count2", "sum"]);
    assert_eq!(names.label("rows", "rows /* outer */ : for (;;) {}"), "rows2");
    assert_eq!(names.label("plan", r#"f("plan: none");"#), "plan");
}
