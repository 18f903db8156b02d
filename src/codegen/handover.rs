//! The variables that are declared between a chain's two loops. The plan stands in front of the first loop, so it works
//! on variables of its own, and hands their values over:
//!
//! ```java
//! while ((line = reader.readLine()) != null) rows.add(line);
//! long total = 0;
//! if (rowsFused) { total = rowsFusedTotal; }   // generated
//! for (String row : rows) total += row.length();
//! ```

use super::edit::{Edit, margin_at};
use super::lines::{Lines, commented, encodable};
use super::scope::Scope;
use super::types::Types;
use crate::ir::{Declared, Handover, Takes, Type};
use crate::java::Formatting;

/// The lines that a handover adds to the generated block.
#[derive(Default)]
pub struct HandoverLines {
    pub declarations: Lines,
    /// These may throw.
    pub initialisers: Lines,
    pub commit: Lines,
}

/// An array's `{..}` is an expression only after its type.
fn array_type(types: &Types, variable: &Declared) -> String {
    let is_bare = variable.init.as_ref().is_some_and(|(_, code)| code.starts_with('{'));
    if is_bare { format!("new {} ", types.name(&variable.ty)) } else { String::new() }
}

/// Gives the lines for the generated block, and the edits outside it.
pub fn hand_over(scope: &mut Scope, handover: &Handover, text: &str) -> (HandoverLines, Vec<Edit>) {
    for Declared { name, init, .. } in &handover.variables {
        scope.names.reserve(name);
        init.iter().for_each(|(_, code)| scope.names.reserve(code));
    }
    // These names stay in scope after the loops, so they must differ from all that the file has.
    let mut fresh = |hint: &str, role: &str| loop {
        let name = scope.names.with_role(hint, role);
        if !text.contains(&name) {
            break name;
        }
    };
    let has_run = fresh(&handover.list, "Fused");
    let holders: Vec<String> =
        handover.variables.iter().map(|it| fresh(&format!("{has_run} {}", it.name), "")).collect();

    let id = commented(&scope.fragment.id);
    let (mut block, mut edits, mut before, mut taken) =
        (HandoverLines::default(), vec![], Lines::default(), Lines::default());
    block
        .declarations
        .comment(&format!("The plan does the next loop's work too, and leaves `{}` empty.", handover.list));
    for (variable @ Declared { name, ty, init, takes }, holder) in handover.variables.iter().zip(holders) {
        block.declarations.push(format!("{} {name};", scope.types.name(ty)));
        let Some((at, code)) = init else { continue };
        let array = array_type(scope.types, variable);
        block.initialisers.push(format!("{name} = {array}{code};"));
        match takes {
            Takes::Nothing => continue,
            Takes::Assignment => taken.push(format!("{name} = {holder};")),
            Takes::Initially => {
                let choice = format!("/* casper: begin {id} */ {has_run} ? {holder} : {array}/* casper: end */");
                edits.push(Edit { at: *at, text: encodable(&choice, text) });
            }
        }
        block.commit.push(format!("{holder} = {name};"));
        scope.declare(holder, &Type::of(ty), scope.default_of(&Type::of(ty)), &mut before);
    }
    let mut insert = |at: usize, code: Lines| {
        let mut lines = Lines::from(format!("// casper: begin {id}"));
        lines.append(code);
        lines.push("// casper: end");
        edits.insert(0, Edit { at, text: encodable(&lines.render(&Formatting::of(text), margin_at(text, at)), text) });
    };
    if !taken.is_empty() {
        let mut lines = Lines::default();
        lines.braced(format!("if ({has_run})"), taken);
        insert(handover.second, lines);
    }
    if !before.is_empty() {
        before.push(format!("boolean {has_run} = false;"));
        block.commit.push(format!("{has_run} = true;"));
        insert(handover.first, before);
    }
    (block, edits)
}
