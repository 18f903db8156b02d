//! The copies of the run-time support that a project needs.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use crate::codegen::runtime_files;
use crate::java;
use crate::tools::Target;

const SHARED: &str = "casper.runtime";
const SHARED_FOLDER: &str = "casper/runtime";
const ADAPTERS: [Target; 3] = [Target::Spark, Target::Hadoop, Target::Flink];

/// Every file that an earlier release put in the shared folder, one to a line.
const RELEASED: &str = include_str!("../../../runtime/released.txt");

/// The files for all targets, by their paths under a source root.
static PRESENT: LazyLock<BTreeMap<String, &str>> =
    LazyLock::new(|| ADAPTERS.into_iter().flat_map(runtime_files).collect());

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

    /// Generated code, made to call this copy. Its literals and comments stay, since they may be the user's.
    pub fn called_by(&self, code: &str) -> String {
        let (tokens, mut moved) = (java::code_tokens(code), code.to_owned());
        for at in (0..tokens.len()).rev() {
            if java::is_unqualified(&tokens, at) && java::spells(&tokens[at..], &["casper", ".", "runtime"]) {
                moved.replace_range(tokens[at].range.start..tokens[at + 2].range.end, &self.package);
            }
        }
        moved
    }

    /// Each file's path under the source root, and its text. Besides the target's adapter there are those whose folder
    /// `is_there` already, since they must fit the rest.
    pub fn files(&self, target: Target, is_there: impl Fn(&str) -> bool) -> BTreeMap<String, String> {
        let is_wanted =
            |adapter: &Target| *adapter == target || is_there(&format!("{SHARED_FOLDER}/{}/", adapter.name()));
        let adapters = ADAPTERS.into_iter().filter(|adapter| self.package == SHARED && is_wanted(adapter));
        let moved = |(path, text): (String, &str)| {
            (path.replacen(SHARED_FOLDER, &self.folder(), 1), text.replace(SHARED, &self.package))
        };
        adapters.chain([Target::Streams]).flat_map(runtime_files).map(moved).collect()
    }

    /// The copy that has a file at this path under a source root, and that file's text.
    pub fn holding(path: &str) -> Option<(Support, String)> {
        let rest = path.strip_prefix(SHARED_FOLDER)?.strip_prefix('/')?;
        let (package, name) = match rest.split_once('/') {
            Some((own, name)) if own.starts_with("of_") => (format!("{SHARED}.{own}"), name),
            _ => (SHARED.to_owned(), rest),
        };
        let text = PRESENT.get(&format!("{SHARED_FOLDER}/{name}"))?.replace(SHARED, &package);
        Some((Support { package }, text))
    }

    /// The paths under a source root that an earlier release's support had and the present one lacks.
    pub fn retired() -> &'static [String] {
        static RETIRED: LazyLock<Vec<String>> = LazyLock::new(|| {
            RELEASED
                .lines()
                .map(|name| format!("{SHARED_FOLDER}/{name}"))
                .filter(|it| !PRESENT.contains_key(it))
                .collect()
        });
        &RETIRED
    }

    pub fn is_retired(file: &Path) -> bool {
        Support::retired().iter().any(|path| file.ends_with(path))
    }
}

#[test]
fn only_the_names_in_code_move() {
    let code = r#"casper.runtime.Run.of("casper.runtime", my.casper.runtime.x); // casper.runtime"#;
    let moved = r#"casper.runtime.of_a_b_1c.Run.of("casper.runtime", my.casper.runtime.x); // casper.runtime"#;
    assert_eq!(Support::of_module(Some("a.b_c")).called_by(code), moved);
    assert_eq!(Support::of_module(None).called_by(code), code);
}
