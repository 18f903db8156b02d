//! The reduce across slices: each slice's values are applied to the state, in order.

use super::lines::Lines;
use super::reduce::{Accumulator, added, appended};
use super::store::{Store, fetched, held_type};
use super::syntax::{Expr, quoted};
use super::tuple::Place;
use super::types::{builder, support};
use super::writer::Writer;
use crate::ir::{Group, Kind, OutputId, Term, Type};

impl Accumulator {
    /// The calls that hand it over in a slice's part. `merge` reads them back in the same order.
    pub fn handed_over(&self, slice: &str) -> String {
        match self {
            Accumulator::Log(holder) | Accumulator::Table(holder) => added(holder),
            Accumulator::Arrays { components, seen } => components.iter().chain([seen]).map(added).collect(),
            Accumulator::Locals { components, seen } => {
                let value =
                    |held: &Expr| if held.ty == builder() { held.dot("toString()", &Type::Text) } else { held.clone() };
                let any =
                    seen.clone().unwrap_or_else(|| Expr::primary(format!("{slice}.from < {slice}.to"), &Type::BOOL));
                components.iter().map(value).chain([any]).map(|value| added(&value)).collect()
            }
        }
    }
}

impl Writer<'_> {
    /// Reads a group's accumulator from `part`, and applies it.
    pub fn merge(&mut self, group: &Group, part: &Expr, out: &mut Lines) {
        let (output, reducer) = (self.fragment.output(group.outputs[0]), &group.candidate.reducer);
        let take = |writer: &mut Self, class: &str, out: &mut Lines| {
            let (ty, name) = (Type::Ref(support(class)), writer.names.with_role(&output.name, "Part"));
            writer.declare(name, &ty, fetched(part, "next", "", &ty), out)
        };
        if matches!(self.scope.stores[&group.outputs[0]], Store::Overlay(_)) {
            self.merge_dense(group, part, out);
        } else if !output.keys.is_empty() {
            let table = take(self, "state.Table", out);
            self.merge_table(group, &table, out);
        } else if reducer.combine.is_none() {
            let log = take(self, "state.Log", out);
            self.replay(group, &self.scalars(group), &log, out);
        } else {
            self.next_value(group, part, out);
            let applied = self.nested(|writer, out| writer.apply(group, &writer.scalars(group), out));
            out.braced(format!("if ({part}.nextBoolean())"), applied);
        }
    }

    fn scalars(&self, group: &Group) -> Vec<Place> {
        let place = |(at, id)| Place { leaf: Kind::State(at), value: self.scope.stores[id].main().clone(), cell: None };
        group.outputs.iter().enumerate().map(place).collect()
    }

    /// A keyed group has several outputs only if it was fused, and then none depends on another's value.
    fn merge_table(&mut self, group: &Group, table: &Expr, out: &mut Lines) {
        let reducer = &group.candidate.reducer;
        let cells: Vec<Expr> = group.outputs.iter().map(|id| self.scope.stores[id].main().clone()).collect();
        let mut head = String::new();
        let body = self.nested(|writer, body| {
            let key = writer.names.fresh("key");
            head = format!("for (int {key} = 0; {key} < {table}.size(); {key}++)");
            let find = |writer: &mut Self, at: usize, body: &mut Lines| {
                let (cells, ty) = (&cells[at], held_type(writer.fragment.output(group.outputs[at])));
                let slot =
                    writer.local("slot", &Type::INT, cells.dot(format!("slotOf({table}, {key})"), &Type::INT), body);
                let value = fetched(cells, "get", &slot.text, &ty);
                [Place { leaf: Kind::State(at), value, cell: Some((cells.clone(), slot.text)) }]
            };
            if reducer.combine.is_none() {
                let (state, class) = (find(writer, 0, body), Type::Ref(support("state.Log")));
                let log = writer.local("values", &class, table.dot(format!("log({key})"), &class), body);
                return writer.replay(group, &state, &log, body);
            }
            for (at, column) in writer.columns(table, &key, reducer).into_iter().enumerate() {
                let name = writer.names.with_role(&writer.component_name(group, at), "Value");
                let value = writer.declare(name, &reducer.value[at].ty, column.value, body);
                writer.scope.leaves.insert(column.leaf, value);
            }
            let cell_of =
                |cond: &Term| (0..cells.len()).find(|at| cond.any(&mut |part| *part.kind() == Kind::State(*at)));
            for at in 0..cells.len() {
                let state = find(writer, at, body);
                let own = reducer.admits.conjuncts().into_iter().filter(|cond| cell_of(cond).unwrap_or(0) == at);
                let admits = own.fold(Term::bool(true), |all, cond| all.conjoin(&cond));
                writer.admit(group.outputs[at], &state, &admits, body);
                writer.assign_all(&state, &reducer.apply[at..=at], body);
            }
        });
        out.braced(head, body);
        cells.iter().for_each(|cells| out.push(format!("{cells}.endSlice({table});")));
    }

    /// Applies each value of a log in turn.
    fn replay(&mut self, group: &Group, state: &[Place], log: &Expr, out: &mut Lines) {
        if appended(&group.candidate.reducer).is_some() {
            let list = &state[0].value;
            return out.push(self.put(&state[0], list.dot(format!("plusAll({log}.objects())"), &list.ty)));
        }
        let mut head = String::new();
        let body = self.nested(|writer, body| {
            let left = writer.names.fresh("left");
            head = format!("for (int {left} = {log}.size(); {left} > 0; {left}--)");
            writer.next_value(group, log, body);
            writer.apply(group, state, body);
        });
        out.braced(head, body);
    }

    fn next_value(&mut self, group: &Group, log: &Expr, out: &mut Lines) {
        for (at, component) in group.candidate.reducer.value.iter().enumerate() {
            let name = self.names.with_role(&self.component_name(group, at), "Part");
            let value = self.declare(name, &component.ty, fetched(log, "next", "", &component.ty), out);
            self.scope.leaves.insert(Kind::Left(at), value);
        }
    }

    pub fn admit(&mut self, output: OutputId, state: &[Place], admits: &Term, out: &mut Lines) {
        self.scope.leaves.extend(state.iter().map(|place| (place.leaf.clone(), place.value.clone())));
        if *admits != Term::bool(true) {
            let why = format!("the summary does not cover these values of `{}`", self.fragment.output(output).name);
            out.push(format!("{}.require({}, {});", self.scope.run, self.term(admits), quoted(&why)));
        }
    }

    fn apply(&mut self, group: &Group, state: &[Place], out: &mut Lines) {
        let reducer = &group.candidate.reducer;
        self.admit(group.outputs[0], state, &reducer.admits, out);
        self.assign_all(state, &reducer.apply, out);
        for id in &group.outputs {
            if let Store::Scalar { written: Some(flag), .. } = &self.scope.stores[id] {
                out.push(format!("{flag} = true;"));
            }
        }
    }
}
