//! Local variables that hold the only reference to their object, so that no alias needs a guard.
//!
//! ```java
//! int[] counts = new int[256];              // nothing else can refer to this array,
//! for (int x : xs) counts[x & 255]++;       // so `xs` is another one
//! ```

use super::effects::Effects;
use super::loops::Context;
use super::syntax::{Node, as_local, unparenthesised};
use crate::ir::JavaType;
use crate::java::ast::{Expr, ExprKind, LocalId, Stmt, StmtKind, Symbol};

/// How much of a variable's object can be reached only through that variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unshared {
    No,
    /// The object itself, but perhaps not what it holds.
    Object,
    /// The object and all that it reaches.
    Deeply,
}

/// How much is unshared when the loop starts.
pub fn unshared(context: &Context<'_>, effects: &Effects<'_>, local: LocalId) -> Unshared {
    let scope = context.member();
    let Some(init) = initialiser(scope, local) else { return Unshared::No };
    let is_plain = |args: &[Expr]| args.iter().all(|arg| effects.is_inert(&arg.ty));
    let mut level = match &unparenthesised(init).kind {
        _ if scope.assigned().contains(&local) => return Unshared::No,
        ExprKind::NewArray { elements, .. } if is_plain(elements.as_deref().unwrap_or_default()) => Unshared::Deeply,
        ExprKind::New { args, body: None, .. } if is_jdk(&init.ty) && is_plain(args) => Unshared::Deeply,
        _ => return Unshared::No,
    };
    // Uses after the loop count too if an outer loop comes back to it with the same object, or if it is in a lambda,
    // which may run at any time.
    let around = context.ancestors.iter().filter(|node| node.carries(local));
    let ends = around.filter_map(|node| match node {
        Node::Expr(Expr { kind: ExprKind::Lambda { .. }, .. }) => Some(u32::MAX),
        _ => node.is_loop().then(|| node.span().end),
    });
    let end = ends.max().unwrap_or(context.last().span.start);
    let mut path = vec![];
    visit(scope, &mut path, &mut |expr, path| {
        if expr.span.start < end && matches!(expr.kind, ExprKind::Name { .. }) && as_local(expr) == Some(local) {
            level = level.min(after_use(expr, path, effects));
        }
    });
    level
}

fn is_jdk(ty: &JavaType) -> bool {
    ty.class_name().is_some_and(|name| name.starts_with("java."))
}

pub fn initialiser(scope: Node<'_>, local: LocalId) -> Option<&Expr> {
    scope.descendants().find_map(|node| match node {
        Node::Stmt(Stmt { kind: StmtKind::Local(declarators), .. }) => {
            declarators.iter().find(|one| one.variable.id == local)?.init.as_ref()
        }
        _ => None,
    })
}

fn visit<'p>(node: Node<'p>, path: &mut Vec<Node<'p>>, on: &mut dyn FnMut(&'p Expr, &[Node<'p>])) {
    if let Node::Expr(expr) = node {
        on(expr, path);
    }
    path.push(node);
    node.children().into_iter().for_each(|child| visit(child, path, on));
    path.pop();
}

/// What is still unshared after this use of the variable.
fn after_use(name: &Expr, path: &[Node<'_>], effects: &Effects<'_>) -> Unshared {
    let is_deferred =
        |node: &Node| matches!(node, Node::Class(_) | Node::Expr(Expr { kind: ExprKind::Lambda { .. }, .. }));
    if path.iter().any(is_deferred) {
        return Unshared::No;
    }
    let is_value = |ty: &JavaType| *ty == JavaType::Void || effects.is_immutable(ty);
    let (mut used, mut leaked) = (name, Unshared::No);
    for parent in path.iter().rev() {
        match parent {
            Node::Expr(outer) => match &outer.kind {
                ExprKind::Select { symbol: Symbol::Length, .. } => return Unshared::Deeply,
                ExprKind::Index { .. } if is_value(&outer.ty) => return Unshared::Deeply,
                ExprKind::Index { .. } => (used, leaked) = (outer, Unshared::Object),
                ExprKind::Call { target: Some(target), args, .. }
                    if target.span == used.span && is_value(&outer.ty) =>
                {
                    let plain = args.iter().all(|arg| effects.is_inert(&arg.ty));
                    return if plain { Unshared::Deeply } else { Unshared::Object };
                }
                _ => break,
            },
            Node::Stmt(Stmt { kind: StmtKind::ForEach { variable, .. }, .. }) => {
                return if is_value(&variable.ty) { Unshared::Deeply } else { Unshared::Object };
            }
            _ => break,
        }
    }
    leaked
}
