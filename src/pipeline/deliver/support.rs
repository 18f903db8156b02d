//! The copies of the run-time support that a project needs.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use crate::codegen::runtime_files;
use crate::java;
use crate::tools::Target;

const SHARED: &str = "casper.runtime";
const SHARED_FOLDER: &str = "casper/runtime";

/// Every file that an earlier version put in the support's folder, one to a line. A file that is to move or go must be
/// listed there, or its old copy stays in the user's tree and breaks the build.
const RELEASED: &str = include_str!("../../../runtime/released.txt");

/// The files for all targets, by their paths under a source root.
static PRESENT: LazyLock<BTreeMap<String, &str>> =
    LazyLock::new(|| Target::ALL.into_iter().flat_map(runtime_files).collect());

/// The released files that the present support lacks.
static RETIRED: LazyLock<Vec<&str>> = LazyLock::new(|| {
    RELEASED.lines().filter(|name| !PRESENT.contains_key(&format!("{SHARED_FOLDER}/{name}"))).collect()
});

/// One copy of the run-time support.
///
/// No two named modules may hold the same package, so each gets a copy in a package of its own, such as
/// `casper.runtime.of_com_shop`. Its declaration then stays as it is, and the copy may reflect on the module's classes.
/// Such a copy has no adapter, since the engines' jars are no modules.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Support {
    package: String,
}

impl Support {
    pub fn of_module(module: Option<&str>) -> Support {
        // No part of a name starts with a digit, so `a.b` and `a_b` stay apart.
        let own = |name: &str| format!("{SHARED}.of_{}", name.replace('_', "_1").replace('.', "_"));
        Support { package: module.map_or_else(|| SHARED.to_owned(), own) }
    }

    /// Its path under a source root.
    pub fn folder(&self) -> String {
        self.package.replace('.', "/")
    }

    /// Rewrites generated code to call this copy. Its literals and comments stay, since they may be the user's.
    pub fn called_by(&self, code: &str) -> String {
        let (tokens, mut moved) = (java::code_tokens(code), code.to_owned());
        for at in (0..tokens.len()).rev() {
            if java::is_unqualified(&tokens, at) && java::spells(&tokens[at..], &["casper", ".", "runtime"]) {
                moved.replace_range(tokens[at].range.start..tokens[at + 2].range.end, &self.package);
            }
        }
        moved
    }

    /// Each file's path under the source root, and its text. Besides what the target needs, it has each package whose
    /// folder `is_there` already, because an earlier translation for another target must fit the rest.
    pub fn files(&self, target: Target, is_there: impl Fn(&str) -> bool) -> BTreeMap<String, String> {
        let mut files: BTreeMap<String, &str> = runtime_files(Target::Streams).into_iter().collect();
        if self.package == SHARED {
            let has = |adapter: &Target| is_there(&format!("{SHARED_FOLDER}/{}/", adapter.name()));
            files.extend(Target::ALL.into_iter().filter(has).chain([target]).flat_map(runtime_files));
            let is_in_place = |path: &str| path.rfind('/').is_some_and(|end| is_there(&path[..=end]));
            let others = PRESENT.iter().filter(|(path, _)| is_in_place(path));
            files.extend(others.map(|(path, text)| (path.clone(), *text)));
        }
        let moved = |(path, text): (String, &str)| {
            (path.replacen(SHARED_FOLDER, &self.folder(), 1), text.replace(SHARED, &self.package))
        };
        files.into_iter().map(moved).collect()
    }

    /// The copy that has a file at this path under a source root, and that file's text.
    pub fn holding(path: &str) -> Option<(Support, String)> {
        let (support, name) = Support::around(path)?;
        let text = PRESENT.get(&format!("{SHARED_FOLDER}/{name}"))?.replace(SHARED, &support.package);
        Some((support, text))
    }

    /// The copy in whose folder this path under a source root lies, and the rest of the path.
    fn around(path: &str) -> Option<(Support, &str)> {
        let rest = path.strip_prefix(SHARED_FOLDER)?.strip_prefix('/')?;
        Some(match rest.split_once('/') {
            Some((own, name)) if own.starts_with("of_") => (Support { package: format!("{SHARED}.{own}") }, name),
            _ => (Support::of_module(None), rest),
        })
    }

    /// The paths under a source root that an earlier version of this copy had and the present one lacks.
    pub fn retired(&self) -> impl Iterator<Item = String> {
        RETIRED.iter().map(|name| format!("{}/{name}", self.folder()))
    }

    /// Whether this path under a source root is that of a file which has moved or gone since an earlier version.
    pub fn is_retired(path: &str) -> bool {
        Support::around(path).is_some_and(|(_, name)| RETIRED.contains(&name))
    }

    /// The same for a file that has not been parsed yet. Its folders do not tell, since the name of one of the user's
    /// own packages may end in `casper.runtime`.
    pub fn is_retired_file(file: &Path) -> bool {
        let Some(name) = file.file_name().and_then(|name| name.to_str()) else { return false };
        let declares_retired = |text: String| {
            let package = text.lines().find_map(|line| line.strip_prefix("package ")?.trim_end().strip_suffix(';'));
            let place = package.map(|package| format!("{}/{name}", package.replace('.', "/")));
            place.is_some_and(|place| Support::is_retired(&place) && file.ends_with(place))
        };
        RETIRED.iter().any(|retired| file.ends_with(retired)) && fs::read_to_string(file).is_ok_and(declares_retired)
    }
}

#[test]
fn only_the_names_in_code_move() {
    let code = r#"casper.runtime.Run.of("casper.runtime", my.casper.runtime.x); // casper.runtime"#;
    let moved = r#"casper.runtime.of_a_b_1c.Run.of("casper.runtime", my.casper.runtime.x); // casper.runtime"#;
    assert_eq!(Support::of_module(Some("a.b_c")).called_by(code), moved);
    assert_eq!(Support::of_module(None).called_by(code), code);
}
