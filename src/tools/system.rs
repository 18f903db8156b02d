//! The Debian packages that Casper needs. Installing them is all that it ever does outside its cache.

use super::{Command, Ending, ToolError, Toolbox, archive};

/// The packages whose programs are missing.
pub fn missing_packages(tools: &Toolbox) -> Vec<&'static str> {
    let missing = |found: Result<Command, ToolError>| matches!(found, Err(ToolError::Missing { .. }));
    let needs = [
        ("default-jdk-headless", missing(tools.javac())),
        ("dafny", missing(tools.dafny())),
        ("python3-pip", missing(archive::pip())),
    ];
    needs.into_iter().filter_map(|(package, needed)| needed.then_some(package)).collect()
}

/// The commands that install these packages, as words.
pub fn install_commands(packages: &[&'static str]) -> [Vec<&'static str>; 2] {
    // SAFETY: geteuid has no preconditions and cannot fail.
    let sudo: &[&str] = if unsafe { libc::geteuid() } == 0 { &[] } else { &["sudo"] };
    [
        [sudo, &["apt-get", "update", "-qq"]].concat(),
        [sudo, &["apt-get", "install", "-qq", "-y", "--no-install-recommends"], packages].concat(),
    ]
}

pub fn install(packages: &[&'static str]) -> Result<(), ToolError> {
    if which::which("apt-get").is_err() {
        let packages = packages.join(" ");
        return Err(ToolError::Io(format!("there is no apt-get; install this system's equivalents of: {packages}")));
    }
    for words in install_commands(packages) {
        let ending = Command::new(words[0]).args(&words[1..]).run_attached()?;
        if ending != Ending::Exited(0) {
            return Err(ToolError::Io(format!("`{}` {ending}", words.join(" "))));
        }
    }
    Ok(())
}
