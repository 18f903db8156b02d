//! How to name a type where the loop stands, and how to give an expression another.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use super::support::{self, Function};
use super::surroundings::Surroundings;
use super::syntax::{JavaExpr, Precedence, listed, quoted};
use crate::ir::{FieldRef, Fragment, JavaType, Type};

/// A class by its name under `java`.
pub fn jdk(name: &str) -> JavaType {
    JavaType::class(&format!("java.{name}"), vec![])
}

pub fn generic(class: JavaType, argument: JavaType) -> JavaType {
    JavaType::class(class.class_name().unwrap_or_default(), vec![argument])
}

pub fn object() -> Type {
    Type::Ref(JavaType::object())
}

pub fn string() -> Type {
    Type::Ref(JavaType::string())
}

pub fn array_of(component: &Type) -> Type {
    Type::Ref(JavaType::Array(Box::new(java_type(component))))
}

/// A `Text` kept in pieces, which a scan can extend without copying it.
pub fn rope() -> Type {
    Type::Seq(Box::new(Type::Text))
}

/// A `Text` that one slice extends in place.
pub fn builder() -> Type {
    Type::Ref(jdk("lang.StringBuilder"))
}

/// The Java type that holds a value of this type.
pub fn java_type(ty: &Type) -> JavaType {
    match ty {
        Type::Prim(prim) => JavaType::Prim(*prim),
        Type::Seq(_) => generic(support::SEQ.java(), JavaType::object()),
        Type::Heap => JavaType::Void,
        Type::Ref(_) | Type::Text => ty.declared_class().expect("a reference has a class"),
    }
}

/// Whether the JVM can check a cast to this type.
pub fn is_reifiable(ty: &JavaType) -> bool {
    match ty {
        JavaType::Array(component) => is_reifiable(component),
        JavaType::Variable { .. } => false,
        _ => ty.args().iter().all(|arg| *arg == JavaType::Wildcard { upper: None, lower: None }),
    }
}

/// A field's name as `casper.runtime.state.Fields` takes it.
pub fn field_name(field: &FieldRef) -> String {
    quoted(&format!("{}#{}", field.owner.class_name().unwrap_or_default(), field.name))
}

pub struct Types<'a> {
    /// The shorter names that mean a class in this file, by its binary name.
    short: &'a BTreeMap<String, String>,
    in_scope: &'a BTreeSet<String>,
    top_level: &'a str,
}

/// `p.Outer` of `p.Outer$Inner`.
fn before_first_dollar(class: &str) -> &str {
    let simple = class.rfind('.').map_or(0, |dot| dot + 1);
    let nested = class[simple..].match_indices('$').map(|(at, _)| simple + at).find(|at| *at > simple);
    &class[..nested.unwrap_or(class.len())]
}

impl<'a> Types<'a> {
    pub fn new(fragment: &'a Fragment, around: &'a Surroundings) -> Types<'a> {
        let top_level = around.top_level.as_deref().unwrap_or_else(|| before_first_dollar(&fragment.origin.class));
        Types { short: &around.short_names, in_scope: &fragment.origin.names_in_scope, top_level }
    }

    pub fn name(&self, ty: &JavaType) -> String {
        match ty {
            JavaType::Array(component) => format!("{}[]", self.name(component)),
            JavaType::Class { name, source, args } => {
                let class = self.short.get(name).unwrap_or(source);
                let args = listed(args.iter().map(|arg| self.name(arg)));
                if args.is_empty() { class.clone() } else { format!("{class}<{args}>") }
            }
            JavaType::Wildcard { upper: Some(upper), .. } => format!("? extends {}", self.name(upper)),
            JavaType::Wildcard { lower: Some(lower), .. } => format!("? super {}", self.name(lower)),
            _ => ty.to_string(),
        }
    }

    pub fn declared(&self, ty: &Type) -> String {
        self.name(&java_type(ty))
    }

    /// What to put before a static member. A variable hides a package or class of its name there, but not in a cast.
    pub fn owner(&self, class: &JavaType) -> String {
        let class = class.erased();
        let is_visible = |name: &String| !self.in_scope.contains(name.split('.').next().unwrap_or_default());
        let visible = [self.name(&class), class.to_string()].into_iter().find(is_visible);
        visible.unwrap_or_else(|| format!("(({}) null)", self.name(&class)))
    }

    pub fn call(&self, class: &JavaType, method: &str, args: &[&dyn Display], result: &Type) -> JavaExpr {
        JavaExpr::primary(format!("{}.{method}({})", self.owner(class), listed(args)), result)
    }

    /// A call of a static method of the support's.
    pub fn invoke(&self, Function(class, method): Function, args: &[&dyn Display], result: &Type) -> JavaExpr {
        self.call(&class.java(), method, args, result)
    }

    /// The same for a generic method whose one type argument is its result.
    pub fn invoke_for(&self, Function(class, method): Function, args: &[&dyn Display], result: &Type) -> JavaExpr {
        let boxed = java_type(result).boxed();
        self.call(&class.java(), &format!("<{}>{method}", self.name(&boxed)), args, &Type::Ref(boxed))
    }

    /// `new T(args)`.
    pub fn created(&self, ty: &Type, args: &str) -> JavaExpr {
        JavaExpr::primary(format!("new {}({args})", self.declared(ty)), ty)
    }

    /// `new T[length]`. As an operand it gets brackets, since a `[` after it would be another dimension.
    pub fn new_array(&self, component: &Type, length: impl Display) -> JavaExpr {
        JavaExpr::new(format!("new {}[{length}]", self.declared(component)), Precedence::Unary, &array_of(component))
    }

    /// A literal of the top-level class, whose loader finds the program's other classes.
    pub fn anchor(&self) -> String {
        format!("{}.class", self.short.get(self.top_level).map_or(self.top_level, String::as_str))
    }

    /// An expression that may be assigned to a variable of this type.
    pub fn assignable(&self, expr: JavaExpr, to: &Type) -> JavaExpr {
        let (from, target) = (java_type(&expr.ty), java_type(to));
        let widens = target == JavaType::object() || expr.ty == Type::Ref(JavaType::Null);
        if from == target || widens && to.is_ref() { expr } else { self.exactly(expr, to) }
    }

    /// An expression with this static type, wherever it stands.
    pub fn exactly(&self, expr: JavaExpr, to: &Type) -> JavaExpr {
        let expr = if expr.inferred { self.invoke_for(support::TYPED, &[&expr], &expr.ty) } else { expr };
        let (from, target) = (java_type(&expr.ty), java_type(to));
        match (&expr.ty, to) {
            (Type::Ref(JavaType::Null), _) => expr.cast(&self.name(&target), to),
            _ if from == target => expr.retyped(to),
            (Type::Seq(_), Type::Text) => expr.dot("text()", to),
            (held, Type::Text) if *held == builder() => expr.dot("toString()", to),
            (Type::Text, Type::Seq(_)) => JavaExpr::primary(format!("new {}().plus({expr})", self.name(&target)), to),
            (Type::Text, _) if *to == builder() => JavaExpr::primary(format!("new {}({expr})", self.name(&target)), to),
            (Type::Prim(_), Type::Prim(prim)) => expr.cast_to(*prim),
            (Type::Prim(_), _) => self.exactly(self.boxed(&expr), to),
            (_, Type::Prim(prim)) => {
                let own = from.unboxed().unwrap_or(*prim);
                let boxed = self.exactly(expr, &Type::Ref(JavaType::Prim(own).boxed()));
                boxed.dot(format!("{}Value()", own.keyword()), &Type::Prim(own)).cast_to(*prim)
            }
            _ if is_reifiable(&target) || is_generic_upcast(&from, &target) => expr.cast(&self.name(&target), to),
            _ => self.invoke_for(support::CAST, &[&expr], to),
        }
    }

    pub fn boxed(&self, primitive: &JavaExpr) -> JavaExpr {
        let class = java_type(&primitive.ty).boxed();
        self.call(&class, "valueOf", &[primitive], &Type::Ref(class.clone()))
    }
}

/// The JDK's collections hand their type arguments to their supertypes unchanged.
fn is_generic_upcast(from: &JavaType, to: &JavaType) -> bool {
    let in_util = |ty: &JavaType| ty.class_name().is_some_and(|name| name.starts_with("java.util."));
    let is_plain = |arg: &JavaType| !arg.any(&|part| matches!(part, JavaType::Wildcard { .. }));
    in_util(from) && in_util(to) && from.args() == to.args() && from.args().iter().all(is_plain)
}
