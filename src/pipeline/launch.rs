//! Compiling a translation, and the command that runs it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::deliver::Support;
use super::{Options, Session, Translation};
use crate::codegen;
use crate::tools::{Command, Target, ToolError, Toolbox, class_path};

/// The run-time support for a target, compiled.
pub fn support_classes(target: Target, tools: &Toolbox) -> Result<PathBuf, ToolError> {
    let files = codegen::runtime_files(target);
    let sources: Vec<(&str, &str)> = files.iter().map(|(path, text)| (&**path, *text)).collect();
    let jars = class_path(target.jars(tools.cache())?);
    tools.compile_embedded(target.name(), &sources, &["-nowarn", "-cp", &jars.to_string_lossy()])
}

/// A `java` command with these options that runs the `main` of `file`, one of the translation's inputs.
pub fn launcher(
    translation: &Translation,
    file: &Path,
    java_options: &[String],
    options: &Options,
    Session { tools, verbosity }: &Session,
) -> Result<Command> {
    let is_file = |path: &str| Path::new(path).canonicalize().ok() == file.canonicalize().ok();
    let input = translation.inputs.files.iter().find(|input| is_file(&input.path));
    let main = input.and_then(|input| input.main.as_ref());
    let main = main.with_context(|| format!("{} is no file with a main method", file.display()))?;
    let mut libraries = options.class_path_entries();
    libraries.extend(options.target().jars(tools.cache())?);

    let mut texts = Vec::new();
    for input in translation.inputs.files.iter().filter(|it| it.output.starts_with("java/") && !it.is_support()) {
        let source = input.decode(fs::read(translation.out.join(&input.output))?)?;
        texts.push((input.output.trim_start_matches("java/"), source.text().to_owned()));
    }
    let modules = translation.inputs.modules.keys().map(|name| Support::of_module(Some(name)));
    let supports: Vec<_> = modules.flat_map(|support| support.files(Target::Streams, |_| false)).collect();
    texts.extend(supports.iter().map(|(path, text)| (path.as_str(), text.clone())));
    let sources: Vec<(&str, &str)> = texts.iter().map(|(path, text)| (*path, text.as_str())).collect();
    let progress = verbosity.stage("Compiling", 0);
    libraries.insert(0, support_classes(options.target(), tools)?);
    let compile_path = class_path(&libraries);
    let classes = match tools.compile_embedded("run", &sources, &["-nowarn", "-cp", &compile_path.to_string_lossy()]) {
        Err(ToolError::Broken { problem, .. }) => bail!("the program was given to javac, and {problem}"),
        classes => classes?,
    };
    drop(progress);
    libraries.insert(0, classes);
    Ok(tools.java()?.args(java_options).arg("-cp").arg(class_path(libraries)).arg(main))
}
