//! Questions about Java's types whose answers are the same anywhere in the program.

use crate::analysis::effects::{Effects, UNEQUAL_TWINS};
use crate::analysis::lower::values::{Provenance, Value};
use crate::ir::{JavaType, Term};
use crate::java::Program;
use crate::java::ast::ClassKind;
use crate::java::program::ClassId;

#[derive(Clone, Copy)]
pub struct Types<'a, 'p> {
    program: &'p Program,
    effects: &'a Effects<'p>,
}

impl<'a, 'p> Types<'a, 'p> {
    pub fn new(program: &'p Program, effects: &'a Effects<'p>) -> Self {
        Types { program, effects }
    }

    /// The raw type of a class. An anonymous class has no spelling in source code.
    pub fn class_type(&self, id: ClassId) -> JavaType {
        let class = self.program.class(id);
        let source = match class.enclosing {
            _ if class.is_anonymous => String::new(),
            Some(outer) => {
                let own = class.name.strip_prefix(&self.program.class(outer).name).unwrap_or(&class.name);
                let own = own.strip_prefix('$').unwrap_or(own);
                match self.class_type(outer) {
                    _ if class.is_local => own.trim_start_matches(|c: char| c.is_ascii_digit()).to_owned(),
                    JavaType::Class { source, .. } if !self.program.class(outer).is_anonymous => {
                        format!("{source}.{own}")
                    }
                    _ => own.to_owned(),
                }
            }
            None => class.name.clone(),
        };
        JavaType::Class { name: class.name.clone(), source, args: vec![] }
    }

    pub fn class_of(&self, ty: &JavaType) -> Option<ClassId> {
        self.effects.class_named(ty.erased().class_name()?)
    }

    pub fn is_a(&self, ty: &JavaType, class: &str) -> bool {
        self.effects.is_subtype(&ty.erased(), class)
    }

    /// Whether it is a list or a queue, and so neither a set nor a view of a map.
    pub fn is_sequence(&self, ty: &JavaType) -> bool {
        self.is_a(ty, "java.util.List") || self.is_a(ty, "java.util.Queue")
    }

    pub fn inherits(&self, class: ClassId, from: ClassId) -> bool {
        class == from || self.program.class(class).supertypes.iter().any(|above| self.inherits(*above, from))
    }

    /// The binary names of the program's classes at or below `base`.
    pub fn subclasses(&self, base: ClassId) -> Vec<String> {
        let classes = self.program.classes.iter().zip(0..);
        let below = classes.filter(|(class, id)| class.file.is_some() && self.inherits(ClassId(*id), base));
        below.map(|(class, _)| class.name.clone()).collect()
    }

    pub fn is_enum(&self, ty: &JavaType) -> bool {
        self.class_of(ty).is_some_and(|class| self.program.class(class).kind == ClassKind::Enum)
    }

    /// Whether it is a primitive, or an immutable class of the JDK whose identity means nothing.
    pub fn is_jdk_value(&self, ty: &JavaType) -> bool {
        let is_jdk = ty.class_name().is_some_and(|name| name.starts_with("java."));
        let has_identity = UNEQUAL_TWINS.iter().any(|it| ty.is_class(it));
        ty.prim().is_some() || is_jdk && self.effects.is_immutable(ty) && !self.is_enum(ty) && !has_identity
    }

    /// Whether one object could have both types.
    pub fn may_coincide(&self, a: &JavaType, b: &JavaType) -> bool {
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

    /// The top-level class around this one.
    pub fn outermost(&self, class: ClassId) -> ClassId {
        self.program.class(class).enclosing.map_or(class, |outer| self.outermost(outer))
    }

    /// Whether the type has an inner class of a generic class, such as `Table<String>.Cell`. Casper spells that without
    /// the outer class's type arguments, which makes it raw.
    pub fn is_spelt_raw(&self, ty: &JavaType) -> bool {
        let outer = |id: &ClassId| Some(self.program.class(*id)).filter(|class| class.is_inner)?.enclosing;
        ty.any(&|part| {
            let mut outers = std::iter::successors(self.class_of(part), outer).skip(1);
            matches!(part, JavaType::Class { .. })
                && outers.any(|id| !self.program.class(id).type_parameters.is_empty())
        })
    }

    /// A value of this type. It keeps its provenance only if its object can change.
    pub fn typed(&self, term: Term, ty: JavaType, from: Provenance) -> Value {
        if self.effects.is_immutable(&ty) { Value::plain(term, ty) } else { Value { term, ty, from } }
    }
}
