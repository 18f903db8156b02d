//! These folders are embedded whole, and Cargo would not notice a file that is added to one.

fn main() {
    for folder in ["dafny-templates", "java-templates", "models", "runtime", "sketch-templates"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
