//! What a plan costs beyond the loop's own work. Where that outweighs the cores, `auto` mode keeps to the loop.
//!
//! The figures are nanoseconds for one access, on the scale of `Fragment::work`.

use super::cuts::splits;
use super::dense::array_of;
use super::types::java_type;
use crate::ir::{Access, Code, Fragment, Guard, Kind, OutputId, Pass, Plan, Root, Source, Stmt};

/// As analysis guesses it.
const INNER_TURNS: u64 = 16;
/// The loop's own look-up in a map or set, which analysis counts as a plain statement.
const LOOK_UP: u64 = 25;
/// Reading a line, and splitting one, which analysis counts as a plain call.
const LINE: u64 = 50;
const SPLIT: u64 = 100;
/// Copying an element out of a collection that has no positions.
const COPY: u64 = 15;
/// Looking at the class of an object that a guard reaches.
const INSPECTION: u64 = 20;
/// Reading a field that the loop's class may not name.
const REFLECTION: u64 = 25;

fn is_reflective(code: &Code) -> bool {
    matches!(code, Code::Field(field) if !field.accessible)
}

/// For one element.
#[derive(Clone, Copy, Default)]
pub struct Overhead {
    /// Work of the loop's own that `Fragment::work` lacks.
    pub unseen: u64,
    /// What the slices do.
    pub parallel: u64,
    /// What is left to the calling thread.
    pub serial: u64,
    /// A hash join takes a factor off the loop's time, which no overhead outweighs.
    pub joins: bool,
}

impl Overhead {
    pub fn of(fragment: &Fragment, plan: &Plan) -> Overhead {
        let mut total = Overhead::default();
        for pass in &plan.passes {
            total.add(fragment, plan, &pass.body, 1);
        }
        // The scout has none of the costly code, and any other earlier pass is taken to repeat all the work.
        let repeats =
            |pass: &Pass| if pass.emitting.is_empty() { pass.body.len() as u64 } else { fragment.work.into() };
        total.parallel += plan.passes.iter().rev().skip(1).map(repeats).sum::<u64>();
        total.unseen += SPLIT * splits(fragment, &fragment.step).len() as u64;
        total.unseen += if matches!(fragment.source, Source::Lines { .. }) { LINE } else { 0 };
        if let Source::Elements { collection, .. } = &fragment.source {
            let class = java_type(collection.ty());
            total.serial +=
                if class.class_name().is_some_and(|name| name.ends_with("Set") || name.ends_with("LinkedList")) {
                    COPY
                } else {
                    0
                };
        }
        if fragment.guards.iter().any(|guard| matches!(guard, Guard::KnownClasses { .. })) {
            total.serial += INSPECTION;
        }
        total
    }

    fn add(&mut self, fragment: &Fragment, plan: &Plan, block: &[Stmt], times: u64) {
        let last = |id: OutputId| fragment.output(id).path.last().map(|(access, _)| access);
        let is_hashed = |id: OutputId| {
            fragment.output(id).path.iter().any(|(access, _)| matches!(access, Access::Entry { .. } | Access::Member))
        };
        let is_paged = |id: OutputId| plan.scattered.contains(&id) && last(id) == Some(&Access::Element);
        for stmt in block {
            let mut reads = 0;
            for term in stmt.terms() {
                term.walk(&mut |part| match part.kind() {
                    Kind::Read(id, keys) if !keys.is_empty() => reads += if is_paged(*id) { 8 } else { 20 },
                    _ => {}
                });
            }
            let (parallel, serial) = match stmt {
                Stmt::Write { keys, .. } if keys.is_empty() => (0, 0),
                Stmt::Write { output, .. } if is_paged(*output) => (8, 3),
                Stmt::Write { output, .. } if plan.scattered.contains(output) => (150, 300),
                Stmt::Write { .. } => (20, 0),
                Stmt::Run { operation, .. } if is_reflective(&fragment.operation(*operation).code) => (REFLECTION, 0),
                Stmt::Emit { group, keys, .. } => {
                    let (id, reducer) = (plan.groups[*group].outputs[0], &plan.groups[*group].candidate.reducer);
                    self.unseen += if is_hashed(id) { times * LOOK_UP } else { 0 };
                    let by_identity = fragment.output(id).root == Root::Key;
                    let finding = if keys.is_empty() || is_hashed(id) {
                        0
                    } else if array_of(fragment, plan, *group).is_some() {
                        4
                    } else if by_identity {
                        20
                    } else {
                        10
                    };
                    (finding, if reducer.combine.is_some() { 0 } else { 2 })
                }
                _ => (0, 0),
            };
            self.parallel += times * (parallel + reads);
            self.serial += times * serial;
            self.joins |= matches!(stmt, Stmt::Each { source: Source::Matches { .. }, .. });
            let times = if matches!(stmt, Stmt::Each { .. }) { (times * INNER_TURNS).min(1 << 20) } else { times };
            stmt.blocks().into_iter().for_each(|inner| self.add(fragment, plan, inner, times));
        }
    }
}
