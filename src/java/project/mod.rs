//! Finding the Java files that the paths on the command line stand for.

mod gradle;
mod maven;
mod named;
mod pom;
mod script;
mod unread;
mod xml;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::Charset;
use super::ast::ModuleDecl;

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
    /// Build files that could not be read with certainty, each with the doubt.
    pub warnings: Vec<String>,
    /// The named modules that the files belong to, by their names.
    pub modules: BTreeMap<String, ModuleDecl>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// Starts with the path that was given.
    pub path: PathBuf,
    /// The encoding that its build declares.
    pub charset: Option<Charset>,
    /// The name of its module, if a `module-info.java` declares one.
    pub module: Option<String>,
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
    /// The folders of its tests and of its generated files.
    other_folders: Vec<PathBuf>,
    /// The settings in the file that Casper could not read with certainty.
    doubts: Vec<String>,
}

impl Module {
    fn at(folder: &Path) -> Result<Option<Module>, String> {
        if folder.join(pom::FILE).is_file() { maven::read(folder).map(Some) } else { Ok(gradle::read(folder)) }
    }
}

impl Project {
    /// A path that is given is always taken. Below it, the folders in `skip` are left out.
    pub fn discover(paths: &[PathBuf], skip: &[PathBuf]) -> Project {
        let skip = skip.iter().filter_map(|folder| folder.canonicalize().ok()).collect();
        let mut search = Search { skip, ..Search::default() };
        paths.iter().for_each(|path| search.given(path));
        // Links come last, so that a file that is also reached without a link is known by that path.
        while let Some((link, context)) = search.links.pop_front() {
            search.entry(&link, &context);
        }
        search.report_unread();
        search.project
    }
}

/// What holds for the files of a folder.
#[derive(Clone, Default)]
struct FolderContext {
    build: Option<Build>,
    charset: Option<Charset>,
    /// Below a source root every folder is a package, whatever it holds.
    in_source_root: bool,
}

#[derive(Default)]
struct Search {
    project: Project,
    skip: HashSet<PathBuf>,
    /// The real paths that have been read, each with whether it was read as a source root, since a module's own folder
    /// can be its root.
    seen: HashSet<(PathBuf, bool)>,
    links: VecDeque<(PathBuf, FolderContext)>,
    /// The real folder of each build that was read as a whole, and its file.
    build_folders: BTreeMap<PathBuf, PathBuf>,
    other_folders: BTreeSet<PathBuf>,
    /// The named module of each real folder that holds a file.
    named: HashMap<PathBuf, Option<String>>,
}

impl Search {
    fn given(&mut self, path: &Path) {
        let real = match path.canonicalize() {
            Ok(real) => real,
            Err(error) => return self.problem(path, &format!("cannot be read: {error}")),
        };
        // A part of a project is still in the project's encoding.
        let outer = enclosing_folders(&real).find_map(|folder| Module::at(folder).ok().flatten());
        let is_project = real.is_dir() && Module::at(&real).is_ok_and(|module| module.is_some());
        let context = outer.filter(|_| !is_project).map(|module| self.context_of(&module)).unwrap_or_default();
        if real.is_dir() {
            self.folder(path, &context);
        } else if is_java(path) {
            self.file(path, &context);
        } else {
            self.problem(path, "is neither a .java file nor a folder");
        }
    }

    fn entry(&mut self, path: &Path, context: &FolderContext) {
        if path.is_dir() {
            let is_skipped = path.canonicalize().is_ok_and(|real| self.skip.contains(&real) || encloses(&real, path));
            if !is_skipped && !path.join(OUTPUT_MANIFEST).exists() {
                self.folder(path, context);
            }
        } else if is_java(path) && (path.is_file() || !path.exists()) {
            self.file(path, context);
        }
    }

    fn file(&mut self, path: &Path, context: &FolderContext) {
        match path.canonicalize().map(|real| self.seen.insert((real, false))) {
            Err(error) => self.problem(path, &format!("cannot be read: {error}")),
            Ok(false) => {}
            Ok(true) => {
                let path = path.strip_prefix(".").unwrap_or(path).to_owned();
                let module = self.named_module(&path, context);
                self.project.files.push(Input { path, charset: context.charset.clone(), module });
                self.project.builds.extend(context.build.clone().filter(|it| !self.project.builds.contains(it)));
            }
        }
    }

    fn named_module(&mut self, file: &Path, context: &FolderContext) -> Option<String> {
        let folder = Path::new(".").join(file).with_file_name("").canonicalize().ok()?;
        let find = |folder: &PathBuf| {
            let module =
                named::read(&named::declaration_for(folder, context.build.as_ref())?, context.charset.clone())?;
            Some(self.project.modules.entry(module.name.clone()).or_insert(module).name.clone())
        };
        self.named.entry(folder).or_insert_with_key(find).clone()
    }

    fn report_unread(&mut self) {
        let read = self.project.files.iter().filter_map(|file| file.path.canonicalize().ok()).collect();
        let known = self.build_folders.keys().chain(&self.other_folders).chain(&self.skip).cloned().collect();
        for (folder, build) in &self.build_folders {
            let unread: Vec<_> =
                unread::folders(folder, &read, &known).iter().map(|it| it.display().to_string()).collect();
            if !unread.is_empty() {
                self.project.warnings.push(format!(
                    "{}: the Java files in {} were not read, since Casper did not find them in this build; \
                     to translate them, name them on the command line",
                    build.display(),
                    unread.join(", ")
                ));
            }
        }
    }

    fn folder(&mut self, folder: &Path, context: &FolderContext) {
        if !folder.canonicalize().is_ok_and(|real| self.seen.insert((real, context.in_source_root))) {
            return;
        }
        match if context.in_source_root { Ok(None) } else { Module::at(folder) } {
            Err(problem) => self.project.problems.push(problem),
            Ok(Some(module)) => self.module(folder, &module),
            Ok(None) => self.contents(folder, context),
        }
    }

    fn module(&mut self, folder: &Path, module: &Module) {
        self.build_folders.extend(folder.canonicalize().map(|real| (real, module.build.file.clone())));
        self.other_folders.extend(module.other_folders.iter().filter_map(|it| it.canonicalize().ok()));
        let context = self.context_of(module);
        for root in &module.source_roots {
            self.entry(root, &FolderContext { in_source_root: true, ..context.clone() });
        }
        for child in &module.children {
            if child.is_dir() {
                self.entry(child, &context);
            } else {
                self.problem(&module.build.file, &format!("its module {} is missing", child.display()));
            }
        }
    }

    fn contents(&mut self, folder: &Path, context: &FolderContext) {
        let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = match entries {
            Ok(entries) => entries,
            Err(error) => return self.problem(folder, &format!("cannot be read: {error}")),
        };
        entries.sort();
        for path in entries.into_iter().filter(|path| !is_hidden(path) && !is_test_folder(path)) {
            if path.is_symlink() {
                self.links.push_back((path, context.clone()));
            } else {
                self.entry(&path, context);
            }
        }
    }

    fn context_of(&mut self, module: &Module) -> FolderContext {
        for doubt in &module.doubts {
            let warning = format!("{}: {doubt}", module.build.file.display());
            self.project.warnings.extend((!self.project.warnings.contains(&warning)).then_some(warning));
        }
        let charset = module.encoding.as_deref().map(str::parse).transpose().unwrap_or_else(|problem: String| {
            self.problem(&module.build.file, &problem);
            None
        });
        FolderContext { build: Some(module.build.clone()), charset, in_source_root: false }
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

/// Whether this is a source set for tests. A folder named `test` anywhere else may be a package.
fn is_test_folder(path: &Path) -> bool {
    path.ends_with("test") && path.join("java").is_dir() && path.with_file_name("main").is_dir()
}

/// A source set such as `src/test`, `src/it` or `src/integrationTest`.
fn is_for_tests(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    path.parent().is_some_and(|it| it.ends_with("src")) && (name == "it" || name.to_lowercase().contains("test"))
}

/// The Java release in a version such as `1.8`, `1_8` or `17`.
fn release(version: &str) -> Option<u32> {
    let version = version.trim();
    let version = version.strip_prefix("1.").or_else(|| version.strip_prefix("1_")).unwrap_or(version);
    version.split('.').next()?.parse().ok()
}
