//! The reduce within a slice: what holds a group's values, and how an emitted one joins them.

use super::lines::Lines;
use super::store::fetched;
use super::syntax::Expr;
use super::tuple::Place;
use super::types::{builder, support};
use super::writer::Writer;
use crate::ir::{Access, Group, Insert, Kind, Op, Output, Reducer, Root, Term, Type, Variable};

#[derive(Clone)]
pub enum Accumulator {
    /// The combined value, and whether there is one yet. Without that flag, every element emits one.
    Locals { components: Vec<Expr>, seen: Option<Expr> },
    /// The same for each index of an array.
    Arrays { components: Vec<Expr>, seen: Expr },
    /// Each value, where they may not be combined.
    Log(Expr),
    /// A combined value or a log for each key.
    Table(Expr),
}

/// The term over `Left` that the reducer appends to a list, if that is all it does. A slice can then make the items.
pub fn appended(reducer: &Reducer) -> Option<&Term> {
    let [apply] = reducer.apply.as_slice() else { return None };
    let [list, item] = apply.operands(Op::Push)? else { return None };
    let reads_state = item.any(&mut |part| matches!(part.kind(), Kind::State(_)));
    let is_plain = reducer.combine.is_none() && reducer.admits.as_bool() == Some(true);
    (is_plain && *list.kind() == Kind::State(0) && !reads_state).then_some(item)
}

/// How a slice holds a combined component.
fn held(ty: &Type) -> Type {
    if *ty == Type::Text { builder() } else { ty.clone() }
}

/// Whether the output is a map that the loop fills by a method that makes room at the start of its next call.
pub fn grows_late(output: &Output) -> bool {
    let Some((Access::Entry { insert, .. }, _)) = output.path.last() else { return false };
    matches!(insert, Insert::Merge | Insert::Compute | Insert::ComputeIfAbsent)
}

/// Whether the zeros and nulls that a new slot or array holds are the identity.
fn starts_blank(reducer: &Reducer) -> bool {
    let is_blank = |start: &Term| *start.ty() != Type::Text && *start == Term::default_of(start.ty());
    reducer.identity.as_ref().is_some_and(|identity| identity.iter().all(is_blank))
}

fn occurrences(terms: &[Term], leaf: &Kind) -> usize {
    let mut count = 0;
    terms.iter().for_each(|term| term.walk(&mut |part| count += usize::from(part.kind() == leaf)));
    count
}

/// Whether a slice must keep each value to be applied in order, although the loop itself keeps none.
pub fn keeps_operands(reducer: &Reducer) -> bool {
    reducer.combine.is_none() && appended(reducer).is_none()
}

impl Writer<'_> {
    /// A name for a component of the group's value.
    pub fn component_name(&self, group: &Group, at: usize) -> String {
        let (output, value) = (group.outputs.get(at).unwrap_or(&group.outputs[0]), &group.candidate.reducer.value);
        let own = &value[at].name;
        if value.len() == group.outputs.len() || own.is_empty() { &self.fragment.output(*output).name } else { own }
            .clone()
    }

    /// Declares a slice's accumulator. With `always`, each element emits.
    pub fn accumulator(&mut self, group: &Group, always: bool, out: &mut Lines) -> Accumulator {
        let (output, reducer) = (self.fragment.output(group.outputs[0]), &group.candidate.reducer);
        if !output.keys.is_empty() {
            let (ty, name) = (Type::Ref(support("state.Table")), self.names.with_role(&output.name, "Part"));
            let numbers = reducer.value.iter().filter(|component| component.ty.prim().is_some()).count();
            let (numbers, objects) =
                if reducer.combine.is_some() { (numbers, reducer.value.len() - numbers) } else { (0, 1) };
            let mut table = self
                .created(&ty, &format!("{}, {}, {numbers}, {objects}", output.keys.len(), output.root == Root::Key));
            table = table.dot(format!("upTo({})", self.scope.key_limit), &ty);
            if keeps_operands(reducer) {
                table = table.dot("ofOperands()", &ty);
            }
            if group.outputs.iter().any(|id| grows_late(self.fragment.output(*id))) {
                table = table.dot("notingRepeats()", &ty);
            }
            return Accumulator::Table(self.declare(name, &ty, table, out));
        }
        if reducer.combine.is_none() {
            let (ty, name) = (Type::Ref(support("state.Log")), self.names.with_role(&output.name, "Part"));
            let log = self.created(&ty, "");
            let log = if keeps_operands(reducer) { log.dot("ofOperands()", &ty) } else { log };
            return Accumulator::Log(self.declare(name, &ty, log, out));
        }
        let mut components = vec![];
        for (at, component) in reducer.value.iter().enumerate() {
            let start =
                reducer.identity.as_ref().map_or_else(|| Term::default_of(&component.ty), |all| all[at].clone());
            let (name, start) = (self.names.with_role(&self.component_name(group, at), "Part"), self.term(&start));
            let start = if component.ty == Type::Text { self.types.exactly(start, &builder()) } else { start };
            components.push(self.declare(name, &held(&component.ty), start, out));
        }
        let seen = (!always || reducer.identity.is_none()).then(|| {
            let name = self.names.with_role(&output.name, "Seen");
            self.declare(name, &Type::BOOL, self.term(&Term::bool(false)), out)
        });
        Accumulator::Locals { components, seen }
    }

    /// Lets a cluster combine the slices' tables among its workers.
    pub fn offer_shuffle(&mut self, table: &Expr, reducer: &Reducer, combine: &[Term], out: &mut Lines) {
        let mut head = String::new();
        let body = self.nested(|writer, body| {
            let [earlier, slot, later, from] =
                ["earlier", "slot", "later", "from"].map(|hint| writer.names.fresh(hint));
            head = format!("{table}.combinedBy(({earlier}, {slot}, {later}, {from}) -> {{");
            for (at, column) in writer.columns(&Expr::primary(later, &table.ty), &from, reducer).into_iter().enumerate()
            {
                let value = writer.types.exactly(column.value, &reducer.value[at].ty);
                writer.scope.leaves.insert(Kind::Right(at), value);
            }
            writer.assign_all(&writer.columns(&Expr::primary(earlier, &table.ty), &slot, reducer), combine, body);
        });
        if body.is_empty() {
            return out.push(head + "});");
        }
        out.push(head);
        out.nest(body);
        out.push("});");
    }

    /// The components of the value at a table's slot.
    pub fn columns(&self, table: &Expr, slot: &str, reducer: &Reducer) -> Vec<Place> {
        let place = |(at, component): (usize, &Variable)| {
            let is_number = component.ty.prim().is_some();
            let column = reducer.value[..at].iter().filter(|other| other.ty.prim().is_some() == is_number).count();
            let (selector, ty) = (format!("{slot}, {column}"), held(&component.ty));
            let verb = if is_number { "get".to_owned() } else { format!("<{}>get", self.types.declared(&ty)) };
            Place {
                leaf: Kind::Left(at),
                value: fetched(table, &verb, &selector, &ty),
                cell: Some((table.clone(), selector)),
            }
        };
        reducer.value.iter().enumerate().map(place).collect()
    }

    pub fn emit(&mut self, number: usize, keys: &[Term], value: &[Term], out: &mut Lines) {
        let group = &self.plan.groups[number];
        let reducer = &group.candidate.reducer;
        let accumulator = self.scope.accumulators[&number].clone();
        let slot = |writer: &Self, table: &Expr| writer.slot(&table.text, group.outputs[0], keys);
        let (places, is_first, seen) = match accumulator {
            Accumulator::Log(log) => return self.log(&log.text, reducer, value, out),
            Accumulator::Table(table) if reducer.combine.is_none() => {
                return self.log(&format!("{table}.log({})", slot(self, &table)), reducer, value, out);
            }
            Accumulator::Table(table) if value.is_empty() => return out.push(format!("{};", slot(self, &table))),
            Accumulator::Table(table) => {
                let slot = self.local("slot", &Type::INT, Expr::primary(slot(self, &table), &Type::INT), out);
                (
                    self.columns(&table, &slot.text, reducer),
                    (!starts_blank(reducer)).then(|| format!("{table}.isFirst({slot})")),
                    None,
                )
            }
            Accumulator::Arrays { components, seen } => {
                let (places, seen) = Self::dense_places(group, &components, &seen, &self.once("index", &keys[0], out));
                (places, (!starts_blank(reducer)).then(|| format!("!{seen}")), Some(seen))
            }
            Accumulator::Locals { components, seen } => {
                let place = |(at, value)| Place { leaf: Kind::Left(at), value, cell: None };
                let is_first = seen.as_ref().filter(|_| reducer.identity.is_none()).map(|seen| format!("!{seen}"));
                (components.into_iter().enumerate().map(place).collect(), is_first, seen)
            }
        };
        self.combine(reducer.combine.as_deref().unwrap_or_default(), &places, is_first, value, out);
        seen.iter().for_each(|seen| out.push(format!("{seen} = true;")));
    }

    fn combine(
        &mut self,
        combine: &[Term],
        places: &[Place],
        is_first: Option<String>,
        value: &[Term],
        out: &mut Lines,
    ) {
        let replaces = combine.iter().enumerate().all(|(at, term)| *term.kind() == Kind::Right(at));
        let is_first = is_first.filter(|_| !replaces);
        let mut later = vec![];
        for (at, term) in value.iter().enumerate() {
            let uses = occurrences(combine, &Kind::Right(at)) + usize::from(is_first.is_some());
            let spelled = if uses > 1 { self.once("emitted", term, out) } else { self.term(term) };
            self.scope.leaves.insert(Kind::Right(at), spelled.clone());
            later.push(spelled);
        }
        let Some(is_first) = is_first else { return self.assign_all(places, combine, out) };
        let mut first = Lines::default();
        places.iter().zip(later).for_each(|(place, value)| first.push(self.put(place, value)));
        out.braced(format!("if ({is_first})"), first);
        let combined = self.nested(|writer, out| writer.assign_all(places, combine, out));
        if !combined.is_empty() {
            out.continued("else", combined);
        }
    }

    fn log(&mut self, log: &str, reducer: &Reducer, value: &[Term], out: &mut Lines) {
        let Some(item) = appended(reducer) else {
            let components: String = value.iter().map(|component| added(&self.operand(component))).collect();
            return out.push(format!("{log}.value(){components};"));
        };
        for (at, term) in value.iter().enumerate() {
            let repeated = occurrences(std::slice::from_ref(item), &Kind::Left(at)) > 1;
            let spelled = if repeated { self.once("emitted", term, out) } else { self.operand(term) };
            self.scope.leaves.insert(Kind::Left(at), spelled);
        }
        out.push(format!("{log}.addObject({});", self.operand(item)));
    }
}

/// The call that adds a value to a `Log`.
pub fn added(value: &Expr) -> String {
    format!(".{}({value})", if value.ty.prim().is_some() { "add" } else { "addObject" })
}
