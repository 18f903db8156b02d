//! Tells Cargo which folders are embedded, and the tests whether Sketch is installed.

use std::env;

fn main() {
    // These are embedded whole, and Cargo would not notice a file that is added to one.
    for folder in ["dafny-templates", "java-templates", "models", "runtime", "sketch-templates"] {
        println!("cargo::rerun-if-changed={folder}");
    }

    // Whether a test is ignored is fixed when it is compiled, so the tests must learn of Sketch here.
    println!("cargo::rerun-if-env-changed=CASPER_SKETCH");
    println!("cargo::rustc-check-cfg=cfg(has_sketch)");
    if env::var_os("CASPER_SKETCH").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=has_sketch");
    }
}
