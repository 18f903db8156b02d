//! Finds a project's Java files that are in none of the source folders that Casper read from its build. A plugin, a
//! parent that is not on disk or a computed path may still add them, so the user is told.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{OUTPUT_MANIFEST, is_for_tests, is_hidden, is_java};

/// The outermost folders below the real path `build_folder` that hold Java files, none of which is `read`. The folders
/// in `known` are not searched.
pub fn folders(build_folder: &Path, read: &BTreeSet<PathBuf>, known: &BTreeSet<PathBuf>) -> BTreeSet<PathBuf> {
    let is_searched = |path: &Path| {
        let is_other =
            is_hidden(path) || is_for_tests(path) || path.ends_with("resources") || path.ends_with("node_modules");
        !is_other && !known.contains(path) && !path.join(OUTPUT_MANIFEST).exists()
    };
    let walk =
        WalkDir::new(build_folder).into_iter().filter_entry(|entry| entry.depth() == 0 || is_searched(entry.path()));
    let files = walk.flatten().filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path);
    let holds_read = |path: &Path| read.range(path.to_owned()..).next().is_some_and(|file| file.starts_with(path));
    let outermost = |file: PathBuf| {
        let unread = file.ancestors().take_while(|path| *path != build_folder && !holds_read(path));
        Some(unread.last()?.strip_prefix(build_folder).ok()?.to_owned())
    };
    files.filter(|file| is_java(file)).filter_map(outermost).collect()
}
