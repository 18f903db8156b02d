//! Spells proved plans as Java. It works from the plan, and never looks at the loop's text.
//!
//! `block` lays out the whole; `pass`, `reduce` and `merge` the parallel part; `statement`, `term` and `operation` the
//! transformers. Generated code declares no class, so that a task captures nothing but the values that it reads.

mod block;
mod edit;
mod guard;
mod inline;
mod join;
mod lines;
mod merge;
mod monitor;
mod names;
mod operation;
mod pass;
mod reduce;
mod results;
mod runtime;
mod source;
mod statement;
mod store;
mod syntax;
mod term;
mod tuple;
mod types;
mod writer;

use std::collections::BTreeMap;

pub use edit::{Edit, apply};
pub use runtime::runtime_files;

use self::lines::encodable;
use self::names::Names;
use self::types::Types;
use self::writer::{Scope, Writer};
use crate::ir::{Fragment, Plan, Reason, Refusal};
use crate::java::Layout;

/// The edits that put `plans`, cheapest first, in front of the fragment's loop in `text`.
pub fn rewrite(fragment: &Fragment, plans: &[Plan], text: &str) -> Result<Vec<Edit>, Refusal> {
    let (start, end) = (fragment.origin.region.start as usize, fragment.origin.region.end as usize);
    let (Some(plan), Some(before), Some(after)) = (plans.first(), text.get(..start), text.get(end..)) else {
        return Err(Refusal::new(Reason::Internal, "the loop has no plan, or is no longer in its file"));
    };
    let short = BTreeMap::new();
    let (types, names) = (Types::new(fragment, &short), Names::of(fragment));
    let opening = Writer { fragment, plan, types, names, scope: Scope::default() }.opening(plans);

    let layout = Layout::of(text);
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let margin = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
    let new_line = format!("{}{margin}", layout.line_end);
    // A comment after the loop stays on the loop's line. Any other text there gets a line of its own.
    let rest = after.split(['\n', '\r']).next().unwrap_or_default();
    let is_comment = rest.trim().is_empty() || rest.trim().starts_with("//") && !rest.contains("\\u");
    let (closing_at, tail) = if is_comment { (end + rest.len(), "") } else { (end, new_line.as_str()) };
    Ok(vec![
        Edit { at: start, text: encodable(&opening.render(&layout, margin), text) },
        Edit { at: closing_at, text: format!("{new_line}}}{new_line}// casper: end{tail}") },
    ])
}
