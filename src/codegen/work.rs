//! How much work one element is, which decides whether `auto` mode leaves the loop alone.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::overhead::Overhead;
use super::syntax::{Expr, Precedence};
use super::types::support;
use super::writer::Writer;
use crate::ir::{Fragment, Kind, Op, Prim, Source, Stmt, Term, Type, VarId, breaks, mentioned};

/// Analysis has to guess how long inner loops are. These are the ones whose lengths the inputs tell: for each, the
/// sources that multiply up to its turns, and the statements of one turn.
pub struct InnerLoops<'a>(Vec<(Vec<&'a Source>, usize)>);

impl<'a> InnerLoops<'a> {
    pub fn of(step: &'a [Stmt], prologue: &[Stmt]) -> InnerLoops<'a> {
        let mut found = InnerLoops(vec![]);
        found.add(step, &mentioned(prologue), &[]);
        found
    }

    /// A loop under a condition, or one that may end early, counts for no more than the guess.
    fn add(&mut self, block: &'a [Stmt], inputs: &BTreeSet<VarId>, around: &[&'a Source]) {
        for stmt in block {
            let Stmt::Each { source, body } = stmt else { continue };
            let mut sources = around.to_vec();
            if variables(source).is_some_and(|used| used.is_subset(inputs)) && !breaks(body) {
                sources.push(source);
                self.0.push((sources.clone(), body.len()));
            }
            self.add(body, inputs, &sources);
        }
    }

    pub fn variables(&self) -> BTreeSet<VarId> {
        self.0.iter().flat_map(|(sources, _)| sources).flat_map(|source| variables(source)).flatten().collect()
    }
}

/// The variables that the source's size is computed from, if it takes nothing else and cannot fail.
fn variables(source: &Source) -> Option<BTreeSet<VarId>> {
    let size = match source {
        Source::Range { count, .. } => count,
        Source::Elements { collection, .. } => collection,
        Source::Lines { .. } | Source::Matches { .. } => return None,
    };
    let is_plain = |part: &Term| match part.kind() {
        Kind::Op(op, _) => matches!(op, Op::Cast | Op::Add | Op::Sub | Op::Mul | Op::Min | Op::Max),
        kind => matches!(kind, Kind::Var(_) | Kind::Const(_)),
    };
    let mut used = BTreeSet::new();
    size.variables(&mut used);
    (!size.any(&mut |part| !is_plain(part))).then_some(used)
}

/// Whether an element is likely more work than its estimate: it is a line to read, or meets a loop with no known bound.
pub fn errs_low(fragment: &Fragment) -> bool {
    matches!(fragment.source, Source::Lines { .. }) || fragment.operations.iter().any(|operation| operation.may_diverge)
}

/// As `Costs.pays` reckons it, so that most loops need not ask.
fn pays_on_two_cores(own: u64, overhead: Overhead) -> bool {
    (own + overhead.parallel) as f64 / 2.0 + overhead.serial as f64 <= 0.8 * own as f64
}

impl Writer<'_> {
    /// Nanoseconds, as an `int`. A statement of an inner loop is taken to cost a third of one, which errs low.
    /// It is 0 where the plan would not be faster.
    pub fn work(&self, inner: &InnerLoops, overhead: Overhead) -> Expr {
        let real = Type::Prim(Prim::Double);
        let bounded = |nanoseconds: u64| Expr::integer(nanoseconds.min(i32::MAX as u64) as i64, Prim::Int);
        let own = u64::from(self.fragment.work) + overhead.unseen;
        let turns = inner.0.iter().map(|(sources, statements)| {
            let each = Expr::number(format!("{:.1}", *statements as f64 / 3.0), Prim::Double);
            let sizes = sources.iter().map(|source| self.estimated_size(source));
            sizes.fold(each, |product, size| product.binary("*", Precedence::Multiplicative, &size, &real))
        });
        let work = turns
            .fold(bounded(own), |sum, more| sum.binary("+", Precedence::Additive, &more, &real))
            .cast_to(Prim::Int);
        if overhead.joins || pays_on_two_cores(own, overhead) {
            return work;
        }
        let args: [&dyn Display; 3] = [&bounded(own), &bounded(overhead.parallel), &bounded(overhead.serial)];
        let costs = support("state.Costs");
        let mut pays = self.types.call(&costs, "pays", &args, &Type::BOOL);
        if let Source::Elements { collection, .. } = &self.fragment.source {
            let is_remote = self.types.call(&costs, "isRemote", &[&self.operand(collection)], &Type::BOOL);
            pays = pays.binary("||", Precedence::Or, &is_remote, &Type::BOOL);
        }
        Expr::new(format!("{pays} ? {work} : 0"), Precedence::Conditional, &Type::INT)
    }
}
