//! The names in one script, the functions that it leaves unknown, and the parts of the prelude that it needs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::Serialize;

use super::expr::DafnyExpr;
use super::prelude;
use crate::ir::{Prim, Type};

/// Dafny's keywords, and the lower-case names that the templates declare.
const RESERVED: &str = "abstract after allocated array as assert assume before bool break by calc case char class codatatype \
    colemma comethod const constructor copredicate datatype decreases else ensures exists expect export extends failed \
    false flow forall free fresh from function ghost if imap import in inner include inductive int invariant is iset iterator at \
    label left lemma loop map match method modifies modify module multiset nat new newtype null object old opened \
    parallel position predicate print protected provides reads real refines requires return returns reveal reveals \
    right seq set state static string then this to trait true twostate type unchanged var where while witness yield yields";

/// A Dafny type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Sort(pub String);

impl Sort {
    pub fn of_prim(prim: Prim) -> Sort {
        Sort(match prim {
            Prim::Boolean => "bool".into(),
            Prim::Float => "Double".into(),
            _ => title(prim.keyword()),
        })
    }

    pub fn inside(&self, container: &str) -> Sort {
        Sort(format!("{container}<{self}>"))
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A function without a body, or a constant without a value.
#[derive(Serialize)]
pub struct Unknown {
    name: String,
    params: Vec<Sort>,
    result: Sort,
    meaning: String,
}

#[derive(Default)]
pub struct Vocabulary {
    taken: BTreeSet<String>,
    /// The index in `unknowns` of each function, by its `Meaning::key`, its parameters and its result.
    known: BTreeMap<(String, Vec<Sort>, Sort), usize>,
    pub unknowns: Vec<Unknown>,
    pub parts: BTreeSet<String>,
}

impl Vocabulary {
    /// A name like `hint` that nothing else has. It starts in lower case, as no name of the prelude does.
    pub fn fresh(&mut self, hint: &str) -> String {
        let words = hint.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut stem = words.collect::<Vec<_>>().join("_");
        match stem.chars().next() {
            Some(first) if first.is_ascii_alphabetic() && !stem.contains(char::is_lowercase) => {
                stem.make_ascii_lowercase();
            }
            Some(first) if first.is_ascii_alphabetic() => stem[..1].make_ascii_lowercase(),
            _ => stem.insert(0, 't'),
        }
        if is_reserved(&stem) {
            stem.push('\'');
        }
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let name = std::iter::once(stem.clone()).chain(numbered).find(|name| !self.taken.contains(name));
        let name = name.expect("there are more numbers than names");
        self.taken.insert(name.clone());
        name
    }

    /// Notes that the script must include this part of the prelude.
    pub fn need(&mut self, part: impl Into<String>) {
        self.parts.insert(part.into());
    }

    pub fn sort(&mut self, ty: &Type) -> Sort {
        match ty {
            Type::Prim(prim) => {
                if prim.is_floating() {
                    self.need("floats.dfy");
                }
                Sort::of_prim(*prim)
            }
            Type::Ref(java) => Sort(java.unboxed().map_or("Ref".into(), |prim| format!("{}Box", self.boxing(prim)))),
            Type::Text => Sort("Text".into()),
            Type::Seq(item) => self.loose_sort(item).inside("Log"),
            Type::Heap => Sort("Heap".into()),
        }
    }

    /// Like `sort`, but a box has the sort `Ref`, as any other reference does.
    pub fn loose_sort(&mut self, ty: &Type) -> Sort {
        if ty.is_ref() { Sort("Ref".into()) } else { self.sort(ty) }
    }

    /// Includes the prelude's part about this type's box, and returns the stem of its names: `Int` for `BoxInt`,
    /// `UnboxInt` and `IntBox`.
    pub fn boxing(&mut self, prim: Prim) -> String {
        self.need(prelude::member("box", prim));
        title(prim.keyword())
    }

    /// Applies the unknown function that `unknown.key` stands for at these sorts, declaring it the first time.
    pub fn apply(&mut self, unknown: Meaning, args: Vec<(DafnyExpr, Sort)>, result: Sort) -> DafnyExpr {
        let (args, params): (Vec<DafnyExpr>, Vec<Sort>) = args.into_iter().unzip();
        let next = self.unknowns.len();
        let index = *self.known.entry((unknown.key, params.clone(), result.clone())).or_insert(next);
        if index == next {
            let name = self.fresh(&unknown.hint);
            self.unknowns.push(Unknown { name, params, result, meaning: comment(&unknown.words) });
        }
        let name = &self.unknowns[index].name;
        if args.is_empty() { DafnyExpr::atom(name) } else { DafnyExpr::call(name, args) }
    }
}

/// What an unknown function stands for. Equal keys mean one function.
pub struct Meaning {
    pub key: String,
    /// What the function's name is made from.
    pub hint: String,
    /// The description, which becomes a comment in the script.
    pub words: String,
}

impl Meaning {
    /// For a function that its description identifies.
    pub fn new(hint: impl Into<String>, words: impl Into<String>) -> Meaning {
        let words = words.into();
        Meaning { key: words.clone(), hint: hint.into(), words }
    }

    /// Makes the function `owner`'s alone, where several things may have the same description.
    pub fn of(self, owner: impl fmt::Debug) -> Meaning {
        Meaning { key: format!("{owner:?} {}", self.key), ..self }
    }
}

fn is_reserved(name: &str) -> bool {
    let family = name.trim_end_matches(|c: char| c.is_ascii_digit());
    RESERVED.split(' ').any(|word| word == name)
        || family != name && ["array", "bv", "pass", "when"].contains(&family)
        || name.starts_with("reveal_")
}

pub fn title(name: &str) -> String {
    let mut title = name.to_owned();
    title[..1].make_ascii_uppercase();
    title
}

/// Escapes the user's text for a `//` comment, so that nothing in it can end the line.
pub fn comment(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() && c != '\t' || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFF}');
    text.chars().map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}
