//! Lets auto mode decide as early as possible, so that a small input pays for little of the prologue:
//!
//! ```java
//! for (Order order : orders) total += order.amount * Rates.TAX;
//! ```
//!
//! Only `orders` is needed to tell the size. Reading `Rates.TAX`, and the guard on `Rates`' initialiser, come later.

use std::collections::BTreeSet;
use std::slice::from_ref;

use crate::ir::{
    Code, Executable, Fragment, Guard, Intrinsic, Kind, Op, Operation, Plan, Prologue, Root, Stmt, Term, Type, has,
    mentioned,
};

pub fn plain(fragment: &Fragment, plans: &[Plan]) -> Prologue {
    let mut used = mentioned(&fragment.step);
    used.extend(plans.iter().flat_map(|plan| &plan.passes).flat_map(|pass| mentioned(&pass.body)));
    let starts = fragment.outputs.iter().flat_map(|output| &output.start);
    fragment.source.terms().into_iter().chain(starts).for_each(|term| term.variables(&mut used));
    for output in &fragment.outputs {
        if let Root::Object(var) = output.root {
            used.insert(var);
        }
    }
    for Guard::Unaliased { reach, .. } | Guard::KnownClasses { reach, .. } in &fragment.guards {
        used.extend(&reach.roots);
    }
    used.extend(fragment.evaluated_once.iter().map(|(_, var)| var));
    Prologue { inputs: &used & &mentioned(&fragment.prologue), ..Prologue::default() }
}

pub fn ask_auto_mode_early(fragment: &Fragment, executable: &mut Executable) {
    let mut sizes = BTreeSet::new();
    let inner_sources = executable.estimate.inner_loops.iter().flat_map(|inner| &inner.sources);
    let inner_sizes = inner_sources.filter_map(|source| source.sized_by());
    inner_sizes.chain(fragment.source.terms()).for_each(|term| term.variables(&mut sizes));
    let sets_size = |stmt: &Stmt| has(from_ref(stmt), |it| it.targets().iter().any(|var| sizes.contains(var)));

    let prologue = &mut executable.prologue;
    let statements = fragment.with_inlined(&fragment.prologue, &prologue.inlined);
    prologue.early_statements = statements.iter().rposition(sets_size).map_or(0, |last| last + 1);
    prologue.may_initialise_early = may_initialise(fragment, &statements[..prologue.early_statements]);
}

/// Whether these statements of the prologue, or the source's terms, can use a class of the program's.
fn may_initialise(fragment: &Fragment, block: &[Stmt]) -> bool {
    let applies =
        &mut |part: &Term| matches!(part.kind(), Kind::Op(Op::Apply(id), _) if may_use_class(fragment.operation(*id)));
    fragment.source.terms().into_iter().any(|term| term.any(applies))
        || has(block, |stmt| stmt.operations().into_iter().any(|id| may_use_class(fragment.operation(id))))
}

/// Whether the operation may initialise one of the program's classes. Reading a variable or measuring one of the JDK's
/// containers cannot.
fn may_use_class(operation: &Operation) -> bool {
    let is_jdks = |ty: &Type| {
        ty.declared_class().is_some_and(|class| class.class_name().is_some_and(|name| name.starts_with("java.")))
    };
    match (&operation.code, operation.intrinsic(), operation.params.as_slice()) {
        (Code::Field(field), _, _) => field.is_static,
        (Code::Length, _, _) | (_, Some(Intrinsic::Name), _) => false,
        (_, Some(Intrinsic::Size | Intrinsic::View), [container]) => !is_jdks(container),
        _ => true,
    }
}
