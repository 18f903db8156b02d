//! G8: steps that have a reducer on all but exceptional elements.
//!
//! ```java
//! int min = -1;
//! for (int x : xs) if (min == -1 || x < min) min = x;
//! ```
//!
//! This is a minimum unless an element is -1. Four recognisers each name one kind of exceptional element. Search
//! assumes that there is none, and [`checked`] adds a flag to the value that fails the plan if there is one.

use crate::ir::{Candidate, Op, Problem, Site, Term, Type, Variable};
use crate::search::algebra::{
    all, at_state, binary, branches, coerce, distinct, folded, gathered, is_constant, is_floating, is_integral,
    is_of_state_alone, left, number, operator, range, right, specialised, subterms,
};
use crate::search::grammar::paths::Step;

/// For each site, what is assumed of its terminals.
pub fn of(step: &Step) -> Vec<Term> {
    let of_site = |site: &Site| {
        let stored = site.update.iter().zip(&step.state).flat_map(|(term, cell)| ordinary_values(step, term, cell));
        let summands = subterms(&site.update).into_iter().filter_map(|term| small_summand(&term));
        let numbers = subterms(&site.update).into_iter().flat_map(|term| comparable(&term));
        let assumed = stored.chain(creates(step, site)).chain(summands).chain(numbers);
        let assumed: Vec<Term> = assumed.map(|term| folded(&term.assuming(&site.given, true))).collect();
        // An assumption that is always false is dropped, since its plan would never run.
        all(assumed.into_iter().filter(|term| !is_constant(term)))
    };
    step.problem.sites.iter().map(of_site).collect()
}

/// Assumes that no element stores the sentinel that means "nothing yet". Here that is `x != -1`:
///
/// ```java
/// if (min == -1 || x < min) min = x;
/// ```
fn ordinary_values(step: &Step, update: &Term, cell: &Term) -> Vec<Term> {
    let is_test = |term: &&Term| {
        let is_atom = matches!(operator(term), Some(Op::Eq | Op::Lt | Op::Le)) && is_of_state_alone(term);
        is_atom && !term.any(&mut |part| part != cell && step.state.contains(part))
    };
    let tests = step.running.iter().filter(is_test).flat_map(|test| [test.clone(), test.negated()]);
    let empty: Vec<Term> = tests.filter(|test| !specialised(update, test, true).mentions_state()).collect();
    let mut assumed = vec![];
    for value in branches(update).into_iter().filter(|value| !value.mentions_state()) {
        let Some(state) = coerce(&value, cell.ty()) else { continue };
        assumed
            .extend(empty.iter().map(|test| test.rewrite(&mut |part| (part == cell).then(|| state.clone())).negated()));
    }
    distinct(assumed)
}

/// Assumes that what the state is compared with is not NaN. Here that is `x == x`:
///
/// ```java
/// min = min < x ? min : x;
/// ```
fn comparable(term: &Term) -> Vec<Term> {
    let compared =
        term.children().iter().filter(|_| matches!(operator(term), Some(Op::Lt | Op::Le)) && term.mentions_state());
    compared.filter(|it| is_floating(it.ty()) && !it.mentions_state()).map(|it| binary(Op::Eq, it, it)).collect()
}

/// Assumes that each element would add its key to a map that lacks it. Here that is `x > 0`:
///
/// ```java
/// if (x > best.getOrDefault(key, 0)) best.put(key, x);
/// ```
fn creates(step: &Step, site: &Site) -> Option<Term> {
    let cell = step.state.first().filter(|cell| step.problem.ordered_keys && cell.ty().is_ref())?;
    Some(at_state(&site.update[0], &[Term::null(cell.ty().clone())]).is_null().negated())
}

/// Assumes that the summand of a modular sum is not negative, and that two such summands do not overflow:
///
/// ```java
/// sum = (sum + x) % 65521;
/// ```
fn small_summand(term: &Term) -> Option<Term> {
    let sum = gathered(term.operands(Op::Rem).filter(|parts| is_constant(&parts[1]))?.first()?, false);
    let [running, summand] = sum.operands(Op::Add)? else { return None };
    let half = number(range(sum.ty().prim()?).1 / 2, sum.ty())?;
    let small = binary(Op::Le, &number(0, sum.ty())?, summand).conjoin(&binary(Op::Le, summand, &half));
    (is_integral(sum.ty()) && running.mentions_state() && !summand.mentions_state()).then_some(small)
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

/// Makes a candidate for the narrowed problem into one for the whole problem. A new component says whether all
/// elements so far met the assumptions, and `admits` requires it.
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
