//! A plan's passes: the task that each slice runs, and the loop that takes in the slices' parts.

use std::collections::{BTreeMap, BTreeSet};

use super::dense::array_of;
use super::lines::Lines;
use super::reduce::{Accumulator, added};
use super::rounds::{Rounds, may_refuse};
use super::source::Opened;
use super::store::{Store, fetched};
use super::syntax::Expr;
use super::types::{generic, java_type, jdk, support};
use super::writer::Writer;
use crate::ir::{Fragment, Group, OutputId, Pass, Plan, Stmt, Type, can_stop, touched};

type Stores = BTreeMap<OutputId, Store>;

fn is_last(plan: &Plan, pass: &Pass) -> bool {
    plan.passes.last().is_some_and(|last| std::ptr::eq(last, pass))
}

/// The outputs of earlier passes of which each slice needs a copy.
fn scanned(plan: &Plan, pass: &Pass) -> Vec<OutputId> {
    let touched = touched(&pass.body);
    let running = pass.running.iter().flat_map(|group| &plan.groups[*group].outputs);
    running.filter(|id| pass.stops_on_state || touched.contains(id)).copied().collect()
}

/// The outputs that the pass emits, and of which each slice keeps a guess for its gates.
fn guessed(plan: &Plan, pass: &Pass) -> Vec<OutputId> {
    let touched = touched(&pass.body);
    let emitted = pass.emitting.iter().flat_map(|group| &plan.groups[*group].outputs);
    emitted.filter(|id| touched.contains(id)).copied().collect()
}

/// A shuffle waits for every slice, and forgets what each one emitted by itself.
fn may_shuffle(fragment: &Fragment, plan: &Plan, pass: &Pass) -> bool {
    let combines_by_key = |group: &Group| group.problem.keyed && group.candidate.reducer.combine.is_some();
    is_last(plan, pass)
        && !can_stop(&pass.body)
        && pass.gated.is_none()
        && pass
            .emitting
            .iter()
            .any(|group| combines_by_key(&plan.groups[*group]) && array_of(fragment, plan, *group).is_none())
}

impl Writer<'_> {
    /// `exit` gets the number of the exit that the loop takes. `guards` run between rounds, if the loop may end early.
    /// `refusers` are the `Cells` of the [`late_refusers`](super::rounds::late_refusers).
    pub fn passes(
        &mut self,
        source: &Opened,
        rounds: Option<Rounds>,
        exit: Option<&Expr>,
        (guards, refusers): (Lines, &[Expr]),
        out: &mut Lines,
    ) {
        let plan = self.plan;
        let may_end_early = rounds.is_some_and(|it| it.expects_exit) || !refusers.is_empty();
        let guards = Some(guards).filter(|guards| !guards.is_empty() && may_end_early);
        // For each scalar that a later pass scans: lists of the values that its variables had before each slice.
        let mut starts = Stores::new();
        for id in plan.passes.iter().flat_map(|pass| scanned(plan, pass)).collect::<BTreeSet<_>>() {
            match self.scope.stores[&id].clone() {
                store @ Store::Scalar { .. } => {
                    let lists = store.map(|variable| self.start_list(&self.fragment.output(id).name, variable, out));
                    starts.insert(id, lists);
                }
                store => out.push(format!("{}.keepHistory();", store.main())),
            }
        }
        for id in plan.passes.iter().flat_map(|pass| guessed(plan, pass)) {
            let has_history = plan.passes.iter().any(|pass| scanned(plan, pass).contains(&id));
            if let (Store::Cells(cells), false) = (&self.scope.stores[&id], has_history) {
                out.push(format!("{cells}.keepHistory();"));
            }
        }
        let targets: Vec<Stores> = plan.passes.iter().map(|pass| self.targets(pass, out)).collect();
        let (over, rounds) = match rounds {
            Some(rounds) => {
                let ty = Type::Ref(support("Rounds"));
                let mut made = format!("{}.rounds({}){}", self.scope.run, source.whole(), rounds.calls());
                if rounds.only_for_refusal {
                    made += &format!(".forRefusal({})", may_refuse(refusers));
                }
                let rounds = self.local("rounds", &ty, Expr::primary(made, &ty), out);
                (format!("{rounds}.over("), Some(rounds))
            }
            None => (format!("{}.over({}, ", self.scope.run, source.extent()), None),
        };
        let all_passes = |writer: &mut Self, out: &mut Lines| {
            for (number, (pass, targets)) in plan.passes.iter().zip(&targets).enumerate() {
                if plan.passes.len() > 1 {
                    out.comment(&format!("Pass {} of {}.", number + 1, plan.passes.len()));
                }
                writer.pass(pass, (source, &over), (&starts, targets), exit.filter(|_| is_last(plan, pass)), out);
            }
        };
        match rounds {
            Some(rounds) => {
                let mut round = self.nested(all_passes);
                guards.into_iter().for_each(|guards| round.braced(format!("if ({rounds}.isCheckDue())"), guards));
                out.braced(format!("while ({rounds}.next())"), round);
            }
            None => all_passes(self, out),
        }
        for pass in plan.passes.iter().filter(|pass| pass.stops_on_state) {
            for id in scanned(plan, pass).iter().filter(|id| !starts.contains_key(id)) {
                out.push(format!("{}.stopAtLastCopy();", self.scope.stores[id].main()));
            }
        }
    }

    /// Where the pass's results go. Only the last pass's scattered writes count, but those of every pass must not
    /// conflict, so an earlier one gets overlays of its own.
    fn targets(&mut self, pass: &Pass, out: &mut Lines) -> Stores {
        let (plan, touched, mut targets) = (self.plan, touched(&pass.body), self.scope.stores.clone());
        for id in plan.scattered.iter().filter(|id| !is_last(plan, pass) && touched.contains(id)) {
            let scratch =
                targets[id].map(|store| self.local("scratch", &store.ty, store.dot("overlay()", &store.ty), out));
            targets.insert(*id, scratch);
        }
        targets
    }

    fn start_list(&mut self, name: &str, variable: &Expr, out: &mut Lines) -> Expr {
        let ty = Type::Ref(generic(jdk("util.List"), java_type(&variable.ty).boxed()));
        let list = Expr::primary(format!("new {}<>()", self.types.name(&jdk("util.ArrayList"))), &ty);
        let name = self.names.with_role(name, "Before");
        self.declare(name, &ty, list, out)
    }

    fn pass(
        &mut self,
        pass: &Pass,
        (source, over): (&Opened, &str),
        (starts, targets): (&Stores, &Stores),
        exit: Option<&Expr>,
        out: &mut Lines,
    ) {
        let (plan, log) = (self.plan, Type::Ref(support("state.Log")));
        let (scanned, touched) = (scanned(plan, pass), touched(&pass.body));
        let scattered: Vec<OutputId> = plan.scattered.iter().filter(|id| touched.contains(id)).copied().collect();
        let needed_back = |id: &&OutputId| pass.stops_on_state || is_last(plan, pass) && !starts.contains_key(id);
        let returned: Vec<OutputId> = scanned.iter().filter(needed_back).chain(&scattered).copied().collect();
        // A task may capture only what is never assigned again.
        let mut guesses = Stores::new();
        for id in guessed(plan, pass) {
            let mut before = targets[&id].clone();
            if matches!(before, Store::Scalar { .. }) {
                let name = &self.fragment.output(id).name;
                before = before.map(|value| {
                    let name = self.names.with_role(name, "SoFar");
                    self.declare(name, &value.ty, value.clone(), out)
                });
            }
            guesses.insert(id, before);
        }
        for number in &pass.emitting {
            if let Some(array) = array_of(self.fragment, plan, *number) {
                let length = self.dense_length(array, out);
                self.scope.lengths.insert(*number, length);
            }
        }
        if may_shuffle(self.fragment, plan, pass) {
            out.push(format!("{}.keyed();", self.scope.run));
        }
        let columns = self.columns_of(&pass.body, source, out);
        if let Some(start) = &columns.start {
            for id in scattered.iter().filter(|id| columns.has_band(**id)) {
                out.push(format!("{}.expectBands({start}, {});", targets[id].main(), source.extent()));
            }
        }
        let parts = self.names.fresh("parts");
        let lines = self.scoped(|writer| {
            let (slice, part) = (writer.names.fresh("slice"), Expr::primary(writer.names.fresh("part"), &log));
            writer.scope.part.clone_from(&part.text);
            let mut result = part.text.clone();
            let transformer = writer.nested(|writer, out| {
                for id in scanned.iter().chain(&scattered).filter(|id| !columns.has_band(**id)) {
                    writer.copy_for_slice(*id, starts.get(id), &slice, out);
                }
                for (id, before) in &guesses {
                    writer.scope.stores.insert(*id, before.clone());
                    writer.copy_for_slice(*id, None, &slice, out);
                }
                writer.open_columns(&columns, &slice, out);
                result += &writer.transformer(pass, source, &slice, out);
                for id in &returned {
                    result.extend(match &writer.scope.stores[id] {
                        Store::Overlay(overlay) => vec![added(&overlay.dot("sealed()", &overlay.ty))],
                        store => store.variables().into_iter().map(added).collect(),
                    });
                }
            });
            let each_part = writer.nested(|writer, out| {
                for group in pass.emitting.iter().map(|group| &plan.groups[*group]) {
                    for (id, lists) in group.outputs.iter().filter_map(|id| Some((id, starts.get(id)?))) {
                        let pairs = lists.variables().into_iter().zip(targets[id].variables());
                        pairs.for_each(|(list, value)| out.push(format!("{list}.add({value});")));
                    }
                    writer.merge(group, &part, out);
                }
                for id in &returned {
                    match columns.has_band(*id) {
                        true => out.push(format!("{}.absorbBand({part}.next());", targets[id].main())),
                        false => take_back(&targets[id], scattered.contains(id), &part, out),
                    }
                }
                exit.iter().for_each(|exit| out.push(format!("{exit} = {part}.exit;")));
            });
            // The scout has nothing to merge.
            let (log, mut declaration, mut merge) = (writer.types.declared(&log), String::new(), Lines::default());
            if !each_part.is_empty() {
                declaration = format!("{}<{log}> {parts} = ", writer.types.name(&jdk("util.List")));
                merge.braced(format!("for ({log} {part} : {parts})"), each_part);
            }
            let values = [
                ("log", log),
                ("parts", declaration),
                ("over", over.to_owned()),
                ("slice", slice),
                ("part", part.text),
                ("result", result),
            ];
            Lines::from_template("pass.java", &values, &[("transformer", &transformer), ("merge", &merge)])
        });
        out.append(lines);
    }

    fn copy_for_slice(&mut self, id: OutputId, starts: Option<&Store>, slice: &str, out: &mut Lines) {
        let (store, name) = (self.scope.stores[&id].clone(), &self.fragment.output(id).name);
        let mut lists = starts.iter().flat_map(|lists| lists.variables());
        let copy = store.map(|variable| {
            let start = match lists.next() {
                Some(list) => list.dot(format!("get({slice}.number)"), &variable.ty),
                None if matches!(store, Store::Scalar { .. }) => variable.clone(),
                None if self.plan.scattered.contains(&id) => variable.dot("overlay()", &variable.ty),
                None => variable.dot(format!("before({slice}.number)"), &variable.ty),
            };
            let name = self.names.with_role(name, "Here");
            self.declare(name, &variable.ty, start, out)
        });
        self.scope.stores.insert(id, copy);
    }

    /// Returns the calls that hand the accumulators over.
    fn transformer(&mut self, pass: &Pass, source: &Opened, slice: &str, out: &mut Lines) -> String {
        let reached = || pass.body.iter().take_while(|stmt| !can_stop(std::slice::from_ref(stmt)));
        for number in &pass.emitting {
            let always = reached().any(|stmt| matches!(stmt, Stmt::Emit { group, .. } if group == number));
            let always = always && !matches!(source, Opened::File { .. });
            let group = &self.plan.groups[*number];
            let accumulator = match self.scope.lengths.get(number).cloned() {
                Some(length) => self.dense_accumulator(group, &length, out),
                None => self.accumulator(group, always, out),
            };
            let reducer = &group.candidate.reducer;
            if let (Accumulator::Table(table), Some(combine)) = (&accumulator, &reducer.combine)
                && may_shuffle(self.fragment, self.plan, pass)
            {
                self.offer_shuffle(table, reducer, combine, out);
            }
            self.scope.accumulators.insert(*number, accumulator);
        }
        self.over_slice(source, slice, &pass.body, out);
        pass.emitting.iter().map(|number| self.scope.accumulators[number].handed_over(slice)).collect()
    }
}

/// Takes a slice's copy of an output from its part.
fn take_back(store: &Store, scattered: bool, part: &Expr, out: &mut Lines) {
    for variable in store.variables() {
        let copy = fetched(part, "next", "", &variable.ty);
        out.push(match store {
            Store::Scalar { .. } => format!("{variable} = {copy};"),
            _ if scattered => format!("{variable}.absorb({copy});"),
            _ => format!("{variable}.touch({copy});"),
        });
    }
}
