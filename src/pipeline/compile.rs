//! Asking javac about the generated code, and finding the loop that is to blame for each new error.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::analyze::Compilation;
use super::draft::{Draft, Drafts, Place};
use super::fate::Rejected;
use super::folder::{Files, write_files};
use super::parse::{Input, Inputs};
use super::{Run, earlier};
use crate::codegen;
use crate::ir::{Reason, Refusal};
use crate::report::{Lines, Position};
use crate::tools::{Target, class_path, javac};

/// javac's errors in the rewritten files: the file's path as given, the offset, and the message.
type Errors<'a> = BTreeSet<(&'a str, usize, String)>;

/// The loops whose code javac rejects. An error that the original has too, such as a missing dependency, counts for none.
pub fn check(run: &Run, inputs: &Inputs, compilations: &[Compilation], drafts: &Drafts) -> Result<Rejected> {
    let mut rejected = Rejected::new();
    for compilation in compilations {
        let files = |paths: &[String]| paths.iter().map(|path| inputs.named(path)).collect::<Result<Vec<_>>>();
        let (own, mut context): (Vec<_>, Vec<_>) = files(&compilation.own)?
            .into_iter()
            .partition(|input| drafts.get(&input.path).is_some_and(|draft| !draft.loops.is_empty()));
        if own.is_empty() {
            continue;
        }
        context.extend(files(&compilation.context)?);
        let job = Job { run, drafts, own, context };
        let mut baseline: Option<Errors> = None;
        for (path, offset, message) in job.errors(Draft::translated)? {
            let site = match drafts[path].place(offset) {
                Place::Inserted(site) => Some(site),
                Place::Original(offset) => {
                    if baseline.is_none() {
                        baseline = Some(job.errors(|draft| draft.own.clone())?);
                    }
                    let is_old = baseline.iter().flatten().any(|(file, at, _)| (*file, *at) == (path, offset));
                    drafts[path].suspect(offset, &message).filter(|_| !is_old)
                }
            };
            if let Some(site) = site {
                let message = format!("it was proved, but javac rejects its translation: {message}");
                rejected.entry(site.id.clone()).or_insert_with(|| Refusal::new(Reason::NotCompiled, message));
            }
        }
    }
    Ok(rejected)
}

/// One run of javac.
struct Job<'a> {
    run: &'a Run,
    drafts: &'a Drafts,
    own: Vec<&'a Input>,
    context: Vec<&'a Input>,
}

impl<'a> Job<'a> {
    fn errors(&self, text_of: impl Fn(&Draft) -> String) -> Result<Errors<'a>> {
        let (out, folder) = (self.run.out.root(), tempfile::tempdir()?);
        let texts: Vec<String> = self.own.iter().map(|input| text_of(&self.drafts[&input.path])).collect();
        let own: BTreeMap<String, usize> = self.own.iter().enumerate().map(|(n, it)| (name("own", n, it), n)).collect();
        let mut files: Files = own.iter().map(|(name, n)| (name.clone(), texts[*n].clone().into())).collect();
        for (number, input) in self.context.iter().enumerate() {
            // javac finds a class by its name and then only reads its declarations, which is much the quicker.
            let name =
                if input.found_by_name { format!("lazy/{}", input.place()) } else { name("other", number, input) };
            files.insert(name, earlier::blanked(input.source(out)?.text()).into());
        }
        // The files beside the inputs that were not given are part of their program too.
        let roots: BTreeSet<PathBuf> = self.own.iter().map(|input| input.root_of(&out.join(&input.original))).collect();
        // The support that lies there may be another version's, and will be replaced.
        if roots.iter().any(|root| root.join("casper/runtime").is_dir()) {
            let support = codegen::runtime_files(Target::Streams).into_iter();
            files.extend(support.map(|(path, text)| (format!("lazy/{path}"), text.into())));
        }
        write_files(folder.path(), &files)?;
        fs::create_dir(folder.path().join("classes"))?;
        let roots = roots.into_iter().filter_map(|root| root.canonicalize().ok());
        let mut options = vec!["-d".into(), "classes".into(), "-cp".into(), class_path(self.libraries(&texts)?)];
        options.extend(["-sourcepath".into(), class_path([folder.path().join("lazy")].into_iter().chain(roots))]);
        if let Some(level) = self.own.iter().filter_map(|input| input.level).max().filter(|it| (8..17).contains(it)) {
            options.extend(["-source".into(), level.to_string().into()]);
        }
        let named: Vec<&str> = files.keys().map(String::as_str).filter(|name| !name.starts_with("lazy/")).collect();
        let mut errors = javac::errors(&self.run.tools, folder.path(), &options, &named)?;
        // The JDK's own packages compile only as part of their module.
        if let Some(module) = errors.iter().find_map(|it| it.message.strip_prefix("package exists in another module: "))
        {
            let mut patch = OsString::from(format!("{module}="));
            patch.push(class_path(["own", "other", "lazy"].map(PathBuf::from)));
            options.extend(["--patch-module".into(), patch, format!("--add-reads={module}=ALL-UNNAMED").into()]);
            if let Some(at) = options.iter().position(|option| option == "-sourcepath") {
                options.drain(at..at + 2);
            }
            errors = javac::errors(&self.run.tools, folder.path(), &options, &named)?;
        }
        let located = errors.into_iter().filter_map(|javac::Error { file, line, column, message }| {
            let number = *own.get(&file)?;
            Some((&*self.own[number].path, Lines::new(&texts[number]).offset(Position { line, column }), message))
        });
        Ok(located.collect())
    }

    fn libraries(&self, texts: &[String]) -> Result<Vec<PathBuf>> {
        let Run { options, tools, .. } = self.run;
        let mut libraries = vec![super::launch::support_classes(Target::Streams, tools)?];
        // Most generated code names no class of the engine, and then translating needs no download.
        let names_engine = |(input, text): (&&Input, &String)| {
            text.matches("org.apache.").count() > self.drafts[&input.path].own.matches("org.apache.").count()
        };
        if self.own.iter().zip(texts).any(names_engine) {
            libraries.push(super::launch::support_classes(options.target(), tools)?);
            libraries.extend(options.target().jars(tools.cache())?);
        }
        for entry in options.class_path_entries() {
            libraries.push(std::path::absolute(entry)?);
        }
        Ok(libraries)
    }
}

/// A public class must be in a file of its name. Any other name is replaced, so that javac's output can be read.
fn name(folder: &str, number: usize, input: &Input) -> String {
    let stem = Path::new(&input.path).file_stem().and_then(|stem| stem.to_str());
    let stem = stem.filter(|stem| stem.chars().all(|c| c.is_alphanumeric() || "_$".contains(c)));
    format!("{folder}/{number}/{}.java", stem.unwrap_or("Unnamed"))
}
