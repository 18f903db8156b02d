//! Names that mean something else at a loop than in the methods whose code is spelt there:
//!
//! ```java
//! <Item> void scan(List<Item> items) { for (Item item : items) note(item); }
//! void note(Object value) { count += weight((Item) value); }    // this `Item` is a class
//! ```

use std::collections::BTreeSet;

use super::loops::Context;
use super::syntax::Node;
use crate::ir::JavaType;
use crate::java::Program;
use crate::java::ast::{ExprKind, MethodDecl, Symbol};
use crate::java::program::ClassId;

/// The type parameters and variables around a loop. It may list variables that are out of scope there, which can only
/// cause a refusal.
#[derive(Default)]
pub struct Hiding<'p> {
    type_parameters: BTreeSet<&'p str>,
    variables: Vec<(&'p str, &'p JavaType)>,
}

impl<'p> Hiding<'p> {
    pub fn at(program: &'p Program, context: &Context<'p>) -> Hiding<'p> {
        let (mut hiding, mut classes) = (Hiding::default(), vec![]);
        for node in &context.ancestors {
            match node {
                Node::Method(method) => {
                    hiding.type_parameters.extend(method.type_parameters.iter().map(String::as_str))
                }
                Node::Class(class) => classes.extend(class.id.map(|id| program.class(id))),
                _ => {}
            }
        }
        hiding.type_parameters.extend(classes.iter().flat_map(|class| &class.type_parameters).map(String::as_str));
        while let Some(class) = classes.pop() {
            let fields = class.fields.iter().map(|id| program.field(*id));
            hiding.variables.extend(fields.map(|field| (field.name.as_str(), &field.ty)));
            classes.extend(class.supertypes.iter().map(|id| program.class(*id)));
        }
        let member = context.ancestors.iter().find(|node| !matches!(node, Node::Class(_)));
        let locals = member.into_iter().flat_map(|member| member.descendants()).flat_map(Node::declared);
        hiding.variables.extend(locals.map(|local| (local.name.as_str(), &local.ty)));
        hiding
    }

    /// Whether the class's full name could mean something else at the loop, which only happens in the unnamed package.
    /// A variable of that name is harmless if it has no members, or those of the class itself: at worst javac rejects
    /// the translation.
    pub fn hides_class(&self, program: &Program, class: ClassId) -> bool {
        let name = program.class(class).name.as_str();
        let has_other_members = |ty: &JavaType| matches!(ty.erased(), JavaType::Class { name: own, .. } if own != name);
        self.type_parameters.contains(name)
            || self.variables.iter().any(|(it, ty)| *it == name && has_other_members(ty))
    }

    /// Whether the method's text may name a class or a package that is hidden at the loop.
    pub fn hides_in(&self, program: &Program, method: &MethodDecl, text: &str) -> bool {
        let is_variable = |name: &str| self.variables.iter().any(|(it, _)| *it == name);
        let is_class = |name: &str| program.classes.iter().any(|it| it.name.rsplit(['.', '$']).next() == Some(name));
        let is_written = |name: &str| text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
        self.type_parameters.iter().any(|name| is_written(name) && is_class(name))
            || Node::Method(method).expressions().any(|expr| match &expr.kind {
                ExprKind::Name { name, symbol: Symbol::Class(_) | Symbol::Package } => is_variable(name),
                _ => false,
            })
    }
}
