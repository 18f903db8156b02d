//! The plain data that lowering computes with. Nothing here knows where lowering stands.

mod cell;
mod operation;
mod provenance;
mod terms;

pub use self::cell::{Address, Cell, Changed, Holder, Located, Measure, Part};
pub use self::operation::{NULL_POINTER, Opaque, VIEWS, pieces};
pub use self::provenance::{Entry, Name, Provenance, Spot};
pub use self::terms::{arithmetic, constant, string, test};
use crate::ir::{JavaType, Prim, Term};

pub const BOOLEAN: JavaType = JavaType::Prim(Prim::Boolean);

pub const INT: JavaType = JavaType::Prim(Prim::Int);

/// The result of a Java expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub term: Term,
    /// Java's static type.
    pub ty: JavaType,
    pub from: Provenance,
}

impl Value {
    /// A value that nothing can alias: a primitive, an immutable object or null.
    pub fn plain(term: Term, ty: JavaType) -> Value {
        Value { term, ty, from: Provenance::default() }
    }

    pub fn primitive(term: Term) -> Value {
        let ty = term.ty().prim().map_or(JavaType::Unknown, JavaType::Prim);
        Value::plain(term, ty)
    }

    pub fn void() -> Value {
        Value::plain(Term::bool(false), JavaType::Void)
    }
}
