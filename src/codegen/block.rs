//! The block that stands in front of a loop: it guards, computes, and commits.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use super::dense::is_dense;
use super::guard::{may_initialise, tests_classes};
use super::handover::Early;
use super::inline::inline;
use super::lines::{Lines, commented};
use super::overhead::Overhead;
use super::rounds::{Rounds, late_refusers, may_refuse};
use super::source::Opened;
use super::syntax::{Expr, listed, quoted};
use super::types::{field_name, jdk, support};
use super::work::{InnerLoops, errs_low};
use super::writer::Writer;
use crate::ir::{
    Code, Definitions, Exit, Fragment, Guard, OutputId, Plan, Root, Stmt, Summary, Type, VarId, can_stop, depth,
    mentioned, variable,
};

/// The prologue's variables that anything after it needs.
fn inputs(fragment: &Fragment, plans: &[Plan]) -> BTreeSet<VarId> {
    let mut used = mentioned(&fragment.step);
    used.extend(plans.iter().flat_map(|plan| &plan.passes).flat_map(|pass| mentioned(&pass.body)));
    let starts = fragment.outputs.iter().flat_map(|output| &output.start);
    fragment.source.terms().into_iter().chain(starts).for_each(|term| term.variables(&mut used));
    for output in &fragment.outputs {
        if let Root::Object(var) = output.root {
            used.insert(var);
        }
    }
    for Guard::Unaliased { reach, .. } | Guard::KnownClasses { reach, .. } in &fragment.guards {
        used.extend(&reach.roots);
    }
    used.extend(fragment.evaluated_once.iter().map(|(_, var)| var));
    &used & &mentioned(&fragment.prologue)
}

impl<'a> Writer<'a> {
    /// Everything up to the original loop. The summaries and costs are those of `plans`; what runs is `tuned`.
    pub fn opening(&mut self, plans: &'a [Plan], tuned: &'a [Plan], early: Early, carriers: &Lines) -> Lines {
        let fragment = self.fragment;
        let [translated, planned] =
            ["translated", "planned"].map(|label| self.names.label(label, &fragment.origin.text));
        let mut results = early.declarations;
        self.scope.run = self.names.fresh("run");
        results.push(format!("{} {};", self.types.name(&support("Run")), self.scope.run));
        let in_heap = fragment.outputs.iter().any(|output| matches!(output.root, Root::Object(_) | Root::Key));
        let outputs = in_heap.then(|| Expr::primary(self.names.fresh("outputs"), &Type::Ref(support("state.Outputs"))));
        outputs.iter().for_each(|outputs| results.push(format!("{} {outputs};", self.types.declared(&outputs.ty))));
        self.declare_results(plans, &mut results);
        let jumps = fragment.exits.iter().any(|exit| *exit != Exit::Break);
        let exit = jumps.then(|| self.local("exit", &Type::INT, Expr::primary("0", &Type::INT), &mut results));

        let mut compute = early.initialisers;
        self.scoped(|writer| writer.compute(plans, tuned, &planned, outputs.as_ref(), exit.as_ref(), &mut compute));

        let mut commit = Lines::default();
        outputs.iter().for_each(|outputs| commit.push(format!("{outputs}.commit();")));
        self.commit_results(&mut commit);
        commit.append(early.commit);
        commit.push(format!("{}.committed();", self.scope.run));
        exit.iter().for_each(|exit| self.take_exit(exit, &mut commit));

        let failure = self.names.fresh("failure");
        let abandon = self.types.call(&support("Casper"), "abandon", &[&quoted(&fragment.id), &failure], &Type::Heap);
        let values = [
            ("id", commented(&fragment.id)),
            ("throwable", self.types.name(&jdk("lang.Throwable"))),
            ("abandon", abandon.text),
            ("failure", failure),
            ("translated", translated),
            ("planned", planned),
        ];
        let slots = [
            ("summary", &self.summary(plans)),
            ("results", &results),
            ("compute", &compute),
            ("commit", &commit),
            ("carriers", carriers),
        ];
        Lines::from_template("block.java", &values, &slots)
    }

    fn summary(&self, plans: &[Plan]) -> Lines {
        let mut lines = Lines::default();
        for (number, plan) in plans.iter().enumerate() {
            lines.comment(&if plans.len() > 1 {
                format!("Proved summary {}:", number + 1)
            } else {
                "Proved summary:".to_owned()
            });
            lines.quote(&Summary::of(self.fragment, plan).to_string());
        }
        if plans.iter().any(Plan::regroups) {
            lines.comment("Floating-point arithmetic is regrouped, so the last digits may differ from the loop's.");
        }
        lines
    }

    /// All that may fail. It changes nothing of the program's.
    fn compute(
        &mut self,
        plans: &'a [Plan],
        tuned: &'a [Plan],
        planned: &str,
        outputs: Option<&Expr>,
        exit: Option<&Expr>,
        out: &mut Lines,
    ) {
        let (fragment, run) = (self.fragment, self.scope.run.clone());
        let work = self.prologue(&inputs(fragment, plans), &tuned[0], planned, out);
        let args = format!("{}, 1, {work}", quoted(&fragment.id));
        out.push(format!("{run} = {};", self.created(&Type::Ref(support("Run")), &args)));
        outputs.iter().for_each(|outputs| out.push(format!("{outputs} = {};", self.created(&outputs.ty, ""))));
        if !fragment.statics.is_empty() {
            out.push(format!(
                "{run}.statics({}, {});",
                self.types.anchor(),
                listed(fragment.statics.iter().map(field_name))
            ));
        }
        self.require_known_classes(out);
        if plans.iter().flat_map(|plan| &plan.passes).all(|pass| pass.gated.is_none()) {
            self.require_short_operands(out);
        }
        let source = self.open(&fragment.source, can_stop(&fragment.step), out);
        if tuned.iter().any(|plan| plan.groups.iter().any(|group| group.problem.keyed)) {
            let args: [&dyn Display; 2] = [&self.estimated_size(&fragment.source), &work];
            let limit = self.types.call(&support("state.Costs"), "keyLimit", &args, &Type::INT);
            self.scope.key_limit = self.local("keyLimit", &Type::INT, limit, out).text;
        }
        let scalars = self.load_results(outputs, out);
        let run_plan = |writer: &mut Self, number: usize, out: &mut Lines| {
            writer.plan = &tuned[number - 1];
            writer.run_plan(Rounds::of(fragment, &plans[number - 1]), &source, outputs, &scalars, exit, out);
        };
        if plans.len() == 1 {
            run_plan(self, 1, out);
        } else {
            let chosen = self.choose(plans, &source, out);
            for number in 1..=plans.len() {
                let lines = self.nested(|writer, out| run_plan(writer, number, out));
                match number {
                    1 => out.braced(format!("if ({chosen} == 1)"), lines),
                    _ if number == plans.len() => out.continued("else", lines),
                    _ => out.continued(format!("else if ({chosen} == {number})"), lines),
                }
            }
        }
        outputs.iter().for_each(|outputs| out.push(format!("{outputs}.check();")));
    }

    /// Runs no more of the prologue than it takes to tell whether the input is small. Returns the work for one element.
    fn prologue(&mut self, inputs: &BTreeSet<VarId>, likeliest: &Plan, planned: &str, out: &mut Lines) -> Expr {
        let fragment = self.fragment;
        let inner = InnerLoops::of(&fragment.step, &fragment.prologue);
        let mut sizes = inner.variables();
        fragment.source.terms().into_iter().for_each(|term| term.variables(&mut sizes));
        let statements = inline(fragment, self.plan, &fragment.prologue, inputs);
        let sets_size = |stmt: &Stmt| {
            let definitions = Definitions::of(std::slice::from_ref(stmt));
            sizes.iter().any(|var| !definitions.all(*var).is_empty())
        };
        let (early, late) = statements.split_at(statements.iter().rposition(sets_size).map_or(0, |last| last + 1));
        if !fragment.evaluated_once.is_empty() {
            let is_off = self.types.call(&support("Casper"), "isOff", &[&quoted(&fragment.id)], &Type::BOOL);
            out.braced(format!("if ({is_off})"), format!("break {planned};").into());
        }
        let initialises_early = may_initialise(fragment, early);
        if initialises_early {
            self.require_initialised(out);
        }
        if tests_classes(early) {
            self.declare_known(out);
        }
        self.guarded_block(early, &(inputs | &mentioned(late)), out);
        self.fill_carriers(out);
        let work = match self.work(&inner, Overhead::of(fragment, likeliest)) {
            constant if constant.text.parse::<u32>().is_ok() => constant,
            computed => self.local("work", &Type::INT, computed, out),
        };
        let args: [&dyn Display; 3] = [&quoted(&fragment.id), &self.estimated_size(&fragment.source), &work];
        let question = if errs_low(fragment) { "wantedAtLeast" } else { "wanted" };
        let wanted = self.types.call(&support("Casper"), question, &args, &Type::BOOL);
        out.braced(format!("if (!{wanted})"), format!("break {planned};").into());
        if !initialises_early {
            self.require_initialised(out);
        }
        self.declare_known(out);
        self.guarded_block(late, inputs, out);
        self.fill_carriers(out);
        self.settle(inputs, out);
        work
    }

    /// Afterwards every input is in a local that a task may capture.
    fn settle(&mut self, inputs: &BTreeSet<VarId>, out: &mut Lines) {
        let (variables, definitions) = (&self.fragment.variables, Definitions::of(&self.fragment.prologue));
        let is_expression = |stmt: &Stmt| match stmt {
            Stmt::Run { operation, .. } => !matches!(self.fragment.operation(*operation).code, Code::Block { .. }),
            _ => matches!(stmt, Stmt::Assign(..)),
        };
        let is_final = |var: &VarId| {
            let at_top = |sole: &Stmt| self.fragment.prologue.iter().any(|stmt| std::ptr::eq(stmt, sole));
            definitions.sole(*var).is_some_and(|sole| at_top(sole) && is_expression(sole))
        };
        let reassigned: Vec<VarId> =
            inputs.iter().filter(|var| !is_final(var) && self.is_declared(**var)).copied().collect();
        for var in reassigned {
            let value = self.term(&variable(variables, var));
            let name = self.introduce(var, "input");
            self.declare(name, &value.ty.clone(), value, out);
        }
    }

    fn run_plan(
        &mut self,
        rounds: Option<Rounds>,
        source: &Opened,
        outputs: Option<&Expr>,
        scalars: &BTreeMap<OutputId, Expr>,
        exit: Option<&Expr>,
        out: &mut Lines,
    ) {
        let plan = self.plan;
        self.build_indexes(plan, out);
        let mut keyed: Vec<OutputId> =
            self.fragment.output_ids().filter(|id| !self.scope.stores.contains_key(id)).collect();
        keyed.sort_by_key(|id| depth(self.fragment, *id));
        let mut in_heap = scalars.clone();
        for id in keyed {
            let store = self.open_cells(
                id,
                outputs.expect("keyed outputs are in the heap"),
                plan.scattered.contains(&id) || is_dense(self.fragment, plan, id),
                out,
            );
            in_heap.insert(id, store.main().clone());
            self.scope.stores.insert(id, store);
        }
        self.require_apart(&in_heap, out);
        let (mut guards, refusers) = (Lines::default(), late_refusers(self.fragment, plan));
        let mut staged = scalars.clone();
        staged.retain(|id, _| refusers.contains(id));
        self.stage_results(&staged, &mut guards);
        self.require_unaliased(&in_heap, &mut guards);
        outputs.iter().for_each(|outputs| guards.push(format!("{outputs}.checkSoFar();")));
        let refusers: Vec<Expr> = refusers.iter().map(|id| in_heap[id].clone()).collect();
        // Only the merge shows that an inner table hashes no keys, and by then a slice may have spent any time on one.
        if !refusers.is_empty() && !self.fragment.is_costly(&self.fragment.step) {
            out.push(format!("if ({}) {}.expectSlightElements();", may_refuse(&refusers), self.scope.run));
        }
        self.passes(source, rounds, exit, (guards, &refusers), out);
        self.stage_results(scalars, out);
        self.require_unaliased(&in_heap, out);
    }
}
