//! The comparisons can fail: they catch a fault planted in what analysis, the prover or codegen hands on.

use super::batch::{Batch, Tally};
use super::method::Method;
use crate::ir::{Op, Stmt, Term, walk_mut};

/// Doubled, since the loops of even seeds are the ordinary ones.
const SEEDS: std::ops::Range<u64> = 1001..1020;

/// `term`, with `to` in place of `from`.
fn mistaken(term: &Term, from: Op, to: Op) -> Term {
    term.substitute(&mut |part| part.operands(from).map(|operands| Term::op(to, operands.to_vec(), part.ty().clone())))
}

fn batch() -> (Batch, Tally) {
    (Batch::of(SEEDS.map(|seed| Method::new(2 * seed)).collect()), Tally::default())
}

#[test]
fn the_interpreter_shows_an_analysis_that_subtracts_in_place_of_adding() {
    let (mut batch, mut tally) = batch();
    for fragment in batch.loops.iter_mut().flat_map(|it| &mut it.fragment) {
        walk_mut(&mut fragment.step, &mut |stmt| {
            if let Stmt::Write { value, .. } = stmt {
                *value = mistaken(value, Op::Add, Op::Sub);
            }
        });
    }
    batch.compare(&mut tally);
    assert!(tally.count("FAULT: the interpreter differs") > 0, "{tally}");
}

#[test]
fn the_translation_shows_a_prover_that_accepts_a_wrong_reducer_and_a_codegen_that_misspells_an_operator() {
    let (mut batch, mut tally) = batch();
    batch.rejects = |_, _| false;
    batch.search(&mut tally);
    let is_in_prover = |seed: &u64| seed.is_multiple_of(4);
    for group in batch
        .loops
        .iter_mut()
        .filter(|it| is_in_prover(&it.seed))
        .flat_map(|it| &mut it.plans)
        .flat_map(|it| &mut it.groups)
    {
        group.candidate.reducer.combine.iter_mut().flatten().for_each(|term| *term = mistaken(term, Op::Add, Op::Sub));
    }
    batch.generate(&mut tally);
    for it in batch.loops.iter_mut().filter(|it| !is_in_prover(&it.seed)) {
        let misspelt = |line: &str| {
            if it.method.text.contains(line.trim()) { line.to_owned() } else { line.replace(" += ", " -= ") }
        };
        it.translation = it.translation.as_ref().map(|text| text.split_inclusive('\n').map(misspelt).collect());
    }
    batch.compare(&mut tally);
    assert!(tally.count("FAULT: the translation differs") >= 2, "{tally}");
    assert!(tally.faults.iter().any(is_in_prover) && !tally.faults.iter().all(is_in_prover), "{:?}", tally.faults);
}

#[test]
fn the_work_shows_a_plan_whose_gates_stand_open() {
    let costly = (0..).map(|seed| Method::new(5 * seed + 4));
    let memos = costly.filter(|method| method.text.contains(".computeIfAbsent(") && method.text.contains("costly("));
    let (mut batch, mut tally) = (Batch::of(memos.take(8).collect()), Tally::default());
    batch.rejects = |_, _| false;
    batch.search(&mut tally);
    batch.loops.iter_mut().flat_map(|it| &mut it.plans).flat_map(|it| &mut it.passes).for_each(|it| it.gated = None);
    batch.generate(&mut tally);
    batch.compare(&mut tally);
    assert!(tally.count("FAULT: the translation differs") > 0, "{tally}");
}
