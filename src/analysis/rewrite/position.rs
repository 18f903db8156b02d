//! Turns the element at a running position into a running value, which a reducer can follow.
//!
//! ```java
//! if (xs[i] > xs[at]) at = i;
//! // becomes
//! if (xs[i] > element) { at = i; element = xs[i]; }
//! ```

use std::collections::BTreeSet;

use super::declare;
use crate::ir::{
    Definitions, Fragment, Kind, Op, OperationId, Output, OutputId, Prim, Root, Stmt, Term, Type, mentioned, walk,
    walk_mut,
};

/// A lookup whose arguments are inputs, and the running position.
struct Lookup {
    operation: OperationId,
    args: Vec<Term>,
    position: Term,
}

/// Adds an output for the element at each such position, so that no opaque code gets a running value.
pub fn remember_elements(fragment: &mut Fragment) {
    for id in fragment.output_ids() {
        while let Some(lookup) = lookup(fragment, id) {
            remember(fragment, id, &lookup);
        }
    }
}

fn lookup(fragment: &Fragment, id: OutputId) -> Option<Lookup> {
    let (output, inputs, definitions) =
        (fragment.output(id), mentioned(&fragment.prologue), Definitions::of(&fragment.step));
    let position = Term::new(Kind::Read(id, vec![]), Type::INT);
    let is_input = |term: &Term| {
        let mut used = BTreeSet::new();
        term.variables(&mut used);
        used.is_subset(&inputs) && !term.any(&mut |part| matches!(part.kind(), Kind::Read(..)))
    };
    let (mut found, mut is_chosen) = (None, output.cell == Type::INT && output.start.is_some());
    walk(&fragment.step, &mut |stmt| match stmt {
        Stmt::Run { operation, args, results } if args.contains(&position) && results.len() == 1 => {
            let code = fragment.operation(*operation);
            if !code.allocates
                && !code.may_diverge
                && !code.is_costly
                && args.iter().all(|arg| *arg == position || is_input(arg))
            {
                found = Some(Lookup { operation: *operation, args: args.clone(), position: position.clone() });
            }
        }
        Stmt::Write { output, value, .. } if *output == id => {
            is_chosen &= !definitions.flows_from(value, &mut |part| matches!(part.kind(), Kind::Read(..)));
        }
        _ => is_chosen &= !matches!(stmt, Stmt::Try { .. }),
    });
    found.filter(|_| is_chosen)
}

fn remember(fragment: &mut Fragment, id: OutputId, lookup: &Lookup) {
    let (output, ty) = (fragment.output(id).clone(), fragment.operation(lookup.operation).results[0].clone());
    let is_valid = |at: &Term| Term::op(Op::Le, vec![Term::int(0, Prim::Int), at.clone()], Type::BOOL);
    let require = |at: &Term| Stmt::Require { cond: is_valid(at), why: format!("`{}` is negative", output.name) };
    let look_up = |at: &Term, result| {
        let args = lookup.args.iter().map(|arg| if *arg == lookup.position { at } else { arg }).cloned().collect();
        Stmt::Run { operation: lookup.operation, args, results: vec![result] }
    };
    let (first, start) = declare(fragment, Some("first"), &ty);
    // A negative position usually means that there is none yet.
    fragment.prologue.extend(output.start.iter().map(|at| Stmt::If {
        cond: is_valid(at),
        then: vec![look_up(at, first)],
        otherwise: vec![Stmt::Assign(first, Term::default_of(&ty))],
    }));
    let element = OutputId(fragment.outputs.len() as u32);
    let name = format!("{}.element", output.name);
    fragment.outputs.push(Output {
        name,
        root: Root::Temporary,
        cell: ty.clone(),
        start: Some(start),
        ..output.clone()
    });
    let mut step = std::mem::take(&mut fragment.step);
    let mut rewrite = |block: &mut Vec<Stmt>| {
        for stmt in std::mem::take(block) {
            match &stmt {
                Stmt::Run { operation, args, results } if *operation == lookup.operation && *args == lookup.args => {
                    let read = Term::new(Kind::Read(element, vec![]), ty.clone());
                    block.extend([require(&lookup.position), Stmt::Assign(results[0], read)]);
                }
                Stmt::Write { output, value, .. } if *output == id => {
                    let (var, found) = declare(fragment, None, &ty);
                    block.extend([require(value), look_up(value, var), stmt.clone()]);
                    block.push(Stmt::Write { output: element, keys: vec![], value: found });
                }
                _ => block.push(stmt),
            }
        }
    };
    rewrite(&mut step);
    walk_mut(&mut step, &mut |stmt| stmt.blocks_mut().into_iter().for_each(&mut rewrite));
    fragment.step = step;
}
