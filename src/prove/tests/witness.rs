//! A plan has a witness exactly if some element passes its checks.

use super::build::{DOUBLE, Loop, class, deadline, elements, int, op, range, require, set, sum, when};
use crate::ir::{Constant, Kind, Op, Stmt, Term, Type};
use crate::prove::{Obligation, Verdict, audit_witness, witness};

const VACUOUS: Verdict = Verdict::Rejected { groups: vec![], obligation: Obligation::Vacuity };

/// The witness of a sum that makes these checks first.
fn witness_of(checks: impl FnOnce(&mut Loop, &Term) -> Vec<Stmt>) -> Result<String, Verdict> {
    let (mut it, x) = Loop::over(Type::INT);
    let total = it.scalar("total", Type::INT);
    let mut step = checks(&mut it, &x);
    step.push(set(&total, op(Op::Add, [&total, &x])));
    let plan = it.plan(step, &[sum()]);
    let found = witness::find(&it.0, &plan, deadline());
    assert_eq!(audit_witness(&it.0, &plan, deadline()).is_ok(), found.is_ok());
    found
}

fn is(left: Term, right: i64) -> Stmt {
    require(op(Op::Eq, [&left, &int(right)]))
}

fn fail() -> Vec<Stmt> {
    vec![Stmt::Fail { why: "it throws".into() }]
}

#[test]
fn the_one_element_that_passes_is_found() {
    let digits =
        |_: &mut Loop, x: &Term| vec![is(op(Op::Div, [x, &int(1000)]), 2024), is(op(Op::Rem, [x, &int(1000)]), 731)];
    assert_eq!(witness_of(digits).unwrap(), "`x` is 2024731\n");
    let masked = |_: &mut Loop, x: &Term| vec![is(op(Op::BitXor, [x, &int(0x5555_5555)]), 0x1234_5678)];
    assert_eq!(witness_of(masked).unwrap(), format!("`x` is {}\n", 0x5555_5555 ^ 0x1234_5678));
}

#[test]
fn a_product_that_wraps_is_solved() {
    let product = |_: &mut Loop, x: &Term| {
        vec![is(op(Op::Mul, [x, &int(1_000_003)]), 1_000_003i32.wrapping_mul(87_654_321).into())]
    };
    assert_eq!(witness_of(product).unwrap(), "`x` is 87654321\n");
}

#[test]
fn a_witness_interprets_the_operations() {
    let checksum = |it: &mut Loop, x: &Term| {
        let stored = it.apply("stored", [x], Type::INT);
        vec![is(x.clone(), 7), require(op(Op::Eq, [&stored, &op(Op::Mul, [x, &int(65_599)])]))]
    };
    assert_eq!(witness_of(checksum).unwrap(), "`x` is 7\n`stored` at (7) is 459193\n");
}

#[test]
fn many_checks_of_every_type_are_passed_together() {
    let record = |it: &mut Loop, x: &Term| {
        let real = |value: f64| Term::new(Kind::Const(Constant::Float(value.to_bits())), DOUBLE);
        let mut checks = vec![];
        for number in 0..20 {
            let mut field = |name: &str, ty| it.apply(&format!("{name}{number}"), [x], ty);
            let (code, share) = (field("code", Type::INT), field("share", DOUBLE));
            let [from, to, error] = ["from", "to", "error"].map(|name| field(name, class("Place")));
            checks.extend([
                is(code, 1000 + number),
                require(op(Op::Lt, [&real(0.25), &share]).conjoin(&op(Op::Lt, [&share, &real(0.26)]))),
                require(op(Op::Before, [&from, &to])),
                when(it.apply("equals", [&from, &to], Type::BOOL), fail()),
                require(error.is_null()),
            ]);
        }
        checks
    };
    let witness = witness_of(record).unwrap();
    assert!(witness.lines().any(|line| line.starts_with("`code19`") && line.ends_with(" is 1019")), "{witness}");
}

#[test]
fn inner_loops_are_followed() {
    let member = |it: &mut Loop, x: &Term| {
        let (known, item) = (it.input("known", class("java.util.List")), it.local("item", Type::INT));
        let (found, index) = (it.local("found", Type::BOOL), it.local("index", Type::INT));
        let hit = vec![set(&found, Term::bool(true)), Stmt::Break];
        let search = vec![when(op(Op::Eq, [&item, &op(Op::Add, [x, &int(500)])]), hit)];
        let valid = it.apply("valid", [&index], Type::BOOL);
        vec![
            Stmt::Each { source: elements(&item, &known), body: search },
            when(found.negated(), fail()),
            Stmt::Each { source: range(&index, &int(2_000_000_000)), body: vec![require(valid)] },
        ]
    };
    assert!(witness_of(member).is_ok());
}

#[test]
fn checks_that_contradict_each_other_have_no_witness() {
    let twice = |it: &mut Loop, x: &Term| {
        let same = op(Op::Add, [&op(Op::Sub, [x, &int(1)]), &int(1)]);
        vec![is(it.apply("code", [x], Type::INT), 3), is(it.apply("code", [&same], Type::INT), 4)]
    };
    assert_eq!(witness_of(twice), Err(VACUOUS));
}

#[test]
fn running_out_of_time_is_no_witness() {
    let (mut it, x) = Loop::over(Type::INT);
    let total = it.scalar("total", Type::INT);
    let plan = it.plan(vec![set(&total, op(Op::Add, [&total, &x]))], &[sum()]);
    assert_eq!(witness::find(&it.0, &plan, std::time::Instant::now()), Err(Verdict::TimedOut));
}
