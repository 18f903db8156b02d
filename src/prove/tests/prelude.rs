//! `translate` takes the prelude's theorems as proved, so they are proved here.

use std::fs;

use super::build::deadline;
use crate::prove::prelude::PARTS;
use crate::prove::{audit, dafny};
use crate::tools::Toolbox;

#[test]
fn the_whole_prelude_verifies_and_skips_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in PARTS.iter() {
        fs::write(folder.path().join(name), text).unwrap();
        if let Ok(keep) = std::env::var("KEEP") {
            fs::write(format!("{keep}/prelude/{name}"), text).unwrap();
        }
    }
    for (name, text) in PARTS.iter() {
        assert!(audit::inspect(text).is_ok(), "{name}: {:?}", audit::inspect(text));
    }
    let files: Vec<String> = PARTS.keys().cloned().collect();
    let output = dafny::verify(&Toolbox::default(), folder.path(), &files, deadline()).unwrap().unwrap();
    assert_eq!(dafny::read(&output).unwrap().complaints, []);
}
