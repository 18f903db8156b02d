//! The paper's equations 1 to 3, with its weights and sizes.

use std::collections::BTreeSet;

use super::formula::{Cost, Unknown};
use crate::ir::{Fragment, Names, Pass, Plan, Prim, Source, Stmt, Term, Type, VarId, walk};

const MAP_WEIGHT: u64 = 1;
const REDUCE_WEIGHT: u64 = 2;
const JOIN_WEIGHT: u64 = 2;
/// For a reducer that is not both commutative and associative.
const ORDER_PENALTY: u64 = 50;

/// A string; any other object is taken to be as large.
const OBJECT_BYTES: u64 = 40;
const BOOLEAN_BYTES: u64 = 10;
/// A `long` or a `double`.
const WIDE_NUMBER_BYTES: u64 = 8;
const NUMBER_BYTES: u64 = 4;
/// What a tuple adds to its components. The paper gives a pair of booleans 28 bytes.
const TUPLE_BYTES: u64 = 8;

fn size(ty: &Type) -> u64 {
    let prim = if let Type::Ref(java) = ty { java.unboxed() } else { ty.prim() };
    match prim {
        Some(Prim::Boolean) => BOOLEAN_BYTES,
        Some(Prim::Long | Prim::Double) => WIDE_NUMBER_BYTES,
        Some(_) => NUMBER_BYTES,
        None => OBJECT_BYTES,
    }
}

fn tuple_size<'a>(parts: impl IntoIterator<Item = &'a Type>) -> u64 {
    let sizes: Vec<u64> = parts.into_iter().map(size).collect();
    sizes.iter().sum::<u64>() + if sizes.len() > 1 { TUPLE_BYTES } else { 0 }
}

/// What one execution of a statement of `pass` costs, without those inside it; for an `Each`, what one turn costs.
/// The run-time monitor adds these up over its sample.
pub fn charge(fragment: &Fragment, plan: &Plan, pass: &Pass, stmt: &Stmt) -> u64 {
    let sizes = |terms: &[Term]| tuple_size(terms.iter().map(Term::ty));
    match stmt {
        Stmt::Emit { group, keys, value } => {
            // Groups that share a pass are told apart by a key: the variable's name, in the paper.
            let key = if keys.is_empty() && pass.emitting.len() > 1 { OBJECT_BYTES } else { sizes(keys) };
            let group = &plan.groups[*group];
            let reducer = &group.candidate.reducer;
            let collects = group.problem.state.iter().all(|cell| matches!(cell.ty, Type::Seq(_) | Type::Text));
            let reduce = match (collects, reducer.commutative) {
                (true, _) => 0,
                (_, true) => REDUCE_WEIGHT,
                (_, false) => REDUCE_WEIGHT * ORDER_PENALTY,
            };
            (MAP_WEIGHT + reduce) * (key + sizes(value))
        }
        Stmt::Write { keys, value, .. } => MAP_WEIGHT * (sizes(keys) + size(value.ty())),
        Stmt::Each { source, .. } if is_relation(fragment, pass, source) => {
            let element = |source: &Source| &plan.variables[source.element().0 as usize].ty;
            JOIN_WEIGHT * tuple_size([element(&fragment.source), element(source)])
        }
        _ => 0,
    }
}

/// Whether an inner loop joins the element with another input. Any other is a fold inside the transformer.
fn is_relation(fragment: &Fragment, pass: &Pass, source: &Source) -> bool {
    let mut varying: BTreeSet<VarId> = BTreeSet::from([fragment.source.element()]);
    walk(&pass.body, &mut |stmt| varying.extend(stmt.targets()));
    let is_input =
        |collection: &Term| !collection.any(&mut |part| part.as_var().is_some_and(|var| varying.contains(&var)));
    source.join().is_some() || source.collection().is_some_and(is_input)
}

pub fn cost(fragment: &Fragment, plan: &Plan) -> Cost {
    let names = Names::inlining(fragment, plan);
    let mut cost = Cost::default();
    for pass in &plan.passes {
        Meter { fragment, plan, pass, names: &names, cost: &mut cost }.block(&pass.body, &[]);
    }
    cost
}

struct Meter<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    pass: &'a Pass,
    names: &'a Names<'a>,
    cost: &'a mut Cost,
}

impl Meter<'_> {
    /// The product of `times` is how often the block runs for one element.
    fn block(&mut self, block: &[Stmt], times: &[Unknown]) {
        let names = self.names;
        let under = |more: Vec<Unknown>| [times.to_vec(), more].concat();
        let holds = |cond: String| under(vec![Unknown::Probability(cond)]);
        for stmt in block {
            let bytes = charge(self.fragment, self.plan, self.pass, stmt);
            match stmt {
                Stmt::If { cond, then, otherwise } => {
                    self.block(then, &holds(names.term(cond).to_string()));
                    self.block(otherwise, &holds(names.term(cond).negated().to_string()));
                }
                Stmt::Each { source, body } => {
                    let mut turns = vec![Unknown::Length(names.source(source).to_string())];
                    if let Some((key, probe)) = source.equated() {
                        turns.push(Unknown::Probability(format!("{} == {}", names.term(key), names.term(probe))));
                    }
                    let turns = under(turns);
                    self.cost.add(bytes, &turns);
                    self.block(body, &turns);
                }
                Stmt::Try { body, catches } => {
                    self.block(body, times);
                    for handler in catches {
                        self.block(&handler.body, &holds(format!("caught({})", names.variable(handler.exception))));
                    }
                }
                _ => self.cost.add(bytes, times),
            }
        }
    }
}
