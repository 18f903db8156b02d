//! External programs: finding, installing and running them. Nothing outside this module starts a process.

mod archive;
mod cache;
mod engine;
pub mod javac;
mod manifest;
pub mod process;
pub mod smoke;
pub mod startup;
pub mod system;
mod toolbox;
mod unpack;

pub use cache::{Cache, digest};
pub use engine::{Target, class_path};
pub use manifest::MANIFEST;
pub use process::{Command, Ending, Output};
pub use toolbox::{JSON_WRITER, ToolError, ToolPaths, Toolbox, fingerprint};
