//! The variables that are declared between two fused loops. The plan works on its own, and hands their values over.

use super::edit::{Edit, margin_at};
use super::lines::{Lines, commented, encodable};
use super::writer::Writer;
use crate::ir::{Declared, Handover, Takes, Term, Type};
use crate::java::Formatting;

/// The generated block's part in it.
#[derive(Default)]
pub struct Early {
    pub declarations: Lines,
    /// These may throw.
    pub initialisers: Lines,
    pub commit: Lines,
}

/// An array's `{..}` is an expression only after its type.
fn array_type(writer: &Writer, variable: &Declared) -> String {
    let is_bare = variable.init.as_ref().is_some_and(|(_, code)| code.starts_with('{'));
    if is_bare { format!("new {} ", writer.types.name(&variable.ty)) } else { String::new() }
}

impl Writer<'_> {
    /// Also gives the edits outside the block.
    pub fn hand_over(&mut self, handover: &Handover, text: &str) -> (Early, Vec<Edit>) {
        for Declared { name, init, .. } in &handover.variables {
            self.names.reserve(name);
            init.iter().for_each(|(_, code)| self.names.reserve(code));
        }
        // These names stay in scope after the loops, so they must differ from all that the file has.
        let mut fresh = |hint: &str, role: &str| loop {
            let name = self.names.with_role(hint, role);
            if !text.contains(&name) {
                break name;
            }
        };
        let fused = fresh(&handover.list, "Fused");
        let holders: Vec<String> =
            handover.variables.iter().map(|it| fresh(&format!("{fused} {}", it.name), "")).collect();

        let id = commented(&self.fragment.id);
        let (mut early, mut edits, mut before, mut taken) =
            (Early::default(), vec![], Lines::default(), Lines::default());
        early
            .declarations
            .comment(&format!("The plan does the next loop's work too, and leaves `{}` empty.", handover.list));
        for (variable @ Declared { name, ty, init, takes }, holder) in handover.variables.iter().zip(holders) {
            early.declarations.push(format!("{} {name};", self.types.name(ty)));
            let Some((at, code)) = init else { continue };
            let array = array_type(self, variable);
            early.initialisers.push(format!("{name} = {array}{code};"));
            match takes {
                Takes::Nothing => continue,
                Takes::Assignment => taken.push(format!("{name} = {holder};")),
                Takes::Initially => {
                    let choice = format!("/* casper: begin {id} */ {fused} ? {holder} : {array}/* casper: end */");
                    edits.push(Edit { at: *at, text: encodable(&choice, text) });
                }
            }
            early.commit.push(format!("{holder} = {name};"));
            self.declare(holder, &Type::of(ty), self.term(&Term::default_of(&Type::of(ty))), &mut before);
        }
        let mut insert = |at: usize, code: Lines| {
            let mut lines = Lines::from(format!("// casper: begin {id}"));
            lines.append(code);
            lines.push("// casper: end");
            edits.insert(
                0,
                Edit { at, text: encodable(&lines.render(&Formatting::of(text), margin_at(text, at)), text) },
            );
        };
        if !taken.is_empty() {
            let mut lines = Lines::default();
            lines.braced(format!("if ({fused})"), taken);
            insert(handover.second, lines);
        }
        if !before.is_empty() {
            before.push(format!("boolean {fused} = false;"));
            early.commit.push(format!("{fused} = true;"));
            insert(handover.first, before);
        }
        (early, edits)
    }
}
