//! Library models: what methods without source read, change and return.

use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
#[error("{file}:{line}: {message}")]
pub struct ModelError {
    pub file: String,
    pub line: usize,
    pub message: String,
}

pub struct Models;

impl Models {
    pub fn builtin() -> Models {
        Models
    }

    pub fn load(_user_files: &[PathBuf]) -> Result<Models, ModelError> {
        Ok(Models)
    }
}
