//! The invariants, which relate each pass's state to the loop's after any number of elements.
//!
//! Nothing here is trusted. An invariant that is wrong, or too weak, only makes Dafny reject the script.

use serde::Serialize;

use super::action::LoopId;
use super::expr::{DafnyExpr, Slot};
use super::function::{Fact, Function};
use super::names::Names;
use super::reducer::DafnyReducer;
use super::semijoin::Idle;
use super::verdict::Obligation;
use crate::ir::{OutputId, Plan};

/// A fact is dropped if it takes more definitions than this to spell it.
const MAX_EXPANSIONS: usize = 12;

/// One conjunct of an invariant, with the obligation and the group to blame if Dafny cannot show it.
#[derive(Clone, Serialize)]
pub struct Clause {
    text: String,
    obligation: Obligation,
    group: Option<usize>,
}

impl Clause {
    fn new(text: String, obligation: Obligation, group: Option<usize>) -> Clause {
        Clause { text, obligation, group }
    }
}

/// The invariant of one loop, which relates all the sides that have that loop.
#[derive(Clone, Serialize)]
pub struct Lockstep {
    /// Empty for the outermost.
    name: String,
    /// The parameter and the datatype of each pass.
    passes: Vec<(String, String)>,
    /// The conditions under which no pass has failed.
    succeeds: Vec<String>,
    /// What then holds of the states of the loop and the passes.
    agree: Vec<Clause>,
    /// The loops directly inside it.
    inner: Vec<Lockstep>,
    /// The lemmas for those inner loops that a semijoin may skip.
    idle: Vec<Idle>,
}

impl Lockstep {
    /// This and all inside it, inner loops first.
    pub fn flattened(&self) -> Vec<Lockstep> {
        self.inner.iter().flat_map(Lockstep::flattened).chain([self.clone()]).collect()
    }
}

pub struct Invariants<'a> {
    pub plan: &'a Plan,
    pub reducers: &'a [DafnyReducer],
    pub names: &'a mut Names,
}

/// A function, and the parameter that holds its state.
type Side<'a> = (String, &'a Function);

impl Invariants<'_> {
    /// `sides` has the loop's functions, then each pass's. `None` if no pass has this loop.
    pub fn lockstep(&mut self, id: Option<LoopId>, sides: &[Vec<Function>]) -> Option<Lockstep> {
        let param = |side| if side == 0 { "loop".to_owned() } else { format!("pass{side}") };
        let found =
            sides.iter().enumerate().filter_map(|(side, all)| Some((param(side), all.iter().find(|f| f.id == id)?)));
        let present: Vec<Side> = found.collect();
        let (own, passes) = present.split_first().filter(|(own, passes)| own.0 == "loop" && !passes.is_empty())?;
        let may_overrun = self.plan.passes.last().is_some_and(|pass| pass.stops_on_state);
        let (mut succeeds, mut agree) =
            (vec![], vec![Clause::new("!loop.flow.Failed?".into(), Obligation::Exits, None)]);
        for (position, (pass, function)) in passes.iter().enumerate() {
            let is_last = *pass == param(sides.len() - 1);
            let mut clauses = vec![Clause::new(format!("{pass}.flow == loop.flow"), Obligation::Exits, None)];
            succeeds.push(format!("!{pass}.flow.Failed?"));
            for (slot, _) in &function.fields {
                let value = format!("{pass}.{}", self.names.slot(*slot));
                match *slot {
                    Slot::Emitted(reducer) => {
                        let replay = self.replay(reducer, &value);
                        succeeds.extend(self.reducers[reducer].admits.as_ref().map(|_| format!("{replay}.admitted")));
                        clauses.extend(self.emitted(reducer, &replay, own.1));
                    }
                    Slot::Output(output) if own.1.has(*slot) => {
                        clauses.extend(self.copied(output, (pass, function), is_last));
                    }
                    Slot::Output(_) | Slot::Built(_) => {}
                    _ => {
                        let first = present[..=position].iter().find(|(_, earlier)| earlier.has(*slot));
                        let same = first.map(|(side, _)| format!("{value} == {side}.{}", self.names.slot(*slot)));
                        clauses.extend(same.map(|text| Clause::new(text, Obligation::Step, None)));
                    }
                }
            }
            for mut clause in clauses {
                if may_overrun && !is_last {
                    clause.text = format!("(loop.flow.Stopped? || {})", clause.text);
                }
                agree.push(clause);
            }
        }
        for side in &present {
            for fact in self.facts(side, &present) {
                if agree.iter().all(|clause| clause.text != fact) {
                    agree.push(Clause::new(fact, Obligation::Step, None));
                }
            }
        }
        let name = id.map(|id| self.names.inner(id)).unwrap_or_default();
        let passes = passes.iter().map(|(pass, function)| (pass.clone(), function.name.clone())).collect();
        let inner = own.1.inner.iter().filter_map(|id| self.lockstep(Some(*id), sides)).collect();
        let idle = own.1.inner.iter().flat_map(|id| self.idle(*id, sides)).collect();
        Some(Lockstep { name, passes, succeeds, agree, inner, idle })
    }

    /// Spells the reducer's state, taking its cells from `record`, which has a field for every output.
    pub fn state(&mut self, reducer: usize, record: &str) -> String {
        let DafnyReducer { ids, state, .. } = &self.reducers[reducer];
        let cells = ids.iter().map(|id| DafnyExpr::atom(format!("{record}.{}", self.names.slot(Slot::Output(*id)))));
        state.build(cells.collect()).spell(&mut |slot| self.names.slot(slot))
    }

    /// Spells the result of applying the values in `log`, one by one, to the state before the slice.
    fn replay(&mut self, reducer: usize, log: &str) -> String {
        format!("Replay({}, {}, {log})", self.reducers[reducer].whole, self.state(reducer, "before"))
    }

    /// The clauses which say that the loop's outputs are what `replay` gives.
    fn emitted(&mut self, reducer: usize, replay: &str, own: &Function) -> Vec<Clause> {
        let (reducer, mut clauses) = (&self.reducers[reducer], vec![]);
        for (cell, output) in reducer.ids.iter().enumerate().filter(|(_, id)| own.has(Slot::Output(**id))) {
            let name = self.names.slot(Slot::Output(*output));
            let text = format!("loop.{name} == {replay}.state{}", reducer.state.selector(cell));
            clauses.push(Clause::new(text, Obligation::Step, Some(reducer.group)));
        }
        clauses
    }

    /// The clauses that relate the pass's copy of an output, or its overlay, to the loop's output.
    fn copied(&mut self, output: OutputId, (pass, function): (&str, &Function), is_last: bool) -> Vec<Clause> {
        let name = self.names.slot(Slot::Output(output));
        let (mut own, copy, mut texts) = (format!("loop.{name}"), format!("{pass}.{name}"), vec![]);
        if let Some(cell) = function.hoisted.iter().find(|cell| cell.output == output) {
            // The local has the loop's value. The overlay lags behind at this one key.
            let key = cell.key.spell(&mut |slot| format!("{pass}.{}", self.names.slot(slot)));
            texts.push(format!("{own} == Put({own}, {key}, {pass}.{})", self.names.slot(cell.local)));
            own = format!("Put({own}, {key}, Peek({copy}, {key}))");
        }
        if self.plan.scattered.contains(&output) {
            texts.push(format!("Sees({copy}, {own})"));
            texts.extend(is_last.then(|| format!("{own} == Commit(before.{name}, {copy})")));
        } else {
            texts.push(format!("{own} == {copy}"));
        }
        texts.into_iter().map(|text| Clause::new(text, Obligation::Step, None)).collect()
    }

    /// Spells the facts of `side` in terms of its own fields and those of `all`. A fact that needs anything else is
    /// dropped.
    pub(super) fn facts(&mut self, side: &Side, all: &[Side]) -> Vec<String> {
        let mut texts = vec![];
        for fact in &side.1.facts {
            let mut budget = MAX_EXPANSIONS;
            let expr = match fact {
                Fact::Holds(expr) => expr.clone(),
                Fact::Is(slot, _) if self.field(*slot, side, all).is_none() => continue,
                Fact::Is(slot, value) => DafnyExpr::from(*slot).infix("==", value.clone()),
            };
            texts.extend(self.expand(&expr, side, all, &mut budget));
        }
        texts
    }

    /// Spells a slot as a field that its loop does not change. A variable may also be taken from one of the other
    /// sides.
    fn field(&mut self, slot: Slot, side: &Side, all: &[Side]) -> Option<String> {
        let others = all.iter().filter(|_| matches!(slot, Slot::Variable(_)));
        let (param, _) =
            [side].into_iter().chain(others).find(|(_, it)| it.has(slot) && !it.written.contains(&slot))?;
        Some(format!("{param}.{}", self.names.slot(slot)))
    }

    /// Spells `expr` over such fields. Any other slot is replaced by its definition, while the budget lasts.
    fn expand(&mut self, expr: &DafnyExpr, side: &Side, all: &[Side], budget: &mut usize) -> Option<String> {
        expr.clone().operand().try_spell(&mut |slot| {
            self.field(slot, side, all).or_else(|| {
                *budget = budget.checked_sub(1)?;
                let value = side.1.facts.iter().find_map(|fact| match fact {
                    Fact::Is(defined, value) if *defined == slot => Some(value),
                    _ => None,
                });
                self.expand(value?, side, all, budget)
            })
        })
    }

    /// The postconditions of a function, which hold whatever the other sides do. `after` is its result on the state
    /// `at`.
    pub fn promises(&mut self, function: &Function, is_pass: bool) -> Vec<Clause> {
        let side = ("at".to_owned(), function);
        let mut clauses = vec![];
        for (slot, _) in &function.fields {
            let name = self.names.slot(*slot);
            if !function.written.contains(slot) {
                clauses.push(Clause::new(format!("after.{name} == at.{name}"), Obligation::Step, None));
            } else if is_pass && matches!(slot, Slot::Output(id) if self.plan.scattered.contains(id)) {
                clauses.push(Clause::new(format!("after.{name}.start == at.{name}.start"), Obligation::Step, None));
            }
            let Slot::Emitted(reducer) = *slot else { continue };
            let reducer = &self.reducers[reducer];
            let whole = &reducer.whole;
            if reducer.admits.is_some() {
                let text = format!("Extends({whole}, after.{name}, at.{name})");
                clauses.push(Clause::new(text, Obligation::Step, None));
            }
            if reducer.holds.is_some() {
                let mut given = self.facts(&side, &[]);
                given.extend(["!after.flow.Failed?".into(), format!("Holds({whole}, at.{name})")]);
                let text = format!("{} ==> Holds({whole}, after.{name})", given.join(" && "));
                clauses.push(Clause::new(text, Obligation::Values, Some(reducer.group)));
            }
        }
        if !clauses.is_empty() {
            // Dafny knows the types of a record's fields only once its constructor is mentioned.
            clauses.insert(0, Clause::new(format!("at.{0}? && after.{0}?", function.name), Obligation::Step, None));
        }
        clauses
    }
}
