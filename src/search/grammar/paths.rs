//! Splits each site on the conditions that do not depend on the state. Each path then gets holes of its own, so the
//! search for an emit grows with the sum of the paths and not with their product.
//!
//! ```java
//! for (int x : xs) run = x > 0 ? run + 1 : 0;
//! ```
//!
//! This site has two paths: `run + 1` where `x > 0`, and `0` elsewhere.

use crate::ir::{Kind, Op, Problem, Term, Type};
use crate::search::algebra::{distinct, folded, is_constant, leaves, operator, specialised, state, subterms};

/// The most paths of one site. Further conditions stay inside the updates.
const MAX_PATHS: usize = 48;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Path {
    pub update: Vec<Term>,
    pub fails: Term,
}

pub enum Paths {
    One(Path),
    Split(Term, Box<[Paths; 2]>),
}

/// A problem, as the grammar sees it.
pub struct Step<'a> {
    pub problem: &'a Problem,
    pub state: Vec<Term>,
    pub sites: Vec<Paths>,
    /// The distinct paths of all sites that do something.
    pub paths: Vec<Path>,
    /// The subterms of their updates that depend on the state.
    pub running: Vec<Term>,
}

impl<'a> Step<'a> {
    pub fn new(problem: &'a Problem, split: bool) -> Self {
        let state = leaves(state, problem.state.iter().map(|cell| &cell.ty));
        let whole = problem.sites.iter().map(|site| Path { update: site.update.clone(), fails: site.fails.clone() });
        let splits = if split { MAX_PATHS - 1 } else { 0 };
        let sites: Vec<Paths> = whole.map(|path| path.map(folded).split(&mut { splits })).collect();
        let paths = distinct(sites.iter().flat_map(Paths::all).filter(|path| !path.is_idle(&state)).cloned());
        let running =
            subterms(paths.iter().flat_map(|path| &path.update)).into_iter().filter(Term::mentions_state).collect();
        Step { problem, state, sites, paths, running }
    }

    pub fn has_conditions(&self) -> bool {
        self.sites.iter().any(|site| matches!(site, Paths::Split(..)))
    }

    /// Whether one of these operators is applied to the running state.
    pub fn uses(&self, ops: &[Op]) -> bool {
        self.running.iter().filter_map(operator).any(|op| ops.contains(&op))
    }

    /// Whether some path forgets the state, and another does not.
    pub fn resets(&self) -> bool {
        !self.running.is_empty() && self.paths.iter().any(|path| !path.update.iter().any(Term::mentions_state))
    }
}

impl Path {
    pub fn is_idle(&self, state: &[Term]) -> bool {
        self.update == state && self.fails.as_bool() == Some(false)
    }

    pub fn map(&self, change: impl Fn(&Term) -> Term) -> Path {
        Path { update: self.update.iter().map(&change).collect(), fails: change(&self.fails) }
    }

    fn split(self, splits: &mut usize) -> Paths {
        let cond = self.update.iter().chain([&self.fails]).find_map(condition).filter(|_| *splits > 0);
        let Some(cond) = cond else { return Paths::One(self) };
        *splits -= 1;
        let sides = [true, false].map(|holds| self.map(|term| specialised(term, &cond, holds)).split(splits));
        Paths::Split(cond, Box::new(sides))
    }
}

/// The first test on the terminals that decides what becomes of the state.
fn condition(term: &Term) -> Option<Term> {
    let tests = match term.kind() {
        _ if !term.mentions_state() => return None,
        Kind::Op(Op::Cond, parts) => &parts[..1],
        Kind::Op(Op::And | Op::Or | Op::BitAnd | Op::BitOr, parts) if *term.ty() == Type::BOOL => parts,
        _ => &[][..],
    };
    let own = tests.iter().find(|test| !test.mentions_state() && !is_constant(test)).cloned();
    own.or_else(|| term.children().iter().find_map(condition))
}

impl Paths {
    pub fn all(&self) -> Vec<&Path> {
        match self {
            Paths::One(path) => vec![path],
            Paths::Split(_, sides) => sides.iter().flat_map(Paths::all).collect(),
        }
    }

    /// The term that has each path's value under that path's conditions. Where `value` gives none, any value will do.
    pub fn select(&self, ty: &Type, value: &mut dyn FnMut(&Path) -> Option<Term>) -> Option<Term> {
        match self {
            Paths::One(path) => value(path),
            Paths::Split(cond, sides) => match (sides[0].select(ty, value), sides[1].select(ty, value)) {
                (Some(then), Some(otherwise)) => Some(cond.choose(&then, &otherwise, ty)),
                (then, otherwise) => then.or(otherwise),
            },
        }
    }
}
