//! Reading a Gradle build. Its scripts are programs, which Casper does not run: it takes the values that are written
//! out, and warns of each that is computed.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;
use walkdir::WalkDir;

use super::script::{Statement, statements, string};
use super::{Build, BuildTool, Module, OUTPUT_MANIFEST, enclosing_folders, is_hidden, release};

const SCRIPTS: [&str; 2] = ["build.gradle.kts", "build.gradle"];
const SETTINGS: [&str; 2] = ["settings.gradle.kts", "settings.gradle"];
const MAIN: &str = "src/main/java";

/// The tokens that may stand among the strings of a list of folders without changing them.
const PLAIN: &str = "( ) [ ] , = \\ file files listOf setOf mutableListOf mutableSetOf arrayOf";
/// The words that make a statement run only sometimes, or for only some projects.
const CONDITIONS: [&str; 8] = ["if", "else", "when", "switch", "for", "each", "forEach", "configure"];

static LEVEL: LazyLock<Regex> = LazyLock::new(|| {
    let setting = r"(?:release(?:\.set\(|\s*=)|sourceCompatibility\s*=?|JavaLanguageVersion\.of\()";
    Regex::new(&format!(r#"{setting}\s*(?:JavaVersion\.VERSION_|["'])?([\d._]+)"#)).expect("a valid pattern")
});

/// `None` if the folder is no Gradle project.
pub fn read(folder: &Path) -> Option<Module> {
    let real = folder.canonicalize().ok()?;
    let mut outer: Vec<PathBuf> = enclosing_folders(&real).filter_map(script_in).collect();
    let settings = enclosing_folders(&real).find_map(|it| find(it, SETTINGS));
    let own = script_in(folder).or_else(|| find(folder, SETTINGS));
    // A subproject that its root configures needs no script of its own.
    let is_subproject = |settings: &PathBuf| folder.join(MAIN).is_dir() || included(settings).contains(&real);
    let file = own.clone().or_else(|| settings.filter(is_subproject).map(|it| outer.first().cloned().unwrap_or(it)))?;

    // Gradle runs the outermost script first, so a later statement wins.
    outer.reverse();
    let name = real.file_name().unwrap_or_default().to_string_lossy();
    let inherited: Vec<Statement> = outer.iter().flat_map(|script| statements(script)).collect();
    let written = own.as_deref().map(statements).unwrap_or_default();
    let from_above = inherited.iter().filter(|it| is_for(it, &name).unwrap_or(false) || it.mentions("subprojects", 0));
    let from_here = written.iter().filter(|it| is_for(it, &name).unwrap_or(true) && !it.mentions("subprojects", 0));
    let mut doubts = Vec::new();
    let roots = source_roots(from_above.chain(from_here), &mut doubts);
    let all = || inherited.iter().chain(&written).filter(|it| is_for(it, &name) != Some(false));
    let level = all().filter_map(|it| release(&LEVEL.captures(&it.text())?[1])).next_back();
    let encoding = all().filter_map(|it| encoding(it, &mut doubts)).last();
    let mut children = subprojects(folder);
    let listed = find(folder, SETTINGS).map(|it| included(&it)).unwrap_or_default();
    children.extend(listed.iter().map(|it| folder.join(it.strip_prefix(&real).unwrap_or(it))));
    Some(Module {
        build: Build { tool: BuildTool::Gradle, file, level },
        encoding,
        source_roots: roots.iter().map(|root| folder.join(root).components().collect()).collect(),
        children,
        other_folders: vec![folder.join("build"), folder.join("buildSrc")],
        doubts,
    })
}

fn find(folder: &Path, names: [&str; 2]) -> Option<PathBuf> {
    names.into_iter().map(|name| folder.join(name)).find(|file| file.is_file())
}

fn script_in(folder: &Path) -> Option<PathBuf> {
    find(folder, SCRIPTS)
}

/// Whether a statement in `allprojects` or `project(':name')` is for the project of this name; `None` for any other.
fn is_for(statement: &Statement, name: &str) -> Option<bool> {
    let tokens: Vec<&String> = statement.scope.iter().chain(&statement.tokens).collect();
    let path = tokens.windows(3).rfind(|it| it[0] == "project" && it[1] == "(").and_then(|it| string(it[2]));
    let is_named = path.map(|path| path.rsplit(':').next() == Some(name));
    is_named.or(statement.mentions("allprojects", 0).then_some(true))
}

/// The Java folders of the source set `main`, but for generated ones.
fn source_roots<'a>(statements: impl Iterator<Item = &'a Statement>, doubts: &mut Vec<String>) -> Vec<String> {
    let mut roots = vec![MAIN.to_owned()];
    for statement in statements {
        let tokens = &statement.tokens;
        let Some(at) = tokens.iter().position(|it| ["srcDir", "srcDirs", "setSrcDirs"].contains(&it.as_str())) else {
            continue;
        };
        // An outer `java` may be Gradle's extension and no set of folders, as in `java { sourceSets { main { resources
        // ...`. So the innermost of these words decides.
        let words = statement.scope.iter().chain(&tokens[..at]).map(|it| string(it).unwrap_or(it));
        let kind = words.rev().find(|it| ["java", "resources", "kotlin", "groovy", "scala", "main"].contains(it));
        let is_only_read =
            tokens[..at].iter().any(|it| it == "=") || tokens.get(at + 1).is_none_or(|it| it == ")" || it == ".");
        if kind != Some("java") || !statement.mentions("main", at) || is_only_read {
            continue;
        }
        let values = &tokens[at + 1..];
        let values = if values.starts_with(&["+".into(), "=".into()]) { &values[2..] } else { values };
        let folders = values.iter().filter_map(|it| string(it));
        let folders = folders.map(|it| it.replace("${projectDir}", ".").replace("$projectDir", "."));
        let (computed, folders): (Vec<_>, Vec<_>) = folders.partition(|it| it.contains('$'));
        let is_plain = |token: &String| string(token).is_some() || PLAIN.split(' ').any(|it| it == token);
        let is_written_out = computed.is_empty() && values.iter().all(is_plain);
        let is_certain = is_written_out && !CONDITIONS.iter().any(|word| statement.mentions(word, at));
        if !is_certain && !["buildDir", "buildDirectory"].iter().any(|it| statement.text().contains(it)) {
            doubts.push(format!("only Gradle can tell which source folders `{}` gives", statement.text()));
        }
        if is_certain && (tokens[at] == "setSrcDirs" || tokens[at + 1] == "=") {
            roots.clear();
        }
        roots.extend(folders.into_iter().filter(|root| is_written_out && !Path::new(root).starts_with("build")));
    }
    roots
}

/// The encoding that a statement gives to the compiler of the main sources.
fn encoding(statement: &Statement, doubts: &mut Vec<String>) -> Option<String> {
    let at = statement.tokens.iter().position(|it| it == "encoding" || it == "setEncoding")?;
    let mentions = |words: &[&str]| words.iter().any(|word| statement.mentions(word, at));
    let is_for_others = mentions(&["javadoc", "Javadoc", "compileTestJava", "groovyOptions"]);
    if !mentions(&["options", "compileOptions"]) || is_for_others && !mentions(&["compileJava", "JavaCompile"]) {
        return None;
    }
    let value = statement.tokens[at + 1..].iter().find(|it| !["=", "("].contains(&it.as_str()))?;
    let name = string(value).filter(|name| !name.contains('$'));
    if name.is_none() {
        doubts.push(format!(
            "only Gradle can tell which encoding `{}` gives; unless it is UTF-8, use --encoding",
            statement.text()
        ));
    }
    name.map(str::to_owned)
}

/// The real folders of the projects that a settings script includes by name.
fn included(settings: &Path) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for Statement { tokens, .. } in statements(settings) {
        let mut strings = tokens.iter().filter_map(|it| string(it));
        if tokens[0] == "include" {
            folders.extend(strings.map(|name| name.trim_start_matches(':').replace(':', "/")));
        } else if tokens[0] == "includeFlat" {
            folders.extend(strings.map(|name| format!("../{name}")));
        } else if tokens.windows(2).any(|it| it == ["projectDir", "="]) {
            folders.extend(strings.next_back().map(|it| it.replace("$rootDir", ".").replace("$settingsDir", ".")));
        }
    }
    folders
        .into_iter()
        .filter_map(|folder| settings.with_file_name("").join(".").join(folder).canonicalize().ok())
        .collect()
}

/// The nearest folders below that look like projects, since settings scripts often compute their list.
fn subprojects(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut walk = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    while let Some(entry) = walk.next() {
        let Some(entry) = entry.ok().filter(|entry| entry.file_type().is_dir()) else { continue };
        let path = entry.path();
        let is_other = ["src", "build", "buildSrc", "node_modules"].iter().any(|name| path.ends_with(name));
        if is_other || is_hidden(path) || path.join(OUTPUT_MANIFEST).exists() {
            walk.skip_current_dir();
        } else if script_in(path).is_some() || path.join(MAIN).is_dir() {
            found.push(path.to_owned());
            walk.skip_current_dir();
        }
    }
    found
}
