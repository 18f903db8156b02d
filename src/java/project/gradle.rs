//! Reading a Gradle build. Its scripts are programs, which Casper does not run: it knows their usual spellings.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;
use walkdir::WalkDir;

use super::{Build, BuildTool, Module, OUTPUT_MANIFEST, enclosing_folders, is_hidden, release};

const SCRIPTS: [&str; 2] = ["build.gradle.kts", "build.gradle"];
const SETTINGS: [&str; 2] = ["settings.gradle.kts", "settings.gradle"];
const MAIN: &str = "src/main/java";

macro_rules! pattern {
    ($name:ident, $pattern:expr) => {
        static $name: LazyLock<Regex> = LazyLock::new(|| Regex::new($pattern).expect("a valid pattern"));
    };
}

pattern!(STRING_OR_COMMENT, r#"("[^"\n]*"|'[^'\n]*')|//.*|/\*(?s:.*?)\*/"#);
pattern!(STRING, r#"["']([^"']+)["']"#);
pattern!(WORD, r"\w+");
pattern!(ENCODING, r#"(?:options\*?\.|options\s*\{[^}]*)encoding\s*=?\s*["']([\w-]+)["']"#);
pattern!(
    LEVEL,
    r#"(?:release(?:\.set\(|\s*=)|sourceCompatibility\s*=?|JavaLanguageVersion\.of\()\s*(?:JavaVersion\.VERSION_|["'])?([\d._]+)"#
);
pattern!(SOURCE_DIRS, r"(setSrcDirs|srcDirs\s*=|srcDirs?)\s*(?:\+=)?\s*(\[[^\]]*\]|\([^)]*\)|[^\n;}]*)");

/// `None` if the folder is no Gradle project.
pub fn read(folder: &Path) -> Option<Module> {
    let real = folder.canonicalize().ok()?;
    let outer: Vec<PathBuf> = enclosing_folders(&real).filter_map(script_in).collect();
    let own = script_in(folder).or_else(|| find(folder, SETTINGS));
    // A subproject that its root configures needs no script of its own.
    let is_subproject =
        || folder.join(MAIN).is_dir().then(|| enclosing_folders(&real).find_map(|it| find(it, SETTINGS)));
    let file = own.clone().or_else(|| is_subproject().flatten().map(|it| outer.first().cloned().unwrap_or(it)))?;

    let scripts: Vec<String> = own.iter().chain(&outer).map(|script| code(script)).collect();
    let setting = |pattern: &Regex| scripts.iter().find_map(|script| Some(pattern.captures(script)?[1].to_owned()));
    let roots = source_roots(if own.is_some() { &scripts[0] } else { "" });
    Some(Module {
        build: Build { tool: BuildTool::Gradle, file, level: setting(&LEVEL).as_deref().and_then(release) },
        encoding: setting(&ENCODING),
        source_roots: roots.iter().map(|root| folder.join(root).components().collect()).collect(),
        children: subprojects(folder),
    })
}

fn find(folder: &Path, names: [&str; 2]) -> Option<PathBuf> {
    names.into_iter().map(|name| folder.join(name)).find(|file| file.is_file())
}

fn script_in(folder: &Path) -> Option<PathBuf> {
    find(folder, SCRIPTS)
}

/// A script without its comments.
fn code(script: &Path) -> String {
    let bytes = fs::read(script).unwrap_or_default();
    STRING_OR_COMMENT.replace_all(&String::from_utf8_lossy(&bytes), "$1").into_owned()
}

/// The Java folders of the source set `main`, but for generated ones.
fn source_roots(script: &str) -> Vec<String> {
    let mut roots = vec![MAIN.to_owned()];
    for found in SOURCE_DIRS.captures_iter(script) {
        let scope = scope(&script[..found.get(0).map_or(0, |all| all.start())]);
        if scope.contains(&"main") && scope.contains(&"java") {
            if found[1].starts_with("set") || found[1].ends_with('=') {
                roots.clear();
            }
            let named = STRING.captures_iter(&found[2]).map(|root| root[1].to_owned());
            let named = named.map(|root| root.replace("${projectDir}", ".").replace("$projectDir", "."));
            roots.extend(named.filter(|root| !root.contains('$') && !Path::new(root).starts_with("build")));
        }
    }
    roots
}

/// The words that open each block around the end of `before`, and those of its last line.
fn scope(before: &str) -> Vec<&str> {
    let mut open = Vec::new();
    let mut line = "";
    for piece in before.split_inclusive(['{', '}', '\n', ';']) {
        line = "";
        match piece.chars().last() {
            Some('{') => open.push(piece),
            Some('}') => drop(open.pop()),
            Some('\n' | ';') => {}
            _ => line = piece,
        }
    }
    open.into_iter().chain([line]).flat_map(|piece| WORD.find_iter(piece)).map(|word| word.as_str()).collect()
}

/// The nearest folders below that look like projects. Settings scripts often compute their list, so it is not read.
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
