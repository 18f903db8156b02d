//! The options for a reducer's invariant, which holds of every value, and for `admits`, which is checked at run time.
//!
//! ```java
//! for (int x : xs) {
//!     if (x <= next) continue;
//!     if (x > top) { next = top; top = x; } else next = x;
//! }
//! ```
//!
//! The reducer of this loop is right only for values `(a1, a2)` with `a2 <= a1`, which is its invariant. It also needs
//! `next <= top` at the start, so it admits only such states. Both lists are short and fixed, with the weakest first.

use super::Arithmetic;
use super::paths::Step;
use super::shape::{Shape, sources};
use crate::ir::{Kind, Op, Term, Type};
use crate::search::algebra::{
    all, binary, branches, coerce, distinct, is_integral, is_of_state_alone, leaves, left, number, promoted,
};

/// An invariant is `true`, or a fact that the sites guarantee of their terminals, or that the components are sorted, as
/// above. Three more are for loops like these:
///
/// ```java
/// for (String s : names) if (first == null || s.compareTo(first) < 0) first = s;  // a component is not null
/// for (int x : xs) seen.add(x);                                                   // the flag is set
/// for (char c : text) if (c == '(') depth++; else if (depth > 0) depth--;         // the floor is not negative
/// ```
pub fn invariants(step: &Step, shape: &Shape) -> Vec<Term> {
    let value = leaves(left, &shape.value);
    let present: Vec<Term> = value.iter().filter(|it| it.ty().is_ref()).map(|it| it.is_null().negated()).collect();
    let mut options = vec![Term::bool(true), all(present.clone())];
    options.extend(present.into_iter().chain(inherited(step, shape)));
    match value.as_slice() {
        [flag] if *flag.ty() == Type::BOOL && step.problem.ordered_keys => options.push(flag.clone()),
        [_, levels @ ..] if shape.arithmetic == Arithmetic::Unbounded && stops(step) => {
            options.push(all(levels.iter().filter(|level| is_integral(level.ty())).filter_map(is_natural)));
        }
        _ if ranks(step, shape) => options.extend(sorted(&value)),
        _ => {}
    }
    distinct(options)
}

/// Each option rules out the states on which the step fails, such as a null sum. Later ones also ask of the state
/// what an invariant says of the values.
pub fn admissions(step: &Step, shape: &Shape) -> Vec<Term> {
    // A state that the step tests for is one that it expects. Refusing it would make a plan that never runs.
    let is_expected = |demand: &Term| step.running.contains(demand) || step.running.contains(&demand.negated());
    let demands = step.paths.iter().flat_map(|path| path.fails.negated().conjuncts());
    let agreed = shape.agreement().map(|_| left(shape.value.len() - 1, &Type::BOOL));
    let safe =
        all(agreed.into_iter().chain(demands.filter(|demand| is_of_state_alone(demand) && !is_expected(demand))));
    let mut narrower: Vec<Term> = inherited(step, shape).iter().filter_map(|it| of_cell(step, shape, it)).collect();
    if shape.arithmetic == Arithmetic::Unbounded && stops(step) {
        narrower.extend(is_natural(&step.state[0]));
    }
    if ranks(step, shape) {
        narrower.extend(sorted(&step.state));
    }
    distinct([safe.clone()].into_iter().chain(narrower.iter().map(|demand| safe.conjoin(demand))))
}

/// For each path, what its site guarantees of the terminals, restated for the components that stand for them.
fn inherited(step: &Step, shape: &Shape) -> Vec<Term> {
    let mut found = vec![];
    for (site, paths) in step.problem.sites.iter().zip(&step.sites).filter(|(site, _)| site.given.as_bool().is_none()) {
        for origins in paths.all().into_iter().map(|path| shape.origins(path)) {
            let of_component = |(index, origins): (usize, &Vec<Term>)| {
                let origin = origins.first().filter(|origin| origin.any(&mut is_terminal))?;
                let component = coerce(&left(index, &shape.value[index]), origin.ty())?;
                Some(site.given.substitute(&mut |part| (part == origin).then(|| component.clone())).conjuncts())
            };
            let facts = origins.iter().enumerate().filter_map(of_component).flatten();
            found.push(all(facts.filter(|fact| !fact.any(&mut is_terminal))));
        }
    }
    distinct(found)
}

fn is_terminal(term: &Term) -> bool {
    matches!(term.kind(), Kind::Terminal(_))
}

/// Restates facts about the only component as facts about the only cell. A null cell need not meet them.
fn of_cell(step: &Step, shape: &Shape, facts: &Term) -> Option<Term> {
    let ([cell], [ty]) = (step.state.as_slice(), shape.value.as_slice()) else { return None };
    let own = coerce(cell, ty).filter(|_| !sources(&shape.apply[0]).is_empty())?;
    let facts = facts.rewrite(&mut |part| (*part.kind() == Kind::Left(0)).then(|| own.clone()));
    Some(if cell.ty().is_ref() { cell.is_null().disjoin(&facts) } else { facts })
}

/// Whether the step tests the state alone, as `if (depth > 0) depth--` does. Such a counter is a clamped sum only if it
/// starts at zero or above.
fn stops(step: &Step) -> bool {
    step.running.iter().any(|term| *term.ty() == Type::BOOL && is_of_state_alone(term))
}

/// Whether an element may move from one cell to another, as it does among the best few.
fn ranks(step: &Step, shape: &Shape) -> bool {
    let moves = |(term, cell): (&Term, &Term)| branches(term).iter().any(|it| it != cell && step.state.contains(it));
    shape.value.len() > 1 && shape.apply.iter().zip(&step.state).any(moves)
}

/// Two conditions on the numbers among `terms`: that they are in descending order, and that they are in ascending
/// order. Only numbers of the same type as the first are compared.
fn sorted(terms: &[Term]) -> Vec<Term> {
    let Some(ty) = terms.iter().map(Term::ty).find(|ty| number(0, ty).is_some()) else { return vec![] };
    let numbers: Vec<Term> =
        terms.iter().filter(|it| it.ty() == ty).filter_map(|it| coerce(it, &promoted(ty))).collect();
    let chain = |(low, high): (usize, usize)| all(numbers.windows(2).map(|it| binary(Op::Le, &it[low], &it[high])));
    if numbers.len() > 1 { [(1, 0), (0, 1)].map(chain).into() } else { vec![] }
}

fn is_natural(term: &Term) -> Option<Term> {
    Some(binary(Op::Le, &number(0, term.ty())?, term))
}
