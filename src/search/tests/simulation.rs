//! Runs a candidate as a plan would, on random elements in random slices, beside the loop. It shares none of the
//! verification conditions' code.

use fastrand::Rng;

use crate::ir::{Candidate, Problem, Reducer, Value};
use crate::search::bounded::{Example, Traced, Valuation, examples};
use crate::search::grammar::Arithmetic;

const RUNS: usize = 150;

type Element<'a> = (usize, &'a [Traced]);

pub fn check(name: &str, problem: &Problem, candidate: &Candidate) {
    let arithmetic = if candidate.reducer.regroups { Arithmetic::Regrouped } else { Arithmetic::Java };
    let examples = examples(problem, &candidate.reducer, arithmetic, 200, 7);
    let steps = examples.iter().filter_map(|example| match example {
        Example::Step { site, state, terminals, after: Some(_), .. } => Some((state, (*site, terminals.as_slice()))),
        _ => None,
    });
    let (states, elements): (Vec<_>, Vec<Element>) = steps.unzip();
    let (mut rng, mut finished) = (Rng::with_seed(7), 0);
    for _ in 0..RUNS {
        let start = *rng.choice(&states).unwrap();
        let slice = |rng: &mut Rng| (0..rng.usize(..4)).map(|_| *rng.choice(&elements).unwrap()).collect();
        let slices: [Vec<Element>; 2] = [slice(&mut rng), slice(&mut rng)];
        let Some(result) = slices.iter().try_fold(start.clone(), |state, it| plan(candidate, state, it)) else {
            continue;
        };
        let expected = slices.concat().into_iter().try_fold(start.clone(), |state, it| step(problem, &state, it));
        let values = |state: &[Traced]| state.iter().map(|cell| cell.value.clone().unwrap()).collect::<Vec<_>>();
        assert_eq!(Some(values(&result)), expected.as_deref().map(values), "{name}: {start:?} {slices:?}");
        finished += usize::from(slices.iter().any(|slice| slice.len() > 1));
    }
    assert!(finished > 0, "{name}: the plan always falls back on the loop");
}

fn is_true(traced: Traced) -> bool {
    traced.value.unwrap() == Value::Bool(true)
}

fn step(problem: &Problem, state: &[Traced], (site, terminals): Element) -> Option<Vec<Traced>> {
    let (valuation, site) = (Valuation { state, terminals, ..Valuation::default() }, &problem.sites[site]);
    (!is_true(valuation.eval(&site.fails))).then(|| valuation.eval_all(&site.update))
}

fn plan(candidate: &Candidate, start: Vec<Traced>, slice: &[Element]) -> Option<Vec<Traced>> {
    let Reducer { apply, combine, admits, identity, .. } = &candidate.reducer;
    let emitted = |(site, terminals): &Element| {
        let (valuation, emit) = (Valuation { terminals, ..Valuation::default() }, &candidate.emits[*site]);
        is_true(valuation.eval(&emit.guard)).then(|| valuation.eval_all(&emit.value))
    };
    let mut values: Vec<Vec<Traced>> = slice.iter().filter_map(emitted).collect();
    if let (Some(combine), false) = (combine, values.is_empty()) {
        let all = identity.iter().map(|terms| Valuation::default().eval_all(terms)).chain(values);
        values = all
            .reduce(|a, b| Valuation { left: &a, right: &b, ..Valuation::default() }.eval_all(combine))
            .into_iter()
            .collect();
    }
    values.iter().try_fold(start, |state, left| {
        let valuation = Valuation { state: &state, left, ..Valuation::default() };
        is_true(valuation.eval(admits)).then(|| valuation.eval_all(apply))
    })
}
