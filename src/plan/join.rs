//! Turns an inner loop that looks for equal keys into a hash join.
//!
//! ```java
//! for (Order order : orders)
//!     for (Item item : items)
//!         if (item.orderId == order.id) total += item.price;
//! ```
//!
//! The inner loop gets a `Source::Matches`. The items are put in a table once, by their **key**, `item.orderId`. Each
//! order then looks up its **probe**, `order.id`, and runs the rest of the body only for the items that it finds, in
//! their original order.

use std::collections::BTreeSet;
use std::slice::from_ref;

use crate::ir::{Code, Definitions, Fragment, Kind, Op, Source, Stmt, Term, Type, VarId, mentioned, walk};

/// The body, with every inner loop that qualifies turned into a hash join.
pub fn hashed(fragment: &Fragment, body: &[Stmt]) -> Vec<Stmt> {
    Joins { fragment, inputs: mentioned(&fragment.prologue), definitions: Definitions::of(body) }.block(body)
}

struct Joins<'a> {
    fragment: &'a Fragment,
    inputs: BTreeSet<VarId>,
    definitions: Definitions<'a>,
}

/// Sorts the statements in front of the test of keys by the side of the join that they depend on.
struct Sides {
    /// Variables that depend on nothing but the inner element and the inputs.
    inner: BTreeSet<VarId>,
    /// The variables that the inner loop assigns, except those whose statements have moved to `before`.
    assigned: BTreeSet<VarId>,
    /// The statements that depend only on `inner`. They run when the table is built.
    build: Vec<Stmt>,
    /// The statements that do not depend on the inner element. They move in front of the inner loop.
    before: Vec<Stmt>,
}

/// The variables that the terms mention, or `None` if one of the terms reads an output.
pub fn variables<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Option<BTreeSet<VarId>> {
    let mut found = BTreeSet::new();
    for term in terms {
        if term.any(&mut |part| matches!(part.kind(), Kind::Read(..))) {
            return None;
        }
        term.variables(&mut found);
    }
    Some(found)
}

/// Whether the statement makes a new object other than a string. It must then stay in its loop, or all iterations would
/// share one object.
pub fn allocates(fragment: &Fragment, stmt: &Stmt) -> bool {
    let Stmt::Run { operation, .. } = stmt else { return false };
    let operation = fragment.operation(*operation);
    operation.allocates && !operation.results.iter().all(|ty| matches!(ty, Type::Ref(ty) if ty.is_string()))
}

/// Whether the statement is simple and cheap enough to run for elements that the loop would not have reached.
pub fn is_slight(fragment: &Fragment, stmt: &Stmt) -> bool {
    matches!(stmt, Stmt::Run { .. } | Stmt::Assign(..) | Stmt::Require { .. }) && !fragment.is_costly(from_ref(stmt))
}

impl Joins<'_> {
    fn block(&self, block: &[Stmt]) -> Vec<Stmt> {
        let mut result = vec![];
        for stmt in block {
            let mut stmt = stmt.clone();
            if let Some((before, joined)) = self.join(&stmt) {
                result.extend(before);
                stmt = joined;
            }
            stmt.blocks_mut().into_iter().for_each(|inner| *inner = self.block(inner));
            result.push(stmt);
        }
        result
    }

    /// If `stmt` can be a hash join, returns the statements that go in front of it, and the join.
    fn join(&self, stmt: &Stmt) -> Option<(Vec<Stmt>, Stmt)> {
        let Stmt::Each { source, body } = stmt else { return None };
        if !variables(source.terms())?.is_subset(&self.inputs) {
            return None;
        }
        let mut assigned = BTreeSet::new();
        walk(from_ref(stmt), &mut |inner| assigned.extend(inner.targets()));
        let mut inner = self.inputs.clone();
        inner.insert(source.element());
        let mut sides = Sides { inner, assigned, build: vec![], before: vec![] };
        let (body, key, probe) = self.matched(body, &mut sides)?;
        // The table has an entry for each inner element. That is affordable if the elements are data that exist anyway,
        // but a range of plain numbers can be far longer than the part that the loop goes through.
        let reads_data = |stmt: &Stmt| matches!(stmt, Stmt::Run { args, .. } if args.iter().any(|it| it.ty().is_ref()));
        if source.count().is_some() && !sides.build.iter().any(reads_data) {
            return None;
        }
        let source = Source::Matches { source: Box::new(source.clone()), build: sides.build, key, probe };
        Some((sides.before, Stmt::Each { source, body }))
    }

    /// Takes the test of keys out of `block`. Returns what is left to run for a matching element, the key and the
    /// probe. For an element that does not match, the block must do nothing, and may fail only where building the table
    /// or computing the probe fails too.
    fn matched(&self, block: &[Stmt], sides: &mut Sides) -> Option<(Vec<Stmt>, Term, Term)> {
        let (Stmt::If { cond, then, otherwise }, prefix) = block.split_last()? else { return None };
        let mut kept = vec![];
        for stmt in prefix {
            let used = variables(stmt.terms())?;
            if !is_slight(self.fragment, stmt) || stmt.targets().iter().any(|var| self.definitions.sole(*var).is_none())
            {
                return None;
            }
            if used.is_disjoint(&sides.assigned) && !used.is_subset(&self.inputs) && !allocates(self.fragment, stmt) {
                sides.assigned.retain(|var| !stmt.targets().contains(var));
                sides.before.push(stmt.clone());
                continue;
            }
            if used.is_subset(&sides.inner) {
                sides.inner.extend(stmt.targets());
                sides.build.push(stmt.clone());
            } else if !matches!(stmt, Stmt::Assign(..)) {
                return None;
            }
            kept.push(stmt.clone());
        }
        let mut conds = cond.conjuncts();
        if !otherwise.is_empty() || variables([cond]).is_none() {
            return None;
        }
        let found = conds.iter().enumerate().find_map(|(at, cond)| Some((at, self.keys(cond, sides)?)));
        let (then, key, probe) = match found {
            Some((at, (key, probe))) => {
                conds.remove(at);
                (then.clone(), key, probe)
            }
            None => self.matched(then, sides)?,
        };
        match conds.into_iter().reduce(|all, one| all.conjoin(&one)) {
            Some(cond) => kept.push(Stmt::If { cond, then, otherwise: vec![] }),
            None => kept.extend(then),
        }
        // Drop the statements whose results only the test of keys used, since the table has replaced that test.
        for at in (0..kept.len()).rev() {
            let is_for_keys =
                matches!(kept[at], Stmt::Assign(..)) && prefix.contains(&kept[at]) || sides.build.contains(&kept[at]);
            let is_check = matches!(kept[at], Stmt::Require { .. });
            if is_for_keys
                && !is_check
                && kept[at].targets().iter().all(|var| !mentioned(&kept[at + 1..]).contains(var))
            {
                kept.remove(at);
            }
        }
        Some((kept, key, probe))
    }

    /// If `cond` equates a value of the inner element with one from outside the inner loop, returns those two: the key
    /// and the probe.
    fn keys(&self, cond: &Term, sides: &Sides) -> Option<(Term, Term)> {
        let cond = match cond.as_var().and_then(|var| self.definitions.sole(var)) {
            Some(Stmt::Assign(_, value)) => value,
            _ => cond,
        };
        let [a, b] = cond.children() else { return None };
        let is_equality = match cond.kind() {
            Kind::Op(Op::Eq, _) => a.ty().prim().is_some(),
            Kind::Op(Op::Apply(operation), _) => self.fragment.operation(*operation).code == Code::Equals,
            _ => false,
        };
        let is_key = |term: &Term| {
            variables([term]).is_some_and(|used| used.is_subset(&sides.inner) && !used.is_subset(&self.inputs))
        };
        let is_probe = |term: &Term| {
            variables([term]).is_some_and(|used| used.is_disjoint(&sides.assigned) && !used.is_subset(&self.inputs))
        };
        let pair = [(a, b), (b, a)].into_iter().find(|(key, probe)| is_equality && is_key(key) && is_probe(probe));
        pair.map(|(key, probe)| (key.clone(), probe.clone()))
    }
}
