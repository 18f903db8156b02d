//! Actions: the small language that statements are encoded in. It has only assignments, branches, counted loops and
//! ways to leave, so exceptions, containers and hash joins are spelled out with those.

use std::collections::BTreeSet;

use super::expr::{DafnyExpr, Slot};
use crate::ir::{OutputId, VarId};

/// Identifies an inner loop, alike in the step and in a pass: by its element, and by how many earlier loops have that
/// element.
pub type LoopId = (VarId, usize);

#[derive(Clone, Debug)]
pub enum Action {
    /// Assigns the slot. If the slot is not in scope, this also declares it for the rest of the block.
    Set(Slot, DafnyExpr),
    /// Ends the work on the present element.
    Leave(LeaveBy),
    If(DafnyExpr, Vec<Action>, Vec<Action>),
    /// Runs the body for each `position` below `size`.
    Each {
        id: LoopId,
        size: DafnyExpr,
        body: Vec<Action>,
        hoisted: Vec<HoistedCell>,
    },
}

/// A scattered cell whose value is in a local while an inner loop runs. It is only a hint for that loop's invariant.
#[derive(Clone, Debug)]
pub struct HoistedCell {
    pub output: OutputId,
    pub key: DafnyExpr,
    pub local: Slot,
}

impl HoistedCell {
    /// The slots that the invariant about this cell mentions.
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.key.slots().into_iter().chain([Slot::Output(self.output), self.local])
    }
}

/// How the work on an element ends early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LeaveBy {
    /// The step fails. The reason becomes a comment in the script.
    Fail(String),
    Break,
    Stop(usize),
}

impl Action {
    pub fn fail_if(cond: DafnyExpr, why: impl Into<String>) -> Action {
        Action::If(cond, vec![Action::Leave(LeaveBy::Fail(why.into()))], vec![])
    }

    /// The condition, if this action does nothing but fail under a condition.
    pub fn failure(&self) -> Option<&DafnyExpr> {
        match self {
            Action::If(cond, then, otherwise) if otherwise.is_empty() => {
                matches!(then.as_slice(), [Action::Leave(LeaveBy::Fail(_))]).then_some(cond)
            }
            _ => None,
        }
    }
}

pub fn walk(block: &[Action], visit: &mut dyn FnMut(&Action)) {
    for action in block {
        visit(action);
        match action {
            Action::If(_, then, otherwise) => [then, otherwise].into_iter().for_each(|inner| walk(inner, visit)),
            Action::Each { body, .. } => walk(body, visit),
            Action::Set(..) | Action::Leave(_) => {}
        }
    }
}

pub fn written(block: &[Action]) -> BTreeSet<Slot> {
    let mut slots = BTreeSet::new();
    walk(block, &mut |action| {
        if let Action::Set(slot, _) = action {
            slots.insert(*slot);
        }
    });
    slots
}

pub fn read(block: &[Action]) -> BTreeSet<Slot> {
    let mut slots = BTreeSet::new();
    walk(block, &mut |action| match action {
        Action::Set(_, expr) | Action::If(expr, ..) | Action::Each { size: expr, .. } => slots.extend(expr.slots()),
        Action::Leave(_) => {}
    });
    slots
}

/// Drops the assignments to variables that nothing reads. A pass may lack those, so an invariant must not compare them.
pub fn prune(block: &mut Vec<Action>, read: &BTreeSet<Slot>) {
    block.retain_mut(|action| match action {
        Action::Set(slot, _) => read.contains(slot) || matches!(slot, Slot::Output(_) | Slot::Emitted(_)),
        Action::If(_, then, otherwise) => {
            prune(then, read);
            prune(otherwise, read);
            !(then.is_empty() && otherwise.is_empty())
        }
        Action::Each { body, .. } => {
            prune(body, read);
            true
        }
        Action::Leave(_) => true,
    });
}

/// Adds the check unless the block has already made it, and nothing that it mentions has changed since.
pub fn fail_once(fault: DafnyExpr, why: &str, out: &mut Vec<Action>) {
    let slots = fault.slots();
    let mut since = out.iter().rev().take_while(|earlier| written(std::slice::from_ref(earlier)).is_disjoint(&slots));
    if !since.any(|earlier| earlier.failure() == Some(&fault)) {
        out.push(Action::fail_if(fault, why));
    }
}
