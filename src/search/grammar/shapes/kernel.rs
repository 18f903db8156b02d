//! G1 to G3: the shapes that the step itself spells.
//!
//! ```java
//! for (int i = 0; i < n; i++) sum += a[i] * b[i];                        // sum + a1
//! for (int i = 0; i < n; i++) if (max < a[i]) { max = a[i]; at = i; }    // max < a1 ? (a1, a2) : (max, at)
//! ```
//!
//! A kernel is an update in which each part that does not depend on the state has become a component of the value.

use crate::ir::{Kind, Op, Term, Type};
use crate::search::algebra::{
    branches, coerce, distinct, gathered, is_comparison, is_constant, is_of_state_alone, left, operator, subterms,
};
use crate::search::grammar::paths::Step;
use crate::search::grammar::shape::Shape;

/// Which constants become components too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constants {
    Kept,
    /// Those that are operands of arithmetic on the state, as the 31 of `h * 31 + x` is.
    Operands,
    /// The same, except a default that stands in for the state, as the 0 of `getOrDefault(k, 0) + 1` does.
    OperandsButDefaults,
    All,
}

pub fn kernels(step: &Step, constants: Constants) -> Vec<Shape> {
    // A step that only sets a flag is left to `operators::logical`, since `||` and `&&` commute and a store does not.
    let is_flag =
        matches!(step.paths.as_slice(), [path] if path.update.len() == 1 && path.update[0].as_bool().is_some());
    let paths = step.paths.iter().filter(|_| !is_flag);
    let shapes = paths.map(|path| generalised(step, &path.update, constants, step.problem.may_regroup));
    distinct(shapes.filter_map(|shape| shape.combinable(step)).map(narrow))
}

/// Gives the component the type of the state in `m = (short) Math.max(m, x)`. Java computes that as an `int`, but the
/// greater of two `short`s is a `short`.
fn narrow(shape: Shape) -> Shape {
    let ([update], [wide]) = (shape.apply.as_slice(), shape.value.as_slice()) else { return shape };
    let picks = |parts: &[Term]| matches!(operator(&parts[0]), Some(Op::Min | Op::Max | Op::Cond));
    let Some(widened) = coerce(&left(0, update.ty()), wide).filter(|_| update.operands(Op::Cast).is_some_and(picks))
    else {
        return shape;
    };
    let apply = update.substitute(&mut |part| (*part.kind() == Kind::Left(0)).then(|| widened.clone()));
    Shape { value: vec![update.ty().clone()], apply: vec![apply], ..shape }
}

/// The kernel of one update.
pub fn generalised(step: &Step, update: &[Term], constants: Constants, regroup: bool) -> Shape {
    let update: Vec<Term> = update.iter().map(|term| gathered(term, regroup)).collect();
    let computes =
        |term: &Term| term.mentions_state() && operator(term).is_some_and(|op| op != Op::Cond && !is_comparison(op));
    let operands = subterms(&update).into_iter().filter(computes).flat_map(|term| term.children().to_vec());
    let forgets = !update.iter().any(Term::mentions_state);
    let mut generaliser = Generaliser {
        constants: if forgets && constants == Constants::Operands { Constants::All } else { constants },
        operands: operands.flat_map(|operand| branches(&operand)).filter(is_constant).collect(),
        stored: vec![],
        components: vec![],
    };
    for (term, cell) in update.iter().zip(&step.state) {
        for branch in branches(term).into_iter().filter(|branch| !branch.mentions_state()) {
            // Another site may store an object of another class.
            let ty = if branch.ty().is_ref() { cell.ty() } else { branch.ty() }.clone();
            generaliser.stored.push((branch, ty));
        }
    }
    let apply = update.iter().map(|term| generaliser.term(term)).collect();
    Shape::new(generaliser.components.into_iter().map(|(_, ty)| ty).collect(), apply)
}

/// Whether the term is the state with a default, as `s == null ? 0 : s` is.
fn is_defaulted(term: &Term) -> bool {
    let is_plain = |branch: &Term| {
        is_constant(branch) || branch.children().iter().all(|it| it.children().is_empty() && it.mentions_state())
    };
    operator(term) == Some(Op::Cond) && is_of_state_alone(term) && branches(term).iter().all(is_plain)
}

struct Generaliser {
    constants: Constants,
    operands: Vec<Term>,
    stored: Vec<(Term, Type)>,
    components: Vec<(Term, Type)>,
}

impl Generaliser {
    fn term(&mut self, term: &Term) -> Term {
        if operator(term).is_some_and(is_comparison) && is_of_state_alone(term) || self.is_kept(term) {
            return term.clone();
        }
        if self.constants == Constants::OperandsButDefaults && is_defaulted(term) {
            return term.clone();
        }
        let stored = self.stored.iter().find(|(stored, _)| stored == term);
        // In `f(x) > f(best)`, the value is `x`: once stored, it must be compared as the state is.
        let reads_stored = || self.stored.iter().any(|(it, _)| !is_constant(it) && term.any(&mut |part| part == it));
        if term.mentions_state() || operator(term) == Some(Op::Box) || stored.is_none() && reads_stored() {
            return term.with_children(term.children().iter().map(|child| self.term(child)).collect());
        }
        let component = stored.cloned().unwrap_or_else(|| (term.clone(), term.ty().clone()));
        let index = self.components.iter().position(|known| *known == component).unwrap_or_else(|| {
            self.components.push(component);
            self.components.len() - 1
        });
        left(index, &self.components[index].1)
    }

    fn is_kept(&self, term: &Term) -> bool {
        is_constant(term)
            && match self.constants {
                Constants::Kept => true,
                Constants::Operands | Constants::OperandsButDefaults => !self.operands.contains(term),
                Constants::All => *term.kind() == Kind::Null && !self.stored.iter().any(|(stored, _)| stored == term),
            }
    }
}
