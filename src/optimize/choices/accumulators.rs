//! Chooses where a slice keeps the values that it emits. For a reduction into an array, each slice gets plain arrays of
//! the same length in place of a hash table:
//!
//! ```java
//! for (int pixel : pixels) histogram[pixel & 255]++;
//! ```

use std::slice::from_ref;

use super::rounds::expects_exit;
use crate::ir::{
    Access, Accumulation, Executable, Fragment, Group, OutputId, Plan, Root, Stmt, VarId, can_stop, has, touched,
};

/// The accumulator that a group gets before any choice for speed.
pub fn plain(fragment: &Fragment, group: &Group) -> Accumulation {
    match (fragment.output(group.outputs[0]).keys.is_empty(), group.candidate.reducer.combine.is_some()) {
        (false, _) => Accumulation::Table,
        (true, false) => Accumulation::Log,
        (true, true) => Accumulation::Locals { always_emits: false },
    }
}

pub fn use_dense_arrays(fragment: &Fragment, executable: &mut Executable) {
    // Each slice of each round pays for a whole array, which is too much if the loop may leave after a few elements.
    for alternative in executable.alternatives.iter_mut().filter(|it| !expects_exit(fragment, &it.proved)) {
        for (group, accumulation) in alternative.passes.iter_mut().flat_map(|pass| &mut pass.accumulators) {
            if let Some(array) = array_of(fragment, &alternative.tuned, *group) {
                *accumulation = Accumulation::Dense { array };
            }
        }
    }
}

/// The variable that holds the group's array, if the slices can reduce into arrays like it.
fn array_of(fragment: &Fragment, plan: &Plan, number: usize) -> Option<VarId> {
    let group = &plan.groups[number];
    let array = |id: &OutputId| {
        let output = fragment.output(*id);
        let is_scanned = plan.passes.iter().any(|pass| pass.stops_on_state || touched(&pass.body).contains(id));
        match (&output.root, output.path.as_slice()) {
            (Root::Object(var), [(Access::Element, _)]) if output.cell.prim().is_some() && !is_scanned => Some(*var),
            _ => None,
        }
    };
    let arrays: Vec<VarId> = group.outputs.iter().map(array).collect::<Option<_>>()?;
    // An index out of range throws in the slice's own array, and a handler of the user's must not catch that.
    let emits_in_try = |stmt: &Stmt| matches!(stmt, Stmt::Try { body, .. } if has(body, |it| emits_to(it, number)));
    let is_caught = plan.passes.iter().any(|pass| has(&pass.body, emits_in_try));
    let reducer = &group.candidate.reducer;
    let is_primitive = reducer.combine.is_some() && reducer.value.iter().all(|component| component.ty.prim().is_some());
    (is_primitive && !is_caught).then_some(arrays[0])
}

/// If every element emits, as in `sum += x`, a slice has a value exactly if it has an element. A slice of a file cannot
/// tell that from its bounds, which count bytes.
pub fn drop_needless_flags(fragment: &Fragment, executable: &mut Executable) {
    for alternative in &mut executable.alternatives {
        for (pass, choices) in alternative.tuned.passes.iter().zip(&mut alternative.passes) {
            for (group, accumulation) in &mut choices.accumulators {
                if let Accumulation::Locals { always_emits } = accumulation {
                    let mut reached = pass.body.iter().take_while(|stmt| !can_stop(from_ref(stmt)));
                    *always_emits = fragment.source.has_positions() && reached.any(|stmt| emits_to(stmt, *group));
                }
            }
        }
    }
}

fn emits_to(stmt: &Stmt, number: usize) -> bool {
    matches!(stmt, Stmt::Emit { group, .. } if *group == number)
}
