//! The IR as text: full listings for debugging, and summaries in the paper's notation.

mod listing;
mod names;
mod parse;
mod print;
mod syntax;

pub use names::Names;
pub use syntax::Summary;
