//! Code of the program's that the JDK calls on behalf of a guard or a plan, where the loop would not have called it.
//!
//! ```java
//! new InheritableThreadLocal<Integer>() {
//!     protected Integer childValue(Integer parent) { return ++threads; }   // runs when a plan starts a thread
//! };
//! ```

use super::eval::{expressions, functions};
use super::fault::Fallible;
use super::hierarchy::COMPARABLE;
use super::query::Query;
use super::state::{CodeSite, ObjectOrigin, Value};
use super::{Base, Effects, Footprint};
use crate::analysis::syntax::Node;
use crate::ir::JavaType;
use crate::java::ast::{Expr, ExprKind, Stmt, StmtKind};
use crate::java::program::FileId;

const COMPARATOR: &str = "java.util.Comparator";
const CONTAINERS: [&str; 2] = ["java.util.Collection", "java.util.Map"];
const RANGE_MAKERS: [&str; 6] = ["subSet", "headSet", "tailSet", "subMap", "headMap", "tailMap"];

impl<'p> Effects<'p> {
    /// Why no loop of this program may have a plan. Each new thread calls `childValue`. A guard that looks inside a
    /// wrapper calls `writeReplace`, and sees what that returns in place of the container.
    pub fn harmful_hook(&self) -> Option<&'static str> {
        let has_effect = |(file, body): (FileId, &Stmt)| self.has_effect(file, body);
        if self.bodies("childValue", &["java.lang.InheritableThreadLocal"]).any(has_effect) {
            Some("the program's `childValue` may have an effect, and a plan could make the JDK call it")
        } else if self.bodies("writeReplace", &CONTAINERS).any(has_effect) {
            Some("the program's `writeReplace` may have an effect, and a plan could make the JDK call it")
        } else if self.bodies("writeReplace", &CONTAINERS).any(|(_, body)| self.may_return_librarys(body)) {
            Some("the program's `writeReplace` could make one of its containers pass for one of the JDK's in a guard")
        } else {
            None
        }
    }

    /// Whether the program could notice that a guard measures or walks a range of a tree, which compares keys with the
    /// range's bounds.
    pub fn notices_range_walks(&self) -> bool {
        let mut methods = self.bodies("compareTo", &[COMPARABLE]).chain(self.bodies("compare", &[COMPARATOR]));
        let has_order_with_effect = |file: FileId| {
            let mut code = self.program.file(file).unit.classes.iter().flat_map(|it| Node::Class(it).expressions());
            code.any(|expr| self.makes_order_with_effect(file, expr))
        };
        self.program.methods.iter().any(|method| RANGE_MAKERS.contains(&method.name.as_str()))
            && (methods.any(|(file, body)| self.has_effect(file, body))
                || (0..self.program.files.len() as u32).map(FileId).any(has_order_with_effect))
    }

    /// The bodies of the methods of this name that a subtype of one of `bases` may have, its own or inherited.
    fn bodies(&self, name: &str, bases: &[&str]) -> impl Iterator<Item = (FileId, &'p Stmt)> {
        self.declarations.methods.iter().filter(move |(_, decl)| decl.name == name).filter_map(|(id, decl)| {
            let owner = self.program.method(*id).owner;
            let mut heirs = self.classes.instantiable(owner).chain([owner]);
            let applies = heirs.any(|heir| bases.iter().any(|base| self.classes.extends(heir, base)));
            self.program.class(owner).file.zip(decl.body.as_ref()).filter(|_| applies)
        })
    }

    fn has_effect(&self, file: FileId, body: &Stmt) -> bool {
        !self.of_stmt(file, body).is_ok_and(|footprint| footprint.writes.is_empty())
    }

    fn may_return_librarys(&self, body: &Stmt) -> bool {
        let is_own = |class| self.classes.is_users(class);
        Node::Stmt(body).descendants().any(|node| match node {
            Node::Stmt(Stmt { kind: StmtKind::Return(Some(value)), .. }) => {
                !self.classes.class_of(&value.ty).is_some_and(is_own)
            }
            _ => false,
        })
    }

    /// A comparator is a lambda, a method reference, or what `Comparator`'s methods make of a function that gives keys.
    fn makes_order_with_effect(&self, file: FileId, expr: &'p Expr) -> bool {
        let is_order = |expr: &Expr| self.classes.is_subtype(&expr.ty, COMPARATOR);
        let has_effect = |function| !self.of_function(file, function).is_ok_and(|it| it.writes.is_empty());
        match &expr.kind {
            ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => is_order(expr) && has_effect(expr),
            ExprKind::Call { args, method: Some(id), .. } if is_order(expr) => {
                self.program.class(self.program.method(*id).owner).name == COMPARATOR
                    && args.iter().filter(|arg| !is_order(arg)).any(has_effect)
            }
            _ => false,
        }
    }

    /// Calling the function on objects that existed before.
    fn of_function(&self, file: FileId, function: &'p Expr) -> Fallible<Footprint> {
        let compared = function.ty.args().first().map_or_else(JavaType::object, JavaType::upper_bound);
        let (query, nothing) = Query::solve(self, Some(self.code_span(file, function.span)?), |query| {
            let function = expressions::evaluate(query, function)?;
            let objects = query.heap.existing(ObjectOrigin::at(Base::Receiver), &compared);
            functions::apply(query, &function, &[objects], CodeSite::IMPLIED).map(|_| Value::new())
        })?;
        Ok(query.finish(&nothing, false))
    }
}
