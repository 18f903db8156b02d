//! Spells proved plans as Java. It works from the plan, and never looks at the loop's text.
//!
//! `block` lays out the whole; `pass`, `reduce` and `merge` the parallel part; `statement`, `term` and `operation` the
//! transformers. Generated code declares no class, so that a task captures nothing but the values that it reads.

mod block;
mod column;
mod cuts;
mod dense;
mod edit;
mod guard;
mod handover;
mod header;
mod inline;
mod join;
mod lines;
mod merge;
mod monitor;
mod names;
mod operation;
mod overhead;
mod overload;
mod pass;
mod reduce;
mod results;
mod rounds;
mod runtime;
mod source;
mod speculation;
mod split;
mod statement;
mod store;
mod substrings;
mod surroundings;
mod syntax;
mod term;
mod tuple;
mod types;
mod work;
mod writer;

pub use edit::{Edit, apply};
pub use runtime::runtime_files;
pub use surroundings::Surroundings;

use self::edit::{after, margin_at};
use self::lines::{Lines, commented, encodable};
use self::names::Names;
use self::types::Types;
use self::writer::{Scope, Writer};
use crate::ir::{Executable, Fragment, Plan, Reason, Refusal};
use crate::java::Formatting;

/// The edits that put `plans`, cheapest first, in front of the fragment's loop in `text`. The text of each lies between
/// `casper: begin` and `casper: end`.
pub fn rewrite(
    fragment: &Fragment,
    around: &Surroundings,
    executable: &Executable,
    text: &str,
) -> Result<Vec<Edit>, Refusal> {
    let plans: &[Plan] = &executable.alternatives.iter().map(|it| it.proved.clone()).collect::<Vec<_>>();
    let (start, end) = (fragment.origin.region.start as usize, fragment.origin.region.end as usize);
    let (Some(plan), Some(_)) = (plans.first(), text.get(start..end)) else {
        return Err(Refusal::new(Reason::Internal, "the loop has no plan, or is no longer in its file"));
    };
    let (types, names) = (Types::new(fragment, around), Names::of(fragment));
    let tuned: Vec<Plan> = executable.alternatives.iter().map(|it| it.tuned.clone()).collect();
    let mut writer = Writer { fragment, plan, types, names, scope: Scope::default() };
    let (early, mut edits) = around.handover.as_ref().map(|it| writer.hand_over(it, text)).unwrap_or_default();
    let mut carriers = Lines::default();
    let in_header = writer.declare_carriers(text, &mut carriers);
    let opening = writer.opening(plans, &tuned, early, &carriers);

    let (formatting, margin) = (Formatting::of(text), margin_at(text, start));
    let new_line = format!("{}{margin}", formatting.line_end);
    let closing = format!("{new_line}/* casper: begin {} */ }} /* casper: end */{new_line}", commented(&fragment.id));
    let first = Edit { at: start, text: encodable(&opening.render(&formatting, margin), text) };
    let block = [first].into_iter().chain(in_header).chain([after(text, end, encodable(&closing, text))]);
    // Of two edits at one offset, the earlier comes first.
    edits.sort_by_key(|edit| edit.at);
    let position = edits.partition_point(|edit| edit.at <= start);
    edits.splice(position..position, block);
    Ok(edits)
}
