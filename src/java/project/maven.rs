//! What a Maven build says about its sources.

use std::fs;
use std::path::{Path, PathBuf};

use super::pom::{Conditional, FILE, Pom};
use super::xml::Element;
use super::{Build, BuildTool, Module, release};

pub fn read(folder: &Path) -> Result<Module, String> {
    let assuming = |conditional| Pom::effective(&folder.join(FILE), conditional).map(|pom| module(&pom, folder));
    let (mut module, other) = (assuming(Conditional::Inactive)?, assuming(Conditional::Active)?);
    if module.source_roots != other.source_roots || module.encoding != other.encoding {
        let which = "a profile that depends on the JDK, the system or the environment changes the sources";
        let encoding = module.encoding.as_deref().unwrap_or("UTF-8");
        module.doubts.push(format!("{which}; its folders are read too, all in {encoding}"));
        let more: Vec<_> = other.source_roots.into_iter().filter(|it| !module.source_roots.contains(it)).collect();
        module.source_roots.extend(more);
    }
    Ok(module)
}

fn module(pom: &Pom, folder: &Path) -> Module {
    let mut doubts = Vec::new();
    let mut expand = |written: &str| {
        let doubt = |name| format!("`{written}` is left out, since `{name}` has no value in the POMs on disk");
        pom.expand(written).map_err(|name| doubts.push(doubt(name))).ok()
    };
    let compiler = configurations(pom.plugin("maven-compiler-plugin", true), "compile", Some("default-compile"));
    let configured = |name| compiler.first().and_then(|it| it.text_at(name)).map(str::to_owned);
    let encoding =
        configured("encoding").or_else(|| pom.property("encoding").or(pom.property("project.build.sourceEncoding")));
    let encoding = encoding.and_then(|it| expand(&it)).filter(|it| !it.is_empty());
    let levels = [
        configured("release"),
        pom.property("maven.compiler.release"),
        configured("source"),
        pom.property("maven.compiler.source"),
        pom.property("java.version"),
    ];
    let level = levels.into_iter().flatten().find_map(|it| release(&pom.expand(&it).ok()?));

    let mut inside = |written: &str| {
        let path = PathBuf::from(expand(written)?.replace('\\', "/"));
        Some(folder.join(path.strip_prefix(&pom.folder).unwrap_or(&path)).components().collect::<PathBuf>())
    };
    let generated = pom.property("project.build.directory").and_then(|it| inside(&it));
    let roots = source_roots(pom, &compiler).into_iter().filter_map(|root| inside(&root));
    let source_roots = roots.filter(|root| generated.as_ref().is_none_or(|it| !root.starts_with(it))).collect();
    let tests = pom.property("project.build.testSourceDirectory").and_then(|it| inside(&it));
    let module_folder = |path: PathBuf| if path.is_file() { path.with_file_name("") } else { path };
    let children = modules(pom).into_iter().filter_map(|module| inside(&module)).map(module_folder).collect();
    let build = Build { tool: BuildTool::Maven, file: folder.join(FILE), level };
    Module {
        build,
        encoding,
        source_roots,
        children,
        other_folders: generated.into_iter().chain(tests).collect(),
        doubts,
    }
}

fn source_roots(pom: &Pom, compiler: &[Element]) -> Vec<String> {
    let is_main = |source: &&Element| {
        let is = |name, value| source.text_at(name).is_none_or(|it| it == value);
        is("scope", "main") && is("lang", "java") && is("enabled", "true")
    };
    // Maven 4 lists its source folders.
    let folder_of = |source: &Element| match (source.text_at("directory"), source.text_at("module")) {
        (Some(folder), _) => folder.to_owned(),
        (None, Some(module)) => format!("src/{module}/main/java"),
        (None, None) => "src/main/java".to_owned(),
    };
    let mut roots: Vec<_> =
        pom.project.all("build/sources/source").into_iter().filter(is_main).map(folder_of).collect();
    if roots.is_empty() {
        roots.extend(pom.property("project.build.sourceDirectory"));
    }
    let helper = configurations(pom.plugin("build-helper-maven-plugin", false), "add-source", None);
    let added = helper.iter().flat_map(|it| list(it, "sources"));
    roots.extend(added.chain(compiler.iter().flat_map(|it| list(it, "compileSourceRoots"))));
    roots
}

/// Maven takes a list as elements of any name, or as text with commas.
fn list(configuration: &Element, name: &str) -> Vec<String> {
    let written = configuration.text_at(name).unwrap_or_default().split(',').map(str::trim);
    let items = written.chain(configuration.texts(&format!("{name}/*")));
    items.filter(|item| !item.is_empty()).map(str::to_owned).collect()
}

/// The configuration of each execution of a goal. `default` names the execution that every build has; it comes first.
fn configurations(plugin: Option<Element>, goal: &str, default: Option<&str>) -> Vec<Element> {
    let plugin = plugin.unwrap_or_default();
    let own = |holder: &Element| holder.all("configuration").pop().cloned().unwrap_or_default();
    let executions = plugin.all("executions/execution");
    let standard = default.map(|id| executions.iter().find(|it| it.text_at("id") == Some(id)).map(|it| own(it)));
    let runs = |it: &&&Element| it.texts("goals/goal").contains(&goal) && it.text_at("phase") != Some("none");
    let all =
        standard.map(Option::unwrap_or_default).into_iter().chain(executions.iter().filter(runs).map(|it| own(it)));
    all.map(|configuration| configuration.over(&own(&plugin))).collect()
}

/// The modules that the POM lists in any profile, active or not. A Maven 4 aggregator that lists none has those in the
/// folders below it.
fn modules(pom: &Pom) -> Vec<String> {
    let lists = ["modules", "subprojects", "profiles/profile/modules", "profiles/profile/subprojects"];
    let lists: Vec<&Element> = lists.into_iter().flat_map(|path| pom.own.all(path)).collect();
    let is_maven_4 = pom.own.text_at("modelVersion") != Some("4.0.0");
    if lists.is_empty() && is_maven_4 && pom.own.text_at("packaging") == Some("pom") {
        let below =
            fs::read_dir(&pom.folder).into_iter().flatten().flatten().filter(|it| it.path().join(FILE).is_file());
        let mut names: Vec<_> = below.map(|it| it.file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        return names;
    }
    lists.into_iter().flat_map(|list| list.texts("*")).map(str::to_owned).collect()
}
