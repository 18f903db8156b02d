//! Makes sure that a call which is spelt again at the loop selects the method that it selected in the program.
//!
//! ```java
//! int weigh(Object value) { .. }
//! private int weigh(String value) { .. }    // in sight at the loop, but not in the inlined method that calls `weigh`
//! ```

use super::{declarable, is_this_retyped, may_use};
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::state::Cursor;
use crate::analysis::lower::values::Value;
use crate::analysis::syntax::Node;
use crate::ir::{JavaType, Kind};
use crate::java::ast::{Expr, ExprKind};
use crate::java::program::{ClassId, Method, MethodId, Visibility};

/// Whether the call or `new`, spelt at the loop, could select another of the program's overloads. One may be in
/// sight there that was not at the call, or an operand may have another type.
pub fn may_pick_another(cx: &Cursor, id: MethodId, call: &Expr) -> bool {
    let (method, caller) = (cx.program.method(id), cx.class());
    let target = if let ExprKind::Call { target, .. } = &call.kind { target.as_deref() } else { None };
    let is_lost = |ty: &JavaType| *ty != JavaType::Null && (declarable(cx, ty) != *ty || cx.types.is_spelt_raw(ty));
    let has_lost_type = |operand: Node| matches!(operand, Node::Expr(it) if is_lost(&it.ty));
    let is_retyped =
        Node::Expr(call).children().into_iter().any(has_lost_type) || target.is_none() && is_this_retyped(cx);
    // A static method is called on the class that declares it, whose private methods a subclass does not inherit.
    let is_moved = caller != cx.loop_class()
        || method.is_static && target.and_then(|target| cx.types.class_of(&target.ty)) != Some(method.owner);
    let package = |class: ClassId| cx.program.class(class).name.rsplit_once('.').map(|(package, _)| package);
    let was_in_sight = |other: &Method| match other.access {
        Visibility::Public => true,
        Visibility::Package | Visibility::Protected => package(other.owner) == package(caller),
        Visibility::Private => other.owner == caller,
    };
    let is_overload = |other: &Method| {
        let is_related =
            || cx.types.inherits(other.owner, method.owner) || cx.types.inherits(method.owner, other.owner);
        other.name == method.name
            && other.params != method.params
            && (other.params.len() == method.params.len() || other.is_varargs || method.is_varargs)
            && cx.program.class(other.owner).file.is_some()
            && !other.overrides.contains(&id)
            && !method.overrides.iter().any(|above| std::ptr::eq(cx.program.method(*above), other))
            && (other.owner == method.owner || method.name != "<init>" && is_related())
    };
    let competes = |other: &Method| {
        is_overload(other) && may_use(cx, other.access, other.owner) && (is_retyped || !was_in_sight(other))
    };
    (is_retyped || is_moved) && cx.program.methods.iter().any(competes)
}

/// Gives each argument a type with which javac picks the same overload.
pub fn spell_nulls(cx: &Cursor, args: &mut [Value], exprs: &[Expr], method: &Method, spread: bool) -> Lowered<()> {
    for (number, (arg, expr)) in args.iter_mut().zip(exprs).enumerate() {
        let last = method.params.len().saturating_sub(1);
        let param = &method.params[number.min(last)];
        let param = param.component().filter(|_| spread && number >= last).unwrap_or(param);
        // Of an intersection of types, a variable keeps only the first.
        let has_lost_parts = arg.ty != expr.ty && matches!(expr.ty.upper_bound(), JavaType::Intersection(_));
        if expr.ty == JavaType::Null && *arg.term.kind() == Kind::Null {
            arg.ty = declarable(cx, &param.erased());
        } else if arg.ty.erased() != param.erased() && (arg.ty.erased() != expr.ty.erased() || has_lost_parts) {
            return Err(cx.unsupported("an argument of a type that the loop cannot name"));
        }
    }
    Ok(())
}
