//! Keeps an inner loop from hashing the same key in every turn:
//!
//! ```java
//! List<Item> list = groups.get(order.key);
//! for (Item item : order.items) list.add(item);
//! ```
//!
//! The loop looks `order.key` up once, but the plan emits at that key for each item, and a key can be of any size. So
//! each expression for a key gets a number, its **site**, under which a table remembers the slot that it found last.

use std::collections::BTreeSet;

use crate::ir::{Executable, Fragment, Op, Stmt, Term, positioned, walk};

pub fn remember_slots(fragment: &Fragment, executable: &mut Executable) {
    for (_, pass, slice_loop) in executable.slice_loops() {
        let body = slice_loop.body(fragment, pass);
        // Loops inside an inner loop share its sites.
        let mut next_outermost = 0;
        for (position, stmt) in positioned(&body) {
            if let Stmt::Each { body, .. } = stmt
                && position >= next_outermost
            {
                next_outermost = position + 1 + positioned(body).count();
                slice_loop.key_sites.extend(Some((position, object_keys(body))).filter(|(_, keys)| !keys.is_empty()));
            }
        }
    }
}

/// The lists of keys at which the block touches outputs, and their prefixes, if they end in an object that is no box.
fn object_keys(block: &[Stmt]) -> Vec<Vec<Term>> {
    let mut found = BTreeSet::new();
    walk(block, &mut |stmt| {
        let written = if let Stmt::Write { keys, .. } | Stmt::Emit { keys, .. } = stmt { &keys[..] } else { &[] };
        for keys in stmt.reads().into_iter().map(|(_, keys)| keys).chain([written]) {
            let ends = (0..keys.len()).filter(|at| keys[*at].ty().is_ref() && keys[*at].operands(Op::Box).is_none());
            found.extend(ends.map(|at| keys[..=at].to_vec()));
        }
    });
    found.into_iter().collect()
}
