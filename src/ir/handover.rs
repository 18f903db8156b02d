//! What a fused fragment needs besides its step: the declarations between its two loops.

use serde::{Deserialize, Serialize};

use super::JavaType;

/// The plan runs in front of the first loop, where these variables do not exist yet. So it declares its own, and the
/// program's variables take their values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handover {
    /// The list that is not filled.
    pub list: String,
    /// The offset of the statement that holds the first loop, in the block of the second.
    pub first: usize,
    /// The offset of the second loop.
    pub second: usize,
    pub variables: Vec<Declared>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Declared {
    pub name: String,
    pub ty: JavaType,
    /// The initialiser's offset and text. It has no effect, and reads no memory.
    pub init: Option<(usize, String)>,
    pub takes: Takes,
}

/// How the program's variable gets the plan's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Takes {
    /// It has that value anyway, or none.
    Nothing,
    /// In place of its initialiser's, since it may be final.
    Initially,
    /// By an assignment, as in the second loop.
    Assignment,
}
