//! The guards on the heap, which Dafny does not see.

use std::collections::BTreeMap;

use super::lines::Lines;
use super::syntax::{Expr, listed, quoted};
use super::types::{field_name, support};
use super::writer::Writer;
use crate::ir::{Guard, JavaType, Kind, Op, OutputId, Prim, Reach, Source, Stmt, Type, walk};

/// A declared type as `casper.runtime.state.Shape` reads it.
fn shape(ty: &JavaType) -> String {
    match ty.upper_bound() {
        JavaType::Prim(Prim::Boolean) => "Z".to_owned(),
        JavaType::Prim(Prim::Long) => "J".to_owned(),
        JavaType::Prim(prim) => prim.keyword()[..1].to_uppercase(),
        JavaType::Array(component) => format!("[{}", shape(&component)),
        JavaType::Class { name, args, .. } if args.is_empty() => name,
        JavaType::Class { name, args, .. } => {
            format!("{name}<{}>", args.iter().map(shape).collect::<Vec<_>>().join(","))
        }
        other => other.erased().class_name().unwrap_or("java.lang.Object").to_owned(),
    }
}

pub fn tests_classes(block: &[Stmt]) -> bool {
    let mut found = false;
    walk(block, &mut |stmt| {
        found |= stmt.terms().iter().any(|term| term.any(&mut |part| part.operands(Op::Known).is_some()));
        found |= matches!(stmt, Stmt::Each { source: Source::Matches { build, .. }, .. } if tests_classes(build));
    });
    found
}

impl Writer<'_> {
    /// Declares the classes that analysis has seen, if anything asks.
    pub fn declare_known(&mut self, out: &mut Lines) {
        let fragment = self.fragment;
        let guarded = fragment.guards.iter().any(|guard| matches!(guard, Guard::KnownClasses { .. }));
        let is_asked = guarded || tests_classes(&fragment.prologue) || tests_classes(&fragment.step);
        if is_asked && self.scope.known.is_empty() {
            let classes = listed(fragment.known_classes.iter().map(|class| quoted(class)));
            self.scope.known = self.create("known", &Type::Ref(support("state.Known")), &classes, out).text;
        }
    }

    /// These come before any of the user's code runs.
    pub fn require_known_classes(&self, out: &mut Lines) {
        for guard in &self.fragment.guards {
            if let Guard::KnownClasses { types, reach } = guard {
                let types = types.iter().map(|ty| quoted(&shape(&ty.erased())));
                let args = listed(std::iter::once(self.scope.known.clone()).chain(types));
                out.push(format!("{}.requireKnown({args});", self.reach(reach)));
            }
        }
    }

    /// These come after the passes, which find the objects that the loop changes.
    pub fn require_unaliased(&self, in_heap: &BTreeMap<OutputId, Expr>, out: &mut Lines) {
        for guard in &self.fragment.guards {
            if let Guard::Unaliased { outputs, reach } = guard {
                let changed = listed(outputs.iter().filter_map(|id| in_heap.get(id)));
                if !changed.is_empty() {
                    out.push(format!("{}.requireUnchangedBy({changed});", self.reach(reach)));
                }
            }
        }
    }

    fn reach(&self, reach: &Reach) -> Expr {
        let args = listed(std::iter::once(self.types.anchor()).chain(reach.fields.iter().map(field_name)));
        let start = self.created(&Type::Ref(support("state.Reach")), &args);
        reach.roots.iter().fold(start, |reach, root| match &self.variable(*root).ty {
            Type::Ref(ty) => {
                reach.dot(format!("from({}, {})", self.scope.leaves[&Kind::Var(*root)], quoted(&shape(ty))), &reach.ty)
            }
            _ => reach,
        })
    }
}
