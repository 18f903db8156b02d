//! Other values to try for an unknown. The operands of a comparison that went the wrong way are the best hints.

use std::sync::Arc;

use fastrand::Rng;

use super::unknowns::ordinary;
use crate::ir::{Prim, Type, Value};

/// A value of type `ty` to try in place of `value`. `operands` are those of a recent comparison.
pub fn other(value: &Value, ty: &Type, operands: &[Value; 2], random: &mut Rng) -> Value {
    let operand = &operands[random.usize(..2)];
    match (value, ty) {
        (Value::Bool(truth), _) => Value::Bool(!truth),
        (Value::Int(number), Type::Prim(prim)) => Value::wrapped(integer(*number, operands, random), *prim),
        (Value::Float(bits), Type::Prim(prim)) => floating(f64::from_bits(*bits), *prim, operands, random),
        (Value::Boxed(prim, inner), _) if random.usize(..4) > 0 => {
            Value::Boxed(*prim, Arc::new(other(inner, &Type::Prim(*prim), operands, random)))
        }
        (_, Type::Ref(java)) => match operand {
            Value::Boxed(prim, _) if java.unboxed().is_none_or(|own| own == *prim) => operand.clone(),
            Value::Object(_) | Value::String(_) if java.unboxed().is_none() && operand != value => operand.clone(),
            _ if *value == Value::Null || random.bool() => ordinary(ty, random.u32(..).into()),
            _ => Value::Null,
        },
        (_, Type::Text) if matches!(operand, Value::Text(_)) && operand != value => operand.clone(),
        (_, Type::Text) => Value::text(&random.u8(..).to_string()),
        _ => value.clone(),
    }
}

/// A way to tell how far apart two values are.
#[derive(Clone, Copy)]
pub enum Measure {
    Difference,
    /// Integers are closer the more of their low bits agree. Wrapping sums and products can be solved bit by bit.
    LowBits,
}

impl Measure {
    /// Any two values that are not numbers count as equally far.
    pub fn distance(self, operands: &[Value; 2]) -> u64 {
        match (self, operands) {
            (Measure::Difference, [Value::Int(a), Value::Int(b)]) => a.abs_diff(*b),
            (Measure::LowBits, [Value::Int(a), Value::Int(b)]) => u64::from(64 - (a ^ b).trailing_zeros()),
            // The bits of numbers that are not negative sort as the numbers do.
            (_, [a, b]) => (real(a) - real(b)).abs().to_bits(),
        }
    }
}

fn integer(number: i64, operands: &[Value; 2], random: &mut Rng) -> i64 {
    let mut operands = operands.each_ref().map(|it| if let Value::Int(own) = it { *own } else { real(it) as i64 });
    random.shuffle(&mut operands);
    let [a, b] = operands;
    let (sign, nudge) = (if random.bool() { 1i64 } else { -1 }, random.i64(-1..=1));
    // Small powers are tried more often, since an `int` ignores the large ones.
    let bits = if random.bool() { 32 } else { 64 };
    match random.usize(..8) {
        0 => a.wrapping_add(nudge),
        1 => number.wrapping_add(a.wrapping_sub(b)).wrapping_add(nudge),
        2 => number ^ a ^ b,
        3 => random.i64(..) >> random.u32(48..64),
        _ => number.wrapping_add(sign << random.u32(..bits)),
    }
}

fn floating(number: f64, prim: Prim, operands: &[Value; 2], random: &mut Rng) -> Value {
    let mut operands = operands.each_ref().map(real);
    random.shuffle(&mut operands);
    let [a, b] = operands;
    let sign = if random.bool() { 1.0 } else { -1.0 };
    let moved = match random.usize(..8) {
        0 => a,
        1 => number + (a - b),
        2 => number * a / b,
        3 => [0.0, 0.5, 1.0, f64::INFINITY, f64::NAN][random.usize(..5)] * sign,
        _ => (if number.is_finite() { number } else { 0.0 }) + sign * 2f64.powi(random.i32(-30..50)),
    };
    Value::float(if prim == Prim::Float { f64::from(moved as f32) } else { moved })
}

fn real(value: &Value) -> f64 {
    match value {
        Value::Int(number) => *number as f64,
        Value::Boxed(_, inner) => real(inner),
        _ => value.as_float().unwrap_or_default(),
    }
}
