//! The files that pass between the stages. Each is JSON with a format version, and a person may have edited it.

use std::fs;
use std::io::ErrorKind;
use std::marker::PhantomData;
use std::path::Path;

use anyhow::{Context, Result, bail};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::folder::{Files, OutputFolder};
use crate::tools::digest;

const FORMAT: u32 = 1;

/// A file that holds a `T`, and the stage that writes it.
pub struct WorkFile<T> {
    pub name: &'static str,
    stage: &'static str,
    content: PhantomData<T>,
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    format: u32,
    content: T,
}

impl<T: Serialize + DeserializeOwned> WorkFile<T> {
    pub const fn new(name: &'static str, stage: &'static str) -> Self {
        Self { name, stage, content: PhantomData }
    }

    /// `None` if `folder` has no such file.
    pub fn find(&self, folder: &Path) -> Result<Option<T>> {
        let file = folder.join(self.name);
        let bytes = match fs::read(&file) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            bytes => bytes.with_context(|| format!("cannot read {}", file.display()))?,
        };
        decode(&bytes).map(Some).with_context(|| format!("cannot read {}", file.display()))
    }

    pub fn read(&self, folder: &Path) -> Result<T> {
        let file = folder.join(self.name);
        self.find(folder)?.with_context(|| {
            format!("there is no {}; `casper translate` or `casper stage {}` writes it", file.display(), self.stage)
        })
    }

    /// `folder` is relative to the output folder.
    pub fn write(&self, out: &OutputFolder, folder: &str, content: &T) -> Result<()> {
        out.write(&format!("{folder}/{}", self.name), &encode(content)?)
    }

    pub fn add(&self, files: &mut Files, content: &T) -> Result<()> {
        files.insert(self.name.to_owned(), encode(content)?);
        Ok(())
    }
}

/// Indented for people, unless it is so large that nobody will read it and deep nesting would multiply its size.
pub fn encode<T: Serialize>(content: &T) -> Result<Vec<u8>> {
    const LARGE: usize = 32 << 10;
    let versioned = Versioned { format: FORMAT, content };
    let compact = serde_json::to_vec(&versioned)?;
    let mut bytes = if compact.len() < LARGE { serde_json::to_vec_pretty(&versioned)? } else { compact };
    bytes.push(b'\n');
    Ok(bytes)
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }
    let Version { format } = serde_json::from_slice(bytes)?;
    if format != FORMAT {
        bail!("it has format {format}, and this Casper reads format {FORMAT}; translate again");
    }
    let mut json = serde_json::Deserializer::from_slice(bytes);
    json.disable_recursion_limit();
    Ok(Versioned::deserialize(&mut json)?.content)
}

/// A fragment's folder, relative to the output folder. An id that is too long for a file's name is cut, and gets a digest.
pub fn folder_of(id: &str) -> String {
    const LONGEST_NAME_BYTES: usize = 255;
    if id.len() <= LONGEST_NAME_BYTES {
        return format!("work/{id}");
    }
    format!("work/{}-{}", id.chars().take(50).collect::<String>(), &digest([id])[..16])
}
