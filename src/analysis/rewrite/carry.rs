//! Makes an array element that the previous turn wrote into a running value, which a reducer can follow.
//!
//! ```java
//! for (int i = 1; i < n; i++) sums[i] = sums[i - 1] + xs[i];
//! // becomes
//! for (int i = 1; i < n; i++) { last = last + xs[i]; sums[i] = last; }
//! ```

use super::declare;
use crate::analysis::lower::counter_of;
use crate::ir::{
    Access, Code, Definitions, Fragment, Kind, Op, Operation, OperationId, Output, OutputId, Prim, Root, Stmt, Term,
    Type, VarId, variable, walk, walk_mut,
};

/// Adds an output that holds that element of each such array, so that no turn reads a cell that another wrote.
pub fn carry_elements(fragment: &mut Fragment) {
    for id in fragment.output_ids() {
        if let Some(carried) = carried(fragment, id) {
            carry(fragment, id, &carried);
        }
    }
}

struct Carried {
    array: VarId,
    /// The reads of the last turn's element.
    reads: Vec<Term>,
    /// Its index in the first turn.
    first: Term,
}

/// `c`, if the key is the loop's index plus `c`.
fn offset(key: &Term, index: VarId, definitions: &Definitions<'_>) -> Option<i64> {
    match key.kind() {
        Kind::Var(var) if *var == index => Some(0),
        Kind::Var(var) => match definitions.sole(*var)? {
            Stmt::Assign(_, value) => offset(value, index, definitions),
            _ => None,
        },
        Kind::Op(Op::Add, parts) => Some(offset(&parts[0], index, definitions)? + parts[1].as_int()?),
        Kind::Op(Op::Sub, parts) => Some(offset(&parts[0], index, definitions)? - parts[1].as_int()?),
        _ => None,
    }
}

fn always_writes(block: &[Stmt], id: OutputId) -> bool {
    block.iter().any(|stmt| match stmt {
        Stmt::Write { output, .. } => *output == id,
        Stmt::If { then, otherwise, .. } => always_writes(then, id) && always_writes(otherwise, id),
        _ => matches!(stmt, Stmt::Stop(_) | Stmt::Fail { .. }),
    })
}

fn carried(fragment: &Fragment, id: OutputId) -> Option<Carried> {
    let (output, definitions) = (fragment.output(id), Definitions::of(&fragment.step));
    let (index, start, step) = counter_of(&fragment.source)?;
    let (Root::Object(array), [(Access::Element, _)]) = (&output.root, output.path.as_slice()) else { return None };
    let (mut written, mut reads, mut is_plain) = (vec![], vec![], *start.ty() == Type::INT);
    walk(&fragment.step, &mut |stmt| {
        if let Stmt::Write { output, keys, .. } = stmt
            && *output == id
        {
            written.push(offset(&keys[0], index, &definitions));
        }
        for term in stmt.terms() {
            term.walk(&mut |part| match part.kind() {
                Kind::Read(output, keys) if *output == id => {
                    reads.push((offset(&keys[0], index, &definitions), part.clone()))
                }
                _ => {}
            });
        }
        is_plain &= !matches!(stmt, Stmt::Try { .. });
    });
    let own = (*written.first()?)?;
    let previous = i32::try_from(own - step.as_int()?).ok().map(i64::from)?;
    reads.retain(|(offset, _)| *offset != Some(own));
    let is_carried = is_plain
        && always_writes(&fragment.step, id)
        && written.iter().all(|offset| *offset == Some(own))
        && !reads.is_empty()
        && reads.iter().all(|(offset, _)| *offset == Some(previous));
    let first = Term::op(Op::Add, vec![start.clone(), Term::int(previous, Prim::Int)], Type::INT);
    is_carried.then(|| Carried { array: *array, reads: reads.into_iter().map(|(_, read)| read).collect(), first })
}

fn run(fragment: &mut Fragment, name: &str, code: Code, args: Vec<Term>, result: VarId) -> Stmt {
    let (params, results) =
        (args.iter().map(|arg| arg.ty().clone()).collect(), vec![fragment.variables[result.0 as usize].ty.clone()]);
    let operation = OperationId(fragment.operations.len() as u32);
    fragment.operations.push(Operation {
        name: name.to_owned(),
        code,
        params,
        results,
        allocates: false,
        may_diverge: false,
        is_costly: false,
        may_be_slow: false,
        awaits_guard: false,
        intrinsic: None,
    });
    Stmt::Run { operation, args, results: vec![result] }
}

fn carry(fragment: &mut Fragment, id: OutputId, carried: &Carried) {
    let (output, array) = (fragment.output(id).clone(), variable(&fragment.variables, carried.array));
    let (length, size) = declare(fragment, Some("length"), &Type::INT);
    let (first, start) = declare(fragment, Some("first"), &output.cell);
    let (next, written) = declare(fragment, Some("next"), &output.cell);
    let is_inside = |key: &Term| {
        let test = |op, a: &Term, b: &Term| Term::op(op, vec![a.clone(), b.clone()], Type::BOOL);
        test(Op::Le, &Term::int(0, Prim::Int), key).conjoin(&test(Op::Lt, key, &size))
    };
    let prologue = [
        run(fragment, "length", Code::Length, vec![array.clone()], length),
        Stmt::If {
            cond: is_inside(&carried.first),
            then: vec![run(fragment, "index", Code::Index, vec![array, carried.first.clone()], first)],
            otherwise: vec![Stmt::Assign(first, Term::default_of(&output.cell))],
        },
    ];
    fragment.prologue.extend(prologue);
    let scalar = OutputId(fragment.outputs.len() as u32);
    let running = Term::new(Kind::Read(scalar, vec![]), output.cell.clone());
    let name = format!("{}.last", output.name);
    fragment.outputs.push(Output {
        name,
        root: Root::Temporary,
        path: vec![],
        keys: vec![],
        start: Some(start),
        ..output
    });
    let rewrite = |block: &mut Vec<Stmt>| {
        for stmt in std::mem::take(block) {
            match stmt {
                // Analysis makes the first read of each key a statement like this.
                Stmt::Assign(_, ref read) if carried.reads.contains(read) => {
                    block.extend([
                        Stmt::Require { cond: is_inside(&read.children()[0]), why: "an index is out of bounds".into() },
                        stmt,
                    ]);
                }
                Stmt::Write { output, keys, value } if output == id => {
                    block.extend([Stmt::Assign(next, value), Stmt::Write { output, keys, value: written.clone() }]);
                }
                _ => block.push(stmt),
            }
        }
    };
    rewrite(&mut fragment.step);
    walk_mut(&mut fragment.step, &mut |stmt| {
        stmt.blocks_mut().into_iter().for_each(&rewrite);
        for term in stmt.terms_mut() {
            *term = term.substitute(&mut |part| carried.reads.contains(part).then(|| running.clone()));
        }
    });
    fragment.step.push(Stmt::Write { output: scalar, keys: vec![], value: written });
}
