//! Shows a fused group as one group for each output, since a summary is easier to read with one equation for each.

use std::collections::BTreeSet;

use crate::ir::{Group, Kind, Plan, Reducer, Stmt, Term};

/// One of the groups that a group of the plan is shown as, and the components of the emitted value that it takes.
struct Share {
    number: usize,
    components: Vec<usize>,
}

pub fn by_output(plan: &Plan) -> Plan {
    let (mut groups, mut shares) = (vec![], vec![]);
    for group in &plan.groups {
        let parts = match group.is_fused() {
            true => (0..group.outputs.len()).map(|cell| of_cell(group, cell)).collect(),
            false => vec![(group.clone(), (0..group.candidate.reducer.value.len()).collect())],
        };
        let share = |(group, components)| {
            groups.push(group);
            Share { number: groups.len() - 1, components }
        };
        shares.push(parts.into_iter().map(share).collect::<Vec<_>>());
    }
    let mut plan = Plan { groups, ..plan.clone() };
    for pass in &mut plan.passes {
        for numbers in [&mut pass.emitting, &mut pass.running] {
            *numbers = numbers.iter().flat_map(|group| &shares[*group]).map(|share| share.number).collect();
        }
        pass.body = emitting_apart(&pass.body, &shares);
    }
    plan
}

fn emitting_apart(block: &[Stmt], shares: &[Vec<Share>]) -> Vec<Stmt> {
    let apart = |stmt: &Stmt| {
        let Stmt::Emit { group, keys, value } = stmt else {
            let mut stmt = stmt.clone();
            stmt.blocks_mut().into_iter().for_each(|inner| *inner = emitting_apart(inner, shares));
            return vec![stmt];
        };
        let emit = |share: &Share| Stmt::Emit {
            group: share.number,
            keys: keys.clone(),
            value: picked(value, &share.components),
        };
        shares[*group].iter().map(emit).collect()
    };
    block.iter().flat_map(apart).collect()
}

fn picked<T: Clone>(all: &[T], components: &[usize]) -> Vec<T> {
    components.iter().filter_map(|at| all.get(*at)).cloned().collect()
}

/// The group for one cell of a fused group, and the components that the cell's next value depends on. `admits` is left
/// as it is, since a summary shows no checks.
fn of_cell(fused: &Group, cell: usize) -> (Group, Vec<usize>) {
    let reducer = &fused.candidate.reducer;
    let (apply, combine) = (&reducer.apply[cell], reducer.combine.clone().unwrap_or_default());
    let (mut needed, mut pending) = (BTreeSet::new(), vec![apply]);
    while let Some(term) = pending.pop() {
        term.walk(&mut |part| match *part.kind() {
            Kind::Left(at) | Kind::Right(at) if needed.insert(at) => pending.extend(combine.get(at)),
            _ => {}
        });
    }
    let components = Vec::from_iter(needed);
    let new_number = |at: usize| components.partition_point(|earlier| *earlier < at);
    let renumbered = |term: &Term| term.renumbered(&|_| 0, &new_number);
    let mut group = fused.clone();
    group.outputs = vec![fused.outputs[cell]];
    group.problem.state = vec![fused.problem.state[cell].clone()];
    group.candidate.reducer = Reducer {
        value: picked(&reducer.value, &components),
        apply: vec![renumbered(apply)],
        combine: Some(picked(&combine, &components).iter().map(renumbered).collect()),
        ..reducer.clone()
    };
    (group, components)
}
