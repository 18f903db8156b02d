//! Names the slots and inner loops of a script after the user's variables. All sides use the same names.

use std::collections::BTreeMap;

use super::action::LoopId;
use super::expr::Slot;
use super::reducer::DafnyReducer;
use super::semijoin::PARTNER_SEARCH;
use super::vocabulary::{Vocabulary, title};
use crate::ir::{Plan, VarId};

pub struct Names {
    pub words: Vocabulary,
    outputs: Vec<String>,
    /// The name of each reducer's first output.
    reducers: Vec<String>,
    variables: Vec<String>,
    slots: BTreeMap<Slot, String>,
}

impl Names {
    pub fn new(words: Vocabulary, outputs: Vec<String>, plan: &Plan, reducers: &[DafnyReducer]) -> Names {
        let reducers = reducers.iter().map(|reducer| outputs[reducer.ids[0].0 as usize].clone()).collect();
        let variables = plan.variables.iter().map(|variable| variable.name.clone()).collect();
        Names { words, outputs, reducers, variables, slots: BTreeMap::new() }
    }

    pub fn slot(&mut self, slot: Slot) -> String {
        let variable = |var: VarId| &self.variables[var.0 as usize];
        let hint = match slot {
            Slot::Output(id) => return self.outputs[id.0 as usize].clone(),
            Slot::Position => return "position".into(),
            Slot::Emitted(reducer) => format!("{}_emitted", self.reducers[reducer]),
            Slot::FusedValue(_) => "value".into(),
            Slot::Variable(var) | Slot::Built(var) => variable(var).clone(),
            Slot::Source(var, _) => format!("{}_source", variable(var)),
            Slot::Argument(..) => "argument".into(),
            Slot::Thrown(..) => "outcome".into(),
        };
        self.slots.entry(slot).or_insert_with(|| self.words.fresh(&hint)).clone()
    }

    /// What follows a side's name in the names of an inner loop's functions. The underscore separates the user's name
    /// from suffixes such as `Run`, so that no two names can clash.
    pub fn inner(&mut self, (element, earlier): LoopId) -> String {
        let element = title(&self.slot(Slot::Variable(element)));
        if earlier == PARTNER_SEARCH {
            format!("Seek{element}_")
        } else {
            format!("Each{element}{}_", "'".repeat(2 * earlier))
        }
    }
}
