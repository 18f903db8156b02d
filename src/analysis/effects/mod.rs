//! Purity: what calls and pieces of code read and change, through all callees and overrides.

mod footprint;

pub use footprint::{Base, Footprint, Impurity, Location, OpenCall, Touch};

use crate::ir::{JavaType, Reason};
use crate::java::ast::{Expr, MethodDecl, Span, Stmt};
use crate::java::program::{ClassId, FileId, MethodId, Program};
use crate::models::Models;

pub struct Effects<'p> {
    program: &'p Program,
}

fn unknown<T>(span: Span) -> Result<T, Impurity> {
    Err(Impurity { code: Reason::UnknownCall, message: "its effects are not known".into(), span, help: None })
}

impl<'p> Effects<'p> {
    pub fn new(program: &'p Program, _models: &'p Models, _ignored_calls: &[String]) -> Effects<'p> {
        Effects { program }
    }

    pub fn of_call(&self, _file: FileId, call: &Expr) -> Result<Footprint, Impurity> {
        unknown(call.span)
    }

    pub fn of_expr(&self, _file: FileId, expr: &Expr) -> Result<Footprint, Impurity> {
        unknown(expr.span)
    }

    pub fn of_stmt(&self, _file: FileId, stmt: &Stmt) -> Result<Footprint, Impurity> {
        unknown(stmt.span)
    }

    pub fn of_key(&self, _ty: &JavaType) -> Result<Footprint, Impurity> {
        unknown(Span::default())
    }

    pub fn of_to_string(&self, _ty: &JavaType) -> Result<Footprint, Impurity> {
        unknown(Span::default())
    }

    pub fn of_initialiser(&self, _class: ClassId, _from: ClassId) -> Result<(), Impurity> {
        unknown(Span::default())
    }

    pub fn sole_target(&self, _method: MethodId, _receiver: &JavaType) -> Option<(FileId, &'p MethodDecl, bool)> {
        None
    }

    pub fn is_immutable(&self, ty: &JavaType) -> bool {
        ty.prim().is_some() || ty.unboxed().is_some() || ty.is_string()
    }

    pub fn is_subtype(&self, ty: &JavaType, of: &str) -> bool {
        ty.is_class(of)
    }

    pub fn class_named(&self, name: &str) -> Option<ClassId> {
        self.program.classes.iter().position(|class| class.name == name).map(|at| ClassId(at as u32))
    }

    pub fn is_ignored(&self, _call: &Expr) -> Option<String> {
        None
    }
}
