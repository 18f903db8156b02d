//! External programs: finding, installing and running them. Nothing outside this module starts a process.

mod cache;
pub mod process;
mod toolbox;

pub use cache::{Cache, digest};
pub use process::{Command, Ending, Output, Server};
pub use toolbox::{ToolError, ToolPaths, Toolbox};
