//! The verification conditions of `Candidate`, on one example. `sketch-templates/` states the same ones.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::examples::Example;
use super::valuation::{HoleSet, Stuck, Traced, Valuation};
use crate::ir::{Candidate, Problem, Term, Value};
use crate::search::grammar::Hole;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Law {
    Step,
    Invariant,
    Combination,
    KeyOrder,
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Law::Step => "applying the emitted value differs from the step",
            Law::Invariant => "a value breaks the invariant",
            Law::Combination => "applying two values in turn differs from applying their combination",
            Law::KeyOrder => "a key's first value does not decide whether it is added",
        })
    }
}

/// Why a check did not pass.
pub enum Stop {
    /// It depends on this hole.
    Open(usize),
    /// The law fails however the holes outside this set are filled.
    Broken(Law, HoleSet),
}

pub struct Conditions<'a> {
    pub problem: &'a Problem,
    pub candidate: &'a Candidate,
    pub holes: &'a [Hole],
    pub options: &'a [Option<usize>],
}

/// The holes that the premises so far depend on.
#[derive(Default)]
struct Premises(HoleSet);

impl Premises {
    fn known<'a>(&self, law: Law, traced: &'a Traced) -> Result<&'a Value, Stop> {
        traced.value.as_ref().map_err(|stuck| match stuck {
            Stuck::Open(hole) => Stop::Open(*hole),
            Stuck::Unspecified => Stop::Broken(law, self.0 | traced.holes),
        })
    }

    fn assume(&mut self, law: Law, premise: Traced) -> Result<bool, Stop> {
        self.0 = self.0 | premise.holes;
        Ok(self.known(law, &premise)?.is_true())
    }

    fn require(&self, law: Law, holds: bool, holes: HoleSet) -> Result<(), Stop> {
        if holds { Ok(()) } else { Err(Stop::Broken(law, self.0 | holes)) }
    }

    fn claim(&self, law: Law, claim: Traced) -> Result<(), Stop> {
        self.require(law, self.known(law, &claim)?.is_true(), claim.holes)
    }

    fn defined(&self, law: Law, value: &[Traced]) -> Result<(), Stop> {
        value.iter().try_for_each(|component| self.known(law, component).map(drop))
    }
}

impl<'a> Conditions<'a> {
    pub fn of(problem: &'a Problem, candidate: &'a Candidate) -> Self {
        Conditions { problem, candidate, holes: &[], options: &[] }
    }

    pub fn check(&self, example: &Example) -> Result<(), Stop> {
        let (Example::Step { world, .. } | Example::Pair { world, .. }) = *example;
        let valuation = Valuation { world, holes: self.holes, options: self.options, ..Valuation::default() };
        let check = Check { problem: self.problem, candidate: self.candidate, valuation };
        match example {
            Example::Step { site, state, terminals, after, .. } => {
                check.step(*site, state, terminals, after.as_deref())
            }
            Example::Pair { state, left, right, .. } => check.pair(state, left, right),
        }
    }
}

struct Check<'a> {
    problem: &'a Problem,
    candidate: &'a Candidate,
    valuation: Valuation<'a>,
}

impl Check<'_> {
    fn on(&self, term: &Term, state: &[Traced], left: &[Traced]) -> Traced {
        Valuation { state, left, ..self.valuation }.eval(term)
    }

    fn apply(&self, state: &[Traced], left: &[Traced]) -> Vec<Traced> {
        Valuation { state, left, ..self.valuation }.eval_all(&self.candidate.reducer.apply)
    }

    fn step(&self, site: usize, state: &[Traced], terminals: &[Traced], after: Option<&[Value]>) -> Result<(), Stop> {
        let (emit, reducer) = (&self.candidate.emits[site], &self.candidate.reducer);
        let (valuation, mut premises) = (Valuation { terminals, ..self.valuation }, Premises::default());
        let ends_in = |premises: &Premises, result: &[Traced]| {
            let Some(after) = after else { return premises.require(Law::Step, false, HoleSet::default()) };
            let mut cells = result.iter().zip(after);
            cells
                .try_for_each(|(own, it)| premises.require(Law::Step, premises.known(Law::Step, own)? == it, own.holes))
        };
        if !premises.assume(Law::Step, valuation.eval(&emit.guard))? {
            return ends_in(&premises, state);
        }
        let value = valuation.eval_all(&emit.value);
        if premises.assume(Law::Step, self.on(&reducer.admits, state, &value))? {
            ends_in(&premises, &self.apply(state, &value))?;
        }
        // Where the step fails, the terminals may be ones that it never computes with.
        if after.is_none() {
            return Ok(());
        }
        premises.defined(Law::Step, &value)?;
        premises.claim(Law::Invariant, self.on(&reducer.invariant, &[], &value))
    }

    fn pair(&self, state: &[Traced], a: &[Traced], b: &[Traced]) -> Result<(), Stop> {
        const LAW: Law = Law::Combination;
        let (reducer, mut premises) = (&self.candidate.reducer, Premises::default());
        let Some(combine) = &reducer.combine else { return Ok(()) };
        for value in [a, b] {
            if !premises.assume(Law::Invariant, self.on(&reducer.invariant, &[], value))? {
                return Ok(());
            }
        }
        let c = Valuation { left: a, right: b, ..self.valuation }.eval_all(combine);
        if premises.assume(LAW, self.on(&reducer.admits, state, &c))? {
            premises.claim(LAW, self.on(&reducer.admits, state, a))?;
            let between = self.apply(state, a);
            premises.claim(LAW, self.on(&reducer.admits, &between, b))?;
            let in_turn = self.apply(&between, b);
            premises.defined(LAW, &in_turn)?;
            if self.problem.ordered_keys {
                let is_absent = |cell: &Traced| matches!(cell.value, Ok(Value::Null | Value::Bool(false)));
                premises.require(
                    Law::KeyOrder,
                    is_absent(&between[0]) == is_absent(&in_turn[0]),
                    HoleSet::default(),
                )?;
            }
            for (own, expected) in self.apply(state, &c).iter().zip(&in_turn) {
                premises.require(LAW, premises.known(LAW, own)? == premises.known(LAW, expected)?, own.holes)?;
            }
        }
        premises.defined(LAW, &c)?;
        premises.claim(Law::Invariant, self.on(&reducer.invariant, &[], &c))
    }
}
