//! The text of each stage, for the small cases in `tests/expected`.
//!
//! A case is a Java file with one translated loop. The folder of the same name holds what each stage makes of it.
//! `CASPER_RENEW=1 cargo test --bin casper expected` writes those folders again.

use std::collections::BTreeSet;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use similar::TextDiff;

use super::lifting::{self, Translated};
use crate::pipeline::Options;
use crate::pipeline::for_rigs::{
    EXECUTABLE, Files, Lifter, Solvers, SynthesizerChoice, read_files, search_and_prove, write_files,
};
use crate::report::{Loop, Status};
use crate::tools::{ToolPaths, Toolbox};

/// Cargo runs tests in the repository's root, and a relative path keeps that root out of the texts.
const CASES: &str = "tests/expected";

/// Finds nothing, so the Sketch program of each class is written, and the built-in synthesizer then takes over.
const SKETCH_STAND_IN: &str = "#!/bin/sh\necho '*** Rejected'\nexit 1\n";

#[test]
fn each_stage_gives_the_expected_text() {
    let cases = fs::read_dir(CASES).unwrap().map(|entry| entry.unwrap().path());
    let mut cases: Vec<PathBuf> = cases.filter(|path| path.extension().is_some_and(|it| it == "java")).collect();
    cases.sort();
    let translated = translate(&cases);
    let mut differences = String::new();
    for case in &cases {
        let (folder, actual) = (case.with_extension(""), texts(&translated, case));
        if env::var_os("CASPER_RENEW").is_some() {
            let _ = fs::remove_dir_all(&folder);
            write_files(&folder, &actual).unwrap();
        }
        differences += &diff(&folder, &read_files(&folder).unwrap_or_default(), &actual);
    }
    assert!(
        differences.is_empty(),
        "{differences}\nIf this is intended, run `CASPER_RENEW=1 cargo test --bin casper expected`."
    );
}

fn translate(cases: &[PathBuf]) -> Translated {
    let folder = tempfile::tempdir().unwrap();
    let sketch = folder.path().join("sketch");
    fs::write(&sketch, SKETCH_STAND_IN).unwrap();
    fs::set_permissions(&sketch, fs::Permissions::from_mode(0o755)).unwrap();
    let tools = Toolbox::new(ToolPaths { sketch: Some(sketch), ..ToolPaths::default() });
    let options = Options { synthesizer: Some(SynthesizerChoice::Auto), ..lifting::options() };
    let (solvers, own) = (lifting::without_dafny(Solvers::find(&options, &tools).unwrap()), options.clone());
    let lifter: Lifter =
        Arc::new(move |fragment, time| search_and_prove(&solvers, &own, fragment, tempfile::tempdir()?.path(), time));
    Translated::of(cases, &options, &lifter)
}

/// The files of a case's folder.
fn texts(translated: &Translated, case: &Path) -> Files {
    let is_translated = |it: &&Loop| Path::new(&it.file) == case && matches!(it.status, Status::Translated { .. });
    let loops: Vec<&Loop> = translated.translation.report.fragments.iter().filter(is_translated).collect();
    let [site] = loops[..] else { panic!("{} has {} translated loops, not one", case.display(), loops.len()) };

    // A Sketch program is named for its problem and its class, as in `1-total-G1.sk`.
    let proved = site.search.iter().filter(|attempt| attempt.outcome == "proved");
    let endings: Vec<String> = proved.map(|it| format!("-{}.sk", it.class.split(' ').next().unwrap())).collect();
    let mut files = read_files(&translated.folder(&site.id)).unwrap();
    files.retain(|name, _| {
        let is_script = name.starts_with("summary-") && name.ends_with(".dfy");
        name == "fragment.txt" || is_script || endings.iter().any(|ending| name.ends_with(ending))
    });

    let fragment = translated.fragment(&site.id).unwrap();
    for (number, plan) in (1..).zip(translated.plans(&site.id)) {
        files.insert(format!("plan-{number}.txt"), plan.listing(&fragment).into());
    }
    let choices = EXECUTABLE.read(&translated.folder(&site.id)).unwrap().for_speed;
    files.insert("choices.txt".to_owned(), choices.iter().flat_map(|name| [name, "\n"]).collect::<String>().into());
    let name = case.file_name().unwrap().to_str().unwrap();
    files.insert(name.to_owned(), fs::read(translated.translation.out.join("java").join(name)).unwrap());
    files
}

/// A file that only one side has counts as empty on the other.
fn diff(folder: &Path, expected: &Files, actual: &Files) -> String {
    let names: BTreeSet<&String> = expected.keys().chain(actual.keys()).collect();
    let of_file = |name: &String| {
        let [old, new] = [expected, actual].map(|it| String::from_utf8_lossy(it.get(name).map_or(&[], Vec::as_slice)));
        let path = folder.join(name).display().to_string();
        TextDiff::from_lines(&*old, &*new).unified_diff().header(&path, "actual").to_string()
    };
    names.into_iter().map(of_file).collect()
}
