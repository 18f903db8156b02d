//! What each hole of a template may be filled with, the likeliest first.

use super::Arithmetic;
use super::auxiliary::sources;
use super::enumerate::enumerate;
use super::kernel::Shape;
use super::paths::{Path, Step};
use crate::ir::{Kind, Op, Prim, Site, Term, Type};
use crate::search::algebra::{
    all, assuming, at_state, binary, branches, coerce, distinct, folded, gathered, has_state, is_associative,
    is_constant, is_floating, is_integral, is_of_state_alone, leaves, left, neutral, number, operator, promoted, right,
    subterms,
};
use crate::search::bounded::Observer;

/// The most ways to read an earlier value as a state, and the most combiners that come of them.
const MAX_READINGS: usize = 16;
const MAX_SEEDS: usize = 40;

pub struct Productions<'a> {
    step: &'a Step<'a>,
    shape: &'a Shape,
    value: Vec<Term>,
    /// The subterms of the shape that depend on the state, outer ones first.
    running: Vec<Term>,
}

impl<'a> Productions<'a> {
    pub fn new(step: &'a Step, shape: &'a Shape) -> Self {
        let running = subterms(&shape.apply).into_iter().filter(has_state).collect();
        Productions { step, shape, value: leaves(left, &shape.value), running }
    }

    fn uses(&self, op: Op) -> bool {
        self.running.iter().any(|term| operator(term) == Some(op))
    }

    /// The shape's operators that combine two values of this type.
    fn operators(&self, ty: &Type) -> Vec<Op> {
        let own = self.running.iter().filter(|term| term.ty() == ty).filter_map(operator);
        let more: &[Op] = match ty.prim() {
            Some(Prim::Boolean) => &[Op::Or, Op::And],
            Some(_) if promoted(ty) == *ty && (self.uses(Op::Lt) || self.uses(Op::Le)) => &[Op::Max, Op::Min],
            _ => &[],
        };
        distinct(own.filter(|op| is_associative(*op)).chain(more.iter().copied()))
    }

    /// For each component, what a path may emit.
    pub fn values(&self, site: &Site, path: &Path, length: usize) -> Vec<Vec<Term>> {
        let regroup = self.shape.arithmetic == Arithmetic::Regrouped;
        let update: Vec<Term> = path.update.iter().map(|term| gathered(term, regroup)).collect();
        let mut matched = vec![vec![]; self.value.len()];
        self.shape.apply.iter().zip(&update).for_each(|(pattern, term)| matching(pattern, term, &mut matched));
        let stored: Vec<Term> = update.iter().flat_map(branches).filter(|term| !has_state(term)).collect();
        let parts: Vec<Term> = subterms(&update).into_iter().filter(|term| !has_state(term)).collect();
        let residues = self.residues(&update);
        let observer = Observer::of_site(self.step.problem, site);
        let options = |(ty, matched): (&Type, Vec<Term>)| {
            let converted = |terms: &[Term]| terms.iter().filter_map(|term| coerce(term, ty)).collect::<Vec<_>>();
            // A reference of another class fits only where the step itself puts it.
            let fits = |term: &&Term| !ty.is_ref() || !term.ty().is_ref() || term.ty() == ty;
            let others: Vec<Term> = parts.iter().chain(&residues).filter(fits).cloned().collect();
            let leaves = [converted(&stored), converted(&others), self.constants(ty)].concat();
            let ops = if promoted(ty) == *ty && is_integral(ty) { &[Op::Add, Op::Sub, Op::Mul][..] } else { &[] };
            enumerate(distinct(converted(&matched)), &leaves, ops, length, &observer)
        };
        self.shape.value.iter().zip(matched).map(options).collect()
    }

    /// What integer updates make of a state of zeros, and what a one in each cell adds to that.
    fn residues(&self, update: &[Term]) -> Vec<Term> {
        let unit = |slot: Option<usize>| {
            let digit = |(index, cell): (usize, &Term)| number(i64::from(slot == Some(index)), cell.ty());
            self.step.state.iter().enumerate().map(digit).collect::<Option<Vec<Term>>>()
        };
        let is_terminal = |term: &Term| matches!(term.kind(), Kind::Terminal(_));
        let mut found = vec![];
        for term in update.iter().filter(|term| is_integral(term.ty()) && has_state(term)) {
            let at = |slot| coerce(&at_state(term, &unit(slot)?), &promoted(term.ty()));
            let Some(origin) = at(None) else { continue };
            let slopes = (0..update.len()).filter_map(|slot| Some(binary(Op::Sub, &at(Some(slot))?, &origin)));
            for slope in slopes.filter(|_| self.uses(Op::Mul)) {
                let fixed = slope.rewrite(&mut |part| number(0, part.ty()).filter(|_| is_terminal(part)));
                found.extend([folded(&fixed), folded(&slope)]);
            }
            found.push(origin);
        }
        found
    }

    fn constants(&self, ty: &Type) -> Vec<Term> {
        // A level at the end of the range would leave no room to rule out overflow.
        let fits = |op: &Op| self.shape.arithmetic != Arithmetic::Unbounded || *op == Op::Add;
        let neutrals = self.operators(ty).into_iter().filter(fits).filter_map(|op| neutral(op, ty));
        let default = Some(Term::default_of(ty)).filter(|_| !matches!(ty, Type::Seq(_) | Type::Heap));
        neutrals.chain(default).chain(number(1, ty)).collect()
    }

    /// For each component, how two values may combine. Besides plain operators, it may be any part of applying the
    /// later value to the earlier one.
    pub fn combiners(&self, length: usize) -> Vec<Vec<Term>> {
        let readings = self.readings();
        let parts = self.running.iter().filter(|term| !term.children().is_empty());
        let applied = parts.flat_map(|term| readings.iter().filter_map(move |reading| applied_to(term, reading)));
        let applied = distinct(applied);
        let observer = Observer::of_values(self.step.problem, &self.shape.value);
        let options = |(index, ty): (usize, &Type)| {
            let pair = [left(index, ty), right(index, ty)];
            let is_own = |term: &&Term| sources(term).contains(&pair[0]);
            let unboxed = |term: &Term| term.operands(Op::Box).map_or(term, |inner| &inner[0]).ty() == ty;
            let fits = |term: &&Term| term.ty() == ty || unboxed(term) || term.ty().is_ref() && ty.is_ref();
            let mut own = distinct(applied.iter().filter(is_own).filter(fits).filter_map(|term| coerce(term, ty)));
            own.truncate(MAX_SEEDS);
            own.extend(own.iter().filter_map(skipping_nan).collect::<Vec<_>>());
            own.sort_by_key(Term::size);
            enumerate(distinct(pair.iter().cloned().chain(own)), &pair, &self.operators(ty), length, &observer)
        };
        self.shape.value.iter().enumerate().map(options).collect()
    }

    /// The ways to take the earlier value for a state: each cell from a component that flows into it.
    fn readings(&self) -> Vec<Vec<Term>> {
        let mut readings = vec![vec![]];
        for (term, cell) in self.shape.apply.iter().zip(&self.step.state) {
            let mut from = sources(term);
            if from.is_empty() && *cell.ty() == Type::BOOL {
                from = vec![Term::bool(false), Term::bool(true)];
            } else if from.is_empty() {
                from = branches(term).into_iter().filter(is_constant).chain([cell.clone()]).take(1).collect();
            }
            let extended = |reading: &Vec<Term>, term: &Term| [reading.as_slice(), std::slice::from_ref(term)].concat();
            let unused = |reading: &Vec<Term>, term: &Term| from.len() == 1 || !reading.contains(term);
            let pairs = readings.iter().flat_map(|reading| from.iter().map(move |term| (reading, term)));
            let fresh = pairs.filter(|(reading, term)| is_constant(term) || unused(reading, term));
            readings = fresh.map(|(reading, term)| extended(reading, term)).take(MAX_READINGS).collect();
        }
        readings
    }

    /// What may hold of every value.
    pub fn invariants(&self) -> Vec<Term> {
        let present: Vec<Term> =
            self.value.iter().filter(|it| it.ty().is_ref()).map(|it| it.is_null().negated()).collect();
        let mut options = vec![Term::bool(true), all(present.clone())];
        options.extend(present);
        let numbers: Vec<&Term> = self.value.iter().filter(|it| is_integral(it.ty())).collect();
        match self.value.as_slice() {
            [flag] if *flag.ty() == Type::BOOL && self.step.problem.ordered_keys => options.push(flag.clone()),
            _ if self.shape.arithmetic == Arithmetic::Unbounded => {
                options.push(all(numbers[1..].iter().filter_map(|level| is_natural(level))));
            }
            _ if self.ranks() => options.extend(sorted(&self.value)),
            _ => {}
        }
        distinct(options)
    }

    /// The states that a value may be applied to: at most those on which no path fails whatever the element is.
    pub fn admissions(&self) -> Vec<Term> {
        let demands = self.step.paths.iter().flat_map(|path| path.fails.negated().conjuncts());
        let safe = all(demands.filter(is_of_state_alone));
        let counts = is_natural(&self.step.state[0]).filter(|_| self.shape.arithmetic == Arithmetic::Unbounded);
        // A counter that stops at zero is a clamped sum, if it starts at zero or above.
        let stops = self.step.running.iter().any(|term| *term.ty() == Type::BOOL && is_of_state_alone(term));
        let ranked = if self.ranks() { sorted(&self.step.state) } else { vec![] };
        let narrower = counts.filter(|_| stops).into_iter().chain(ranked).map(|demand| safe.conjoin(&demand));
        [safe.clone()].into_iter().chain(narrower).collect()
    }

    /// Whether an element may move from one cell to another, as it does among the best few.
    fn ranks(&self) -> bool {
        let moves = |(term, cell): (&Term, &Term)| {
            branches(term).iter().any(|branch| branch != cell && self.step.state.contains(branch))
        };
        self.value.len() > 1 && self.shape.apply.iter().zip(&self.step.state).any(moves)
    }
}

/// That the numbers of the first type fall, and that they rise.
fn sorted(terms: &[Term]) -> Vec<Term> {
    let is_number = |term: &&Term| number(0, term.ty()).is_some();
    let Some(ty) = terms.iter().find(is_number).map(Term::ty) else { return vec![] };
    let numbers: Vec<Term> =
        terms.iter().filter(|it| it.ty() == ty).filter_map(|it| coerce(it, &promoted(ty))).collect();
    let chain = |(low, high): (usize, usize)| all(numbers.windows(2).map(|it| binary(Op::Le, &it[low], &it[high])));
    if numbers.len() > 1 { [(1, 0), (0, 1)].map(chain).into() } else { vec![] }
}

fn is_natural(term: &Term) -> Option<Term> {
    Some(binary(Op::Le, &number(0, term.ty())?, term))
}

/// Finds what each component stands for, as far as `term` has the form of `pattern`.
fn matching(pattern: &Term, term: &Term, matched: &mut [Vec<Term>]) {
    match (pattern.kind(), term.kind()) {
        (Kind::Left(index), _) if !has_state(term) => matched[*index].push(term.clone()),
        (Kind::Op(Op::Cond, parts), _) if is_of_state_alone(&parts[0]) => {
            matching(&parts[1], &assuming(term, &parts[0], true), matched);
            matching(&parts[2], &assuming(term, &parts[0], false), matched);
        }
        (Kind::Op(Op::Cond, parts), _) if !has_state(&parts[0]) => {
            parts[1..].iter().for_each(|branch| matching(branch, term, matched));
        }
        (Kind::Op(op, parts), Kind::Op(other, operands)) if op == other => {
            let swapped = parts.len() == 2 && has_state(&parts[0]) != has_state(&operands[0]);
            for (index, part) in parts.iter().enumerate() {
                matching(part, &operands[if swapped { 1 - index } else { index }], matched);
            }
        }
        (Kind::Op(Op::Box, parts), _) => matching(&parts[0], term, matched),
        (Kind::Op(_, parts), _) => parts.iter().filter(|it| has_state(it)).for_each(|it| matching(it, term, matched)),
        _ => {}
    }
}

/// A part of `apply`, with the later value for its value and `reading` for its state.
fn applied_to(term: &Term, reading: &[Term]) -> Option<Term> {
    fn converted_cell(term: &Term) -> Option<usize> {
        match term.kind() {
            Kind::State(slot) => Some(*slot),
            Kind::Op(Op::Cast | Op::Unbox | Op::Text, parts) => converted_cell(&parts[0]),
            _ => None,
        }
    }
    let applied = term.rewrite(&mut |part| match part.kind() {
        Kind::Left(index) => Some(right(*index, part.ty())),
        _ => coerce(&reading[converted_cell(part)?], part.ty()),
    });
    Some(folded(&applied)).filter(|applied| !has_state(applied))
}

/// A choice between two values that also drops the earlier one if it is NaN: no state would have taken it.
fn skipping_nan(choice: &Term) -> Option<Term> {
    let [test, then, otherwise] = choice.operands(Op::Cond)? else { return None };
    let is_earlier = |term: &Term| term.any(&mut |part| matches!(part.kind(), Kind::Left(_)));
    let comparisons = subterms([test]).into_iter().filter(|term| matches!(operator(term), Some(Op::Lt | Op::Le)));
    let key =
        comparisons.flat_map(|term| term.children().to_vec()).find(|it| is_floating(it.ty()) && is_earlier(it))?;
    Some(test.disjoin(&binary(Op::Eq, &key, &key).negated()).choose(then, otherwise, choice.ty()))
}
