//! What code generation must know of the program around a loop.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};

use super::overload::Overload;
use crate::ir::{Fragment, Handover};
use crate::java::program::{Class, FileId};
use crate::java::{File, Program};

/// Those of `java.lang` that generated code names of its own accord.
const OWN: [&str; 14] = [
    "Boolean",
    "Byte",
    "Character",
    "Double",
    "Float",
    "Integer",
    "Long",
    "Math",
    "Object",
    "Short",
    "String",
    "StringBuilder",
    "Throwable",
    "Void",
];

static UNQUALIFIED: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\.?[\w$]+").expect("a valid pattern"));

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Surroundings {
    /// The shorter names that surely mean a class here, by its binary name.
    pub short_names: BTreeMap<String, String>,
    pub overload: Option<Overload>,
    /// Only for two fused loops.
    pub handover: Option<Handover>,
}

impl Surroundings {
    pub fn of(program: &Program, file: FileId, fragment: &Fragment) -> Surroundings {
        let file = program.file(file);
        Surroundings {
            short_names: short_names(program, file, &fragment.origin.class),
            overload: Overload::of(program, file, fragment),
            handover: None,
        }
    }
}

fn simple_name<'p>(program: &Program, class: &'p Class) -> &'p str {
    let nested = class.enclosing.and_then(|outer| class.name.strip_prefix(&program.class(outer).name));
    let nested = nested.map(|name| name.trim_start_matches(|c: char| c == '$' || c.is_ascii_digit()));
    nested.unwrap_or_else(|| class.name.rsplit('.').next().unwrap_or_default())
}

/// A simple name is used only if no other class or type parameter in the whole program has it, so nothing can hide it.
fn short_names(program: &Program, file: &File, around: &str) -> BTreeMap<String, String> {
    let words: BTreeSet<&str> = UNQUALIFIED.find_iter(&file.text).map(|word| word.as_str()).chain(OWN).collect();
    let mut bearers: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    bearers.extend(OWN.map(|name| (name, BTreeSet::from([format!("java.lang.{name}")]))));
    for class in &program.classes {
        let own = std::iter::once((simple_name(program, class), class.name.as_str()));
        let parameters = class.type_parameters.iter().map(|name| (name.as_str(), ""));
        for (simple, name) in own.chain(parameters).filter(|(simple, _)| words.contains(simple)) {
            bearers.entry(simple).or_default().insert(name.to_owned());
        }
    }
    let is_in_scope = |name: &str, simple: &str| {
        let container = name[..name.len() - simple.len()].trim_end_matches(['.', '$']);
        let imported = [simple, "*"].map(|last| format!("{}.{last}", container.replace('$', ".")));
        let is_own_package = file.unit.package.as_deref().unwrap_or_default() == container;
        let encloses = around == container || around.strip_prefix(container).is_some_and(|rest| rest.starts_with('$'));
        container == "java.lang"
            || is_own_package
            || encloses
            || file.unit.imports.iter().any(|import| imported.contains(&import.name))
    };
    let mut short = BTreeMap::new();
    // A method's type parameters are not in the program's tables, but their names are short.
    for (simple, names) in bearers.iter().filter(|(simple, names)| names.len() == 1 && simple.len() > 2) {
        let visible = names.iter().filter(|name| !name.is_empty() && is_in_scope(name, simple));
        short.extend(visible.map(|name| (name.clone(), (*simple).to_owned())));
    }
    for class in program.classes.iter().filter(|class| !class.is_local) {
        let outer = class.enclosing.and_then(|outer| short.get(&program.class(outer).name));
        if let Some(name) = outer.map(|outer| format!("{outer}.{}", simple_name(program, class))) {
            short.entry(class.name.clone()).or_insert(name);
        }
    }
    short
}
