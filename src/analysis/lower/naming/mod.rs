//! What generated code may name where the loop stands. Code from another method is spelt there too, and may mention
//! classes, members and type variables that are out of sight.
//!
//! ```java
//! for (Item item : items) tally.note(item);    // `note` writes a private field of `Tally`, which the loop cannot name
//! ```

mod literals;
mod overloads;

pub use self::literals::{constant_piece, spelled_constant, string_literal};
pub use self::overloads::{may_pick_another, spell_nulls};
use super::interrupt::Lowered;
use super::state::Cursor;
use super::values::Name;
use crate::analysis::syntax::{Node, unparenthesised};
use crate::ir::{FieldRef, JavaType};
use crate::java::ast::{Expr, ExprKind, Stmt, StmtKind, Variable};
use crate::java::program::{ClassId, FieldId, Visibility};

/// Whether the loop's class may use a member of `owner` that has this access.
pub fn may_use(cx: &Cursor, access: Visibility, owner: ClassId) -> bool {
    let here = cx.loop_class();
    let package = |class| cx.program.class(class).name.rsplit_once('.').map(|(package, _)| package);
    match access {
        Visibility::Public => true,
        Visibility::Package | Visibility::Protected => package(owner) == package(here),
        Visibility::Private => cx.types.outermost(owner) == cx.types.outermost(here),
    }
}

/// Whether the class's name can be written at the loop, and means this class there.
pub fn may_name(cx: &Cursor, id: ClassId) -> bool {
    let class = cx.program.class(id);
    if class.is_local {
        return !class.is_anonymous && !cx.is_inlined();
    }
    let is_inherited = |outer| class.access == Visibility::Protected && cx.types.inherits(cx.loop_class(), outer);
    (may_use(cx, class.access, id) || class.enclosing.is_some_and(is_inherited))
        && class.enclosing.map_or_else(|| !cx.hiding().hides_class(cx.program, id), |outer| may_name(cx, outer))
}

/// How to write, at the loop, the type that the present method calls `name`. `None` if that is not certain.
pub fn respelled(cx: &Cursor, name: &str) -> Option<String> {
    const COMMON: [&str; 4] = ["String", "Number", "Comparable", "CharSequence"];
    let qualified = format!("java.lang.{name}");
    let is_java_lang = COMMON.contains(&name) || JavaType::class(&qualified, vec![]).unboxed().is_some();
    let bears_it = |other: &str| other != qualified && other.rsplit(['.', '$']).next() == Some(name);
    let imports = cx.program.file(cx.file()).unit.imports.iter().map(|import| &import.name);
    let is_hidden = cx.program.classes.iter().map(|class| &class.name).chain(imports).any(|other| bears_it(other));
    if may_quote(cx) { Some(name.to_owned()) } else { (is_java_lang && !is_hidden).then_some(qualified) }
}

pub fn field_ref(cx: &Cursor, id: FieldId) -> FieldRef {
    let field = cx.program.field(id);
    FieldRef {
        owner: cx.types.class_type(field.owner),
        name: field.name.clone(),
        is_static: field.is_static,
        accessible: may_use(cx, field.access, field.owner) && may_name(cx, field.owner),
    }
}

/// The type itself or a supertype, with which a variable can be declared at the loop.
pub fn declarable(cx: &Cursor, ty: &JavaType) -> JavaType {
    let is_foreign = |part: &JavaType| match part {
        JavaType::Variable { .. } => cx.is_inlined(),
        JavaType::Class { .. } => {
            cx.types.class_of(part).is_some_and(|id| !cx.program.class(id).is_local && !may_name(cx, id))
        }
        _ => false,
    };
    let fits = |ty: &JavaType| ty.is_denotable() && !ty.any(&is_foreign);
    match ty {
        JavaType::Void => JavaType::Void,
        _ => [ty.upper_bound(), ty.erased()].into_iter().find(fits).unwrap_or_else(JavaType::object),
    }
}

pub fn type_of(cx: &Cursor, expr: &Expr) -> Lowered<JavaType> {
    if expr.ty.any(&|part| *part == JavaType::Unknown) {
        return Err(cx.unresolved(expr.span));
    }
    Ok(declarable(cx, &expr.ty))
}

pub fn variable_type(cx: &Cursor, variable: &Variable) -> Lowered<JavaType> {
    if variable.ty.any(&|part| *part == JavaType::Unknown) {
        return Err(cx.unresolved(variable.name_span));
    }
    Ok(declarable(cx, &variable.ty))
}

/// Whether the present method's text can be copied to the loop, because its names of types mean the same there.
pub fn may_quote(cx: &Cursor) -> bool {
    let is_generic = |node: Node| node.declared().iter().any(|variable| declarable(cx, &variable.ty) != variable.ty);
    cx.class() == cx.loop_class()
        && (!cx.is_inlined() || !cx.scope().descendants().any(is_generic))
        && !is_this_retyped(cx)
}

/// Whether `this` has other type arguments here than it has in the method that is followed.
pub fn is_this_retyped(cx: &Cursor) -> bool {
    let class = cx.class();
    !cx.program.class(class).type_parameters.is_empty()
        && cx.this().is_some_and(|this| this.from.input != Some(Name::This(class)))
}

/// The simple names that mean another class at the loop than in other methods, and that no qualifier would set right.
pub fn hidden_names<'p>(cx: &Cursor<'_, 'p>) -> Vec<&'p str> {
    let classes = &cx.program.classes;
    let last = |name: &'p str| name.rsplit(['.', '$']).next().unwrap_or_default();
    let locals = cx.context.member().descendants().filter_map(|node| match node {
        Node::Stmt(Stmt { kind: StmtKind::Class(class), .. }) => Some(class.name.as_str()),
        _ => None,
    });
    let hides_any = |name: &&str| classes.iter().any(|class| last(&class.name) == *name);
    // A class of the unnamed package has only its simple name.
    let around = std::iter::successors(Some(cx.loop_class()), |class| cx.program.class(*class).enclosing);
    let is_member = |of| around.clone().any(|class| cx.types.inherits(class, of));
    let members = classes.iter().filter(|class| class.enclosing.is_some_and(is_member)).map(|class| &class.name);
    let imports = cx.program.file(cx.loop_file()).unit.imports.iter().map(|import| &import.name);
    let hides_unnamed = |name: &&str| cx.effects.class_named(name).is_some();
    locals.filter(hides_any).chain(members.chain(imports).map(|name| last(name)).filter(hides_unnamed)).collect()
}

/// A short name for the array or container that an expression gives.
pub fn name_of(expr: &Expr) -> String {
    match &unparenthesised(expr).kind {
        ExprKind::Name { name, .. } | ExprKind::Select { name, .. } => name.clone(),
        ExprKind::Index { array, .. } => name_of(array),
        ExprKind::Call { target: Some(target), args, .. } if !args.is_empty() => name_of(target),
        ExprKind::Call { name, .. } => name.clone(),
        _ => "result".to_owned(),
    }
}
