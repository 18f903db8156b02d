//! Bringing a translation into the user's own tree: `--diff` and `--in-place`.

mod support;
mod swap;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};

pub use self::support::Support;
use self::swap::Swap;
use super::change::Change;
use super::parse::module_of;
use super::{Input, Translation};
use crate::report::Loop;
use crate::tools::Target;

/// The changes that a translation asks for. No path has a link or a dot in it.
pub struct Delivery {
    /// These are written first. The new support serves old translations too, so the tree compiles at every step.
    supports: Vec<SupportFolder>,
    rewritten: Vec<Change>,
    /// The folders of sources, where a killed run may have left files.
    folders: BTreeSet<PathBuf>,
    /// The source roots that change.
    roots: BTreeSet<PathBuf>,
}

struct SupportFolder {
    path: PathBuf,
    changes: Vec<Change>,
    /// Folders outside the sources where the new copy of the support can be put together, the best first.
    staging_folders: Vec<PathBuf>,
}

impl Delivery {
    pub fn of(translation: &Translation) -> Result<Self> {
        let Translation { out, report, inputs, builds } = translation;
        let read = |path: &str| {
            let file = out.join(path);
            fs::read(&file).with_context(|| format!("cannot read {}", file.display()))
        };
        let translated = report.fragments.iter().filter(|it| Loop::is_translated(it));
        let translated: BTreeSet<&String> = translated.map(|it| &it.file).collect();
        let (mut rewritten, mut folders, mut changing) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        // Each compilation gets one copy of the support, since two would clash.
        let mut roots: BTreeMap<(Option<&Path>, Support), PathBuf> = BTreeMap::new();
        let build = |input: &Input| module_of(Path::new(&input.path), builds).map(|build| &*build.file);
        for input in inputs.files.iter().filter(|input| !input.is_support()) {
            let (path, before, after) = (real(Path::new(&input.path))?, read(&input.copy)?, read(&input.output)?);
            folders.extend(path.parent().map(Path::to_owned));
            if translated.contains(&input.path) {
                roots.entry((build(input), input.support())).or_insert_with(|| source_root(input));
            }
            if before != after {
                changing.insert(source_root(input));
                rewritten.push(Change { path, before: Some(before), after: Some(after) });
            }
        }
        for input in inputs.files.iter().filter(|input| input.place().ends_with("/Casper.java")) {
            let Some((support, _)) = Support::holding(&input.place()) else { continue };
            roots.entry((build(input), support)).and_modify(|root| *root = source_root(input));
        }
        let mut supports = Vec::new();
        for ((build, support), root) in roots {
            let above = build.and_then(|file| real(file).ok()).unwrap_or_else(|| root.clone());
            let staging_folders = [real(out)?].into_iter().chain(above.parent().map(Path::to_owned)).collect();
            let folder = SupportFolder::of(&support, &root, report.target, staging_folders)?;
            folders.extend(folder.path.ancestors().take_while(|it| it.starts_with(&root)).map(Path::to_owned));
            changing.insert(root);
            supports.push(folder);
        }
        // A folder is swapped before one inside it.
        supports.sort_by(|one, other| one.path.cmp(&other.path));
        supports.dedup_by(|one, other| one.path == other.path);
        Ok(Self { supports, rewritten, folders, roots: changing })
    }

    fn changes(&self) -> impl Iterator<Item = &Change> {
        self.supports.iter().flat_map(|folder| &folder.changes).chain(&self.rewritten)
    }

    /// Writes the patch, and gives the folder to apply it in: the working folder, or else the nearest above all files.
    pub fn diff(&self, out: &mut impl Write) -> Result<PathBuf> {
        let holds_all = |folder: &&Path| self.changes().all(|change| change.path.starts_with(folder));
        let here = env::current_dir()?;
        let above = self.changes().take(1).flat_map(|change| change.path.ancestors().skip(1));
        let base = [here.as_path()].into_iter().chain(above).find(holds_all).unwrap_or(&here);
        self.changes().try_for_each(|change| anyhow::Ok(change.diff(change.path.strip_prefix(base)?, out)?))?;
        Ok(base.to_owned())
    }

    /// Makes all the changes or none. Gives the number of files written, or the fault.
    pub fn apply(&self) -> (usize, Vec<anyhow::Error>) {
        let prepared = self.lock().and_then(|locks| Ok((locks, self.prepare()?))).context("nothing was changed");
        match prepared.and_then(|(_locks, swaps)| swap::commit(swaps)) {
            Ok(()) => (self.changes().count(), Vec::new()),
            Err(fault) => (0, vec![fault]),
        }
    }

    /// Locks the source roots. Otherwise another run would remove this one's staged files, as left by a killed run.
    fn lock(&self) -> Result<Vec<fs::File>> {
        let lock = |root: &PathBuf| {
            let folder = fs::File::open(root).with_context(|| format!("cannot read {}", root.display()))?;
            if matches!(folder.try_lock(), Err(fs::TryLockError::WouldBlock)) {
                bail!("another casper is writing to {}", root.display());
            }
            Ok(folder)
        };
        self.roots.iter().map(lock).collect()
    }

    fn prepare(&self) -> Result<Vec<Swap>> {
        self.folders.iter().for_each(|folder| swap::sweep(folder));
        for folder in &self.supports {
            folder.staging_folders.iter().for_each(|place| drop(swap::vacate(place, &folder.path)));
        }
        let supports = self
            .supports
            .iter()
            .filter(|it| !it.changes.is_empty())
            .map(|it| Swap::of_folder(&it.path, &it.changes, &it.staging_folders));
        let swaps = supports.chain(self.rewritten.iter().map(Swap::of_file)).collect::<Result<_>>()?;
        if let Some(change) = self.changes().find(|change| fs::read(&change.path).ok() != change.before) {
            bail!("{} changed while Casper was running", change.path.display());
        }
        Ok(swaps)
    }
}

impl SupportFolder {
    fn of(support: &Support, root: &Path, target: Target, staging_folders: Vec<PathBuf>) -> Result<Self> {
        let (folder, path) = (support.folder(), real(&root.join(support.folder()))?);
        let present = support.files(target, |package| root.join(package).is_dir());
        let present = present.into_iter().map(|(file, text)| (file, Some(text.into_bytes())));
        let change = |(file, after): (String, Option<Vec<u8>>)| {
            let path = path.join(Path::new(&file).strip_prefix(&folder).ok()?);
            Some(Change { before: fs::read(&path).ok(), after, path }).filter(|change| change.before != change.after)
        };
        let changes = present.chain(support.retired().map(|file| (file, None))).filter_map(change).collect();
        Ok(Self { path, changes, staging_folders })
    }
}

fn source_root(input: &Input) -> PathBuf {
    input.root_of(&real(Path::new(&input.path)).unwrap_or_else(|_| input.path.clone().into()))
}

/// The path without links or dots, because git patches no file through a link. The file need not exist.
fn real(path: &Path) -> Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let existing = path.ancestors().find(|folder| folder.exists()).unwrap_or(&path);
    let rest = path.strip_prefix(existing)?.components();
    Ok(existing.canonicalize()?.components().chain(rest.filter(|part| *part != Component::CurDir)).collect())
}
