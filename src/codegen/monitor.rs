//! The run-time monitor (the paper's section 5.2): it runs each plan's transformers on a sample, adds up what the
//! cost model charges, and picks the cheapest plan.

use std::collections::BTreeSet;

use super::join::indexes;
use super::lines::Lines;
use super::source::Opened;
use super::store::Store;
use super::syntax::{Expr, listed};
use super::types::{jdk, support};
use super::writer::Writer;
use crate::ir::{Plan, Type, depth, touched};

impl<'a> Writer<'a> {
    /// Returns the variable with the chosen plan's number, from 1.
    pub fn choose(&mut self, plans: &'a [Plan], source: &Opened, out: &mut Lines) -> Expr {
        self.build_common_indexes(plans, out);
        let results = self.scope.stores.clone();
        // A task may capture only what is never assigned again.
        for id in
            plans.iter().flat_map(|plan| &plan.passes).flat_map(|pass| touched(&pass.body)).collect::<BTreeSet<_>>()
        {
            if let Some(store) = results.get(&id) {
                let start = store.map(|variable| self.local("start", &variable.ty, variable.clone(), out));
                self.scope.stores.insert(id, start);
            }
        }
        let mut costs = vec![];
        for plan in plans {
            self.plan = plan;
            costs.push(if indexes(plan).is_empty() { self.samples(source, out) } else { self.attempted(source, out) });
        }
        self.scope.stores = results;
        let cheapest =
            self.types.call(&support("state.Costs"), "cheapest", &[&self.scope.run, &listed(costs)], &Type::INT);
        self.local("plan", &Type::INT, cheapest, out)
    }

    fn samples(&mut self, source: &Opened, out: &mut Lines) -> String {
        (0..self.plan.passes.len()).map(|pass| self.sample(pass, source, out)).collect::<Vec<_>>().join(" + ")
    }

    /// One order of a join may throw on rows that the other, like the loop, never looks at.
    fn attempted(&mut self, source: &Opened, out: &mut Lines) -> String {
        let cost = self.names.fresh("planCost");
        out.push(format!("long {cost};"));
        let body = self.nested(|writer, body| {
            writer.build_indexes(writer.plan, body);
            let sum = writer.samples(source, body);
            body.push(format!("{cost} = {sum};"));
        });
        out.braced("try", body);
        let thrown = self.scoped(|writer| writer.names.fresh("thrown"));
        let unfit = format!("{cost} = {}.MAX_VALUE;", self.types.owner(&jdk("lang.Long")));
        out.continued(format!("catch ({} {thrown})", self.types.name(&jdk("lang.Throwable"))), unfit.into());
        cost
    }

    /// The sample is a first slice, so the outputs that it reads start from the program's own values.
    fn sample(&mut self, pass: usize, source: &Opened, out: &mut Lines) -> String {
        let (cost, log) = (self.names.fresh("cost"), Type::Ref(support("state.Log")));
        let body = &self.plan.passes[pass].body;
        let mut slice = String::new();
        let task = self.nested(|writer, task| {
            slice = writer.names.fresh("slice");
            writer.scope.part = writer.create("part", &log, "", task).text;
            let bytes = writer.local("bytes", &Type::LONG, Expr::primary("0", &Type::LONG), task);
            writer.scope.meter = Some((pass, bytes.text.clone()));
            let fragment = writer.fragment;
            let ancestors = |id| std::iter::successors(Some(id), |id| fragment.output(*id).parent);
            let mut needed = Vec::from_iter(touched(body).into_iter().flat_map(ancestors).collect::<BTreeSet<_>>());
            needed.sort_by_key(|id| depth(fragment, *id));
            let outputs = writer.created(&Type::Ref(support("state.Outputs")), "");
            for id in needed {
                let copy = match writer.scope.stores.get(&id).cloned() {
                    Some(store @ Store::Scalar { .. }) => {
                        store.map(|start| writer.local("running", &start.ty, start.clone(), task))
                    }
                    _ => writer.open_cells(id, &outputs, writer.plan.scattered.contains(&id), task),
                };
                writer.scope.stores.insert(id, copy);
            }
            writer.over_slice(source, &slice, body, task);
            task.push(format!("return {}.add({bytes});", writer.scope.part));
        });
        out.push(format!("long {cost} = {}.sample({}, {slice} -> {{", self.scope.run, source.extent()));
        out.nest(task);
        out.push("}).nextLong();");
        cost
    }
}
