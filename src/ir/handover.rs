//! The handover of a chain: the variables that are declared between the loop that loads a list and the loop that reads
//! it.

use serde::{Deserialize, Serialize};

use super::JavaType;

/// The plan runs in front of the first loop, where these variables do not exist yet. So it declares its own, and the
/// program's variables take their values from those.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handover {
    /// The name of the list that the first loop loads, and that the plan never fills.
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
    /// It needs nothing: its own declaration gives it the same value, or it has none.
    Nothing,
    /// The plan's value replaces the initialiser, since the variable may be final.
    Initially,
    /// It is assigned the plan's value, as the second loop would have assigned it.
    Assignment,
}
