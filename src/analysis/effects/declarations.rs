//! Finds the syntax that declares a symbol, and the symbol for a piece of syntax.

use std::collections::{HashMap, HashSet};

use crate::analysis::syntax::{Node, assigned_local, unparenthesised};
use crate::ir::JavaType;
use crate::java::ast::{ClassDecl, Expr, ExprKind, LocalId, Member, MethodDecl, Span, Stmt, StmtKind, Symbol};
use crate::java::program::{ClassId, FieldId, FileId, MethodId, Program, Visibility};

#[derive(Default)]
pub struct Declarations<'p> {
    pub classes: HashMap<ClassId, &'p ClassDecl>,
    pub methods: HashMap<MethodId, &'p MethodDecl>,
    /// The initialisers of final fields.
    pub final_fields: HashMap<FieldId, &'p Expr>,
    /// The initialisers of local variables that are assigned nowhere else.
    pub final_locals: HashMap<(FileId, LocalId), &'p Expr>,
    /// For each top-level class, the types that are switched on anywhere in it.
    pub selectors: HashMap<ClassId, Vec<&'p JavaType>>,
    /// The operands of `throw` statements.
    pub thrown: HashSet<(FileId, Span)>,
    bodies: HashMap<FileId, Vec<(Span, ClassId)>>,
}

impl<'p> Declarations<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut found = Declarations::default();
        for file in (0..program.files.len() as u32).map(FileId) {
            let mut assigned = vec![];
            for node in nodes(program, file) {
                match node {
                    Node::Class(class) => found.enter(program, file, class),
                    Node::Stmt(Stmt { kind: StmtKind::Local(declarators), .. }) => {
                        let initialised =
                            declarators.iter().filter_map(|it| Some(((file, it.variable.id), it.init.as_ref()?)));
                        found.final_locals.extend(initialised);
                    }
                    Node::Stmt(Stmt { kind: StmtKind::Throw(exception), .. }) => {
                        found.thrown.insert((file, unparenthesised(exception).span));
                    }
                    Node::Expr(expr) => assigned.extend(assigned_local(expr)),
                    _ => {}
                }
            }
            for class in &program.file(file).unit.classes {
                let mut selectors: Vec<_> = Node::Class(class).descendants().filter_map(selector).collect();
                selectors.dedup();
                found.selectors.extend(class.id.map(|id| (id, selectors)));
            }
            for local in assigned {
                found.final_locals.remove(&(file, local));
            }
        }
        found
    }

    fn enter(&mut self, program: &Program, file: FileId, class: &'p ClassDecl) {
        let Some(id) = class.id else { return };
        self.classes.insert(id, class);
        self.bodies.entry(file).or_default().push((class.span, id));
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

    /// The innermost class whose body holds the span.
    pub fn class_at(&self, file: FileId, span: Span) -> Option<ClassId> {
        let around = self.bodies.get(&file)?.iter().filter(|(body, _)| body.contains(span) && *body != span);
        around.max_by_key(|(body, _)| body.start).map(|(_, class)| *class)
    }

    /// A record's fields, in the order of its components.
    pub fn components(&self, program: &Program, record: ClassId) -> Vec<FieldId> {
        let fields = &program.class(record).fields;
        let components = self.classes.get(&record).into_iter().flat_map(|it| &it.components);
        components.filter_map(|it| fields.iter().copied().find(|id| program.field(*id).name == it.name)).collect()
    }

    /// A private, final array whose own elements never change: its file only indexes, measures, copies or walks it.
    pub fn is_constant_table(&self, program: &Program, id: FieldId) -> bool {
        let field = program.field(id);
        let is_literal = self.final_fields.get(&id).is_some_and(|it| matches!(it.kind, ExprKind::NewArray { .. }));
        let file = program.class(field.owner).file.filter(|_| is_literal && field.access == Visibility::Private);
        let Some(file) = file else { return false };
        let is_table = |expr: &Expr| symbol(expr) == Some(Symbol::Field(id));
        let mut harmless = HashSet::new();
        // A node comes before its parts.
        nodes(program, file).all(|node| {
            let read = match node {
                Node::Stmt(Stmt { kind: StmtKind::ForEach { source, .. }, .. }) => source,
                Node::Expr(expr) => match &expr.kind {
                    _ if is_table(expr) => return harmless.contains(&expr.span),
                    ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => {
                        return !matches!(&unparenthesised(target).kind, ExprKind::Index { array, .. } if is_table(array));
                    }
                    ExprKind::Index { array, .. }
                    | ExprKind::Select { target: array, .. }
                    | ExprKind::Call { target: Some(array), .. } => array,
                    _ => return true,
                },
                _ => return true,
            };
            harmless.insert(read.span);
            true
        })
    }
}

fn nodes(program: &Program, file: FileId) -> impl Iterator<Item = Node<'_>> {
    program.file(file).unit.classes.iter().flat_map(|class| Node::Class(class).descendants())
}

/// The type that a `switch` is on.
pub fn selector(node: Node<'_>) -> Option<&JavaType> {
    match node {
        Node::Stmt(Stmt { kind: StmtKind::Switch(switch), .. })
        | Node::Expr(Expr { kind: ExprKind::Switch(switch), .. }) => Some(&switch.selector.ty),
        _ => None,
    }
}

pub fn symbol(expr: &Expr) -> Option<Symbol> {
    match unparenthesised(expr).kind {
        ExprKind::Name { symbol, .. } | ExprKind::Select { symbol, .. } => Some(symbol),
        _ => None,
    }
}

pub fn names_type(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Type) || matches!(symbol(expr), Some(Symbol::Class(_) | Symbol::Package))
}
