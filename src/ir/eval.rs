//! Values, and the meaning of terms: Java's, exactly.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Constant, Kind, Op, Prim, Term, Type};

/// Two values are `==` if no Java program can tell them apart, except by the identity of a box or a string, or by a
/// NaN's payload. So NaN equals itself here, and 0.0 differs from -0.0.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    /// Any integral type, within its range.
    Int(i64),
    /// The bits of a `double`, or of a widened `float`. Make one with `Value::float`.
    Float(u64),
    Null,
    Boxed(Prim, Arc<Value>),
    /// A `String`.
    String(Arc<[u16]>),
    /// Any other object, or a `Heap`. What the number stands for is the environment's business.
    Object(u64),
    Text(Arc<[u16]>),
    Seq(Arc<Vec<Value>>),
}

/// An operator met operands on which it has no meaning: null, a zero divisor, or values of the wrong type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is unspecified on its operands")]
pub struct Unspecified(pub Op);

/// Supplies what `eval` cannot work out from a term alone: the values of its leaves and of opaque operations.
pub trait Environment {
    type Error: From<Unspecified>;

    /// The value of a `Var`, `State`, `Terminal`, `Left` or `Right`, or of a `Read` with these keys.
    fn lookup(&mut self, term: &Term, keys: &[Value]) -> Result<Value, Self::Error>;

    /// The value of `term`, an application of `op`, where it takes the JDK or the user's code to know: `Apply`,
    /// `Known`, the `Big` operators, `Text` of a floating-point number, and `Unbox`, `Text` or `Before` of an `Object`.
    /// Only `Apply` is given a null.
    fn opaque(&mut self, op: Op, args: &[Value], term: &Term) -> Result<Value, Self::Error>;
}

impl Value {
    pub fn float(value: f64) -> Value {
        // The choice is made between bit patterns, since Rust's optimiser may replace one floating-point NaN by
        // another.
        Value::Float(if value.is_nan() { f64::NAN.to_bits() } else { value.to_bits() })
    }

    /// Narrows, as a cast to the integral type `prim` does.
    pub fn wrapped(value: i64, prim: Prim) -> Value {
        Value::Int(match prim {
            Prim::Byte => i64::from(value as i8),
            Prim::Short => i64::from(value as i16),
            Prim::Char => i64::from(value as u16),
            Prim::Int => i64::from(value as i32),
            _ => value,
        })
    }

    pub fn text(text: &str) -> Value {
        Value::Text(text.encode_utf16().collect())
    }

    /// Zero, false, null or empty.
    #[cfg(test)]
    pub fn default_of(ty: &Type) -> Value {
        match ty {
            Type::Prim(Prim::Boolean) => Value::Bool(false),
            Type::Prim(prim) if prim.is_floating() => Value::float(0.0),
            Type::Prim(_) => Value::Int(0),
            Type::Ref(_) => Value::Null,
            Type::Text => Value::text(""),
            Type::Seq(_) => Value::Seq(Arc::default()),
            Type::Heap => Value::Object(0),
        }
    }

    pub fn of(constant: &Constant, ty: &Type) -> Value {
        match constant {
            Constant::Bool(value) => Value::Bool(*value),
            Constant::Int(value) => Value::Int(*value),
            Constant::Float(bits) => Value::float(f64::from_bits(*bits)),
            Constant::Str(units) if ty.is_ref() => Value::String(units.as_slice().into()),
            Constant::Str(units) => Value::Text(units.as_slice().into()),
        }
    }

    /// The constant that has this value, if there is one.
    pub fn to_term(&self, ty: &Type) -> Option<Term> {
        let kind = match self {
            Value::Bool(value) => Kind::Const(Constant::Bool(*value)),
            Value::Int(value) => Kind::Const(Constant::Int(*value)),
            Value::Float(bits) => Kind::Const(Constant::Float(*bits)),
            Value::Text(units) => Kind::Const(Constant::Str(units.to_vec())),
            Value::Null => Kind::Null,
            _ => return None,
        };
        Some(Term::new(kind, ty.clone()))
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    #[cfg(test)]
    pub fn as_int(&self) -> Option<i64> {
        if let Value::Int(value) = self { Some(*value) } else { None }
    }

    pub fn as_float(&self) -> Option<f64> {
        if let Value::Float(bits) = self { Some(f64::from_bits(*bits)) } else { None }
    }
}

pub fn eval<E: Environment>(term: &Term, env: &mut E) -> Result<Value, E::Error> {
    let all = |terms: &[Term], env: &mut E| terms.iter().map(|term| eval(term, env)).collect::<Result<Vec<_>, _>>();
    match term.kind() {
        Kind::Const(constant) => Ok(Value::of(constant, term.ty())),
        Kind::Null => Ok(Value::Null),
        Kind::Read(_, keys) => {
            let keys = all(keys, env)?;
            env.lookup(term, &keys)
        }
        Kind::Op(op, args) => match (op, args.as_slice()) {
            (Op::And, [a, b]) => Ok(Value::Bool(eval(a, env)?.is_true() && eval(b, env)?.is_true())),
            (Op::Or, [a, b]) => Ok(Value::Bool(eval(a, env)?.is_true() || eval(b, env)?.is_true())),
            (Op::Cond, [cond, then, otherwise]) => eval(if eval(cond, env)?.is_true() { then } else { otherwise }, env),
            (_, [a]) => operate(*op, &[eval(a, env)?], term, env),
            (_, [a, b]) => operate(*op, &[eval(a, env)?, eval(b, env)?], term, env),
            _ => operate(*op, &all(args, env)?, term, env),
        },
        _ => env.lookup(term, &[]),
    }
}

/// The value of `term`, an application of `op`, given its operands' values.
pub fn operate<E: Environment>(op: Op, args: &[Value], term: &Term, env: &mut E) -> Result<Value, E::Error> {
    use Value::{Bool, Boxed, Float, Int, Null, Object};
    let prim = term.ty().prim();
    let operand = || term.children().first().and_then(|child| child.ty().prim());
    let value = match (op, args) {
        (Op::Apply(_), _) => return env.opaque(op, args, term),
        (Op::Cond, [Bool(cond), then, otherwise]) => Some(if *cond { then } else { otherwise }.clone()),
        (Op::Eq, [Float(a), Float(b)]) => Some(Bool(f64::from_bits(*a) == f64::from_bits(*b))),
        (Op::Eq, [a, b]) => Some(Bool(a == b)),
        (Op::Cast, [a]) => prim.and_then(|to| cast(a, to)),
        (Op::Box, [a]) => operand().map(|prim| Boxed(prim, Arc::new(a.clone()))),
        (Op::Unbox, [Boxed(_, a)]) => Some(Value::clone(a)),
        (Op::Text, [Boxed(_, a)]) if matches!(**a, Float(_)) => return env.opaque(op, args, term),
        (Op::Text, [Float(_) | Object(_)]) | (Op::Unbox, [Object(_)]) => return env.opaque(op, args, term),
        (Op::Text, [a]) => text(a, operand()),
        (Op::Concat, [Value::Text(a), Value::Text(b)]) => Some(Value::Text([&**a, &**b].concat().into())),
        (Op::String, [Value::Text(a)]) => Some(Value::String(a.clone())),
        (Op::Push, [Value::Seq(items), item]) => {
            Some(Value::Seq(Arc::new(items.iter().chain([item]).cloned().collect())))
        }
        (Op::Known, [Null]) => Some(Bool(true)),
        (_, [Null] | [Null, _] | [_, Null]) => None,
        (Op::Known | Op::BigAdd | Op::BigMul | Op::BigNeg | Op::Largest, _)
        | (Op::Before, [Object(_), _] | [_, Object(_)]) => {
            return env.opaque(op, args, term);
        }
        (Op::Before, [a, b]) => compare(a, b).map(|order| Bool(order.is_lt())),
        (Op::Not, [Bool(a)]) => Some(Bool(!a)),
        (Op::And | Op::BitAnd, [Bool(a), Bool(b)]) => Some(Bool(a & b)),
        (Op::Or | Op::BitOr, [Bool(a), Bool(b)]) => Some(Bool(a | b)),
        (Op::BitXor, [Bool(a), Bool(b)]) => Some(Bool(a ^ b)),
        (_, [Int(a)]) => prim.and_then(|prim| integral(op, *a, 0, prim)),
        (_, [Int(a), Int(b)]) => prim.and_then(|prim| integral(op, *a, *b, prim)),
        (_, [Float(a)]) => prim.and_then(|prim| floating(op, f64::from_bits(*a), 0.0, prim)),
        (_, [Float(a), Float(b)]) => prim.and_then(|prim| floating(op, f64::from_bits(*a), f64::from_bits(*b), prim)),
        _ => None,
    };
    value.ok_or_else(|| Unspecified(op).into())
}

fn integral(op: Op, a: i64, b: i64, prim: Prim) -> Option<Value> {
    let long = prim == Prim::Long;
    let distance = b & if long { 63 } else { 31 };
    let result = match op {
        Op::Lt => return Some(Value::Bool(a < b)),
        Op::Le => return Some(Value::Bool(a <= b)),
        Op::Add => a.wrapping_add(b),
        Op::Sub => a.wrapping_sub(b),
        Op::Mul => a.wrapping_mul(b),
        Op::Div if b != 0 => a.wrapping_div(b),
        Op::Rem if b != 0 => a.wrapping_rem(b),
        Op::Neg => a.wrapping_neg(),
        Op::Min => a.min(b),
        Op::Max => a.max(b),
        Op::Abs => a.wrapping_abs(),
        Op::BitAnd => a & b,
        Op::BitOr => a | b,
        Op::BitXor => a ^ b,
        Op::BitNot => !a,
        Op::Shl => a << distance,
        Op::Shr => a >> distance,
        Op::Ushr if long => (a as u64 >> distance) as i64,
        Op::Ushr => i64::from(a as u32 >> distance),
        _ => return None,
    };
    Some(Value::wrapped(result, prim))
}

/// A `double` has more than twice a `float`'s digits, so rounding its result again gives the `float` operator's.
fn floating(op: Op, a: f64, b: f64, prim: Prim) -> Option<Value> {
    let result = match op {
        Op::Lt => return Some(Value::Bool(a < b)),
        Op::Le => return Some(Value::Bool(a <= b)),
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Mul => a * b,
        Op::Div => a / b,
        Op::Rem => a % b,
        Op::Neg => -a,
        Op::Abs => a.abs(),
        Op::Min | Op::Max if a.is_nan() || b.is_nan() => f64::NAN,
        Op::Min => std::cmp::min_by(a, b, f64::total_cmp),
        Op::Max => std::cmp::max_by(a, b, f64::total_cmp),
        _ => return None,
    };
    Some(Value::float(if prim == Prim::Float { f64::from(result as f32) } else { result }))
}

fn cast(value: &Value, to: Prim) -> Option<Value> {
    Some(match (value, to) {
        (Value::Bool(_), Prim::Boolean) => value.clone(),
        (_, Prim::Boolean) => return None,
        (Value::Int(a), Prim::Float) => Value::float(f64::from(*a as f32)),
        (Value::Int(a), Prim::Double) => Value::float(*a as f64),
        (Value::Int(a), _) => Value::wrapped(*a, to),
        (_, Prim::Float) => Value::float(f64::from(value.as_float()? as f32)),
        (_, Prim::Double) => Value::float(value.as_float()?),
        (_, Prim::Long) => Value::Int(value.as_float()? as i64),
        // Saturates at `int`, then narrows (JLS 5.1.3).
        _ => Value::wrapped(i64::from(value.as_float()? as i32), to),
    })
}

fn text(value: &Value, prim: Option<Prim>) -> Option<Value> {
    match value {
        Value::Int(unit) if prim == Some(Prim::Char) => Some(Value::Text([*unit as u16].into())),
        Value::Int(number) => Some(Value::text(&number.to_string())),
        Value::Bool(truth) => Some(Value::text(&truth.to_string())),
        Value::Null => Some(Value::text("null")),
        Value::Boxed(prim, inner) => text(inner, Some(*prim)),
        Value::String(units) | Value::Text(units) => Some(Value::Text(units.clone())),
        _ => None,
    }
}

/// The natural order. The one NaN is positive, so `total_cmp` is `Double.compare`.
fn compare(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Boxed(_, a), Value::Boxed(_, b)) => compare(a, b),
        (Value::Bool(a), Value::Bool(b)) => Some(a.cmp(b)),
        (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
        (Value::String(a) | Value::Text(a), Value::String(b) | Value::Text(b)) => Some(a.cmp(b)),
        _ => Some(a.as_float()?.total_cmp(&b.as_float()?)),
    }
}
