//! The patterns of `--ignore-call`.
//!
//! ```java
//! log.debug("saw " + line);   // named by `log.debug`, by `Logger.debug` and by `Logger.*`
//! ```

use super::Effects;
use crate::analysis::syntax::unparenthesised;
use crate::java::ast::{Expr, ExprKind};

impl Effects<'_> {
    /// If a pattern names this call, by its target as written or by a class that has the method: that pattern, or the
    /// call's own name where the pattern has a wildcard.
    pub fn is_ignored(&self, call: &Expr) -> Option<String> {
        let ExprKind::Call { target, name, method, .. } = &call.kind else { return None };
        if self.ignored_calls.is_empty() || name == "this" || name == "super" {
            return None;
        }
        let mut owners: Vec<_> = target.iter().filter_map(|target| written(target)).collect();
        let classes = target.iter().filter_map(|target| self.classes.class_of(&target.ty));
        for class in classes.chain(method.map(|id| self.program.method(id).owner)) {
            owners.push(self.program.class(class).name.replace('$', "."));
        }
        let full_names: Vec<_> = owners.iter().map(|owner| format!("{owner}.{name}")).chain([name.clone()]).collect();
        let pattern = self.ignored_calls.iter().find(|pattern| full_names.iter().any(|name| names(pattern, name)))?;
        Some(if pattern.contains('*') { &full_names[0] } else { pattern }.clone())
    }
}

fn written(target: &Expr) -> Option<String> {
    match &unparenthesised(target).kind {
        ExprKind::Name { name, .. } => Some(name.clone()),
        ExprKind::Select { target, name, .. } => {
            Some(written(target).map_or(name.clone(), |it| format!("{it}.{name}")))
        }
        _ => None,
    }
}

/// A pattern gives the last parts of a dotted name; a part that ends in `*` gives only its start.
fn names(pattern: &str, name: &str) -> bool {
    let mut parts = name.rsplit('.');
    pattern.rsplit('.').all(|wanted| {
        parts
            .next()
            .is_some_and(|part| wanted.strip_suffix('*').map_or(part == wanted, |start| part.starts_with(start)))
    })
}
