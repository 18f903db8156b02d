//! Finds the **columns** of a pass: arrays of primitives that it touches only at the loop's own index.
//!
//! ```java
//! for (int i = 0; i < n; i++) out[i] = a[i] * b[i];
//! ```
//!
//! A slice is sent only its own piece of `a` and `b`. It fills a plain array for its piece of `out`, and needs no
//! overlay.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::{
    Access, Code, Columns, Executable, Fragment, JavaType, OutputId, Plan, Root, Stmt, Term, VarId, accesses, can_stop,
    census, mentioned, walk,
};

pub fn use_columns(fragment: &Fragment, executable: &mut Executable) {
    let Some(index) = fragment.source.consecutive_index(&fragment.variables) else { return };
    for alternative in &mut executable.alternatives {
        let plan = &alternative.tuned;
        for (pass, choices) in plan.passes.iter().zip(&mut alternative.passes) {
            let filled = plan.scattered.iter().filter_map(|id| filled_column(fragment, &pass.body, *id, index));
            let read = read_columns(fragment, plan, &pass.body, index);
            choices.columns = Some(Columns { read, filled: filled.collect() });
        }
    }
}

/// The inputs that the body only indexes by `index` and tests for null. A handler could see a piece's length in an
/// exception, so an array that occurs inside a `Try` is needed whole.
fn read_columns(fragment: &Fragment, plan: &Plan, body: &[Stmt], index: VarId) -> Vec<VarId> {
    let (mut harmless_uses, mut needed_whole) = (BTreeMap::<VarId, usize>::new(), BTreeSet::new());
    walk(body, &mut |stmt| {
        let reads = stmt.calls().into_iter().filter(|(id, _)| fragment.operation(*id).code == Code::Index);
        let indexed = reads.filter(|(_, args)| args[1].as_var() == Some(index)).map(|(_, args)| &args[0]);
        let tested = stmt.subterms().into_iter().filter_map(Term::tested_for_null);
        indexed.chain(tested).filter_map(Term::as_var).for_each(|var| *harmless_uses.entry(var).or_default() += 1);
        if let Stmt::Try { body, .. } = stmt {
            needed_whole.extend(mentioned(body));
        }
    });
    let (all_uses, prologue) = (census(body), mentioned(&fragment.prologue));
    let is_column = |(var, uses): &(VarId, usize)| {
        let class = plan.variables[var.0 as usize].ty.declared_class();
        let holds_primitives = class.is_some_and(|class| class.component().and_then(JavaType::prim).is_some());
        holds_primitives && all_uses[var] == *uses && prologue.contains(var) && !needed_whole.contains(var)
    };
    harmless_uses.into_iter().filter(is_column).map(|(var, _)| var).collect()
}

/// The entry for `Columns::filled`, if every element writes the output at `index` and touches it nowhere else.
fn filled_column(fragment: &Fragment, body: &[Stmt], id: OutputId, index: VarId) -> Option<(OutputId, Option<VarId>)> {
    let output = fragment.output(id);
    let (Root::Object(array), [(Access::Element, _)]) = (&output.root, output.path.as_slice()) else { return None };
    let (reads, writes) = accesses(body, id);
    let at_index = reads.iter().chain(&writes).all(|keys| keys[0].as_var() == Some(index));
    let fills = output.cell.prim().is_some() && at_index && always_writes(body, id) && !can_stop(body);
    fills.then(|| (id, (!reads.is_empty()).then_some(*array)))
}

/// Whether each way through the block writes the output, or fails.
fn always_writes(block: &[Stmt], id: OutputId) -> bool {
    block.iter().any(|stmt| match stmt {
        Stmt::Write { output, .. } => *output == id,
        Stmt::If { then, otherwise, .. } => always_writes(then, id) && always_writes(otherwise, id),
        _ => matches!(stmt, Stmt::Fail { .. }),
    })
}
