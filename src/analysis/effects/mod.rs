//! Purity: what calls and pieces of code read and change, through all callees and overrides.

mod footprint;

pub use footprint::{Base, Footprint, Impurity, Location, OpenCall, Touch};
