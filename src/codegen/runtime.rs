//! The sources of the run-time support that generated code calls.

use include_dir::{Dir, include_dir};

use crate::tools::Target;

static RUNTIME: Dir = include_dir!("$CARGO_MANIFEST_DIR/runtime/casper");

/// The support for one target: each file's path under the source root, and its text.
pub fn runtime_files(target: Target) -> Vec<(String, &'static str)> {
    let folders = ["", "/state", "/jdk", &format!("/{}", target.name())].map(|room| format!("runtime{room}"));
    let files = folders.iter().filter_map(|folder| RUNTIME.get_dir(folder)).flat_map(Dir::files);
    files.filter_map(|file| Some((format!("casper/{}", file.path().display()), file.contents_utf8()?))).collect()
}
