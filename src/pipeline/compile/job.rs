//! One run of javac on rewritten files, together with the files and libraries that they see in the user's build.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::huge::{HugeMethod, huge_methods};
use crate::java::ast::ModuleDecl;
use crate::pipeline::draft::{Draft, Drafts};
use crate::pipeline::folder::{Files, write_files};
use crate::pipeline::launch::support_classes;
use crate::pipeline::parse::{Input, Inputs, MODULE_INFO};
use crate::pipeline::{Run, previous_translation};
use crate::report::{Lines, Position};
use crate::tools::javac::{self, AfterError};
use crate::tools::{Target, class_path};

/// What one run of javac found.
pub struct Diagnostics<'a> {
    /// The errors in the job's own files: the file's path as given, the offset, and the message.
    pub errors: BTreeSet<(&'a str, usize, String)>,
    /// No file at all has an error.
    pub is_clean: bool,
    /// The methods in the job's own files that HotSpot would not compile, by the file's path as given.
    pub huge: Vec<(&'a str, HugeMethod)>,
}

#[derive(Clone)]
pub struct Job<'a> {
    pub run: &'a Run,
    pub inputs: &'a Inputs,
    pub drafts: &'a Drafts,
    /// The rewritten files. They are all in the same module, or all in none.
    pub own: Vec<&'a Input>,
    pub context: Vec<&'a Input>,
}

impl<'a> Job<'a> {
    pub fn compile(&self, text_of: impl Fn(&Draft) -> String, reach: AfterError) -> Result<Diagnostics<'a>> {
        let scratch = tempfile::tempdir()?;
        let folder = &scratch.path().canonicalize()?;
        let texts: Vec<String> = self.own.iter().map(|input| text_of(&self.drafts[&input.path])).collect();
        let own: BTreeMap<_, _> = self.own.iter().enumerate().map(|(n, it)| (self.name("own", n, it), n)).collect();
        let mut files = self.context_files()?;
        files.extend(own.iter().map(|(name, n)| (name.clone(), texts[*n].clone().into())));
        write_files(folder, &files)?;
        fs::create_dir(folder.join("classes"))?;
        let named: Vec<&str> =
            files.keys().map(String::as_str).filter(|it| it.split('/').nth(1) != Some("lazy")).collect();
        let fixed = ["-d".into(), "classes".into(), "-cp".into(), class_path(self.libraries(&texts)?)];
        let (mut paths, mut language) = (self.source_paths(folder)?, self.level());
        let limit = self.run.options.timeout_for_files(files.values().map(Vec::len).sum());
        let mut absent = BTreeSet::new();
        // Three kinds of error call for other options. javac runs again until the options no longer change.
        let errors = loop {
            self.declare_modules(folder, &absent)?;
            let options = [&fixed[..], &paths, &language].concat();
            let errors = javac::errors(&self.run.tools, folder, &options, &named, reach, limit)?;
            let about = |start: &'static str| errors.iter().filter_map(move |it| it.message.strip_prefix(start));
            let asked = (absent.len(), paths.clone(), language.clone());
            absent.extend(about("module not found: ").map(str::to_owned));
            // The JDK's own packages compile only as part of their module.
            if let Some(module) = about("package exists in another module: ").next().filter(|_| self.module().is_none())
            {
                let patch = format!("--patch-module={module}=0/own:0/other:0/lazy");
                paths = vec![patch.into(), format!("--add-reads={module}=ALL-UNNAMED").into()];
            }
            if errors.iter().any(|it| it.message.contains("preview") && it.message.contains("disabled by default")) {
                language = vec!["--enable-preview".into(), "-source".into(), javac::release(&self.run.tools)?.into()];
            }
            if asked == (absent.len(), paths.clone(), language.clone()) {
                break errors;
            }
        };
        let is_clean = errors.is_empty();
        let located = errors.into_iter().filter_map(|javac::Error { file, line, column, message }| {
            let number = *own.get(&file)?;
            Some((&*self.own[number].path, Lines::new(&texts[number]).offset(Position { line, column }), message))
        });
        let huge = huge_methods(&folder.join("classes"))?.into_iter().filter_map(|method| {
            let is_source = |(name, number): &(&String, &usize)| {
                let package = self.own[**number].package.iter().flat_map(|it| it.split('.'));
                package.chain(name.rsplit('/').next()).eq(method.source.split('/'))
            };
            Some((&*self.own[*own.iter().find(is_source)?.1].path, method))
        });
        Ok(Diagnostics { huge: huge.collect(), errors: located.collect(), is_clean })
    }

    fn module(&self) -> Option<&'a String> {
        self.own[0].module.as_ref()
    }

    /// The number of the folder for a file's module. Files outside any join the job's module, which then reads them.
    fn module_folder(&self, input: &Input) -> usize {
        let module = self.module().map(|own| input.module.as_ref().unwrap_or(own));
        self.inputs.modules.keys().position(|name| Some(name) == module).unwrap_or_default()
    }

    /// The file's path in the scratch folder. It keeps its name, as a public class needs, unless that is no Java name.
    /// Such a name is replaced, so that javac's output can be read.
    fn name(&self, kind: &str, number: usize, input: &Input) -> String {
        let stem = Path::new(&input.path).file_stem().and_then(|stem| stem.to_str());
        let stem = stem.filter(|stem| stem.chars().all(|c| c.is_alphanumeric() || "_$".contains(c)));
        format!("{}/{kind}/{number}/{}.java", self.module_folder(input), stem.unwrap_or("Unnamed"))
    }

    /// The other inputs. Of one in `lazy`, javac reads only the declarations, and only if a name leads to it.
    fn context_files(&self) -> Result<Files> {
        let mut files = Files::new();
        for (number, input) in self.context.iter().enumerate() {
            let lazy = format!("{}/lazy/{}", self.module_folder(input), input.place());
            if input.package.is_some() || self.module().is_none() {
                let name = if input.found_by_name { lazy } else { self.name("other", number, input) };
                files.insert(name, previous_translation::blanked(input.source(self.run.out.root())?.text()).into());
            }
        }
        // Any support among the user's files may be another version's, and will be replaced.
        let is_there = |folder: &str| self.own.iter().any(|input| self.root(input).join(folder).is_dir());
        if self.module().is_some() || is_there("casper/runtime") {
            let (home, support) =
                (self.module_folder(self.own[0]), self.own[0].support().files(Target::Streams, is_there));
            files.extend(support.into_iter().map(|(path, text)| (format!("{home}/lazy/{path}"), text.into())));
        }
        Ok(files)
    }

    fn root(&self, input: &Input) -> PathBuf {
        input.root_of(&self.run.out.root().join(&input.original))
    }

    /// Where javac looks for classes. The files beside the inputs that were not given are part of their program too.
    fn source_paths(&self, folder: &Path) -> Result<Vec<OsString>> {
        let path_of = |home: usize, kinds: &[&str]| {
            let in_modules = self.context.iter().filter(|input| self.module().is_some() && input.module.is_some());
            let members = self.own.iter().chain(in_modules).filter(|input| self.module_folder(input) == home);
            let roots: BTreeSet<PathBuf> = members.filter_map(|input| self.root(input).canonicalize().ok()).collect();
            let mut path: Vec<PathBuf> = kinds.iter().map(|kind| folder.join(format!("{home}/{kind}"))).collect();
            path.iter().try_for_each(fs::create_dir_all)?;
            for (number, root) in roots.iter().enumerate() {
                path.push(without_declaration(root, folder.join(format!("{home}/beside{number}")))?);
            }
            anyhow::Ok(class_path(path))
        };
        if self.module().is_none() {
            return Ok(vec!["-sourcepath".into(), path_of(0, &["lazy"])?]);
        }
        let mut options = Vec::new();
        for (home, name) in self.inputs.modules.keys().enumerate() {
            let mut path = OsString::from(format!("--module-source-path={name}="));
            path.push(path_of(home, &["lazy", "own", "other"])?);
            options.extend([path, format!("--add-reads={name}=ALL-UNNAMED").into()]);
        }
        Ok(options)
    }

    /// Writes what each module exports and requires. A library that is `absent` as a module is on the class path.
    fn declare_modules(&self, folder: &Path, absent: &BTreeSet<String>) -> Result<()> {
        let modules = self.inputs.modules.values().enumerate().filter(|_| self.module().is_some());
        for (home, ModuleDecl { name, requires, exports }) in modules {
            let requires =
                requires.iter().filter(|(other, _)| !absent.contains(other)).map(|(other, is_transitive)| {
                    format!("requires {}{other};\n", if *is_transitive { "transitive " } else { "" })
                });
            let exports = exports.iter().map(|(package, readers)| {
                format!("exports {package}{}{};\n", if readers.is_empty() { "" } else { " to " }, readers.join(", "))
            });
            let directives: String = requires.chain(exports).collect();
            fs::write(
                folder.join(format!("{home}/lazy/{MODULE_INFO}")),
                format!("module {name} {{\n{directives}}}\n"),
            )?;
        }
        Ok(())
    }

    fn level(&self) -> Vec<OsString> {
        let level = self.own.iter().filter_map(|input| input.level).max().filter(|it| (8..17).contains(it));
        let level = level.map(|level| if self.module().is_some() { level.max(9) } else { level });
        level.into_iter().flat_map(|level| ["-source".into(), level.to_string().into()]).collect()
    }

    fn libraries(&self, texts: &[String]) -> Result<Vec<PathBuf>> {
        let Run { options, tools, .. } = self.run;
        let mut libraries = vec![support_classes(Target::Streams, tools)?];
        // Most generated code names no class of the engine, and then translating needs no download.
        let names_engine = |(input, text): (&&Input, &String)| {
            text.matches("org.apache.").count() > self.drafts[&input.path].own.matches("org.apache.").count()
        };
        if self.own.iter().zip(texts).any(names_engine) {
            libraries.push(support_classes(options.target(), tools)?);
            libraries.extend(options.target().jars(tools.cache())?);
        }
        for entry in options.class_path_entries() {
            libraries.push(std::path::absolute(entry)?);
        }
        Ok(libraries)
    }
}

/// A source root that lacks the `module-info.java` of `root`, which javac would obey. It is made of links at `copy`.
fn without_declaration(root: &Path, copy: PathBuf) -> Result<PathBuf> {
    if !root.join(MODULE_INFO).exists() {
        return Ok(root.to_owned());
    }
    fs::create_dir_all(&copy)?;
    for entry in fs::read_dir(root)?.flatten().filter(|entry| entry.file_name() != MODULE_INFO) {
        std::os::unix::fs::symlink(entry.path(), copy.join(entry.file_name()))?;
    }
    Ok(copy)
}
