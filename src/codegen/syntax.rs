//! Java expressions as text, with what it takes to combine them: precedence and static type.

use std::fmt;

use crate::ir::{JavaType, Prim, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Conditional,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Relational,
    Shift,
    Additive,
    Multiplicative,
    Unary,
    Primary,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub text: String,
    pub precedence: Precedence,
    /// What javac will take it for, which need not be the type of the term that it spells.
    pub ty: Type,
    /// It has that type only where one is expected: a diamond, a call of a generic method, a lambda.
    pub inferred: bool,
}

impl Expr {
    pub fn new(text: impl Into<String>, precedence: Precedence, ty: &Type) -> Expr {
        Expr { text: text.into(), precedence, ty: ty.clone(), inferred: false }
    }

    pub fn primary(text: impl Into<String>, ty: &Type) -> Expr {
        Expr::new(text, Precedence::Primary, ty)
    }

    pub fn null() -> Expr {
        Expr::primary("null", &Type::Ref(JavaType::Null))
    }

    /// The text, in brackets unless it binds at least this tightly.
    pub fn at(&self, least: Precedence) -> String {
        if self.precedence >= least { self.text.clone() } else { format!("({})", self.text) }
    }

    /// `self.member`.
    pub fn dot(&self, member: impl fmt::Display, ty: &Type) -> Expr {
        Expr::primary(format!("{}.{member}", self.at(Precedence::Primary)), ty)
    }

    pub fn binary(&self, operator: &str, precedence: Precedence, right: &Expr, ty: &Type) -> Expr {
        let operand = |side: &Expr, is_left: bool| {
            // Few readers know how these rank, so they are always bracketed.
            let obscure = matches!(
                precedence,
                Precedence::BitOr | Precedence::BitXor | Precedence::BitAnd | Precedence::Shift | Precedence::Equality
            ) && side.precedence < Precedence::Multiplicative;
            let chains = is_left && side.precedence == precedence && precedence != Precedence::Equality;
            if chains || side.precedence > precedence && !obscure { side.text.clone() } else { format!("({side})") }
        };
        Expr::new(format!("{} {operator} {}", operand(self, true), operand(right, false)), precedence, ty)
    }

    pub fn prefixed(&self, operator: char) -> Expr {
        let least = if self.text.starts_with(operator) { Precedence::Primary } else { Precedence::Unary };
        Expr::new(format!("{operator}{}", self.at(least)), Precedence::Unary, &self.ty)
    }

    /// `spelled` is how to write `ty`.
    pub fn cast(&self, spelled: &str, ty: &Type) -> Expr {
        let least = if self.text.starts_with('-') { Precedence::Primary } else { Precedence::Unary };
        Expr::new(format!("({spelled}) {}", self.at(least)), Precedence::Unary, ty)
    }

    pub fn cast_to(&self, prim: Prim) -> Expr {
        if self.ty == Type::Prim(prim) { self.clone() } else { self.cast(prim.keyword(), &Type::Prim(prim)) }
    }

    /// A number as Rust prints it, and its suffix.
    pub fn number(text: String, prim: Prim) -> Expr {
        let precedence = if text.starts_with('-') { Precedence::Unary } else { Precedence::Primary };
        Expr::new(text, precedence, &Type::Prim(prim))
    }

    pub fn integer(value: i64, prim: Prim) -> Expr {
        match (prim, u8::try_from(value)) {
            (Prim::Long, _) => Expr::number(format!("{value}L"), prim),
            (Prim::Char, Ok(ascii @ b' '..=b'~')) if !b"'\\".contains(&ascii) => {
                Expr::number(format!("'{}'", ascii as char), prim)
            }
            _ => Expr::number(value.to_string(), Prim::Int).cast_to(prim),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A string literal, all in ASCII.
pub fn quoted_units(units: impl IntoIterator<Item = u16>) -> String {
    let spell = |unit: u16| match u8::try_from(unit) {
        Ok(b'\n') => "\\n".to_owned(),
        Ok(b'\r') => "\\r".to_owned(),
        Ok(b'\t') => "\\t".to_owned(),
        Ok(special @ (b'"' | b'\\')) => format!("\\{}", special as char),
        Ok(plain @ b' '..=b'~') => (plain as char).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    format!("\"{}\"", units.into_iter().map(spell).collect::<String>())
}

pub fn quoted(text: &str) -> String {
    quoted_units(text.encode_utf16())
}

/// Arguments of a call.
pub fn listed<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
