//! The engines' jars come from their makers' Python packages, which are pinned by version and checksum.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::manifest::checksum;
use super::unpack::unpack;
use super::{Cache, Command, ToolError};

const DOWNLOAD_TIME: Duration = Duration::from_secs(3600);

pub struct Archive {
    pub package: &'static str,
    pub version: &'static str,
    pub file: &'static str,
    pub sha256: &'static str,
    pub megabytes: u32,
    /// The folder in the archive that becomes the engine's home, and those of its folders that are kept.
    pub home: &'static str,
    pub folders: &'static [&'static str],
    /// The digest of the kept files' manifest. Jars that match it are never downloaded again.
    pub content: &'static str,
}

pub const SPARK: Archive = Archive {
    package: "pyspark",
    version: "4.3.0",
    file: "pyspark-4.3.0.tar.gz",
    sha256: "e8c517948eff7088a7aa07449aa8eafa4a15a8d50319de2525a6fd26622476c6",
    megabytes: 456,
    home: "pyspark-4.3.0/deps",
    folders: &["jars", "bin"],
    content: "caf796d5aa64aac9b4c9c55d747c12ad743bd410f47024a82a86890fba52e0ec",
};

pub const FLINK: Archive = Archive {
    package: "apache-flink-libraries",
    version: "2.3.0",
    file: "apache_flink_libraries-2.3.0-py2.py3-none-any.whl",
    sha256: "38ece876553286b3a285cf344c2d2038f8a7ca10da5df54d5107250386d64151",
    megabytes: 329,
    home: "pyflink",
    folders: &["lib"],
    content: "0d465eb6bb803faba5b427a33214a15ff3821f719e8700f27b23b7d7bc43e73b",
};

impl Archive {
    fn folder_name(&self) -> String {
        format!("engines/{}-{}", self.package, self.version)
    }

    pub fn installed(&self, cache: &Cache) -> Option<PathBuf> {
        cache.intact(&self.folder_name()).or_else(|| cache.adopt(&self.folder_name(), self.content))
    }

    /// The engine's home in the cache. An archive that lies in the cache's `downloads` folder is not fetched again.
    pub fn install(&self, cache: &Cache) -> Result<PathBuf, ToolError> {
        cache.folder(&self.folder_name(), |home| {
            let scratch = tempfile::tempdir_in(home)?;
            let mut file = cache.root().join("downloads").join(self.file);
            if !file.is_file() || self.check(&file).inspect_err(|error| eprintln!("warning: {error}")).is_err() {
                self.download(cache, scratch.path())?;
                file = scratch.path().join(self.file);
                self.check(&file)?;
            }
            Ok(unpack(&file, self.home, self.folders, home)?)
        })
    }

    /// pip knows the user's index, proxy and certificates. Given the hash, it checks the file before it opens it.
    fn download(&self, cache: &Cache, folder: &Path) -> Result<(), ToolError> {
        let Self { package, version, sha256, megabytes, .. } = self;
        let pip = pip()?;
        eprintln!("Downloading {package} {version} ({megabytes} MB) into {}", cache.root().display());
        let requirement = folder.join("requirement.txt");
        fs::write(&requirement, format!("{package}=={version} --hash=sha256:{sha256}\n"))?;
        let pip = pip.args(["download", "--quiet", "--no-deps", "--no-cache-dir", "--no-input", "--require-hashes"]);
        let pip = pip.arg("--ignore-requires-python").arg("-r").arg(requirement).arg("-d").arg(folder);
        let output = pip.env("TMPDIR", folder).run_for(DOWNLOAD_TIME)?;
        if output.success() {
            return Ok(());
        }
        let (file, downloads) = (self.file, cache.root().join("downloads"));
        Err(ToolError::Io(format!(
            "cannot download {package} {version}: pip {}\n  without a network, put {file} in {}",
            output.complaint(),
            downloads.display()
        )))
    }

    fn check(&self, path: &Path) -> Result<(), ToolError> {
        let found = checksum(path)?;
        if found == self.sha256 {
            return Ok(());
        }
        Err(ToolError::Io(format!("{} has the checksum {found}, not {}", path.display(), self.sha256)))
    }
}

pub fn pip() -> Result<Command, ToolError> {
    let found = which::which("pip3").or_else(|_| which::which("pip"));
    found.map(Command::new).map_err(|_| ToolError::Missing { tool: "pip", install: "casper setup".into() })
}
