//! Checks what a finished attempt has found, and puts the fragment together.

use std::collections::{BTreeMap, BTreeSet};

use super::interrupt::Lowered;
use super::memory::{Memory, check_outputs_are_own, check_threads, outlives_loop};
use super::naming::field_ref;
use super::rehearsal::rehearsal;
use super::state::{Control, Cursor, DraftStmt, StepBuilder, finished, read_variables, without_dead_code};
use super::values::{Cell, Name};
use crate::analysis::loops::LoopSite;
use crate::analysis::syntax::Node;
use crate::ir::{Exit, Fragment, Guard, Origin, Reach, Reason, Refusal, Root, Source, Stmt};

/// The outermost loop, lowered.
pub struct LoweredLoop {
    pub source: Source,
    pub source_name: String,
    pub body: Vec<DraftStmt>,
}

pub fn check_outputs(cx: &Cursor, control: &Control, memory: &Memory, body: &[DraftStmt]) -> Lowered<()> {
    // A loop that only checks its elements and may `throw` has no output, but is worth translating.
    let may_throw = body.iter().any(|draft| draft.any(&|inner| matches!(inner, DraftStmt::Do(Stmt::Fail { .. }))));
    if !may_throw && memory.outputs.is_empty() && control.exits().iter().all(|exit| *exit == Exit::Break) {
        return Err(Refusal::new(Reason::NoOutput, "the loop changes nothing that outlives it").into());
    }
    let is_lost = |local| outlives_loop(cx, local) && memory.outputs.id_of(&Cell::Local(local)).is_none();
    if memory.locals.set_by_header().any(is_lost) {
        return Err(cx.unsupported("a variable that the header sets for the code after the loop"));
    }
    if let Some(name) = memory.outputs.never_written() {
        return Err(cx.unsupported(&format!("`{name}`, which is only changed on the way to a `throw`")));
    }
    // An entry's object is only complete at the commit, so nothing else may hold it.
    let published = memory.outputs.published();
    for (map, entries) in published.iter().filter(|(cell, _)| memory.outputs.is_parent(cell)) {
        let others = published.iter().filter(|(cell, _)| !cell.is_within(map));
        let mut holders = others.map(|(_, from)| from).chain([memory.aliases.stored()]);
        if holders.any(|from| !from.fresh.is_disjoint(&entries.fresh)) {
            let message = format!("the entries of `{}` are also stored elsewhere", memory.outputs.changes()[map].name);
            return Err(cx.refusal(Reason::UnsupportedUpdate, message));
        }
    }
    Ok(())
}

pub fn assemble(
    cx: &Cursor,
    step: &StepBuilder,
    control: &Control,
    memory: &mut Memory,
    site: &LoopSite,
    whole: LoweredLoop,
) -> Lowered<Fragment> {
    let LoweredLoop { source, source_name, body } = whole;
    let (outputs, guards) = (memory.outputs.outputs_with_paths(), guards(cx, step, memory)?);
    let body = without_dead_code(finished(body), &BTreeSet::new());
    let mut needed = read_variables(&body);
    source.terms().into_iter().for_each(|term| term.variables(&mut needed));
    for output in &outputs {
        output.start.iter().for_each(|start| start.variables(&mut needed));
        needed.extend(if let Root::Object(var) = output.root { Some(var) } else { None });
    }
    for Guard::Unaliased { reach, .. } | Guard::KnownClasses { reach, .. } in &guards {
        needed.extend(&reach.roots);
    }
    let (span, relied) = (cx.context.labelled().span, memory.obligations.relied_on());
    let rehearse = |class: &String| Some((class.clone(), rehearsal(cx.program, cx.effects, class, cx.class())?));
    let rehearsed: BTreeMap<_, _> = relied.initialised.iter().filter_map(rehearse).collect();
    Ok(Fragment {
        id: site.id.clone(),
        origin: Origin {
            file: cx.program.file(site.file).path.clone(),
            region: cx.region_of(span),
            end_line: site.end_line,
            text: cx.text(span).to_owned(),
            source_name,
            names_in_scope: names_in_scope(cx),
            class: cx.program.class(cx.class()).name.clone(),
        },
        variables: step.variables().all(),
        operations: step.operations(),
        prologue: step.prologue().statements_for(needed),
        evaluated_once: step.prologue().evaluated_once().to_vec(),
        source,
        outputs,
        step: body,
        exits: control.exits().to_vec(),
        guards,
        known_classes: &relied.known_classes - &relied.excluded_classes,
        refuses_map_views: cx.effects.hides_code_behind_map_views(),
        refuses_ranges: false,
        refuses_dates: cx.effects.outdates_dates(),
        statics: relied.statics.iter().map(|field| field_ref(cx, *field)).collect(),
        initialised: relied.initialised.iter().filter(|it| !rehearsed.contains_key(*it)).cloned().collect(),
        rehearsed,
        models: relied.models.clone(),
        ignored_calls: relied.ignored_calls.clone(),
        work: step.work().nanoseconds(),
    })
}

/// What generated code must check at run time before it may use a plan.
fn guards(cx: &Cursor, step: &StepBuilder, memory: &mut Memory) -> Lowered<Vec<Guard>> {
    for stmt in [Some(cx.context.stmt), cx.context.second()].into_iter().flatten() {
        check_threads(cx, &mut memory.obligations, Node::Stmt(stmt))?;
    }
    check_outputs_are_own(cx, &memory.outputs, &memory.aliases)?;
    let fields: Vec<_> = memory.outputs.followed().map(|field| field_ref(cx, field)).collect();
    let reach =
        |name: &Name| Some(Reach { roots: vec![step.prologue().input(name)?.term.as_var()?], fields: fields.clone() });
    let unaliased = memory.aliases.must_not_reach(cx, &memory.outputs).into_iter().filter_map(|(root, outputs)| {
        Some(Guard::Unaliased { outputs: outputs.into_iter().collect(), reach: reach(&root)? })
    });
    let known = memory.obligations.must_be_known().iter().filter_map(|(root, types)| {
        Some(Guard::KnownClasses { types: types.iter().cloned().collect(), reach: reach(root)? })
    });
    let guards: Vec<Guard> = unaliased.chain(known).collect();
    if memory.aliases.reads_captures() && !guards.is_empty() {
        return Err(cx.unsupported("what an inner object or a lambda has captured"));
    }
    Ok(guards)
}

/// The names that generated code must not declare again.
fn names_in_scope(cx: &Cursor) -> BTreeSet<String> {
    let mut names = cx.context.names();
    let mut classes: Vec<_> =
        std::iter::successors(Some(cx.class()), |class| cx.program.class(*class).enclosing).collect();
    while let Some(class) = classes.pop().map(|id| cx.program.class(id)) {
        names.extend(class.fields.iter().map(|field| cx.program.field(*field).name.clone()));
        classes.extend(&class.supertypes);
    }
    names
}
