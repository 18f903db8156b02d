//! What search is asked, and what it answers.

use serde::{Deserialize, Serialize};

use super::{Kind, Op, Prim, Term, Variable};

/// The task of finding a reducer for one group of outputs. For a keyed group, the state is its cell at one key.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Problem {
    pub state: Vec<Variable>,
    pub sites: Vec<Site>,
    /// Whether the group has keys. Every site must then emit (its guard is `true`), since touching a key can fail.
    pub keyed: bool,
    /// Whether the cell is a map's value (absent if null) or a set's member (absent if false). Keys must then arrive in
    /// the loop's order, so the first emit must decide whether a key exists: `apply(s, combine(a, b))` is absent
    /// exactly if `apply(s, a)` is.
    pub ordered_keys: bool,
    /// A sum of `double`s may be taken to be associative.
    pub may_regroup: bool,
}

/// One place where the step changes the group. Its terms are over `Kind::State` and `Kind::Terminal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Site {
    pub terminals: Vec<Variable>,
    /// The terminals that are the same for every element. It is a hint: no proof relies on it.
    pub fixed: Vec<usize>,
    /// What the step has already required of the terminals.
    pub given: Term,
    /// The state afterwards.
    pub update: Vec<Term>,
    /// The condition under which the step fails here.
    pub fails: Term,
}

/// An answer to a `Problem`. It is right if for every site, state `s`, and terminals that are `given`, with `v` the
/// site's value:
///
/// - if the guard is false: the site does not fail, and `update == s`;
/// - if it is true: `invariant(v)`; and if `admits(s, v)`, the site does not fail and `update == apply(s, v)`;
///
/// and for all `a`, `b` that satisfy the invariant, with `c = combine(a, b)`:
///
/// - `invariant(c)`;
/// - if `admits(s, c)`: `admits(s, a)`, `admits(apply(s, a), b)` and `apply(apply(s, a), b) == apply(s, c)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Candidate {
    /// One for each site.
    pub emits: Vec<Emission>,
    pub reducer: Reducer,
}

/// `if (guard) emit(value)`, over `Kind::Terminal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Emission {
    pub guard: Term,
    pub value: Vec<Term>,
}

/// A slice combines the values that it emits, in order; the slices' results are then applied to the state, in order.
/// The start state is thus used once, and no identity is needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Reducer {
    /// The components of a value.
    pub value: Vec<Variable>,
    /// The next state, over `State` and `Left`.
    pub apply: Vec<Term>,
    /// The paper's λr, over `Left` and `Right`. Without one, slices keep every value and each is applied in turn:
    /// that is only for appending to a list, and for floating-point arithmetic that may not be regrouped.
    pub combine: Option<Vec<Term>>,
    /// A condition over `State` and `Left`, which is checked before each `apply`. If it is false, the plan fails.
    pub admits: Term,
    /// A condition over `Left` that holds of every value. Only the proof uses it.
    pub invariant: Term,
    /// Constants `e` with `combine(e, v) == v`, if there are such: a slice's loop then needs no test for its first
    /// value. They need not leave the state unchanged.
    pub identity: Option<Vec<Term>>,
    /// `combine(a, b) == combine(b, a)` is claimed, and proved.
    pub commutative: bool,
    /// Whether the reducer is right only if floating-point `+` and `*` are taken to be associative.
    pub regroups: bool,
}

impl Reducer {
    /// The conjuncts of `admits` that concern this cell of a fused group: those that mention it, or no cell at all.
    pub fn admits_at(&self, cell: usize) -> Term {
        let concerns = |cond: &Term| cond.mentions(&Kind::State(cell)) || !cond.mentions_state();
        self.admits.conjuncts().into_iter().filter(concerns).fold(Term::bool(true), |all, cond| all.conjoin(&cond))
    }
}

impl Term {
    pub fn mentions_state(&self) -> bool {
        self.any(&mut |part| matches!(part.kind(), Kind::State(_)))
    }

    /// The term with other numbers for the cells of the state, and for the components of the values.
    pub fn renumbered(&self, cell: &dyn Fn(usize) -> usize, component: &dyn Fn(usize) -> usize) -> Term {
        self.substitute(&mut |part| {
            let kind = match *part.kind() {
                Kind::State(at) => Kind::State(cell(at)),
                Kind::Left(at) => Kind::Left(component(at)),
                Kind::Right(at) => Kind::Right(component(at)),
                _ => return None,
            };
            Some(Term::new(kind, part.ty().clone()))
        })
    }

    /// Whether it does floating-point arithmetic on the state, so that its result depends on the grouping.
    pub fn rounds_state(&self) -> bool {
        self.any(&mut |part| {
            matches!(part.kind(), Kind::Op(Op::Add | Op::Sub | Op::Mul | Op::Div, _))
                && part.ty().prim().is_some_and(Prim::is_floating)
                && part.mentions_state()
        })
    }
}
