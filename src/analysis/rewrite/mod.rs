//! Rewrites that make more loops fit a plan. `chain` joins two loops before lowering, and the others change a fragment
//! after it. Dafny sees only their results, so like all of analysis they are trusted.

mod carry;
pub mod chain;
mod position;

use crate::ir::{Fragment, Term, Type, VarId, Variable, variable};

/// Applies the rewrites of a lowered fragment, in order.
pub fn apply(fragment: &mut Fragment) {
    carry::carry_elements(fragment);
    position::remember_elements(fragment);
}

/// Adds a variable to the fragment. A temporary has no name, which the fragment's format stores as an empty one.
fn declare(fragment: &mut Fragment, name: Option<&str>, ty: &Type) -> (VarId, Term) {
    let var = VarId(fragment.variables.len() as u32);
    fragment.variables.push(Variable { name: name.unwrap_or_default().to_owned(), ty: ty.clone() });
    (var, variable(&fragment.variables, var))
}
