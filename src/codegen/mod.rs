//! Spells proved plans as Java.

mod edit;
mod runtime;

pub use edit::{Edit, apply};
pub use runtime::runtime_files;

use crate::ir::{Fragment, Plan, Reason, Refusal};

/// The edits that put `plans`, cheapest first, in front of the fragment's loop in `text`.
pub fn rewrite(_fragment: &Fragment, _plans: &[Plan], _text: &str) -> Result<Vec<Edit>, Refusal> {
    Err(Refusal::new(Reason::Unsupported, "no Java can be generated for this plan"))
}
