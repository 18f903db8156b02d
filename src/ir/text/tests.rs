//! The notation prints and parses back, and its parser survives any text.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::parse::{MAX_BRACKETS, MAX_DEPTH};
use super::syntax::{Action, Binary, Catch, Formula, Function, Literal, Summary, Unary};
use crate::ir::Prim;

fn literal() -> impl Strategy<Value = Literal> {
    prop_oneof![
        Just(Literal::Null),
        any::<bool>().prop_map(Literal::Bool),
        any::<u16>().prop_map(Literal::Char),
        prop_oneof![any::<i32>(), Just(i32::MIN)].prop_map(Literal::Int),
        prop_oneof![any::<i64>(), Just(i64::MIN)].prop_map(Literal::Long),
        prop_oneof![any::<f32>(), Just(f32::NAN), Just(f32::INFINITY)].prop_map(|it| Literal::Float(it.to_bits())),
        prop_oneof![any::<f64>(), Just(f64::NAN), Just(f64::NEG_INFINITY)].prop_map(|it| Literal::Double(it.to_bits())),
        vec(prop_oneof![any::<u16>(), 0..128u16], 0..5).prop_map(Literal::Str),
    ]
}

fn word() -> impl Strategy<Value = String> {
    select(vec!["a", "total", "größe", "$x", "iffy", "stopped", "newer", "int2", "nullable", "forest"])
        .prop_map(str::to_owned)
}

fn pattern() -> impl Strategy<Value = Formula> {
    let name = prop_oneof![word(), Just("groups[].total".to_owned())].prop_map(Formula::Name);
    name.prop_recursive(2, 6, 3, |inner| vec(inner, 2..4).prop_map(Formula::Tuple))
}

fn block(expr: BoxedStrategy<Formula>) -> impl Strategy<Value = Vec<Action>> {
    let simple = prop_oneof![
        Just(Action::Break),
        Just(Action::Stop),
        expr.clone().prop_map(Action::Eval),
        (pattern(), expr.clone()).prop_map(|(target, value)| Action::Assign(target, value)),
    ];
    let action = simple.prop_recursive(2, 6, 2, move |inner| {
        let block = || vec(inner.clone(), 0..3);
        let catch =
            (vec(word(), 1..3), word(), block()).prop_map(|(classes, name, body)| Catch { classes, name, body });
        prop_oneof![
            (expr.clone(), block(), block()).prop_map(|(cond, then, otherwise)| Action::If(cond, then, otherwise)),
            (pattern(), expr.clone(), block()).prop_map(|(element, source, body)| Action::For(element, source, body)),
            (block(), vec(catch, 0..2)).prop_map(|(body, catches)| Action::Try(body, catches)),
        ]
    });
    vec(action, 0..3)
}

fn expr() -> impl Strategy<Value = Formula> {
    let leaf = prop_oneof![literal().prop_map(Formula::Literal), word().prop_map(Formula::Name)];
    leaf.prop_recursive(3, 24, 3, |inner| {
        let unary = select(
            [Unary::Not, Unary::BitNot, Unary::Neg].into_iter().chain(Prim::ALL.map(Unary::Cast)).collect::<Vec<_>>(),
        );
        let binary = select(Binary::TABLE.map(|row| row.0).to_vec());
        let function = prop_oneof![
            word().prop_map(Function::Named),
            word().prop_map(Function::New),
            "[ -~é\n]{0,6}".prop_map(Function::Quoted)
        ];
        let lambda = (pattern(), block(inner.clone())).prop_map(|(parameter, body)| Formula::lambda(parameter, body));
        let one = || inner.clone();
        prop_oneof![
            (unary, one()).prop_map(|(op, a)| Formula::Unary(op, Box::new(a))),
            (binary, one(), one()).prop_map(|(op, a, b)| Formula::binary(op, a, b)),
            (one(), one(), one()).prop_map(|(a, b, c)| Formula::cond(a, b, c)),
            (function, vec(prop_oneof![one(), lambda], 0..3))
                .prop_map(|(function, args)| Formula::Apply(function, args)),
            (word(), vec(one(), 1..3)).prop_map(|(name, args)| Formula::Apply(Function::Method(name), args)),
            (one(), word()).prop_map(|(object, name)| match object {
                Formula::Name(path) => Formula::Name(format!("{path}.{name}")),
                object => Formula::Field(Box::new(object), name),
            }),
            (one(), one()).prop_map(|(array, index)| Formula::index(array, index)),
            vec(one(), 2..4).prop_map(Formula::Tuple),
        ]
    })
}

const TOKENS: &str = "( ) [ ] { } , ; . = -> ? : + - ! < >> && if else for try catch break stop new int x f 1 -2 3L 4.5f \
                      99999999999 1e999 'a' '' 'ab' '\\u00e9' '😀' \"s\" \" ' ` `q` \\ #0 null Double.NaN é []";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_summary_parses_back_to_itself(definitions in vec((pattern(), expr()), 0..3)) {
        let summary = Summary { definitions };
        let text = summary.to_string();
        prop_assert_eq!(text.parse::<Summary>().map_err(|error| error.to_string()), Ok(summary), "{}", text);
    }

    #[test]
    fn a_damaged_summary_is_an_error_or_prints_as_it_parses(
        value in expr(),
        edits in vec((any::<prop::sample::Index>(), 0..3usize, select(TOKENS.split(' ').collect::<Vec<_>>())), 1..4),
    ) {
        let mut chars: Vec<char> = format!("x = {value}").chars().collect();
        for (at, removed, token) in edits {
            let at = at.index(chars.len() + 1);
            chars.splice(at..(at + removed).min(chars.len()), token.chars());
        }
        if let Ok(summary) = chars.into_iter().collect::<String>().parse::<Summary>() {
            let text = summary.to_string();
            prop_assert_eq!(text.parse::<Summary>().map(|again| again.to_string()).ok(), Some(text));
        }
    }
}

#[test]
fn operators_bind_as_in_java() {
    let (a, b, c) = (Formula::name("a"), Formula::name("b"), Formula::name("c"));
    let difference = |x: &Formula, y: &Formula| Formula::binary(Binary::Sub, x.clone(), y.clone());
    assert_eq!("a - b - c".parse::<Formula>().unwrap(), difference(&difference(&a, &b), &c));
    assert_eq!(
        "a & b == c".parse::<Formula>().unwrap(),
        Formula::binary(Binary::BitAnd, a, Formula::binary(Binary::Eq, b, c))
    );
}

#[test]
fn nesting_is_parsed_up_to_the_limit_and_refused_past_it() {
    let error = |text: String| text.parse::<Formula>().unwrap_err().to_string();
    let check = move || {
        for (open, close) in
            [("(", ")"), ("f(", ")"), ("a[", "]"), ("f(x -> ", ")"), ("(a, ", ")"), ("f(x -> if (c) ", ")")]
        {
            let nested = |depth: usize| format!("{}z{}", open.repeat(depth), close.repeat(depth));
            assert!(nested(MAX_BRACKETS - 1).parse::<Formula>().is_ok(), "{open}");
            assert!(open.repeat(MAX_BRACKETS - 1).parse::<Formula>().is_err(), "{open}");
            assert!(error(nested(100_000)).contains("brackets nest"), "{open}");
        }
        for link in ["a + ", "!", "a ? b : ", "a.f()."] {
            assert!(format!("{}z", link.repeat(MAX_DEPTH / 3)).parse::<Formula>().is_ok(), "{link}");
            assert!(error(format!("{}z", link.repeat(5 * MAX_DEPTH))).contains("operators nest"), "{link}");
        }
    };
    std::thread::Builder::new().stack_size(crate::pipeline::STACK_BYTES).spawn(check).unwrap().join().unwrap();
}
