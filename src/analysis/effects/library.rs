//! Calls of methods without source: following their models' rules.

use super::Base;
use super::fault::{Fault, Outcome};
use super::heap::{At, Object, ObjectId, Origin, Site, Slot, Value};
use super::hierarchy::{Callee, THROWABLE};
use super::memory::touch;
use super::protocol::Protocol;
use super::query::Query;
use crate::ir::{JavaType, Reason};
use crate::java::program::FieldId;
use crate::models::{Action, Flow, Found, Kind, Member, Part};

/// The effect of a logger's methods.
const LOGS: &str = "logs";

const STREAM: &str = "java.util.stream.BaseStream";

/// What the words of a rule stand for.
#[derive(Default)]
struct Bindings {
    site: Site,
    this: Value,
    args: Vec<Value>,
    input: Value,
}

fn simple_name(ty: &JavaType) -> String {
    match ty.erased() {
        JavaType::Array(component) => simple_name(&component) + "[]",
        JavaType::Class { name, .. } => name.rsplit(['.', '$']).next().unwrap_or_default().to_owned(),
        other => other.to_string(),
    }
}

impl<'p> Query<'p> {
    pub fn rule(&self, callee: Callee<'p>) -> Option<Found<'p>> {
        let (owner, params, is_static) = match callee {
            Callee::Declared(id) => {
                let method = self.program.method(id);
                let params = method.params.iter().map(simple_name).collect();
                (self.program.class(method.owner).name.as_str(), params, method.is_static)
            }
            Callee::Implied { owner, .. } => (owner, vec![], false),
        };
        let class = self.owner_of(callee).filter(|_| !is_static);
        let lineage = class.map_or_else(|| vec![owner], |class| self.classes.lineage_names(class));
        let name = Some(self.name_of(callee)).filter(|name| *name != "<init>").unwrap_or("new");
        self.effects.models.rule(&lineage, &Member { owner, name, params: &params })
    }

    pub fn library_call(&mut self, callee: Callee<'p>, this: &Value, args: &[Value], site: Site) -> Outcome<Value> {
        let bindings = Bindings { site, this: this.clone(), args: args.to_vec(), input: Value::new() };
        let outcome = match self.rule(callee) {
            Some(found) => self.follow(callee, found, &bindings),
            None => Err(self.confinement(this).unwrap_or_else(|| Fault::unmodelled("has no source and no model"))),
        };
        outcome.map_err(|fault| {
            let owner = self.owner_of(callee).map_or("?", |class| self.classes.simple_name(class));
            match self.name_of(callee) {
                "<init>" => fault.inside(&format!("new {owner}")),
                name => fault.inside(&format!("{owner}.{name}")),
            }
        })
    }

    /// What using these objects does at all, which says more than that one method has no model.
    fn confinement(&mut self, objects: &Value) -> Option<Box<Fault>> {
        self.read(objects).err().filter(|fault| fault.code == Reason::SideEffect)
    }

    fn follow(&mut self, callee: Callee<'p>, found: Found<'p>, call: &Bindings) -> Outcome<Value> {
        let Found { class, model, rule } = found;
        if let Some(effect) = &rule.effect {
            let mut fault = Fault::new(Reason::SideEffect, &effect.description);
            fault.acts = effect.acts;
            // Dropping any other output would lose the program's data.
            return Err(if effect.description == LOGS {
                fault.help("if you can do without these messages, name the call with `--ignore-call`")
            } else {
                fault
            });
        }
        let owner = self.owner_of(callee).map_or("", |class| &self.program.class(class).name);
        self.effects.caveats.check(owner, self.name_of(callee), &model.kind, !call.args.is_empty())?;
        let name = self.name_of(callee);
        let method = match callee {
            Callee::Declared(id) => Some(self.program.method(id)),
            Callee::Implied { .. } => None,
        };
        if name == "arraycopy" && [0, 2].iter().any(|at| call.args.get(*at).is_some_and(|it| self.is_untyped(it))) {
            return Err(Fault::unknown("is given an array of unknown type"));
        }
        // The models take a copy for an object of the library's own class.
        if name == "clone" && self.owner_of(callee).is_some_and(|class| self.classes.has_users_heir(class)) {
            return Err(Fault::unknown("may copy an object of one of the program's subclasses"));
        }
        if name == "getLocalizedMessage" {
            self.dispatch(Callee::Implied { owner: THROWABLE, name: "getMessage" }, &call.this, &[], call.site)?;
        }
        // The collector would add to the groups that the map already has.
        if name == "groupingBy" && matches!(call.args.as_slice(), [_, supplier, _] if !self.makes_empty_map(supplier)) {
            return Err(Fault::unknown("is given a map that may not be empty"));
        }
        self.footprint
            .models
            .insert((format!("{class}.{}", if name == "<init>" { "new" } else { name }), model.is_users));
        self.footprint.may_throw |= !rule.total;
        self.footprint.may_diverge |= rule.diverges;
        let is_view = matches!(rule.result, Some(Flow::Do(Action::View, _)));
        self.footprint.is_costly |=
            !rule.slight || !is_view && method.is_some_and(|it| self.takes_old_array(&it.params, &call.args));
        self.spend(model.cost.into());
        match model.kind {
            Kind::Open if method.is_some_and(|it| it.is_final && self.classes.kind(it.owner) == Some(&Kind::Open)) => {}
            Kind::Open => self.read_open(&call.this)?,
            Kind::Function(_) if call.this.iter().any(|id| self.is_supplied(*id)) => {
                return Err(Fault::unknown("is called on an object that the caller supplies, which could do anything"));
            }
            Kind::Function(_) => {}
            _ => self.read(&call.this)?,
        }
        for (_, arg) in call.args.iter().enumerate().filter(|(number, _)| !rule.mentions(*number)) {
            self.read(arg)?;
        }
        rule.steps.iter().try_for_each(|step| self.flow(step, call).map(drop))?;
        let result_type = method.map_or(&JavaType::Void, |method| &method.result);
        let is_unique = ["java.lang.Enum", "java.lang.Class"].iter().any(|it| self.classes.is_subtype(result_type, it));
        let is_fresh = !matches!(result_type, JavaType::Prim(_) | JavaType::Void) && !is_unique;
        match &rule.result {
            None if !self.classes.is_value(result_type) => {
                Err(Fault::unmodelled("has a model that does not say what it returns"))
            }
            None | Some(Flow::None) => {
                self.footprint.allocates |= is_fresh;
                Ok(self.narrow(Value::new(), result_type))
            }
            Some(result) => {
                let value = self.flow(result, call)?;
                // A stream calls its functions later, so it holds them and all that they have captured.
                if matches!(model.kind, Kind::Confined(None)) && self.classes.is_subtype(result_type, STREAM) {
                    let held: Value = call.args.iter().flatten().copied().collect();
                    value.iter().for_each(|stream| self.heap.put(*stream, Slot::Argument(0), &held));
                }
                self.sublists.extend(value.iter().filter(|_| name == "subList"));
                Ok(value)
            }
        }
    }

    /// An object that existed before, of which only a library's type is known.
    fn is_supplied(&self, id: ObjectId) -> bool {
        matches!(*self.heap.object(id), Object::Outer(..))
            && self.class_of(id).is_none_or(|class| !self.classes.is_users(class))
    }

    /// Whether the method is given an array that existed before, and so may be of any length.
    fn takes_old_array(&self, params: &[JavaType], args: &[Value]) -> bool {
        let mut arrays = params.iter().zip(args).filter(|(param, _)| param.component().is_some());
        arrays.any(|(_, arg)| arg.iter().any(|id| self.heap.object(*id).origin().is_some()))
    }

    /// Reads the receivers of a method of a type like `Number`, whose subclasses of the user's were left to dispatch.
    fn read_open(&mut self, objects: &Value) -> Outcome<()> {
        for id in self.heap.with_backing(objects) {
            if let Object::Outer(origin, ty) = &*self.heap.object(id)
                && let Some(class) = self.classes.class_of(ty).filter(|class| !self.classes.is_users(*class))
            {
                if self.classes.kind(class) == Some(&Kind::Open) {
                    let locations = self.open_locations(class);
                    self.footprint.reads.extend(locations.into_iter().map(|location| touch(*origin, location)));
                } else {
                    // Dispatch has asked for no guard on a narrower class, such as `CharBuffer`.
                    self.read(&Value::from([id]))?;
                }
            }
        }
        Ok(())
    }

    pub fn library_static(&mut self, id: FieldId) -> Outcome<Value> {
        let field = self.program.field(id);
        let owner = self.program.class(field.owner).name.as_str();
        let member = Member { owner, name: &format!(".{}", field.name), params: &[] };
        if let Some(result) = self.effects.models.rule(&[owner], &member).and_then(|found| found.rule.result.as_ref()) {
            return self.flow(result, &Bindings { site: Site::of(field), ..Bindings::default() });
        }
        let is_trusted =
            owner.starts_with("java.") || field.is_enum_constant || self.classes.kind(field.owner).is_some();
        let kind = self.classes.class_of(&field.ty).and_then(|class| self.classes.kind(class));
        match kind {
            _ if field.is_final && is_trusted && self.classes.is_value(&field.ty) => {
                self.initialise(field.owner).map(|()| Value::new())
            }
            // Every use fails, with a better reason.
            Some(Kind::Confined(_)) => Ok(self.outer(Origin::at(Base::Static(id)), &field.ty)),
            _ => {
                let name = format!("{}.{}", self.classes.simple_name(field.owner), field.name);
                Err(Fault::unmodelled(format!("reads `{name}`, which has no source and no model")))
            }
        }
    }

    /// Calls a function that a rule's `function(..)` made.
    pub fn apply_modelled(
        &mut self,
        function: ObjectId,
        site: Site,
        body: &'p Flow,
        inputs: &[Value],
    ) -> Outcome<Value> {
        self.heap.put(function, Slot::Input, &inputs.iter().flatten().copied().collect());
        if self.running_functions.insert(function) {
            let numbers = (0..).take_while(|number| self.heap.has(function, Slot::Argument(*number)));
            let args = numbers.map(|number| self.heap.get(function, Slot::Argument(number))).collect();
            let (this, input) = (self.heap.get(function, Slot::Enclosing), self.heap.get(function, Slot::Input));
            let outcome = self.flow(body, &Bindings { site, this, args, input });
            self.running_functions.remove(&function);
            self.heap.put(function, Slot::Result, &outcome?);
        }
        Ok(self.heap.get(function, Slot::Result))
    }

    fn flows(&mut self, flows: &'p [Flow], call: &Bindings) -> Outcome<Vec<Value>> {
        flows.iter().map(|flow| self.flow(flow, call)).collect()
    }

    fn flow(&mut self, flow: &'p Flow, call: &Bindings) -> Outcome<Value> {
        self.step(|query| match flow {
            Flow::This => Ok(call.this.clone()),
            Flow::Argument(number) => Ok(call.args.get(*number).cloned().unwrap_or_default()),
            Flow::Input => Ok(call.input.clone()),
            Flow::None => Ok(Value::new()),
            Flow::Shared => Ok(query.heap.value(Object::Shared)),
            Flow::Made => {
                let ledger = query.ledger(call.site);
                Ok(query.heap.get(ledger, Slot::Result))
            }
            Flow::Either(flows) => Ok(query.flows(flows, call)?.into_iter().flatten().collect()),
            Flow::Part(whole, part) => {
                let whole = query.flow(whole, call)?;
                match part {
                    Part::Items => query.contents(&whole, Slot::Items),
                    Part::Keys => query.contents(&whole, Slot::Keys),
                    Part::Order => query.read(&whole).map(|()| query.orders(&whole)),
                }
            }
            Flow::Apply(function, inputs) => {
                let (function, inputs) = (query.flow(function, call)?, query.flows(inputs, call)?);
                query.apply(&function, &inputs, call.site)
            }
            Flow::Function(body) => {
                let function = query.heap.id(Object::Function(call.site, At(body)));
                query.footprint.allocates = true;
                query.heap.put(function, Slot::Enclosing, &call.this);
                call.args
                    .iter()
                    .enumerate()
                    .for_each(|(number, arg)| query.heap.put(function, Slot::Argument(number), arg));
                Ok(Value::from([function]))
            }
            Flow::Do(action, operands) => {
                let operands = query.flows(operands, call)?;
                query.act(*action, &operands, call.site, Site::of(flow))
            }
        })
    }

    /// The object that keeps what `made` stands for at a call.
    fn ledger(&mut self, site: Site) -> ObjectId {
        self.heap.id(Object::Made { site, part: Site::default() })
    }

    fn act(&mut self, action: Action, operands: &[Value], site: Site, part: Site) -> Outcome<Value> {
        let none = Value::new();
        let (first, second) = (operands.first().unwrap_or(&none), operands.get(1).unwrap_or(&none));
        match action {
            Action::New | Action::View => {
                let object = self.make(site, part);
                let contents = if action == Action::View { &operands[1..] } else { operands };
                if action == Action::View {
                    self.read(first)?;
                    self.heap.put(object, Slot::Backing, first);
                }
                for (slot, value) in self.slots_for(contents, site) {
                    self.heap.put(object, slot, value);
                }
                return Ok(Value::from([object]));
            }
            Action::Add => {
                self.slots_for(&operands[1..], site).try_for_each(|(slot, value)| self.add(first, slot, value))?
            }
            Action::Read => self.read(first)?,
            Action::Write => self.write(first)?,
            Action::Advance => self.change(first)?,
            Action::Sorted => first.iter().for_each(|id| self.heap.put(*id, Slot::Order, second)),
            Action::Key => return self.key(first, second).map(|()| second.clone()),
            Action::Compare => self.compare(first, second)?,
            Action::Quoted => self.with_addresses(|query| query.protocol(Protocol::Text, first, &none))?,
            Action::Hash => self.protocol(Protocol::Hash, first, &none)?,
            Action::Formatted => self.format(first, site)?,
            Action::Text => self.protocol(Protocol::Text, first, &none)?,
            Action::Equal => return self.protocol(Protocol::Equal, first, second).map(|()| none.clone()),
            Action::Throw => self.throw(first),
            Action::Ignore => return Ok(none),
        }
        Ok(first.clone())
    }

    /// Reads operands as `items`, or as `keys, items`.
    fn slots_for<'v>(
        &mut self,
        contents: &'v [Value],
        site: Site,
    ) -> impl Iterator<Item = (Slot, &'v Value)> + use<'v> {
        let ledger = self.ledger(site);
        contents.last().into_iter().for_each(|items| self.heap.put(ledger, Slot::Result, items));
        [Slot::Items, Slot::Keys].into_iter().zip(contents.iter().rev())
    }
}
