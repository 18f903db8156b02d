//! Dafny proves right plans, and rejects each once a fault is put in it.

use super::build::*;
use crate::ir::{Access, Handler, Insert, JavaType, Op, Plan, Prim, Source, Stmt, Term, Type, walk_mut};
use crate::prove::{Obligation, Verdict};

const INT: &Type = &Type::INT;

fn rejected(obligation: Obligation, groups: &[usize]) -> Verdict {
    Verdict::Rejected { groups: groups.into(), obligation }
}

fn is_rejected(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Rejected { obligation: Obligation::Step | Obligation::Exits, .. })
}

fn edited(plan: &Plan, pass: usize, mut edit: impl FnMut(&mut Stmt)) -> Plan {
    let mut other = plan.clone();
    walk_mut(&mut other.passes[pass].body, &mut edit);
    assert_ne!(other, *plan);
    other
}

fn drop_statement(stmt: &mut Stmt) {
    *stmt = when(Term::bool(true), vec![]);
}

#[test]
fn a_combiner_must_be_associative() {
    let (mut it, x) = Loop::over(Type::INT);
    let (count, balance) = (it.scalar("count", Type::INT), it.scalar("balance", Type::INT));
    let step = vec![set(&count, op(Op::Add, [&count, &int(1)])), set(&balance, op(Op::Sub, [&balance, &x]))];
    let mut candidates = [fold(Op::Add, int(1)), fold(Op::Sub, terminal(0, INT))];
    let plan = it.plan(step.clone(), &candidates);
    assert_eq!(it.verdict(&plan), rejected(Obligation::Laws, &[1]));

    candidates[1].reducer.combine = sum().reducer.combine;
    candidates[1].reducer.commutative = true;
    candidates[1].reducer.identity = Some(vec![int(0)]);
    let plan = it.plan(step, &candidates);
    assert_eq!(it.verdict(&plan), Verdict::Proved);
}

#[test]
fn a_sum_may_not_ignore_overflow() {
    let (mut it, x) = Loop::over(Type::INT);
    let total = it.scalar("total", Type::LONG);
    let step = vec![set(&total, op(Op::Add, [&total, &x.cast(Prim::Long)]))];
    let mut narrow = sum();
    narrow.reducer.apply = vec![op(Op::Add, [&state(0, &Type::LONG), &left(0, INT).cast(Prim::Long)])];
    let plan = it.plan(step, &[narrow]);
    assert_eq!(it.verdict(&plan), rejected(Obligation::Laws, &[0]));
}

#[test]
fn a_claim_about_the_combiner_is_proved_too() {
    let (mut it, x) = Loop::over(Type::INT);
    let (last, most) = (it.scalar("last", Type::INT), it.scalar("most", Type::INT));
    let mut latest = candidate(vec![terminal(0, INT)], vec![left(0, INT)], Some(vec![right(0, INT)]));
    latest.reducer.commutative = true;
    let mut largest = fold(Op::Max, terminal(0, INT));
    largest.reducer.identity = Some(vec![int(0)]);
    let plan = it.plan(vec![set(&last, x.clone()), set(&most, op(Op::Max, [&most, &x]))], &[latest, largest]);
    assert_eq!(it.verdict(&plan), rejected(Obligation::Laws, &[0, 1]));
}

#[test]
fn an_inner_bound_may_not_be_off_by_one() {
    let (mut it, row) = Loop::over(class("Row"));
    let (total, j, width) = (it.scalar("total", Type::LONG), it.local("j", Type::INT), it.input("width", Type::INT));
    let (cell, weight) = (it.local("cell", Type::INT), it.local("weight", Type::LONG));
    let body = vec![
        it.run("get", [&row, &j], &cell),
        when(op(Op::Lt, [&cell, &int(0)]), vec![Stmt::Break]),
        set(&total, op(Op::Add, [&total, &weight])),
    ];
    let step = vec![
        set(&weight, it.apply("weight", [&row], Type::INT).cast(Prim::Long)),
        Stmt::Each { source: range(&j, &width), body },
    ];
    let plan = it.plan(step, &[fold(Op::Add, terminal(0, INT).cast(Prim::Long))]);
    assert_eq!(it.verdict(&plan), Verdict::Proved);

    let short = edited(&plan, 0, |stmt| {
        if let Stmt::Each { source, .. } = stmt {
            *source = range(&j, &op(Op::Sub, [&width, &int(1)]));
        }
    });
    assert!(is_rejected(it.verdict(&short)));
}

#[test]
fn a_comparison_is_no_maximum_where_there_is_nan() {
    let (mut it, x) = Loop::over(DOUBLE);
    let best = it.scalar("best", DOUBLE);
    let step = vec![when(op(Op::Lt, [&best, &x]), vec![set(&best, x.clone())])];
    let (value, earlier) = (terminal(0, &DOUBLE), left(0, &DOUBLE));
    let larger = |a: &Term, b: &Term| vec![op(Op::Cond, [&op(Op::Lt, [a, b]), b, a])];
    let (apply, combine) = (larger(&state(0, &DOUBLE), &earlier), larger(&earlier, &right(0, &DOUBLE)));
    let mut first_largest = candidate(vec![value.clone()], apply, Some(combine));
    let plan = it.plan(step.clone(), &[first_largest.clone()]);
    assert_eq!(it.verdict(&plan), rejected(Obligation::Laws, &[0]));

    first_largest.reducer.invariant = op(Op::Eq, [&earlier, &earlier]);
    let plan = it.plan(step.clone(), &[first_largest.clone()]);
    assert_eq!(it.verdict(&plan), rejected(Obligation::Values, &[0]));

    first_largest.emits[0].guard = op(Op::Eq, [&value, &value]);
    let plan = it.plan(step.clone(), &[first_largest.clone()]);
    assert_eq!(it.verdict(&plan), Verdict::Proved);

    // `Math.max` prefers 0.0 to an earlier -0.0.
    first_largest.reducer.combine = fold(Op::Max, value).reducer.combine;
    let plan = it.plan(step, &[first_largest]);
    assert_eq!(it.verdict(&plan), rejected(Obligation::Laws, &[0]));
}

#[test]
fn a_floating_sum_needs_its_hypothesis() {
    let (mut it, x) = Loop::over(DOUBLE);
    let total = it.scalar("total", DOUBLE);
    let mut plan = it.plan(vec![set(&total, op(Op::Add, [&total, &x]))], &[fold(Op::Add, terminal(0, &DOUBLE))]);
    assert_eq!(it.verdict(&plan), rejected(Obligation::Laws, &[0]));
    plan.groups[0].candidate.reducer.regroups = true;
    assert_eq!(it.verdict(&plan), Verdict::Proved);
    plan.groups[0].problem.may_regroup = false;
    assert_eq!(it.verdict(&plan), rejected(Obligation::Shape, &[]));
}

#[test]
fn counts_by_key_and_fails_where_the_loop_throws() {
    let (mut it, word) = Loop::over(class("java.lang.String"));
    let (integer, key) = (class("java.lang.Integer"), it.local("key", class("java.lang.String")));
    let entry = Access::Entry { insert: Insert::Merge, write_only: false };
    let count = it.output("counts", integer.clone(), Some((entry, &key)));
    let plus = |cell: &Term, more: &Term| {
        op(Op::Box, [&op(Op::Cond, [&cell.is_null(), more, &op(Op::Add, [&cell.unboxed(Prim::Int), more])])])
    };
    let step = vec![it.run("trim", [&word], &key), set(&count, plus(&count, &int(1)))];
    let counting = candidate(vec![int(1)], vec![plus(&state(0, &integer), &left(0, INT))], sum().reducer.combine);
    let plan = it.plan(step, &[counting]);
    assert_eq!(it.verdict(&plan), Verdict::Proved);

    let careless = edited(&plan, 0, |stmt| {
        if let Stmt::Run { operation, args, .. } = stmt {
            *stmt = set(&key, Term::op(Op::Apply(*operation), args.clone(), key.ty().clone()));
        }
    });
    assert!(is_rejected(it.verdict(&careless)));
}

#[test]
fn a_scan_scatters_prefixes_and_stops_on_its_state() {
    let (mut it, x) = Loop::over(Type::INT);
    let (total, limit) = (it.scalar("total", Type::INT), it.input("limit", Type::INT));
    let prefix = it.output("prefixes", Type::INT, Some((Access::Element, &x)));
    let stop = when(op(Op::Lt, [&limit, &total]), vec![Stmt::Stop(0)]);
    let plan = it.plan(vec![set(&total, op(Op::Add, [&total, &x])), stop, set(&prefix, total.clone())], &[sum()]);
    assert!(plan.passes[1].stops_on_state && plan.scattered.len() == 1);
    assert_eq!(it.verdict(&plan), Verdict::Proved);

    let mut overrunning = plan.clone();
    overrunning.passes[1].stops_on_state = false;
    assert_eq!(it.verdict(&overrunning), rejected(Obligation::Exits, &[]));
}

#[test]
fn a_check_on_the_state_is_admitted_but_not_by_nothing() {
    let (mut it, x) = Loop::over(Type::INT);
    let most = it.scalar("most", Type::INT);
    let step = vec![require(op(Op::Le, [&int(0), &most])), set(&most, op(Op::Max, [&most, &x]))];
    let mut plan = it.plan(step, &[fold(Op::Max, terminal(0, INT))]);
    assert!(is_rejected(it.verdict(&plan)));
    plan.groups[0].candidate.reducer.admits = op(Op::Le, [&int(0), &state(0, INT)]);
    assert_eq!(it.verdict(&plan), Verdict::Proved);
    plan.groups[0].candidate.reducer.admits = op(Op::Lt, [&state(0, INT), &state(0, INT)]);
    assert!(matches!(it.verdict(&plan), Verdict::Rejected { obligation: Obligation::Vacuity, .. }));
}

#[test]
fn an_exception_is_caught_as_in_the_loop() {
    let (mut it, row) = Loop::over(class("Row"));
    let (total, bad) = (it.scalar("total", Type::INT), it.scalar("bad", Type::INT));
    let (field, value) = (it.local("field", class("java.lang.String")), it.local("value", Type::INT));
    let handler = Handler {
        classes: vec![JavaType::class("java.lang.NumberFormatException", vec![])],
        exception: it.local("e", class("java.lang.Exception")).as_var().unwrap(),
        body: vec![set(&bad, op(Op::Add, [&bad, &int(1)]))],
    };
    let body = vec![it.run("parseInt", [&field], &value), set(&total, op(Op::Add, [&total, &value]))];
    let body = vec![Stmt::Each { source: elements(&field, &row), body }];
    let plan = it.plan(vec![Stmt::Try { body, catches: vec![handler] }], &[sum(), fold(Op::Add, int(1))]);
    assert_eq!(it.verdict(&plan), Verdict::Proved);

    let greedy = edited(&plan, 0, |stmt| {
        if let Stmt::Try { catches, .. } = stmt {
            catches[0].classes.push(JavaType::class("java.lang.Error", vec![]));
        }
    });
    assert!(is_rejected(it.verdict(&greedy)));
}

#[test]
fn a_hash_join_visits_the_matching_elements() {
    let (mut it, order) = Loop::over(class("Order"));
    let (items, item) = (it.input("items", class("java.util.List")), it.local("item", class("Item")));
    let (total, name) = (it.scalar("total", Type::INT), class("java.lang.String"));
    let (id, key) = (it.apply("id", [&order], name.clone()), it.apply("order", [&item], name));
    let checks = vec![require(item.is_null().negated()), require(key.is_null().negated())];
    let add = set(&total, op(Op::Add, [&total, &it.apply("price", [&item], Type::INT)]));
    let body = [checks, vec![when(it.apply("equals", [&key, &id], Type::BOOL), vec![add])]].concat();
    let joined = it.plan(vec![Stmt::Each { source: elements(&item, &items), body }], &[sum()]);
    assert_eq!(it.verdict(&joined), Verdict::Proved);

    let unchecked = edited(&joined, 0, |stmt| {
        if let Stmt::Each { source: Source::Matches { build, .. }, .. } = stmt {
            drop_statement(&mut build[0]);
        }
    });
    assert!(is_rejected(it.verdict(&unchecked)));
}

#[test]
fn a_hash_and_a_checksum_are_proved_with_the_laws_of_their_operators() {
    let (mut it, x) = Loop::over(Type::INT);
    let (hash, check) = (it.scalar("hash", Type::INT), it.scalar("check", Type::Prim(Prim::Byte)));
    let mix = |byte: &Term, more: &Term| op(Op::BitXor, [&byte.cast(Prim::Int), more]).cast(Prim::Byte);
    let step = vec![set(&hash, op(Op::Add, [&op(Op::Mul, [&int(31), &hash]), &x])), set(&check, mix(&check, &x))];
    let linear =
        |at: &Term, side: fn(usize, &Type) -> Term| op(Op::Add, [&op(Op::Mul, [at, &side(0, INT)]), &side(1, INT)]);
    let composed = vec![op(Op::Mul, [&left(0, INT), &right(0, INT)]), linear(&left(1, INT), right)];
    let hashing = candidate(vec![int(31), terminal(0, INT)], vec![linear(&state(0, INT), left)], Some(composed));
    let mut checking = fold(Op::BitXor, terminal(0, INT));
    checking.reducer.apply = vec![mix(&state(0, check.ty()), &left(0, INT))];
    let plan = it.plan(step, &[hashing, checking]);
    assert_eq!(it.verdict(&plan), Verdict::Proved);
}

#[test]
fn a_plan_must_compute_every_output_from_what_it_can_see() {
    let (mut it, x) = Loop::over(Type::INT);
    let total = it.scalar("total", Type::INT);
    let plan = it.plan(vec![set(&total, op(Op::Add, [&total, &x]))], &[sum()]);
    let mut peeking = plan.clone();
    peeking.passes[0].body.insert(0, require(op(Op::Lt, [&total, &x])));
    let mut idle = plan.clone();
    idle.passes[0].emitting.clear();
    for wrong in [peeking, idle, Plan { groups: vec![], ..plan }] {
        assert_eq!(it.verdict(&wrong), rejected(Obligation::Shape, &[]));
    }
}
