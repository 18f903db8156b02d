//! The overload that takes a `JavaRDD` in place of a loop's collection, as in the paper's Figure 1.

use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};

use super::edit::{Edit, after, margin_at};
use super::lines::{Lines, commented, encodable};
use super::syntax::listed;
use crate::ir::{Fragment, JavaType};
use crate::java::ast::{ClassDecl, Member, MethodDecl, Span, Variable};
use crate::java::program::Method;
use crate::java::{File, Formatting, Program};

static OVERRIDE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"@(java\.lang\.)?Override\b\s*").expect("a valid pattern"));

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
                from + before[from..].find(',')? + 1
            }
            None => Regex::new(&format!(r"\b{}\s*\(", regex::escape(&method.name))).ok()?.find(before)?.end(),
        };
        let after = text(param.name_span.start, method.body.as_ref()?.span.start);
        let space = if at == 0 { "" } else { " " };
        let header = format!("{}{space}{rdd} {after}", OVERRIDE.replace(&before[..type_start], ""));
        // A trailing line comment would swallow the brace.
        let header = if after.contains("//") { header } else { header.trim_end().to_owned() };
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
