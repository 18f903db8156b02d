//! The list of a cached folder's files, by which damage to the folder is noticed.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use super::cache::{digest, hex};

pub const MANIFEST: &str = ".manifest.json";

/// A larger file is read again only if it was modified after the manifest, since Spark's jars would delay every run.
const ALWAYS_READ_BYTES: u64 = 64 << 10;

/// Each file's size and SHA-256, by its relative path.
#[derive(Serialize, Deserialize)]
pub struct Manifest(BTreeMap<String, (u64, String)>);

impl Manifest {
    pub fn of(folder: &Path) -> io::Result<Self> {
        let mut files = BTreeMap::new();
        for entry in WalkDir::new(folder) {
            let entry = entry?;
            let path = entry.path().strip_prefix(folder).map_err(io::Error::other)?.to_string_lossy();
            if entry.file_type().is_file() && path != MANIFEST {
                files.insert(path.into_owned(), (entry.metadata()?.len(), checksum(entry.path())?));
            }
        }
        Ok(Self(files))
    }

    pub fn digest(&self) -> String {
        digest(self.0.iter().flat_map(|(path, (_, checksum))| [path, checksum]))
    }

    pub fn write(&self, folder: &Path) -> io::Result<()> {
        fs::write(folder.join(MANIFEST), serde_json::to_vec(self)?)
    }

    /// Fails unless the folder has a manifest, and each of its files is as that says.
    pub fn check(folder: &Path) -> io::Result<()> {
        let manifest = File::open(folder.join(MANIFEST))?;
        let (checked_at, now) = (manifest.metadata()?.modified()?, SystemTime::now());
        let Self(files) = serde_json::from_reader(io::BufReader::new(&manifest))?;
        let mut any_is_newer = false;
        for (path, (size, expected)) in files {
            let (file, found) = (folder.join(&path), fs::metadata(folder.join(&path))?);
            let is_newer = found.modified()? >= checked_at;
            if found.len() != size || (is_newer || size <= ALWAYS_READ_BYTES) && checksum(&file)? != expected {
                return Err(io::Error::other(format!("{path} is damaged")));
            }
            any_is_newer |= is_newer;
        }
        if any_is_newer {
            // A copied cache has new times throughout. If this fails, the next run reads the files again.
            let _ = manifest.set_modified(now);
        }
        Ok(())
    }
}

/// A file's SHA-256, in hexadecimal.
pub fn checksum(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut block) = (File::open(path)?, Sha256::new(), vec![0; 64 << 10]);
    while let length @ 1.. = file.read(&mut block)? {
        hasher.update(&block[..length]);
    }
    Ok(hex(&hasher.finalize()))
}
