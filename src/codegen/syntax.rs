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
pub struct JavaExpr {
    text: String,
    precedence: Precedence,
    /// What javac will take it for, which need not be the type of the term that it spells.
    pub ty: Type,
    /// It has that type only where one is expected: a diamond, a call of a generic method, a lambda.
    pub inferred: bool,
    /// Its value, if it is an `int` or `long` literal.
    literal: Option<i64>,
}

impl JavaExpr {
    pub fn new(text: impl Into<String>, precedence: Precedence, ty: &Type) -> JavaExpr {
        JavaExpr { text: text.into(), precedence, ty: ty.clone(), inferred: false, literal: None }
    }

    pub fn primary(text: impl Into<String>, ty: &Type) -> JavaExpr {
        JavaExpr::new(text, Precedence::Primary, ty)
    }

    pub fn null() -> JavaExpr {
        JavaExpr::primary("null", &Type::Ref(JavaType::Null))
    }

    /// The same expression, which is known to have this type.
    pub fn retyped(self, ty: &Type) -> JavaExpr {
        JavaExpr { ty: ty.clone(), ..self }
    }

    /// Whether it is this number, as an `int` or `long` literal.
    pub fn is(&self, value: i64) -> bool {
        self.literal == Some(value)
    }

    /// Its value, if it is an `int` literal.
    pub fn as_int(&self) -> Option<i64> {
        self.literal.filter(|_| self.ty == Type::INT)
    }

    /// The text, in brackets unless it binds at least this tightly.
    pub fn at(&self, least: Precedence) -> String {
        if self.precedence >= least { self.text.clone() } else { format!("({})", self.text) }
    }

    /// `self.member`.
    pub fn dot(&self, member: impl fmt::Display, ty: &Type) -> JavaExpr {
        JavaExpr::primary(format!("{}.{member}", self.at(Precedence::Primary)), ty)
    }

    /// `self[index]`.
    pub fn element(&self, index: &JavaExpr, ty: &Type) -> JavaExpr {
        JavaExpr::primary(format!("{}[{index}]", self.at(Precedence::Primary)), ty)
    }

    /// The object after those of these calls that are wanted. Each call returns the object, or one like it.
    pub fn configured<const N: usize>(self, calls: [(bool, &str); N]) -> JavaExpr {
        calls.into_iter().filter(|(wanted, _)| *wanted).fold(self, |object, (_, call)| object.dot(call, &object.ty))
    }

    pub fn binary(&self, operator: &str, precedence: Precedence, right: &JavaExpr, ty: &Type) -> JavaExpr {
        let operand = |side: &JavaExpr, is_left: bool| {
            // Few readers know how these rank, so they are always bracketed.
            let obscure = matches!(
                precedence,
                Precedence::BitOr | Precedence::BitXor | Precedence::BitAnd | Precedence::Shift | Precedence::Equality
            ) && side.precedence < Precedence::Multiplicative;
            let chains = is_left && side.precedence == precedence && precedence != Precedence::Equality;
            if chains || side.precedence > precedence && !obscure { side.text.clone() } else { format!("({side})") }
        };
        JavaExpr::new(format!("{} {operator} {}", operand(self, true), operand(right, false)), precedence, ty)
    }

    /// Brackets keep two signs apart, since `--x` would be another operator.
    pub fn prefixed(&self, operator: char) -> JavaExpr {
        let least = if self.text.starts_with(operator) { Precedence::Primary } else { Precedence::Unary };
        JavaExpr::new(format!("{operator}{}", self.at(least)), Precedence::Unary, &self.ty)
    }

    /// `spelled` is how to write `ty`. A minus needs brackets, since `(T) -x` would be a subtraction.
    pub fn cast(&self, spelled: &str, ty: &Type) -> JavaExpr {
        let least = if self.text.starts_with('-') { Precedence::Primary } else { Precedence::Unary };
        JavaExpr::new(format!("({spelled}) {}", self.at(least)), Precedence::Unary, ty)
    }

    pub fn cast_to(&self, prim: Prim) -> JavaExpr {
        if self.ty == Type::Prim(prim) { self.clone() } else { self.cast(prim.keyword(), &Type::Prim(prim)) }
    }

    /// A number as Rust prints it, and its suffix.
    pub fn number(text: String, prim: Prim) -> JavaExpr {
        let precedence = if text.starts_with('-') { Precedence::Unary } else { Precedence::Primary };
        JavaExpr::new(text, precedence, &Type::Prim(prim))
    }

    pub fn integer(value: i64, prim: Prim) -> JavaExpr {
        match (prim, u8::try_from(value)) {
            (Prim::Long, _) => JavaExpr { literal: Some(value), ..JavaExpr::number(format!("{value}L"), prim) },
            (Prim::Char, Ok(ascii @ b' '..=b'~')) if !b"'\\".contains(&ascii) => {
                JavaExpr::number(format!("'{}'", ascii as char), prim)
            }
            _ => JavaExpr::int(value).cast_to(prim),
        }
    }

    pub fn int(value: i64) -> JavaExpr {
        JavaExpr { literal: Some(value), ..JavaExpr::number(value.to_string(), Prim::Int) }
    }

    pub fn character(ascii: char) -> JavaExpr {
        JavaExpr::integer(u32::from(ascii).into(), Prim::Char)
    }
}

impl fmt::Display for JavaExpr {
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
