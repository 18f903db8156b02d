//! Generated code for a compact source file, whose class has a name that no code may use.
//!
//! In `Rain.java`, `Rain self = this` becomes `var self = this`, and `Rain.twice(x)` becomes `twice(x)`. A use that
//! cannot be respelt with certainty stays, so javac rejects it and the loop is kept.

use std::collections::BTreeSet;

use regex::{Captures, Regex};

use crate::codegen::Edit;
use crate::ir::Origin;
use crate::pipeline::directive::COMMENT_OR_LITERAL;

const OWN_CLASS: &str = "java.lang.invoke.MethodHandles.lookup().lookupClass()";

/// `class` is the file's class, and `own` the user's text.
pub fn avoid_name(class: &str, own: &str, origin: &Origin, edits: &mut [Edit]) {
    let pattern = |code: &str| Regex::new(&format!("{}|{code}", COMMENT_OR_LITERAL.as_str())).expect("a valid pattern");
    let words = pattern(r"(\.)?([\w$]+)(\()?");
    let variables = |code: &str| -> Vec<String> {
        let free = words.captures_iter(code).filter(|word| word.get(1).is_none() && word.get(3).is_none());
        free.filter_map(|word| Some(word.get(2)?.as_str().to_owned())).collect()
    };
    // If the user's code has the name, it means another class.
    if variables(own).iter().any(|name| name == class) {
        return;
    }
    let generated = edits.iter().flat_map(|edit| variables(&edit.text));
    let hiding: BTreeSet<String> = generated.chain(origin.names_in_scope.iter().cloned()).collect();
    let declarations = pattern(r"\b(?:class|record|interface|enum)\s+([\w$]+)");
    let classes: Vec<_> = declarations.captures_iter(own).filter_map(|found| Some(found.get(1)?.as_str())).collect();
    let is_sole_class = |name: &str| classes.iter().filter(|class| **class == name).count() == 1;
    let uses = pattern(&format!(r"([\w$.])?{}(?:\.([\w$]+)(\()?|( [\w$]+ = this;))", regex::escape(class)));
    let respelt = |found: &Captures<'_>| match [1, 2, 3, 4].map(|group| found.get(group).map(|it| it.as_str())) {
        [None, Some("class"), None, _] => OWN_CLASS.to_owned(),
        // In a nested class, a member of that class could hide the one that is meant.
        _ if origin.class != class => found[0].to_owned(),
        [None, Some(method), Some(_), _] => format!("{method}("),
        [None, Some(member), None, _] if is_sole_class(member) || !hiding.contains(member) => member.to_owned(),
        [None, Some(field), None, _] => format!("this.{field}"),
        [None, _, _, Some(declarator)] => format!("var{declarator}"),
        _ => found[0].to_owned(),
    };
    edits.iter_mut().for_each(|edit| edit.text = uses.replace_all(&edit.text, respelt).into_owned());
}
