//! What a lambda or the body of a local class uses of the code around it.
//!
//! ```java
//! x -> x * factor + this.offset   // captures the variable `factor`, and uses `this`
//! ```

use std::collections::BTreeMap;

use super::Effects;
use crate::analysis::syntax::Node;
use crate::ir::JavaType;
use crate::java::ast::{Expr, ExprKind, LocalId, Span, Symbol};
use crate::java::program::ClassId;

#[derive(Default)]
pub struct Captures<'p> {
    pub variables: BTreeMap<LocalId, &'p JavaType>,
    pub uses_this: bool,
}

impl<'p> Captures<'p> {
    pub fn of_function(effects: &Effects<'p>, code: &'p Expr) -> Self {
        captures(effects, vec![(Node::Expr(code), code.span)])
    }

    pub fn of_class(effects: &Effects<'p>, class: ClassId) -> Self {
        captures(effects, local_bodies(effects, class))
    }
}

/// The bodies of the class and its superclasses that can see a method's variables.
fn local_bodies<'p>(effects: &Effects<'p>, class: ClassId) -> Vec<(Node<'p>, Span)> {
    let is_local = |class: &ClassId| {
        std::iter::successors(Some(*class), |it| effects.program.class(*it).enclosing)
            .any(|it| effects.program.class(it).is_local)
    };
    let bodies =
        effects.classes.superclasses(class).filter(is_local).filter_map(|it| effects.declarations.classes.get(&it));
    bodies.map(|body| (Node::Class(body), body.span)).collect()
}

/// Code also captures what the local classes that it instantiates do.
fn captures<'p>(effects: &Effects<'p>, mut pending: Vec<(Node<'p>, Span)>) -> Captures<'p> {
    let mut found = Captures::default();
    let own = pending.first().map(|(_, span)| *span).unwrap_or_default();
    let is_inside = |span: Span, local: &LocalId| (span.start..span.end).contains(&local.0);
    let mut seen = vec![];
    while let Some((code, span)) = pending.pop() {
        if seen.contains(&span) {
            continue;
        }
        seen.push(span);
        for expr in code.expressions() {
            match &expr.kind {
                ExprKind::Name { symbol: Symbol::Local(id), .. } if !is_inside(own, id) && !is_inside(span, id) => {
                    found.variables.insert(*id, &expr.ty);
                }
                ExprKind::Name { symbol: Symbol::Field(id), .. } => {
                    found.uses_this |= !effects.program.field(*id).is_static
                }
                ExprKind::This { .. } | ExprKind::Super { .. } => found.uses_this = true,
                ExprKind::Call { target: None, method: Some(id), .. } => {
                    found.uses_this |= !effects.program.method(*id).is_static
                }
                ExprKind::New { constructor: Some(id), .. } | ExprKind::MethodRef { method: Some(id), .. }
                    if effects.program.method(*id).name == "<init>" =>
                {
                    let class = effects.program.method(*id).owner;
                    found.uses_this |= effects.classes.enclosing_of(class).is_some();
                    pending.extend(local_bodies(effects, class));
                }
                _ => {}
            }
            if let ExprKind::New { body: Some(body), .. } = &expr.kind {
                found.uses_this |= body.id.is_some_and(|class| effects.classes.enclosing_of(class).is_some());
            }
        }
    }
    found
}
