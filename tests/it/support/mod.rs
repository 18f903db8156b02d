//! What the integration tests share.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use walkdir::WalkDir;

/// Part of the warning that a loop's rewritten plan was not proved.
pub const UNREWRITTEN: &str = "without the optimiser's rewrites";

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

/// What `casper classpath` prints.
pub fn class_path(target: &str) -> String {
    let listed = casper().args(["classpath", target]).assert().success();
    String::from_utf8_lossy(&listed.get_output().stdout).trim().to_owned()
}

/// The files with this extension, at any depth, in order.
pub fn files_below(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = WalkDir::new(folder).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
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

    /// `casper translate` with these words, then [`PLAIN`].
    pub fn translate(&self, args: &[&str]) -> Assert {
        self.casper(&["translate"]).args(args).args(PLAIN).assert()
    }

    pub fn replace(&self, path: &str, old: &str, new: &str) {
        let text = self.read(path);
        assert!(text.contains(old), "{path} lacks {old:?}");
        self.write(path, text.replacen(old, new, 1));
    }

    /// Writes a shell script that stands in for a tool, and gives its full path.
    pub fn script(&self, path: &str, body: &str) -> String {
        self.write(path, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(path), fs::Permissions::from_mode(0o755)).unwrap();
        self.path(path).display().to_string()
    }

    /// Compiles the Java files below `folders` into `classes`.
    pub fn compile(&self, folders: &[&str], classes: &str, class_path: &str) {
        let mut javac = Command::new("javac");
        javac.args(["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-proc:none", "-cp", class_path, "-d", classes]);
        javac.args(folders.iter().flat_map(|folder| files_below(&self.path(folder), "java")));
        javac.current_dir(self.0.path()).assert().success();
    }

    pub fn java(&self, class_path: &str) -> Command {
        let mut java = Command::new("java");
        java.args(["-XX:TieredStopAtLevel=1", "-cp", class_path]).current_dir(self.0.path());
        java.timeout(Duration::from_secs(3600));
        java
    }

    /// The fragments of `casper-out/report.json`.
    pub fn fragments(&self) -> Vec<serde_json::Value> {
        let report: serde_json::Value = serde_json::from_str(&self.read("casper-out/report.json")).unwrap();
        report["fragments"].as_array().unwrap().clone()
    }
}

/// One loop that lifts and one that is kept. It prints `total 6`.
pub const SUM: &str = r#"public class Sum {
    static int weight(int x) {
        return x;
    }

    static int total(int[] xs) {
        int total = 0;
        for (int x : xs) {
            total += weight(x);
        }
        return total;
    }

    public static void main(String[] args) {
        for (int total : new int[] {total(new int[] {1, 2, 3})}) {
            System.out.println("total " + total);
        }
    }
}
"#;

/// Options that need no engine and no Sketch, and leave time for a busy machine.
pub const PLAIN: [&str; 6] = ["--target", "streams", "--synthesizer", "builtin", "--timeout", "600"];

/// Checks on what a command printed.
pub trait Printed {
    fn out(&self) -> String;
    fn says(self, words: &str) -> Self;
    fn warns(self, words: &str) -> Self;
}

impl Printed for Assert {
    fn out(&self) -> String {
        String::from_utf8_lossy(&self.get_output().stdout).into_owned()
    }

    #[track_caller]
    fn says(self, words: &str) -> Self {
        assert!(self.out().contains(words), "standard output lacks {words:?}:\n{self}");
        self
    }

    #[track_caller]
    fn warns(self, words: &str) -> Self {
        let text = String::from_utf8_lossy(&self.get_output().stderr);
        assert!(text.contains(words), "standard error lacks {words:?}:\n{self}");
        self
    }
}
