//! The IR as text: full listings for debugging, and summaries in the paper's notation.
//!
//! Both spell terms as `Formula`s (`syntax`), under the names that `names` gives them. `listing` writes the listings.
//! `summary` derives a summary: `by_output` splits fused groups, `transformer` spells a pass, `tidy` shortens it, and
//! `polish` brings it closer to the paper. `print` and `parse` turn the notation into text and back.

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
