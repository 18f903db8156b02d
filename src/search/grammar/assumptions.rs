//! Steps that have a reducer on all but exceptional elements: a NaN, a sentinel, a null. Search assumes that there is
//! none, and the finished candidate carries a flag that fails the plan if there is one.

use super::paths::Step;
use crate::ir::{Candidate, Op, Problem, Site, Term, Type, Variable};
use crate::search::algebra::{
    all, assuming, at_state, binary, branches, coerce, distinct, folded, gathered, has_state, is_constant, is_floating,
    is_integral, is_of_state_alone, left, number, operator, range, right, subterms,
};

/// For each site, what is assumed of its terminals.
pub fn of(step: &Step) -> Vec<Term> {
    let of_site = |site: &Site| {
        let stored = site.update.iter().zip(&step.state).flat_map(|(term, cell)| ordinary_values(step, term, cell));
        let summands = subterms(&site.update).into_iter().filter_map(|term| small_summand(&term));
        let numbers = subterms(&site.update).into_iter().flat_map(|term| comparable(&term));
        let assumed = stored.chain(creates(step, site)).chain(summands).chain(numbers);
        let assumed: Vec<Term> = assumed.map(|term| folded(&term.assuming(&site.given, true))).collect();
        // One that no element meets would make a plan that never runs.
        all(assumed.into_iter().filter(|term| !is_constant(term)))
    };
    step.problem.sites.iter().map(of_site).collect()
}

/// What is stored in the cell is no state that the step takes for "nothing yet".
fn ordinary_values(step: &Step, update: &Term, cell: &Term) -> Vec<Term> {
    let is_test = |term: &&Term| {
        let is_atom = matches!(operator(term), Some(Op::Eq | Op::Lt | Op::Le)) && is_of_state_alone(term);
        is_atom && !term.any(&mut |part| part != cell && step.state.contains(part))
    };
    let tests = step.running.iter().filter(is_test).flat_map(|test| [test.clone(), test.negated()]);
    let empty: Vec<Term> = tests.filter(|test| !has_state(&assuming(update, test, true))).collect();
    let mut assumed = vec![];
    for value in branches(update).into_iter().filter(|value| !has_state(value)) {
        let Some(state) = coerce(&value, cell.ty()) else { continue };
        assumed
            .extend(empty.iter().map(|test| test.rewrite(&mut |part| (part == cell).then(|| state.clone())).negated()));
    }
    distinct(assumed)
}

/// What the state is compared with is no NaN.
fn comparable(term: &Term) -> Vec<Term> {
    let compared =
        term.children().iter().filter(|_| matches!(operator(term), Some(Op::Lt | Op::Le)) && has_state(term));
    compared.filter(|it| is_floating(it.ty()) && !has_state(it)).map(|it| binary(Op::Eq, it, it)).collect()
}

/// Each element would add its key to the map.
fn creates(step: &Step, site: &Site) -> Option<Term> {
    let cell = step.state.first().filter(|cell| step.problem.ordered_keys && cell.ty().is_ref())?;
    Some(at_state(&site.update[0], &[Term::null(cell.ty().clone())]).is_null().negated())
}

/// In `(s + x) % m`, `x` is not negative, and two like it do not overflow.
fn small_summand(term: &Term) -> Option<Term> {
    let sum = gathered(term.operands(Op::Rem).filter(|parts| is_constant(&parts[1]))?.first()?, false);
    let [running, summand] = sum.operands(Op::Add)? else { return None };
    let half = number(range(sum.ty().prim()?).1 / 2, sum.ty())?;
    let small = binary(Op::Le, &number(0, sum.ty())?, summand).conjoin(&binary(Op::Le, summand, &half));
    (is_integral(sum.ty()) && has_state(running) && !has_state(summand)).then_some(small)
}

/// The problem on the elements that meet the assumptions.
pub fn narrowed(problem: &Problem, assumed: &[Term]) -> Problem {
    let site = |(site, assumed): (&Site, &Term)| Site {
        given: site.given.conjoin(assumed),
        fails: site.fails.assuming(assumed, true),
        ..site.clone()
    };
    Problem { sites: problem.sites.iter().zip(assumed).map(site).collect(), ..problem.clone() }
}

/// A candidate for the whole problem, from one for the narrowed problem.
pub fn checked(mut candidate: Candidate, assumed: &[Term]) -> Candidate {
    for (emit, assumed) in candidate.emits.iter_mut().zip(assumed) {
        emit.guard = assumed.negated().disjoin(&emit.guard);
        emit.value.push(assumed.clone());
    }
    let reducer = &mut candidate.reducer;
    let ordinary = left(reducer.value.len(), &Type::BOOL);
    let both = ordinary.conjoin(&right(reducer.value.len(), &Type::BOOL));
    if let Some(combine) = &mut reducer.combine {
        for (index, (term, component)) in combine.iter_mut().zip(&reducer.value).enumerate() {
            *term = both.choose(term, &left(index, &component.ty), &component.ty);
        }
        combine.push(both);
    }
    reducer.value.push(Variable { name: "ordinary".to_owned(), ty: Type::BOOL });
    reducer.invariant = ordinary.negated().disjoin(&reducer.invariant);
    reducer.admits = ordinary.conjoin(&reducer.admits);
    candidate
}
