//! Texts and big numbers that the loop works on only in some states, and a plan with no gate for every element:
//!
//! ```java
//! if (score > best) { best = score; title = report + score; }
//! ```
//!
//! That work is slight only if `report` is short, so generated code checks its length.

use std::collections::BTreeSet;

use super::dependence::Dependence;
use crate::ir::{Fragment, Stmt, Type, VarId, mentioned, walk};

/// The prologue's texts and big numbers that stand under a condition on the state.
pub fn speculated_operands(fragment: &Fragment) -> BTreeSet<VarId> {
    let (on, mut found) = (Dependence::of(&fragment.step), BTreeSet::new());
    walk(&fragment.step, &mut |stmt| {
        if matches!(stmt, Stmt::If { .. }) && on.control(stmt).all != 0 {
            found.extend(stmt.blocks().into_iter().flat_map(|block| mentioned(block)));
        }
    });
    let is_long = |var: &VarId| match &fragment.variables[var.0 as usize].ty {
        Type::Ref(class) => class.is_long_value(),
        ty => *ty == Type::Text,
    };
    found.intersection(&mentioned(&fragment.prologue)).copied().filter(is_long).collect()
}
