//! A regrouped sum can overflow where the loop's would not, as in `-MAX + (MAX + MAX)`. The plan then gives up.

use crate::ir::{Constant, Kind, Op, Plan, Prim, Term, Type};

/// Each reducer that regroups admits a value only if the state stays finite. A plan that fails more often is still
/// within its theorem.
pub fn require_finite_sums(plan: &mut Plan) {
    for reducer in plan.groups.iter_mut().map(|group| &mut group.candidate.reducer).filter(|it| it.regroups) {
        reducer.admits =
            reducer.apply.iter().filter_map(is_finite).fold(reducer.admits.clone(), |all, one| all.conjoin(&one));
    }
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
