//! A method as a call names it, before dispatch.

use super::hierarchy::{COMPARABLE, Hierarchy, OBJECT};
use crate::ir::JavaType;
use crate::java::program::{ClassId, Method, MethodId, Program};
use crate::models::{Found, Kind, Member, Models};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee<'p> {
    Declared(MethodId),
    /// A library method that the language or a model calls. The program's tables need not have it.
    Implied {
        owner: &'p str,
        name: &'p str,
    },
}

impl<'p> Callee<'p> {
    pub fn declared(self, program: &Program) -> Option<&Method> {
        match self {
            Callee::Declared(id) => Some(program.method(id)),
            Callee::Implied { .. } => None,
        }
    }

    pub fn name(self, program: &'p Program) -> &'p str {
        match self {
            Callee::Declared(id) => &program.method(id).name,
            Callee::Implied { name, .. } => name,
        }
    }

    pub fn owner(self, classes: &Hierarchy) -> Option<ClassId> {
        match self {
            Callee::Declared(id) => Some(classes.program().method(id).owner),
            Callee::Implied { owner, .. } => classes.named(owner),
        }
    }

    pub fn is_users(self, classes: &Hierarchy) -> bool {
        self.declared(classes.program()).is_some_and(|method| classes.is_users(method.owner))
    }

    /// Whether this is the one method of a functional interface of the library's.
    pub fn is_functional(self, classes: &Hierarchy<'p>) -> bool {
        let kind = self.owner(classes).and_then(|owner| classes.kind(owner));
        matches!(kind, Some(Kind::Function(name)) if name == self.name(classes.program()))
    }

    /// Whether objects of the class have the method at all.
    pub fn is_member_of(self, class: ClassId, classes: &Hierarchy) -> bool {
        let program = classes.program();
        match self {
            Callee::Declared(id) => classes.lineage(class).contains(&program.method(id).owner),
            Callee::Implied { owner, .. } => classes.extends(class, owner) || program.class(class).incomplete,
        }
    }

    /// The protocol method that it is or overrides, when it is given this many arguments.
    pub fn protocol(self, arity: usize, program: &'p Program) -> Option<Protocol> {
        let protocol = Protocol::of(self.name(program), arity)?;
        let is_root = |id: &MethodId| program.class(program.method(*id).owner).name == protocol.owner();
        match self {
            Callee::Declared(id) if !program.method(id).overrides.iter().chain([&id]).any(is_root) => None,
            _ => Some(protocol),
        }
    }

    /// What the models say of it.
    pub fn rule(self, classes: &Hierarchy<'p>, models: &'p Models) -> Option<Found<'p>> {
        let program = classes.program();
        let (owner, params, is_static) = match self {
            Callee::Declared(id) => {
                let method = program.method(id);
                let params = method.params.iter().map(simple_name).collect();
                (program.class(method.owner).name.as_str(), params, method.is_static)
            }
            Callee::Implied { owner, .. } => (owner, vec![], false),
        };
        let class = self.owner(classes).filter(|_| !is_static);
        let lineage = class.map_or_else(|| vec![owner], |class| classes.lineage_names(class));
        models.rule(&lineage, &Member { owner, name: self.name_in_models(program), params: &params })
    }

    pub fn name_in_models(self, program: &'p Program) -> &'p str {
        Some(self.name(program)).filter(|name| *name != "<init>").unwrap_or("new")
    }
}

fn simple_name(ty: &JavaType) -> String {
    match ty.erased() {
        JavaType::Array(component) => simple_name(&component) + "[]",
        JavaType::Class { name, .. } => name.rsplit(['.', '$']).next().unwrap_or_default().to_owned(),
        other => other.to_string(),
    }
}

/// The methods that libraries call on any object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Protocol {
    Equal,
    Hash,
    Text,
    Compare,
}

impl Protocol {
    pub fn of(method: &str, arity: usize) -> Option<Protocol> {
        let all = [Protocol::Equal, Protocol::Hash, Protocol::Text, Protocol::Compare];
        all.into_iter().find(|it| it.method() == method && usize::from(it.is_binary()) == arity)
    }

    pub fn method(self) -> &'static str {
        ["equals", "hashCode", "toString", "compareTo"][self as usize]
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Protocol::Equal | Protocol::Compare)
    }

    pub fn owner(self) -> &'static str {
        if self == Protocol::Compare { COMPARABLE } else { OBJECT }
    }
}
