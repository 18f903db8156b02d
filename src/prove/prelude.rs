//! The definitions and theorems that all scripts share. Dafny reads all that a script includes, so they come in parts.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use serde_json::{Value, json};
use tera::{Context, Tera};

use super::vocabulary::{Sort, title};
use crate::ir::Prim;

/// The prelude's folder, beside a script.
pub const FOLDER: &str = "prelude";

static TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/dafny-templates/prelude");

/// Each part's text, by its file name.
pub static PARTS: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let mut parts = BTreeMap::new();
    for file in TEMPLATES.files() {
        let (name, text) = (file.path().to_string_lossy(), file.contents_utf8().expect("templates are UTF-8"));
        let Some(family) = name.strip_suffix(".dfy.tera") else {
            parts.insert(name.into_owned(), text.to_owned());
            continue;
        };
        for prim in Prim::ALL.into_iter().filter(|prim| has_member(family, *prim)) {
            let context = Context::from_value(describe(prim)).expect("a context is an object");
            parts.insert(member(family, prim), Tera::one_off(text, &context, false).expect("the prelude renders"));
        }
    }
    parts
});

/// The file name of the part that the template `family` gives for one primitive type.
pub fn member(family: &str, prim: Prim) -> String {
    format!("{family}-{}.dfy", prim.keyword())
}

fn has_member(family: &str, prim: Prim) -> bool {
    match family {
        "box" => true,
        "cast" | "cast-laws" => prim.is_integral() && prim != Prim::Long,
        _ => matches!(prim, Prim::Int | Prim::Long),
    }
}

pub fn bits(prim: Prim) -> u32 {
    match prim {
        Prim::Boolean => 1,
        Prim::Byte => 8,
        Prim::Short | Prim::Char => 16,
        Prim::Int | Prim::Float => 32,
        Prim::Long | Prim::Double => 64,
    }
}

fn describe(prim: Prim) -> Value {
    let turn = 1i128 << bits(prim);
    let (low, high) = match prim {
        Prim::Boolean | Prim::Char => (0, turn - 1),
        Prim::Float | Prim::Double => (-0x7FF0_0000_0000_0001, 0x7FF0_0000_0000_0001),
        _ => (-turn / 2, turn / 2 - 1),
    };
    let wide = if prim == Prim::Int { Prim::Long } else { Prim::Int };
    json!({
        "keyword": prim.keyword(), "name": title(prim.keyword()), "number": prim as u8, "floating": prim.is_floating(),
        "sort": Sort::of_prim(prim).to_string(), "bits": bits(prim),
        "wide": Sort::of_prim(wide).to_string(), "wide_bits": bits(wide),
        "low": hex(low), "high": hex(high), "half": hex(turn / 2), "turn": hex(turn),
    })
}

pub fn hex(value: i128) -> String {
    let digits: Vec<char> = format!("{:X}", value.abs()).chars().collect();
    let groups: Vec<String> = digits.rchunks(4).rev().map(String::from_iter).collect();
    format!("{}0x{}", if value < 0 { "-" } else { "" }, groups.join("_"))
}

/// These parts and all that they include.
pub fn closure(parts: impl IntoIterator<Item = String>) -> BTreeSet<String> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(parts));
    while let Some(part) = pending.pop() {
        let lines = PARTS.get(&part).filter(|_| !found.contains(&part)).into_iter().flat_map(|text| text.lines());
        pending.extend(lines.filter_map(|line| Some(line.strip_prefix("include ")?.trim_matches('"').to_owned())));
        found.insert(part);
    }
    found
}

/// The files to give Dafny in order to verify one part. Each part has a run of its own, since what Z3 has seen before
/// changes how long it takes. `java.dfy` is always added, since a run that verifies nothing counts as a failure.
pub fn alone(part: &str) -> Vec<String> {
    BTreeSet::from([part, "java.dfy"]).into_iter().map(|file| format!("{FOLDER}/{file}")).collect()
}
