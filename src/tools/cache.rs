//! The folder in which Casper keeps what it has downloaded, compiled or proved. Several runs may share it.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use sha2::{Digest, Sha256};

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

    /// The folder `name`, which `fill` makes the first time. It appears whole or not at all.
    pub fn folder<E: From<io::Error>>(
        &self,
        name: &str,
        fill: impl FnOnce(&Path) -> Result<(), E>,
    ) -> Result<PathBuf, E> {
        let folder = self.root.join(name);
        if folder.is_dir() {
            return Ok(folder);
        }
        let parent = folder.parent().unwrap_or(&self.root);
        let staging = fs::create_dir_all(parent).and_then(|()| tempfile::tempdir_in(parent)).map_err(|error| {
            let root = self.root.display();
            io::Error::new(error.kind(), format!("cannot write to the cache {root} (CASPER_CACHE moves it): {error}"))
        })?;
        let draft = staging.path().join("draft");
        fs::create_dir(&draft)?;
        fill(&draft)?;
        match fs::rename(&draft, &folder) {
            // Otherwise another run was quicker, and its folder is as good as ours.
            Err(error) if !folder.is_dir() => Err(error.into()),
            _ => Ok(folder),
        }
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
