//! Terms as Sketch expressions. Sketch has only `bit` and a small `int`; `prelude.sk` says how the other types are
//! coded in them. The coding is inexact, so each answer is also checked on extreme values, and then by Dafny.

use std::cell::RefCell;

use indexmap::IndexSet;

use crate::ir::{Constant, Kind, Op, Prim, Term, Type, Variable};
use crate::search::algebra::{all, binary, is_floating, number};
use crate::search::grammar::hole_of;

/// The hole that picks a template.
pub const CHOSEN: &str = "chosen";
/// Greater magnitudes are cut down to this, clear of the codes of null and NaN. Sketch goes wrong if a
/// sum or a product leaves 32 bits, even in a branch that is not taken.
const LARGEST: i64 = 10_000;

pub fn hole_name(template: usize, hole: usize) -> String {
    format!("t{template}_h{hole}")
}

pub fn identifier(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).take(32).collect()
}

/// Distinct names, after the user's.
pub fn names(prefix: char, variables: &[Variable]) -> Vec<String> {
    let name = |(index, variable): (usize, &Variable)| format!("{prefix}{index}_{}", identifier(&variable.name));
    variables.iter().enumerate().map(name).map(|name| name.trim_end_matches('_').to_owned()).collect()
}

pub fn sort(ty: &Type) -> &'static str {
    if *ty == Type::BOOL { "bit" } else { "int" }
}

pub fn constant(constant: &Constant) -> i64 {
    match constant {
        Constant::Bool(value) => i64::from(*value),
        Constant::Int(value) => (*value).clamp(-LARGEST, LARGEST),
        Constant::Float(bits) => {
            let value = f64::from_bits(*bits);
            let magnitude = (value.abs().ceil() as i64).min(LARGEST);
            if value.is_sign_negative() { -1 - magnitude } else { magnitude }
        }
        Constant::Str(units) if units.is_empty() => 0,
        Constant::Str(units) => 1 + units.iter().map(|unit| i64::from(*unit)).sum::<i64>() % 3,
    }
}

/// The condition under which the term has a meaning.
pub fn defined(term: &Term) -> Term {
    let Kind::Op(op, parts) = term.kind() else { return Term::bool(true) };
    let inside = || parts.iter().map(defined);
    match (op, parts.as_slice()) {
        (Op::Cond, [cond, a, b]) => defined(cond).conjoin(&cond.choose(&defined(a), &defined(b), &Type::BOOL)),
        (Op::And, [a, b]) => defined(a).conjoin(&a.negated().disjoin(&defined(b))),
        (Op::Or, [a, b]) => defined(a).conjoin(&a.disjoin(&defined(b))),
        (Op::Div | Op::Rem, [_, b]) if !is_floating(b.ty()) => {
            all(inside().chain(number(0, b.ty()).map(|zero| binary(Op::Eq, b, &zero).negated())))
        }
        (Op::Unbox | Op::Before | Op::BigAdd | Op::BigMul | Op::BigNeg | Op::Largest, _) => {
            all(inside().chain(parts.iter().filter(|part| part.ty().is_ref()).map(|part| part.is_null().negated())))
        }
        _ => all(inside()),
    }
}

#[derive(Clone, Copy)]
pub struct Encoder<'a> {
    pub state: &'a [String],
    pub terminals: &'a [String],
    /// The call that gives each hole's value.
    pub holes: &'a [String],
    /// Collects the uninterpreted functions, each with its number of arguments.
    pub opaque: &'a RefCell<IndexSet<(String, usize)>>,
}

impl Encoder<'_> {
    /// The term as an `int`, whatever its type.
    pub fn code(&self, term: &Term) -> String {
        if *term.ty() == Type::BOOL { format!("({} ? 1 : 0)", self.term(term)) } else { self.term(term) }
    }

    pub fn term(&self, term: &Term) -> String {
        let decoded = |code: String| if *term.ty() == Type::BOOL { format!("({code} == 1)") } else { code };
        match term.kind() {
            Kind::Const(Constant::Bool(value)) => value.to_string(),
            Kind::Const(Constant::Float(bits)) if f64::from_bits(*bits).is_nan() => "nan()".to_owned(),
            Kind::Const(value) if constant(value) < 0 => format!("({})", constant(value)),
            Kind::Const(value) => constant(value).to_string(),
            Kind::Null if term.ty().is_ref() => "nil()".to_owned(),
            Kind::State(slot) => decoded(self.state[*slot].clone()),
            Kind::Terminal(index) => decoded(self.terminals[*index].clone()),
            Kind::Left(index) => decoded(format!("a[{index}]")),
            Kind::Right(index) => decoded(format!("b[{index}]")),
            Kind::Op(Op::Unbox, parts) => decoded(format!("present({})", self.term(&parts[0]))),
            Kind::Op(op, parts) => self.operator(*op, parts, term.ty()).unwrap_or_else(|| {
                let name = if let Op::Apply(id) = op { format!("call{}", id.0) } else { format!("opaque{op:?}") };
                let arguments: Vec<String> = parts.iter().map(|part| self.code(part)).collect();
                self.opaque.borrow_mut().insert((name.clone(), arguments.len()));
                let call = format!("{name}({})", arguments.join(", "));
                if *term.ty() == Type::BOOL {
                    format!("({call} > 3)")
                } else {
                    format!("any_{}({call})", kind(term.ty()))
                }
            }),
            _ => hole_of(term).and_then(|hole| self.holes.get(hole).cloned()).unwrap_or_else(|| "0".to_owned()),
        }
    }

    /// `None` if it is left uninterpreted.
    fn operator(&self, op: Op, parts: &[Term], ty: &Type) -> Option<String> {
        let operand = parts.first()?.ty();
        let arg = |index: usize| self.term(&parts[index]);
        let infix = |sign: &str| format!("({} {sign} {})", arg(0), arg(1));
        let call = |name: &str| format!("{name}({})", (0..parts.len()).map(arg).collect::<Vec<_>>().join(", "));
        let present = |index: usize| format!("present({})", arg(index));
        let (floating, logical) = (is_floating(operand), *operand == Type::BOOL);
        Some(match op {
            Op::Cond => format!("({} ? {} : {})", arg(0), arg(1), arg(2)),
            Op::Not => format!("!{}", arg(0)),
            Op::And => infix("&&"),
            Op::Or => infix("||"),
            Op::BitAnd if logical => infix("&"),
            Op::BitOr if logical => infix("|"),
            Op::BitXor if logical => infix("^"),
            Op::Cast if floating == is_floating(ty) => arg(0),
            Op::Cast => call(if floating { "to_int" } else { "to_float" }),
            Op::Box => self.code(&parts[0]),
            Op::String => arg(0),
            Op::Text if kind(operand) == "string" => call("text_of"),
            Op::Text => format!("letter({})", self.code(&parts[0])),
            Op::Concat => call("concat"),
            Op::Push => format!("concat({}, letter({}))", arg(0), self.code(&parts[1])),
            Op::Before if kind(operand) == "object" => format!("({} / 2 < {} / 2)", present(0), present(1)),
            Op::Before => format!("({} < {})", present(0), present(1)),
            Op::BigAdd | Op::Largest => format!("({} + {})", present(0), present(1)),
            Op::BigMul => format!("({} * {})", present(0), present(1)),
            Op::BigNeg => format!("(0 - {})", present(0)),
            Op::Apply(_) | Op::Known | Op::Unbox => return None,
            Op::Div | Op::Rem if floating => return None,
            _ if floating => call(&format!("float_{op:?}").to_lowercase()),
            Op::Add => infix("+"),
            Op::Sub => infix("-"),
            Op::Mul => infix("*"),
            Op::Eq => infix("=="),
            Op::Lt => infix("<"),
            Op::Le => infix("<="),
            Op::Neg => format!("(0 - {})", arg(0)),
            Op::BitNot => format!("(-1 - {})", arg(0)),
            Op::Shl => format!("({} * {})", arg(0), 1 << parts[1].as_int().filter(|by| (0..20).contains(by))?),
            Op::Shr | Op::Ushr => return None,
            Op::Div | Op::Rem | Op::Min | Op::Max | Op::Abs | Op::BitAnd | Op::BitOr | Op::BitXor => {
                call(&format!("int_{op:?}").to_lowercase())
            }
        })
    }
}

/// Which of the prelude's pools an input of this type is drawn from.
pub fn kind(ty: &Type) -> &'static str {
    let unboxed = if let Type::Ref(java) = ty { java.unboxed() } else { None };
    match (ty, unboxed) {
        (Type::Prim(Prim::Boolean), _) => "boolean",
        (Type::Prim(prim), _) if prim.is_floating() => "float",
        (Type::Prim(_), _) => "int",
        (_, Some(Prim::Boolean)) => "boxed_boolean",
        (_, Some(prim)) if prim.is_floating() => "boxed_float",
        (_, Some(_)) => "boxed_int",
        (Type::Ref(java), _) if java.is_string() => "string",
        (Type::Ref(_), _) => "object",
        _ => "text",
    }
}
