//! Copies the oracle's facts into a file's tree, matching them by offset.

use std::collections::HashMap;

use super::answer::{Expression, Facts};
use crate::ir::JavaType;
use crate::java::ast::{
    CaseLabel, ClassDecl, CompilationUnit, Expr, ExprKind, LambdaBody, Member, Pattern, Span, Stmt, StmtKind, Switch,
    Symbol, UnaryOp, Variable,
};
use crate::java::program::{ClassId, FieldId, MethodId};

pub fn annotate(unit: &mut CompilationUnit, facts: Facts, types: &[JavaType]) {
    let mut annotator = Annotator {
        types,
        expressions: facts.expressions.into_iter().map(|it| (Span { start: it.start, end: it.end }, it)).collect(),
        variables: facts.variables.into_iter().collect(),
        catches: facts.catches.into_iter().collect(),
        fields: facts.fields.into_iter().collect(),
        methods: facts.methods.into_iter().collect(),
        classes: facts.classes.into_iter().collect(),
        patterns: facts.patterns.into_iter().collect(),
        wrapped: facts.wrapped.into_iter().map(|(method, start, end)| (method, Span { start, end })).collect(),
    };
    for class in &mut unit.classes {
        annotator.class(class);
        if unit.is_compact {
            class.id = annotator.classes.get(&0).copied();
        }
    }
}

struct Annotator<'a> {
    types: &'a [JavaType],
    expressions: HashMap<Span, Expression>,
    variables: HashMap<u32, usize>,
    catches: HashMap<u32, Vec<usize>>,
    fields: HashMap<u32, FieldId>,
    methods: HashMap<u32, MethodId>,
    classes: HashMap<u32, ClassId>,
    patterns: HashMap<u32, (ClassId, Vec<FieldId>)>,
    wrapped: HashMap<u32, Span>,
}

/// Stands for the code that an annotation processor adds to a method. It is unresolved, so no analysis of a call gets
/// past it, while a loop further down in the method is not affected.
fn added_code(brace: Span) -> Stmt {
    let kind = ExprKind::Name { name: "an annotation's code".to_owned(), symbol: Symbol::Unresolved };
    let expr = Expr { span: brace, kind, ty: JavaType::Unknown, constant: None };
    Stmt { span: brace, kind: StmtKind::Expr(expr) }
}

impl Annotator<'_> {
    fn class(&mut self, class: &mut ClassDecl) {
        class.id = self.classes.get(&class.span.end).copied();
        self.variables(&mut class.components);
        for member in &mut class.members {
            match member {
                Member::Field(field) => {
                    field.id = self.fields.get(&field.span.start).copied();
                    self.exprs(&mut field.init);
                }
                Member::Method(method) => {
                    method.id = self.methods.get(&method.span.end).copied();
                    self.variables(&mut method.params);
                    self.stmts(&mut method.body);
                    if let Some(&brace) = self.wrapped.get(&method.span.end)
                        && let Some(Stmt { kind: StmtKind::Block(body), .. }) = &mut method.body
                    {
                        body.insert(0, added_code(brace));
                    }
                }
                Member::Initializer { body, .. } => self.stmt(body),
                Member::Class(class) => self.class(class),
                Member::EnumConstant { creation, .. } => {
                    self.expr_at(Span { start: creation.span.end, ..creation.span }, creation);
                }
            }
        }
    }

    fn variables<'v>(&self, variables: impl IntoIterator<Item = &'v mut Variable>) {
        for variable in variables {
            if let Some(&ty) = self.variables.get(&variable.id.0) {
                variable.ty = self.types[ty].clone();
            }
        }
    }

    fn stmts<'s>(&mut self, stmts: impl IntoIterator<Item = &'s mut Stmt>) {
        stmts.into_iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &mut Stmt) {
        match &mut stmt.kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue(_) => {}
            StmtKind::Block(stmts) => self.stmts(stmts),
            StmtKind::Local(declarators) => {
                for declarator in declarators {
                    self.variables([&mut declarator.variable]);
                    self.exprs(&mut declarator.init);
                }
            }
            StmtKind::Class(class) => self.class(class),
            StmtKind::Expr(expr) | StmtKind::Yield(expr) | StmtKind::Throw(expr) => self.expr(expr),
            StmtKind::Return(value) => self.exprs(value),
            StmtKind::If { cond, then, otherwise } => {
                self.expr(cond);
                self.stmt(then);
                self.stmts(otherwise.as_deref_mut());
            }
            StmtKind::While { cond: expr, body }
            | StmtKind::DoWhile { body, cond: expr }
            | StmtKind::Synchronized { lock: expr, body } => {
                self.expr(expr);
                self.stmt(body);
            }
            StmtKind::For { init, cond, update, body } => {
                self.stmts(init);
                self.exprs(cond.iter_mut().chain(update));
                self.stmt(body);
            }
            StmtKind::ForEach { variable, source, body } => {
                self.variables([variable]);
                self.expr(source);
                self.stmt(body);
            }
            StmtKind::Labelled { body, .. } => self.stmt(body),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try { resources, body, catches, finally } => {
                for resource in resources {
                    match &mut resource.kind {
                        StmtKind::Expr(expr) => self.expr_at(Span { end: expr.span.start, ..expr.span }, expr),
                        _ => self.stmt(resource),
                    }
                }
                self.stmt(body);
                for catch in catches {
                    if let Some(types) = self.catches.get(&catch.variable.id.0) {
                        catch.types = types.iter().map(|&ty| self.types[ty].clone()).collect();
                    }
                    self.variables([&mut catch.variable]);
                    self.stmt(&mut catch.body);
                }
                self.stmts(finally.as_deref_mut());
            }
            StmtKind::Assert { cond, message } => {
                self.expr(cond);
                self.exprs(message);
            }
        }
    }

    fn switch(&mut self, switch: &mut Switch) {
        self.expr(&mut switch.selector);
        for case in &mut switch.cases {
            for label in &mut case.labels {
                match label {
                    CaseLabel::Default => {}
                    CaseLabel::Value(value) => self.expr(value),
                    CaseLabel::Pattern(pattern) => self.pattern(pattern),
                }
            }
            self.exprs(&mut case.guard);
            self.stmts(&mut case.body);
        }
    }

    fn pattern(&self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Binding(variable) => self.variables([variable]),
            Pattern::Record { span, parts, record } => {
                *record = self.patterns.get(&span.start).cloned();
                parts.iter_mut().for_each(|part| self.pattern(part));
            }
        }
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e mut Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.expr_at(expr.span, expr);
    }

    fn expr_at(&mut self, key: Span, expr: &mut Expr) {
        self.children(&mut expr.kind);
        let Some(fact) = self.expressions.remove(&key) else { return };
        expr.ty = self.types[fact.ty].clone();
        expr.constant = fact.constant;
        match &mut expr.kind {
            ExprKind::Name { symbol, .. } | ExprKind::Select { symbol, .. } => {
                *symbol = fact.symbol.unwrap_or_default()
            }
            ExprKind::Call { method, spread, .. } => (*method, *spread) = (fact.method, fact.spread),
            ExprKind::New { constructor: method, .. } | ExprKind::MethodRef { method, .. } => *method = fact.method,
            // To javac a negative decimal integer is one literal, since 2147483648 alone is no `int`.
            ExprKind::Unary { op: UnaryOp::Minus, operand }
                if expr.constant.is_some() && operand.constant.is_none() =>
            {
                expr.kind = ExprKind::Literal;
            }
            _ => {}
        }
    }

    fn children(&mut self, kind: &mut ExprKind) {
        match kind {
            ExprKind::Literal
            | ExprKind::Null
            | ExprKind::Name { .. }
            | ExprKind::This { .. }
            | ExprKind::Super { .. }
            | ExprKind::ClassLiteral
            | ExprKind::Type => {}
            ExprKind::Select { target: inner, .. }
            | ExprKind::Paren(inner)
            | ExprKind::Unary { operand: inner, .. }
            | ExprKind::Step { target: inner, .. }
            | ExprKind::Cast(inner)
            | ExprKind::MethodRef { target: inner, .. } => self.expr(inner),
            ExprKind::Index { array: left, index: right }
            | ExprKind::Binary { left, right, .. }
            | ExprKind::Assign { target: left, value: right, .. } => {
                self.expr(left);
                self.expr(right);
            }
            ExprKind::Call { target, args, .. } => self.exprs(target.as_deref_mut().into_iter().chain(args)),
            ExprKind::New { outer, args, body, .. } => {
                self.exprs(outer.as_deref_mut().into_iter().chain(args));
                body.iter_mut().for_each(|class| self.class(class));
            }
            ExprKind::NewArray { dimensions, elements, .. } => {
                self.exprs(dimensions.iter_mut().chain(elements.iter_mut().flatten()));
            }
            ExprKind::Conditional { cond, then, otherwise } => self.exprs([&mut **cond, then, otherwise]),
            ExprKind::InstanceOf { operand, pattern } => {
                self.expr(operand);
                pattern.iter_mut().for_each(|pattern| self.pattern(pattern));
            }
            ExprKind::Lambda { params, body } => {
                self.variables(params);
                match body {
                    LambdaBody::Expr(body) => self.expr(body),
                    LambdaBody::Block(body) => self.stmt(body),
                }
            }
            ExprKind::Switch(switch) => self.switch(switch),
        }
    }
}
