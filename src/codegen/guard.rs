//! The guards on the heap, which Dafny does not see. The calling thread runs them, and each throws `GuardFailed`:
//!
//! ```java
//! new Reach(Shop.class).from(ordersIn, "java.util.List<Order>").requireUnchangedBy(totalsOut);
//! ```

use super::lines::Lines;
use super::scope::Scope;
use super::store::InHeap;
use super::support::{self, Run};
use super::syntax::{JavaExpr, listed, quoted};
use super::types::field_name;
use crate::ir::{Guard, GuardOptions, JavaType, Op, Prim, Reach, Stmt, Type, has};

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

/// Whether the statements ask if an object's class is known.
pub fn tests_classes(block: &[Stmt]) -> bool {
    has(block, |stmt| {
        stmt.subterms().iter().any(|term| term.operands(Op::Known).is_some())
            || matches!(stmt, Stmt::Each { source, .. } if source.join().is_some_and(|join| tests_classes(join.build)))
    })
}

/// Declares the classes that analysis has seen, if anything asks for them and they are not declared yet.
pub fn declare_known(scope: &mut Scope, options: &GuardOptions, out: &mut Lines) {
    let fragment = scope.fragment;
    let guarded = fragment.guards.iter().any(|guard| matches!(guard, Guard::KnownClasses { .. }));
    let is_asked = guarded || tests_classes(&fragment.prologue) || tests_classes(&fragment.step);
    if is_asked && scope.known_classes().is_none() {
        let (ty, classes) = (support::KNOWN.ty(), listed(fragment.known_classes.iter().map(|class| quoted(class))));
        let known = scope.types.created(&ty, &classes).configured([
            (options.indexes_lists, "indexingLists()"),
            (fragment.refuses_map_views, "refusingMapViews()"),
            (fragment.refuses_ranges, "refusingRanges()"),
            (fragment.refuses_dates, "refusingDates()"),
            (options.counts_ranges, "countingRanges()"),
        ]);
        let known = scope.local("known", &ty, known, out);
        scope.bind_known_classes(known);
    }
}

/// The guard on static initialisers. It must come before any code that could use these classes.
pub fn require_initialised(scope: &Scope, out: &mut Lines) {
    let (fragment, types) = (scope.fragment, scope.types);
    if !fragment.initialised.is_empty() {
        let names = listed(fragment.initialised.iter().map(|class| quoted(class)));
        out.push(format!("{};", types.invoke(support::REQUIRE_INITIALISED, &[&types.anchor(), &names], &Type::Heap)));
    }
    for (class, calls) in &fragment.rehearsed {
        let calls = format!("() -> new {}[] {{{}}}", types.name(&JavaType::object()), listed(calls));
        out.push(format!(
            "{};",
            types.invoke(support::REHEARSE, &[&types.anchor(), &quoted(class), &calls], &Type::Heap)
        ));
    }
}

/// The guards on the classes of the inputs that have been read so far. They must come before any call on those inputs.
pub fn require_known_classes(scope: &Scope, out: &mut Lines) {
    for guard in &scope.fragment.guards {
        if let Guard::KnownClasses { types, reach } = guard
            && reach.roots.iter().all(|root| scope.declared(*root).is_some())
        {
            let known = scope.known_classes().expect("the known classes are declared before their guard");
            let args = std::iter::once(known.to_string()).chain(types.iter().map(|ty| quoted(&shape(&ty.erased()))));
            out.push(format!("{}.requireKnown({});", reached(scope, reach), listed(args)));
        }
    }
}

pub fn require_short_operands(scope: &Scope, options: &GuardOptions, run: &Run, out: &mut Lines) {
    if options.expects_slight_elements {
        out.push(run.expect_slight_elements());
    }
    for var in &options.short_operands {
        let operand = scope.terms().variable(*var);
        out.push(format!("{};", scope.types.invoke(support::REQUIRE_SHORT, &[&operand], &Type::Heap)));
    }
}

/// The guards on aliasing. They come after the passes, which find the objects that the loop changes.
pub fn require_unaliased(scope: &Scope, in_heap: &InHeap, out: &mut Lines) {
    alias_guards(scope, "requireUnchangedBy", in_heap, out);
}

/// The same guards before the passes, for the outputs whose objects are known by then.
pub fn require_apart(scope: &Scope, in_heap: &InHeap, out: &mut Lines) {
    let mut known = in_heap.clone();
    known.retain(|id, _| !scope.fragment.output(*id).is_behind_key());
    alias_guards(scope, "requireApartFrom", &known, out);
}

fn alias_guards(scope: &Scope, method: &str, in_heap: &InHeap, out: &mut Lines) {
    for guard in &scope.fragment.guards {
        if let Guard::Unaliased { outputs, reach } = guard {
            let changed: Vec<&JavaExpr> = outputs.iter().filter_map(|id| in_heap.get(id)).collect();
            if !changed.is_empty() {
                out.push(format!("{}.{method}({});", reached(scope, reach), listed(changed)));
            }
        }
    }
}

/// A `casper.runtime.state.Reach`.
fn reached(scope: &Scope, reach: &Reach) -> JavaExpr {
    let args = listed(std::iter::once(scope.types.anchor()).chain(reach.fields.iter().map(field_name)));
    let start = scope.types.created(&support::REACH.ty(), &args);
    reach.roots.iter().fold(start, |reach, root| match &scope.variable(*root).ty {
        Type::Ref(ty) => reach.dot(format!("from({}, {})", scope.value(*root), quoted(&shape(ty))), &reach.ty),
        _ => reach,
    })
}
