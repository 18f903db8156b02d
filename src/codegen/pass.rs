//! One pass: the task that each slice runs, and the loop in which the calling thread merges what the slices return.
//!
//! ```java
//! List<Log> parts = run.over(elements.size(), slice -> {
//!     Log part = new Log();
//!     long totalPart = 0L;
//!     for (int at = (int) slice.from, end = (int) slice.to; at < end; at++) { ... }
//!     return part.add(totalPart).add(slice.from < slice.to);
//! });
//! for (Log part : parts) { ... }
//! ```

use super::accumulator::{Accumulators, Sizes};
use super::columns::PassColumns;
use super::join::Indexes;
use super::lines::Lines;
use super::merge::Merge;
use super::passes::Setup;
use super::scope::Scope;
use super::slice::{Purpose, Task};
use super::store::{Store, Stores, added, fetched};
use super::support::{self, Slice};
use super::syntax::JavaExpr;
use super::types::jdk;
use crate::ir::{OutputId, Pass, PassChoices, Plan, touched};

/// The outputs of earlier passes of which each slice needs a copy.
pub fn scanned(plan: &Plan, pass: &Pass) -> Vec<OutputId> {
    let touched = touched(&pass.body);
    let running = pass.running.iter().flat_map(|group| &plan.groups[*group].outputs);
    running.filter(|id| pass.stops_on_state || touched.contains(id)).copied().collect()
}

/// The outputs that the pass emits, and of which each slice keeps a guess for its gates.
pub fn guessed(plan: &Plan, pass: &Pass) -> Vec<OutputId> {
    let touched = touched(&pass.body);
    let emitted = pass.emitting.iter().flat_map(|group| &plan.groups[*group].outputs);
    emitted.filter(|id| touched.contains(id)).copied().collect()
}

pub struct PassWriter<'p> {
    pub setup: &'p Setup<'p>,
    pub plan: &'p Plan,
    pub pass: &'p Pass,
    pub choices: &'p PassChoices,
    pub is_last: bool,
    pub indexes: &'p Indexes<'p>,
    /// The calling thread's running values.
    pub stores: &'p Stores,
    /// For each scalar that a pass scans: lists of the values that its variables had before each slice.
    pub starts: &'p Stores,
    /// Where the copies that slices return go.
    pub targets: &'p Stores,
}

/// What the calling thread declares for the tasks to capture.
struct Captured<'c> {
    /// The values from which the slices' guesses start.
    guesses: Stores,
    sizes: Sizes<'c>,
    columns: PassColumns<'c>,
}

impl PassWriter<'_> {
    /// `over` is the call that runs a task on the slices, up to that last argument.
    pub fn write(&self, scope: &mut Scope, over: &str, out: &mut Lines) {
        let (types, captured) = (scope.types, self.prepare(scope, out));
        let parts = scope.names.fresh("parts");
        scope.scoped(|scope| {
            let slice = Slice::named(scope.names.fresh("slice"));
            let part = JavaExpr::primary(scope.names.fresh("part"), &support::LOG.ty());
            let mut task = Lines::default();
            let result = scope.scoped(|scope| self.task(scope, &captured, &slice, &part, &mut task));
            let each_part = scope.nested(|scope, out| self.merge(scope, &captured.columns, &part, out));

            // The scout has nothing to merge.
            let (log, mut over, mut merge) = (types.declared(&part.ty), over.to_owned(), Lines::default());
            if !each_part.is_empty() {
                over = format!("{}<{log}> {parts} = {over}", types.name(&jdk("util.List")));
                merge.braced(format!("for ({log} {part} : {parts})"), each_part);
            }
            let values = [
                ("log", log),
                ("over", over),
                ("slice", slice.to_string()),
                ("part", part.to_string()),
                ("result", result),
            ];
            out.append(Lines::from_template("pass.java", &values, &[("transformer", &task), ("merge", &merge)]));
        });
    }

    fn scattered(&self) -> Vec<OutputId> {
        let touched = touched(&self.pass.body);
        self.plan.scattered.iter().filter(|id| touched.contains(id)).copied().collect()
    }

    /// The outputs whose copies a slice returns, after its accumulators.
    fn returned(&self) -> Vec<OutputId> {
        let is_needed = |id: &OutputId| self.pass.stops_on_state || self.is_last && !self.starts.contains_key(id);
        scanned(self.plan, self.pass).into_iter().filter(is_needed).chain(self.scattered()).collect()
    }

    fn prepare(&self, scope: &mut Scope, out: &mut Lines) -> Captured<'_> {
        let (Setup { run, source, key_limit, .. }, mut guesses) = (self.setup, Stores::new());
        for id in guessed(self.plan, self.pass) {
            let name = &scope.fragment.output(id).name;
            let before = match &self.stores[&id] {
                // A task may capture only what is never assigned again.
                scalar @ Store::Scalar { .. } => {
                    scalar.map(|value| scope.local_for(name, "SoFar", &value.ty, value.clone(), out))
                }
                store => store.clone(),
            };
            guesses.insert(id, before);
        }
        let sizes = Sizes::declare(scope, self.pass, self.choices, *key_limit, out);
        if self.choices.may_shuffle {
            out.push(run.allow_shuffle());
        }
        let columns = PassColumns::declare(scope, run, source, self.choices.columns.as_ref(), out);
        self.scattered().iter().for_each(|id| columns.expect_pieces(*id, &self.targets[id], source, out));
        Captured { guesses, sizes, columns }
    }

    /// Writes the task's statements, and gives the expression that it returns.
    fn task(&self, scope: &mut Scope, captured: &Captured, slice: &Slice, part: &JavaExpr, out: &mut Lines) -> String {
        let mut stores = self.stores.clone();
        let copied = scanned(self.plan, self.pass).into_iter().chain(self.scattered());
        for id in copied.filter(|id| !captured.columns.is_filled(*id)) {
            stores.insert(id, self.copy(scope, id, &self.stores[&id], self.starts.get(&id), slice, out));
        }
        for (id, before) in &captured.guesses {
            stores.insert(*id, self.copy(scope, *id, before, None, slice, out));
        }
        let pieces = captured.columns.open(scope, slice, &mut stores, out);
        let accumulators = Accumulators::declare(scope, self.plan, self.pass, self.choices, &captured.sizes, out);
        let purpose = Purpose::Reduce(&accumulators);
        let task = Task { slice, part, stores: &stores, pieces: &pieces, indexes: self.indexes, purpose };
        task.write_loop(scope, self.setup.source, self.pass, &self.choices.slice_loop, out);

        let mut result = format!("{part}{}", accumulators.returned(slice));
        for id in self.returned() {
            result.extend(match &stores[&id] {
                Store::Overlay(overlay) => vec![added(&overlay.dot("sealed()", &overlay.ty))],
                store => store.variables().into_iter().map(added).collect(),
            });
        }
        result
    }

    /// Declares a slice's own copy of an output, as it stands before the slice's first element.
    fn copy(
        &self,
        scope: &mut Scope,
        id: OutputId,
        store: &Store,
        starts: Option<&Store>,
        slice: &Slice,
        out: &mut Lines,
    ) -> Store {
        let mut lists = starts.iter().flat_map(|lists| lists.variables());
        store.map(|variable| {
            let start = match lists.next() {
                Some(list) => list.dot(format!("get({})", slice.number()), &variable.ty),
                None if matches!(store, Store::Scalar { .. }) => variable.clone(),
                None if self.plan.scattered.contains(&id) => variable.dot("overlay()", &variable.ty),
                None => variable.dot(format!("before({})", slice.number()), &variable.ty),
            };
            scope.local_for(&scope.fragment.output(id).name, "Here", &variable.ty, start, out)
        })
    }

    /// Reads one slice's part, in the order in which `task` has filled it.
    fn merge(&self, scope: &mut Scope, columns: &PassColumns, part: &JavaExpr, out: &mut Lines) {
        for number in &self.pass.emitting {
            let group = &self.plan.groups[*number];
            for (id, lists) in group.outputs.iter().filter_map(|id| Some((id, self.starts.get(id)?))) {
                let pairs = lists.variables().into_iter().zip(self.stores[id].variables());
                pairs.for_each(|(list, value)| out.push(format!("{list}.add({value});")));
            }
            Merge::of(self.setup.run, self.stores, group).write(scope, self.choices.accumulators[number], part, out);
        }
        for id in self.returned() {
            let target = &self.targets[&id];
            for variable in target.variables() {
                let copy = fetched(part, "next", "", &variable.ty);
                out.push(match target {
                    Store::Scalar { .. } => format!("{variable} = {copy};"),
                    _ if columns.is_filled(id) => format!("{variable}.absorbBand({copy});"),
                    _ if self.plan.scattered.contains(&id) => format!("{variable}.absorb({copy});"),
                    _ => format!("{variable}.touch({copy});"),
                });
            }
        }
        self.setup.exit.filter(|_| self.is_last).iter().for_each(|exit| out.push(format!("{exit} = {part}.exit;")));
    }
}
