//! The IR as text: full listings for debugging, and summaries in the paper's notation.

mod listing;
mod names;
mod parse;
mod polish;
mod print;
mod summary;
mod syntax;
mod tidy;
mod transformer;

pub use names::Names;
pub use syntax::{Expr, Function, Summary};
#[cfg(test)]
pub(super) use syntax::{Action, Binary, Literal, Unary};
