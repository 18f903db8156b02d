//! Hash joins: an index over the inner source, which the calling thread builds once, and a slice's loop over one key's
//! matches:
//!
//! ```java
//! for (int match = customerIndex.first(order.customerId); match >= 0; match = customerIndex.next(match)) { ... }
//! ```

use std::collections::BTreeSet;

use super::lines::Lines;
use super::scope::Scope;
use super::source::OpenSource;
use super::statement::Statements;
use super::support::{self, Run};
use super::syntax::JavaExpr;
use super::term::{CallingThread, Environment, Terms};
use super::types::object;
use crate::ir::{Fragment, Join, Plan, Prim, Source, Stmt, Term, Type, VarId, flagged_join};

/// The indexes that are in scope.
#[derive(Clone, Default)]
pub struct Indexes<'a>(Vec<Index<'a>>);

#[derive(Clone)]
struct Index<'a> {
    join: Join<'a>,
    rows: OpenSource,
    /// The `casper.runtime.state.Index`.
    object: JavaExpr,
}

impl<'a> Indexes<'a> {
    fn find(&self, join: Join) -> Option<&Index<'a>> {
        self.0.iter().find(|index| index.join == join)
    }

    /// Builds the indexes for all of the plan's joins. `inlined` has the temporaries to inline for each.
    pub fn build_all(
        &mut self,
        scope: &mut Scope,
        run: &Run,
        plan: &'a Plan,
        inlined: &[BTreeSet<VarId>],
        out: &mut Lines,
    ) {
        plan.joins().into_iter().zip(inlined).for_each(|(join, inlined)| self.build(scope, run, join, inlined, out));
        plan.passes.iter().for_each(|pass| self.bound_semijoins(scope.fragment, &pass.body, out));
    }

    /// Builds one index, unless it is in scope already.
    pub fn build(&mut self, scope: &mut Scope, run: &Run, join: Join<'a>, inlined: &BTreeSet<VarId>, out: &mut Lines) {
        if self.find(join).is_some() {
            return;
        }
        let (rows, class) = (OpenSource::of(scope, run, join.source, false, out), support::INDEX.ty());
        let name = &scope.variable(join.source.element()).name;
        let object = scope.local_for(name, "Index", &class, scope.types.created(&class, &rows.extent()), out);
        scope.headed(out, |scope, body| {
            let at = JavaExpr::primary(scope.names.fresh("at"), &Type::INT);
            rows.element_at(scope, &at, body);
            let build = scope.fragment.with_inlined(join.build, inlined);
            Statements::of(&CallingThread).block_keeping(scope, &build, &join.key_variables(), body);
            body.push(format!("{object}.append({object}.slot({}));", hashed(scope.terms(), join.key)));
            format!("for (int {at} = 0; {at} < {object}.positions(); {at}++)")
        });
        rows.list().iter().for_each(|list| out.push(run.join(&object, list)));
        self.0.push(Index { join, rows, object });
    }

    /// A semijoin goes through an element's matches in one relation, where the loop may go through only the rows of the
    /// other. So the plan gives up if a key has many more matches than there are such rows.
    fn bound_semijoins(&self, fragment: &Fragment, block: &[Stmt], out: &mut Lines) {
        let index = |source: &Source| Some(&self.find(source.join()?)?.object);
        for pair in block.windows(2) {
            if let [Stmt::Each { source: searched, body }, next] = pair
                && let Some((_, joined, _)) = flagged_join(fragment, next)
                && body.last() != Some(&Stmt::Break)
                && let (Some(searched), Some(joined)) = (index(searched), index(joined))
            {
                out.push(format!("{searched}.requireFewMatches({joined}.positions());"));
            }
        }
        block.iter().flat_map(Stmt::blocks).for_each(|inner| self.bound_semijoins(fragment, inner, out));
    }

    /// Declares the element in `body`, and returns the head of the loop over the probe's matches.
    pub fn loop_over(
        &self,
        scope: &mut Scope,
        environment: &dyn Environment,
        join: Join,
        probe: &Term,
        body: &mut Lines,
    ) -> String {
        let Index { rows, object, .. } = self.find(join).expect("indexes are built before the passes");
        let probe = hashed(scope.terms_in(environment), probe);
        let at = JavaExpr::primary(scope.names.fresh("match"), &Type::INT);
        rows.element_at(scope, &at, body);
        format!("for (int {at} = {object}.first({probe}); {at} >= 0; {at} = {object}.next({at}))")
    }
}

/// An `int`, or an object that equals another exactly if the keys match.
fn hashed(terms: Terms, key: &Term) -> JavaExpr {
    let value = terms.operand(key);
    match key.ty().prim() {
        Some(Prim::Float | Prim::Double) => terms.types().invoke(support::FLOATING_KEY, &[&value], &object()),
        Some(Prim::Boolean | Prim::Long) => terms.types().boxed(&value),
        _ => value,
    }
}
