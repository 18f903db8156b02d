//! Named modules: which `module-info.java` a source file belongs to, and what it declares.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{Build, enclosing_folders, is_for_tests, is_hidden};
use crate::java::ast::ModuleDecl;
use crate::java::{Charset, File, JavaSource};

const DECLARATION: &str = "module-info.java";

/// The declaration for the files of this real folder: the nearest one above, within the folder of their build.
pub fn declaration_for(folder: &Path, build: Option<&Build>) -> Option<PathBuf> {
    let build_folder = build.and_then(|build| Path::new(".").join(&build.file).with_file_name("").canonicalize().ok());
    let is_within = |outer: &&Path| {
        build_folder
            .as_ref()
            .is_none_or(|build_folder| outer.starts_with(build_folder) || !folder.starts_with(build_folder))
    };
    let outer = [folder].into_iter().chain(enclosing_folders(folder)).take_while(is_within);
    outer.map(|outer| outer.join(DECLARATION)).find(|file| file.is_file()).or_else(|| kept_apart(&build_folder?))
}

/// A build for Java 8 compiles its `module-info.java` separately, from a folder such as `src/main/java9` or
/// `src/moditect`.
fn kept_apart(build_folder: &Path) -> Option<PathBuf> {
    let walk = WalkDir::new(build_folder.join("src")).max_depth(4).sort_by_file_name().into_iter();
    let entries = walk.filter_entry(|entry| !is_hidden(entry.path()) && !is_for_tests(entry.path())).flatten();
    entries.map(walkdir::DirEntry::into_path).find(|path| path.ends_with(DECLARATION))
}

/// The module that the file declares. `None` if it cannot be parsed, and for `java.base`, whose sources javac takes
/// only as a patch.
pub fn read(file: &Path, charset: Option<Charset>) -> Option<ModuleDecl> {
    File::parse(DECLARATION, JavaSource::read(file, charset).ok()?.text())
        .ok()?
        .unit
        .module
        .filter(|it| it.name != "java.base")
}
