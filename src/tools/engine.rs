//! The engines that generated programs run on, and the jars that each needs.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::archive::{self, Archive};
use super::toolbox::path_variable;
use super::{Cache, ToolError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Target {
    #[default]
    Spark,
    Hadoop,
    Flink,
    /// The JDK's fork-join pool
    Streams,
}

/// Where an engine's jars are, in the user's own installation and in the pinned archive.
struct JarLocations {
    variable: &'static str,
    own_folder: &'static str,
    archive: &'static Archive,
    archive_folder: &'static str,
    /// How the names of the needed jars start. The first must be present.
    jars: &'static [&'static str],
    maven: &'static [&'static str],
}

impl Target {
    pub const ALL: [Self; 4] = [Self::Spark, Self::Hadoop, Self::Flink, Self::Streams];

    pub fn name(self) -> &'static str {
        match self {
            Self::Spark => "spark",
            Self::Hadoop => "hadoop",
            Self::Flink => "flink",
            Self::Streams => "streams",
        }
    }

    fn locations(self) -> Option<JarLocations> {
        match self {
            Self::Spark => Some(JarLocations {
                variable: "SPARK_HOME",
                own_folder: "jars",
                archive: &archive::SPARK,
                archive_folder: "jars",
                jars: &["spark-core_", ""],
                maven: &["org.apache.spark:spark-core_2.13:4.3.0"],
            }),
            Self::Hadoop => Some(JarLocations {
                variable: "HADOOP_HOME",
                own_folder: "share/hadoop",
                archive: &archive::SPARK,
                archive_folder: "jars",
                jars: &[
                    "hadoop-client-api-",
                    "hadoop-client-runtime-",
                    "slf4j-api-",
                    "jcl-over-slf4j-",
                    "commons-logging-",
                ],
                maven: &["org.apache.hadoop:hadoop-client-api:3.5.0", "org.apache.hadoop:hadoop-client-runtime:3.5.0"],
            }),
            Self::Flink => Some(JarLocations {
                variable: "FLINK_HOME",
                own_folder: "lib",
                archive: &archive::FLINK,
                archive_folder: "lib",
                jars: &["flink-dist"],
                maven: &["org.apache.flink:flink-streaming-java:2.3.0", "org.apache.flink:flink-clients:2.3.0"],
            }),
            Self::Streams => None,
        }
    }

    /// What a Maven or Gradle build must depend on, each as `group:artifact:version`.
    pub fn dependencies(self) -> &'static [&'static str] {
        self.locations().map_or(&[], |locations| locations.maven)
    }

    /// The target's jars, if they are on this machine.
    pub fn installed_jars(self, cache: &Cache) -> Result<Option<Vec<PathBuf>>, ToolError> {
        let Some(locations) = self.locations() else { return Ok(Some(Vec::new())) };
        let own = path_variable(locations.variable).map(|home| home.join(locations.own_folder));
        let folder = own.or_else(|| Some(locations.archive.installed(cache)?.join(locations.archive_folder)));
        folder.map(|folder| locations.jars_in(self, &folder)).transpose()
    }

    /// The target's jars, downloaded first if they are missing.
    pub fn jars(self, cache: &Cache) -> Result<Vec<PathBuf>, ToolError> {
        match (self.installed_jars(cache)?, self.locations()) {
            (None, Some(locations)) => {
                locations.jars_in(self, &locations.archive.install(cache)?.join(locations.archive_folder))
            }
            (jars, _) => Ok(jars.unwrap_or_default()),
        }
    }
}

impl JarLocations {
    fn jars_in(&self, target: Target, folder: &Path) -> Result<Vec<PathBuf>, ToolError> {
        let starts =
            |jar: &Path, start: &str| jar.file_name().is_some_and(|name| name.to_string_lossy().starts_with(start));
        // Spark keeps optional jars in folders below its own; Hadoop spreads the needed ones over several.
        let depth = if target == Target::Hadoop { 3 } else { 1 };
        let files = WalkDir::new(std::path::absolute(folder)?).max_depth(depth).sort_by_file_name();
        let jars: Vec<PathBuf> = files
            .into_iter()
            .filter_map(|entry| Some(entry.ok()?.into_path()))
            .filter(|jar| jar.extension().is_some_and(|extension| extension == "jar"))
            .filter(|jar| self.jars.iter().any(|start| starts(jar, start)))
            .collect();
        if jars.iter().any(|jar| starts(jar, self.jars[0])) {
            return Ok(jars);
        }
        let problem = format!("there is no {}*.jar in {}; check {}", self.jars[0], folder.display(), self.variable);
        Err(ToolError::Broken { tool: target.name(), problem })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A Java class path of these entries.
pub fn class_path(entries: impl IntoIterator<Item = impl AsRef<Path>>) -> OsString {
    let entries: Vec<OsString> = entries.into_iter().map(|entry| entry.as_ref().into()).collect();
    entries.join(":".as_ref())
}
