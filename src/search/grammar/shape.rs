//! How a value changes the state. A template is a shape, with holes for what is emitted and how values combine.

use super::Arithmetic;
use super::paths::{Path, Step};
use crate::ir::{Kind, Op, Term, Type};
use crate::search::algebra::{
    all, binary, distinct, gathered, is_floating, is_of_state_alone, left, operator, right, rounds, specialised,
    subterms,
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shape {
    /// The types of the value's components.
    pub value: Vec<Type>,
    /// The new value of each cell, as a term over the state (`State`) and the value (`Left`).
    pub apply: Vec<Term>,
    pub arithmetic: Arithmetic,
    /// False if the values have no reducer, and are applied in order.
    pub combines: bool,
    /// Components that must be equal in all values. If there are any, the last component says whether they were.
    pub parameters: Vec<usize>,
}

impl Shape {
    pub fn new(value: Vec<Type>, apply: Vec<Term>) -> Shape {
        Shape { value, apply, arithmetic: Arithmetic::Java, combines: true, parameters: vec![] }
    }

    /// Adds a component.
    pub fn extend(&mut self, ty: &Type) -> Term {
        self.value.push(ty.clone());
        left(self.value.len() - 1, ty)
    }

    /// Adds the components of `other`, and gives its `apply` over them.
    pub fn include(&mut self, other: &Shape) -> Vec<Term> {
        let own: Vec<Term> = other.value.iter().map(|ty| self.extend(ty)).collect();
        let moved =
            &mut |part: &Term| if let Kind::Left(index) = part.kind() { Some(own[*index].clone()) } else { None };
        other.apply.iter().map(|term| term.substitute(moved)).collect()
    }

    /// Where `cond` holds, the state becomes `then`.
    pub fn unless(&mut self, cond: &Term, then: &[Term], state: &[Term]) {
        for ((otherwise, then), cell) in self.apply.iter_mut().zip(then).zip(state) {
            *otherwise = cond.choose(then, otherwise, cell.ty());
        }
    }

    /// The shape, if its values can have a reducer. It may round the state only by sums, or only by products, and only
    /// if the problem allows regrouping.
    pub fn combinable(self, step: &Step) -> Option<Shape> {
        let running = subterms(&self.apply).into_iter().filter(Term::mentions_state);
        let rounding = distinct(running.filter(rounds).filter_map(|term| operator(&term)));
        match rounding.as_slice() {
            _ if self.value.is_empty() || step.state.iter().any(|cell| matches!(cell.ty(), Type::Seq(_))) => None,
            [] => Some(self),
            [Op::Add | Op::Mul] if step.problem.may_regroup => {
                Some(Shape { arithmetic: Arithmetic::Regrouped, ..self })
            }
            _ => None,
        }
    }

    /// The condition that all elements behind two values had equal parameters. `None` if the shape has no parameters.
    pub fn agreement(&self) -> Option<Term> {
        let same = |index: &usize| {
            let (a, b) = (left(*index, &self.value[*index]), right(*index, &self.value[*index]));
            let differ = || binary(Op::Before, &a, &b).disjoin(&binary(Op::Before, &b, &a));
            if is_floating(a.ty()) { differ().negated() } else { binary(Op::Eq, &a, &b) }
        };
        let flags = [left, right].map(|leaf| leaf(self.value.len() - 1, &Type::BOOL));
        (!self.parameters.is_empty()).then(|| all(flags.into_iter().chain(self.parameters.iter().map(same))))
    }

    /// The path's update, in the form that shapes are made from.
    pub fn gather(&self, path: &Path) -> Vec<Term> {
        path.update.iter().map(|term| gathered(term, self.arithmetic == Arithmetic::Regrouped)).collect()
    }

    /// For each component, the parts of the path's update that it stands for.
    pub fn origins(&self, path: &Path) -> Vec<Vec<Term>> {
        let mut matched = vec![vec![]; self.value.len()];
        self.apply.iter().zip(self.gather(path)).for_each(|(pattern, term)| matching(pattern, &term, &mut matched));
        matched
    }
}

/// Finds what each component stands for, as far as `term` has the form of `pattern`.
fn matching(pattern: &Term, term: &Term, matched: &mut [Vec<Term>]) {
    match (pattern.kind(), term.kind()) {
        (Kind::Left(index), _) if !term.mentions_state() => matched[*index].push(term.clone()),
        (Kind::Op(Op::Cond, parts), _) if is_of_state_alone(&parts[0]) => {
            matching(&parts[1], &specialised(term, &parts[0], true), matched);
            matching(&parts[2], &specialised(term, &parts[0], false), matched);
        }
        (Kind::Op(Op::Cond, parts), _) if !parts[0].mentions_state() => {
            parts[1..].iter().for_each(|branch| matching(branch, term, matched));
        }
        (Kind::Op(op, parts), Kind::Op(other, operands)) if op == other => {
            let swapped = parts.len() == 2 && parts[0].mentions_state() != operands[0].mentions_state();
            for (index, part) in parts.iter().enumerate() {
                matching(part, &operands[if swapped { 1 - index } else { index }], matched);
            }
        }
        (Kind::Op(Op::Box, parts), _) => matching(&parts[0], term, matched),
        (Kind::Op(_, parts), _) => {
            parts.iter().filter(|it| it.mentions_state()).for_each(|it| matching(it, term, matched))
        }
        _ => {}
    }
}

/// The components that flow into the term's value, and not only into its tests.
pub fn sources(term: &Term) -> Vec<Term> {
    match term.kind() {
        Kind::Left(_) => vec![term.clone()],
        Kind::Op(Op::Cond, parts) => distinct(parts[1..].iter().flat_map(sources)),
        _ => distinct(term.children().iter().flat_map(sources)),
    }
}
