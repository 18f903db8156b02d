//! What a script tells its reader first: the loop, the summary, and the checks that the proof rests on.

use serde::Serialize;

use super::vocabulary::comment;
use super::{dafny, prelude};
use crate::ir::{Fragment, Guard, Stmt, walk};

#[derive(Serialize)]
pub struct Header {
    id: String,
    file: String,
    line: u32,
    java: Vec<String>,
    summary: Vec<String>,
    guards: Vec<String>,
    script: String,
    options: String,
    prelude: &'static str,
}

impl Header {
    pub fn new(fragment: &Fragment, summary: &str, script: &str) -> Header {
        Header {
            id: comment(&fragment.id),
            file: comment(&fragment.origin.file),
            line: fragment.origin.region.line,
            java: quoted(&fragment.origin.text),
            summary: summary.lines().map(comment).collect(),
            guards: guards(fragment).iter().map(|guard| comment(guard)).collect(),
            script: comment(script),
            options: dafny::OPTIONS.join(" "),
            prelude: prelude::FOLDER,
        }
    }
}

/// The loop's lines. Its text starts at the keyword, without indentation, so the other lines are moved left to match.
fn quoted(java: &str) -> Vec<String> {
    let java = java.replace("\r\n", "\n");
    let lines: Vec<&str> = java.split(['\n', '\r']).map(str::trim_end).collect();
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let least = lines.iter().skip(1).filter(|line| !line.is_empty()).map(|line| indent(line)).min().unwrap_or(0);
    let is_block = lines.last().is_some_and(|line| line.trim_start().starts_with('}'));
    let dropped = if is_block { least } else { least.saturating_sub(4) };
    lines.iter().map(|line| comment(&line[indent(line).min(dropped)..])).collect()
}

fn guards(fragment: &Fragment) -> Vec<String> {
    let mut guards = vec!["no two outputs share an object, and each container is of a plain JDK class".to_owned()];
    guards.extend(fragment.guards.iter().map(|guard| match guard {
        Guard::Unaliased { outputs, .. } => {
            let names: Vec<String> = outputs.iter().map(|id| format!("`{}`", fragment.output(*id).name)).collect();
            format!("no input is an alias of {}", names.join(" or "))
        }
        Guard::KnownClasses { types, .. } => {
            let names: Vec<String> = types.iter().map(ToString::to_string).collect();
            format!("each {} is of a class that Casper has seen", names.join(" and "))
        }
    }));
    walk(&fragment.prologue, &mut |stmt| {
        if let Stmt::Require { why, .. } = stmt {
            let guard = format!("the original loop runs if {why}");
            if !guards.contains(&guard) {
                guards.push(guard);
            }
        }
    });
    guards
}
