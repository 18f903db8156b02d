//! A candidate with holes, and the ways to fill them.

use serde::{Deserialize, Serialize};

use super::paths::{Path, Step};
use super::productions::Productions;
use super::shape::Shape;
use super::{Arithmetic, predicates};
use crate::ir::{Candidate, Emission, Kind, Reducer, Term, Type, VarId, Variable};
use crate::search::algebra::distinct;

pub struct Template {
    /// `Kind::Var(n)` stands for hole `n`.
    pub outline: Candidate,
    pub holes: Vec<Hole>,
    pub arithmetic: Arithmetic,
}

pub struct Hole {
    pub part: CandidatePart,
    pub ty: Type,
    /// There are at least two. A lone option is written into the outline, and needs no hole.
    pub options: Vec<Term>,
}

/// The part of a candidate that a hole is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CandidatePart {
    Emit { site: usize },
    Combine,
    Admits,
    Invariant,
}

/// A template, and an option for some of its holes. As an answer it has all of them; as a block constraint it rules
/// out every answer that agrees with it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct HoleChoice {
    pub template: usize,
    pub options: Vec<Option<usize>>,
}

pub fn hole_of(term: &Term) -> Option<usize> {
    term.as_var().map(|var| var.0 as usize)
}

impl HoleChoice {
    /// The same choice, with only the holes that satisfy `keep`.
    pub fn only(&self, keep: impl Fn(usize) -> bool) -> HoleChoice {
        let options = self.options.iter().enumerate().map(|(hole, option)| option.filter(|_| keep(hole)));
        HoleChoice { template: self.template, options: options.collect() }
    }

    /// Pairs of a hole and its option, for the holes that have one.
    pub fn decisions(&self) -> impl Iterator<Item = (usize, usize)> {
        self.options.iter().enumerate().filter_map(|(hole, option)| Some((hole, (*option)?)))
    }
}

impl Template {
    /// `None` if some component cannot be emitted.
    pub(super) fn new(step: &Step, shape: &Shape, (emit_length, combine_length): (usize, usize)) -> Option<Template> {
        let productions = Productions::new(step, shape);
        let mut holes = vec![];
        let mut hole = |part: CandidatePart, ty: &Type, mut options: Vec<Term>| {
            if options.len() < 2 {
                return options.pop();
            }
            holes.push(Hole { part, ty: ty.clone(), options });
            Some(Term::new(Kind::Var(VarId(holes.len() as u32 - 1)), ty.clone()))
        };
        let agreement = shape.agreement();
        // The last component says whether the parameters agree. It is computed, so it gets a single option.
        let with_flag = |mut options: Vec<Vec<Term>>, flag: &Option<Term>| {
            flag.iter().zip(options.last_mut()).for_each(|(flag, last)| *last = vec![flag.clone()]);
            options
        };
        let mut emits = vec![];
        for (site, paths) in step.sites.iter().enumerate() {
            let emitting = |path: &Path| step.problem.keyed || !path.is_idle(&step.state);
            let mut values: Vec<(&Path, Vec<Term>)> = vec![];
            for path in distinct(paths.all()).into_iter().filter(|path| emitting(path)) {
                let options = productions.values(&step.problem.sites[site], path, emit_length);
                let options = with_flag(options, &agreement.as_ref().map(|_| Term::bool(true)));
                let value = shape
                    .value
                    .iter()
                    .zip(options)
                    .map(|(ty, options)| hole(CandidatePart::Emit { site }, ty, options));
                values.push((path, value.collect::<Option<_>>()?));
            }
            let component = |(index, ty): (usize, &Type)| {
                let of =
                    &mut |path: &Path| values.iter().find(|(own, _)| *own == path).map(|(_, it)| it[index].clone());
                paths.select(ty, of).unwrap_or_else(|| Term::default_of(ty))
            };
            let guard = paths.select(&Type::BOOL, &mut |path| Some(Term::bool(emitting(path))))?;
            emits.push(Emission { guard, value: shape.value.iter().enumerate().map(component).collect() });
        }
        let (mut combine, mut invariant) = (None, Term::bool(true));
        if shape.combines {
            let options = shape.value.iter().zip(with_flag(productions.combiners(combine_length), &agreement));
            combine =
                Some(options.map(|(ty, options)| hole(CandidatePart::Combine, ty, options)).collect::<Option<_>>()?);
            invariant = hole(CandidatePart::Invariant, &Type::BOOL, predicates::invariants(step, shape))?;
        }
        let reducer = Reducer {
            value: shape.value.iter().map(|ty| Variable { name: String::new(), ty: ty.clone() }).collect(),
            apply: shape.apply.clone(),
            combine,
            admits: hole(CandidatePart::Admits, &Type::BOOL, predicates::admissions(step, shape))?,
            invariant,
            identity: None,
            commutative: false,
            regroups: shape.arithmetic == Arithmetic::Regrouped,
        };
        Some(Template { outline: Candidate { emits, reducer }, holes, arithmetic: shape.arithmetic })
    }

    /// `None` unless there is an option for each hole.
    pub(super) fn fill(&self, choice: &HoleChoice) -> Option<Candidate> {
        let option = |(index, hole): (usize, &Hole)| hole.options.get((*choice.options.get(index)?)?).cloned();
        let chosen: Vec<Term> = self.holes.iter().enumerate().map(option).collect::<Option<_>>()?;
        let mut candidate = self.outline.clone();
        let Reducer { combine, admits, invariant, .. } = &mut candidate.reducer;
        let values = candidate.emits.iter_mut().flat_map(|emit| &mut emit.value);
        for term in values.chain(combine.iter_mut().flatten()).chain([admits, invariant]) {
            *term = term.rewrite(&mut |part| hole_of(part).map(|hole| chosen[hole].clone()));
        }
        Some(candidate)
    }
}
