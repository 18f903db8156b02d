//! What analysis counts for the original loop's code. The sum for one element is `Fragment::work`.
//!
//! Every figure is in nanoseconds. A library method's own figure is in its model.

/// One statement of the step.
pub const STATEMENT: u32 = 1;
pub const NEW_ARRAY: u32 = 20;
/// Offering an item to a bounded queue.
pub const QUEUE_OFFER: u32 = 10;
/// A call of a library method whose model gives no cost.
pub const LIBRARY_CALL: u32 = 20;
/// Up to this cost, a call is repeated wherever its value is used, and does not get a variable.
pub const REPEATABLE_CALL: u32 = 4;
