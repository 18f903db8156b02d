//! Bringing a translation into the user's own tree: `--diff` and `--in-place`.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use super::change::Change;
use super::parse::module_of;
use super::{Input, Translation};
use crate::codegen;

/// The changes that a translation asks for. The run-time support comes first, so that the tree compiles at every step.
pub struct Delivery {
    changes: Vec<Change>,
}

impl Delivery {
    pub fn of(translation: &Translation) -> Result<Self> {
        let read = |path: &str| {
            let file = translation.out.join(path);
            fs::read(&file).with_context(|| format!("cannot read {}", file.display()))
        };
        let mut rewritten = Vec::new();
        // One copy of the support for each module: two in one compilation would clash.
        let mut roots: BTreeMap<Option<&Path>, PathBuf> = BTreeMap::new();
        let module = |input: &Input| module_of(Path::new(&input.path), &translation.builds).map(|build| &*build.file);
        for input in translation.inputs.files.iter().filter(|input| !input.is_support()) {
            let (before, after) = (read(&input.copy)?, read(&input.output)?);
            if before != after {
                rewritten.push(Change { path: input.path.clone().into(), before: Some(before), after });
                roots.entry(module(input)).or_insert_with(|| source_root(input));
            }
        }
        for input in translation.inputs.files.iter().filter(|it| it.package.as_deref() == Some("casper.runtime")) {
            roots.entry(module(input)).and_modify(|root| *root = source_root(input));
        }
        let runtime = codegen::runtime_files(translation.report.target);
        let support = roots.values().flat_map(|root| runtime.iter().map(move |(path, text)| (root.join(path), text)));
        let support = support.map(|(path, text)| Change { before: fs::read(&path).ok(), after: (*text).into(), path });
        let support = support.filter(|change| change.before.as_ref() != Some(&change.after));
        Ok(Self { changes: support.chain(rewritten).collect() })
    }

    /// Writes the patch, and gives the folder to apply it in: the working folder, or else the nearest above all files.
    pub fn diff(&self, out: &mut impl Write) -> Result<PathBuf> {
        let paths: Vec<PathBuf> = self.changes.iter().map(|change| real(&change.path)).collect::<Result<_>>()?;
        let holds_all = |folder: &&Path| paths.iter().all(|path| path.starts_with(folder));
        let here = env::current_dir()?;
        let above = paths.first().into_iter().flat_map(|path| path.ancestors().skip(1));
        let base = [here.as_path()].into_iter().chain(above).find(holds_all).unwrap_or(&here);
        for (change, path) in self.changes.iter().zip(&paths) {
            change.diff(path.strip_prefix(base)?, out)?;
        }
        Ok(base.to_owned())
    }

    /// Gives the number of files written, and the faults of the others. Nothing is rewritten without its support.
    pub fn apply(&self) -> (usize, Vec<anyhow::Error>) {
        let (mut written, mut faults) = (0, Vec::new());
        for change in &self.changes {
            match change.apply() {
                Ok(()) => written += 1,
                Err(fault) => faults.push(fault),
            }
            if !faults.is_empty() && change.path.ancestors().any(|folder| folder.ends_with("casper/runtime")) {
                break;
            }
        }
        (written, faults)
    }
}

fn source_root(input: &Input) -> PathBuf {
    input.root_of(&real(Path::new(&input.path)).unwrap_or_else(|_| input.path.clone().into()))
}

/// A path without links or dots, for a file that need not exist. git patches no file through a link.
fn real(path: &Path) -> Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let existing = path.ancestors().find(|folder| folder.exists()).unwrap_or(&path);
    let rest = path.strip_prefix(existing)?.components();
    Ok(existing.canonicalize()?.components().chain(rest.filter(|part| *part != Component::CurDir)).collect())
}
