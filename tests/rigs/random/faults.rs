//! The comparisons can fail: they catch a fault planted in what analysis, the prover or codegen hands on.

use super::batch::{Batch, PlantFault};
use super::method::Method;
use super::tally::Tally;
use crate::ir::{Op, Stmt, Term, walk_mut};
use crate::rigs::lifting;

/// Even seeds give the ordinary loops.
fn ordinary() -> Vec<Method> {
    (1001..1020).map(|half| Method::new(2 * half)).collect()
}

/// `term`, with `to` in place of `from`.
fn mistaken(term: &Term, from: Op, to: Op) -> Term {
    term.substitute(&mut |part| part.operands(from).map(|operands| Term::op(to, operands.to_vec(), part.ty().clone())))
}

/// A batch in which Dafny excuses no difference.
fn batch(methods: Vec<Method>, plant: PlantFault) -> (Batch, Tally) {
    let mut tally = Tally::default();
    let mut batch = Batch::translate(methods, &lifting::options(), plant, &mut tally);
    assert!(tally.faults.is_empty(), "{tally}");
    batch.rejects = |_, _| false;
    (batch, tally)
}

#[test]
fn the_interpreter_shows_an_analysis_that_subtracts_in_place_of_adding() {
    let (mut batch, mut tally) = batch(ordinary(), |_, _| {});
    for fragment in batch.loops.iter_mut().flat_map(|it| &mut it.fragment) {
        walk_mut(&mut fragment.step, &mut |stmt| {
            if let Stmt::Write { value, .. } = stmt {
                *value = mistaken(value, Op::Add, Op::Sub);
            }
        });
    }
    batch.texts.loops.clear();
    batch.compare(&mut tally);
    assert!(tally.count("FAULT: the interpreter differs") > 0, "{tally}");
}

#[test]
fn the_translation_shows_a_prover_that_accepts_a_wrong_reducer_and_a_codegen_that_misspells_an_operator() {
    fn is_in_prover(seed: &u64) -> bool {
        seed.is_multiple_of(4)
    }
    let (mut batch, mut tally) = batch(ordinary(), |seed, plan| {
        for group in plan.groups.iter_mut().filter(|_| is_in_prover(&seed)) {
            let combine = group.candidate.reducer.combine.iter_mut().flatten();
            combine.for_each(|term| *term = mistaken(term, Op::Add, Op::Sub));
        }
    });
    for it in batch.loops.iter().filter(|it| !is_in_prover(&it.method.seed)) {
        let misspelt = |line: &str| {
            if it.method.text.contains(line.trim()) { line.to_owned() } else { line.replace(" += ", " -= ") }
        };
        let text = &mut batch.texts.files[it.file].translated;
        *text = text.split_inclusive('\n').map(misspelt).collect();
    }
    batch.compare(&mut tally);
    assert!(tally.count("FAULT: the translation differs") >= 2, "{tally}");
    assert!(tally.faults.iter().any(is_in_prover) && !tally.faults.iter().all(is_in_prover), "{:?}", tally.faults);
}

#[test]
fn the_work_shows_a_plan_whose_gates_stand_open() {
    let costly = (0..).map(|seed| Method::new(5 * seed + 4));
    let memos = costly.filter(|method| method.text.contains(".computeIfAbsent(") && method.text.contains("costly("));
    let (batch, mut tally) =
        batch(memos.take(8).collect(), |_, plan| plan.passes.iter_mut().for_each(|pass| pass.gated = None));
    batch.compare(&mut tally);
    assert!(tally.count("FAULT: the translation differs") > 0, "{tally}");
}
