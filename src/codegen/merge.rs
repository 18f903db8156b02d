//! The reduce across slices, in the calling thread: each slice's values are applied to the state, in order.
//!
//! ```java
//! long totalPart = part.nextLong();
//! if (part.nextBoolean()) {
//!     totalOut += totalPart;
//! }
//! ```

use super::components::{Components, Holder, component_name};
use super::dense::DenseArrays;
use super::keys::ONLY_SLOT;
use super::lines::Lines;
use super::scope::Scope;
use super::store::{Stores, fetched, held_type, overlay_get, overlay_set};
use super::support::{self, Run};
use super::syntax::JavaExpr;
use super::types::array_of;
use crate::ir::{Accumulation, Group, Kind, OutputId, Reducer, Term, Type};

/// The merge of one group.
pub struct Merge<'m> {
    run: &'m Run,
    stores: &'m Stores,
    group: &'m Group,
    reducer: &'m Reducer,
}

impl<'m> Merge<'m> {
    pub fn of(run: &'m Run, stores: &'m Stores, group: &'m Group) -> Merge<'m> {
        Merge { run, stores, group, reducer: &group.candidate.reducer }
    }

    /// Reads the group's accumulator from `part`, and applies it.
    pub fn write(&self, scope: &mut Scope, accumulation: Accumulation, part: &JavaExpr, out: &mut Lines) {
        let name = &scope.fragment.output(self.group.outputs[0]).name;
        let mut take = |ty: Type| scope.local_for(name, "Part", &ty, fetched(part, "next", "", &ty), out);
        match accumulation {
            Accumulation::Locals { .. } => {
                let value = self.next_value(scope, part, out);
                let applied = scope.nested(|scope, out| self.apply(scope, &value, &self.scalars(), out));
                out.braced(format!("if ({part}.nextBoolean())"), applied);
            }
            Accumulation::Log => {
                let log = take(support::LOG.ty());
                self.replay(scope, &self.scalars(), &log, out);
            }
            Accumulation::Table => {
                let table = take(support::TABLE.ty());
                self.table(scope, &table, out);
            }
            Accumulation::Dense { .. } => self.dense(scope, part, out),
        }
    }

    /// The variable that holds the group's output number `at`.
    fn store(&self, at: usize) -> &JavaExpr {
        self.stores[&self.group.outputs[at]].main()
    }

    fn scalars(&self) -> Vec<Holder> {
        (0..self.group.outputs.len()).map(|at| Holder::variable(Kind::State(at), self.store(at).clone())).collect()
    }

    /// A keyed group has several outputs only if it was fused, and then none depends on another's value.
    fn table(&self, scope: &mut Scope, table: &JavaExpr, out: &mut Lines) {
        scope.headed(out, |scope, body| {
            let key = scope.names.fresh("key");
            if self.reducer.combine.is_some() {
                self.combined_at_key(scope, table, &key, body);
            } else {
                let (state, class) = (self.find_cell(scope, 0, table, &key, body), support::LOG.ty());
                let log = scope.local("values", &class, table.dot(format!("log({key})"), &class), body);
                self.replay(scope, &state, &log, body);
            }
            format!("for (int {key} = 0; {key} < {table}.size(); {key}++)")
        });
        (0..self.group.outputs.len()).for_each(|at| out.push(format!("{}.endSlice({table});", self.store(at))));
    }

    /// The cell of the group's output number `at`, for one key of a slice's table.
    fn find_cell(&self, scope: &mut Scope, at: usize, table: &JavaExpr, key: &str, out: &mut Lines) -> [Holder; 1] {
        let (cells, ty) = (self.store(at), held_type(scope.fragment.output(self.group.outputs[at])));
        let slot = scope.local("slot", &Type::INT, cells.dot(format!("slotOf({table}, {key})"), &Type::INT), out);
        [Holder::in_cells(Kind::State(at), cells, &slot, &ty)]
    }

    fn combined_at_key(&self, scope: &mut Scope, table: &JavaExpr, key: &str, out: &mut Lines) {
        let (reducer, outputs, mut known) = (self.reducer, &self.group.outputs, Components::default());
        for (at, holder) in Holder::in_table(scope.types, table, key, reducer).into_iter().enumerate() {
            let name = component_name(scope.fragment, self.group, at);
            known.bind(holder.leaf, scope.local_for(name, "Value", &reducer.value[at].ty, holder.value, out));
        }
        let output_of = |cond: &Term| (0..outputs.len()).find(|at| cond.mentions(&Kind::State(*at))).unwrap_or(0);
        for (at, id) in outputs.iter().enumerate() {
            let state = self.find_cell(scope, at, table, key, out);
            known = known.with(&state);
            let own = reducer.admits.conjuncts().into_iter().filter(|cond| output_of(cond) == at);
            self.admit(scope, &known, *id, &own.fold(Term::bool(true), |all, cond| all.conjoin(&cond)), out);
            known.assign_all(scope, &state, &reducer.apply[at..=at], out);
        }
    }

    /// Applies a slice's arrays to the outputs' overlays.
    fn dense(&self, scope: &mut Scope, part: &JavaExpr, out: &mut Lines) {
        let arrays = DenseArrays::declare(scope, self.group, |ty| fetched(part, "next", "", &array_of(ty)), out);
        scope.headed(out, |scope, body| {
            let index = JavaExpr::primary(scope.names.fresh("index"), &Type::INT);
            let (value, has_value) = arrays.at(&index);
            let (selector, mut known) = (format!("{ONLY_SLOT}, {index}"), Components::default().with(&value));
            let cells = self.group.outputs.iter().map(|id| (self.stores[id].main(), &scope.fragment.output(*id).cell));
            for (at, (overlay, ty)) in cells.clone().enumerate() {
                known.bind(Kind::State(at), overlay_get(scope.types, overlay, &selector, ty));
            }
            let mut applied = Lines::default();
            self.admit(scope, &known, self.group.outputs[0], &self.reducer.admits, &mut applied);
            for ((overlay, ty), next) in cells.zip(&self.reducer.apply) {
                applied.push(overlay_set(scope.terms_in(&known), overlay, &selector, next, ty));
            }
            body.braced(format!("if ({has_value})"), applied);
            format!("for (int {index} = 0; {index} < {}; {index}++)", arrays.length())
        });
    }

    /// Applies each value of a log in turn.
    fn replay(&self, scope: &mut Scope, state: &[Holder], log: &JavaExpr, out: &mut Lines) {
        if self.reducer.appended().is_some() {
            let list = &state[0].value;
            return out.push(state[0].put(scope.types, list.dot(format!("plusAll({log}.objects())"), &list.ty)));
        }
        scope.headed(out, |scope, body| {
            let left = scope.names.fresh("left");
            let value = self.next_value(scope, log, body);
            self.apply(scope, &value, state, body);
            format!("for (int {left} = {log}.size(); {left} > 0; {left}--)")
        });
    }

    fn next_value(&self, scope: &mut Scope, log: &JavaExpr, out: &mut Lines) -> Components {
        let mut value = Components::default();
        for (at, component) in self.reducer.value.iter().enumerate() {
            let (name, ty) = (component_name(scope.fragment, self.group, at), &component.ty);
            value.bind(Kind::Left(at), scope.local_for(name, "Part", ty, fetched(log, "next", "", ty), out));
        }
        value
    }

    /// Gives the plan up unless the condition holds.
    fn admit(&self, scope: &Scope, known: &Components, output: OutputId, admits: &Term, out: &mut Lines) {
        if *admits != Term::bool(true) {
            let why = format!("the summary does not cover these values of `{}`", scope.fragment.output(output).name);
            out.push(self.run.require(&scope.terms_in(known).term(admits), &why));
        }
    }

    fn apply(&self, scope: &mut Scope, value: &Components, state: &[Holder], out: &mut Lines) {
        self.admit(scope, &value.with(state), self.group.outputs[0], &self.reducer.admits, out);
        value.assign_all(scope, state, &self.reducer.apply, out);
        self.group.outputs.iter().for_each(|id| self.stores[id].note_write(out));
    }
}
