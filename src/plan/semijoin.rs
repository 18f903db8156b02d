//! Puts a **semijoin** in front of two nested hash joins, which gives a three-way join its other order.
//!
//! ```java
//! for (Sale sale : sales)
//!     for (Party supplier : suppliers)
//!         if (supplier.key == sale.supplier)
//!             for (Party customer : customers)
//!                 if (customer.key == sale.customer && customer.isActive) total += sale.amount;
//! ```
//!
//! The new plan first looks for an active customer of the sale, its **partner**, and runs the two joins only if there
//! is one. That pays if few sales have a partner. The joins themselves stay nested as they were, so the results keep
//! the loop's order.

use std::collections::{BTreeMap, BTreeSet};
use std::slice::from_ref;

use super::join::is_slight;
use crate::ir::{
    Definitions, Fragment, Kind, Source, Stmt, Term, Type, VarId, Variable, mentioned, variable, walk, walk_mut,
};

/// The body, with a semijoin in front of each join whose only work is another join.
pub fn reordered(fragment: &Fragment, variables: &mut Vec<Variable>, body: &[Stmt]) -> Vec<Stmt> {
    let (inputs, definitions) = (mentioned(&fragment.prologue), Definitions::of(body));
    Semijoins { fragment, variables, inputs, definitions }.block(body)
}

struct Semijoins<'a> {
    fragment: &'a Fragment,
    variables: &'a mut Vec<Variable>,
    inputs: BTreeSet<VarId>,
    definitions: Definitions<'a>,
}

/// What is learnt about the outer join on the way from its body down to the inner join.
struct Outer {
    /// The variables that it assigns, except those whose statements have moved to `before`.
    assigned: BTreeSet<VarId>,
    /// Variables that depend on nothing but its element and the inputs.
    own: BTreeSet<VarId>,
    /// The statements that run for each of its elements when its table is built.
    build: Vec<Stmt>,
    /// The statements that do not depend on its element. They move in front of the semijoin.
    before: Vec<Stmt>,
}

/// The variables that a statement reads, or `None` if it reads an output.
fn used(stmt: &Stmt) -> Option<BTreeSet<VarId>> {
    super::join::variables(stmt.terms())
}

impl Semijoins<'_> {
    fn block(&mut self, block: &[Stmt]) -> Vec<Stmt> {
        let mut result = vec![];
        for stmt in block {
            result.extend(self.semijoin(stmt).unwrap_or_else(|| {
                let mut stmt = stmt.clone();
                if let Stmt::If { then, otherwise, .. } = &mut stmt {
                    (*then, *otherwise) = (self.block(then), self.block(otherwise));
                }
                vec![stmt]
            }));
        }
        result
    }

    /// If `stmt` is a join around another, returns the semijoin and the guarded joins that replace it.
    fn semijoin(&mut self, stmt: &Stmt) -> Option<Vec<Stmt>> {
        let Stmt::Each { source: Source::Matches { source, build, key, probe }, body } = stmt else { return None };
        let mut outer =
            Outer { assigned: BTreeSet::new(), own: self.inputs.clone(), build: build.clone(), before: vec![] };
        walk(from_ref(stmt), &mut |inner| outer.assigned.extend(inner.targets()));
        outer.own.extend(build.iter().flat_map(Stmt::targets).chain([source.element()]));
        let (body, inner, inner_body) = self.descend(body, &mut outer)?;

        let found = self.fresh(Variable { name: "hasPartner".into(), ty: Type::BOOL });
        let test = self.filter(&inner_body, &outer.assigned, &inner, found);
        let (build, key, probe) = (outer.build, key.clone(), probe.clone());
        let joins = Stmt::Each { source: Source::Matches { source: source.clone(), build, key, probe }, body };
        outer.before.extend([
            Stmt::Assign(found, Term::bool(false)),
            Stmt::Each { source: inner, body: self.renamed(test, found) },
            Stmt::If { cond: variable(self.variables, found), then: vec![joins], otherwise: vec![] },
        ]);
        Some(outer.before)
    }

    /// Follows `block` down to the inner join. Returns what is left of the block, and the inner join's source and body.
    /// The block will not run for an element without a partner, so each statement that can fail must also run somewhere
    /// else: in `outer.before` or in `outer.build`.
    fn descend(&self, block: &[Stmt], outer: &mut Outer) -> Option<(Vec<Stmt>, Source, Vec<Stmt>)> {
        let (last, prefix) = block.split_last()?;
        let mut kept = vec![];
        for stmt in prefix {
            let used = used(stmt).filter(|_| self.is_plain(stmt))?;
            if used.is_disjoint(&outer.assigned) && !super::join::allocates(self.fragment, stmt) {
                outer.assigned.retain(|var| !stmt.targets().contains(var));
                outer.before.push(stmt.clone());
                continue;
            }
            if used.is_subset(&outer.own) {
                outer.own.extend(stmt.targets());
                outer.build.extend((!outer.build.contains(stmt)).then(|| stmt.clone()));
            } else if !matches!(stmt, Stmt::Assign(..)) {
                return None;
            }
            kept.push(stmt.clone());
        }
        let used = used(last)?;
        match last {
            Stmt::Each { source: source @ Source::Matches { .. }, body } if used.is_disjoint(&outer.assigned) => {
                kept.push(last.clone());
                Some((kept, source.clone(), body.clone()))
            }
            Stmt::If { cond, then, otherwise } if otherwise.is_empty() => {
                let (then, source, body) = self.descend(then, outer)?;
                kept.push(Stmt::If { cond: cond.clone(), then, otherwise: vec![] });
                Some((kept, source, body))
            }
            _ => None,
        }
    }

    fn is_plain(&self, stmt: &Stmt) -> bool {
        is_slight(self.fragment, stmt) && stmt.targets().iter().all(|var| self.definitions.sole(*var).is_some())
    }

    /// The semijoin's body. It repeats the tests that the inner join's body starts with, as far as they need no
    /// `unknown` variable, and sets `found` for the first match that passes them.
    fn filter(&self, block: &[Stmt], unknown: &BTreeSet<VarId>, inner: &Source, found: VarId) -> Vec<Stmt> {
        let mut unknown = unknown.clone();
        unknown.remove(&inner.element());
        let mut is_known = |stmt: &Stmt| {
            let is_known = used(stmt).is_some_and(|used| used.is_disjoint(&unknown));
            unknown.retain(|var| !stmt.targets().contains(var));
            is_known
        };
        match block {
            [prefix @ .., last @ Stmt::If { cond, then, otherwise }]
                if otherwise.is_empty()
                    && prefix.iter().all(|it| self.is_plain(it) && is_known(it))
                    && is_known(last) =>
            {
                let then = self.filter(then, &unknown, inner, found);
                [prefix, &[Stmt::If { cond: cond.clone(), then, otherwise: vec![] }]].concat()
            }
            _ => vec![Stmt::Assign(found, Term::bool(true)), Stmt::Break],
        }
    }

    /// Gives the copied statements variables of their own, so that the originals are still assigned only once.
    fn renamed(&mut self, mut block: Vec<Stmt>, found: VarId) -> Vec<Stmt> {
        let mut new = BTreeMap::new();
        walk_mut(&mut block, &mut |stmt| {
            for term in stmt.terms_mut() {
                *term = term
                    .substitute(&mut |part| Some(Term::new(Kind::Var(*new.get(&part.as_var()?)?), part.ty().clone())));
            }
            let targets = match stmt {
                Stmt::Assign(var, _) if *var != found => std::slice::from_mut(var),
                Stmt::Run { results, .. } => results,
                _ => return,
            };
            for var in targets {
                let copy = self.fresh(self.variables[var.0 as usize].clone());
                new.insert(std::mem::replace(var, copy), copy);
            }
        });
        block
    }

    fn fresh(&mut self, variable: Variable) -> VarId {
        self.variables.push(variable);
        VarId(self.variables.len() as u32 - 1)
    }
}
