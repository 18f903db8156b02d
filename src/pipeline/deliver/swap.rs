//! Changing a source tree in place, so that it builds at every moment.
//!
//! First every new file is written where no build looks for it; a full disk or a kill does no harm at that point.
//! Then each takes its place by one rename, and a folder of support does so as a whole. If a rename fails, the earlier
//! ones are undone. After a kill between two renames, the next run finds what is left to do.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use walkdir::WalkDir;

use crate::pipeline::change::Change;
use crate::tools::digest;

/// The name of each file or folder that waits for its rename starts with this.
const STAGED: &str = ".casper-staged-";

/// A file or a folder that is ready to take the place of `target`. Dropping it removes whichever of the two is spare.
pub struct Swap {
    target: PathBuf,
    staged: PathBuf,
    /// The folders above `target` that were made for it, the innermost first.
    made: Vec<PathBuf>,
}

impl Swap {
    /// The new file waits beside the old one, under a name that no compiler takes. `change.path` has no links.
    pub fn of_file(change: &Change) -> Result<Swap> {
        let swap = Swap::staged_in(change.path.parent().unwrap_or(&change.path), &change.path);
        write(change, &swap.staged)?;
        Ok(swap)
    }

    /// The new `folder` has the old one's files, but for the `changes`. They have their `.java` names, so they wait
    /// outside the sources: in the first of `places` from which a rename reaches the folder.
    pub fn of_folder(folder: &Path, changes: &[Change], places: &[PathBuf]) -> Result<Swap> {
        let cannot = || format!("cannot write {}", folder.display());
        let existing = folder.ancestors().skip(1).find(|it| it.exists()).unwrap_or(folder);
        let place = places.iter().find(|place| reaches(place, existing, folder)).map_or(existing, PathBuf::as_path);
        let swap = Swap::staged_in(place, folder);
        let staged = |path: &Path| anyhow::Ok(swap.staged.join(path.strip_prefix(folder)?));
        fs::create_dir(&swap.staged).with_context(cannot)?;
        for entry in WalkDir::new(folder).into_iter().filter(|_| folder.exists()) {
            let entry = entry.with_context(cannot)?;
            let (old, new) = (entry.path(), staged(entry.path())?);
            if entry.file_type().is_dir() {
                fs::create_dir_all(&new).and_then(|()| inherit(&File::open(&new)?, old)).with_context(cannot)?;
            } else if changes.iter().all(|change| change.path != old) {
                fs::hard_link(old, &new).or_else(|_| fs::copy(old, &new).map(drop)).with_context(cannot)?;
            }
        }
        for change in changes {
            let new = staged(&change.path)?;
            fs::create_dir_all(new.parent().unwrap_or(&new)).with_context(cannot)?;
            write(change, &new)?;
        }
        Ok(swap)
    }

    fn staged_in(place: &Path, target: &Path) -> Swap {
        Swap { target: target.to_owned(), staged: vacate(place, target), made: Vec::new() }
    }

    fn forward(&mut self) -> io::Result<()> {
        if self.target.exists() {
            return exchange(&self.staged, &self.target);
        }
        self.made = self.target.ancestors().skip(1).take_while(|it| !it.exists()).map(Path::to_owned).collect();
        self.made.iter().rev().try_for_each(fs::create_dir)?;
        fs::rename(&self.staged, &self.target)
    }

    fn back(&self) -> io::Result<()> {
        if self.staged.exists() { exchange(&self.staged, &self.target) } else { fs::rename(&self.target, &self.staged) }
    }
}

impl Drop for Swap {
    fn drop(&mut self) {
        remove(&self.staged);
        // This removes only the folders that stayed empty.
        let _ = self.made.iter().try_for_each(fs::remove_dir);
    }
}

/// Makes all the swaps, in order, or none.
pub fn commit(mut swaps: Vec<Swap>) -> Result<()> {
    for done in 0..swaps.len() {
        if let Err(error) = swaps[done].forward() {
            let failed = format!("cannot replace {}: {error}", swaps[done].target.display());
            let undone = swaps[..done].iter().rev().try_for_each(Swap::back);
            undone.with_context(|| {
                format!("{failed}; the tree is partly translated, and translating again finishes it")
            })?;
            bail!("{failed}; nothing was changed");
        }
    }
    Ok(())
}

/// Gives the path in `place` at which the new `target` will wait, and removes what a killed run left there.
pub fn vacate(place: &Path, target: &Path) -> PathBuf {
    let staged = place.join(format!("{STAGED}{}", &digest([target.as_os_str().as_encoded_bytes()])[..16]));
    remove(&staged);
    staged
}

/// Removes all that a killed run left in this folder of sources.
pub fn sweep(folder: &Path) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter(|it| it.file_name().to_string_lossy().starts_with(STAGED)).for_each(|it| remove(&it.path()));
}

fn write(change: &Change, staged: &Path) -> Result<()> {
    let Some(bytes) = &change.after else { return Ok(()) };
    if fs::metadata(&change.path).is_ok_and(|old| old.permissions().readonly()) {
        bail!("{} is read-only", change.path.display());
    }
    let written = File::create_new(staged).and_then(|mut file| {
        inherit(&file, &change.path)?;
        file.write_all(bytes).and_then(|()| file.sync_all())
    });
    written.with_context(|| format!("cannot write {}", change.path.display()))
}

/// Gives `new` the owner and the permissions of `old`, if that exists.
fn inherit(new: &File, old: &Path) -> io::Result<()> {
    let Ok(old) = fs::metadata(old) else { return Ok(()) };
    // Only root may give a file away; for anyone else it is theirs already or becomes so, as with any editor.
    let _ = std::os::unix::fs::fchown(new, Some(old.uid()), Some(old.gid()));
    new.set_permissions(old.permissions())
}

/// Tries whether a file can be renamed from one folder to the other. Comparing their devices would give the wrong
/// answer where a folder is mounted twice.
fn reaches(from: &Path, to: &Path, target: &Path) -> bool {
    let [start, end] = [from, to].map(|folder| vacate(folder, target));
    let is_moved = File::create(&start).and_then(|_| fs::rename(&start, &end)).is_ok();
    [start, end].iter().for_each(|probe| remove(probe));
    is_moved
}

fn exchange(staged: &Path, target: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    use rustix::io::Errno;
    match renameat_with(CWD, staged, CWD, target, RenameFlags::EXCHANGE) {
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => exchange_in_steps(staged, target),
        result => Ok(result?),
    }
}

/// For a file system that cannot exchange, such as NFS. A file is still never missing, but a folder is for a moment.
fn exchange_in_steps(staged: &Path, target: &Path) -> io::Result<()> {
    let old = staged.with_extension("old");
    if target.is_dir() { fs::rename(target, &old) } else { fs::copy(target, &old).map(drop) }?;
    fs::rename(staged, target).inspect_err(|_| drop(fs::rename(&old, target)))?;
    fs::rename(old, staged)
}

fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;
    use crate::pipeline::folder::{Files, read_files, write_files};

    fn files(texts: &[(&str, &str)]) -> Files {
        texts.iter().map(|(path, text)| ((*path).to_owned(), text.as_bytes().to_vec())).collect()
    }

    const OLD: [(&str, &str); 4] =
        [("A.java", "a"), ("lib/Gone.java", "gone"), ("lib/Mine", "mine"), ("lib/S.java", "s")];

    /// A folder that changes, a new one, and a file.
    fn swaps(root: &Path, stage: &Path) -> Vec<Swap> {
        write_files(root, &files(&OLD)).unwrap();
        let change = |path: &str, after: Option<&str>| Change {
            path: root.join(path),
            before: None,
            after: after.map(Vec::from),
        };
        let folder =
            |path: &str, changes: &[Change]| Swap::of_folder(&root.join(path), changes, &[stage.into()]).unwrap();
        vec![
            folder("lib", &[change("lib/Gone.java", None), change("lib/S.java", Some("new s"))]),
            folder("new/deep", &[change("new/deep/N.java", Some("n"))]),
            Swap::of_file(&change("A.java", Some("new a"))).unwrap(),
        ]
    }

    #[test]
    fn no_java_file_changes_before_the_commit_and_nothing_is_left_after_it() {
        let [root, stage] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let swaps = swaps(root.path(), stage.path());
        let mut meanwhile = read_files(root.path()).unwrap();
        meanwhile.retain(|path, _| !path.starts_with(STAGED) || path.ends_with(".java"));
        assert_eq!(meanwhile, files(&OLD));
        commit(swaps).unwrap();
        let new = [("A.java", "new a"), ("lib/Mine", "mine"), ("lib/S.java", "new s"), ("new/deep/N.java", "n")];
        assert_eq!(read_files(root.path()).unwrap(), files(&new));
        assert_eq!(fs::read_dir(stage.path()).unwrap().count(), 0);
    }

    #[test]
    fn a_failed_rename_undoes_the_earlier_ones() {
        let [root, stage] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let swaps = swaps(root.path(), stage.path());
        remove(&swaps[2].staged);
        assert!(commit(swaps).unwrap_err().to_string().ends_with("nothing was changed"));
        assert_eq!(read_files(root.path()).unwrap(), files(&OLD));
        assert!(!root.path().join("new").exists());
    }

    #[test]
    fn the_exchange_in_steps_gives_the_same() {
        let root = tempfile::tempdir().unwrap();
        write_files(root.path(), &files(&[("a", "1"), ("b", "2"), ("c/x", "3"), ("d/y", "4")])).unwrap();
        for (one, other) in [("a", "b"), ("c", "d")] {
            exchange_in_steps(&root.path().join(one), &root.path().join(other)).unwrap();
        }
        assert_eq!(read_files(root.path()).unwrap(), files(&[("a", "2"), ("b", "1"), ("c/y", "4"), ("d/x", "3")]));
    }

    #[test]
    fn permissions_survive() {
        let root = tempfile::tempdir().unwrap();
        let path = root.path().join("A.java");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        let change = Change { path: path.clone(), before: None, after: Some("new".into()) };
        commit(vec![Swap::of_file(&change).unwrap()]).unwrap();
        assert_eq!((fs::read(&path).unwrap(), fs::metadata(path).unwrap().mode() & 0o777), (b"new".to_vec(), 0o640));
    }
}
