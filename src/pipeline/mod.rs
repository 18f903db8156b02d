//! The stages, and the output folder that holds what passes between them.

mod change;
mod directive;
mod folder;
