//! Questions about a block of statements that several stages ask.

use std::collections::BTreeSet;

use super::{Fragment, Kind, OutputId, Stmt, walk};

/// Whether a statement of the block, at any depth, passes the test.
pub fn has(block: &[Stmt], test: impl Fn(&Stmt) -> bool) -> bool {
    let mut found = false;
    walk(block, &mut |stmt| found = found || test(stmt));
    found
}

/// The outputs that these statements read or write directly.
pub fn touched(block: &[Stmt]) -> BTreeSet<OutputId> {
    let mut found = BTreeSet::new();
    walk(block, &mut |stmt| {
        if let Stmt::Write { output, .. } = stmt {
            found.insert(*output);
        }
        for term in stmt.terms() {
            term.walk(&mut |part| {
                if let Kind::Read(output, _) = part.kind() {
                    found.insert(*output);
                }
            });
        }
    });
    found
}

/// How many maps on the way to the output the loop fills. An output's parent must be dealt with before it.
pub fn depth(fragment: &Fragment, id: OutputId) -> usize {
    std::iter::successors(fragment.output(id).parent, |parent| fragment.output(*parent).parent).count()
}

/// Whether the block may end the whole loop.
pub fn can_stop(block: &[Stmt]) -> bool {
    has(block, |stmt| matches!(stmt, Stmt::Stop(_)))
}

/// Whether the block may leave the inner loop whose body it is.
pub fn breaks(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| match stmt {
        Stmt::Each { .. } => false,
        _ => *stmt == Stmt::Break || stmt.blocks().into_iter().any(|inner| breaks(inner)),
    })
}
