//! Changes to a file's text. They only ever insert, so the user's own bytes stay.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    /// A byte offset into the decoded text.
    pub at: usize,
    pub text: String,
}

/// The text with the edits. Of two edits at one offset, the earlier in `edits` comes first.
pub fn apply<'a>(text: &str, edits: impl IntoIterator<Item = &'a Edit>) -> String {
    let mut edits: Vec<_> = edits.into_iter().collect();
    edits.sort_by_key(|edit| edit.at);
    let (mut edited, mut copied) = (String::new(), 0);
    for edit in edits {
        edited.extend([&text[copied..edit.at], &edit.text]);
        copied = edit.at;
    }
    edited + &text[copied..]
}

/// The indentation of the line that holds this offset.
pub fn margin_at(text: &str, offset: usize) -> &str {
    let line = text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Inserts whole lines after the code that ends at `offset`. A comment there stays on the line of that code.
pub fn after(text: &str, offset: usize, lines: String) -> Edit {
    let rest = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
    let ends_line = offset + rest.len() < text.len() && !rest.contains("\\u");
    if ends_line && (rest.trim().is_empty() || rest.trim().starts_with("//")) {
        Edit { at: offset + rest.len(), text: lines.trim_end().to_owned() }
    } else {
        Edit { at: offset, text: lines }
    }
}
