//! The output folder. A ledger in it lists what Casper wrote, and nothing else is ever overwritten or deleted.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::tools::digest;

/// One JSON line, `[path, digest]`, for each write. It is added before the write, so that a kill orphans no file.
pub const LEDGER: &str = ".casper-files";
const SCRATCH: &str = ".casper-scratch";
/// If someone has edited a file that Casper wrote, it is copied to this folder before it is replaced.
const EDITED: &str = "edited";

pub struct OutputFolder {
    root: PathBuf,
    ledger: Mutex<Ledger>,
}

struct Ledger {
    file: File,
    digests: BTreeMap<String, String>,
    written_now: BTreeSet<String>,
}

/// The files of a folder, by their relative paths.
pub type Files = BTreeMap<String, Vec<u8>>;

impl OutputFolder {
    /// Makes the folder if need be, and locks it against other runs.
    pub fn open(root: &Path) -> Result<Self> {
        let cannot = || format!("cannot write to {}", root.display());
        fs::create_dir_all(root).with_context(cannot)?;
        let file = OpenOptions::new().append(true).create(true).open(root.join(LEDGER)).with_context(cannot)?;
        if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            bail!("another casper is writing to {}", root.display());
        }
        let text = fs::read(root.join(LEDGER)).with_context(cannot)?;
        let entries = text.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok());
        let digests = entries.filter(|(path, _): &(String, String)| is_inside(path)).collect();
        let _ = fs::remove_dir_all(root.join(SCRATCH));
        fs::create_dir(root.join(SCRATCH)).with_context(cannot)?;
        Ok(Self { root: root.to_owned(), ledger: Mutex::new(Ledger { file, digests, written_now: BTreeSet::new() }) })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn write(&self, path: &str, bytes: &[u8]) -> Result<()> {
        let file = self.root.join(path);
        let new = digest([bytes]);
        let present = self.present(path)?;
        if present.as_ref() != Some(&new) {
            self.save_if_edited(path, present.as_deref())?;
        } else if !self.ledger().digests.contains_key(path) {
            return Ok(());
        }
        self.ledger().record(path, &new)?;
        if present != Some(new) {
            let replace = || {
                let draft = self.root.join(SCRATCH).join(digest([path]));
                fs::write(&draft, bytes)?;
                fs::create_dir_all(file.parent().unwrap_or(&self.root))?;
                fs::rename(draft, &file)
            };
            replace().with_context(|| format!("cannot write {}", file.display()))?;
        }
        Ok(())
    }

    /// Writes each of the files below `folder`.
    pub fn write_all(&self, folder: &str, files: &Files) -> Result<()> {
        files.iter().try_for_each(|(path, bytes)| self.write(&format!("{folder}/{path}"), bytes))
    }

    /// A folder for a solver to work in. Its files reach their place through [`OutputFolder::write_all`].
    pub fn scratch(&self) -> io::Result<TempDir> {
        tempfile::tempdir_in(std::path::absolute(self.root.join(SCRATCH))?)
    }

    /// Deletes the files of earlier runs whose paths are `stale`, unless this run has written them again.
    pub fn sweep(&self, stale: impl Fn(&str) -> bool) -> Result<()> {
        let old: Vec<String> = {
            let ledger = self.ledger();
            ledger.digests.keys().filter(|path| stale(path) && !ledger.written_now.contains(*path)).cloned().collect()
        };
        for path in old {
            let present = self.present(&path)?;
            self.save_if_edited(&path, present.as_deref())?;
            if present.is_some() {
                fs::remove_file(self.root.join(&path))?;
            }
            let mut folders = Path::new(&path).ancestors().skip(1).filter(|folder| folder.file_name().is_some());
            let _ = folders.try_for_each(|folder| fs::remove_dir(self.root.join(folder)));
            self.ledger().digests.remove(&path);
        }
        Ok(self.ledger().compact()?)
    }

    /// Whether every file that Casper wrote is still as it was written.
    pub fn is_intact(&self) -> bool {
        let digests = self.ledger().digests.clone();
        digests.iter().all(|(path, written)| self.present(path).is_ok_and(|found| found.as_ref() == Some(written)))
    }

    /// Empties a folder in which nobody else keeps files, unless it holds exactly what Casper wrote.
    pub fn clear_if_damaged(root: &Path) -> Result<()> {
        if !root.join(LEDGER).is_file() {
            let _ = fs::remove_dir_all(root).or_else(|_| fs::remove_file(root));
            return Ok(());
        }
        let folder = Self::open(root)?;
        let is_listed = |path: &String| path == LEDGER || folder.ledger().digests.contains_key(path);
        if !folder.is_intact() || !read_files(root)?.keys().all(is_listed) {
            fs::remove_dir_all(root)?;
        }
        Ok(())
    }

    fn present(&self, path: &str) -> Result<Option<String>> {
        let file = self.root.join(path);
        match fs::read(&file) {
            Ok(bytes) => Ok(Some(digest([bytes]))),
            Err(error) if error.kind() == io::ErrorKind::NotFound && !file.is_symlink() => Ok(None),
            Err(error) => Err(error).with_context(|| format!("cannot replace {}", file.display())),
        }
    }

    /// Makes sure that nothing is lost when the file is replaced or deleted. `present` is the digest of what is there.
    fn save_if_edited(&self, path: &str, present: Option<&str>) -> Result<()> {
        let Some(present) = present else { return Ok(()) };
        let file = self.root.join(path);
        let Some(written) = self.ledger().digests.get(path).cloned() else {
            bail!("{} is in the way, and Casper did not write it; move it, or choose another -o", file.display());
        };
        if written != present {
            let copy = self.root.join(EDITED).join(&present[..8]).join(path);
            fs::create_dir_all(copy.parent().unwrap_or(&self.root))?;
            fs::copy(&file, &copy)?;
            eprintln!("note: {} was edited; that version is now {}", file.display(), copy.display());
        }
        Ok(())
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for OutputFolder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.root.join(SCRATCH));
    }
}

impl Ledger {
    fn record(&mut self, path: &str, digest: &str) -> io::Result<()> {
        self.written_now.insert(path.to_owned());
        if self.digests.insert(path.to_owned(), digest.to_owned()).as_deref() == Some(digest) {
            return Ok(());
        }
        self.file.write_all(line(path, digest).as_bytes())
    }

    fn compact(&mut self) -> io::Result<()> {
        let lines: String = self.digests.iter().map(|(path, digest)| line(path, digest)).collect();
        self.file.set_len(0)?;
        self.file.write_all(lines.as_bytes())
    }
}

fn line(path: &str, digest: &str) -> String {
    format!("{}\n", serde_json::json!([path, digest]))
}

/// Whether a path from a file that people may edit stays below the folder that it is joined to.
pub fn is_inside(path: &str) -> bool {
    !path.is_empty() && Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
}

pub fn read_files(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    for entry in WalkDir::new(folder) {
        let entry = entry?;
        if entry.file_type().is_file() {
            files.insert(entry.path().strip_prefix(folder)?.to_string_lossy().into_owned(), fs::read(entry.path())?);
        }
    }
    Ok(files)
}

pub fn write_files(folder: &Path, files: &Files) -> io::Result<()> {
    files.iter().try_for_each(|(path, bytes)| {
        let file = folder.join(path);
        fs::create_dir_all(file.parent().unwrap_or(folder))?;
        fs::write(file, bytes)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(root: &Path, files: &[(&str, &str)]) -> Result<()> {
        let folder = OutputFolder::open(root)?;
        files.iter().try_for_each(|(path, text)| folder.write(path, text.as_bytes()))?;
        folder.sweep(|_| true)
    }

    fn texts(root: &Path) -> Vec<String> {
        let files = read_files(root).unwrap().into_iter().filter(|(path, _)| path != LEDGER);
        files.map(|(_, bytes)| String::from_utf8(bytes).unwrap()).collect()
    }

    #[test]
    fn only_our_own_files_are_replaced_or_deleted() {
        let root = tempfile::tempdir().unwrap();
        run(root.path(), &[("java/A", "old a"), ("java/B", "old b"), ("work/x/y", "old y")]).unwrap();
        fs::write(root.path().join("java/Mine"), "mine").unwrap();
        run(root.path(), &[("java/A", "new a")]).unwrap();
        assert_eq!(texts(root.path()), ["new a", "mine"]);
        assert!(!root.path().join("work").exists());
        let error = run(root.path(), &[("java/Mine", "ours")]).unwrap_err();
        assert!(error.to_string().contains("Casper did not write it"), "{error}");
        assert_eq!(texts(root.path()), ["new a", "mine"]);
    }

    #[test]
    fn an_edit_to_our_file_is_saved() {
        let root = tempfile::tempdir().unwrap();
        run(root.path(), &[("java/A", "ours")]).unwrap();
        fs::write(root.path().join("java/A"), "edited").unwrap();
        run(root.path(), &[("java/A", "ours")]).unwrap();
        assert_eq!(texts(root.path()), ["edited", "ours"]);
    }

    #[test]
    fn two_runs_cannot_share_a_folder() {
        let root = tempfile::tempdir().unwrap();
        let _first = OutputFolder::open(root.path()).unwrap();
        assert!(run(root.path(), &[]).unwrap_err().to_string().contains("another casper"));
    }
}
