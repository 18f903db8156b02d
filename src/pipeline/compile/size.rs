//! A generous estimate of a method's bytecode, for a file whose own errors keep javac from measuring it.

use crate::java::ast::{ClassDecl, Member, Span};
use crate::java::code_tokens;
use crate::pipeline::analyze::Loop;
use crate::pipeline::draft::Draft;

/// The JVM's limit on the code of one method.
const LIMIT: usize = 65_535;

/// Ordinary code takes one or two bytes for a token. A list of boxed arguments, which is among the densest, takes six.
const BYTES_PER_TOKEN: usize = 6;

/// The translated loops whose methods may have outgrown the limit.
pub fn at_risk<'a>(draft: &'a Draft, classes: &[ClassDecl]) -> Vec<&'a Loop> {
    let is_at_risk = |listed: &&Loop| {
        let region = Span { start: listed.region.start, end: listed.region.end };
        let parts = classes.iter().find(|class| class.span.contains(region)).map(|class| method_around(class, region));
        let text = |span: Span| {
            let inside = draft.loops.iter().flat_map(|(_, edits)| edits).filter(|edit| span.range().contains(&edit.at));
            inside.fold(draft.own[span.range()].to_owned(), |text, edit| text + "\n" + &edit.text)
        };
        bytes(&parts.into_iter().flatten().map(text).collect::<Vec<_>>().join("\n")) > LIMIT
    };
    draft.loops.iter().map(|(listed, _)| listed).filter(is_at_risk).collect()
}

/// The text that is compiled into one method with the loop. Initialisers and constructors count as one.
fn method_around(class: &ClassDecl, region: Span) -> Vec<Span> {
    let mut initialisers = Vec::new();
    for member in &class.members {
        match member {
            Member::Class(inner) if inner.span.contains(region) => return method_around(inner, region),
            Member::Method(method) if method.name == "<init>" => initialisers.push(method.span),
            Member::Method(method) if method.span.contains(region) => return vec![method.span],
            Member::Field(field) => initialisers.push(field.span),
            Member::Initializer { body, .. } => initialisers.push(body.span),
            Member::EnumConstant { creation, .. } => initialisers.push(creation.span),
            Member::Class(_) | Member::Method(_) => {}
        }
    }
    initialisers
}

fn bytes(code: &str) -> usize {
    let code = code_tokens(code);
    let tokens: Vec<&str> = code.iter().map(|token| &*token.text).collect();
    // javac repeats a `finally` block for each way out of its `try`.
    let exits = 2 + tokens.iter().filter(|it| ["return", "break", "continue", "yield", "catch"].contains(it)).count();
    let (mut total, mut copies, mut outer) = (0_usize, 1_usize, Vec::new());
    for (place, token) in tokens.iter().enumerate() {
        match *token {
            "{" => {
                outer.push(copies);
                copies = copies.saturating_mul(if tokens[..place].ends_with(&["finally"]) { exits } else { 1 });
            }
            "}" => copies = outer.pop().unwrap_or(1),
            _ => total = total.saturating_add(copies.saturating_mul(BYTES_PER_TOKEN)),
        }
    }
    total
}

#[test]
fn comments_cost_nothing_and_a_finally_block_counts_for_each_exit() {
    assert_eq!(bytes("f(\"a b c\"); // one two"), 5 * BYTES_PER_TOKEN);
    assert_eq!(bytes(r"// a comment ends here:\u000a f();"), 4 * BYTES_PER_TOKEN);
    assert_eq!(bytes("try { return; } finally { n++; }"), (4 + 3 * 4) * BYTES_PER_TOKEN);
}
