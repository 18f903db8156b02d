//! Skips what has been done before: a whole run whose inputs are unchanged, or the search for a fragment seen earlier.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::Result;
use serde_json::Value;
use walkdir::WalkDir;

use super::Run;
use super::folder::{Files, read_files, write_files};
use super::loop_state::{LIFTED, Lifted};
use super::work::{self, WorkFile};
use crate::ir::{Fragment, Reason};
use crate::java::Project;
use crate::report::Report;
use crate::tools::{MANIFEST, digest, fingerprint};

/// The key of the run that made the folder, once that run is complete.
const STAMP: WorkFile<Option<String>> = WorkFile::new("stamp.json", "codegen");

/// Covers all that a run reads. `tools` tells the solvers apart.
pub fn run_key(run: &Run, project: &Project, tools: &str) -> Result<String> {
    let options = &run.options;
    let context = (env::current_dir()?, run.out.root().canonicalize()?, project, run.tools.javac()?);
    let mut parts = vec![casper()?, tools.to_owned(), format!("{context:?}"), serde_json::to_string(options)?];
    parts.push(fingerprint(run.tools.javac()?.program()));
    // javac also sees the files beside the inputs.
    let folders: BTreeSet<&Path> = project.files.iter().filter_map(|file| file.path.parent()).collect();
    let beside = folders.into_iter().flat_map(|folder| fs::read_dir(Path::new(".").join(folder))).flatten().flatten();
    let beside = beside.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|it| it == "java"));
    let given = project.files.iter().map(|file| &file.path).chain(&options.models).map(|it| Path::new(".").join(it));
    let files: BTreeSet<PathBuf> = given.chain(beside).filter(|path| path.is_file()).collect();
    parts.extend(
        files.iter().map(|file| digest([file.as_os_str().as_encoded_bytes(), &fs::read(file).unwrap_or_default()])),
    );
    for entry in options.class_path_entries() {
        let entry = if entry.ends_with("*") { entry.with_file_name(".") } else { entry };
        let files = WalkDir::new(entry).follow_links(true).sort_by_file_name().into_iter().flatten();
        let is_code =
            |path: &Path| path.extension().is_some_and(|it| ["jar", "zip", "class"].iter().any(|kind| it == *kind));
        parts.extend(files.filter(|file| is_code(file.path())).map(|file| fingerprint(file.path())));
    }
    Ok(digest(parts))
}

pub fn is_current(run: &Run, key: &str) -> bool {
    let is_stamped = STAMP.read(&run.work()).is_ok_and(|stamp| stamp.as_deref() == Some(key));
    !run.options.no_cache && is_stamped && run.out.is_intact()
}

pub fn mark(run: &Run, key: Option<String>) -> Result<()> {
    STAMP.write(&run.out, "work", &key)
}

/// A solver that crashed gets another try.
pub fn is_repeatable(report: &Report) -> bool {
    report.fragments.iter().filter_map(|it| it.reason()).all(|reason| reason.code != Reason::SolverFailed)
}

/// A fragment's place in the cache. The fragment holds all that analysis took from callees and models.
pub struct Entry {
    name: String,
}

impl Entry {
    pub fn of(run: &Run, fragment: &Fragment, tools: &str) -> Result<Self> {
        let mut content = serde_json::to_value(fragment)?;
        forget_places(&mut content);
        let options = &run.options;
        let settings =
            (options.strict_float, options.no_incremental, options.no_optimize, options.ir, options.timeout());
        let key = digest([casper()?, tools.to_owned(), format!("{settings:?}"), content.to_string()]);
        Ok(Self { name: format!("fragments/{}", &key[..32]) })
    }

    /// The result and the solvers' files. A damaged entry counts as none.
    pub fn load(&self, run: &Run) -> Option<(Lifted, Files)> {
        let mut files = read_files(&run.tools.cache().intact(&self.name)?).ok()?;
        files.remove(MANIFEST);
        let lifted = work::decode(&files.remove(LIFTED.name)?).ok()?;
        Some((lifted, files))
    }

    /// A cache that cannot be written only costs time.
    pub fn store(&self, run: &Run, lifted: &Lifted, files: &Files) {
        let _ = fs::remove_dir_all(run.tools.cache().root().join(&self.name));
        let fill = |folder: &Path| -> Result<()> {
            write_files(folder, files)?;
            Ok(fs::write(folder.join(LIFTED.name), work::encode(lifted)?)?)
        };
        if lifted.refusal.as_ref().is_none_or(|refusal| refusal.code != Reason::SolverFailed) {
            let _ = run.tools.cache().folder(&self.name, fill);
        }
    }
}

/// A loop that has only moved is the same loop.
fn forget_places(fragment: &mut Value) {
    for place in ["file", "region", "end_line", "names_in_scope"] {
        fragment["origin"][place].take();
    }
    for output in fragment["outputs"].as_array_mut().into_iter().flatten() {
        output["written_at"].take();
        output["read_at"].take();
    }
}

fn casper() -> Result<String> {
    Ok(fingerprint(&env::current_exe()?))
}
