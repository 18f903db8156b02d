//! Holds the code to what `docs/architecture.md` says about where things are.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use regex::Regex;
use walkdir::WalkDir;

/// The modules of `src` that a new kind of source must touch.
const KNOW_SOURCES: [&str; 3] = ["analysis/lower/sources", "codegen/source.rs", "ir/source.rs"];

#[test]
fn only_one_module_of_each_stage_names_a_kind_of_source() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    // A variant, or an import under which one could go unseen.
    let variant = Regex::new(r"\bSource(::[A-Z]\w*|::[*{]| as )").unwrap();
    let mut naming = BTreeSet::new();
    for entry in WalkDir::new(&root) {
        let entry = entry.unwrap();
        let path = entry.path().strip_prefix(&root).unwrap();
        let is_test = path.iter().any(|part| part == "tests" || part == "tests.rs");
        if is_test || path.extension().is_none_or(|it| it != "rs") {
            continue;
        }
        let text = fs::read_to_string(entry.path()).unwrap();
        // A hash join only wraps another source, and any stage may look for one.
        if variant.find_iter(&text).any(|found| found.as_str() != "Source::Matches") {
            let module = KNOW_SOURCES.into_iter().find(|module| path.starts_with(module));
            naming.insert(module.map_or_else(|| path.display().to_string(), str::to_owned));
        }
    }
    assert_eq!(Vec::from_iter(naming), KNOW_SOURCES, "ask a method of `ir::Source` instead");
}
