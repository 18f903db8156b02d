//! Groups the outputs that depend on each other, and puts each group in a pass after those of the groups that it reads.
//!
//! ```java
//! total += x;
//! if (total > limit) over++;
//! if (x < 0) negatives++;
//! ```
//!
//! Each of these outputs is a group of its own. `over` reads the running value of `total`, so the first pass reduces
//! `total`, which tells each slice where that value starts, and the second emits `over`. Nothing reads `negatives`, so
//! it waits for the last pass.

use super::Style;
use super::dependence::{Dependence, Needs, Outputs, bit};
use crate::ir::{Fragment, Kind, OutputId, Reason, Refusal, Stmt, walk};

/// Each pass reads the whole source again, so more than this cannot pay.
const MAX_PASSES: usize = 4;

pub struct Schedule {
    pub groups: Vec<Outputs>,
    /// The pass that emits each group.
    pub pass_of: Vec<usize>,
    pub passes: usize,
    /// For each output, the outputs that its writes depend on, directly or by way of scattered ones.
    reads: Vec<Outputs>,
    scattered: Outputs,
    style: Style,
}

impl Schedule {
    pub fn new(fragment: &Fragment, on: &Dependence, scattered: Outputs, style: Style) -> Result<Schedule, Refusal> {
        let mut direct = vec![Needs::default(); fragment.outputs.len()];
        on.visit(&fragment.step, &mut |stmt, control| {
            if let Stmt::Write { output, .. } = stmt {
                let needs = &mut direct[output.0 as usize];
                *needs = control.iter().fold(*needs | on.data(stmt), |all, one| all | *one);
            }
        });
        let edges: Vec<Outputs> = direct.iter().map(|needs| needs.all).collect();
        let reach = closure(&edges, Outputs::MAX);
        let mut groups: Vec<Outputs> = vec![];
        for id in fragment.output_ids().filter(|id| bit(*id) & scattered == 0) {
            let mutual = |other: &OutputId| reach[other.0 as usize] & bit(id) != 0;
            let group = members(reach[id.0 as usize]).filter(mutual).map(bit).fold(bit(id), |all, one| all | one);
            let keyed = members(group).any(|member| !fragment.output(member).keys.is_empty());
            if members(group).any(|member| direct[member.0 as usize].opaque & group != 0) || keyed && group != bit(id) {
                return Err(loop_carried(fragment, id));
            }
            if !groups.contains(&group) {
                groups.push(group);
            }
        }
        match style {
            Style::Companions => merge_companions(fragment, &direct, &mut groups),
            Style::Together => groups = vec![groups.iter().fold(0, |all, group| all | group)],
            Style::Apart | Style::Checked | Style::Unconditional => {}
        }
        let reads = closure(&edges, scattered);
        let mut schedule = Schedule { pass_of: vec![0; groups.len()], groups, passes: 1, reads, scattered, style };
        schedule.assign_passes(fragment, on)?;
        Ok(schedule)
    }

    /// Decides the number of passes, and the pass of each group. Refuses a loop that needs too many.
    fn assign_passes(&mut self, fragment: &Fragment, on: &Dependence) -> Result<(), Refusal> {
        let parents =
            |group| members(group).filter_map(|id| fragment.output(id).parent).fold(0, |all, id| all | bit(id));
        let too_deep = || {
            let read = fragment.output_ids().filter(|id| fragment.output(*id).read_at.is_some());
            loop_carried(fragment, read.last().unwrap_or(OutputId(0)))
        };
        loop {
            let earliest = |group: &Outputs| {
                let after = self.last_pass(self.reads_of(*group) & !group).map_or(0, |pass| pass + 1);
                after.max(self.last_pass(parents(*group)).unwrap_or(0))
            };
            let next: Vec<usize> = self.groups.iter().map(earliest).collect();
            if next == self.pass_of {
                break;
            }
            if next.iter().any(|pass| *pass >= MAX_PASSES) {
                return Err(too_deep());
            }
            self.pass_of = next;
        }
        let mut last = self.pass_of.iter().copied().max().unwrap_or(0);
        let mut read_by_others = self.groups.iter().fold(0, |all, group| all | self.reads_of(*group) & !group);
        on.visit(&fragment.step, &mut |stmt, control| {
            if matches!(stmt, Stmt::Assign(..) | Stmt::If { .. }) || self.group_written(stmt).is_some() {
                return;
            }
            let control = control.iter().fold(Needs::default(), |all, one| all | *one);
            let pass = self.first_pass(stmt, on.data(stmt), control);
            let needs = self.widened((on.data(stmt) | control).all);
            let several = self.groups.iter().filter(|group| *group & needs != 0).count() > 1;
            if several || self.last_pass(needs).is_some_and(|own| own < pass) {
                read_by_others |= needs;
            }
            last = last.max(pass);
        });
        if last >= MAX_PASSES {
            return Err(too_deep());
        }
        for _ in 0..self.groups.len() {
            read_by_others |= parents(read_by_others);
        }
        // What nothing else reads waits for the last pass, which keeps the earlier ones short.
        for (group, pass) in self.groups.iter().zip(&mut self.pass_of) {
            if group & read_by_others == 0 {
                *pass = last;
            }
        }
        self.passes = last + 1;
        Ok(())
    }

    fn group_written(&self, stmt: &Stmt) -> Option<usize> {
        match stmt {
            Stmt::Write { output, .. } => self.groups.iter().position(|group| group & bit(*output) != 0),
            _ => None,
        }
    }

    fn reads_of(&self, outputs: Outputs) -> Outputs {
        members(outputs).fold(0, |all, id| all | self.reads[id.0 as usize])
    }

    /// These outputs, together with those that the scattered ones among them read.
    pub fn widened(&self, outputs: Outputs) -> Outputs {
        outputs | self.reads_of(outputs & self.scattered)
    }

    /// The latest pass that emits one of these outputs.
    fn last_pass(&self, outputs: Outputs) -> Option<usize> {
        self.groups.iter().zip(&self.pass_of).filter(|(group, _)| *group & outputs != 0).map(|(_, pass)| *pass).max()
    }

    /// The first pass that can have this statement.
    pub fn first_pass(&self, stmt: &Stmt, data: Needs, control: Needs) -> usize {
        if let Some(group) = self.group_written(stmt) {
            return self.pass_of[group];
        }
        let needs = data | control;
        let all = self.widened(needs.all);
        let Some(latest) = self.last_pass(all) else { return 0 };
        let of_pass =
            self.groups.iter().zip(&self.pass_of).filter(|(group, pass)| **pass == latest && *group & all != 0);
        let opaque = needs.opaque | self.reads_of(needs.all & self.scattered);
        // A statement that depends on just one group of that pass need not wait for the next pass if the group's site
        // can absorb it. A check becomes part of the site, and code that takes no running value is run in every state.
        let in_site = match (of_pass.collect::<Vec<_>>().as_slice(), stmt) {
            ([(group, _)], Stmt::Require { cond, .. }) => {
                let is_of_presence = cond.mentions(&Kind::Null);
                *group & opaque == 0 && (self.style != Style::Checked || is_of_presence)
            }
            ([(group, _)], Stmt::Run { .. } | Stmt::Each { .. } | Stmt::Try { .. }) => {
                *group & (opaque | data.all) == 0
            }
            _ => false,
        };
        if in_site { latest } else { latest + 1 }
    }
}

pub fn members(outputs: Outputs) -> impl Iterator<Item = OutputId> {
    (0..Outputs::BITS).map(OutputId).filter(move |id| outputs & bit(*id) != 0)
}

/// The transitive closure of `edges`, over the paths whose intermediate outputs are all in `through`.
fn closure(edges: &[Outputs], through: Outputs) -> Vec<Outputs> {
    let mut reach = edges.to_vec();
    for via in members(through).take_while(|via| (via.0 as usize) < edges.len()) {
        let onward = reach[via.0 as usize];
        reach.iter_mut().filter(|from| **from & bit(via) != 0).for_each(|from| *from |= onward);
    }
    reach
}

/// Moves each scalar that is only set beside a group's conditional update into that group, as `at` in
/// `if (x > best) { best = x; at = i; }`. That saves the pass that it would need to read `best`.
fn merge_companions(fragment: &Fragment, direct: &[Needs], groups: &mut Vec<Outputs>) {
    let scalar = |group| members(group).all(|id| fragment.output(id).keys.is_empty());
    let mut blocks = vec![&fragment.step];
    walk(&fragment.step, &mut |stmt| blocks.extend(stmt.blocks()));
    let written = |block: &&Vec<Stmt>| {
        block.iter().fold(0, |all, stmt| if let Stmt::Write { output, .. } = stmt { all | bit(*output) } else { all })
    };
    let written: Vec<Outputs> = blocks.iter().map(written).collect();
    for id in fragment.output_ids() {
        let needs = direct[id.0 as usize];
        let unread = direct.iter().all(|other| other.all & bit(id) == 0);
        if !groups.contains(&bit(id)) || !scalar(bit(id)) || !unread || needs.all == 0 || needs.opaque != 0 {
            continue;
        }
        let beside = |host: Outputs| written.iter().all(|block| block & bit(id) == 0 || block & host != 0);
        let under_test = |host: Outputs| written[0] & host == 0;
        let host = groups
            .iter()
            .position(|host| needs.all & !host == 0 && scalar(*host) && beside(*host) && under_test(*host));
        if let Some(host) = host {
            groups[host] |= bit(id);
            groups.retain(|group| *group != bit(id));
        }
    }
}

pub fn loop_carried(fragment: &Fragment, id: OutputId) -> Refusal {
    let output = fragment.output(id);
    let message = format!("`{}` depends on the order of all earlier iterations", output.name);
    let refusal = Refusal::new(Reason::LoopCarried, message)
        .at(output.written_at)
        .help("an update lifts when it combines the running value with values that do not depend on it");
    match output.read_at {
        Some(read) if read != output.written_at => refusal.label(read, "reads the running value"),
        _ => refusal,
    }
}
