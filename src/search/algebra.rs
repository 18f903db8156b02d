//! Building and normalising the terms of a grammar. Nothing here is trusted: every candidate is checked.

use super::bounded::constant_value;
use crate::ir::{Kind, Op, Prim, Term, Type, Value};

pub fn state(slot: usize, ty: &Type) -> Term {
    Term::new(Kind::State(slot), ty.clone())
}

pub fn left(component: usize, ty: &Type) -> Term {
    Term::new(Kind::Left(component), ty.clone())
}

pub fn right(component: usize, ty: &Type) -> Term {
    Term::new(Kind::Right(component), ty.clone())
}

/// One leaf for each of the types, made by `state`, `left` or `right`.
pub fn leaves<'a>(leaf: fn(usize, &Type) -> Term, types: impl IntoIterator<Item = &'a Type>) -> Vec<Term> {
    types.into_iter().enumerate().map(|(index, ty)| leaf(index, ty)).collect()
}

/// An operator on two operands of one type.
pub fn binary(op: Op, a: &Term, b: &Term) -> Term {
    let ty = if is_comparison(op) { Type::BOOL } else { a.ty().clone() };
    Term::op(op, vec![a.clone(), b.clone()], ty)
}

pub fn unary(op: Op, a: &Term) -> Term {
    Term::op(op, vec![a.clone()], a.ty().clone())
}

pub fn all(conditions: impl IntoIterator<Item = Term>) -> Term {
    conditions.into_iter().fold(Term::bool(true), |all, one| all.conjoin(&one))
}

pub fn is_comparison(op: Op) -> bool {
    matches!(op, Op::Eq | Op::Lt | Op::Le | Op::Before)
}

pub fn is_associative(op: Op) -> bool {
    use Op::{Add, BigAdd, BigMul, BitAnd, BitOr, BitXor, Concat, Largest, Max, Min, Mul};
    matches!(op, Add | Mul | Min | Max | BitAnd | BitOr | BitXor | Concat | BigAdd | BigMul | Largest)
}

pub fn operator(term: &Term) -> Option<Op> {
    if let Kind::Op(op, _) = term.kind() { Some(*op) } else { None }
}

pub fn is_constant(term: &Term) -> bool {
    matches!(term.kind(), Kind::Const(_) | Kind::Null)
}

pub fn is_floating(ty: &Type) -> bool {
    ty.prim().is_some_and(Prim::is_floating)
}

pub fn is_integral(ty: &Type) -> bool {
    ty.prim().is_some_and(Prim::is_integral)
}

/// Whether the term depends on the state, and on nothing else.
pub fn is_of_state_alone(term: &Term) -> bool {
    term.mentions_state() && !term.any(&mut |part| matches!(part.kind(), Kind::Terminal(_) | Kind::Left(_)))
}

/// A floating-point operation that rounds.
pub fn rounds(term: &Term) -> bool {
    let from_floating = term.children().first().is_some_and(|operand| is_floating(operand.ty()));
    match operator(term) {
        Some(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Rem) => from_floating,
        Some(Op::Cast) => from_floating && term.ty().prim() != Some(Prim::Double),
        _ => false,
    }
}

/// The terms and their subterms, each once, outer ones first.
pub fn subterms<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Term> {
    let mut found = vec![];
    terms.into_iter().for_each(|term| term.walk(&mut |part| found.push(part.clone())));
    distinct(found)
}

pub fn distinct<T: Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().collect::<indexmap::IndexSet<T>>().into_iter().collect()
}

/// What the term may evaluate to: its branches, without their boxes.
pub fn branches(term: &Term) -> Vec<Term> {
    match term.kind() {
        Kind::Op(Op::Cond, parts) => parts[1..].iter().flat_map(branches).collect(),
        Kind::Op(Op::Box, parts) => branches(&parts[0]),
        _ => vec![term.clone()],
    }
}

pub fn number(value: i64, ty: &Type) -> Option<Term> {
    ty.prim().filter(|prim| *prim != Prim::Boolean).map(|prim| Term::int(value, Prim::Long).cast(prim))
}

/// The type that Java computes in, for a value of this one.
pub fn promoted(ty: &Type) -> Type {
    match ty.prim() {
        Some(Prim::Byte | Prim::Short | Prim::Char) => Type::INT,
        _ => ty.clone(),
    }
}

/// The least and the greatest value of an integral type.
pub fn range(prim: Prim) -> (i64, i64) {
    match prim {
        Prim::Byte => (i8::MIN.into(), i8::MAX.into()),
        Prim::Short => (i16::MIN.into(), i16::MAX.into()),
        Prim::Char => (0, u16::MAX.into()),
        Prim::Int => (i32::MIN.into(), i32::MAX.into()),
        _ => (i64::MIN, i64::MAX),
    }
}

/// The neutral element of `op`, such as 0 for a sum.
pub fn neutral(op: Op, ty: &Type) -> Option<Term> {
    let value = match (op, ty.prim()) {
        (Op::Concat, None) if *ty == Type::Text => Value::text(""),
        (_, None) => return None,
        (Op::And | Op::BitAnd, Some(Prim::Boolean)) => Value::Bool(true),
        (Op::Or | Op::BitOr | Op::BitXor, Some(Prim::Boolean)) => Value::Bool(false),
        (_, Some(Prim::Boolean)) => return None,
        (_, Some(prim)) if prim.is_floating() => Value::float(match op {
            Op::Add => -0.0,
            Op::Mul => 1.0,
            Op::Min => f64::INFINITY,
            Op::Max => f64::NEG_INFINITY,
            _ => return None,
        }),
        (Op::Add | Op::BitOr | Op::BitXor, _) => Value::Int(0),
        (Op::Mul, _) => Value::Int(1),
        (Op::BitAnd, Some(prim)) => Value::wrapped(-1, prim),
        (Op::Min, Some(prim)) => Value::Int(range(prim).1),
        (Op::Max, Some(prim)) => Value::Int(range(prim).0),
        _ => return None,
    };
    value.to_term(ty)
}

/// The term as a value of another type, by a conversion that Java has.
pub fn coerce(term: &Term, to: &Type) -> Option<Term> {
    let boxed = |ty: &Type| if let Type::Ref(java) = ty { java.unboxed() } else { None };
    match (term.ty(), to) {
        (from, to) if from == to => Some(term.clone()),
        (Type::Ref(_), Type::Ref(_)) if *term.kind() == Kind::Null => Some(Term::null(to.clone())),
        (Type::Ref(_), Type::Ref(_)) => {
            boxed(term.ty()).zip(boxed(to)).is_none_or(|(from, to)| from == to).then(|| term.clone())
        }
        (Type::Prim(_), Type::Prim(_)) if is_widened(term) && term.children()[0].ty() == to => {
            Some(term.children()[0].clone())
        }
        (Type::Prim(from), Type::Prim(to)) => (from.is_integral() && to.is_integral()
            || *from != Prim::Boolean && to.is_floating())
        .then(|| term.cast(*to)),
        (Type::Prim(_), Type::Ref(_)) => {
            Some(Term::op(Op::Box, vec![coerce(term, &Type::Prim(boxed(to)?))?], to.clone()))
        }
        (Type::Ref(_), Type::Prim(_)) if *term.kind() != Kind::Null => coerce(&term.unboxed(boxed(term.ty())?), to),
        (Type::Ref(java), Type::Text) if java.is_string() => Some(term.as_text()),
        (Type::Text, Type::Ref(java)) if java.is_string() => Some(Term::op(Op::String, vec![term.clone()], to.clone())),
        _ => None,
    }
}

fn is_widened(term: &Term) -> bool {
    let limits = |term: &Term| term.ty().prim().filter(|prim| prim.is_integral()).map(range);
    let operand = term.operands(Op::Cast).and_then(|parts| limits(&parts[0]));
    operand.zip(limits(term)).is_some_and(|(from, to)| to.0 <= from.0 && from.1 <= to.1)
}

/// The term with its constants computed, and its neutral operands gone.
pub fn folded(term: &Term) -> Term {
    let children: Vec<Term> = term.children().iter().map(folded).collect();
    let term = if children == term.children() { term.clone() } else { term.rebuilt(children) };
    let Kind::Op(op, operands) = term.kind() else { return term };
    if *op != Op::Concat
        && operands.iter().all(is_constant)
        && let Some(constant) = constant_value(&term).and_then(|value| value.to_term(term.ty()))
    {
        return constant;
    }
    let [a, b] = operands.as_slice() else { return term };
    let is_zero = |operand: &Term| operand.as_int() == Some(0);
    let is_neutral = |operand: &Term| is_constant(operand) && neutral(*op, term.ty()).as_ref() == Some(operand);
    match op {
        Op::BitAnd if a.as_bool().or(b.as_bool()).is_some() => a.conjoin(b),
        Op::BitOr if a.as_bool().or(b.as_bool()).is_some() => a.disjoin(b),
        Op::Mul | Op::BitAnd if is_zero(a) => a.clone(),
        Op::Mul | Op::BitAnd if is_zero(b) => b.clone(),
        Op::Sub if is_zero(b) => a.clone(),
        _ if is_neutral(a) => b.clone(),
        _ if is_neutral(b) => a.clone(),
        _ => term,
    }
}

/// The term with `values` in place of the state.
pub fn at_state(term: &Term, values: &[Term]) -> Term {
    folded(
        &term.rewrite(&mut |part| if let Kind::State(slot) = part.kind() { values.get(*slot).cloned() } else { None }),
    )
}

/// [`Term::assuming`], and then folded. Where `cond` says `a == 3`, the 3 also takes the place of `a`.
pub fn specialised(term: &Term, cond: &Term, holds: bool) -> Term {
    let term = term.assuming(cond, holds);
    match cond.operands(Op::Eq) {
        Some([a, b]) if holds && is_constant(b) && !is_floating(b.ty()) => {
            folded(&term.rewrite(&mut |part| (part == a).then(|| b.clone())))
        }
        _ => folded(&term),
    }
}

/// Brings together the operands that do not depend on the state: `s - x + y` becomes `s + (-x + y)`.
pub fn gathered(term: &Term, regroup: bool) -> Term {
    // The two sides of a comparison must keep one form.
    if !term.mentions_state() || operator(term).is_some_and(is_comparison) {
        return term.clone();
    }
    let term = term.with_children(term.children().iter().map(|child| gathered(child, regroup)).collect());
    let term = match term.operands(Op::Sub) {
        Some([a, b]) if !b.mentions_state() => binary(Op::Add, a, &folded(&unary(Op::Neg, b))),
        _ => term,
    };
    let Some(op) = operator(&term).filter(|op| is_associative(*op) && (regroup || !rounds(&term))) else {
        return term;
    };
    let running_first = |term: &Term| match term.operands(op)? {
        [a, b] if !b.mentions_state() => Some((a.clone(), b.clone())),
        [a, b] if !a.mentions_state() && op != Op::Concat => Some((b.clone(), a.clone())),
        _ => None,
    };
    let Some((inner, last)) = running_first(&term) else { return term };
    let (running, operand) = match running_first(&inner) {
        Some((running, first)) => (running, folded(&binary(op, &first, &last))),
        None => (inner, last),
    };
    term.with_children(vec![running, operand])
}
