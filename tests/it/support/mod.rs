//! What the integration tests share.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;

/// The binary under test, without colours.
pub fn casper() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_casper"));
    command.env("NO_COLOR", "1");
    command
}

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A temporary folder to run `casper` in.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    /// A folder that holds these files, given as pairs of a relative path and a text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        for (path, text) in files {
            sandbox.write(path, text);
        }
        sandbox
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let file = self.path(path);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, bytes).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    pub fn casper(&self, args: &[&str]) -> Command {
        let mut command = casper();
        command.current_dir(self.0.path()).args(args);
        command
    }

    /// The fragments of `casper-out/report.json`.
    pub fn fragments(&self) -> Vec<serde_json::Value> {
        let report: serde_json::Value = serde_json::from_str(&self.read("casper-out/report.json")).unwrap();
        report["fragments"].as_array().unwrap().clone()
    }
}
