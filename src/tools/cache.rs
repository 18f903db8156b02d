//! The folder in which Casper keeps what it has downloaded, compiled or proved. Several runs may share it.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use sha2::{Digest, Sha256};

use super::manifest::Manifest;

#[derive(Clone, Debug)]
pub struct Cache {
    root: PathBuf,
}

impl Cache {
    /// `CASPER_CACHE`, else `casper` in the user's cache folder.
    pub fn locate() -> Self {
        let chosen = env::var_os("CASPER_CACHE").filter(|path| !path.is_empty()).map(PathBuf::from);
        let root = chosen.or_else(|| Some(dirs::cache_dir()?.join("casper"))).unwrap_or_else(|| ".casper-cache".into());
        Self { root: std::path::absolute(&root).unwrap_or(root) }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The folder `name`, if it is there and undamaged.
    pub fn intact(&self, name: &str) -> Option<PathBuf> {
        Some(self.root.join(name)).filter(|folder| Manifest::check(folder).is_ok())
    }

    /// The folder `name`, if it has lost only its manifest, or is from a release that wrote none. `content` is the
    /// digest that its manifest must have.
    pub fn adopt(&self, name: &str, content: &str) -> Option<PathBuf> {
        let folder = self.root.join(name);
        let manifest = Manifest::of(&folder).ok().filter(|manifest| manifest.digest() == content)?;
        // With a cache that cannot be written, the next run reads the files again.
        let _ = manifest.write(&folder);
        Some(folder)
    }

    /// The folder `name`, which `fill` makes if it is missing or damaged. It appears whole or not at all.
    pub fn folder<E: From<io::Error>>(
        &self,
        name: &str,
        fill: impl FnOnce(&Path) -> Result<(), E>,
    ) -> Result<PathBuf, E> {
        if let Some(folder) = self.intact(name) {
            return Ok(folder);
        }
        let staging = self.make_parent(name).and_then(tempfile::tempdir_in).map_err(|error| {
            let root = self.root.display();
            io::Error::new(error.kind(), format!("cannot write to the cache {root} (CASPER_CACHE moves it): {error}"))
        })?;
        let (folder, draft) = (self.root.join(name), staging.path().join("draft"));
        fs::create_dir(&draft)?;
        fill(&draft)?;
        Manifest::of(&draft)?.write(&draft)?;
        // If another run was quicker, its folder is as good as ours.
        if self.intact(name).is_none() {
            let _ = fs::rename(&folder, staging.path().join("damaged"));
            fs::rename(&draft, &folder).or_else(|error| self.intact(name).map(drop).ok_or(error))?;
        }
        Ok(folder)
    }

    /// Whether the check that `name` stands for has passed before.
    pub fn has_stamp(&self, name: &str) -> bool {
        self.intact(name).is_some()
    }

    /// With a cache that cannot be written, the next run makes the check again.
    pub fn stamp(&self, name: &str) {
        let _ = self.folder(name, |_| io::Result::Ok(()));
    }

    /// The folder that holds `name`. A file in its place is damage.
    pub fn make_parent(&self, name: &str) -> io::Result<PathBuf> {
        let parent = self.root.join(Path::new(name).parent().unwrap_or(Path::new("")));
        if parent != self.root && !parent.is_dir() {
            let _ = fs::remove_file(&parent);
        }
        fs::create_dir_all(&parent).map(|()| parent)
    }
}

/// A SHA-256, in hexadecimal, that tells apart any two different lists of byte strings.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hex(&hasher.finalize())
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::MANIFEST;

    const NAME: &str = "engines/spark";
    const LARGE: usize = 100_000;

    /// Whether the folder had to be made.
    fn get(cache: &Cache) -> bool {
        let mut was_made = false;
        let fill = |folder: &Path| {
            was_made = true;
            fs::write(folder.join("small"), "small").and_then(|()| fs::write(folder.join("large"), vec![1; LARGE]))
        };
        let folder = cache.folder(NAME, fill).unwrap();
        assert_eq!(fs::read(folder.join("small")).unwrap(), b"small");
        assert_eq!(fs::read(folder.join("large")).unwrap(), vec![1; LARGE]);
        was_made
    }

    #[test]
    fn a_folder_is_made_again_exactly_when_it_is_damaged() {
        let root = tempfile::tempdir().unwrap();
        let (cache, folder) = (Cache { root: root.path().to_owned() }, root.path().join(NAME));
        assert!(get(&cache));
        fs::write(folder.join("large"), vec![1; LARGE]).unwrap();
        assert!(!get(&cache), "only a time has changed");
        for (file, bytes) in [("small", 5), ("small", 0), ("large", LARGE), ("large", LARGE / 2), (MANIFEST, 9)] {
            fs::write(folder.join(file), vec![2; bytes]).unwrap();
            assert!(get(&cache) && !get(&cache), "{file} has {bytes} wrong bytes");
            fs::remove_file(folder.join(file)).unwrap();
            assert!(get(&cache), "{file} is gone");
        }
        for place in [folder, root.path().join("engines")] {
            fs::remove_dir_all(&place).and_then(|()| fs::write(&place, "a file")).unwrap();
            assert!(get(&cache), "{} is a file", place.display());
        }
    }

    #[test]
    fn a_folder_without_a_manifest_is_adopted_only_with_the_right_content() {
        let root = tempfile::tempdir().unwrap();
        let (cache, folder) = (Cache { root: root.path().to_owned() }, root.path().join(NAME));
        get(&cache);
        let content = Manifest::of(&folder).unwrap().digest();
        fs::remove_file(folder.join(MANIFEST)).unwrap();
        assert!(cache.adopt(NAME, &content).is_some() && !get(&cache));
        fs::write(folder.join("small"), "other").unwrap();
        assert_eq!(cache.adopt(NAME, &content), None);
    }
}
