//! Finding the JDK, Dafny and Sketch: by flag, then by environment variable, then on `PATH`, then in the cache.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{env, fs, io};

use super::{Cache, Command, digest, smoke};

/// The version that the proof templates are written for, and where Debian's package puts it.
const PINNED_DAFNY: &str = "Dafny 2.3.0.10506";
const DEBIAN_DAFNY: &str = "/usr/bin/dafny";

/// A source for [`Toolbox::compile_embedded`], which each Java helper that answers in JSON needs.
pub const JSON_WRITER: (&str, &str) = ("Json.java", include_str!("../../runtime/json/Json.java"));

/// A tool is missing or broken. The command line turns this into exit status 3.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ToolError {
    #[error("{tool} is not installed\n  install it with: {install}")]
    Missing { tool: &'static str, install: String },
    #[error("{tool} does not work: {problem}")]
    Broken { tool: &'static str, problem: String },
    #[error("{tool} ran out of time after {} s\n  `--timeout` allows more", limit.as_secs())]
    Late { tool: &'static str, limit: Duration },
    #[error("{0}")]
    Io(String),
}

impl From<io::Error> for ToolError {
    fn from(error: io::Error) -> Self {
        Self::Io(error.to_string())
    }
}

/// Where the user said that the tools are.
#[derive(Clone, Debug, Default)]
pub struct ToolPaths {
    pub java_home: Option<PathBuf>,
    pub dafny: Option<PathBuf>,
    pub sketch: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Toolbox {
    paths: ToolPaths,
    cache: Cache,
    /// Only a success is remembered, since `casper setup` installs a Dafny that it found missing.
    dafny: Arc<Mutex<Option<Command>>>,
}

impl Default for Toolbox {
    /// The tools that the environment names.
    fn default() -> Self {
        Self::new(ToolPaths::default())
    }
}

impl Toolbox {
    pub fn new(flags: ToolPaths) -> Self {
        let paths = ToolPaths {
            java_home: flags.java_home.or_else(|| path_variable("JAVA_HOME")),
            dafny: flags.dafny.or_else(|| path_variable("CASPER_DAFNY")),
            sketch: flags.sketch.or_else(|| path_variable("CASPER_SKETCH")),
        };
        Self { paths, cache: Cache::locate(), dafny: Arc::default() }
    }

    pub fn cache(&self) -> &Cache {
        &self.cache
    }

    pub fn java(&self) -> Result<Command, ToolError> {
        self.jdk_tool("java")
    }

    pub fn javac(&self) -> Result<Command, ToolError> {
        self.jdk_tool("javac")
    }

    /// The Dafny that the user chose if it can be trusted, and otherwise the pinned one.
    pub fn dafny(&self) -> Result<Command, ToolError> {
        let mut known = self.dafny.lock().unwrap_or_else(PoisonError::into_inner);
        let dafny = known.take().map_or_else(|| self.choose_dafny(), Ok)?;
        Ok(known.insert(dafny).clone())
    }

    fn choose_dafny(&self) -> Result<Command, ToolError> {
        let chosen = self.find("dafny", self.paths.dafny.as_deref(), "casper setup")?;
        let Err(fault) = self.vet_dafny(&chosen) else { return Ok(chosen) };
        let others = which::which_all("dafny").into_iter().flatten().chain([DEBIAN_DAFNY.into()]);
        let mut others = others.filter(|other| other != chosen.program()).map(Command::new);
        let Some(pinned) = others.find(|other| smoke::dafny_version(other).is_ok_and(|v| v == PINNED_DAFNY)) else {
            let install = format!("sudo apt-get install dafny\n  {}: {fault}", chosen.program().display());
            return Err(ToolError::Missing { tool: PINNED_DAFNY, install });
        };
        eprintln!(
            "warning: {} is not {PINNED_DAFNY} and fails the smoke test, so {} is used\n  {fault}",
            chosen.program().display(),
            pinned.program().display()
        );
        Ok(pinned)
    }

    /// Any version but the pinned one must pass the smoke test. A pass is remembered until the program changes.
    fn vet_dafny(&self, dafny: &Command) -> Result<(), ToolError> {
        let passed = format!("vetted/{}", digest([fingerprint(dafny.program())]));
        if self.cache.has_stamp(&passed) {
            return Ok(());
        }
        let version = smoke::dafny_version(dafny)?;
        if version != PINNED_DAFNY {
            smoke::dafny(dafny)?;
        }
        self.cache.stamp(&passed);
        Ok(())
    }

    pub fn sketch(&self) -> Result<Command, ToolError> {
        let install = "Sketch's own instructions, then set CASPER_SKETCH; or use --synthesizer builtin";
        self.find("sketch", self.paths.sketch.as_deref(), install)
    }

    /// Compiles Java sources that are embedded in Casper, once for each content and JDK, and gives the class folder.
    ///
    /// `sources` are pairs of a relative path and a text; `options` go to `javac`.
    pub fn compile_embedded(
        &self,
        name: &str,
        sources: &[(&str, &str)],
        options: &[&str],
    ) -> Result<PathBuf, ToolError> {
        let javac = self.javac()?;
        let compiler = fingerprint(javac.program());
        let texts = sources.iter().flat_map(|&(path, text)| [path, text]);
        let key = digest(texts.chain(options.iter().copied()).chain([compiler.as_str()]));
        self.cache.folder(&format!("classes/{name}-{}", &key[..16]), |classes| {
            let root = tempfile::tempdir()?;
            let mut javac = javac.args(["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-proc:none", "-d"]);
            javac = javac.arg(classes).args(options);
            for (path, text) in sources {
                let file = root.path().join(path);
                fs::create_dir_all(file.parent().unwrap_or(root.path()))?;
                fs::write(&file, text)?;
                javac = javac.arg(file);
            }
            javac.run_for(Duration::from_secs(600))?.or_broken("javac").map(drop)
        })
    }

    fn jdk_tool(&self, tool: &'static str) -> Result<Command, ToolError> {
        let chosen = self.paths.java_home.as_ref().map(|home| home.join("bin").join(tool));
        self.find(tool, chosen.as_deref(), "casper setup")
    }

    /// A tool that the user named must be there: falling back to another would hide the mistake.
    fn find(&self, tool: &'static str, chosen: Option<&Path>, install: &str) -> Result<Command, ToolError> {
        let found = match chosen {
            Some(path) => which::which(path)
                .map_err(|_| ToolError::Broken { tool, problem: format!("there is no program at {}", path.display()) }),
            None => which::which(tool)
                .or_else(|_| which::which(self.cache.root().join("bin").join(tool)))
                .map_err(|_| ToolError::Missing { tool, install: install.to_owned() }),
        };
        Ok(Command::new(std::path::absolute(found?)?))
    }
}

pub(super) fn path_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from)
}

/// Changes when the file is replaced, and costs no read of it.
pub fn fingerprint(file: &Path) -> String {
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    let stamp = fs::metadata(&file).ok().map(|metadata| (metadata.len(), metadata.modified().ok()));
    format!("{} {stamp:?}", file.display())
}
