//! `report.html`: one page that needs no other file. The report travels in it as JSON, and its script shows text only.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::json;

use super::{Report, Texts, explain};

/// What the page shows beyond `report.json`.
#[derive(Default, Serialize)]
pub struct Details {
    /// The generated code, by fragment.
    pub translations: BTreeMap<String, String>,
    /// The Dafny scripts, by path.
    pub proofs: BTreeMap<String, String>,
}

/// A loop longer than this is cut, or deep nests would make the page grow with the square of the source.
const LONGEST_ORIGINAL: usize = 200;

pub fn render(report: &Report, texts: &Texts<'_>, details: &Details) -> String {
    let originals = report.fragments.iter().map(|fragment| {
        let last = fragment.end_line.min(fragment.line + LONGEST_ORIGINAL - 1);
        texts.get(&*fragment.file).map_or("", |lines| lines.excerpt(fragment.line, last))
    });
    let originals: Vec<&str> = originals.collect();
    let meanings: BTreeMap<_, _> = explain::all().map(|(code, _)| (code, explain::meaning(code))).collect();
    let data = json!({ "report": report, "originals": originals, "details": details, "meanings": meanings });
    // Only `<` can end a script element, and JSON has it only inside strings.
    let data = data.to_string().replace('<', "\\u003c");
    format!(
        include_str!("page/report.html"),
        style = include_str!("page/report.css"),
        script = include_str!("page/report.js"),
        data = data
    )
}
