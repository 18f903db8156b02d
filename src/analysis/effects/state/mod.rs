//! What a query knows so far, in parts that each own their state. None of them evaluates code.

mod containers;
mod exceptions;
mod fields;
mod findings;
mod frames;
mod heap;
mod initialiser;
mod limits;
mod outer_locals;
mod overrides;
mod protocols;
mod sublists;
mod work;
mod yields;

pub use containers::Containers;
pub use exceptions::Exceptions;
pub use fields::{Content, Fields};
pub use findings::{Behaviour, Findings};
pub use frames::{CodeSpan, Cost, Entry, Frames};
pub use heap::{At, CodeSite, Heap, Object, ObjectId, ObjectOrigin, Slot, Value, union};
pub use initialiser::RunningInitialiser;
pub use limits::Limits;
pub use outer_locals::OuterLocals;
pub use overrides::RejectedOverrides;
pub use protocols::{ProtocolCall, ProtocolCalls};
pub use sublists::Sublists;
pub use work::Work;
pub use yields::Yields;

/// How far the evaluation of a method has come in the current traversal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    NotStarted,
    Running,
    Done,
}
