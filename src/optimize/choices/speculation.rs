//! Picks the statements that a slice runs where the loop might not have, and that may be slow:
//!
//! ```java
//! if (score > best) { best = score; page = manual.find(word); }
//! ```
//!
//! A slice calls `find` for every word. It times those calls, and the plan gives up if they take most of its time.

use std::collections::BTreeSet;
use std::slice::from_ref;

use crate::ir::{Executable, Fragment, Stmt, VarId, positioned, walk};
use crate::plan::{Speculated, slow_operators};

pub fn time_speculated_work(fragment: &Fragment, executable: &mut Executable) {
    for (_, pass, slice_loop) in executable.slice_loops() {
        let Some(work) = Speculated::of(fragment, &pass.body) else { continue };
        let body = slice_loop.body(fragment, pass);
        let timed = positioned(&body).filter(|(_, stmt)| work.is_in(fragment, stmt));
        slice_loop.timed = Some(timed.map(|(position, _)| position).collect());
    }
}

/// The variables that must not be inlined, since a timed statement would then lose its call, or gain one that the loop
/// makes too.
pub fn timed_apart(fragment: &Fragment, body: &[Stmt]) -> BTreeSet<VarId> {
    let mut apart = BTreeSet::new();
    if Speculated::of(fragment, body).is_some() {
        walk(body, &mut |stmt| {
            if !slow_operators(fragment, stmt).is_empty() || fragment.is_costly(from_ref(stmt)) {
                apart.extend(stmt.targets());
            }
        });
    }
    apart
}
