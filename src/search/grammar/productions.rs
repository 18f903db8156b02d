//! What the holes of an emit and of a combiner may be filled with, the likeliest first.

use super::Arithmetic;
use super::enumerate::enumerate;
use super::paths::{Path, Step};
use super::shape::{Shape, sources};
use crate::ir::{Kind, Op, Prim, Site, Term, Type};
use crate::search::algebra::{
    at_state, binary, branches, coerce, distinct, folded, is_associative, is_constant, is_floating, is_integral, left,
    neutral, number, operator, promoted, right, subterms,
};
use crate::search::bounded::Observer;

/// The most ways to read an earlier value as a state.
const MAX_READINGS: usize = 16;
/// The most combiners that are derived from `apply`, for one component.
const MAX_SEEDS: usize = 40;

pub struct Productions<'a> {
    step: &'a Step<'a>,
    shape: &'a Shape,
    /// The subterms of the shape that depend on the state, outer ones first.
    running: Vec<Term>,
}

impl<'a> Productions<'a> {
    pub fn new(step: &'a Step, shape: &'a Shape) -> Self {
        let running = subterms(&shape.apply).into_iter().filter(Term::mentions_state).collect();
        Productions { step, shape, running }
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
        let (update, matched) = (self.shape.gather(path), self.shape.origins(path));
        let stored: Vec<Term> = update.iter().flat_map(branches).filter(|term| !term.mentions_state()).collect();
        let parts: Vec<Term> = subterms(&update).into_iter().filter(|term| !term.mentions_state()).collect();
        let residues = self.residues(&update).unwrap_or_default();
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

    /// The factor and the offset of a lone integer's update `f`, if it is linear: `f(1) - f(0)` and `f(0)`.
    fn residues(&self, update: &[Term]) -> Option<Vec<Term>> {
        let [term] = update else { return None };
        let ty = Some(term.ty()).filter(|ty| is_integral(ty))?;
        let at = |value| coerce(&at_state(term, &[number(value, ty)?]), &promoted(ty));
        let slope = binary(Op::Sub, &at(1)?, &at(0)?);
        let is_terminal = |term: &Term| matches!(term.kind(), Kind::Terminal(_));
        let constant = slope.rewrite(&mut |part| number(0, part.ty()).filter(|_| is_terminal(part)));
        let slopes = [folded(&constant), folded(&slope)].into_iter().filter(|_| self.uses(Op::Mul));
        Some(slopes.chain(at(0)).collect())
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
            // A combiner that ignores the later value is rarely right.
            own.sort_by_key(|term| (!term.any(&mut |part| matches!(part.kind(), Kind::Right(_))), term.size()));
            enumerate(distinct(pair.iter().cloned().chain(own)), &pair, &self.operators(ty), length, &observer)
        };
        self.shape.value.iter().enumerate().map(options).collect()
    }

    /// The ways to read the earlier value as a state. Each cell is read from a component that flows into it.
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
}

/// A part of `apply`, as it is when the later value is applied to the state `reading`.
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
    Some(folded(&applied)).filter(|applied| !applied.mentions_state())
}

/// Extends a choice between two values to drop the earlier one if it is NaN, since the loop would have skipped it.
fn skipping_nan(choice: &Term) -> Option<Term> {
    let [test, then, otherwise] = choice.operands(Op::Cond)? else { return None };
    let is_earlier = |term: &Term| term.any(&mut |part| matches!(part.kind(), Kind::Left(_)));
    let comparisons = subterms([test]).into_iter().filter(|term| matches!(operator(term), Some(Op::Lt | Op::Le)));
    let key =
        comparisons.flat_map(|term| term.children().to_vec()).find(|it| is_floating(it.ty()) && is_earlier(it))?;
    Some(test.disjoin(&binary(Op::Eq, &key, &key).negated()).choose(then, otherwise, choice.ty()))
}
