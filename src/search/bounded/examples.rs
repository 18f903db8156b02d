//! The states, elements and values that candidates are checked on. They are small numbers that are often equal, the
//! problem's constants and their neighbours, and the extremes of each type. They are the same on every run.

use std::sync::Arc;

use fastrand::Rng;

use super::valuation::{Traced, Valuation};
use crate::ir::{Constant, Kind, Prim, Problem, Reducer, Site, Term, Type, Value};
use crate::search::algebra::{distinct, range};
use crate::search::grammar::Arithmetic;

const OBSERVATIONS: usize = 48;
/// Where integers are taken to be unbounded, examples stay below this.
const MODEST: u64 = 1 << 24;

pub enum Example {
    /// One visit to a site. `after` is `None` if the step fails there.
    Step { world: u64, site: usize, state: Vec<Traced>, terminals: Vec<Traced>, after: Option<Vec<Value>> },
    /// Two values, one after the other.
    Pair { world: u64, state: Vec<Traced>, left: Vec<Traced>, right: Vec<Traced> },
}

/// About `count` examples for each site, and then as many pairs of values.
pub fn examples(problem: &Problem, reducer: &Reducer, arithmetic: Arithmetic, count: usize, seed: u64) -> Vec<Example> {
    let mut sampler = Sampler::new(problem, arithmetic, seed);
    let mut found = vec![];
    for (index, site) in problem.sites.iter().enumerate() {
        found.extend((0..4 * count).filter_map(|_| sampler.step(problem, index, site)).take(count));
    }
    // Few random pairs meet an invariant or `admits`, so more are drawn if there is one.
    let is_narrow = [&reducer.invariant, &reducer.admits].iter().any(|it| it.as_bool().is_none());
    let pairs = if is_narrow { 3 * count } else { count };
    for _ in (0..pairs).filter(|_| reducer.combine.is_some()) {
        sampler.next_example();
        let state = sampler.values(problem.state.iter().map(|cell| &cell.ty));
        let [left, mut right] = [(); 2].map(|()| sampler.values(reducer.value.iter().map(|component| &component.ty)));
        let alike = sampler.pick(&[0, 0, 50]);
        left.iter().zip(&mut right).filter(|_| sampler.chance(alike)).for_each(|(a, b)| b.clone_from(a));
        found.push(Example::Pair { world: sampler.rng.u64(..), state, left, right });
    }
    found
}

/// Tells terms apart by their values on a few examples.
pub struct Observer(Vec<[Vec<Traced>; 3]>);

impl Observer {
    pub fn of_site(problem: &Problem, site: &Site) -> Observer {
        let terminals: Vec<Type> = site.terminals.iter().map(|terminal| terminal.ty.clone()).collect();
        Observer::new(problem, [&terminals, &[], &[]])
    }

    pub fn of_values(problem: &Problem, value: &[Type]) -> Observer {
        Observer::new(problem, [&[], value, value])
    }

    fn new(problem: &Problem, types: [&[Type]; 3]) -> Observer {
        let mut sampler = Sampler::new(problem, Arithmetic::Java, 0);
        let example = |_| {
            sampler.next_example();
            types.map(|types| sampler.values(types))
        };
        Observer((0..OBSERVATIONS).map(example).collect())
    }

    pub fn behaviour(&self, term: &Term) -> Vec<Option<Value>> {
        let valuations = self.0.iter().zip(0..).map(|([terminals, left, right], world)| Valuation {
            world,
            terminals,
            left,
            right,
            ..Valuation::default()
        });
        valuations.map(|valuation| valuation.eval(term).value.ok()).collect()
    }
}

/// A random value on which floating-point sums do not round. It may be NaN.
pub fn exact_value(ty: &Type, rng: &mut Rng) -> Value {
    let mut sampler =
        Sampler { rng: rng.fork(), arithmetic: Arithmetic::Regrouped, constants: vec![], wild: 30, truth: 50 };
    sampler.value(ty)
}

struct Sampler {
    rng: Rng,
    arithmetic: Arithmetic,
    constants: Vec<Constant>,
    /// For the present example, in per cent: how often a number is not small, and how often a boolean is true.
    wild: u8,
    truth: u8,
}

impl Sampler {
    fn new(problem: &Problem, arithmetic: Arithmetic, seed: u64) -> Sampler {
        let mut constants = vec![];
        for term in problem.sites.iter().flat_map(|site| site.update.iter().chain([&site.given, &site.fails])) {
            term.walk(&mut |part| {
                constants.extend(if let Kind::Const(it) = part.kind() { Some(it.clone()) } else { None })
            });
        }
        Sampler { rng: Rng::with_seed(seed), arithmetic, constants: distinct(constants), wild: 0, truth: 50 }
    }

    fn next_example(&mut self) {
        self.wild = self.pick(&[0, 30, 30, 80]);
        self.truth = self.pick(&[50, 50, 15, 85]);
    }

    fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.rng.usize(..among.len())]
    }

    fn chance(&mut self, per_cent: u8) -> bool {
        self.rng.u8(..100) < per_cent
    }

    /// `None` if the step cannot meet these terminals, or has no meaning on them.
    fn step(&mut self, problem: &Problem, index: usize, site: &Site) -> Option<Example> {
        self.next_example();
        let state = self.values(problem.state.iter().map(|cell| &cell.ty));
        let terminals = self.values(site.terminals.iter().map(|terminal| &terminal.ty));
        let world = self.rng.u64(..);
        let valuation = Valuation { world, state: &state, terminals: &terminals, ..Valuation::default() };
        let value = |term: &Term| valuation.eval(term).value.ok();
        value(&site.given).filter(Value::is_true)?;
        let after = match value(&site.fails)?.is_true() {
            true => None,
            false => Some(site.update.iter().map(value).collect::<Option<_>>()?),
        };
        Some(Example::Step { world, site: index, state, terminals, after })
    }

    fn values<'a>(&mut self, types: impl IntoIterator<Item = &'a Type>) -> Vec<Traced> {
        types.into_iter().map(|ty| self.value(ty).into()).collect()
    }

    fn value(&mut self, ty: &Type) -> Value {
        match ty {
            Type::Prim(prim) => self.primitive(*prim),
            Type::Ref(_) if self.chance(20) => Value::Null,
            Type::Ref(java) if java.is_string() => Value::String(self.text()),
            Type::Ref(java) => match java.unboxed() {
                Some(prim) => Value::Boxed(prim, Arc::new(self.primitive(prim))),
                None => Value::Object(self.rng.u64(..6)),
            },
            Type::Text => Value::Text(self.text()),
            Type::Seq(item) => Value::Seq(Arc::new((0..self.rng.usize(..2)).map(|_| self.value(item)).collect())),
            Type::Heap => Value::Object(self.rng.u64(..2)),
        }
    }

    fn constant(&mut self) -> Option<Constant> {
        (!self.constants.is_empty() && self.chance(40))
            .then(|| self.constants[self.rng.usize(..self.constants.len())].clone())
    }

    fn text(&mut self) -> Arc<[u16]> {
        match self.constant() {
            Some(Constant::Str(units)) => units.into(),
            _ => self.pick(&["", "a", "b", "ab"]).encode_utf16().collect(),
        }
    }

    fn primitive(&mut self, prim: Prim) -> Value {
        match prim {
            Prim::Boolean => Value::Bool(self.chance(self.truth)),
            Prim::Double => Value::float(self.floating()),
            Prim::Float => Value::float(f64::from(self.floating() as f32)),
            _ => Value::wrapped(self.integer(prim), prim),
        }
    }

    fn integer(&mut self, prim: Prim) -> i64 {
        if !self.chance(self.wild) {
            return self.rng.i64(-2..=3);
        }
        let (least, greatest) = range(prim);
        let unbounded = self.arithmetic == Arithmetic::Unbounded;
        match self.constant() {
            Some(Constant::Int(value)) if !unbounded || value.unsigned_abs() < MODEST => {
                value.wrapping_add(self.rng.i64(-1..=1))
            }
            _ if unbounded || self.chance(25) => self.rng.i64(-20..=20),
            _ if self.chance(50) => self.pick(&[least, least + 1, greatest - 1, greatest]),
            _ => self.rng.i64(least..=greatest) >> self.pick(&[0, 0, 1, 2, 3]),
        }
    }

    fn floating(&mut self) -> f64 {
        if !self.chance(self.wild) {
            return self.pick(&[-2.0, -1.0, -0.0, 0.0, 1.0, 2.0, 3.0]);
        }
        match self.constant() {
            _ if self.arithmetic == Arithmetic::Regrouped || self.chance(50) => {
                self.pick(&[f64::NAN, f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.5, -0.0])
            }
            Some(Constant::Float(bits)) => f64::from_bits(bits) + self.pick(&[-0.0, -0.0, 1.0, -1.0]),
            _ => self.pick(&[0.1, -0.3, 0.7, 1e16, -1e16, 3e9, f64::MAX, f64::MIN_POSITIVE]),
        }
    }
}
