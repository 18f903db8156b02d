//! From the program's symbols to their syntax.

use std::collections::HashMap;

use super::syntax::Node;
use crate::java::ast::{ClassDecl, Expr, LocalId, Member, MethodDecl, Span, StmtKind};
use crate::java::program::{ClassId, FieldId, FileId, MethodId, Program};

#[derive(Default)]
pub struct Declarations<'p> {
    pub classes: HashMap<ClassId, &'p ClassDecl>,
    pub methods: HashMap<MethodId, &'p MethodDecl>,
    /// The initialisers of final fields.
    pub final_fields: HashMap<FieldId, &'p Expr>,
    /// The initialisers of local variables that are assigned nowhere else.
    pub final_locals: HashMap<(FileId, LocalId), &'p Expr>,
    bodies: HashMap<FileId, Vec<(Span, ClassId)>>,
}

impl<'p> Declarations<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut found = Declarations::default();
        for (number, source) in program.files.iter().enumerate() {
            let file = FileId(number as u32);
            let mut assigned = vec![];
            for class in &source.unit.classes {
                Node::Class(class).walk(|node| {
                    assigned.extend(node.assigned_local());
                    found.enter(program, file, node);
                });
            }
            for local in assigned {
                found.final_locals.remove(&(file, local));
            }
        }
        found
    }

    fn enter(&mut self, program: &Program, file: FileId, node: Node<'p>) {
        match node {
            Node::Class(class @ ClassDecl { id: Some(id), .. }) => {
                self.classes.insert(*id, class);
                self.bodies.entry(file).or_default().push((class.span, *id));
                for member in &class.members {
                    match member {
                        Member::Method(method) => self.methods.extend(method.id.map(|id| (id, method))),
                        Member::Field(field) => {
                            let id = field.id.filter(|id| program.field(*id).is_final);
                            self.final_fields.extend(id.zip(field.init.as_ref()));
                        }
                        _ => {}
                    }
                }
            }
            Node::Stmt(stmt) => {
                if let StmtKind::Local(declarators) = &stmt.kind {
                    let initialised =
                        declarators.iter().filter_map(|it| Some(((file, it.variable.id), it.init.as_ref()?)));
                    self.final_locals.extend(initialised);
                }
            }
            _ => {}
        }
    }

    /// The innermost class whose body holds the span.
    pub fn class_at(&self, file: FileId, span: Span) -> Option<ClassId> {
        let around = self.bodies.get(&file)?.iter().filter(|(body, _)| body.contains(span) && *body != span);
        around.max_by_key(|(body, _)| body.start).map(|(_, class)| *class)
    }
}
