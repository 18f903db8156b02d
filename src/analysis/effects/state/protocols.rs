//! The calls of `equals`, `hashCode`, `toString` and `compareTo` that libraries make for the code.

use std::collections::{HashMap, HashSet};

use super::{CodeSite, Progress, Value};
use crate::analysis::effects::callee::Protocol;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ProtocolCall {
    pub protocol: Protocol,
    pub receivers: Value,
    pub others: Value,
    pub allows_addresses: bool,
}

#[derive(Default)]
pub struct ProtocolCalls {
    /// The calls of this traversal.
    progress: HashMap<ProtocolCall, Progress>,
    allows_addresses: bool,
    /// The calls of a formatter whose pattern is a constant without `%h`.
    unhashed_formats: HashSet<CodeSite>,
}

impl ProtocolCalls {
    pub fn forget_progress(&mut self) {
        self.progress.clear();
    }

    pub fn progress(&self, call: &ProtocolCall) -> Progress {
        self.progress.get(call).copied().unwrap_or(Progress::NotStarted)
    }

    pub fn set_progress(&mut self, call: ProtocolCall, progress: Progress) {
        self.progress.insert(call, progress);
    }

    /// Whether a result may depend on addresses here, because a hash only chooses a bucket or a text only words an
    /// exception.
    pub fn allows_addresses(&self) -> bool {
        self.allows_addresses
    }

    /// Gives the previous setting.
    pub fn allow_addresses(&mut self, is_allowed: bool) -> bool {
        std::mem::replace(&mut self.allows_addresses, is_allowed)
    }

    pub fn note_unhashed_format(&mut self, site: CodeSite) {
        self.unhashed_formats.insert(site);
    }

    /// Whether the formatter that is called at this site may call `hashCode`.
    pub fn format_may_hash(&self, site: CodeSite) -> bool {
        !self.unhashed_formats.contains(&site)
    }
}
