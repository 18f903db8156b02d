//! Checks that a later pass may compute a group again. Each pass allocates its own objects, so a loop is refused if two
//! passes would store what is one new object in the original:
//!
//! ```java
//! Order order = new Order(id);
//! if (seen.add(order.customer)) firsts.add(order); // `seen` and `firsts` must get the same customer
//! ```

use std::collections::BTreeSet;

use super::schedule::loop_carried;
use crate::ir::{Definitions, Fragment, Kind, Op, OutputId, Reason, Refusal, Stmt, Term, Type, has, walk};

/// Refuses the loop unless a later pass can repeat the group of `outputs`. `body` is the pass that emits the group.
/// With `stops_on_state`, that pass may go past an exit that the loop takes.
pub fn require_repeatable(
    fragment: &Fragment,
    body: &[Stmt],
    outputs: &[OutputId],
    stops_on_state: bool,
) -> Result<(), Refusal> {
    let is_parent = |id: OutputId| fragment.outputs.iter().any(|output| output.parent == Some(id));
    let is_nested = |id: &OutputId| is_parent(*id) || fragment.output(*id).parent.is_some();
    let may_diverge =
        |stmt: &Stmt| matches!(stmt, Stmt::Run { operation, .. } if fragment.operation(*operation).may_diverge);
    if stops_on_state && (outputs.iter().any(is_nested) || has(body, may_diverge)) {
        return Err(loop_carried(fragment, outputs[0]));
    }
    let objects = NewObjects { fragment, definitions: Definitions::of(&fragment.step) };
    let (mut own, mut others, mut is_read_back) = (BTreeSet::new(), BTreeSet::new(), false);
    walk(&fragment.step, &mut |stmt| {
        let Stmt::Write { output, keys, value } = stmt else { return };
        // The first keys only lead to the parent's entry.
        let inherited = fragment.output(*output).parent.map_or(0, |parent| fragment.output(parent).keys.len());
        let in_keys: BTreeSet<Term> = keys[inherited..].iter().flat_map(|key| objects.behind(key)).collect();
        let in_value = objects.behind(value);
        if outputs.contains(output) {
            // The later pass would read its own object in place of the one that is committed.
            is_read_back |= has_identity(value.ty()) && !is_parent(*output) && !in_value.is_empty();
            is_read_back |= stops_on_state && keys.iter().any(|key| !objects.behind(key).is_empty());
        }
        if outputs.contains(output) { &mut own } else { &mut others }.extend(in_keys.into_iter().chain(in_value));
    });
    if !is_read_back && own.is_disjoint(&others) {
        return Ok(());
    }
    let output = fragment.output(outputs[0]);
    let message =
        format!("the loop reads `{}` while it stores new objects there, which a plan would make twice", output.name);
    Err(Refusal::new(Reason::LoopCarried, message).at(output.written_at))
}

/// Whether it matters which object a value of this type is. Equal boxes, strings and big numbers count as one value.
fn has_identity(ty: &Type) -> bool {
    matches!(ty, Type::Ref(java) if java.unboxed().is_none() && !java.is_long_value())
}

struct NewObjects<'a> {
    fragment: &'a Fragment,
    definitions: Definitions<'a>,
}

impl NewObjects<'_> {
    /// The results of the allocations that the term's value may be, hold, or be a part of.
    fn behind(&self, term: &Term) -> BTreeSet<Term> {
        let (mut found, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![term]);
        while let Some(term) = pending.pop() {
            let can_hold = has_identity(term.ty()) || matches!(term.ty(), Type::Seq(_) | Type::Heap);
            if !can_hold || matches!(term.kind(), Kind::Read(..)) || !seen.insert(term) {
                continue;
            }
            let definitions = term.as_var().map_or(&[][..], |var| self.definitions.all(var));
            let allocates = match term.kind() {
                Kind::Op(Op::Apply(operation), _) => self.fragment.operation(*operation).allocates,
                _ => definitions.iter().any(
                    |stmt| matches!(stmt, Stmt::Run { operation, .. } if self.fragment.operation(*operation).allocates),
                ),
            };
            // The contents of a new object are found too: operations on it take the `Heap` as an argument, and the
            // heap's definitions mention everything that is stored.
            found.extend((allocates && has_identity(term.ty())).then(|| term.clone()));
            pending.extend(term.children().iter().chain(definitions.iter().flat_map(|stmt| stmt.terms())));
        }
        found
    }
}
