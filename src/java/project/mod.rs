//! Finding the Java files that the paths on the command line stand for.

mod gradle;
mod maven;

use std::collections::{HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::Charset;

/// Every output folder of Casper holds this file.
const OUTPUT_MANIFEST: &str = ".casper-files";

#[derive(Clone, Debug, Default)]
pub struct Project {
    /// Each file once, however many paths lead to it, in a fixed order.
    pub files: Vec<Input>,
    /// The Maven and Gradle modules that the files belong to.
    pub builds: Vec<Build>,
    /// Paths that could not be read, each with the cause.
    pub problems: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// Starts with the path that was given.
    pub path: PathBuf,
    /// What its build declares.
    pub charset: Option<Charset>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildTool {
    Maven,
    Gradle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Build {
    pub tool: BuildTool,
    pub file: PathBuf,
    /// The Java release: 8 for `1.8`.
    pub level: Option<u32>,
}

/// What a build file says about its folder.
struct Module {
    build: Build,
    encoding: Option<String>,
    source_roots: Vec<PathBuf>,
    children: Vec<PathBuf>,
}

impl Module {
    fn at(folder: &Path) -> Result<Option<Module>, String> {
        if folder.join(maven::FILE).is_file() { maven::read(folder).map(Some) } else { Ok(gradle::read(folder)) }
    }
}

impl Project {
    /// A path that is given is always taken. Below it, the folders in `skip` are left out.
    pub fn discover(paths: &[PathBuf], skip: &[PathBuf]) -> Project {
        let skip = skip.iter().filter_map(|folder| folder.canonicalize().ok()).collect();
        let mut search = Search { skip, ..Search::default() };
        paths.iter().for_each(|path| search.given(path));
        // Links come last, so that a file with a path of its own is known by that.
        while let Some((link, place)) = search.links.pop_front() {
            search.entry(&link, &place);
        }
        search.project
    }
}

/// What holds for the files of a folder.
#[derive(Clone, Default)]
struct Place {
    build: Option<Build>,
    charset: Option<Charset>,
    /// Below a source root every folder is a package, whatever it holds.
    in_source_root: bool,
}

#[derive(Default)]
struct Search {
    project: Project,
    skip: HashSet<PathBuf>,
    /// Real paths, with whether they were read as a source root: a module's own folder can be its root.
    seen: HashSet<(PathBuf, bool)>,
    links: VecDeque<(PathBuf, Place)>,
}

impl Search {
    fn given(&mut self, path: &Path) {
        let real = match path.canonicalize() {
            Ok(real) => real,
            Err(error) => return self.problem(path, &format!("cannot be read: {error}")),
        };
        // A part of a project is still in the project's encoding.
        let outer = enclosing_folders(&real).find_map(|folder| Module::at(folder).ok().flatten());
        let place = outer.map(|module| self.place(&module)).unwrap_or_default();
        if real.is_dir() {
            self.folder(path, &place);
        } else if is_java(path) {
            self.file(path, &place);
        } else {
            self.problem(path, "is neither a .java file nor a folder");
        }
    }

    fn entry(&mut self, path: &Path, place: &Place) {
        if path.is_dir() {
            let is_skipped = path.canonicalize().is_ok_and(|real| self.skip.contains(&real) || encloses(&real, path));
            if !is_skipped && !path.join(OUTPUT_MANIFEST).exists() {
                self.folder(path, place);
            }
        } else if is_java(path) && (path.is_file() || !path.exists()) {
            self.file(path, place);
        }
    }

    fn file(&mut self, path: &Path, place: &Place) {
        match path.canonicalize().map(|real| self.seen.insert((real, false))) {
            Err(error) => self.problem(path, &format!("cannot be read: {error}")),
            Ok(false) => {}
            Ok(true) => {
                let path = path.strip_prefix(".").unwrap_or(path).to_owned();
                self.project.files.push(Input { path, charset: place.charset });
                self.project.builds.extend(place.build.clone().filter(|it| !self.project.builds.contains(it)));
            }
        }
    }

    fn folder(&mut self, folder: &Path, place: &Place) {
        if !folder.canonicalize().is_ok_and(|real| self.seen.insert((real, place.in_source_root))) {
            return;
        }
        match if place.in_source_root { Ok(None) } else { Module::at(folder) } {
            Err(problem) => self.project.problems.push(problem),
            Ok(Some(module)) => self.module(&module),
            Ok(None) => self.contents(folder, place),
        }
    }

    fn module(&mut self, module: &Module) {
        let place = self.place(module);
        for root in &module.source_roots {
            self.entry(root, &Place { in_source_root: true, ..place.clone() });
        }
        for child in &module.children {
            if child.is_dir() {
                self.entry(child, &place);
            } else {
                self.problem(&module.build.file, &format!("its module {} is missing", child.display()));
            }
        }
    }

    fn contents(&mut self, folder: &Path, place: &Place) {
        let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = match entries {
            Ok(entries) => entries,
            Err(error) => return self.problem(folder, &format!("cannot be read: {error}")),
        };
        entries.sort();
        for path in entries.into_iter().filter(|path| !is_hidden(path) && !is_test_folder(path)) {
            if path.is_symlink() {
                self.links.push_back((path, place.clone()));
            } else {
                self.entry(&path, place);
            }
        }
    }

    fn place(&mut self, module: &Module) -> Place {
        let charset = module.encoding.as_deref().map(str::parse).transpose().unwrap_or_else(|problem: String| {
            self.problem(&module.build.file, &problem);
            None
        });
        Place { build: Some(module.build.clone()), charset, in_source_root: false }
    }

    fn problem(&mut self, path: &Path, problem: &str) {
        self.project.problems.push(format!("{}: {problem}", path.display()));
    }
}

/// The folders around a real path, from the inside out, as far as its repository goes.
fn enclosing_folders(real: &Path) -> impl Iterator<Item = &Path> {
    real.ancestors().take_while(|inner| !inner.join(".git").exists()).filter_map(Path::parent)
}

/// Whether `path` is a link that leads up to `target`, and so round in a circle.
fn encloses(target: &Path, path: &Path) -> bool {
    path.is_symlink() && path.parent().and_then(|it| it.canonicalize().ok()).is_some_and(|it| it.starts_with(target))
}

fn is_java(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "java")
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Elsewhere `test` may be a package.
fn is_test_folder(path: &Path) -> bool {
    path.ends_with("test") && path.join("java").is_dir() && path.with_file_name("main").is_dir()
}

/// `1.8`, `1_8` or `17`.
fn release(version: &str) -> Option<u32> {
    let version = version.trim();
    let version = version.strip_prefix("1.").or_else(|| version.strip_prefix("1_")).unwrap_or(version);
    version.split('.').next()?.parse().ok()
}
