//! The guards on the heap, which Dafny does not see.

use std::collections::{BTreeMap, BTreeSet};

use super::lines::Lines;
use super::rounds::is_behind_key;
use super::syntax::{Expr, listed, quoted};
use super::types::{field_name, java_type, support};
use super::writer::Writer;
use crate::ir::{
    Code, Fragment, Guard, JavaType, Kind, Op, OperationId, OutputId, Piece, Prim, Reach, Source, Stmt, Term, Type,
    VarId, mentioned, variable, walk,
};
use crate::plan::{may_be_slowed_by_operands, speculated_inputs};

/// A declared type as `casper.runtime.state.Shape` reads it.
fn shape(ty: &JavaType) -> String {
    match ty.upper_bound() {
        JavaType::Prim(Prim::Boolean) => "Z".to_owned(),
        JavaType::Prim(Prim::Long) => "J".to_owned(),
        JavaType::Prim(prim) => prim.keyword()[..1].to_uppercase(),
        JavaType::Array(component) => match component.upper_bound() {
            JavaType::Prim(_) | JavaType::Array(_) => format!("[{}", shape(&component)),
            // A class may be called `C`, and `[C` is an array of `char`.
            _ => format!("[L{};", shape(&component)),
        },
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

/// Whether these statements of the prologue, or the source's terms, can use a class of the program's. Reading variables and measuring the JDK's
/// containers cannot, and then a small input need not pay for the guard on initialisers.
pub fn may_initialise(fragment: &Fragment, block: &[Stmt]) -> bool {
    let uses_classes = |id: OperationId| {
        let operation = fragment.operation(id);
        let is_jdks = |ty: &Type| java_type(ty).class_name().is_some_and(|name| name.starts_with("java."));
        match (&operation.code, operation.params.as_slice()) {
            (Code::Field(field), _) => field.is_static,
            (Code::Expr(pieces), []) => {
                operation.allocates || !matches!(&pieces[..], [Piece::Text(text)] if !text.contains('('))
            }
            (Code::Expr(pieces), [only]) if is_jdks(only) && matches!(pieces[..], [Piece::Arg(0), ..]) => {
                !["size", "keySet", "values", "entrySet"].contains(&operation.name.as_str())
            }
            (Code::Length, _) => false,
            _ => true,
        }
    };
    let applies =
        |term: &Term| term.any(&mut |part| matches!(part.kind(), Kind::Op(Op::Apply(id), _) if uses_classes(*id)));
    let mut found = fragment.source.terms().into_iter().any(applies);
    walk(block, &mut |stmt| {
        found |= matches!(stmt, Stmt::Run { operation, .. } if uses_classes(*operation));
        found |= stmt.terms().into_iter().any(applies);
    });
    found
}

/// Whether the guard may walk a range of a tree to count it, because the loop is likely to do as much. A range's
/// descending view has a count of its own, for which the workers would still race.
fn counts_ranges(fragment: &Fragment) -> bool {
    let calls = |name: &str| fragment.models.iter().any(|(member, _)| member.contains(name));
    let has_size = calls(".size") || fragment.operations.iter().any(|operation| operation.name == "size");
    has_size && fragment.exits.is_empty() && !calls(".descending")
}

impl Writer<'_> {
    /// Declares the classes that analysis has seen, if anything asks.
    pub fn declare_known(&mut self, out: &mut Lines) {
        let fragment = self.fragment;
        let guarded = fragment.guards.iter().any(|guard| matches!(guard, Guard::KnownClasses { .. }));
        let is_asked = guarded || tests_classes(&fragment.prologue) || tests_classes(&fragment.step);
        if is_asked && self.scope.known.is_empty() {
            let classes = listed(fragment.known_classes.iter().map(|class| quoted(class)));
            let ty = Type::Ref(support("state.Known"));
            let mut known = self.created(&ty, &classes);
            if fragment.models.iter().any(|(member, _)| member == "java.util.List.get") {
                known = known.dot("indexingLists()", &ty);
            }
            if fragment.refuses_map_views {
                known = known.dot("refusingMapViews()", &ty);
            }
            if fragment.refuses_ranges {
                known = known.dot("refusingRanges()", &ty);
            }
            if fragment.refuses_dates {
                known = known.dot("refusingDates()", &ty);
            }
            if counts_ranges(fragment) {
                known = known.dot("countingRanges()", &ty);
            }
            self.scope.known = self.local("known", &ty, known, out).text;
        }
    }

    /// This comes before any code that could use these classes.
    pub fn require_initialised(&self, out: &mut Lines) {
        if !self.fragment.initialised.is_empty() {
            let names = listed(self.fragment.initialised.iter().map(|class| quoted(class)));
            let guard =
                self.types.call(&support("state.Initialised"), "require", &[&self.types.anchor(), &names], &Type::Heap);
            out.push(format!("{guard};"));
        }
        for (class, calls) in &self.fragment.rehearsed {
            let calls = format!("() -> new {}[] {{{}}}", self.types.name(&JavaType::object()), listed(calls));
            let args: [&dyn std::fmt::Display; 3] = [&self.types.anchor(), &quoted(class), &calls];
            out.push(format!("{};", self.types.call(&support("state.Initialised"), "rehearse", &args, &Type::Heap)));
        }
    }

    /// Statements of the prologue, with the guards on classes in front of each that relies on them.
    pub fn guarded_block(&mut self, block: &[Stmt], kept: &BTreeSet<VarId>, out: &mut Lines) {
        let waiting = (0..block.len()).filter(|at| self.fragment.awaits_guard(&block[*at..=*at]));
        let mut from = 0;
        for at in waiting.collect::<Vec<_>>() {
            self.block(&block[from..at], &(kept | &mentioned(&block[at..])), out);
            self.declare_known(out);
            self.require_known_classes(out);
            from = at;
        }
        self.block(&block[from..], kept, out);
    }

    /// The guards on the inputs that have been read by now. They come before any code that they are about.
    pub fn require_known_classes(&self, out: &mut Lines) {
        for guard in &self.fragment.guards {
            if let Guard::KnownClasses { types, reach } = guard
                && reach.roots.iter().all(|root| self.is_declared(*root))
            {
                let types = types.iter().map(|ty| quoted(&shape(&ty.erased())));
                let args = listed(std::iter::once(self.scope.known.clone()).chain(types));
                out.push(format!("{}.requireKnown({args});", self.reach(reach)));
            }
        }
    }

    pub fn require_short_operands(&self, out: &mut Lines) {
        if may_be_slowed_by_operands(self.fragment) {
            out.push(format!("{}.expectSlightElements();", self.scope.run));
        }
        for var in speculated_inputs(self.fragment) {
            let operand = self.term(&variable(&self.fragment.variables, var));
            out.push(format!(
                "{};",
                self.types.call(&support("state.Costs"), "requireShort", &[&operand], &Type::Heap)
            ));
        }
    }

    /// These come after the passes, which find the objects that the loop changes.
    pub fn require_unaliased(&self, in_heap: &BTreeMap<OutputId, Expr>, out: &mut Lines) {
        self.alias_guards("requireUnchangedBy", in_heap, out);
    }

    /// These come before the passes too, if the slices could spend any time on an input that the loop changes.
    pub fn require_apart(&self, in_heap: &BTreeMap<OutputId, Expr>, out: &mut Lines) {
        if self.fragment.is_costly(&self.fragment.step) {
            let mut unkeyed = in_heap.clone();
            unkeyed.retain(|id, _| !is_behind_key(self.fragment.output(*id)));
            self.alias_guards("requireApartFrom", &unkeyed, out);
        }
    }

    fn alias_guards(&self, method: &str, in_heap: &BTreeMap<OutputId, Expr>, out: &mut Lines) {
        for guard in &self.fragment.guards {
            if let Guard::Unaliased { outputs, reach } = guard {
                let changed = listed(outputs.iter().filter_map(|id| in_heap.get(id)));
                if !changed.is_empty() {
                    out.push(format!("{}.{method}({changed});", self.reach(reach)));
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
