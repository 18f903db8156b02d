//! Hash joins: an index over the inner source, built once, and the loop over one key's matches.

use std::collections::BTreeSet;

use super::inline::inline;
use super::lines::Lines;
use super::source::Opened;
use super::syntax::Expr;
use super::types::{object, support};
use super::writer::Writer;
use crate::ir::{Plan, Prim, Source, Stmt, Term, Type, flagged_join, walk};

#[derive(Clone)]
pub struct Join<'a> {
    built_from: Recipe<'a>,
    rows: Opened,
    index: Expr,
}

/// What an index depends on: the inner source, `build` and the key.
type Recipe<'a> = (&'a Source, &'a [Stmt], &'a Term);

pub fn indexes(plan: &Plan) -> Vec<Recipe<'_>> {
    let mut found = vec![];
    for pass in &plan.passes {
        walk(&pass.body, &mut |stmt| {
            if let Stmt::Each { source: Source::Matches { source, build, key, .. }, .. } = stmt {
                found.push((&**source, build.as_slice(), key));
            }
        });
    }
    found
}

impl<'a> Writer<'a> {
    /// Builds the indexes of the plan's joins, but for those in scope already.
    pub fn build_indexes(&mut self, plan: &'a Plan, out: &mut Lines) {
        self.build_common_indexes(std::slice::from_ref(plan), out);
        plan.passes.iter().for_each(|pass| self.bound_searches(&pass.body, out));
    }

    /// A semijoin tests an element's matches in one relation, where the loop may only go through the rows of the other.
    fn bound_searches(&self, block: &[Stmt], out: &mut Lines) {
        let index = |source: &Source| match source {
            Source::Matches { source, build, key, .. } => self.join((source, build, key)).map(|it| it.index.clone()),
            _ => None,
        };
        for pair in block.windows(2) {
            if let [Stmt::Each { source: searched, body }, next] = pair
                && let Some((_, joined, _)) = flagged_join(self.fragment, next)
                && body.last() != Some(&Stmt::Break)
                && let (Some(searched), Some(joined)) = (index(searched), index(joined))
            {
                out.push(format!("{searched}.requireFewMatches({joined}.positions());"));
            }
        }
        block.iter().flat_map(Stmt::blocks).for_each(|inner| self.bound_searches(inner, out));
    }

    /// The same for those that all these plans have.
    pub fn build_common_indexes(&mut self, plans: &'a [Plan], out: &mut Lines) {
        self.plan = &plans[0];
        for recipe @ (source, build, key) in indexes(self.plan) {
            if self.join(recipe).is_none() && plans.iter().all(|plan| indexes(plan).contains(&recipe)) {
                self.build_index(source, build, key, out);
            }
        }
    }

    fn join(&self, built_from: Recipe) -> Option<&Join<'a>> {
        self.scope.joins.iter().find(|join| join.built_from == built_from)
    }

    fn build_index(&mut self, source: &'a Source, build: &'a [Stmt], key: &'a Term, out: &mut Lines) {
        let rows = self.open(source, false, out);
        let name = self.names.with_role(&self.variable(source.element()).name, "Index");
        let class = Type::Ref(support("state.Index"));
        let index = self.declare(name, &class, self.created(&class, &rows.extent()), out);
        let mut head = String::new();
        let body = self.nested(|writer, body| {
            let at = writer.names.fresh("at");
            head = format!("for (int {at} = 0; {at} < {index}.positions(); {at}++)");
            writer.element_at(&rows, &Expr::primary(at, &Type::INT), body);
            let mut kept = BTreeSet::new();
            key.variables(&mut kept);
            writer.block(&inline(writer.fragment, writer.plan, build, &kept), &kept, body);
            body.push(format!("{index}.append({index}.slot({}));", writer.join_key(key)));
        });
        out.braced(head, body);
        if let Opened::List { list, .. } = &rows {
            out.push(format!("{}.join({index}, {list});", self.scope.run));
        }
        self.scope.joins.push(Join { built_from: (source, build, key), rows, index });
    }

    /// An `int`, or an object that equals another exactly if the keys match.
    fn join_key(&self, key: &Term) -> Expr {
        let value = self.operand(key);
        match key.ty().prim() {
            Some(Prim::Float | Prim::Double) => {
                self.types.call(&support("state.Index"), "number", &[&value], &object())
            }
            Some(Prim::Boolean | Prim::Long) => self.types.boxed(&value),
            _ => value,
        }
    }

    /// The head of the loop over a `Source::Matches`.
    pub fn matching(&mut self, matches: &Source, body: &mut Lines) -> String {
        let Source::Matches { source, build, key, probe } = matches else { unreachable!("not a join") };
        let Join { rows, index, .. } = self.join((source, build, key)).expect("indexes come first").clone();
        let (probe, at) = (self.join_key(probe), self.names.fresh("match"));
        self.element_at(&rows, &Expr::primary(&at, &Type::INT), body);
        format!("int {at} = {index}.first({probe}); {at} >= 0; {at} = {index}.next({at})")
    }
}
