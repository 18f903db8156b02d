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

/// A generic method's type parameters. Unlike type arguments, they follow a modifier, an annotation or a member's end.
static TYPE_PARAMETERS: LazyLock<Regex> = LazyLock::new(|| {
    let modifier = "public|protected|private|static|final|abstract|default|synchronized|strictfp";
    Regex::new(&format!(r"(?m)(?:^|[;{{}}/]|@[\w.]+|\b(?:{modifier}))\s*<([^(;{{]*)")).expect("a valid pattern")
});

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Surroundings {
    /// The shorter names that surely mean a class here, by its binary name.
    pub short_names: BTreeMap<String, String>,
    /// The binary name of the top-level class, which may have a `$` of its own. The folders of release 0.1.0 lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub top_level: Option<String>,
    pub overload: Option<Overload>,
    /// Only for a chain of two loops.
    pub handover: Option<Handover>,
}

impl Surroundings {
    /// Gives the surroundings of each loop in turn. A file is read once for all of its loops, if they come together.
    pub fn in_program(program: &Program) -> impl FnMut(FileId, &Fragment) -> Surroundings {
        let (classes, mut scope) = (Classes::of(program), None::<FileScope>);
        move |file, fragment| {
            scope.take_if(|scope| scope.id != file);
            let scope = scope.get_or_insert_with(|| FileScope::of(&classes, file));
            let overload = Overload::of(program, scope.file, fragment);
            // A file may declare thousands of classes, and a loop needs only those that it mentions.
            let text = serde_json::to_string(&(fragment, &overload)).unwrap_or_default();
            let mentioned = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"$._".contains(c));
            let mut short_names = scope.jdk_names.clone();
            let top_level = classes.enclosing(&fragment.origin.class).last();
            short_names.extend(scope.short_names(&classes, mentioned.chain(top_level), &fragment.origin.class));
            let top_level = Some(top_level.unwrap_or(&fragment.origin.class).to_owned());
            Surroundings { short_names, top_level, overload, handover: None }
        }
    }
}

struct Classes<'p> {
    program: &'p Program,
    by_name: BTreeMap<&'p str, &'p Class>,
    /// The binary names of the classes that have each simple name. A type parameter has an empty one.
    bearers: BTreeMap<&'p str, BTreeSet<String>>,
}

impl<'p> Classes<'p> {
    fn of(program: &'p Program) -> Self {
        let mut bearers = BTreeMap::from(OWN.map(|name| (name, BTreeSet::from([format!("java.lang.{name}")]))));
        for class in &program.classes {
            bearers.entry(simple_name(program, class)).or_default().insert(class.name.clone());
            class.type_parameters.iter().for_each(|name| _ = bearers.entry(name).or_default().insert(String::new()));
        }
        Classes { program, by_name: program.classes.iter().map(|class| (&*class.name, class)).collect(), bearers }
    }

    /// The binary names of the classes around this one, the outermost last.
    fn enclosing(&self, name: &str) -> impl Iterator<Item = &'p str> + use<'p> {
        let program = self.program;
        let classes =
            std::iter::successors(self.by_name.get(name).copied(), move |it| Some(program.class(it.enclosing?)));
        classes.skip(1).map(|class| class.name.as_str())
    }
}

struct FileScope<'p> {
    id: FileId,
    file: &'p File,
    /// The unqualified names in its text, but for those of methods' type parameters.
    words: BTreeSet<&'p str>,
    /// Generated code may name the JDK's classes of its own accord.
    jdk_names: BTreeMap<String, String>,
}

impl<'p> FileScope<'p> {
    fn of(classes: &Classes<'p>, id: FileId) -> Self {
        let file = classes.program.file(id);
        let mut words: BTreeSet<&str> =
            UNQUALIFIED.find_iter(&file.text).map(|word| word.as_str()).chain(OWN).collect();
        for name in method_type_parameters(&file.text) {
            words.remove(name);
        }
        let scope = FileScope { id, file, words, jdk_names: BTreeMap::new() };
        let own = OWN.map(|name| format!("java.lang.{name}"));
        let jdk = classes.by_name.range("java.".."java/").map(|(name, _)| *name).chain(own.iter().map(String::as_str));
        FileScope { jdk_names: scope.short_names(classes, jdk, ""), ..scope }
    }

    /// `around` is the binary name of the loop's class.
    fn short_names<'a>(
        &self,
        classes: &Classes,
        names: impl Iterator<Item = &'a str>,
        around: &str,
    ) -> BTreeMap<String, String> {
        names.filter_map(|name| Some((name.to_owned(), self.short_name(classes, name, around)?))).collect()
    }

    /// A simple name is used only if no other class or type parameter in the whole program has it, so nothing can hide it.
    fn short_name(&self, classes: &Classes, name: &str, around: &str) -> Option<String> {
        let class = classes.by_name.get(name);
        let simple = class.map(|class| simple_name(classes.program, class)).or(name.strip_prefix("java.lang."))?;
        let is_sole = classes.bearers.get(simple).is_some_and(|names| names.len() == 1 && names.contains(name));
        if is_sole && simple.len() > 2 && self.words.contains(simple) && self.is_in_scope(classes, name, simple, around)
        {
            return Some(simple.to_owned());
        }
        let outer = classes.program.class(class.filter(|class| !class.is_local)?.enclosing?);
        Some(format!("{}.{simple}", self.short_name(classes, &outer.name, around)?))
    }

    fn is_in_scope(&self, classes: &Classes, name: &str, simple: &str, around: &str) -> bool {
        let container = name[..name.len() - simple.len()].trim_end_matches(['.', '$']);
        let imported = [simple, "*"].map(|last| format!("{}.{last}", container.replace('$', ".")));
        let is_own_package = self.file.unit.package.as_deref().unwrap_or_default() == container;
        let encloses = around == container || classes.enclosing(around).any(|outer| outer == container);
        let imports = || self.file.unit.imports.iter().map(|import| &import.name);
        // An imported class need not be in the program's tables.
        let is_hidden = imports().any(|import| import.rsplit('.').next() == Some(simple) && *import != imported[0]);
        !is_hidden
            && (container == "java.lang"
                || is_own_package
                || encloses
                || imports().any(|import| imported.contains(import)))
    }
}

/// The program's tables lack these. A name too many only makes generated code longer.
fn method_type_parameters(text: &str) -> Vec<&str> {
    let mut names = vec![];
    for list in TYPE_PARAMETERS.captures_iter(text).filter_map(|found| found.get(1)) {
        let (mut depth, mut starts_one) = (0, true);
        for piece in list.as_str().split_inclusive(['<', '>', ',']) {
            let first = UNQUALIFIED.find(piece).filter(|_| starts_one);
            names.extend(first.map(|word| word.as_str()));
            depth += i32::from(piece.ends_with('<')) - i32::from(piece.ends_with('>'));
            starts_one = depth == 0 && piece.ends_with(',');
            if depth < 0 {
                break;
            }
        }
    }
    names
}

fn simple_name<'p>(program: &Program, class: &'p Class) -> &'p str {
    let nested = class.enclosing.and_then(|outer| class.name.strip_prefix(&program.class(outer).name));
    let nested = nested.map(|name| name.trim_start_matches(|c: char| c == '$' || c.is_ascii_digit()));
    nested.unwrap_or_else(|| class.name.rsplit('.').next().unwrap_or_default())
}
