//! The outermost loop: lowers its header and body, and puts the fragment together.

use std::collections::{BTreeMap, BTreeSet};

use super::facts::Cell;
use super::flow::{Flow, statements};
use super::rehearsal::rehearsal;
use super::{Lowered, Lowering, Phase};
use crate::analysis::loops::LoopSite;
use crate::ir::{Exit, Fragment, Guard, Kind, Origin, Output, Reason, Refusal, Region, Root, Stmt, VarId, walk};
use crate::java::ast::LocalId;

impl Lowering<'_, '_> {
    pub(super) fn whole_loop(&mut self, site: &LoopSite) -> Lowered<Fragment> {
        let stmt = self.context.stmt;
        let (header_code, header) = self.nested(|this| this.header(stmt))?;
        self.prologue.extend(statements(header_code));
        let (source, source_name) = (header.source.clone(), header.name.clone());
        self.phase = Phase::Step;
        // A variable of the header that has several assignments has its last value by now.
        self.mutable.clear();
        let (step, ()) = self.nested(|this| this.round(stmt, header, &this.context.labels()))?;
        let may_throw = step.iter().any(|flow| flow.any(&|flow| matches!(flow, Flow::Do(Stmt::Fail { .. }))));
        self.check_outputs(may_throw)?;
        self.check_fusion()?;
        let outputs = self.outputs_with_paths();
        let guards = self.guards()?;
        let step = without_dead_code(statements(step), &BTreeSet::new());
        let mut needed = read_variables(&step);
        source.terms().into_iter().for_each(|term| term.variables(&mut needed));
        for output in &outputs {
            output.start.iter().for_each(|start| start.variables(&mut needed));
            needed.extend(if let Root::Object(var) = output.root { Some(var) } else { None });
        }
        for Guard::Unaliased { reach, .. } | Guard::KnownClasses { reach, .. } in &guards {
            needed.extend(&reach.roots);
        }
        needed.extend(self.evaluated_once.iter().map(|(_, var)| var));
        let rest = without_dead_code(self.prologue.clone(), &needed);
        needed.extend(read_variables(&rest).into_iter().chain(read_variables(&self.entrance)));
        let is_unused = |stmt: &&Stmt| stmt.terms().is_empty() && !needed.contains(&stmt.targets()[0]);
        let prologue = self.entrance.iter().filter(|stmt| !is_unused(stmt)).cloned().chain(rest).collect();
        let (whole, obligations) = (self.context.labelled().span, &self.obligations);
        let rehearse =
            |class: &String| Some((class.clone(), rehearsal(self.program, self.effects, class, self.frame().class)?));
        let rehearsed: BTreeMap<_, _> = obligations.initialised.iter().filter_map(rehearse).collect();
        Ok(Fragment {
            id: site.id.clone(),
            origin: Origin {
                file: self.program.file(site.file).path.clone(),
                region: self.lines.region(whole),
                end_line: site.end_line,
                text: self.text(whole).to_owned(),
                source_name,
                names_in_scope: self.names_in_scope(),
                class: self.program.class(self.frame().class).name.clone(),
            },
            variables: self.variables.clone(),
            operations: self.operations.iter().cloned().collect(),
            prologue,
            evaluated_once: self.evaluated_once.clone(),
            source,
            outputs,
            step,
            exits: self.exits.clone(),
            guards,
            known_classes: &obligations.known_classes - &obligations.excluded_classes,
            refuses_map_views: self.effects.hides_code_behind_map_views(),
            refuses_ranges: false,
            refuses_dates: self.effects.outdates_dates(),
            statics: obligations.statics.iter().map(|field| self.field_ref(*field)).collect(),
            initialised: obligations.initialised.iter().filter(|it| !rehearsed.contains_key(*it)).cloned().collect(),
            rehearsed,
            models: obligations.models.clone(),
            ignored_calls: obligations.ignored_calls.clone(),
            work: self.work,
        })
    }

    /// A loop that only looks for a reason to `throw` is a search like any other.
    fn check_outputs(&self, may_throw: bool) -> Lowered<()> {
        if !may_throw && self.outputs.is_empty() && self.exits.iter().all(|exit| *exit == Exit::Break) {
            return Err(Refusal::new(Reason::NoOutput, "the loop changes nothing that outlives it"));
        }
        let is_set_only_in_header =
            |local: &LocalId| self.outlives_loop(*local) && !self.outputs.contains_key(&Cell::Local(*local));
        if self.initial.keys().any(is_set_only_in_header) {
            return Err(self.unsupported("a variable that the header sets for the code after the loop"));
        }
        if let Some(output) = self.outputs.values().find(|output| output.written_at == Region::default()) {
            return Err(self.unsupported(&format!("`{}`, which is only changed on the way to a `throw`", output.name)));
        }
        // An entry's object is only complete at the commit, so nothing else may hold it.
        for (map, entries) in self.facts.published.iter().filter(|(cell, _)| self.facts.is_parent(cell)) {
            let others = self.facts.published.iter().filter(|(cell, _)| !cell.is_within(map));
            let mut holders = others.map(|(_, from)| from).chain([&self.facts.stored]);
            if holders.any(|from| !from.fresh.is_disjoint(&entries.fresh)) {
                let message = format!("the entries of `{}` are also stored elsewhere", self.facts.written[map].name);
                return Err(self.refusal(Reason::UnsupportedUpdate, message));
            }
        }
        Ok(())
    }

    /// A map's method of insertion is only known at the end, and is part of the path to what its entries hold.
    fn outputs_with_paths(&self) -> Vec<Output> {
        let mut outputs: Vec<Output> = self.outputs.values().cloned().collect();
        for (id, calls) in &self.obligations.map_calls {
            let grows_first = calls.iter().any(|name| ["merge", "compute", "computeIfAbsent"].contains(&name.as_str()));
            outputs[id.0 as usize].has_several_calls = grows_first && calls.len() > 1;
        }
        for number in 0..outputs.len() {
            if let Some(parent) = outputs[number].parent {
                let path = outputs[parent.0 as usize].path.clone();
                outputs[number].path.splice(..path.len(), path);
            }
        }
        outputs
    }

    fn names_in_scope(&self) -> BTreeSet<String> {
        let mut names = self.context.names();
        let mut classes: Vec<_> =
            std::iter::successors(Some(self.frame().class), |class| self.program.class(*class).enclosing).collect();
        while let Some(class) = classes.pop().map(|id| self.program.class(id)) {
            names.extend(class.fields.iter().map(|field| self.program.field(*field).name.clone()));
            classes.extend(&class.supertypes);
        }
        names
    }
}

fn read_variables(block: &[Stmt]) -> BTreeSet<VarId> {
    let mut read = BTreeSet::new();
    walk(block, &mut |stmt| stmt.terms().into_iter().for_each(|term| term.variables(&mut read)));
    read
}

/// Drops what cannot fail and whose value nobody reads.
fn without_dead_code(mut block: Vec<Stmt>, needed: &BTreeSet<VarId>) -> Vec<Stmt> {
    fn sweep(block: &mut Vec<Stmt>, live: &BTreeSet<VarId>) -> bool {
        let (length, mut changed) = (block.len(), false);
        block.retain_mut(|stmt| {
            stmt.blocks_mut().into_iter().for_each(|inner| changed |= sweep(inner, live));
            match &*stmt {
                // The first read of a key is such an assignment, and fails if the container refuses the key.
                Stmt::Assign(var, value) => {
                    live.contains(var) || matches!(value.kind(), Kind::Read(_, keys) if !keys.is_empty())
                }
                Stmt::If { then, otherwise, .. } => !then.is_empty() || !otherwise.is_empty(),
                _ => true,
            }
        });
        changed || block.len() < length
    }
    loop {
        let live = &read_variables(&block) | needed;
        if !sweep(&mut block, &live) {
            return block;
        }
    }
}
