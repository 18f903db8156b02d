//! States in which a proved plan gives up all the same. A plan that fails more often is still within its theorem.
//!
//! - A regrouped sum can overflow where the loop's would not, as in `-MAX + (MAX + MAX)`.
//! - Once a product of big numbers is zero the loop has little to do, while each slice's own product grows and grows.

use crate::ir::{Constant, Kind, Op, Plan, Prim, Reducer, Term, Type};

/// Makes each reducer admit a value only if the state stays within these limits.
pub fn limit_states(plan: &mut Plan) {
    for reducer in plan.groups.iter_mut().map(|group| &mut group.candidate.reducer) {
        let finite = reducer.apply.iter().filter(|next| reducer.regroups && next.rounds_state()).filter_map(is_finite);
        let products = reducer.apply.iter().filter(|next| multiplies_big_numbers(reducer) && has_big_product(next));
        reducer.admits =
            finite.chain(products.map(is_not_zero)).fold(reducer.admits.clone(), |all, one| all.conjoin(&one));
    }
}

pub fn multiplies_big_numbers(reducer: &Reducer) -> bool {
    reducer.combine.iter().flatten().any(has_big_product)
}

fn has_big_product(term: &Term) -> bool {
    let is_big = matches!(term.ty(), Type::Ref(class) if class.is_long_value() && !class.is_string());
    is_big && term.any(&mut |part| part.operands(Op::BigMul).is_some())
}

fn is_not_zero(big: &Term) -> Term {
    let negated = Term::op(Op::BigNeg, vec![big.clone()], big.ty().clone());
    let before = |a: &Term, b: &Term| Term::op(Op::Before, vec![a.clone(), b.clone()], Type::BOOL);
    big.is_null().disjoin(&before(&negated, big)).disjoin(&before(big, &negated))
}

/// `None` unless the term is a floating-point number, or its box.
fn is_finite(value: &Term) -> Option<Term> {
    let (number, is_absent) = match value.ty() {
        Type::Prim(prim) if prim.is_floating() => (value.clone(), Term::bool(false)),
        Type::Ref(class) => (value.unboxed(class.unboxed().filter(|prim| prim.is_floating())?), value.is_null()),
        _ => return None,
    };
    let double = Type::Prim(Prim::Double);
    let size = Term::op(Op::Abs, vec![number.cast(Prim::Double)], double.clone());
    let largest = Term::new(Kind::Const(Constant::Float(f64::MAX.to_bits())), double);
    Some(is_absent.disjoin(&Term::op(Op::Le, vec![size, largest], Type::BOOL)))
}
