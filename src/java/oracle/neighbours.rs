//! Files that lie beside the inputs but were not given.
//!
//! javac must see them: without the user's `Stack.java`, `Stack` would quietly resolve to `java.util.Stack`. They
//! count as library classes.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use crate::java::{File, JavaSource, TokenKind, tokens};

/// The texts of the other files in their folders that `compiled` names, directly or not.
pub fn texts(compiled: &[&File]) -> Vec<String> {
    let mut folders: BTreeMap<&Path, Vec<&File>> = BTreeMap::new();
    for file in compiled {
        folders.entry(Path::new(&file.path).parent().unwrap_or(Path::new(""))).or_default().push(file);
    }
    folders.into_iter().flat_map(|(folder, files)| in_folder(folder, &files)).collect()
}

fn in_folder(folder: &Path, files: &[&File]) -> Vec<String> {
    let paths = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten().map(|entry| entry.path());
    let named = |path: PathBuf| Some((path.file_name()?.to_str()?.strip_suffix(".java")?.to_owned(), path));
    let mut others: HashMap<String, PathBuf> = paths.filter(|path| path.is_file()).filter_map(named).collect();
    for file in files {
        let stem = Path::new(&file.path).file_stem().and_then(|stem| stem.to_str());
        for name in file.unit.classes.iter().map(|class| class.name.as_str()).chain(stem) {
            others.remove(name);
        }
    }
    if others.is_empty() {
        return vec![];
    }
    let package = files[0].unit.package.as_ref().map(|name| format!("package {name};")).unwrap_or_default();
    let read = |(name, path): (String, PathBuf)| match JavaSource::read(&path, files[0].charset.clone()) {
        Ok(source) => source.text().to_owned(),
        Err(_) => format!("{package} class {name} extends casper.Unreadable {{}}"),
    };
    let mut mentions = |text: &str| words(text).filter_map(|word| others.remove_entry(&*word)).map(read).collect();
    let mut texts: Vec<String> = files.iter().flat_map(|file| -> Vec<String> { mentions(&file.text) }).collect();
    let mut done = 0;
    while let Some(more) = texts.get(done).map(|text| mentions(text)) {
        texts.extend(more);
        done += 1;
    }
    texts
}

/// The names and keywords of a Java text.
pub fn words(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    tokens(text).filter(|token| token.kind == TokenKind::Word).map(|token| token.text)
}

#[test]
fn a_neighbour_is_named_by_code_in_any_spelling_and_not_by_a_comment() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["Stack", "Queue"] {
        fs::write(folder.path().join(format!("{name}.java")), format!("class {name} {{}}")).unwrap();
    }
    let path = folder.path().join("A.java").display().to_string();
    let file = File::parse(path, r"class A { \u0053tack pending; /* no Queue */ }").unwrap();
    assert_eq!(texts(&[&file]), ["class Stack {}"]);
}
