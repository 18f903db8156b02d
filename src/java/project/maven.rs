//! Reading a `pom.xml`, with the parents that are on disk.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use regex::{Captures, Regex};
use roxmltree::{Document, Node, ParsingOptions};

use super::{Build, BuildTool, Module, release};
use crate::java::Charset;

pub const FILE: &str = "pom.xml";

/// Ends a circle of parents or of properties.
const DEPTH: usize = 16;

pub fn read(folder: &Path) -> Result<Module, String> {
    let file = folder.join(FILE);
    let mut pom = Pom::read(&file)?;
    let (mut child, mut parent) = (file.clone(), pom.parent.clone());
    for _ in 0..DEPTH {
        let Some((artifact, path)) = parent else { break };
        child = child.with_file_name("").join(path);
        child = if child.is_dir() { child.join(FILE) } else { child };
        let Some(inherited) = Pom::read(&child).ok().filter(|it| it.artifact == artifact) else { break };
        parent = inherited.parent;
        pom.settings = inherited.settings.into_iter().chain(pom.settings).collect();
    }
    for (name, value) in [("basedir", "."), ("project.basedir", "."), ("project.build.directory", "target")] {
        pom.settings.insert(name.into(), value.into());
    }

    let inside = |path: &str| Some(folder.join(pom.expand(path)?).components().collect::<PathBuf>());
    let main = pom.first(&["<sourceDirectory>"]).unwrap_or("src/main/java".into());
    let roots = [&main].into_iter().chain(&pom.added_sources).filter_map(|root| inside(root));
    let level = ["<release>", "maven.compiler.release", "<source>", "maven.compiler.source", "java.version"];
    let module_folder = |path: PathBuf| if path.is_file() { path.with_file_name("") } else { path };
    Ok(Module {
        build: Build { tool: BuildTool::Maven, file, level: pom.first(&level).as_deref().and_then(release) },
        encoding: pom.first(&["<encoding>", "project.build.sourceEncoding"]),
        source_roots: roots.filter(|root| !root.starts_with(folder.join("target"))).collect(),
        children: pom.modules.iter().filter_map(|module| inside(module)).map(module_folder).collect(),
    })
}

struct Pom {
    artifact: String,
    /// The parent's artifact, and where to look for it.
    parent: Option<(String, String)>,
    /// What a child inherits: properties, and the elements that matter here under `<name>`.
    settings: HashMap<String, String>,
    added_sources: Vec<String>,
    modules: Vec<String>,
}

impl Pom {
    fn read(file: &Path) -> Result<Pom, String> {
        let unreadable = |error: &dyn std::fmt::Display| format!("{}: cannot be read: {error}", file.display());
        let bytes = fs::read(file).map_err(|error| unreadable(&error))?;
        let (charset, mark) = Charset::evident(&bytes).unwrap_or((Charset::UTF_8, 0));
        let xml = charset.decode(&bytes[mark..]).or_else(|| Charset::WINDOWS_1252.decode(&bytes)).unwrap_or_default();
        // Maven knows HTML's entities, which turn up in the names of developers.
        let xml = Regex::new(r"&[A-Za-z]\w*;")
            .expect("a valid pattern")
            .replace_all(&xml, |entity: &Captures<'_>| if &entity[0] == "&amp;" { "&amp;" } else { "?" });
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(xml.trim_start(), options).map_err(|error| unreadable(&error))?;
        Ok(Pom::of(document.root_element()))
    }

    fn of(project: Node<'_, '_>) -> Pom {
        let plugins = |artifact: &'static str| {
            let all = ["build/pluginManagement/plugins/plugin", "build/plugins/plugin"];
            let all = all.into_iter().flat_map(move |path| select(project, path));
            all.filter(move |plugin| texts(*plugin, "artifactId") == [artifact])
        };
        let properties =
            select(project, "properties").into_iter().flat_map(|it| it.children()).filter(Node::is_element);
        let mut settings: HashMap<String, String> =
            properties.map(|property| (property.tag_name().name().to_owned(), text(property))).collect();
        let compiler = plugins("maven-compiler-plugin").flat_map(|plugin| select(plugin, "configuration"));
        let elements = compiler.flat_map(|it| it.children()).chain(select(project, "build/sourceDirectory"));
        settings.extend(elements.map(|element| (format!("<{}>", element.tag_name().name()), text(element))));

        let executions = plugins("build-helper-maven-plugin").flat_map(|it| select(it, "executions/execution"));
        let additions = executions.filter(|it| texts(*it, "goals/goal").iter().any(|goal| goal == "add-source"));
        let parent_path = texts(project, "parent/relativePath").pop().unwrap_or("..".into());
        Pom {
            artifact: texts(project, "artifactId").pop().unwrap_or_default(),
            parent: texts(project, "parent/artifactId").pop().map(|artifact| (artifact, parent_path)),
            settings,
            added_sources: additions.flat_map(|it| texts(it, "configuration/sources/source")).collect(),
            modules: [texts(project, "modules/module"), texts(project, "profiles/profile/modules/module")].concat(),
        }
    }

    /// The first of the settings that has a value.
    fn first(&self, names: &[&str]) -> Option<String> {
        names.iter().find_map(|name| self.expand(self.settings.get(*name)?).filter(|value| !value.is_empty()))
    }

    /// Fills in `${name}`; `None` if a name has no value here.
    fn expand(&self, value: &str) -> Option<String> {
        let mut value = value.to_owned();
        for _ in 0..DEPTH {
            let Some((before, rest)) = value.split_once("${") else { return Some(value) };
            let (name, after) = rest.split_once('}')?;
            value = format!("{before}{}{after}", self.settings.get(name)?);
        }
        None
    }
}

fn select<'a, 'x>(from: Node<'a, 'x>, path: &str) -> Vec<Node<'a, 'x>> {
    path.split('/').fold(vec![from], |nodes, name| {
        nodes.iter().flat_map(Node::children).filter(|child| child.tag_name().name() == name).collect()
    })
}

fn text(element: Node<'_, '_>) -> String {
    element.text().unwrap_or_default().trim().to_owned()
}

fn texts(from: Node<'_, '_>, path: &str) -> Vec<String> {
    select(from, path).into_iter().map(text).collect()
}
