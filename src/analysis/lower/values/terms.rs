//! Builds terms, folding constants where that keeps them short.

use super::Value;
use crate::ir::{Constant, JavaType, Kind, Op, Term, Type};

pub fn constant(value: &Constant, ty: &JavaType) -> Value {
    Value::plain(Term::new(Kind::Const(value.clone()), Type::of(ty)), ty.clone())
}

/// A comparison. One with a choice between constants, as in `(c ? 1 : 0) == 1`, goes into the choice.
pub fn test(op: Op, a: &Term, b: &Term) -> Term {
    let is_choice = |term: &&[Term]| term[1..].iter().all(|part| part.as_int().is_some());
    match (a.operands(Op::Cond).filter(is_choice), b.operands(Op::Cond).filter(is_choice)) {
        (Some([cond, x, y]), _) if b.as_int().is_some() => {
            return cond.choose(&test(op, x, b), &test(op, y, b), &Type::BOOL);
        }
        (_, Some([cond, x, y])) if a.as_int().is_some() => {
            return cond.choose(&test(op, a, x), &test(op, a, y), &Type::BOOL);
        }
        _ => {}
    }
    match (op, a.as_int().zip(b.as_int())) {
        (Op::Eq, Some((a, b))) => Term::bool(a == b),
        (Op::Lt, Some((a, b))) => Term::bool(a < b),
        (Op::Le, Some((a, b))) => Term::bool(a <= b),
        _ => Term::op(op, vec![a.clone(), b.clone()], Type::BOOL),
    }
}

/// An operator whose operands and result have one type.
pub fn arithmetic(op: Op, a: &Term, b: &Term) -> Term {
    Term::op(op, vec![a.clone(), b.clone()], a.ty().clone())
}

/// The `String` that has this text.
pub fn string(text: Term) -> Value {
    Value::plain(Term::op(Op::String, vec![text], Type::Ref(JavaType::string())), JavaType::string())
}
