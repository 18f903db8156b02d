//! Files that lie beside the inputs but were not given.
//!
//! javac must see them: without the user's `Stack.java`, `Stack` would quietly resolve to `java.util.Stack`. They
//! count as library classes.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use crate::java::{File, Source};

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
    let package = files[0].unit.package.as_ref().map(|name| format!("package {name};")).unwrap_or_default();
    let read = |(name, path): (String, PathBuf)| match Source::read(&path, files[0].charset.clone()) {
        Ok(source) => source.text().to_owned(),
        Err(_) => format!("{package} class {name} extends casper.Unreadable {{}}"),
    };
    let mut mentions = |text: &str| words(text).filter_map(|word| others.remove_entry(word)).map(read).collect();
    let mut texts: Vec<String> = files.iter().flat_map(|file| -> Vec<String> { mentions(&file.text) }).collect();
    let mut done = 0;
    while let Some(more) = texts.get(done).map(|text| mentions(text)) {
        texts.extend(more);
        done += 1;
    }
    texts
}

/// Every name in a Java text, and some more: it is not lexed, since a word of a comment or a string at worst has javac
/// read a file in vain.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').filter(|word| !word.is_empty())
}
