//! Which method to call in order to reach a loop.

use anyhow::{Result, anyhow};

use super::Texts;
use crate::java::File;
use crate::java::ast::{ClassDecl, Member, Span};
use crate::report::Lines;

/// A method, with its overloads, and the translated loops in it. A loop in a lambda or a local class counts for the
/// method around that.
pub struct Subject {
    /// The class's binary name.
    pub owner: String,
    pub method: String,
    pub file: usize,
    pub fragments: Vec<String>,
}

pub fn subjects(texts: &Texts) -> Result<Vec<Subject>> {
    let mut subjects: Vec<Subject> = vec![];
    for (number, source) in texts.files.iter().enumerate() {
        let mut loops = texts.loops.iter().filter(|it| it.file == number).peekable();
        if loops.peek().is_none() {
            continue;
        }
        let file =
            File::parse(&source.path, &source.original).map_err(|_| anyhow!("{} does not parse", source.path))?;
        let lines = Lines::new(&file.text);
        let package = file.unit.package.as_ref().map_or(String::new(), |package| format!("{package}."));
        let mut methods = vec![];
        file.unit.classes.iter().for_each(|class| collect(class, &format!("{package}{}", class.name), &mut methods));
        for it in loops {
            let line = lines.span(it.line, it.line);
            // Several methods may share the line; the id has the name of the right one.
            let on_line =
                methods.iter().filter(|(_, _, span)| span.range().start < line.end && line.start < span.range().end);
            let Some((owner, method, _)) = on_line.max_by_key(|(_, name, _)| it.id.contains(&format!(".{name}.")))
            else {
                continue;
            };
            match subjects.iter_mut().find(|known| (&known.owner, &known.method) == (owner, method)) {
                Some(known) => known.fragments.push(it.id.clone()),
                None => subjects.push(Subject {
                    owner: owner.clone(),
                    method: method.clone(),
                    file: number,
                    fragments: vec![it.id.clone()],
                }),
            }
        }
    }
    Ok(subjects)
}

fn collect(class: &ClassDecl, name: &str, methods: &mut Vec<(String, String, Span)>) {
    for member in &class.members {
        match member {
            Member::Method(method) => methods.push((name.to_owned(), method.name.clone(), method.span)),
            Member::Class(inner) => collect(inner, &format!("{name}${}", inner.name), methods),
            _ => {}
        }
    }
}
