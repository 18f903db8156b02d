//! The reduce across slices: each slice's values are applied to the state, in order.

use super::lines::Lines;
use super::reduce::{Accumulator, added, appended};
use super::store::{Store, fetched, held_type};
use super::syntax::{Expr, quoted};
use super::tuple::Place;
use super::types::{builder, support};
use super::writer::Writer;
use crate::ir::{Group, Kind, Term, Type};

impl Accumulator {
    /// The calls that hand it over in a slice's part. `merge` reads them back in the same order.
    pub fn handed_over(&self, slice: &str) -> String {
        match self {
            Accumulator::Log(holder) | Accumulator::Table(holder) => added(holder),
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
        if !output.keys.is_empty() {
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

    fn merge_table(&mut self, group: &Group, table: &Expr, out: &mut Lines) {
        let (id, reducer) = (group.outputs[0], &group.candidate.reducer);
        let (cells, ty) = (self.scope.stores[&id].main().clone(), held_type(self.fragment.output(id)));
        let mut head = String::new();
        let body = self.nested(|writer, body| {
            let key = writer.names.fresh("key");
            head = format!("for (int {key} = 0; {key} < {table}.size(); {key}++)");
            let slot = writer.local("slot", &Type::INT, cells.dot(format!("slotOf({table}, {key})"), &Type::INT), body);
            let value = fetched(&cells, "get", &slot.text, &ty);
            let state = [Place { leaf: Kind::State(0), value, cell: Some((cells.clone(), slot.text)) }];
            if reducer.combine.is_none() {
                let class = Type::Ref(support("state.Log"));
                let log = writer.local("values", &class, table.dot(format!("log({key})"), &class), body);
                return writer.replay(group, &state, &log, body);
            }
            for (at, column) in writer.columns(table, &key, reducer).into_iter().enumerate() {
                let value = writer.local("emitted", &reducer.value[at].ty, column.value, body);
                writer.scope.leaves.insert(column.leaf, value);
            }
            writer.apply(group, &state, body);
        });
        out.braced(head, body);
        out.push(format!("{cells}.endSlice({table});"));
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

    fn apply(&mut self, group: &Group, state: &[Place], out: &mut Lines) {
        let reducer = &group.candidate.reducer;
        self.scope.leaves.extend(state.iter().map(|place| (place.leaf.clone(), place.value.clone())));
        if reducer.admits != Term::bool(true) {
            let why =
                format!("the summary does not cover these values of `{}`", self.fragment.output(group.outputs[0]).name);
            out.push(format!("{}.require({}, {});", self.scope.run, self.term(&reducer.admits), quoted(&why)));
        }
        self.assign_all(state, &reducer.apply, out);
        for id in &group.outputs {
            if let Store::Scalar { written: Some(flag), .. } = &self.scope.stores[id] {
                out.push(format!("{flag} = true;"));
            }
        }
    }
}
