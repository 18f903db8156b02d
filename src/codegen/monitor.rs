//! The monitor (the paper's section 5.2). It runs each plan's passes on a sample, adds up what the cost model charges,
//! and picks the cheapest plan:
//!
//! ```java
//! long cost = run.sample(elements.size(), slice -> { ... }).nextLong();
//! long cost2 = run.sample(elements.size(), slice -> { ... }).nextLong();
//! int plan = Costs.cheapest(run, cost, cost2);
//! ```

use std::collections::BTreeSet;

use super::columns::Pieces;
use super::join::Indexes;
use super::lines::Lines;
use super::passes::Setup;
use super::scope::Scope;
use super::slice::{Purpose, Task};
use super::store::{Store, Stores, open_in_heap};
use super::support::{self, Slice};
use super::syntax::{JavaExpr, listed};
use super::types::jdk;
use crate::ir::{Alternative, OutputId, Pass, Plan, Sample, SampledPass, Type, depth, touched};

/// Returns the variable with the chosen plan's number, from 1, and the indexes that all plans share.
pub fn choose<'a>(
    scope: &mut Scope<'a>,
    setup: &Setup,
    alternatives: &'a [Alternative],
    out: &mut Lines,
) -> (JavaExpr, Indexes<'a>) {
    let sample = |it: &'a Alternative| (&it.proved, it.sample.as_ref().expect("each of several plans has a sample"));
    let plans: Vec<(&Plan, &Sample)> = alternatives.iter().map(sample).collect();

    let ((first, first_sample), mut indexes) = (plans[0], Indexes::default());
    scope.enter_plan(first);
    for (join, inlined) in first.joins().into_iter().zip(&first_sample.inlined_in_joins) {
        if plans.iter().all(|(plan, _)| plan.joins().contains(&join)) {
            indexes.build(scope, setup.run, join, inlined, out);
        }
    }

    // A task may capture only what is never assigned again.
    let passes = plans.iter().flat_map(|(plan, _)| &plan.passes);
    let touched: BTreeSet<OutputId> = passes.flat_map(|pass| touched(&pass.body)).collect();
    let mut starts = setup.results.stores().clone();
    for (_, store) in starts.iter_mut().filter(|(id, _)| touched.contains(id)) {
        *store = store.map(|variable| scope.local("start", &variable.ty, variable.clone(), out));
    }

    let mut costs = vec![];
    for (plan, sample) in plans {
        scope.enter_plan(plan);
        let sampler = Sampler { setup, plan, sample, starts: &starts };
        costs.push(match plan.joins().is_empty() {
            true => sampler.cost(scope, &indexes, out),
            false => sampler.cost_with_joins(scope, indexes.clone(), out),
        });
    }
    let cheapest = scope.types.invoke(support::CHEAPEST, &[setup.run, &listed(costs)], &Type::INT);
    (scope.local("plan", &Type::INT, cheapest, out), indexes)
}

struct Sampler<'s, 'a> {
    setup: &'s Setup<'s>,
    plan: &'a Plan,
    sample: &'a Sample,
    /// The start values of the outputs that have no keys.
    starts: &'s Stores,
}

impl<'a> Sampler<'_, 'a> {
    /// The sum of the costs of the plan's passes.
    fn cost(&self, scope: &mut Scope, indexes: &Indexes, out: &mut Lines) -> String {
        let passes = self.plan.passes.iter().zip(&self.sample.passes);
        passes.map(|(pass, sampled)| self.pass(scope, indexes, pass, sampled, out)).collect::<Vec<_>>().join(" + ")
    }

    /// One order of a join may throw on rows that the other, like the loop, never looks at. It then costs the most.
    fn cost_with_joins(&self, scope: &mut Scope, mut indexes: Indexes<'a>, out: &mut Lines) -> String {
        let (types, cost) = (scope.types, scope.names.fresh("planCost"));
        out.push(format!("long {cost};"));
        let body = scope.nested(|scope, body| {
            indexes.build_all(scope, self.setup.run, self.plan, &self.sample.inlined_in_joins, body);
            let sum = self.cost(scope, &indexes, body);
            body.push(format!("{cost} = {sum};"));
        });
        out.braced("try", body);
        let thrown = scope.scoped(|scope| scope.names.fresh("thrown"));
        let unfit = format!("{cost} = {}.MAX_VALUE;", types.owner(&jdk("lang.Long")));
        out.continued(format!("catch ({} {thrown})", types.name(&jdk("lang.Throwable"))), unfit.into());
        cost
    }

    /// Returns the variable with the pass's cost.
    fn pass(
        &self,
        scope: &mut Scope,
        indexes: &Indexes,
        pass: &Pass,
        sampled: &SampledPass,
        out: &mut Lines,
    ) -> String {
        let (Setup { run, source, .. }, cost) = (self.setup, scope.names.fresh("cost"));
        scope.scoped(|scope| {
            let (slice, log, mut body) =
                (&Slice::named(scope.names.fresh("slice")), support::LOG.ty(), Lines::default());
            let part = &scope.local("part", &log, scope.types.created(&log, ""), &mut body);
            let total = &scope.local("bytes", &Type::LONG, JavaExpr::primary("0", &Type::LONG), &mut body);
            let stores = &self.copy_outputs(scope, pass, &mut body);
            let purpose = Purpose::Measure { total, charges: &sampled.charges };
            let task = Task { slice, part, stores, pieces: &Pieces::default(), indexes, purpose };
            task.write_loop(scope, source, pass, &sampled.slice_loop, &mut body);
            body.push(format!("return {part}.add({total});"));
            out.push(format!("long {cost} = {}{slice} -> {{", run.sample(&source.extent())));
            out.nest(body);
            out.push("}).nextLong();");
        });
        cost
    }

    /// The sample is a first slice, so the outputs that it touches start from the program's own values.
    fn copy_outputs(&self, scope: &mut Scope, pass: &Pass, out: &mut Lines) -> Stores {
        let fragment = scope.fragment;
        let ancestors = |id| std::iter::successors(Some(id), |id| fragment.output(*id).parent);
        let mut needed = Vec::from_iter(touched(&pass.body).into_iter().flat_map(ancestors).collect::<BTreeSet<_>>());
        needed.sort_by_key(|id| depth(fragment, *id));
        let (outputs, mut stores) = (scope.types.created(&support::OUTPUTS.ty(), ""), Stores::new());
        for id in needed {
            let copy: Store = match self.starts.get(&id) {
                Some(store) => store.map(|start| scope.local("running", &start.ty, start.clone(), out)),
                None => open_in_heap(scope, id, &outputs, &stores, self.plan.scattered.contains(&id), out),
            };
            stores.insert(id, copy);
        }
        stores
    }
}
