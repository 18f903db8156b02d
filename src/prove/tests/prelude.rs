//! `translate` takes the prelude's theorems as proved, so they are proved here.

use std::fs;

use super::build::{DOUBLE, Loop, deadline, op};
use crate::ir::{Environment, Fragment, Op, Prim, Term, Type, Unspecified, Value, eval};
use crate::prove::expr::DafnyExpr;
use crate::prove::prelude::{FOLDER, PARTS, alone};
use crate::prove::shape::Misshapen;
use crate::prove::terms::TermEncoder;
use crate::prove::vocabulary::Vocabulary;
use crate::prove::{audit, dafny};
use crate::tools::Toolbox;

/// Writes the prelude and `script` beside it, and expects one of these files to verify.
fn verify(script: &str, file: &str) {
    let folder = tempfile::tempdir().unwrap();
    let prelude = folder.path().join(FOLDER);
    fs::create_dir(&prelude).unwrap();
    for (name, text) in PARTS.iter() {
        fs::write(prelude.join(name), text).unwrap();
    }
    fs::write(prelude.join("script.dfy"), script).unwrap();
    let output = dafny::verify(&Toolbox::default(), folder.path(), &alone(file), deadline()).unwrap().unwrap();
    assert_eq!(dafny::read(&output).unwrap().complaints, []);
}

#[test]
fn the_whole_prelude_verifies_and_skips_nothing() {
    for (name, text) in PARTS.iter() {
        assert_eq!(audit::inspect(text).err(), None, "{name}");
        verify("", name);
    }
}

/// Where terms have no variables.
struct Closed<'a>(&'a Fragment, Vocabulary);

impl<'a> TermEncoder<'a> for Closed<'a> {
    fn fragment(&self) -> &'a Fragment {
        self.0
    }

    fn vocabulary(&mut self) -> &mut Vocabulary {
        &mut self.1
    }

    fn leaf(&mut self, _: &Term) -> Result<(DafnyExpr, Type), Misshapen> {
        Err(Misshapen("a variable"))
    }
}

impl Environment for Closed<'_> {
    type Error = Unspecified;

    fn lookup(&mut self, term: &Term, _: &[Value]) -> Result<Value, Unspecified> {
        panic!("{term:?} is not closed")
    }

    fn opaque(&mut self, op: Op, _: &[Value], _: &Term) -> Result<Value, Unspecified> {
        Err(Unspecified(op))
    }
}

fn applications(values: &[Term], unary: &[Op], binary: &[Op]) -> Vec<Term> {
    let pairs = || values.iter().flat_map(|a| values.iter().map(move |b| [a, b]));
    let of_one = unary.iter().flat_map(|by| values.iter().map(|a| op(*by, [a])));
    of_one.chain(binary.iter().flat_map(|by| pairs().map(|pair| op(*by, pair)))).collect()
}

#[test]
fn operators_give_what_the_interpreter_does() {
    let mut terms = vec![];
    for (prim, least, most) in [(Prim::Int, i32::MIN.into(), i32::MAX.into()), (Prim::Long, i64::MIN, i64::MAX)] {
        let values = [least, -3, most].map(|value| Term::int(value, prim));
        terms.extend(applications(
            &values,
            &[Op::Neg, Op::Abs, Op::BitNot],
            &[Op::Add, Op::Sub, Op::Mul, Op::Min, Op::Le],
        ));
        terms.extend(applications(
            &[-3, 6].map(|value| Term::int(value, prim)),
            &[],
            &[Op::BitAnd, Op::BitOr, Op::BitXor],
        ));
    }
    for value in [-129, 40_000, 1 << 31] {
        let narrowed = |to| Term::op(Op::Cast, vec![Term::int(value, Prim::Long)], Type::Prim(to));
        terms.extend([Prim::Byte, Prim::Short, Prim::Char, Prim::Int].map(narrowed));
    }
    let floats =
        [f64::NEG_INFINITY, -0.0, 0.0, 1.5, f64::NAN].map(|value| Value::float(value).to_term(&DOUBLE).unwrap());
    terms.extend(applications(&floats, &[Op::Neg, Op::Abs], &[Op::Eq, Op::Lt, Op::Le, Op::Before, Op::Min, Op::Max]));

    let fragment = Loop::over(Type::INT).0.0;
    let mut scope = Closed(&fragment, Vocabulary::default());
    let mut equation = |term: &Term| {
        let value = eval(term, &mut scope).unwrap().to_term(term.ty()).unwrap();
        let equal = scope.term(term).unwrap().infix("==", scope.term(&value).unwrap());
        format!("  assert {};\n", equal.spell(&mut |_| String::new()))
    };
    let mut lemmas = String::new();
    for (number, some) in terms.chunks(30).enumerate() {
        lemmas += &format!("lemma Values{number}() {{\n  reveal Product32(); reveal Product64(); reveal Bitwise();\n");
        lemmas.extend(some.iter().map(&mut equation).chain(["}\n".to_owned()]));
    }
    let includes: Vec<String> = scope.1.parts.iter().map(|part| format!("include \"{part}\"\n")).collect();
    verify(&(includes.concat() + &lemmas), "script.dfy");
}
