//! Finds sublists that may be stale, because the list behind them has changed.
//!
//! ```java
//! List<String> head = names.subList(0, 2);
//! names.add("x");   // From here on, even head.size() throws.
//! ```

use super::{Heap, ObjectId, Value};

#[derive(Default)]
pub struct Sublists {
    /// The results of `subList`.
    sublists: Value,
    /// The arrays and library objects that the code changes, its own included.
    changed: Value,
}

impl Sublists {
    pub fn add(&mut self, sublists: &Value) {
        self.sublists.extend(sublists);
    }

    pub fn note_change(&mut self, containers: &Value) {
        self.changed.extend(containers);
    }

    pub fn may_be_stale(&self, id: ObjectId, heap: &Heap) -> bool {
        self.sublists.contains(&id) && !heap.with_backing(&Value::from([id])).is_disjoint(&self.changed)
    }
}
