//! Java source to typed syntax trees.

pub mod ast;
pub mod program;
