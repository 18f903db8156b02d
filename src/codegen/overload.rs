//! The overload that takes a `JavaRDD` in place of a loop's collection, as in the paper's Figure 1.

use serde::{Deserialize, Serialize};

use super::edit::{Edit, after, margin_at};
use super::lines::{Lines, commented, encodable};
use super::syntax::listed;
use crate::ir::{Fragment, JavaType};
use crate::java::ast::{ClassDecl, Member, MethodDecl, Span, Variable};
use crate::java::program::Method;
use crate::java::{File, Formatting, Program, code_tokens, spells, tokens};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Overload {
    /// The method that it calls.
    original: Span,
    method: String,
    parameter: String,
    header: String,
    arguments: String,
    returns: bool,
}

fn method_around(class: &ClassDecl, span: Span) -> Option<&MethodDecl> {
    class.members.iter().find_map(|member| match member {
        Member::Method(method) if method.span.contains(span) => Some(method),
        Member::Class(inner) => method_around(inner, span),
        _ => None,
    })
}

impl Overload {
    /// There is one if the loop ranges over a parameter that an `RddList` can stand for.
    pub fn of(program: &Program, file: &File, fragment: &Fragment) -> Option<Overload> {
        let span = Span { start: fragment.origin.region.start, end: fragment.origin.region.end };
        fragment.source.collection()?;
        let method = file.unit.classes.iter().find_map(|class| method_around(class, span))?;
        let at = method.params.iter().position(|param| param.name == fragment.origin.source_name)?;
        let (param, resolved) = (&method.params[at], program.method(method.id?));
        let is_list = param.ty.is_class("java.util.List");
        let takes_list =
            is_list || param.ty.is_class("java.util.Collection") || param.ty.is_class("java.lang.Iterable");
        let ([element], true) = (param.ty.args(), takes_list && method.name != "<init>") else { return None };
        let rdd = JavaType::class("org.apache.spark.api.java.JavaRDD", vec![element.clone()]);
        let mut erased: Vec<JavaType> = resolved.params.iter().map(JavaType::erased).collect();
        erased[at] = rdd.erased();
        // Another method may have that signature already, or would give the same overload.
        let clashes = |other: &Method| {
            let same =
                other.params.iter().zip(&erased).enumerate().all(|(n, (own, new))| n == at || own.erased() == *new);
            other.name == method.name
                && other.params.len() == erased.len()
                && same
                && !other.params[at].is_class(param.ty.class_name().unwrap_or_default())
        };
        if program.class(resolved.owner).methods.iter().any(|id| clashes(program.method(*id))) {
            return None;
        }

        let text = |from: u32, to: u32| &file.text[from as usize..to as usize];
        let before = text(method.span.start, param.name_span.start);
        let type_start = match at.checked_sub(1) {
            Some(previous) => {
                let from = (method.params[previous].name_span.end - method.span.start) as usize;
                from + code_tokens(&before[from..]).iter().find(|token| token.text == ",")?.range.end
            }
            None => parameters_start(before, &method.name)?,
        };
        let after = text(param.name_span.start, method.body.as_ref()?.span.start);
        let space = if at == 0 { "" } else { " " };
        let header = format!("{}{space}{rdd} {}", without_override(&before[..type_start]), trimmed(after));
        let cast = if is_list { String::new() } else { format!("({}) ", param.ty) };
        let argument = |(n, param): (usize, &Variable)| match n == at {
            true => format!("{cast}casper.runtime.spark.RddList.of({})", param.name),
            false => param.name.clone(),
        };
        Some(Overload {
            original: method.span,
            method: method.name.clone(),
            parameter: param.name.clone(),
            header,
            arguments: listed(method.params.iter().enumerate().map(argument)),
            returns: resolved.result != JavaType::Void,
        })
    }

    /// Puts it after the original method. `id` is the fragment's.
    pub fn edit(&self, id: &str, text: &str) -> Edit {
        let values = [
            ("id", commented(id)),
            ("method", self.method.clone()),
            ("parameter", self.parameter.clone()),
            ("header", self.header.clone()),
            ("arguments", self.arguments.clone()),
            ("returns", if self.returns { "yes" } else { "" }.to_owned()),
        ];
        let (formatting, margin) = (Formatting::of(text), margin_at(text, self.original.start as usize));
        let method = Lines::from_template("overload.java", &values, &[]).render(&formatting, margin);
        let inserted = format!("{0}{0}{margin}{method}", formatting.line_end);
        after(text, self.original.end as usize, encodable(&inserted, text))
    }
}

/// The offset after the `(` that opens the parameters in a method's header.
fn parameters_start(header: &str, method: &str) -> Option<usize> {
    let code = code_tokens(header);
    // An annotation may have the method's name.
    let is_name =
        |three: &&[_]| spells(&three[1..], &[method, "("]) && !["@", "."].iter().any(|it| spells(three, &[it]));
    Some(code.windows(3).find(is_name)?[2].range.end)
}

/// The overload overrides nothing.
fn without_override(header: &str) -> String {
    const SPELLINGS: [&[&str]; 2] = [&["@", "Override"], &["@", "java", ".", "lang", ".", "Override"]];
    let code = code_tokens(header);
    let found = (0..code.len()).find_map(|at| Some((at, SPELLINGS.iter().find(|it| spells(&code[at..], it))?.len())));
    let Some((at, length)) = found else { return header.to_owned() };
    format!("{}{}", &header[..code[at].range.start], header[code[at + length - 1].range.end..].trim_start())
}

/// The end of a header without its white space, unless a line comment needs its line end to leave the brace alone.
fn trimmed(header: &str) -> &str {
    if tokens(header).last().is_some_and(|token| token.text.starts_with("//")) { header } else { header.trim_end() }
}

#[test]
fn a_header_is_read_past_its_comments_strings_and_annotations() {
    let header = r#"@Doc("sum(xs)") /* no @Override */ @sum(1) @Override int sum /* all */ ("#;
    assert_eq!(parameters_start(&format!("{header}List<Integer> "), "sum"), Some(header.len()));
    assert_eq!(without_override(header), r#"@Doc("sum(xs)") /* no @Override */ @sum(1) int sum /* all */ ("#);
    assert_eq!(without_override("public @java.lang.Override\n    int f("), "public int f(");
    assert_eq!(trimmed("xs) // all\n"), "xs) // all\n");
    assert_eq!(trimmed("xs) /* http://a */ "), "xs) /* http://a */");
}
