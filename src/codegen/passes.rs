//! One plan's run in the calling thread: it opens the outputs, and runs the passes between the guards on aliasing.

use std::collections::BTreeSet;

use super::guard;
use super::join::Indexes;
use super::lines::Lines;
use super::pass::{PassWriter, guessed, scanned};
use super::results::Results;
use super::scope::Scope;
use super::source::OpenSource;
use super::store::{InHeap, Store, Stores, open_in_heap};
use super::support::Run;
use super::syntax::JavaExpr;
use super::types::{generic, java_type, jdk};
use crate::ir::{Alternative, GuardOptions, OutputId, Pass, Plan, Rounds, Type, depth, touched};

/// What the calling thread has prepared before any plan runs.
pub struct Setup<'s> {
    pub run: &'s Run,
    pub guards: &'s GuardOptions,
    pub source: &'s OpenSource,
    /// How many keys a slice's table may have, if a plan has a keyed group.
    pub key_limit: Option<&'s JavaExpr>,
    /// The `casper.runtime.state.Outputs`, if any output is in the heap.
    pub outputs: Option<&'s JavaExpr>,
    /// The variable for the number of the exit that the loop takes, if one of them jumps.
    pub exit: Option<&'s JavaExpr>,
    pub results: &'s Results,
    /// The `Cells` of the outputs that have no keys and are in the heap.
    pub scalar_cells: &'s InHeap,
}

/// `indexes` are those that the monitor has built already.
pub fn run_plan<'a>(
    scope: &mut Scope<'a>,
    setup: &Setup,
    alternative: &'a Alternative,
    mut indexes: Indexes<'a>,
    out: &mut Lines,
) {
    let (fragment, plan, refusers) = (scope.fragment, &alternative.tuned, &alternative.late_refusers);
    scope.enter_plan(plan);
    indexes.build_all(scope, setup.run, plan, &alternative.inlined_in_joins, out);

    let (mut stores, mut in_heap) = (setup.results.stores().clone(), setup.scalar_cells.clone());
    let mut keyed: Vec<OutputId> = fragment.output_ids().filter(|id| !stores.contains_key(id)).collect();
    keyed.sort_by_key(|id| depth(fragment, *id));
    for id in keyed {
        let (outputs, prefers_overlay) = (
            setup.outputs.expect("keyed outputs are in the heap"),
            plan.scattered.contains(&id) || alternative.is_dense(id),
        );
        let store = open_in_heap(scope, id, outputs, &stores, prefers_overlay, out);
        in_heap.insert(id, store.main().clone());
        stores.insert(id, store);
    }
    if setup.guards.checks_aliases_early {
        guard::require_apart(scope, &in_heap, out);
    }

    // If the loop may end early, the guards also run between rounds.
    let mut between_rounds = Lines::default();
    if alternative.rounds.is_some_and(|rounds| rounds.expects_exit) || !refusers.outputs.is_empty() {
        let refusing = setup.scalar_cells.iter().filter(|(id, _)| refusers.outputs.contains(id));
        setup.results.hand_to_cells(refusing, &mut between_rounds);
        guard::require_unaliased(scope, &in_heap, &mut between_rounds);
        setup.outputs.iter().for_each(|outputs| between_rounds.push(format!("{outputs}.checkSoFar();")));
    }
    let may_refuse: Vec<String> = refusers.outputs.iter().map(|id| format!("{}.mayRefuse()", in_heap[id])).collect();
    let may_refuse = may_refuse.join(" || ");
    if refusers.expects_slight_elements {
        out.push(format!("if ({may_refuse}) {}", setup.run.expect_slight_elements()));
    }

    let passes = Passes::prepare(scope, setup, alternative, &indexes, &stores, out);
    match alternative.rounds {
        None => passes.write(scope, &setup.run.over(&setup.source.extent()), out),
        Some(settings) => {
            let rounds = new_rounds(setup, settings, &may_refuse);
            let rounds = scope.local("rounds", &rounds.ty.clone(), rounds, out);
            let mut round = scope.nested(|scope, out| passes.write(scope, &format!("{rounds}.over("), out));
            if !between_rounds.is_empty() {
                round.braced(format!("if ({rounds}.isCheckDue())"), between_rounds);
            }
            out.braced(format!("while ({rounds}.next())"), round);
        }
    }
    passes.finish(out);
    setup.results.hand_to_cells(setup.scalar_cells, out);
    guard::require_unaliased(scope, &in_heap, out);
}

/// `may_refuse` is the condition that one of the late refusers is of a class that refuses.
fn new_rounds(setup: &Setup, settings: Rounds, may_refuse: &str) -> JavaExpr {
    setup.run.rounds(&setup.source.whole()).configured([
        (settings.expects_exit, "expectingExit()"),
        (settings.may_overrun, "watchingSlices()"),
        (settings.keeps_values, "keepingValues()"),
        (settings.only_for_refusal, &format!("forRefusal({may_refuse})")),
    ])
}

/// What the passes of one plan hand to each other.
struct Passes<'p> {
    setup: &'p Setup<'p>,
    alternative: &'p Alternative,
    indexes: &'p Indexes<'p>,
    stores: &'p Stores,
    /// For each scalar that a later pass scans: lists of the values that its variables had before each slice.
    starts: Stores,
    /// For each pass, where its results go.
    targets: Vec<Stores>,
}

impl<'p> Passes<'p> {
    fn prepare(
        scope: &mut Scope,
        setup: &'p Setup,
        alternative: &'p Alternative,
        indexes: &'p Indexes,
        stores: &'p Stores,
        out: &mut Lines,
    ) -> Passes<'p> {
        let (plan, mut starts) = (&alternative.tuned, Stores::new());
        let all_scanned: BTreeSet<OutputId> = plan.passes.iter().flat_map(|pass| scanned(plan, pass)).collect();
        for id in &all_scanned {
            match &stores[id] {
                store @ Store::Scalar { .. } => {
                    starts.insert(*id, store.map(|variable| start_list(scope, *id, variable, out)));
                }
                store => out.push(format!("{}.keepHistory();", store.main())),
            }
        }
        for id in plan.passes.iter().flat_map(|pass| guessed(plan, pass)).filter(|id| !all_scanned.contains(id)) {
            if let Store::Cells(cells) = &stores[&id] {
                out.push(format!("{cells}.keepHistory();"));
            }
        }
        let (_, earlier) = plan.passes.split_last().expect("a plan has a pass");
        let mut targets: Vec<Stores> =
            earlier.iter().map(|pass| with_scratch(scope, plan, pass, stores, out)).collect();
        targets.push(stores.clone());
        Passes { setup, alternative, indexes, stores, starts, targets }
    }

    /// `over` is the call that runs a task on the slices, up to that last argument.
    fn write(&self, scope: &mut Scope, over: &str, out: &mut Lines) {
        let Passes { setup, indexes, stores, starts, .. } = self;
        let (plan, count) = (&self.alternative.tuned, self.targets.len());
        for (number, ((pass, choices), targets)) in (1..).zip(self.alternative.tuned_passes().zip(&self.targets)) {
            if count > 1 {
                out.comment(&format!("Pass {number} of {count}."));
            }
            let is_last = number == count;
            PassWriter { setup, plan, pass, choices, is_last, indexes, stores, starts, targets }
                .write(scope, over, out);
        }
    }

    /// After a pass that stops on the state, the result of an earlier group is the copy of the last slice that counts.
    fn finish(&self, out: &mut Lines) {
        let plan = &self.alternative.tuned;
        let stopped = plan.passes.iter().filter(|pass| pass.stops_on_state).flat_map(|pass| scanned(plan, pass));
        for id in stopped.filter(|id| !self.starts.contains_key(id)) {
            out.push(format!("{}.stopAtLastCopy();", self.stores[&id].main()));
        }
    }
}

fn start_list(scope: &mut Scope, id: OutputId, variable: &JavaExpr, out: &mut Lines) -> JavaExpr {
    let ty = Type::Ref(generic(jdk("util.List"), java_type(&variable.ty).boxed()));
    let list = JavaExpr::primary(format!("new {}<>()", scope.types.name(&jdk("util.ArrayList"))), &ty);
    scope.local_for(&scope.fragment.output(id).name, "Before", &ty, list, out)
}

/// Only the last pass's scattered writes count, but those of every pass must not conflict. So an earlier pass gets
/// overlays of its own.
fn with_scratch(scope: &mut Scope, plan: &Plan, pass: &Pass, stores: &Stores, out: &mut Lines) -> Stores {
    let (touched, mut targets) = (touched(&pass.body), stores.clone());
    for id in plan.scattered.iter().filter(|id| touched.contains(id)) {
        let scratch = stores[id].map(|store| scope.local("scratch", &store.ty, store.dot("overlay()", &store.ty), out));
        targets.insert(*id, scratch);
    }
    targets
}
