//! Evaluates terms that have holes, and notes which holes each result depends on.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::BitOr;

use super::examples::exact_value;
use crate::ir::{Environment, Kind, Op, Term, Unspecified, Value, eval};
use crate::search::grammar::Hole;

/// A set of holes. Past 128, holes share bits, so it may hold more than was put in.
#[derive(Clone, Copy, Debug, Default)]
pub struct HoleSet(u128);

impl HoleSet {
    pub fn of(hole: usize) -> HoleSet {
        HoleSet(1 << (hole % 128))
    }

    pub fn contains(self, hole: usize) -> bool {
        self.0 & HoleSet::of(hole).0 != 0
    }
}

impl BitOr for HoleSet {
    type Output = HoleSet;
    fn bitor(self, other: HoleSet) -> HoleSet {
        HoleSet(self.0 | other.0)
    }
}

/// Why a term has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// This hole is still to be filled.
    Open(usize),
    Unspecified,
}

impl From<Unspecified> for Stuck {
    fn from(_: Unspecified) -> Stuck {
        Stuck::Unspecified
    }
}

/// A result, with the holes that it depends on. A stuck result stops only the terms that read it, so a hole is not
/// filled before it matters.
#[derive(Clone, Debug)]
pub struct Traced {
    pub value: Result<Value, Stuck>,
    pub holes: HoleSet,
}

impl From<Value> for Traced {
    fn from(value: Value) -> Traced {
        Traced { value: Ok(value), holes: HoleSet::default() }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Valuation<'a> {
    /// Picks the functions that opaque operations stand for.
    pub world: u64,
    pub state: &'a [Traced],
    pub terminals: &'a [Traced],
    pub left: &'a [Traced],
    pub right: &'a [Traced],
    pub holes: &'a [Hole],
    pub options: &'a [Option<usize>],
}

impl Valuation<'_> {
    pub fn eval(&self, term: &Term) -> Traced {
        let mut evaluation = Evaluation { valuation: self, read: HoleSet::default() };
        let value = eval(term, &mut evaluation);
        Traced { value, holes: evaluation.read }
    }

    pub fn eval_all(&self, terms: &[Term]) -> Vec<Traced> {
        terms.iter().map(|term| self.eval(term)).collect()
    }
}

struct Evaluation<'a> {
    valuation: &'a Valuation<'a>,
    read: HoleSet,
}

impl Environment for Evaluation<'_> {
    type Error = Stuck;

    fn lookup(&mut self, term: &Term, _: &[Value]) -> Result<Value, Stuck> {
        let valuation = self.valuation;
        let (values, index) = match term.kind() {
            Kind::State(index) => (valuation.state, *index),
            Kind::Terminal(index) => (valuation.terminals, *index),
            Kind::Left(index) => (valuation.left, *index),
            Kind::Right(index) => (valuation.right, *index),
            Kind::Var(var) if (var.0 as usize) < valuation.holes.len() => {
                let hole = var.0 as usize;
                self.read = self.read | HoleSet::of(hole);
                let Some(option) = valuation.options[hole] else { return Err(Stuck::Open(hole)) };
                return eval(&valuation.holes[hole].options[option], self);
            }
            _ => return Err(Stuck::Unspecified),
        };
        let Some(traced) = values.get(index) else { return Err(Stuck::Unspecified) };
        self.read = self.read | traced.holes;
        traced.value.clone()
    }

    /// An object is modelled as a number for sums, products and comparisons. Neighbouring numbers compare as equal, so
    /// that ties occur. Any other operation is an arbitrary function.
    fn opaque(&mut self, op: Op, args: &[Value], term: &Term) -> Result<Value, Stuck> {
        let number = |value: &Value| if let Value::Object(number) = value { *number } else { digest(value) };
        Ok(match (op, args) {
            (Op::BigAdd | Op::Largest, [a, b]) => Value::Object(number(a).wrapping_add(number(b))),
            (Op::BigMul, [a, b]) => Value::Object(number(a).wrapping_mul(number(b))),
            (Op::BigNeg, [a]) => Value::Object(number(a).wrapping_neg()),
            (Op::Before, [a, b]) => Value::Bool(number(a) / 2 < number(b) / 2),
            _ => exact_value(term.ty(), &mut fastrand::Rng::with_seed(digest(&(self.valuation.world, op, args)))),
        })
    }
}

fn digest(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The value of a term without variables, unless only the JDK or the user's code knows it.
pub fn constant_value(term: &Term) -> Option<Value> {
    struct Nothing;
    impl Environment for Nothing {
        type Error = Stuck;

        fn lookup(&mut self, _: &Term, _: &[Value]) -> Result<Value, Stuck> {
            Err(Stuck::Unspecified)
        }

        fn opaque(&mut self, _: Op, _: &[Value], _: &Term) -> Result<Value, Stuck> {
            Err(Stuck::Unspecified)
        }
    }
    eval(term, &mut Nothing).ok()
}
