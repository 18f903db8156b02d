//! The JDK's methods whose meaning search and the proof need. All other pure methods stay opaque.
//!
//! ```java
//! largest = Math.max(largest, x);
//! total = total.add(price);            // a `BigDecimal`
//! ```

use super::interrupt::Lowered;
use super::operators::{convert, unbox};
use super::state::{Cursor, StepBuilder};
use super::values::{NULL_POINTER, Value, arithmetic, string, test};
use crate::ir::{JavaType, Op, Prim, Term, Type};
use crate::java::program::Method;

pub const BIG: [&str; 2] = ["java.math.BigDecimal", "java.math.BigInteger"];

/// In these classes `isBefore` agrees with `compareTo`.
pub const TIMES: [&str; 6] = [
    "java.time.LocalDate",
    "java.time.LocalDateTime",
    "java.time.LocalTime",
    "java.time.Instant",
    "java.time.YearMonth",
    "java.time.Year",
];

#[derive(Clone, Copy)]
pub enum Meaning {
    Primitive(Op),
    Exact(Op),
    Box,
    Unbox,
    IsNan,
    ToString,
    Concat,
    Big(Op),
    BigSub,
    /// `max` or `min` of big numbers, which gives the first operand in a tie.
    BigExtreme {
        is_max: bool,
    },
    Before {
        swapped: bool,
    },
}

/// `types` are those of the receiver, if there is one, and of the arguments.
pub fn meaning_of(cx: &Cursor, step: &StepBuilder, method: &Method, types: &[&JavaType]) -> Option<Meaning> {
    let class = cx.program.class(method.owner);
    let (owner, on_primitives) = (class.name.as_str(), method.params.iter().all(|param| param.prim().is_some()));
    let is_math = matches!(owner, "java.lang.Math" | "java.lang.StrictMath");
    let is_box = JavaType::class(owner, vec![]).unboxed().is_some();
    let all_own = types.iter().all(|ty| ty.is_class(owner));
    // A subclass in the sources may override the arithmetic.
    let is_big = BIG.contains(&owner) && all_own && cx.types.is_jdk_value(&cx.types.class_type(method.owner));
    // `multiply` throws if the scale overflows. With a handler for that, it stays the user's own code.
    let is_big = is_big && !(method.name == "multiply" && step.catches("java.lang.ArithmeticException"));
    let is_uniform = on_primitives && method.params.iter().all(|param| *param == method.result);
    Some(match (method.name.as_str(), types.len()) {
        _ if step.catches(NULL_POINTER) && !method.is_static => return None,
        ("min", 2) if (is_math || is_box) && is_uniform => Meaning::Primitive(Op::Min),
        ("max", 2) if (is_math || is_box) && is_uniform => Meaning::Primitive(Op::Max),
        ("abs", 1) if is_math => Meaning::Primitive(Op::Abs),
        ("sum", 2) if is_box => Meaning::Primitive(Op::Add),
        ("addExact" | "subtractExact", 2) if is_math && !step.catches("java.lang.ArithmeticException") => {
            Meaning::Exact(if method.name == "addExact" { Op::Add } else { Op::Sub })
        }
        ("valueOf", 1) if is_box && on_primitives => Meaning::Box,
        (name, 1) if is_box && all_own && !method.is_static && name.ends_with("Value") => Meaning::Unbox,
        ("isNaN", 1) if is_box => Meaning::IsNan,
        ("valueOf", 1) if owner == "java.lang.String" && on_primitives => Meaning::ToString,
        ("concat", 2) if owner == "java.lang.String" => Meaning::Concat,
        ("add", 2) if is_big => Meaning::Big(Op::BigAdd),
        ("multiply", 2) if is_big => Meaning::Big(Op::BigMul),
        ("negate", 1) if is_big => Meaning::Big(Op::BigNeg),
        ("subtract", 2) if is_big => Meaning::BigSub,
        (name @ ("max" | "min"), 2) if is_big && owner == BIG[0] => Meaning::BigExtreme { is_max: name == "max" },
        (name @ ("isBefore" | "isAfter"), 2) if TIMES.contains(&owner) && all_own => {
            Meaning::Before { swapped: name == "isAfter" }
        }
        _ => return None,
    })
}

/// The result of the method, or `None` if it has no meaning here. `values` are the receiver, if there is one, and the
/// arguments.
pub fn interpret(cx: &Cursor, step: &mut StepBuilder, method: &Method, values: Vec<Value>) -> Lowered<Option<Value>> {
    let Some(meaning) = meaning_of(cx, step, method, &values.iter().map(|value| &value.ty).collect::<Vec<_>>()) else {
        return Ok(None);
    };
    let mut terms = vec![];
    for (number, value) in values.into_iter().enumerate() {
        terms.push(match (method.params.get(number).filter(|_| method.is_static), value.ty.unboxed()) {
            (Some(param), _) => convert(cx, step, value, param)?.term,
            (None, Some(_)) => unbox(cx, step, value)?,
            (None, None) => {
                step.require_present(&value.term);
                value.term
            }
        });
    }
    let (a, b, ty) = (&terms[0], &terms[terms.len() - 1], Type::of(&method.result));
    let term = match meaning {
        Meaning::Primitive(op) | Meaning::Big(op) => Term::op(op, terms.clone(), ty),
        Meaning::Exact(op) => exact(step, op, a, b),
        Meaning::Box => Term::op(Op::Box, terms.clone(), ty),
        Meaning::Unbox => a.cast(method.result.prim().unwrap_or(Prim::Int)),
        Meaning::IsNan => test(Op::Eq, a, a).negated(),
        Meaning::ToString => string(a.as_text()).term,
        Meaning::Concat => string(a.as_text().concat(&b.as_text())).term,
        Meaning::BigSub => Term::op(Op::BigAdd, vec![a.clone(), Term::op(Op::BigNeg, vec![b.clone()], ty.clone())], ty),
        Meaning::BigExtreme { is_max } => {
            let (a, b) = (step.bound(a), step.bound(b));
            if is_max { test(Op::Before, &a, &b) } else { test(Op::Before, &b, &a) }.choose(&b, &a, &ty)
        }
        Meaning::Before { swapped: true } => test(Op::Before, b, a),
        Meaning::Before { swapped: false } => test(Op::Before, a, b),
    };
    Ok(Some(Value::plain(step.shallow(term), method.result.clone())))
}

/// `Math.addExact` or `Math.subtractExact`. The step fails where they throw.
fn exact(step: &mut StepBuilder, op: Op, a: &Term, b: &Term) -> Term {
    let result = arithmetic(op, a, b);
    let fits = if *a.ty() == Type::INT {
        test(Op::Eq, &arithmetic(op, &a.cast(Prim::Long), &b.cast(Prim::Long)), &result.cast(Prim::Long))
    } else {
        // Without overflow, the result lies on the side of `a` that the sign of `b` says.
        let fell = if op == Op::Add { test(Op::Lt, &result, a) } else { test(Op::Lt, a, &result) };
        test(Op::Eq, &fell, &test(Op::Lt, b, &Term::int(0, Prim::Long)))
    };
    step.require(fits, "exact arithmetic overflows");
    result
}
