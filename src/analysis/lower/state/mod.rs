//! The parts of lowering that know where it stands and what it has built. Each keeps its fields private.
//!
//! | part | the question that it answers |
//! | --- | --- |
//! | [`Cursor`] | Which method and which expression is being lowered? |
//! | [`StepBuilder`] | Which statements have been emitted, and what is known after them? |
//! | [`Control`] | Where does a jump go? |
//! | [`Tactics`] | Is this code followed, or kept as the user's own? |
//! | [`Notes`] | What has an earlier part of an idiom left for this one? |

mod control;
mod cursor;
mod dead_code;
mod draft;
mod env;
mod event;
mod notes;
mod prologue;
mod step;
mod tactics;
mod types;
mod variables;
mod work;

pub use self::control::{Control, Jump};
pub use self::cursor::{Cursor, Frame};
pub use self::dead_code::{read_variables, without_dead_code};
pub use self::draft::{DraftStmt, finished};
pub use self::env::Env;
pub use self::event::Event;
pub use self::notes::{MapEntry, Next, Notes};
pub use self::step::{Mark, Phase, StepBuilder};
pub use self::tactics::{TacticFacts, Tactics};
