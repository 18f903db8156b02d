//! What the generated code may name where the loop stands, and other questions about types.

use super::{Lowered, Lowering};
use crate::analysis::effects::UNEQUAL_TWINS;
use crate::ir::{FieldRef, JavaType};
use crate::java::ast::{ClassKind, Expr};
use crate::java::program::{Access, ClassId, FieldId};

impl Lowering<'_, '_> {
    pub(super) fn class_type(&self, id: ClassId) -> JavaType {
        let class = self.program.class(id);
        let source = match class.enclosing {
            _ if class.is_anonymous => String::new(),
            Some(outer) => {
                let own = class.name.strip_prefix(&self.program.class(outer).name).unwrap_or(&class.name);
                let own = own.strip_prefix('$').unwrap_or(own);
                match self.class_type(outer) {
                    _ if class.is_local => own.trim_start_matches(|c: char| c.is_ascii_digit()).to_owned(),
                    JavaType::Class { source, .. } if !source.is_empty() => format!("{source}.{own}"),
                    _ => own.to_owned(),
                }
            }
            None => class.name.clone(),
        };
        JavaType::Class { name: class.name.clone(), source, args: vec![] }
    }

    pub(super) fn class_of(&self, ty: &JavaType) -> Option<ClassId> {
        self.effects.class_named(ty.erased().class_name()?)
    }

    pub(super) fn is_a(&self, ty: &JavaType, class: &str) -> bool {
        self.effects.is_subtype(&ty.erased(), class)
    }

    /// A collection that is neither a set nor a view of a map.
    pub(super) fn is_sequence(&self, ty: &JavaType) -> bool {
        self.is_a(ty, "java.util.List") || self.is_a(ty, "java.util.Queue")
    }

    pub(super) fn inherits(&self, class: ClassId, from: ClassId) -> bool {
        class == from || self.program.class(class).supertypes.iter().any(|above| self.inherits(*above, from))
    }

    /// The binary names of the program's classes at or below `base`.
    pub(super) fn subclasses(&self, base: ClassId) -> Vec<String> {
        let classes = self.program.classes.iter().zip(0..);
        let below = classes.filter(|(class, id)| class.file.is_some() && self.inherits(ClassId(*id), base));
        below.map(|(class, _)| class.name.clone()).collect()
    }

    pub(super) fn is_enum(&self, ty: &JavaType) -> bool {
        self.class_of(ty).is_some_and(|class| self.program.class(class).kind == ClassKind::Enum)
    }

    /// An immutable class of the JDK, whose identity means nothing.
    pub(super) fn is_jdk_value(&self, ty: &JavaType) -> bool {
        let is_jdk = ty.class_name().is_some_and(|name| name.starts_with("java."));
        let has_identity = UNEQUAL_TWINS.iter().any(|it| ty.is_class(it));
        ty.prim().is_some() || is_jdk && self.effects.is_immutable(ty) && !self.is_enum(ty) && !has_identity
    }

    /// Whether one object could have both types.
    pub(super) fn may_coincide(&self, a: &JavaType, b: &JavaType) -> bool {
        let (a, b) = (a.erased(), b.erased());
        match (&a, &b) {
            (JavaType::Array(a), JavaType::Array(b)) => self.may_coincide(a, b),
            (JavaType::Prim(_), _) | (_, JavaType::Prim(_)) => a == b,
            (JavaType::Array(_), other) | (other, JavaType::Array(_)) => {
                ["java.lang.Object", "java.lang.Cloneable", "java.io.Serializable"].iter().any(|c| other.is_class(c))
            }
            _ => self.class_of(&a).zip(self.class_of(&b)).is_none_or(|(a, b)| {
                let is_open =
                    |a, b| self.program.class(a).kind == ClassKind::Interface && !self.program.class(b).is_final;
                let is_top = |class| self.program.class(class).name == "java.lang.Object";
                self.inherits(a, b) || self.inherits(b, a) || is_open(a, b) || is_open(b, a) || is_top(a) || is_top(b)
            }),
        }
    }

    fn outermost(&self, class: ClassId) -> ClassId {
        self.program.class(class).enclosing.map_or(class, |outer| self.outermost(outer))
    }

    pub(super) fn may_use(&self, access: Access, owner: ClassId) -> bool {
        let here = self.frames[0].class;
        let package = |class| self.program.class(class).name.rsplit_once('.').map(|(package, _)| package);
        match access {
            Access::Public => true,
            Access::Package | Access::Protected => package(owner) == package(here),
            Access::Private => self.outermost(owner) == self.outermost(here),
        }
    }

    pub(super) fn may_name(&self, id: ClassId) -> bool {
        let class = self.program.class(id);
        if class.is_local {
            return !class.is_anonymous && !self.is_inlined();
        }
        let is_inherited = |outer| class.access == Access::Protected && self.inherits(self.frames[0].class, outer);
        (self.may_use(class.access, id) || class.enclosing.is_some_and(is_inherited))
            && class.enclosing.map_or_else(|| !self.hiding.hides_class(self.program, id), |outer| self.may_name(outer))
    }

    /// Whether the type has an inner class of a generic class, such as `Table<String>.Cell`. Casper spells that without
    /// the outer class's type arguments, which makes it raw.
    pub(super) fn is_spelt_raw(&self, ty: &JavaType) -> bool {
        let outer = |id: &ClassId| Some(self.program.class(*id)).filter(|class| class.is_inner)?.enclosing;
        ty.any(&|part| {
            let mut outers = std::iter::successors(self.class_of(part), outer).skip(1);
            matches!(part, JavaType::Class { .. })
                && outers.any(|id| !self.program.class(id).type_parameters.is_empty())
        })
    }

    /// How the loop's class says the type that the present method calls `name`, where that is certain.
    pub(super) fn respelled(&self, name: &str) -> Option<String> {
        const COMMON: [&str; 4] = ["String", "Number", "Comparable", "CharSequence"];
        let qualified = format!("java.lang.{name}");
        let is_java_lang = COMMON.contains(&name) || JavaType::class(&qualified, vec![]).unboxed().is_some();
        let bears_it = |other: &str| other != qualified && other.rsplit(['.', '$']).next() == Some(name);
        let imports = self.program.file(self.frame().file).unit.imports.iter().map(|import| &import.name);
        let is_hidden =
            self.program.classes.iter().map(|class| &class.name).chain(imports).any(|other| bears_it(other));
        if self.may_quote() { Some(name.to_owned()) } else { (is_java_lang && !is_hidden).then_some(qualified) }
    }

    pub(super) fn field_ref(&self, id: FieldId) -> FieldRef {
        let field = self.program.field(id);
        FieldRef {
            owner: self.class_type(field.owner),
            name: field.name.clone(),
            is_static: field.is_static,
            accessible: self.may_use(field.access, field.owner) && self.may_name(field.owner),
        }
    }

    /// The type, or one above it that a variable at the loop can be declared with.
    pub(super) fn declarable(&self, ty: &JavaType) -> JavaType {
        let is_foreign = |part: &JavaType| match part {
            JavaType::Variable { .. } => self.is_inlined(),
            JavaType::Class { .. } => {
                self.class_of(part).is_some_and(|id| !self.program.class(id).is_local && !self.may_name(id))
            }
            _ => false,
        };
        let fits = |ty: &JavaType| ty.is_denotable() && !ty.any(&is_foreign);
        match ty {
            JavaType::Void => JavaType::Void,
            _ => [ty.upper_bound(), ty.erased()].into_iter().find(fits).unwrap_or_else(JavaType::object),
        }
    }

    pub(super) fn type_of(&self, expr: &Expr) -> Lowered<JavaType> {
        if expr.ty.any(&|part| *part == JavaType::Unknown) {
            return Err(self.unresolved(expr.span));
        }
        Ok(self.declarable(&expr.ty))
    }
}
