//! Which files javac compiles together. All of them, unless two declare a class of the same name.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use super::neighbours::words;
use crate::java::program::File;

/// One run of javac. Files are given by their numbers.
pub struct Compilation {
    /// The files to resolve. Each file with a class is in exactly one compilation's.
    pub own: Vec<usize>,
    /// Files that only lend their declarations.
    pub context: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FileSet<'a> {
    /// The source roots whose classes no other file declares.
    Shared,
    /// A root that declares a class that another root declares too.
    Root(&'a Path),
    /// A file that declares a class that another file of its root declares too.
    Alone(usize),
}

/// A name declared twice means the class of the same file, or else of the same root. From elsewhere it is left
/// unresolved, since a guess could give the wrong method bodies to the analysis.
pub fn plan(files: &[File]) -> Vec<Compilation> {
    let roots: Vec<&Path> = files.iter().map(source_root).collect();
    let mut declarers: HashMap<&str, Vec<usize>> = HashMap::new();
    for (number, file) in files.iter().enumerate() {
        for class in &file.unit.classes {
            declarers.entry(&class.name).or_default().push(number);
        }
    }
    let namesakes = |number: usize| {
        let namesakes = files[number].unit.classes.iter().flat_map(|class| &declarers[class.name.as_str()]).copied();
        namesakes.filter(move |&other| other != number && files[other].unit.package == files[number].unit.package)
    };
    let is_alone = |number: usize| namesakes(number).any(|namesake| roots[namesake] == roots[number]);
    let contested: BTreeSet<&Path> =
        (0..files.len()).filter(|&number| namesakes(number).next().is_some()).map(|number| roots[number]).collect();

    let mut groups: BTreeMap<FileSet<'_>, Vec<usize>> = BTreeMap::new();
    for number in (0..files.len()).filter(|&number| !files[number].unit.classes.is_empty()) {
        let group = match roots[number] {
            _ if is_alone(number) => FileSet::Alone(number),
            root if contested.contains(root) => FileSet::Root(root),
            _ => FileSet::Shared,
        };
        groups.entry(group).or_default().push(number);
    }
    let compilation = |(group, own): (FileSet<'_>, Vec<usize>)| {
        let is_visible = |other: usize| match group {
            FileSet::Alone(number) if roots[other] == roots[number] => !is_alone(other),
            _ => namesakes(other).next().is_none(),
        };
        let context = if contested.is_empty() { vec![] } else { mentioned(files, &own, &declarers, is_visible) };
        Compilation { own, context }
    };
    groups.into_iter().map(compilation).collect()
}

/// The other visible files whose classes `own` names, directly or not.
fn mentioned(
    files: &[File],
    own: &[usize],
    declarers: &HashMap<&str, Vec<usize>>,
    is_visible: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut seen: BTreeSet<usize> = own.iter().copied().collect();
    let (mut pending, mut context) = (own.to_vec(), Vec::new());
    while let Some(number) = pending.pop() {
        for &other in words(&files[number].text).filter_map(|word| declarers.get(&*word)).flatten() {
            if seen.insert(other) && is_visible(other) {
                pending.push(other);
                context.push(other);
            }
        }
    }
    context
}

/// The file's folder, less the folders of its package.
fn source_root(file: &File) -> &Path {
    let folder = Path::new(&file.path).parent().unwrap_or(Path::new(""));
    let mut names = file.unit.package.iter().flat_map(|package| package.rsplit('.'));
    names.try_fold(folder, |folder, name| folder.parent().filter(|_| folder.ends_with(name))).unwrap_or(folder)
}
