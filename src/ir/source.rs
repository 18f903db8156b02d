//! What a loop ranges over, and all that the other stages need to know of each kind.

use serde::{Deserialize, Serialize};

use super::{Stmt, Term, VarId};

/// What a loop ranges over. Its terms are evaluated once, before the first element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// `index` (an `int` or `long`) takes the values `start + k * step` for `k` from 0 below `count`, a `long` that may
    /// be negative. Analysis has required that this does not overflow.
    Range { index: VarId, start: Term, step: Term, count: Term },
    /// The elements of an `Iterable` that is not null, is `Known`, and that the loop does not change.
    Elements { element: VarId, collection: Term },
    /// The lines of a file; only outermost. `path` is a `Path`, `File` or `String`, and `charset` a `Charset` or its
    /// name; without one, the reader's default. The loop starts after `skip` lines.
    Lines { line: VarId, path: Term, charset: Option<Term>, reader: Reader, skip: u32 },
    /// Only in a plan, for an inner loop: those elements of `source` (which mentions only the prologue's variables)
    /// whose key equals `probe`, in order. Keys are compared with `==` if primitive, else with `equals`. `key` is
    /// computed by `build` from the element, once for the whole loop, and if that fails so does the plan.
    Matches { source: Box<Source>, build: Vec<Stmt>, key: Term, probe: Term },
}

/// Which class's idea of lines and of malformed bytes holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reader {
    /// `Files.newBufferedReader`: UTF-8 by default, and throws on malformed bytes.
    Strict,
    /// `InputStreamReader` and `FileReader`: the default charset, and replaces malformed bytes.
    Lenient,
    /// `Scanner.nextLine`: the default charset.
    Scanner,
}

impl Source {
    pub fn element(&self) -> VarId {
        match self {
            Source::Range { index: var, .. }
            | Source::Elements { element: var, .. }
            | Source::Lines { line: var, .. } => *var,
            Source::Matches { source, .. } => source.element(),
        }
    }

    /// The terms evaluated before the first element.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Source::Range { start, step, count, .. } => vec![start, step, count],
            Source::Elements { collection, .. } => vec![collection],
            Source::Lines { path, charset, .. } => std::iter::once(path).chain(charset).collect(),
            Source::Matches { source, probe, .. } => source.terms().into_iter().chain([probe]).collect(),
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Source::Range { start, step, count, .. } => vec![start, step, count],
            Source::Elements { collection, .. } => vec![collection],
            Source::Lines { path, charset, .. } => std::iter::once(path).chain(charset).collect(),
            Source::Matches { source, probe, .. } => source.terms_mut().into_iter().chain([probe]).collect(),
        }
    }
}
