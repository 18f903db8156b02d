//! The stage `parse`: from paths to syntax trees, with a copy of each file for the later stages.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

use super::deadline::within;
use super::deliver::Support;
use super::folder::is_inside;
use super::work::{self, WorkFile};
use super::{Options, Run, UsageError, parallel, previous_translation};
use crate::java::ast::{Member, ModuleDecl};
use crate::java::{self, Build, Charset, File, JavaSource, Project, SourceError, TokenKind};
use crate::report::terminal::counted;
use crate::report::{Lines, Position, Problem};
use crate::tools::digest;

pub const INPUTS: WorkFile<Inputs> = WorkFile::new("inputs.json", "parse");
pub const MODULE_INFO: &str = "module-info.java";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Inputs {
    /// The files that could be read. A file's place here is its number in `work/sources`.
    pub files: Vec<Input>,
    pub errors: Vec<Problem>,
    #[serde(default)]
    pub warnings: Vec<Problem>,
    /// The named modules of the files, by their names.
    #[serde(default)]
    pub modules: BTreeMap<String, ModuleDecl>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Input {
    /// Its path as it was given, and as the report shows it.
    pub path: String,
    /// This and the next two are relative to the output folder, so that the two can be moved together.
    pub original: PathBuf,
    pub copy: String,
    pub output: String,
    pub digest: String,
    pub encoding: Option<String>,
    /// Whether `encoding` has the JDK's meaning. In the folders of release 0.1.0 it has the meaning of the WHATWG
    /// standard.
    #[serde(default)]
    pub read_by_jdk: bool,
    /// The name of its module, if it is in a named one.
    #[serde(default)]
    pub module: Option<String>,
    /// Whether it has a syntax tree, which lies beside the copy.
    pub parsed: bool,
    pub package: Option<String>,
    /// The qualified name of its first class with a `main` method.
    pub main: Option<String>,
    /// It is a compact source file. `main` is then its class.
    #[serde(default)]
    pub is_compact: bool,
    /// Its only top-level class is named as the file is.
    pub found_by_name: bool,
    /// The Java release that its build asks for.
    pub level: Option<u32>,
    /// It holds code from a previous translation.
    pub was_translated: bool,
}

impl Inputs {
    pub fn named(&self, path: &str) -> Result<&Input> {
        self.files.iter().find(|input| input.path == path).with_context(|| format!("{path} is not among the inputs"))
    }
}

/// Whether this package is Casper's run-time support, which a previous translation put among the user's sources.
pub fn is_support(package: Option<&str>) -> bool {
    package.is_some_and(|package| format!("{package}.").starts_with("casper.runtime."))
}

/// The innermost module that holds this file.
pub fn module_of<'a>(file: &Path, builds: &'a [Build]) -> Option<&'a Build> {
    let file = std::path::absolute(file).ok()?;
    let depth = |build: &Build| {
        let folder = std::path::absolute(&build.file).ok()?.with_file_name("");
        file.starts_with(&folder).then(|| folder.components().count())
    };
    builds.iter().filter_map(|build| Some((depth(build)?, build))).max_by_key(|(depth, _)| *depth).map(|it| it.1)
}

impl Input {
    /// The file as it was when it was parsed.
    pub fn source(&self, out: &Path) -> Result<JavaSource> {
        let copy = out.join(&self.copy);
        let bytes = fs::read(&copy).with_context(|| format!("cannot read {}", copy.display()))?;
        if digest([&bytes]) != self.digest || !is_inside(&self.output) {
            bail!("{} is not the file that was parsed; edit {} and parse it again", copy.display(), self.path);
        }
        self.decode(bytes)
    }

    /// Reads a version of this file, in its encoding.
    pub fn decode(&self, bytes: Vec<u8>) -> Result<JavaSource> {
        let charset = self.charset(&bytes)?;
        Ok(JavaSource::decode(&self.path, bytes, charset)?)
    }

    /// The encoding that the stage `parse` used, even if that was an older release, since stored offsets point into
    /// that text.
    fn charset(&self, bytes: &[u8]) -> Result<Option<Charset>, UsageError> {
        let name = match self.encoding.as_deref() {
            name if self.read_by_jdk => name,
            None | Some("UTF-8") if str::from_utf8(bytes).is_err() => Some("windows-1252"),
            Some("Shift_JIS") => Some("windows-31j"),
            Some("EUC-KR") => Some("x-windows-949"),
            Some("macintosh") => Some("x-MacRoman"),
            Some("x-mac-cyrillic") => Some("x-MacCyrillic"),
            name => name,
        };
        name.map(str::parse).transpose().map_err(UsageError)
    }

    /// The copy of the run-time support that its translated loops call.
    pub fn support(&self) -> Support {
        Support::of_module(self.module.as_deref())
    }

    pub fn tree(&self, out: &Path) -> Result<File> {
        let (text, charset) = (previous_translation::blanked(self.source(out)?.text()), self.charset(&[])?);
        // The trees of release 0.1.0 lack the type parameters of methods, which can hide the name of a class.
        if !self.read_by_jdk {
            return Ok(File { charset, ..File::parse(&self.path, text)? });
        }
        let file = out.join(self.tree_path());
        let unit = fs::read(&file).map_err(anyhow::Error::from).and_then(|bytes| work::decode(&bytes));
        let unit = unit.with_context(|| format!("cannot read {}", file.display()))?;
        Ok(File { path: self.path.clone(), text, unit, charset })
    }

    pub fn is_support(&self) -> bool {
        is_support(self.package.as_deref())
    }

    /// Its path below a source root.
    pub fn place(&self) -> String {
        place_of(self.package.as_deref(), Path::new(&self.path))
    }

    /// The folder of `file`, which is a path to this input, less the folders of its package.
    pub fn root_of(&self, file: &Path) -> PathBuf {
        let folder = file.parent().unwrap_or(file);
        let mut names = self.package.iter().flat_map(|package| package.rsplit('.'));
        names
            .try_fold(folder, |folder, name| folder.parent().filter(|_| folder.ends_with(name)))
            .unwrap_or(folder)
            .into()
    }

    fn tree_path(&self) -> String {
        format!("{}.json", self.copy)
    }
}

/// Finds the files, and makes sure that writing the output will not destroy one.
pub fn discover(paths: &[PathBuf], options: &Options) -> Result<Project> {
    let mut project = Project::discover(paths, &[options.out().to_owned()]);
    if let Some(charset) = options.charset()? {
        project.files.iter_mut().for_each(|file| file.charset = Some(charset.clone()));
    }
    project.files.retain(|file| !Support::is_retired_file(&file.path));
    let ours = ["java", "work", "apart"].map(|folder| options.out().join(folder).canonicalize().ok());
    let is_ours = |file: &Path| ours.iter().flatten().any(|folder| file.starts_with(folder));
    if let Some(file) = project.files.iter().find(|file| file.path.canonicalize().is_ok_and(|real| is_ours(&real))) {
        let (file, out) = (file.path.display(), options.out().display());
        bail!(UsageError(format!("{file} is where the output folder {out} keeps its own files; choose another -o")));
    }
    if project.files.is_empty() {
        let paths: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        project.problems.extend(project.problems.is_empty().then(|| format!("no .java files in {}", paths.join(", "))));
        bail!("{}", [project.problems, project.warnings].concat().join("\n"));
    }
    Ok(project)
}

/// `keep` says whether to hand back the trees as well as to write them; a large project's do not fit in little memory.
pub fn parse(run: &Arc<Run>, project: &Project, keep: bool) -> Result<(Inputs, Vec<File>)> {
    let _progress = run.verbosity.stage(&format!("Parsing {}", counted(project.files.len(), "file")), 0);
    let errors = project.problems.iter().map(|text| problem_in_text(text)).collect();
    let warnings = project.warnings.iter().map(|text| problem_in_text(text)).collect();
    let mut inputs = Inputs { files: Vec::new(), errors, warnings, modules: project.modules.clone() };
    let mut trees = Vec::new();
    let worker = Arc::clone(run);
    let numbered = project.files.iter().cloned().enumerate().collect();
    let read = move |(number, file): &(usize, java::Input)| parse_file(&worker, *number, file, keep);
    let mut claims: HashMap<String, usize> = HashMap::new();
    for ((_, file), result) in parallel::map(run.options.jobs(), numbered, read)? {
        let failed = |message: String| Problem { file: file.path.display().to_string(), message, position: None };
        let Parsed { input, tree, error } =
            result.unwrap_or_else(|panic| Ok(Parsed::failed(failed(panic.to_string()))))?;
        let level = module_of(&file.path, &project.builds).and_then(|build| build.level);
        inputs.files.extend(input.map(|input| place(Input { level, ..input }, &mut claims)));
        inputs.errors.extend(error);
        trees.extend(tree);
    }
    INPUTS.write(&run.out, "work", &inputs)?;
    Ok((inputs, trees))
}

struct Parsed {
    input: Option<Input>,
    tree: Option<File>,
    error: Option<Problem>,
}

impl Parsed {
    fn failed(error: Problem) -> Self {
        Self { input: None, tree: None, error: Some(error) }
    }
}

fn parse_file(run: &Run, number: usize, file: &java::Input, keep: bool) -> Result<Parsed> {
    let out = &run.out;
    let Some(path) = file.path.to_str() else {
        let (file, message) = (file.path.display().to_string(), "its name is not UTF-8".to_owned());
        return Ok(Parsed::failed(Problem { file, message, position: None }));
    };
    let source = match JavaSource::read(&file.path, file.charset.clone()) {
        Ok(source) => source,
        Err(error) => return Ok(Parsed::failed(unreadable(path, &error))),
    };
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let pieces = previous_translation::pieces(source.text());
    let tree = parse_in_time(&run.options, path, source.text(), pieces.as_ref().err().copied())?;
    let package = tree.as_ref().map_or_else(|_| likely_package(source.text()), |tree| tree.unit.package.clone());
    let input = Input {
        path: path.to_owned(),
        original: relative(&file.path.canonicalize()?, &out.root().canonicalize()?),
        copy: format!("work/sources/{number}-{name}"),
        output: place_of(package.as_deref(), &file.path),
        digest: digest([source.bytes()]),
        encoding: file.charset.as_ref().map(Charset::to_string),
        read_by_jdk: true,
        // A named module has no class outside a package.
        module: file.module.clone().filter(|_| package.is_some() || name == MODULE_INFO),
        parsed: tree.is_ok(),
        main: tree.as_ref().ok().and_then(main_class),
        is_compact: tree.as_ref().is_ok_and(|it| it.unit.is_compact),
        found_by_name: tree
            .as_ref()
            .is_ok_and(|it| it.unit.classes.iter().all(|it| format!("{}.java", it.name) == name)),
        level: None,
        was_translated: tree.is_ok() && pieces.is_ok_and(|pieces| !pieces.is_empty()),
        package,
    };
    out.write(&input.copy, source.bytes())?;
    Ok(match tree {
        Ok(tree) => {
            out.write(&input.tree_path(), &work::encode(&tree.unit)?)?;
            Parsed {
                input: Some(input),
                tree: keep.then_some(File { charset: file.charset.clone(), ..tree }),
                error: None,
            }
        }
        Err(problem) => Parsed { input: Some(input), ..Parsed::failed(problem) },
    })
}

fn parse_in_time(options: &Options, path: &str, text: &str, unpaired: Option<usize>) -> Result<Result<File, Problem>> {
    let deadline = Instant::now() + options.timeout_for_files(text.len());
    let (own_path, own_text) = (path.to_owned(), text.to_owned());
    let tree = within("parsing", || deadline, move || parse_own(&own_path, &own_text, unpaired))?;
    Ok(tree.unwrap_or_else(|refusal| Err(Problem { file: path.to_owned(), message: refusal.message, position: None })))
}

fn parse_own(path: &str, text: &str, unpaired: Option<usize>) -> Result<File, Problem> {
    let problem = |message, position| Problem { file: path.to_owned(), message, position: Some(position) };
    if let Some(offset) = unpaired {
        let message = "each `casper: begin` comment needs its own `casper: end`; restore the one that is missing";
        return Err(problem(message.to_owned(), Lines::new(text).position(offset)));
    }
    File::parse(path, previous_translation::blanked(text))
        .map_err(|error| problem(error.message, position(error.position)))
}

fn place_of(package: Option<&str>, file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    package.into_iter().flat_map(|package| package.split('.')).chain([&*name]).collect::<Vec<_>>().join("/")
}

/// `java/` must compile as one source root on a class path. Files that would prevent that go to `apart/N/`: a second
/// file with the same path, and a module's declaration.
fn place(input: Input, claims: &mut HashMap<String, usize>) -> Input {
    let fits = input.output != MODULE_INFO;
    let claim = claims.entry(input.output.clone()).or_insert(usize::from(!fits));
    let root = if *claim == 0 { "java".to_owned() } else { format!("apart/{claim}") };
    *claim += 1;
    Input { output: format!("{root}/{}", input.output), ..input }
}

/// The package of a file that does not parse.
fn likely_package(text: &str) -> Option<String> {
    let code = java::code_tokens(text);
    let declaration = &code[code.iter().position(|token| token.text == "package")? + 1..];
    let name = &declaration[..declaration.iter().position(|token| token.text == ";")?];
    let mut parts = name.split(|token| token.text == ".");
    let is_name = parts.all(|part| matches!(part, [word] if word.kind == TokenKind::Word));
    is_name.then(|| name.iter().map(|token| &*token.text).collect())
}

fn main_class(file: &File) -> Option<String> {
    let is_main = |member: &Member| matches!(member, Member::Method(method) if method.name == "main");
    let mut classes: Vec<_> = file.unit.classes.iter().filter(|class| class.members.iter().any(is_main)).collect();
    classes.sort_by_key(|class| Path::new(&file.path).file_stem().is_none_or(|stem| stem != class.name.as_str()));
    let name = &classes.first()?.name;
    Some(file.unit.package.as_ref().map_or_else(|| name.clone(), |package| format!("{package}.{name}")))
}

fn position(java::Position { line, column }: java::Position) -> Position {
    Position { line: line as usize, column: column as usize }
}

fn unreadable(path: &str, error: &SourceError) -> Problem {
    let at = if let SourceError::Undecodable { position: at, .. } = error { Some(position(*at)) } else { None };
    let text = error.to_string();
    let message = text.strip_prefix(path).and_then(|rest| rest.split_once(": ")).map_or(&*text, |(_, message)| message);
    Problem { file: path.to_owned(), message: message.to_owned(), position: at }
}

/// Splits a problem of discovery, which has the form "path: cause".
fn problem_in_text(text: &str) -> Problem {
    let (file, message) = text.split_once(": ").unwrap_or(("", text));
    Problem { file: file.to_owned(), message: message.to_owned(), position: None }
}

/// The way from the folder `base` to `path`. Both are real, absolute paths.
fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    base.components().skip(shared).map(|_| Component::ParentDir).chain(path.components().skip(shared)).collect()
}

/// An input with these bytes, as release 0.1.0 stored it.
#[cfg(test)]
fn released_input(encoding: Option<&str>, bytes: &[u8]) -> Input {
    let stored = serde_json::json!({
        "path": "A.java", "original": "../A.java", "copy": "0-A.java", "output": "java/A.java",
        "digest": digest([bytes]), "encoding": encoding, "parsed": true, "package": null, "main": null,
        "found_by_name": true, "level": null, "was_translated": false,
    });
    serde_json::from_value(stored).unwrap()
}

#[test]
fn the_first_releases_inputs_keep_their_reading() {
    let text =
        |encoding, bytes: &[u8]| released_input(encoding, bytes).decode(bytes.to_vec()).unwrap().text().to_owned();
    assert_eq!(text(None, b"// \xe9"), "// é");
    assert_eq!(text(Some("Shift_JIS"), b"'\x87\x40'"), "'①'");
}

#[test]
fn the_first_releases_inputs_get_the_type_parameters_of_their_methods() {
    let (out, source) = (tempfile::tempdir().unwrap(), b"class A { <Long> void f() {} }");
    fs::write(out.path().join("0-A.java"), source).unwrap();
    let tree = released_input(None, source).tree(out.path()).unwrap();
    assert!(matches!(&tree.unit.classes[0].members[..], [Member::Method(f)] if f.type_parameters == ["Long"]));
}

#[test]
fn a_file_with_errors_has_the_package_of_its_code() {
    assert_eq!(likely_package("/*\npackage old;\n*/ package a . b; class {").as_deref(), Some("a.b"));
    assert_eq!(likely_package("class A { String s = \"\"\"\npackage a;\n\"\"\""), None);
    assert_eq!(likely_package("package ../a; class A {}"), None);
}
