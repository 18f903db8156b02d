//! Holds the table of containers against the support's own table, and against the library models.

use std::collections::BTreeSet;

use super::{CONTAINERS, Container, Family, Trait};
use crate::models::{Kind, Models};

const SUPPORT: &str = include_str!("../../../runtime/casper/runtime/jdk/JdkClasses.java");

/// A loop may range over the container. The other uses have the names of the support's traits.
const SOURCE: &str = "SOURCE";

/// A class, and something that a plan may use it for.
type Use = (&'static str, &'static str);

/// Analysis admits these and the support does not, so the original loop always runs.
const ONLY_ANALYSIS: [Use; 2] = [
    // A plan's tables compare keys with `equals`.
    ("java.util.IdentityHashMap", "WRITE_ENTRIES"),
    // Analysis takes `set` on any list, and the support only on an `ArrayList`. This one would walk to each index.
    ("java.util.LinkedList", "WRITE_SLOTS"),
];

/// The support admits these, although analysis refuses the class as a rule.
const ONLY_SUPPORT: [Use; 1] = [
    // Analysis makes an exception for a buffer that the method has made and shown to nobody.
    ("java.lang.StringBuffer", "WRITE_TEXT"),
];

fn uses_in_analysis(container: &Container) -> Vec<&'static str> {
    let mut uses = match container.family {
        _ if container.traits.contains(&Trait::Locks) => vec![],
        Family::List => vec![SOURCE, "WRITE_ITEMS", "WRITE_SLOTS"],
        Family::Set => vec![SOURCE, "WRITE_MEMBERS"],
        Family::Collection => vec![SOURCE, "WRITE_ITEMS"],
        Family::Map => vec![SOURCE, "WRITE_ENTRIES"],
        Family::Builder => vec!["WRITE_TEXT"],
        Family::Joiner | Family::Bytes => vec!["WRITE_ITEMS"],
        Family::Bits => vec!["WRITE_MEMBERS"],
    };
    uses.extend(container.traits.contains(&Trait::PriorityQueue).then_some("WRITE_LARGEST"));
    uses
}

/// Reads a line such as `row("java.util.HashSet", STORAGE, WRITE_MEMBERS, REFILLED);`.
fn uses_in_support(line: &'static str) -> Option<Vec<Use>> {
    let (class, rest) = line.trim().strip_prefix("row(\"")?.split_once('"')?;
    // `EnumSet` is abstract, and these are its classes.
    let class = if class.ends_with("EnumSet") { "java.util.EnumSet" } else { class };
    // The support also reads views, wrappers and immutable collections. Analysis knows those by their interfaces.
    let is_listed = CONTAINERS.iter().any(|container| container.name == class);
    let uses = rest.split([',', ' ', ')']).filter_map(|word| match word {
        "STORAGE" if is_listed => Some(SOURCE),
        _ => word.starts_with("WRITE_").then_some(word),
    });
    Some(uses.map(|it| (class, it)).collect())
}

#[test]
fn analysis_and_the_support_admit_the_same_containers() {
    let with_name = |container: &Container| {
        let name = container.name;
        uses_in_analysis(container).into_iter().map(move |it| (name, it))
    };
    let analysis: BTreeSet<Use> = CONTAINERS.iter().flat_map(with_name).collect();
    let support: BTreeSet<Use> = SUPPORT.lines().filter_map(uses_in_support).flatten().collect();
    assert_eq!(&analysis - &support, ONLY_ANALYSIS.into(), "what only analysis admits");
    assert_eq!(&support - &analysis, ONLY_SUPPORT.into(), "what only the support admits");
}

#[test]
fn each_container_has_a_model_of_its_kind() {
    let models = Models::builtin();
    for Container { name, family, .. } in &CONTAINERS {
        let kind = &models.class(&[name]).unwrap_or_else(|| panic!("{name} has no model")).kind;
        assert_eq!(*kind == Kind::Collection, family.is_collection_or_map(), "{name} is modelled as {kind:?}");
    }
}
