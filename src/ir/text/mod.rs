//! The IR as text: full listings for debugging, and summaries in the paper's notation.

mod by_output;
mod listing;
mod names;
mod parse;
mod polish;
mod print;
mod summary;
mod syntax;
#[cfg(test)]
mod tests;
mod tidy;
mod transformer;

pub use names::Names;
#[cfg(test)]
pub use syntax::{Action, Binary, Literal, Unary};
pub use syntax::{Formula, Function, Summary};
