//! Subtypes, overrides, and what kind of object a type describes.

use std::collections::HashMap;

use super::callee::Callee;
use crate::ir::JavaType;
use crate::java::ast::ClassKind;
use crate::java::program::{Class, ClassId, Method, MethodId, Program, Visibility};
use crate::models::containers::Trait;
use crate::models::{Kind, Models};

pub const OBJECT: &str = "java.lang.Object";
pub const COMPARABLE: &str = "java.lang.Comparable";
pub const DATE: &str = "java.util.Date";
pub const MAP: &str = "java.util.Map";
pub const THROWABLE: &str = "java.lang.Throwable";

/// The JDK's immutable classes that have no `equals` of their own, so that two which are built alike can be told apart.
pub const UNEQUAL_TWINS: [&str; 4] = [
    "java.util.regex.Pattern",
    "java.time.format.DateTimeFormatter",
    "java.util.Base64$Encoder",
    "java.util.Base64$Decoder",
];

pub struct Hierarchy<'p> {
    program: &'p Program,
    by_name: HashMap<&'p str, ClassId>,
    /// For each class: itself and its supertypes. A type comes before all of its own supertypes.
    lineages: Vec<Vec<ClassId>>,
    /// For each class's name, its **heirs**: the user's classes at or below it. Two source roots may each have a
    /// class of one name.
    heirs: HashMap<&'p str, Vec<ClassId>>,
    kinds: Vec<Option<&'p Kind>>,
}

impl<'p> Hierarchy<'p> {
    pub fn of(program: &'p Program, models: &'p Models) -> Self {
        let (by_name, heirs) = (HashMap::new(), HashMap::new());
        let mut all = Hierarchy { program, by_name, lineages: vec![], heirs, kinds: vec![] };
        for (number, class) in program.classes.iter().enumerate() {
            let id = ClassId(number as u32);
            all.by_name.entry(&class.name).or_insert(id);
            let mut lineage = vec![];
            ancestors_first(program, id, &mut vec![], &mut lineage);
            lineage.reverse();
            for ancestor in lineage.iter().filter(|_| class.file.is_some()) {
                all.heirs.entry(&program.class(*ancestor).name).or_default().push(id);
            }
            all.lineages.push(lineage);
            let model = class.file.is_none().then(|| models.class(&all.lineage_names(id))).flatten();
            all.kinds.push(model.map(|model| &model.kind));
        }
        all
    }

    pub fn program(&self) -> &'p Program {
        self.program
    }

    pub fn named(&self, name: &str) -> Option<ClassId> {
        self.by_name.get(name).copied()
    }

    /// The class of the type's erasure.
    pub fn class_of(&self, ty: &JavaType) -> Option<ClassId> {
        match ty {
            JavaType::Class { name, .. } => self.named(name),
            JavaType::Variable { bound, .. } => self.class_of(bound),
            JavaType::Wildcard { .. } | JavaType::Intersection(_) => self.class_of(&ty.erased()),
            _ => None,
        }
    }

    pub fn type_of(&self, class: ClassId) -> JavaType {
        let Class { name, is_anonymous, is_local, .. } = self.program.class(class);
        let source = match (is_anonymous, is_local) {
            (true, _) => String::new(),
            (_, true) => self.simple_name(class).to_owned(),
            _ => name.replace('$', "."),
        };
        JavaType::Class { name: name.clone(), source, args: vec![] }
    }

    pub fn simple_name(&self, class: ClassId) -> &'p str {
        let name = &self.program.class(class).name;
        let last = name.rsplit(['.', '$']).next().unwrap_or(name).trim_start_matches(|c: char| c.is_ascii_digit());
        if last.is_empty() { name.rsplit('.').next().unwrap_or(name) } else { last }
    }

    pub fn lineage(&self, class: ClassId) -> &[ClassId] {
        &self.lineages[class.0 as usize]
    }

    pub fn lineage_names(&self, class: ClassId) -> Vec<&'p str> {
        self.lineage(class).iter().map(|it| self.program.class(*it).name.as_str()).collect()
    }

    /// The class and its superclasses.
    pub fn superclasses(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.lineage(class).iter().copied().filter(move |it| *it == class || !self.is_interface(*it))
    }

    /// The class of the enclosing instance.
    pub fn enclosing_of(&self, class: ClassId) -> Option<ClassId> {
        let class = self.program.class(class);
        class.enclosing.filter(|_| class.is_inner)
    }

    pub fn extends(&self, class: ClassId, ancestor: &str) -> bool {
        self.lineage(class).iter().any(|it| self.program.class(*it).name == ancestor)
    }

    pub fn is_subtype(&self, ty: &JavaType, of: &str) -> bool {
        match ty {
            JavaType::Intersection(parts) => parts.iter().any(|part| self.is_subtype(part, of)),
            JavaType::Array(_) => [OBJECT, "java.lang.Cloneable", "java.io.Serializable"].contains(&of),
            _ => ty.is_class(of) || self.class_of(ty).is_some_and(|class| self.extends(class, of)),
        }
    }

    pub fn is_interface(&self, class: ClassId) -> bool {
        matches!(self.program.class(class).kind, ClassKind::Interface | ClassKind::Annotation)
    }

    /// An interface without a default method, which the JVM does not initialise along with its implementations.
    pub fn is_bare_interface(&self, class: ClassId) -> bool {
        let mut methods = self.program.class(class).methods.iter().map(|it| self.program.method(*it));
        self.is_interface(class) && methods.all(|method| method.is_abstract || method.is_static)
    }

    pub fn is_users(&self, class: ClassId) -> bool {
        self.program.class(class).file.is_some()
    }

    /// What the models say of a library class.
    pub fn kind(&self, class: ClassId) -> Option<&'p Kind> {
        self.kinds[class.0 as usize]
    }

    fn heirs(&self, class: ClassId) -> &[ClassId] {
        self.heirs.get(self.program.class(class).name.as_str()).map_or(&[], Vec::as_slice)
    }

    /// The user's classes that an object of this static class can have.
    pub fn instantiable(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.heirs(class).iter().copied().filter(|heir| !self.program.class(*heir).is_abstract)
    }

    /// No code outside the analysed sources can subclass it.
    pub fn is_closed(&self, class: ClassId) -> bool {
        let is_shut = |id: &ClassId| {
            let class = self.program.class(*id);
            let is_hidden = (class.is_local || class.access == Visibility::Private) && !self.is_interface(*id);
            class.is_final || class.kind == ClassKind::Enum || is_hidden
        };
        is_shut(&class) && self.heirs(class).iter().all(is_shut)
    }

    /// A primitive, or a library type whose objects never change: analysis does not follow these.
    pub fn is_value(&self, ty: &JavaType) -> bool {
        match ty {
            JavaType::Prim(_) | JavaType::Void | JavaType::Null => true,
            _ => self.class_of(ty).map_or(ty.is_string() || ty.unboxed().is_some(), |class| {
                let is_library_enum = !self.is_users(class) && self.program.class(class).kind == ClassKind::Enum;
                let is_immutable = self.kind(class) == Some(&Kind::Immutable) && !self.may_hold_users_code(class);
                is_library_enum || (is_immutable && self.heirs(class).is_empty())
            }),
        }
    }

    /// Whether the class and the library's subclasses of it hold no objects.
    pub fn is_scalar(&self, class: ClassId) -> bool {
        let roots =
            ["java.lang.CharSequence", "java.lang.Number", "java.lang.Enum", "java.util.Date", "java.util.BitSet"];
        roots.iter().any(|root| self.extends(class, root))
    }

    /// Whether this is an immutable class of the JDK's that is built from parts, and the sources implement such a part.
    pub fn may_hold_users_code(&self, class: ClassId) -> bool {
        const PARTS: [&str; 2] = ["java.time.temporal.TemporalField", "java.time.chrono.Chronology"];
        self.program.class(class).name == "java.time.format.DateTimeFormatter"
            && PARTS.iter().any(|part| self.heirs.contains_key(part))
    }

    /// Whether the sources extend one of the JDK's maps with storage, and override a method that its views may call.
    pub fn overrides_maps(&self) -> bool {
        let is_called_by_views = |id: &MethodId| {
            let method = self.program.method(*id);
            !method.overrides.is_empty() && !["removeEldestEntry", "toString"].contains(&method.name.as_str())
        };
        let mut heirs = Trait::ViewsCallMap.classes().filter_map(|map| self.heirs.get(map)).flatten();
        heirs.any(|heir| self.program.class(*heir).methods.iter().any(is_called_by_views))
    }

    /// Whether the sources have entries of their own, and could hide one in an entry of an unmodifiable map.
    pub fn wraps_own_entries(&self) -> bool {
        let wraps_map = |name: &str| name.starts_with("unmodifiable") && name.ends_with("Map");
        self.heirs.contains_key("java.util.Map$Entry") && self.program.methods.iter().any(|it| wraps_map(&it.name))
    }

    /// A value whose `hashCode` is its address, which differs between JVMs.
    pub fn is_hashed_by_address(&self, ty: &JavaType) -> bool {
        const UNIQUE: [&str; 4] = ["java.lang.Enum", "java.lang.Class", "java.util.Currency", "java.nio.ByteOrder"];
        let mut hashed_by_address = UNIQUE.iter().chain(&UNEQUAL_TWINS);
        ty.prim().is_none() && self.is_value(ty) && hashed_by_address.any(|class| self.is_subtype(ty, class))
    }

    /// Whether a class of the user's with this type implements a library's interface whose methods may give objects.
    pub fn may_supply_objects(&self, ty: &JavaType) -> bool {
        const HARMLESS: [&str; 4] =
            [COMPARABLE, "java.io.Serializable", "java.lang.Cloneable", "java.lang.constant.Constable"];
        let is_source = |class: &ClassId| {
            self.is_interface(*class)
                && !self.is_users(*class)
                && !HARMLESS.contains(&self.program.class(*class).name.as_str())
        };
        let own = self.class_of(ty).filter(|class| self.is_users(*class));
        own.is_some_and(|class| self.heirs(class).iter().any(|heir| self.lineage(*heir).iter().any(is_source)))
    }

    /// A value, or a closed class of the user's with only final, immutable fields.
    pub fn is_immutable(&self, ty: &JavaType) -> bool {
        let mut seen = vec![];
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match self.class_of(ty) {
                _ if self.is_value(ty) => {}
                Some(class) if seen.contains(&class) => {}
                Some(class) if self.is_users(class) && self.is_closed(class) && self.is_plain(class) => {
                    seen.push(class);
                    for part in self.superclasses(class).chain(self.heirs(class).iter().copied()) {
                        let part = self.program.class(part);
                        let fields = part.fields.iter().map(|it| self.program.field(*it)).filter(|it| !it.is_static);
                        let is_constant = part.is_anonymous && self.program.class(class).kind == ClassKind::Enum;
                        let captures =
                            part.is_inner || (part.is_local && part.kind == ClassKind::Class && !is_constant);
                        if captures || fields.clone().any(|field| !field.is_final) {
                            return false;
                        }
                        pending.extend(fields.map(|field| &field.ty));
                    }
                }
                _ => return false,
            }
        }
        true
    }

    /// The kind of the class itself if it is a library's, else that of its nearest superclass that is.
    pub fn inherited_kind(&self, class: ClassId) -> Option<&'p Kind> {
        let library = self.superclasses(class).find(|it| !self.is_users(*it))?;
        self.kind(library).filter(|_| !self.program.class(class).incomplete)
    }

    /// A class of the user's that inherits no state from a library.
    pub fn is_plain(&self, class: ClassId) -> bool {
        self.inherited_kind(class) == Some(&Kind::Open)
    }

    /// A user's subclass of a modelled class, whose inherited methods never call back into the user's code.
    pub fn is_passive(&self, class: ClassId) -> bool {
        let is_harmless = |overridden: &MethodId| {
            let method = self.program.method(*overridden);
            match self.program.class(method.owner).name.as_str() {
                OBJECT | COMPARABLE => true,
                THROWABLE => {
                    ["getMessage", "getLocalizedMessage", "toString", "getCause"].contains(&method.name.as_str())
                }
                _ => self.is_users(method.owner),
            }
        };
        let own = self.lineage(class).iter().filter(|it| self.is_users(**it));
        let mut methods = own.flat_map(|it| &self.program.class(*it).methods);
        // Whether a default method or the library's runs is not known, so it must override none of the library's.
        let is_passive = |method: &Method| match self.is_interface(method.owner) && !method.is_abstract {
            true => method.overrides.iter().all(|it| self.is_users(self.program.method(*it).owner)),
            false => method.overrides.iter().all(is_harmless),
        };
        matches!(self.inherited_kind(class), Some(Kind::Collection | Kind::Mutable))
            && methods.all(|method| is_passive(self.program.method(*method)))
    }

    pub fn has_users_heir(&self, class: ClassId) -> bool {
        self.instantiable(class).any(|heir| self.is_users(heir))
    }

    /// Whether a lambda of this type runs its body for each abstract method, for no other, and is never called by the
    /// library but as a function. A default `apply` that calls the abstract `attempt` breaks that.
    pub fn is_plain_lambda(&self, ty: &JavaType) -> bool {
        if let JavaType::Intersection(parts) = ty {
            let is_librarys = |part| self.class_of(part).is_some_and(|it| !self.is_users(it));
            return parts.iter().all(|part| is_librarys(part) && self.is_plain_lambda(part));
        }
        let swaps_abstractness = |id: &MethodId| {
            let method = self.program.method(*id);
            let mut overridden = method.overrides.iter().map(|it| self.program.method(*it));
            overridden.any(|it| self.is_interface(it.owner) && it.is_abstract != method.is_abstract)
        };
        let is_plain = |class: &ClassId| match self.kind(*class) {
            _ if self.is_users(*class) => !self.program.class(*class).methods.iter().any(swaps_abstractness),
            None | Some(Kind::Function(_)) => true,
            Some(_) => [OBJECT, "java.io.Serializable"].contains(&self.program.class(*class).name.as_str()),
        };
        self.class_of(ty).is_none_or(|class| self.lineage(class).iter().all(is_plain))
    }

    /// The user's method that a call runs on an object of exactly this class; `None` if it is a library's.
    pub fn target(&self, class: ClassId, callee: Callee) -> Option<MethodId> {
        let implements = |id: &MethodId| {
            let method = self.program.method(*id);
            !method.is_abstract
                && match callee {
                    Callee::Declared(wanted) => *id == wanted || method.overrides.contains(&wanted),
                    Callee::Implied { owner, name } => {
                        method.name == name && method.overrides.iter().any(|it| self.is_librarys_in(*it, owner))
                    }
                }
        };
        let interfaces = self.lineage(class).iter().copied().filter(|it| self.is_interface(*it));
        let mut owners = self.superclasses(class).chain(interfaces);
        let found = owners.find_map(|owner| self.program.class(owner).methods.iter().copied().find(implements))?;
        let owner = self.program.method(found).owner;
        // A library superclass wins over a default method, and the tables do not list all its methods.
        let is_certain = !self.is_interface(owner) || self.is_plain(class) || self.is_interface(class);
        // Lombok may have written an override.
        let is_complete = owner == class || !self.program.class(class).incomplete;
        (self.is_users(owner) && is_certain && is_complete).then_some(found)
    }

    /// Whether this is a library's method that the class has. Unrelated interfaces share names, such as `accept`.
    fn is_librarys_in(&self, method: MethodId, class: &str) -> bool {
        let owner = self.program.method(method).owner;
        !self.is_users(owner) && self.named(class).is_some_and(|class| self.lineage(class).contains(&owner))
    }

    /// The name of the method by which the library calls an object of this class as a function.
    pub fn function_names(&self, class: ClassId) -> impl Iterator<Item = (&'p str, &'p str)> {
        self.lineage(class).iter().filter_map(|it| match self.kind(*it) {
            Some(Kind::Function(name)) => Some((self.program.class(*it).name.as_str(), name.as_str())),
            _ => None,
        })
    }
}

fn ancestors_first(program: &Program, class: ClassId, seen: &mut Vec<ClassId>, order: &mut Vec<ClassId>) {
    if !seen.contains(&class) {
        seen.push(class);
        for supertype in program.class(class).supertypes.iter().rev() {
            ancestors_first(program, *supertype, seen, order);
        }
        order.push(class);
    }
}
