//! The two programs: their texts, and their classes.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::pipeline::Translation;
use crate::report::Status;
use crate::tools::{Target, ToolError, Toolbox, class_path};

const SUPPORT: &str = "casper/runtime/";

#[derive(Clone)]
pub struct Texts {
    pub files: Vec<SourceFile>,
    pub loops: Vec<TranslatedLoop>,
    /// The run-time support: paths under the source root, and texts.
    pub support: Vec<(String, String)>,
    pub target: Target,
}

#[derive(Clone)]
pub struct SourceFile {
    /// Under the source root.
    pub path: String,
    pub original: String,
    pub translated: String,
}

#[derive(Clone)]
pub struct TranslatedLoop {
    pub id: String,
    pub file: usize,
    pub line: usize,
    pub regroups: bool,
}

impl Texts {
    /// The output folder as it stands, with any edits by hand.
    pub fn read(Translation { out, report, inputs, .. }: &Translation) -> Result<Texts> {
        let (mut files, mut loops) = (vec![], vec![]);
        for input in inputs.files.iter().filter(|input| input.parsed) {
            let Some(path) = input.output.strip_prefix("java/") else { continue };
            if path.starts_with(SUPPORT) || path.ends_with("module-info.java") {
                continue;
            }
            for it in report.fragments.iter().filter(|it| it.file == input.path) {
                if let Status::Translated { guarantee, .. } = &it.status {
                    let regroups = guarantee.contains("float-order");
                    loops.push(TranslatedLoop { id: it.id.clone(), file: files.len(), line: it.line, regroups });
                }
            }
            let output = out.join(&input.output);
            let bytes = fs::read(&output).with_context(|| format!("cannot read {}", output.display()))?;
            let (original, translated) = (input.source(out)?.text().to_owned(), input.decode(bytes)?.text().to_owned());
            files.push(SourceFile { path: path.to_owned(), original, translated });
        }
        let (root, mut support) = (out.join("java"), vec![]);
        for entry in WalkDir::new(root.join(SUPPORT)).sort_by_file_name().into_iter().flatten() {
            if entry.path().extension().is_some_and(|it| it == "java") {
                let path = entry.path().strip_prefix(&root)?.to_string_lossy().into_owned();
                support.push((path, fs::read_to_string(entry.path())?));
            }
        }
        Ok(Texts { files, loops, support, target: report.target })
    }
}

pub struct Programs {
    pub texts: Texts,
    /// The run-time support, the user's libraries and the engine's.
    pub(super) libraries: Vec<PathBuf>,
    folder: TempDir,
}

impl Programs {
    /// Unless `on_engine`, the target's adapter is left out, and plans run on the JDK's threads.
    pub fn compile(texts: Texts, mut libraries: Vec<PathBuf>, on_engine: bool, tools: &Toolbox) -> Result<Programs> {
        let adapter = format!("{SUPPORT}{}/", texts.target.name());
        let is_named = texts.files.iter().any(|file| file.translated.contains(&adapter.replace('/', ".")));
        let support = texts.support.iter().filter(|(path, _)| on_engine || is_named || !path.starts_with(&adapter));
        let support: Vec<(&str, &str)> = support.map(|(path, text)| (path.as_str(), text.as_str())).collect();
        let jars = if on_engine || is_named { texts.target.jars(tools.cache())? } else { vec![] };
        let folder = tempfile::tempdir()?;
        if !support.is_empty() {
            let options = ["-nowarn", "-cp", &class_path(&jars).to_string_lossy()].map(str::to_owned);
            let classes = match tools.compile_embedded("support", &support, &options.each_ref().map(String::as_str)) {
                Err(ToolError::Broken { problem, .. }) => {
                    bail!("the run-time support was given to javac, and {problem}")
                }
                classes => classes?,
            };
            let hidden = |path: &Path| {
                !on_engine && path.starts_with(&adapter) && path.to_string_lossy().ends_with("Engine.class")
            };
            libraries.insert(0, folder.path().join("support"));
            copy_folder(&classes, &libraries[0], &hidden)?;
        }
        let libraries = libraries.into_iter().chain(jars).map(std::path::absolute).collect::<Result<_, _>>()?;
        let programs = Programs { texts, libraries, folder };

        let files = &programs.texts.files;
        let all: Vec<_> = files.iter().map(|file| (&*file.path, &*file.original)).collect();
        let changed = || files.iter().filter(|file| file.original != file.translated);
        let needed: Vec<_> = changed().map(|file| (&*file.path, &*file.original)).collect();
        // Some files, often tests, may lack their dependencies. It is then enough that the translated files compile.
        if let Err(error) = programs.javac("original", &all, tools) {
            let help = "a missing dependency needs --classpath";
            if needed.is_empty() || needed.len() == all.len() || programs.javac("original", &needed, tools).is_err() {
                return Err(error.context(format!("the original does not compile ({help})")));
            }
        }
        let translated: Vec<_> = changed().map(|file| (&*file.path, &*file.translated)).collect();
        programs.javac("translated", &translated, tools).context("the translation does not compile")?;
        Ok(programs)
    }

    pub(super) fn original(&self) -> PathBuf {
        self.folder.path().join("original")
    }

    /// The classes of only the files that changed. It goes in front of the original on the class path.
    pub(super) fn translated(&self) -> PathBuf {
        self.folder.path().join("translated")
    }

    /// The original text of a file, in UTF-8.
    pub(super) fn source(&self, file: usize) -> PathBuf {
        self.folder.path().join("original.src").join(&self.texts.files[file].path)
    }

    fn javac(&self, side: &str, files: &[(&str, &str)], tools: &Toolbox) -> Result<()> {
        let (classes, root) = (self.folder.path().join(side), self.folder.path().join(format!("{side}.src")));
        fs::create_dir_all(&classes)?;
        if files.is_empty() {
            return Ok(());
        }
        let mut list = String::new();
        for (path, text) in files {
            fs::create_dir_all(root.join(path).parent().unwrap_or(&root))?;
            fs::write(root.join(path), text)?;
            list += &format!("\"./{}\"\n", path.replace('\\', "\\\\").replace('"', "\\\""));
        }
        fs::write(root.join("files"), list)?;
        let path = class_path([self.original()].iter().chain(&self.libraries));
        let javac = tools.javac()?.dir(&root).args(["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-Xss256m"]);
        let javac =
            javac.args(["-encoding", "UTF-8", "-proc:none", "-nowarn", "-parameters", "-sourcepath", ".", "-cp"]);
        let output = javac.arg(path).arg("-d").arg(classes).arg("@files").run_for(Duration::from_secs(3600))?;
        if !output.success() {
            bail!("javac says:\n{}", output.stderr.lines().take(12).collect::<Vec<_>>().join("\n"));
        }
        Ok(())
    }
}

fn copy_folder(from: &Path, to: &Path, hidden: &dyn Fn(&Path) -> bool) -> Result<()> {
    for entry in WalkDir::new(from) {
        let entry = entry?;
        let path = entry.path().strip_prefix(from)?;
        if entry.file_type().is_dir() {
            fs::create_dir_all(to.join(path))?;
        } else if !hidden(path) {
            fs::copy(entry.path(), to.join(path))?;
        }
    }
    Ok(())
}
