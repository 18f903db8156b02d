//! Spells what the plan does with one slice: the state in which each pass starts, and how its results are merged into
//! the outputs.

use serde::Serialize;

use super::action;
use super::encode::Encoded;
use super::expr::Slot;
use super::function::Function;
use super::lockstep::Invariants;
use super::reducer::DafnyReducer;
use super::vocabulary::Sort;
use crate::ir::{OutputId, Plan};

/// A field of `Progress`, the script's record of the plan's state after some slices. It is an output, or the set of a
/// scattered output's cells that one pass has written.
#[derive(Serialize)]
pub struct ProgressField {
    name: String,
    sort: Sort,
    is_output: bool,
    /// `first` is its value before the first slice, and `next` its value after one more slice.
    first: String,
    next: String,
    /// The condition that relates it to the loop's state.
    agrees: String,
}

/// How one reducer's values from a slice are merged into its outputs.
#[derive(Serialize)]
pub struct Merge {
    reducer: String,
    /// The merged state, and the theorem about it if values are combined.
    result: String,
    theorem: Option<String>,
}

/// A scattered output in one pass, and its overlay before the slice.
#[derive(Serialize)]
pub struct Overlay {
    output: String,
    pass: usize,
    first: String,
}

#[derive(Serialize)]
pub struct Slices {
    /// Each pass's state before the slice.
    passes: Vec<String>,
    merges: Vec<Merge>,
    progress: Vec<ProgressField>,
    overlays: Vec<Overlay>,
}

/// The fields of a pass's state. `outputs` are the sorts of the loop's outputs, and `cells` those of their cells.
pub fn fields(
    plan: &Plan,
    number: usize,
    encoded: &Encoded,
    reducers: &[DafnyReducer],
    outputs: &[Sort],
    cells: &[Sort],
) -> Vec<(Slot, Sort)> {
    let (pass, last) = (&plan.passes[number], number + 1 == plan.passes.len());
    let touched = &action::read(&encoded.actions) | &action::written(&encoded.actions);
    let is_touched = |id: &&OutputId| touched.contains(&Slot::Output(**id));
    let running = pass.running.iter().flat_map(|group| &plan.groups[*group].outputs);
    let running = running.filter(|id| pass.stops_on_state || is_touched(id));
    let scattered = plan.scattered.iter().filter(|id| last || is_touched(id));
    let mut fields: Vec<_> = running.map(|id| (Slot::Output(*id), outputs[id.0 as usize].clone())).collect();
    fields.extend(scattered.map(|id| (Slot::Output(*id), cells[id.0 as usize].inside("Overlay"))));
    for (number, reducer) in reducers.iter().enumerate().filter(|(_, it)| pass.emitting.contains(&it.group)) {
        let emitted = if reducer.keyed { reducer.value.sort.inside("Keyed") } else { reducer.value.sort.clone() };
        fields.push((Slot::Emitted(number), emitted.inside("Log")));
    }
    fields
}

impl Invariants<'_> {
    /// `passes` has the outermost function of each pass, and `outputs` the sort of each output.
    pub fn slices(&mut self, passes: &[&Function], outputs: &[Sort]) -> Slices {
        let mut progress: Vec<ProgressField> =
            (0..outputs.len()).map(|id| self.output_field(OutputId(id as u32), &outputs[id])).collect();
        let (mut starts, mut overlays) = (vec![], vec![]);
        for (number, function) in (1..).zip(passes) {
            let mut values = vec!["Next".to_owned()];
            for (slot, _) in &function.fields {
                let name = self.names.slot(*slot);
                values.push(match slot {
                    Slot::Output(id) if self.plan.scattered.contains(id) => {
                        let stale = self.names.words.fresh(&format!("{name}_stale"));
                        let overlay = |record| format!("Overlay(start.{name}, map[], {record}.{stale})");
                        progress.push(ProgressField {
                            sort: Sort("set<Key>".into()),
                            is_output: false,
                            first: "{}".into(),
                            next: format!("Stale(pass{number}.{name})"),
                            agrees: format!("(loop.flow.Next? ==> Sees({}, loop.{name}))", overlay("plan")),
                            name: stale.clone(),
                        });
                        overlays.push(Overlay { output: name.clone(), pass: number, first: overlay("before") });
                        overlay("before")
                    }
                    Slot::Output(_) => format!("before.{name}"),
                    _ => "Empty".into(),
                });
            }
            starts.push(format!("{}({})", function.name, values.join(", ")));
        }
        let merges = (0..self.reducers.len()).map(|reducer| self.merge(reducer)).collect();
        Slices { passes: starts, merges, progress, overlays }
    }

    /// The pass that emits to this reducer, counted from 1.
    fn pass_of(&self, reducer: usize) -> usize {
        1 + self.plan.passes.iter().take_while(|pass| !pass.emitting.contains(&self.reducers[reducer].group)).count()
    }

    fn merge(&mut self, number: usize) -> Merge {
        let (state, log) = (self.state(number, "before"), self.names.slot(Slot::Emitted(number)));
        let reducer = &self.reducers[number];
        let args = format!("{state}, pass{}.{log}", self.pass_of(number));
        let call = format!("{}({}(), {args})", if reducer.keyed { "ByKey" } else { "" }, reducer.name);
        let (result, theorem) = match reducer.combine {
            Some(_) => (format!("Merge{call}"), Some(format!("MergeTheorem{call}"))),
            None => (format!("Replay({}, {args})", reducer.whole), None),
        };
        Merge { reducer: reducer.name.clone(), result, theorem }
    }

    fn output_field(&mut self, output: OutputId, sort: &Sort) -> ProgressField {
        let (name, last) = (self.names.slot(Slot::Output(output)), self.plan.passes.len());
        let find_cell =
            |(reducer, it): (usize, &DafnyReducer)| Some((reducer, it.ids.iter().position(|id| *id == output)?));
        let next = match self.reducers.iter().enumerate().find_map(find_cell) {
            None => format!("Commit(before.{name}, pass{last}.{name})"),
            Some((reducer, _)) if self.plan.passes[last - 1].stops_on_state && self.pass_of(reducer) < last => {
                format!("pass{last}.{name}")
            }
            Some((reducer, cell)) => {
                format!("merged{}.state{}", reducer + 1, self.reducers[reducer].state.selector(cell))
            }
        };
        let agrees = format!("plan.{name} == loop.{name}");
        ProgressField { sort: sort.clone(), is_output: true, first: format!("start.{name}"), next, agrees, name }
    }
}
