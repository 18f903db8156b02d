//! Walking a syntax tree, into lambdas and class bodies too.

use crate::java::ast::{ClassDecl, Expr, ExprKind, LambdaBody, LocalId, Member, Stmt, StmtKind, Switch, Symbol};

#[derive(Clone, Copy)]
pub enum Node<'p> {
    Class(&'p ClassDecl),
    Stmt(&'p Stmt),
    Expr(&'p Expr),
}

impl<'p> Node<'p> {
    /// Visits this node and all inside it, in no particular order.
    pub fn walk(self, mut visit: impl FnMut(Node<'p>)) {
        let mut pending = Pending(vec![self]);
        while let Some(node) = pending.0.pop() {
            visit(node);
            match node {
                Node::Class(class) => pending.members(class),
                Node::Stmt(stmt) => pending.inside_stmt(stmt),
                Node::Expr(expr) => pending.inside_expr(expr),
            }
        }
    }

    /// The local variable that this very node assigns or steps.
    pub fn assigned_local(self) -> Option<LocalId> {
        match self {
            Node::Expr(Expr { kind: ExprKind::Assign { target, .. } | ExprKind::Step { target, .. }, .. }) => {
                local(target)
            }
            _ => None,
        }
    }
}

pub fn unparenthesised(mut expr: &Expr) -> &Expr {
    while let ExprKind::Paren(inner) = &expr.kind {
        expr = inner;
    }
    expr
}

pub fn symbol(expr: &Expr) -> Option<Symbol> {
    match unparenthesised(expr).kind {
        ExprKind::Name { symbol, .. } | ExprKind::Select { symbol, .. } => Some(symbol),
        _ => None,
    }
}

pub fn local(expr: &Expr) -> Option<LocalId> {
    match symbol(expr) {
        Some(Symbol::Local(id)) => Some(id),
        _ => None,
    }
}

pub fn names_type(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Type) || matches!(symbol(expr), Some(Symbol::Class(_) | Symbol::Package))
}

struct Pending<'p>(Vec<Node<'p>>);

impl<'p> Pending<'p> {
    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) {
        self.0.extend(exprs.into_iter().map(Node::Expr));
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = &'p Stmt>) {
        self.0.extend(stmts.into_iter().map(Node::Stmt));
    }

    fn members(&mut self, class: &'p ClassDecl) {
        for member in &class.members {
            match member {
                Member::Field(field) => self.exprs(&field.init),
                Member::Method(method) => self.stmts(&method.body),
                Member::Initializer { body, .. } => self.stmts([body]),
                Member::Class(class) => self.0.push(Node::Class(class)),
                Member::EnumConstant { creation, .. } => self.exprs([creation]),
            }
        }
    }

    fn switch(&mut self, switch: &'p Switch) {
        self.exprs([&*switch.selector]);
        for case in &switch.cases {
            self.exprs(&case.guard);
            self.stmts(&case.body);
        }
    }

    fn inside_stmt(&mut self, stmt: &'p Stmt) {
        match &stmt.kind {
            StmtKind::Empty | StmtKind::Break(_) | StmtKind::Continue(_) => {}
            StmtKind::Block(stmts) => self.stmts(stmts),
            StmtKind::Local(declarators) => self.exprs(declarators.iter().flat_map(|it| &it.init)),
            StmtKind::Class(class) => self.0.push(Node::Class(class)),
            StmtKind::Expr(expr) | StmtKind::Yield(expr) | StmtKind::Throw(expr) => self.exprs([expr]),
            StmtKind::Return(value) => self.exprs(value),
            StmtKind::If { cond, then, otherwise } => {
                self.exprs([cond]);
                self.stmts([&**then].into_iter().chain(otherwise.as_deref()));
            }
            StmtKind::While { cond: expr, body }
            | StmtKind::DoWhile { body, cond: expr }
            | StmtKind::ForEach { source: expr, body, .. }
            | StmtKind::Synchronized { lock: expr, body } => {
                self.exprs([expr]);
                self.stmts([&**body]);
            }
            StmtKind::For { init, cond, update, body } => {
                self.exprs(cond.iter().chain(update));
                self.stmts(init.iter().chain([&**body]));
            }
            StmtKind::Labelled { body, .. } => self.stmts([&**body]),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try { resources, body, catches, finally } => {
                self.stmts(resources.iter().chain([&**body]).chain(finally.as_deref()));
                self.stmts(catches.iter().map(|catch| &catch.body));
            }
            StmtKind::Assert { cond, message } => self.exprs(message.iter().chain([cond])),
        }
    }

    fn inside_expr(&mut self, expr: &'p Expr) {
        match &expr.kind {
            ExprKind::Literal
            | ExprKind::Null
            | ExprKind::Name { .. }
            | ExprKind::This { .. }
            | ExprKind::Super
            | ExprKind::ClassLiteral
            | ExprKind::Type => {}
            ExprKind::Select { target: inner, .. }
            | ExprKind::Paren(inner)
            | ExprKind::Unary { operand: inner, .. }
            | ExprKind::Step { target: inner, .. }
            | ExprKind::Cast(inner)
            | ExprKind::InstanceOf { operand: inner, .. }
            | ExprKind::Lambda { body: LambdaBody::Expr(inner), .. }
            | ExprKind::MethodRef { target: inner, .. } => self.exprs([&**inner]),
            ExprKind::Index { array: left, index: right }
            | ExprKind::Binary { left, right, .. }
            | ExprKind::Assign { target: left, value: right, .. } => self.exprs([&**left, right]),
            ExprKind::Call { target, args, .. } => self.exprs(args.iter().chain(target.as_deref())),
            ExprKind::New { outer, args, body, .. } => {
                self.exprs(args.iter().chain(outer.as_deref()));
                self.0.extend(body.as_deref().map(Node::Class));
            }
            ExprKind::NewArray { dimensions, elements, .. } => {
                self.exprs(dimensions.iter().chain(elements.iter().flatten()));
            }
            ExprKind::Conditional { cond, then, otherwise } => self.exprs([&**cond, then, otherwise]),
            ExprKind::Lambda { body: LambdaBody::Block(body), .. } => self.stmts([&**body]),
            ExprKind::Switch(switch) => self.switch(switch),
        }
    }
}
