//! Derives the paper's notation from a plan. `docs/summaries.md` gives the operators' meaning.

use super::by_output::by_output;
use super::names::Names;
use super::polish::{polish, row_wise};
use super::syntax::{Action, Binary, Formula, Literal, Summary};
use super::tidy::{Live, fold_step, names_in, tidy};
use super::transformer::{Emitter, Transformer};
use crate::ir::{Fragment, Group, OutputId, Pass, Plan, Root};

impl Summary {
    /// The summary in terms of `map`, `reduce`, `join`, `scan` and `scatter`.
    pub fn of(fragment: &Fragment, plan: &Plan) -> Summary {
        Derivation::new(fragment, &by_output(plan)).summary(false)
    }

    /// The summary in terms of `fold` alone: the Fold-IR of the paper's section 7.5.
    pub fn as_folds(fragment: &Fragment, plan: &Plan) -> Summary {
        Derivation::new(fragment, &by_output(plan)).summary(true)
    }
}

struct Derivation<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    names: Names<'a>,
    source: Formula,
    element: Formula,
}

fn emit(keys: Vec<Formula>, value: Formula) -> Action {
    Action::Eval(Formula::call("emit", keys.into_iter().chain([value]).collect()))
}

fn pattern(state: &Live) -> Formula {
    Formula::tuple(state.iter().map(Formula::name).collect())
}

impl<'a> Derivation<'a> {
    fn new(fragment: &'a Fragment, plan: &'a Plan) -> Derivation<'a> {
        let names = Names::for_summary(fragment, plan);
        let (source, element) = (names.source(&fragment.source), names.variable(fragment.source.element()));
        Derivation { fragment, plan, names, source, element }
    }

    fn summary(&self, folds: bool) -> Summary {
        let Some(last) = self.plan.passes.last() else { return Summary { definitions: vec![] } };
        let mut definitions = vec![];
        for pass in &self.plan.passes {
            for (number, group) in pass.emitting.iter().map(|number| (*number, &self.plan.groups[*number])) {
                if group.outputs.iter().all(|id| matches!(self.fragment.output(*id).root, Root::Advance(_))) {
                    continue;
                }
                definitions.push(match last.stops_on_state && last.running.contains(&number) {
                    true => self.folded(last, &group.outputs),
                    false if folds => self.folded(pass, &group.outputs),
                    false => (self.target(&group.outputs), reduced(group, self.emitted(pass, number))),
                });
            }
        }
        for output in &self.plan.scattered {
            let definition = if folds { self.folded(last, &[*output]) } else { self.scattered(last, *output) };
            // Outputs that depend on each other are folded together, in one equation.
            if !definitions.contains(&definition) {
                definitions.push(definition);
            }
        }
        let polished = |(target, value)| (target, polish(value, &self.names));
        Summary { definitions: definitions.into_iter().map(polished).collect() }
    }

    fn target(&self, outputs: &[OutputId]) -> Formula {
        Formula::tuple(outputs.iter().map(|id| self.names.output(*id)).collect())
    }

    fn body(&self, pass: &Pass, emit: Emitter) -> Vec<Action> {
        Transformer { fragment: self.fragment, plan: self.plan, names: &self.names, emit }.body(&pass.body)
    }

    /// `state`, and the outputs that its next value depends on.
    fn closure(&self, body: &[Action], mut state: Live) -> Live {
        loop {
            let read = self.outputs_among(tidy(body.to_vec(), &state).1);
            if read.is_subset(&state) {
                return state;
            }
            state.extend(read);
        }
    }

    fn outputs_among(&self, mut names: Live) -> Live {
        names.retain(|name| self.names.outputs.contains(name));
        names
    }

    fn emitted(&self, pass: &Pass, number: usize) -> Formula {
        let body = self.body(pass, &|group, keys, value| (group == number).then(|| emit(keys, Formula::tuple(value))));
        self.mapped(pass, body)
    }

    /// A `map` of `body` over the source, or over a `scan` of the source if `body` reads running values.
    fn mapped(&self, pass: &Pass, body: Vec<Action>) -> Formula {
        let (body, read) = tidy(body, &Live::new());
        let steps = self.body(pass, &|_, _, _| None);
        let state = self.closure(&steps, self.outputs_among(read));
        if state.is_empty() {
            return Formula::call("map", vec![self.source.clone(), Formula::lambda(self.element.clone(), body)]);
        }
        let step = fold_step(&state, self.element.clone(), steps);
        let scan = Formula::call("scan", vec![self.source.clone(), pattern(&state), step]);
        Formula::call(
            "map",
            vec![scan, Formula::lambda(Formula::Tuple(vec![pattern(&state), self.element.clone()]), body)],
        )
    }

    fn scattered(&self, pass: &Pass, output: OutputId) -> (Formula, Formula) {
        let target = self.names.output(output);
        let writes = self.body(pass, &|_, _, _| None);
        let mut emits = writes.clone();
        writes_as_emits(&mut emits, &target);
        let own = names_in(&target);
        let others = self.outputs_among(tidy(emits.clone(), &Live::new()).1);
        let value = if self.closure(&writes, others).is_disjoint(&own) {
            let pairs = self.mapped(pass, emits);
            row_wise(&pairs).unwrap_or_else(|| Formula::call("scatter", vec![pairs]))
        } else if self.closure(&writes, own.clone()) == own {
            Formula::call(
                "scatter",
                vec![self.source.clone(), Formula::lambda(self.element.clone(), tidy(writes, &own).0)],
            )
        } else {
            return self.folded(pass, &[output]);
        };
        (target, value)
    }

    fn folded(&self, pass: &Pass, outputs: &[OutputId]) -> (Formula, Formula) {
        let body = self.body(pass, &|group, keys, value| {
            let group = &self.plan.groups[group];
            let cell = |id: &OutputId| keys.iter().cloned().fold(self.names.output(*id), Formula::index);
            let mut names = Names::default();
            (names.state, names.left) = (group.outputs.iter().map(cell).collect(), value);
            let next = Formula::tuple(names.terms(&group.candidate.reducer.apply));
            Some(Action::Assign(Formula::tuple(names.state), next))
        });
        let state = self.closure(&body, names_in(&self.target(outputs)));
        let step = fold_step(&state, self.element.clone(), body);
        (pattern(&state), Formula::call("fold", vec![self.source.clone(), pattern(&state), step]))
    }
}

fn writes_as_emits(block: &mut [Action], output: &Formula) {
    for action in block {
        action.blocks_mut().into_iter().for_each(|inner| writes_as_emits(inner, output));
        let Action::Assign(target, value) = &*action else { continue };
        let (mut cells, mut keys) = (target, vec![]);
        while let Formula::Index(outer, key) = cells {
            keys.insert(0, Formula::clone(key));
            cells = outer;
        }
        if cells == output {
            *action = emit(keys, value.clone());
        }
    }
}

/// The group's result, from the values that it is sent.
fn reduced(group: &Group, values: Formula) -> Formula {
    let reducer = &group.candidate.reducer;
    let mut names = Names::closed().with_values(reducer.value.len());
    let [a, b] = [&names.left, &names.right].map(|parts| Formula::tuple(parts.clone()));
    let both = Formula::Tuple(vec![a.clone(), b.clone()]);
    let combine = reducer.combine.as_ref().map(|terms| Formula::tuple(names.terms(terms)));

    let state = Names::closed().with_values(group.outputs.len()).left;
    (names.state, names.left) = (state, names.right.clone());
    let apply = Formula::tuple(names.terms(&reducer.apply));
    let update = |values| {
        let parameters = Formula::Tuple(vec![Formula::tuple(names.state.clone()), b.clone()]);
        Formula::call("update", vec![values, Formula::function(parameters, apply.clone())])
    };
    let Some(combine) = combine else {
        let appends = apply == Formula::call("append", vec![a, b.clone()]);
        return if appends { Formula::call("collect", vec![values]) } else { update(values) };
    };
    let mut args = vec![values, Formula::function(both, combine.clone())];
    if reducer.value.len() != group.outputs.len() {
        return update(Formula::call("reduce", args));
    }
    let may_be_absent = group.problem.keyed && group.problem.state[0].ty.is_ref();
    if !may_be_absent {
        return if apply == combine { Formula::call("reduce", args) } else { update(Formula::call("reduce", args)) };
    }
    let (first, later) = (supposing_null(&apply, &a, true), supposing_null(&apply, &a, false));
    let mut constants = vec![];
    first.walk(&mut |part| constants.extend(matches!(part, Formula::Literal(_) | Formula::Name(_)).then_some(part)));
    let start = constants.into_iter().find(|start| {
        let mut seeded = combine.clone();
        seeded.replace(&a, start);
        **start != a && **start != b && seeded == first
    });
    let adds_zero =
        [Literal::Int(0), Literal::Long(0)].map(|zero| Formula::binary(Binary::Add, Formula::Literal(zero), b.clone()));
    match start {
        _ if later != combine => return update(Formula::call("reduce", args)),
        _ if first == b || adds_zero.contains(&first) => {}
        Some(start) => args.push(start.clone()),
        None => return update(Formula::call("reduce", args)),
    }
    Formula::call("reduce", args)
}

/// Simplifies `expr`, given whether `cell` is null.
fn supposing_null(expr: &Formula, cell: &Formula, null: bool) -> Formula {
    let is_null = Formula::binary(Binary::Eq, cell.clone(), Formula::Literal(Literal::Null));
    let mut expr = expr.clone();
    expr.rewrite(&mut |part| {
        if let Formula::Cond(cond, then, otherwise) = part
            && (**cond == is_null || **cond == is_null.clone().negated())
        {
            *part = Formula::clone(if (**cond == is_null) == null { then } else { otherwise });
        }
    });
    expr
}
