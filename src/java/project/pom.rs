//! The effective POM: a `pom.xml` with its active profiles and with the parents that are on disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::xml::Element;

pub const FILE: &str = "pom.xml";

/// Parents and properties are followed this far, since they may refer to each other in a circle.
const DEPTH: usize = 32;

/// What to assume of a profile that depends on the JDK or the operating system of the build.
#[derive(Clone, Copy, PartialEq)]
pub enum Conditional {
    Active,
    Inactive,
}

pub struct Pom {
    pub project: Element,
    /// The file's own elements, without profiles or parents.
    pub own: Element,
    pub folder: PathBuf,
    config: Config,
}

/// The options in `.mvn/maven.config`.
#[derive(Default)]
struct Config {
    root: Option<PathBuf>,
    properties: HashMap<String, String>,
    profiles: Vec<String>,
}

impl Pom {
    pub fn effective(file: &Path, conditional: Conditional) -> Result<Pom, String> {
        let own = Element::read(file)?;
        let folder = Path::new(".").join(file).with_file_name("").canonicalize().map_err(|error| error.to_string())?;
        let mut pom = Pom { project: own.clone(), own, config: Config::above(&folder), folder };
        let mut lineage = vec![(file.to_owned(), pom.own.clone())];
        while let Some(parent) = lineage.last().and_then(parent_of).filter(|_| lineage.len() < DEPTH) {
            lineage.push(parent);
        }
        let is_private = |it: &Element| it.text_at("inherited") == Some("false");
        let mut project = Element::default();
        for (_, written) in lineage.into_iter().rev() {
            project.children.retain(|it| !["modules", "subprojects", "packaging", "name"].contains(&it.name.as_str()));
            project = pom.with_profiles(written, conditional).over(&project.without(&is_private));
        }
        pom.project = project;
        Ok(pom)
    }

    fn with_profiles(&self, written: Element, conditional: Conditional) -> Element {
        let listed = |profile: &Element, marks: &[&str]| {
            let id = profile.text_at("id").unwrap_or("default");
            marks.iter().any(|mark| self.config.profiles.contains(&format!("{mark}{id}")))
        };
        let profiles: Vec<_> =
            written.all("profiles/profile").into_iter().filter(|it| !listed(it, &["!", "-"])).collect();
        let is_active = |profile: &&&Element| {
            let conditions = profile.all("activation/*").into_iter().filter(|it| it.name != "activeByDefault");
            let results: Vec<bool> =
                conditions.map(|it| self.holds(it).unwrap_or(conditional == Conditional::Active)).collect();
            listed(profile, &["", "+", "?"]) || !results.is_empty() && !results.contains(&false)
        };
        let mut active: Vec<_> = profiles.iter().filter(is_active).collect();
        if active.is_empty() {
            active.extend(profiles.iter().filter(|it| it.text_at("activation/activeByDefault") == Some("true")));
        }
        active.into_iter().fold(written.clone(), |project, profile| (*profile).clone().over(&project))
    }

    /// Whether a profile's activation condition holds. `None` if that depends on the machine that builds.
    fn holds(&self, condition: &Element) -> Option<bool> {
        let text = |name| condition.text_at(name).filter(|text| !text.is_empty());
        match condition.name.as_str() {
            "file" => {
                let exists = |path| Some(self.folder.join(self.expand(path).ok()?).exists());
                text("exists").map_or_else(|| exists(text("missing")?).map(|exists| !exists), exists)
            }
            "property" => {
                let name = text("name")?;
                let given = self.config.properties.get(name.trim_start_matches('!'));
                if given.is_none()
                    && ["env.", "java.", "os.", "user."].iter().any(|it| name.trim_start_matches('!').starts_with(it))
                {
                    return None;
                }
                Some(match text("value") {
                    Some(value) => {
                        given.is_some_and(|it| it == value.trim_start_matches('!')) != value.starts_with('!')
                    }
                    None => given.is_some() != name.starts_with('!'),
                })
            }
            _ => None,
        }
    }

    /// The plugin, if the build uses it, with what `pluginManagement` adds. `is_bound` says that every build uses it,
    /// even without naming it.
    pub fn plugin(&self, artifact: &str, is_bound: bool) -> Option<Element> {
        let find = |path| self.project.all(path).into_iter().find(|it| it.text_at("artifactId") == Some(artifact));
        match (find("build/plugins/plugin"), find("build/pluginManagement/plugins/plugin")) {
            (Some(used), Some(managed)) => Some(used.clone().over(managed)),
            (used, managed) => used.or(managed.filter(|_| is_bound)).cloned(),
        }
    }

    pub fn property(&self, name: &str) -> Option<String> {
        let modelled = || {
            let path = name.strip_prefix("project.").or_else(|| name.strip_prefix("pom.")).unwrap_or(name);
            let default = match path {
                "basedir" => return Some(self.folder.display().to_string()),
                "build.directory" => Some("${basedir}/target"),
                "build.sourceDirectory" => Some("src/main/java"),
                "build.testSourceDirectory" => Some("src/test/java"),
                "groupId" | "version" => self.own.text_at(&format!("parent/{path}")),
                _ => None,
            };
            self.project.text_at(&path.replace('.', "/")).or(default).map(str::to_owned)
        };
        let declared = || {
            let written = self.project.all("properties/*").into_iter().rfind(|it| it.name == name);
            self.config.properties.get(name).cloned().or_else(|| written.map(|it| it.text.clone()))
        };
        match name {
            "maven.multiModuleProjectDirectory" | "session.rootDirectory" | "project.rootDirectory" => {
                self.config.root.as_ref().map(|root| root.display().to_string())
            }
            "file.separator" => Some("/".to_owned()),
            _ if name == "basedir" || name.starts_with("project.") => modelled().or_else(declared),
            _ => declared().or_else(modelled).or_else(|| env::var(name.strip_prefix("env.")?).ok()),
        }
    }

    /// Fills in each `${name}`. Fails with a name that has no value here.
    pub fn expand(&self, value: &str) -> Result<String, String> {
        let mut value = value.to_owned();
        for _ in 0..DEPTH {
            let Some((before, rest)) = value.split_once("${") else { return Ok(value) };
            let (name, after) = rest.split_once('}').ok_or_else(|| rest.to_owned())?;
            value = format!("{before}{}{after}", self.property(name).ok_or_else(|| name.to_owned())?);
        }
        Err(value)
    }
}

fn parent_of((file, child): &(PathBuf, Element)) -> Option<(PathBuf, Element)> {
    let reference = child.all("parent").pop()?;
    let path = Path::new(".").join(file).with_file_name("").join(reference.text_at("relativePath").unwrap_or(".."));
    let at = |path: PathBuf| {
        let file = if path.is_dir() { path.join(FILE) } else { path };
        let parent = Element::read(&file).ok()?;
        // Maven 4 takes the artifact from the file.
        let is_meant = reference.text_at("artifactId").is_none_or(|it| Some(it) == parent.text_at("artifactId"));
        (is_meant && parent != *child).then_some((file, parent))
    };
    // A parent that is not at its path may still be one of the modules above or beside this one.
    let real = file.canonicalize().ok()?;
    let aggregators = super::enclosing_folders(real.parent()?).filter(|folder| folder.join(FILE).is_file());
    let listed = aggregators.flat_map(|folder| {
        let aggregator = Element::read(&folder.join(FILE)).unwrap_or_default();
        let modules: Vec<_> = aggregator.texts("modules/module").into_iter().map(|it| folder.join(it)).collect();
        [folder.to_owned()].into_iter().chain(modules)
    });
    [path].into_iter().chain(listed).find_map(at)
}

impl Config {
    fn above(folder: &Path) -> Config {
        let root = [folder].into_iter().chain(super::enclosing_folders(folder)).find(|it| it.join(".mvn").is_dir());
        let text = root.and_then(|root| fs::read_to_string(root.join(".mvn/maven.config")).ok()).unwrap_or_default();
        let mut config = Config { root: root.map(Path::to_owned), ..Config::default() };
        let mut words = text.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace);
        while let Some(word) = words.next() {
            let Some((option, attached)) = word.split_at_checked(2).filter(|it| ["-D", "-P"].contains(&it.0)) else {
                continue;
            };
            let value = if attached.is_empty() { words.next().unwrap_or_default() } else { attached };
            if option == "-P" {
                config.profiles.extend(value.split(',').map(str::to_owned));
            } else {
                let (name, value) = value.split_once('=').unwrap_or((value, "true"));
                config.properties.insert(name.to_owned(), value.to_owned());
            }
        }
        config
    }
}
