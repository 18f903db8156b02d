//! Generated code for a compact source file, whose class has a name that no code may use. In `Rain.java`:
//!
//! ```java
//! Rain self = this;   // becomes  var self = this;
//! Rain.twice(x)       // becomes  twice(x)
//! ```
//!
//! A use that cannot be respelt with certainty stays, so javac rejects it and the loop is kept.

use std::collections::BTreeSet;

use crate::codegen::Edit;
use crate::ir::Origin;
use crate::java::{Token, TokenKind, code_tokens, is_unqualified, possible_variables, spells};

const OWN_CLASS: &str = "java.lang.invoke.MethodHandles.lookup().lookupClass()";

/// `class` is the file's class, and `own` the user's text.
pub fn avoid_name(class: &str, own: &str, origin: &Origin, edits: &mut [Edit]) {
    // If the user's code has the name, it means another class.
    if possible_variables(own).iter().any(|name| name == class) {
        return;
    }
    let generated = edits.iter().flat_map(|edit| possible_variables(&edit.text));
    let mut hiding: BTreeSet<String> = generated.chain(origin.names_in_scope.iter().cloned()).collect();
    let classes = declared_classes(own);
    hiding.retain(|name| classes.iter().filter(|class| *class == name).count() != 1);
    let respelling = Respelling { class, is_in_nested_class: origin.class != class, hiding };
    edits.iter_mut().for_each(|edit| edit.text = respelling.apply(&edit.text));
}

fn declared_classes(text: &str) -> Vec<String> {
    let declares = |pair: &&[Token<'_>]| ["class", "record", "interface", "enum"].contains(&&*pair[0].text);
    code_tokens(text).windows(2).filter(declares).map(|pair| pair[1].text.to_string()).collect()
}

struct Respelling<'a> {
    class: &'a str,
    is_in_nested_class: bool,
    /// The names that could hide a field of the class.
    hiding: BTreeSet<String>,
}

impl Respelling<'_> {
    fn apply(&self, text: &str) -> String {
        let (code, mut respelt) = (code_tokens(text), text.to_owned());
        for at in (0..code.len()).rev().filter(|&at| code[at].text == self.class && is_unqualified(&code, at)) {
            if let Some((count, new)) = self.replacement(&code[at + 1..]) {
                respelt.replace_range(code[at].range.start..code[at + count].range.end, new);
            }
        }
        respelt
    }

    /// Given the tokens after the class's name: how many of them are replaced along with the name, and by what.
    fn replacement(&self, after: &[Token<'_>]) -> Option<(usize, &'static str)> {
        match after {
            _ if spells(after, &[".", "class"]) => Some((2, OWN_CLASS)),
            // In a nested class, a member of that class could hide the one that is meant.
            _ if self.is_in_nested_class => None,
            [dot, member, rest @ ..] if dot.text == "." && member.kind == TokenKind::Word => {
                let is_hidden = !spells(rest, &["("]) && self.hiding.contains(&*member.text);
                Some((1, if is_hidden { "this." } else { "" }))
            }
            [variable, rest @ ..] if variable.kind == TokenKind::Word && spells(rest, &["=", "this", ";"]) => {
                Some((0, "var"))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn respelt(code: &str, is_in_nested_class: bool) -> String {
        Respelling { class: "Rain", is_in_nested_class, hiding: BTreeSet::from(["n".to_owned()]) }.apply(code)
    }

    #[test]
    fn each_use_of_the_name_is_respelt() {
        let code = "Rain self = this; Rain.n(Rain.n, Rain.MOST);";
        assert_eq!(respelt(code, false), "var self = this; n(this.n, MOST);");
        assert_eq!(respelt("f(Rain.class, Rain.n)", true), format!("f({OWN_CLASS}, Rain.n)"));
    }

    #[test]
    fn literals_comments_and_other_names_stay() {
        let code = r#"f("Rain.n", \u0022Rain.n\u0022, AcidRain.n, sky. Rain.n) /* Rain.n */"#;
        assert_eq!(respelt(code, false), code);
    }

    #[test]
    fn a_comment_may_stand_inside_a_declaration() {
        assert_eq!(declared_classes("record /* of one day */ Day() {} // class Night"), ["Day"]);
    }
}
