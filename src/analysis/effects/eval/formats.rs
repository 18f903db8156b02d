//! What `String.format` and its like call on their arguments.
//!
//! ```java
//! String.format("%s: %d", item, count)
//! ```
//!
//! `%s` calls `toString`, or `formatTo` on a `Formattable`. `%h` calls `hashCode`. `%t` reads the fields of a
//! `TemporalAccessor`, and a `MessageFormat` asks a `Number` for its value.

use super::protocol;
use crate::analysis::effects::callee::Protocol;
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::IsCostly;
use crate::analysis::effects::state::{CodeSite, Object, ProtocolCalls, Value};
use crate::ir::Constant;
use crate::java::ast::{Expr, ExprKind};
use crate::java::program::ClassId;

/// A formatter calls the methods of these types, which analysis does not follow.
const CALLED_BACK: [&str; 3] = ["java.util.Formattable", "java.time.temporal.TemporalAccessor", "java.lang.Number"];

/// The pattern of what may be a call of a formatter, if it is a constant.
pub fn pattern(call: &Expr) -> Option<String> {
    let ExprKind::Call { target, args, name, .. } = &call.kind else { return None };
    let first =
        target.as_deref().filter(|_| name == "formatted").into_iter().chain(args).find(|it| it.ty.is_string())?;
    match &first.constant {
        Some(Constant::Str(units)) if name.starts_with("format") => Some(String::from_utf16_lossy(units)),
        _ => None,
    }
}

fn may_hash(pattern: &str) -> bool {
    pattern.split('%').skip(1).any(|rest| matches!(rest.chars().find(char::is_ascii_alphabetic), Some('h' | 'H')))
}

pub fn note_pattern(protocols: &mut ProtocolCalls, call: &Expr) {
    if pattern(call).is_some_and(|pattern| !may_hash(&pattern)) {
        protocols.note_unhashed_format(CodeSite::of(call));
    }
}

/// The call at `site` formats these objects.
pub fn format(query: &mut Query, objects: &Value, site: CodeSite) -> Fallible<()> {
    let classes = query.classes;
    let is_called_back =
        |class: &ClassId| classes.is_users(*class) && CALLED_BACK.iter().any(|it| classes.extends(*class, it));
    for &id in objects {
        let Some(class) = query.heap.class_of(id) else { continue };
        if is_called_back(&class) {
            return Err(Fault::unknown(format!("may call any method of a `{}`", classes.simple_name(class))));
        }
        if let Object::Existing(origin, ty) = &*query.heap.object(id) {
            for heir in classes.instantiable(class).filter(is_called_back) {
                query.findings.admit(query.program.class(heir), false);
                query.findings.guard_class(*origin, ty);
            }
        }
    }
    protocol::call(query, Protocol::Text, objects, &Value::new())?;
    if query.protocols.format_may_hash(site) {
        // A computed pattern may also pad to any width.
        query.findings.note(IsCostly);
        protocol::call(query, Protocol::Hash, objects, &Value::new())?;
    }
    Ok(())
}
