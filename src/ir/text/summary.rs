//! Derives the paper's notation from a plan. `docs/summaries.md` gives the operators' meaning.

use super::by_output::by_output;
use super::names::Names;
use super::polish::{polish, row_wise};
use super::syntax::{Action, Binary, Expr, Literal, Summary};
use super::tidy::{Live, fold_step, names_in, tidy};
use super::transformer::{Emitter, Transformer};
use crate::ir::{Fragment, Group, OutputId, Pass, Plan, Root};

impl Summary {
    /// With `map`, `reduce`, `join`, `scan` and `scatter`.
    pub fn of(fragment: &Fragment, plan: &Plan) -> Summary {
        Derivation::new(fragment, &by_output(plan)).summary(false)
    }

    /// With `fold` alone: the Fold-IR of the paper's section 7.5.
    pub fn as_folds(fragment: &Fragment, plan: &Plan) -> Summary {
        Derivation::new(fragment, &by_output(plan)).summary(true)
    }
}

struct Derivation<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    names: Names<'a>,
    source: Expr,
    element: Expr,
}

fn emit(keys: Vec<Expr>, value: Expr) -> Action {
    Action::Eval(Expr::call("emit", keys.into_iter().chain([value]).collect()))
}

fn pattern(state: &Live) -> Expr {
    Expr::tuple(state.iter().map(Expr::name).collect())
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
            definitions.push(if folds { self.folded(last, &[*output]) } else { self.scattered(last, *output) });
        }
        let polished = |(target, value)| (target, polish(value, &self.names));
        Summary { definitions: definitions.into_iter().map(polished).collect() }
    }

    fn target(&self, outputs: &[OutputId]) -> Expr {
        Expr::tuple(outputs.iter().map(|id| self.names.output(*id)).collect())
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

    fn emitted(&self, pass: &Pass, number: usize) -> Expr {
        let body = self.body(pass, &|group, keys, value| (group == number).then(|| emit(keys, Expr::tuple(value))));
        self.mapped(pass, body)
    }

    /// `map` over the source; over a `scan` of it if the transformer reads running values.
    fn mapped(&self, pass: &Pass, body: Vec<Action>) -> Expr {
        let (body, read) = tidy(body, &Live::new());
        let steps = self.body(pass, &|_, _, _| None);
        let state = self.closure(&steps, self.outputs_among(read));
        if state.is_empty() {
            return Expr::call("map", vec![self.source.clone(), Expr::lambda(self.element.clone(), body)]);
        }
        let step = fold_step(&state, self.element.clone(), steps);
        let scan = Expr::call("scan", vec![self.source.clone(), pattern(&state), step]);
        Expr::call("map", vec![scan, Expr::lambda(Expr::Tuple(vec![pattern(&state), self.element.clone()]), body)])
    }

    fn scattered(&self, pass: &Pass, output: OutputId) -> (Expr, Expr) {
        let target = self.names.output(output);
        let writes = self.body(pass, &|_, _, _| None);
        let mut emits = writes.clone();
        writes_as_emits(&mut emits, &target);
        let own = names_in(&target);
        let others = self.outputs_among(tidy(emits.clone(), &Live::new()).1);
        let value = if self.closure(&writes, others).is_disjoint(&own) {
            let pairs = self.mapped(pass, emits);
            row_wise(&pairs).unwrap_or_else(|| Expr::call("scatter", vec![pairs]))
        } else if self.closure(&writes, own.clone()) == own {
            Expr::call("scatter", vec![self.source.clone(), Expr::lambda(self.element.clone(), tidy(writes, &own).0)])
        } else {
            return self.folded(pass, &[output]);
        };
        (target, value)
    }

    fn folded(&self, pass: &Pass, outputs: &[OutputId]) -> (Expr, Expr) {
        let body = self.body(pass, &|group, keys, value| {
            let group = &self.plan.groups[group];
            let cell = |id: &OutputId| keys.iter().cloned().fold(self.names.output(*id), Expr::index);
            let mut names = Names::default();
            (names.state, names.left) = (group.outputs.iter().map(cell).collect(), value);
            let next = Expr::tuple(names.terms(&group.candidate.reducer.apply));
            Some(Action::Assign(Expr::tuple(names.state), next))
        });
        let state = self.closure(&body, names_in(&self.target(outputs)));
        let step = fold_step(&state, self.element.clone(), body);
        (pattern(&state), Expr::call("fold", vec![self.source.clone(), pattern(&state), step]))
    }
}

fn writes_as_emits(block: &mut [Action], output: &Expr) {
    for action in block {
        action.blocks_mut().into_iter().for_each(|inner| writes_as_emits(inner, output));
        let Action::Assign(target, value) = &*action else { continue };
        let (mut cells, mut keys) = (target, vec![]);
        while let Expr::Index(outer, key) = cells {
            keys.insert(0, Expr::clone(key));
            cells = outer;
        }
        if cells == output {
            *action = emit(keys, value.clone());
        }
    }
}

/// The group's result, from the values that it is sent.
fn reduced(group: &Group, values: Expr) -> Expr {
    let reducer = &group.candidate.reducer;
    let mut names = Names::closed().with_values(reducer.value.len());
    let [a, b] = [&names.left, &names.right].map(|parts| Expr::tuple(parts.clone()));
    let both = Expr::Tuple(vec![a.clone(), b.clone()]);
    let combine = reducer.combine.as_ref().map(|terms| Expr::tuple(names.terms(terms)));

    let state = Names::closed().with_values(group.outputs.len()).left;
    (names.state, names.left) = (state, names.right.clone());
    let apply = Expr::tuple(names.terms(&reducer.apply));
    let update = |values| {
        let parameters = Expr::Tuple(vec![Expr::tuple(names.state.clone()), b.clone()]);
        Expr::call("update", vec![values, Expr::function(parameters, apply.clone())])
    };
    let Some(combine) = combine else {
        let appends = apply == Expr::call("append", vec![a, b.clone()]);
        return if appends { Expr::call("collect", vec![values]) } else { update(values) };
    };
    let mut args = vec![values, Expr::function(both, combine.clone())];
    if reducer.value.len() != group.outputs.len() {
        return update(Expr::call("reduce", args));
    }
    let may_be_absent = group.problem.keyed && group.problem.state[0].ty.is_ref();
    if !may_be_absent {
        return if apply == combine { Expr::call("reduce", args) } else { update(Expr::call("reduce", args)) };
    }
    let (first, later) = (supposing_null(&apply, &a, true), supposing_null(&apply, &a, false));
    let mut constants = vec![];
    first.walk(&mut |part| constants.extend(matches!(part, Expr::Literal(_) | Expr::Name(_)).then_some(part)));
    let start = constants.into_iter().find(|start| {
        let mut seeded = combine.clone();
        seeded.replace(&a, start);
        **start != a && **start != b && seeded == first
    });
    let adds_zero =
        [Literal::Int(0), Literal::Long(0)].map(|zero| Expr::binary(Binary::Add, Expr::Literal(zero), b.clone()));
    match start {
        _ if later != combine => return update(Expr::call("reduce", args)),
        _ if first == b || adds_zero.contains(&first) => {}
        Some(start) => args.push(start.clone()),
        None => return update(Expr::call("reduce", args)),
    }
    Expr::call("reduce", args)
}

/// `expr`, where it is known whether `cell` is null.
fn supposing_null(expr: &Expr, cell: &Expr, null: bool) -> Expr {
    let is_null = Expr::binary(Binary::Eq, cell.clone(), Expr::Literal(Literal::Null));
    let mut expr = expr.clone();
    expr.rewrite(&mut |part| {
        if let Expr::Cond(cond, then, otherwise) = part
            && (**cond == is_null || **cond == is_null.clone().negated())
        {
            *part = Expr::clone(if (**cond == is_null) == null { then } else { otherwise });
        }
    });
    expr
}
