//! The program's variables and objects, as the step sees them.
//!
//! Dafny sees values and no heap. So each read is either of an output, which the loop changes, or of memory that is
//! shown or guarded to stay the same.
//!
//! ```java
//! for (int i = 0; i < n; i++) {
//!     int x = values[i];       // `x` is one of the `Locals`, and `values` an input
//!     counts[x]++;             // an entry of the `OutputTable`; `Aliases` asks for a guard that `values != counts`
//! }
//! ```

mod aliases;
mod inputs;
mod locals;
mod obligations;
mod opaque;
mod outputs;
mod places;
mod threads;

use std::collections::BTreeSet;

use self::aliases::ObjectFacts;
pub use self::aliases::{Aliases, Observation, shared_too_soon};
pub use self::inputs::{implicit_receiver, instance, local_input, named_input, outer_variable};
use self::locals::LocalFacts;
pub use self::locals::{Locals, is_outer, outlives_loop};
pub use self::obligations::Obligations;
pub use self::opaque::{Bases, absorb, described, run_opaque, text_of};
use self::outputs::OutputFacts;
pub use self::outputs::{OutputTable, Scalar, bound_changes};
pub use self::places::{Assignable, field_address, load, pinned, store};
pub use self::threads::{check_outputs_are_own, check_threads};
use crate::java::ast::LocalId;

#[derive(Clone, Default, PartialEq)]
pub struct MemoryFacts {
    locals: LocalFacts,
    outputs: OutputFacts,
    objects: ObjectFacts,
}

/// Four parts that are often needed together. Each keeps its own fields private.
pub struct Memory {
    pub locals: Locals,
    pub outputs: OutputTable,
    pub aliases: Aliases,
    pub obligations: Obligations,
}

impl Memory {
    /// `reassigned` has the locals that the loop assigns.
    pub fn new(facts: MemoryFacts, reassigned: BTreeSet<LocalId>) -> Memory {
        Memory {
            locals: Locals::new(facts.locals, reassigned),
            outputs: OutputTable::new(facts.outputs),
            aliases: Aliases::new(facts.objects),
            obligations: Obligations::default(),
        }
    }

    pub fn facts(&self) -> MemoryFacts {
        MemoryFacts { locals: self.locals.facts(), outputs: self.outputs.facts(), objects: self.aliases.facts() }
    }
}
