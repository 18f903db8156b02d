//! Spells constants as Java.
//!
//! ```java
//! final byte SEPARATOR = 9;      // a use of it is spelt `((byte) 9L)`
//! ```

use crate::ir::{Constant, Piece, Prim};
use crate::java::ast::Expr;

/// The expression's value, if it is a constant. A copy of a constant variable would be no constant, nor would
/// `self.field`, and that would change what `case` and `?:` make of it.
pub fn constant_piece(expr: &Expr) -> Option<Piece> {
    let (Some(Constant::Float(bits)), Some(prim)) = (&expr.constant, expr.ty.prim()) else {
        return spelled_constant(expr).map(Piece::Text);
    };
    let number = match f64::from_bits(*bits) {
        value if value.is_nan() => "(0.0 / 0)".to_owned(),
        value if value.is_infinite() => format!("({:?} / 0)", value.signum()),
        value => format!("{value:?}"),
    };
    Some(Piece::Text(format!("(({}) {number})", prim.keyword())))
}

/// A constant other than a floating-point number, as an expression of the same type.
pub fn spelled_constant(expr: &Expr) -> Option<String> {
    Some(match (expr.constant.as_ref()?, expr.ty.prim()) {
        (Constant::Bool(value), _) => value.to_string(),
        (Constant::Str(units), _) => string_literal(units),
        (Constant::Int(value), Some(Prim::Int)) if *value >= 0 => value.to_string(),
        (Constant::Int(value), Some(prim)) => format!("(({}) {value}L)", prim.keyword()),
        _ => return None,
    })
}

/// A string literal on one line, which indentation cannot change.
pub fn string_literal(units: &[u16]) -> String {
    let escaped = units.iter().map(|unit| match u8::try_from(*unit) {
        Ok(byte @ (b'"' | b'\\')) => format!("\\{}", char::from(byte)),
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        Ok(byte) => format!("\\{byte:03o}"),
        Err(_) => format!("\\u{unit:04x}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
