//! The options of a translation. The command line comes first, then `casper.toml`, then the defaults.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::UsageError;
use crate::ir::{Fragment, Plan, Summary};
use crate::java::Charset;
use crate::tools::{Target, class_path};

const CONFIG: &str = "casper.toml";

#[derive(Args, Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Options {
    /// The output folder [default: casper-out]
    #[arg(short, long, value_name = "DIR")]
    #[serde(skip_serializing)]
    pub out: Option<PathBuf>,
    /// The engine to generate code for [default: spark]
    #[arg(long)]
    pub target: Option<Target>,
    /// What searches for summaries [default: auto]
    #[arg(long)]
    pub synthesizer: Option<SynthesizerChoice>,
    /// Seconds for one loop's analysis, search and proof [default: 60]
    #[arg(long, value_name = "SECS", value_parser = clap::value_parser!(u64).range(1..))]
    pub timeout: Option<u64>,
    /// Loops to work on at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    #[serde(skip_serializing)]
    pub jobs: Option<NonZeroUsize>,
    /// Never regroup a double sum
    #[arg(long)]
    pub strict_float: bool,
    /// For Spark: give each method whose loop ranges over a parameter an overload that takes a JavaRDD there
    #[arg(long)]
    pub rdd_overloads: bool,
    /// The input's dependencies
    #[arg(long, value_name = "CP")]
    pub classpath: Option<String>,
    /// Models of library methods; may be repeated
    #[arg(long, value_name = "FILE")]
    pub models: Vec<PathBuf>,
    /// A logging call that translated loops may drop; may be repeated
    #[arg(long, value_name = "PATTERN")]
    pub ignore_call: Vec<String>,
    /// The encoding of the sources [default: the build's, else UTF-8]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The language that summaries are shown in [default: map-reduce]
    #[arg(long)]
    pub ir: Option<IrChoice>,
    /// Search the richest grammar at once, not class by class
    #[arg(long)]
    pub no_incremental: bool,
    /// Skip the optimiser: no shared tables, dense arrays or byte-level readers
    #[arg(long)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub no_optimize: bool,
    /// Search and prove again, even what is in the cache
    #[arg(long)]
    #[serde(skip_serializing)]
    pub no_cache: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum SynthesizerChoice {
    /// Sketch where it is installed, then builtin
    #[default]
    Auto,
    Sketch,
    Builtin,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum IrChoice {
    #[default]
    MapReduce,
    Fold,
}

impl Options {
    pub const LONGEST_TIMEOUT: Duration = Duration::from_secs(7 * 24 * 3600);

    /// Adds the `casper.toml` that is nearest above the first path, within its repository.
    pub fn with_config(self, paths: &[PathBuf]) -> Result<Self> {
        let start = paths.first().map_or(Path::new("."), PathBuf::as_path).canonicalize().unwrap_or_default();
        let folder = start.ancestors().find(|folder| folder.join(CONFIG).is_file() || folder.join(".git").exists());
        let Some(folder) = folder.filter(|folder| folder.join(CONFIG).is_file()) else { return Ok(self) };
        let file = folder.join(CONFIG);
        let text = fs::read_to_string(&file).with_context(|| format!("cannot read {}", file.display()))?;
        let config: Self = toml::from_str(&text).map_err(|error| UsageError(format!("{}: {error}", file.display())))?;
        let here = env::current_dir()?;
        Ok(self.or(config.relative_to(folder.strip_prefix(here).unwrap_or(folder))))
    }

    /// These options, with `other`'s where these have none. Lists are joined.
    pub fn or(self, other: Self) -> Self {
        Self {
            out: self.out.or(other.out),
            target: self.target.or(other.target),
            synthesizer: self.synthesizer.or(other.synthesizer),
            timeout: self.timeout.or(other.timeout),
            jobs: self.jobs.or(other.jobs),
            strict_float: self.strict_float || other.strict_float,
            rdd_overloads: self.rdd_overloads || other.rdd_overloads,
            classpath: self.classpath.or(other.classpath),
            models: [other.models, self.models].concat(),
            ignore_call: [other.ignore_call, self.ignore_call].concat(),
            encoding: self.encoding.or(other.encoding),
            ir: self.ir.or(other.ir),
            no_incremental: self.no_incremental || other.no_incremental,
            no_optimize: self.no_optimize || other.no_optimize,
            no_cache: self.no_cache || other.no_cache,
        }
    }

    /// These options, with their relative paths starting at `folder`.
    pub fn relative_to(self, folder: &Path) -> Self {
        let entries = self.class_path_entries().into_iter().map(|entry| folder.join(entry));
        let classpath = self.classpath.is_some().then(|| class_path(entries).to_string_lossy().into_owned());
        let models = self.models.iter().map(|file| folder.join(file)).collect();
        Self { out: self.out.as_ref().map(|out| folder.join(out)), classpath, models, ..self }
    }

    pub fn class_path_entries(&self) -> Vec<PathBuf> {
        self.classpath.iter().flat_map(env::split_paths).filter(|entry| !entry.as_os_str().is_empty()).collect()
    }

    pub fn out(&self) -> &Path {
        self.out.as_deref().unwrap_or(Path::new("casper-out"))
    }

    pub fn target(&self) -> Target {
        self.target.unwrap_or_default()
    }

    pub fn timeout(&self) -> Duration {
        Duration::from_secs(self.timeout.unwrap_or(60)).min(Self::LONGEST_TIMEOUT)
    }

    /// The time for a step that works on whole files, of this many bytes in all, and not on one loop.
    pub fn timeout_for_files(&self, bytes: usize) -> Duration {
        /// What a JVM and javac may need on a busy machine before they read any file.
        const START: Duration = Duration::from_secs(15);
        const BYTES_A_SECOND: usize = 20_000;
        self.timeout() + START + Duration::from_secs((bytes / BYTES_A_SECOND) as u64)
    }

    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    /// A plan's summary, in the chosen language.
    pub fn summary(&self, fragment: &Fragment, plan: &Plan) -> Summary {
        match self.ir.unwrap_or_default() {
            IrChoice::MapReduce => Summary::of(fragment, plan),
            IrChoice::Fold => Summary::as_folds(fragment, plan),
        }
    }

    pub fn charset(&self) -> Result<Option<Charset>, UsageError> {
        self.encoding.as_deref().map(str::parse).transpose().map_err(UsageError)
    }
}
