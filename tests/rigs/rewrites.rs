//! The optimiser's rewrites are not trusted: Dafny proves their plans, and rejects those of a rewrite with a fault.
//! The faults that Dafny cannot see are found by comparing the rewritten plan with its candidate.

use std::path::PathBuf;
use std::sync::Arc;

use super::lifting::{self, Proof, Translated, in_parallel};
use crate::ir::{Access, Fragment, Kind, Op, Plan, Prim, Stmt, Term, walk_mut};
use crate::optimize;
use crate::pipeline::Options;
use crate::pipeline::for_rigs::{Lifter, search_and_prove};
use crate::prove::{Obligation, Verdict, check_rewrite};

/// A mistake that a rewrite could make, as a change to its result; and the method of `Rewrites.java` that shows it.
struct Fault {
    what: &'static str,
    method: &'static str,
    plant: fn(&mut Plan),
    breaks: Obligation,
}

const FUSE: [Fault; 7] = [
    Fault {
        what: "the second output applies the first one's component",
        method: "exactSumBesideCount",
        plant: |plan| {
            let apply = &mut plan.groups[0].candidate.reducer.apply[1];
            *apply = apply.renumbered(&|cell| cell, &|_| 0);
        },
        breaks: Obligation::Step,
    },
    Fault {
        what: "the second combiner reads the first one's component",
        method: "exactSumBesideCount",
        plant: |plan| {
            let reducer = &mut plan.groups[0].candidate.reducer;
            let combine = reducer.combine.as_mut().unwrap().last_mut().unwrap();
            *combine = combine.renumbered(&|cell| cell, &|_| 0);
        },
        breaks: Obligation::Laws,
    },
    Fault {
        what: "the components are emitted in the wrong order",
        method: "mapsOfTwoKinds",
        plant: |plan| change_emit(plan, |_, value| value.reverse()),
        breaks: Obligation::Step,
    },
    Fault {
        what: "emits at different keys are fused",
        method: "sumAndCount",
        plant: |plan| change_emit(plan, |keys, _| keys[0] = Term::int(0, Prim::Int)),
        breaks: Obligation::Step,
    },
    Fault {
        what: "a member's check for overflow is lost",
        method: "exactSumBesideCount",
        plant: |plan| plan.groups[0].candidate.reducer.admits = Term::bool(true),
        breaks: Obligation::Exits,
    },
    Fault {
        what: "the identity is not that of both",
        method: "sumAndCount",
        plant: |plan| plan.groups[0].candidate.reducer.identity.as_mut().unwrap()[1] = Term::int(1, Prim::Int),
        breaks: Obligation::Laws,
    },
    Fault {
        what: "an object's field comes before the map's entry that holds the object",
        method: "entryAndItsFields",
        plant: |plan| {
            let group = &mut plan.groups[0];
            let swapped = |cell| [1, 0].get(cell).copied().unwrap_or(cell);
            group.outputs.swap(0, 1);
            group.problem.state.swap(0, 1);
            group.candidate.reducer.apply.swap(0, 1);
            group.candidate.reducer.apply.iter_mut().for_each(|next| *next = next.renumbered(&swapped, &|at| at));
        },
        breaks: Obligation::Shape,
    },
];

const HOIST: [Fault; 5] = [
    Fault {
        what: "the local is not stored after the loop",
        method: "product",
        plant: |plan| change_hoisted(plan, |_, block| drop(block.pop())),
        breaks: Obligation::Step,
    },
    Fault {
        what: "the local does not start from the cell",
        method: "product",
        plant: |plan| {
            change_hoisted(plan, |_, block| {
                block.retain(|stmt| !matches!(stmt, Stmt::Assign(_, value) if matches!(value.kind(), Kind::Read(..))));
            });
        },
        breaks: Obligation::Step,
    },
    Fault {
        what: "a read that differs from turn to turn moves out of the loop",
        method: "product",
        plant: |plan| {
            change_hoisted(plan, |_, block| {
                let at = block.iter().position(|stmt| matches!(stmt, Stmt::Each { .. })).unwrap();
                let body = block[at].blocks_mut().remove(0);
                let read = body.remove(body.iter().position(|stmt| matches!(stmt, Stmt::Run { .. })).unwrap());
                block.insert(at, read);
            });
        },
        breaks: Obligation::Step,
    },
    Fault {
        what: "a loop of one turn is skipped",
        method: "product",
        plant: |plan| {
            change_hoisted(plan, |cond, _| {
                *cond = cond.with_children(vec![Term::int(1, Prim::Long), cond.operands(Op::Lt).unwrap()[1].clone()]);
            });
        },
        breaks: Obligation::Step,
    },
    Fault {
        what: "two locals are stored in each other's cells",
        method: "twoCells",
        plant: |plan| {
            change_hoisted(plan, |_, block| {
                let [.., Stmt::Write { value: first, .. }, Stmt::Write { value: second, .. }] = &mut block[..] else {
                    panic!("the block does not end with two stores");
                };
                std::mem::swap(first, second);
            });
        },
        breaks: Obligation::Step,
    },
];

fn change_emit(plan: &mut Plan, change: fn(&mut Vec<Term>, &mut Vec<Term>)) {
    walk_mut(&mut plan.passes[0].body, &mut |stmt| {
        if let Stmt::Emit { keys, value, .. } = stmt {
            change(keys, value);
        }
    });
}

/// `change` gets the test that the inner loop has a turn, and the block that `hoist` has put under it.
fn change_hoisted(plan: &mut Plan, change: fn(&mut Term, &mut Vec<Stmt>)) {
    walk_mut(&mut plan.passes[0].body, &mut |stmt| {
        if let Stmt::If { cond, then, .. } = stmt
            && then.iter().any(|stmt| matches!(stmt, Stmt::Each { .. }))
        {
            change(cond, then);
        }
    });
}

/// The loops of `Rewrites.java`, with their plans as search finds them.
fn candidates() -> Translated {
    let options = Options { no_optimize: true, ..lifting::options() };
    let own = options.clone();
    let lifter: Lifter = Arc::new(move |fragment, time| {
        search_and_prove(Proof::Skipped.solvers(), &own, fragment, tempfile::tempdir()?.path(), time)
    });
    Translated::of(&[PathBuf::from("tests/cases/generated/Rewrites.java")], &options, &lifter)
}

fn dafny_proves_the_rewrite_and_rejects(rewrite: &str, faults: &[Fault]) {
    let (candidates, mut trials) = (candidates(), Vec::<(&str, Fragment, Plan, Option<Obligation>)>::new());
    for fault in faults {
        let id = format!("Rewrites.{}.1", fault.method);
        let fragment = candidates.fragment(&id).unwrap();
        let (plan, applied) = optimize::rewrite(&fragment, &candidates.plans(&id)[0]);
        assert_eq!(applied, [rewrite], "{id}");
        let mut faulty = plan.clone();
        (fault.plant)(&mut faulty);
        if trials.iter().all(|(what, ..)| *what != fault.method) {
            trials.push((fault.method, fragment.clone(), plan, None));
        }
        trials.push((fault.what, fragment, faulty, Some(fault.breaks)));
    }
    let surprises = in_parallel(trials, |(what, fragment, plan, breaks)| {
        let verdict = lifting::prove(fragment, plan).unwrap();
        let is_expected = match &verdict {
            Verdict::Proved => breaks.is_none(),
            Verdict::Rejected { obligation, .. } => Some(*obligation) == *breaks,
            Verdict::TimedOut => false,
        };
        (!is_expected).then(|| format!("{what}: {verdict:?}"))
    });
    assert_eq!(surprises.into_iter().flatten().collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn dafny_rejects_a_fault_planted_in_fuse() {
    dafny_proves_the_rewrite_and_rejects("fuse", &FUSE);
}

#[test]
fn dafny_rejects_a_fault_planted_in_hoist() {
    dafny_proves_the_rewrite_and_rejects("hoist", &HOIST);
}

#[test]
fn a_fault_that_dafny_cannot_see_is_found_by_comparing_with_the_candidate() {
    let candidates = candidates();
    let rewritten = |method: &str| {
        let id = format!("Rewrites.{method}.1");
        let (fragment, candidate) = (candidates.fragment(&id).unwrap(), candidates.plans(&id).remove(0));
        let (plan, _) = optimize::rewrite(&fragment, &candidate);
        assert_eq!(check_rewrite(&fragment, &candidate, &plan), Ok(()), "{method}");
        (fragment, candidate, plan)
    };
    let moved = Err("a call, a check, a loop or a store that can fail has moved or changed");

    // An element of an array of objects is hoisted, as if it were a list's.
    let (fragment, candidate, _) = rewritten("objectCells");
    let mut mistaken = fragment.clone();
    mistaken.outputs[0].path.last_mut().unwrap().0 = Access::Slot;
    assert_eq!(check_rewrite(&fragment, &candidate, &optimize::rewrite(&mistaken, &candidate).0), moved);

    // A call that may not end is made even if its loop has no turn.
    let (fragment, candidate, mut plan) = rewritten("cellBesideCall");
    let body = &mut plan.passes[0].body;
    let mut call = None;
    walk_mut(body, &mut |stmt| {
        if let Stmt::Each { body, .. } = stmt {
            call = Some(body.remove(body.iter().position(|stmt| matches!(stmt, Stmt::Run { .. })).unwrap()));
        }
    });
    body.insert(body.len() - 1, call.unwrap());
    assert_eq!(check_rewrite(&fragment, &candidate, &plan), moved);

    // A sum is regrouped although the candidate's is not.
    let (fragment, mut exact, plan) = rewritten("regroupedBesideExact");
    exact.groups.iter_mut().for_each(|group| group.candidate.reducer.regroups = false);
    assert_eq!(check_rewrite(&fragment, &exact, &plan), Err("a floating-point sum is regrouped that must stay exact"));

    // One element's two keys are emitted in the wrong order.
    let (fragment, candidate, mut plan) = rewritten("twoKeys");
    let body = &mut plan.passes[0].body;
    let first = body.remove(body.iter().position(|stmt| matches!(stmt, Stmt::Emit { .. })).unwrap());
    body.push(first);
    assert_eq!(check_rewrite(&fragment, &candidate, &plan), Err("an output gets its keys in another order"));
}
