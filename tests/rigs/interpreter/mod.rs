//! Runs whole fragments and summaries, so that tests can compare what the IR says with what a JVM does.
//!
//! Opaque code is Java text. The interpreter knows the expressions that the notation can spell, over a small part of
//! the JDK; on anything else it says [`Trouble::Unsupported`], and never guesses.

mod cells;
mod heap;
mod library;
mod notation;
mod operators;
mod step;

pub use heap::{Object, boxed, string};
pub use notation::evaluate;
pub use step::{Ending, Interpreter, World};

use crate::ir::Unspecified;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// Java code threw an exception of this class of `java.lang`.
    Thrown(&'static str),
    /// The step fails, so the original loop would run.
    Fails(String),
    /// The IR itself is wrong: an operator got operands on which it has no meaning, say.
    Faulty(String),
    Unsupported(String),
}

impl From<Unspecified> for Trouble {
    fn from(unspecified: Unspecified) -> Trouble {
        Trouble::Faulty(unspecified.to_string())
    }
}

type Interpreted<T> = Result<T, Trouble>;

const NULL_POINTER: Trouble = Trouble::Thrown("NullPointerException");

fn unsupported<T>(what: impl ToString) -> Interpreted<T> {
    Err(Trouble::Unsupported(what.to_string()))
}
