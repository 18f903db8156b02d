//! Changes to a file's text. They only ever insert, so the user's own bytes stay.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    /// A byte offset into the decoded text.
    pub at: usize,
    pub text: String,
}

/// Of two edits at one offset, the earlier in `edits` comes first.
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
