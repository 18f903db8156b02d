//! Calls of methods without source, by the rules of their models.
//!
//! ```java
//! names.add(line.trim())
//! ```

use super::{class_use, dispatch, exceptions, formats, functions, protocol};
use crate::analysis::effects::Base;
use crate::analysis::effects::callee::{Callee, Protocol};
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::hierarchy::{MAP, THROWABLE};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::{Allocates, Diverges, IsCostly, Throws};
use crate::analysis::effects::state::{At, CodeSite, Heap, Object, ObjectId, ObjectOrigin, Slot, Value, union};
use crate::ir::{JavaType, Reason};
use crate::java::ast::{ExprKind, LambdaBody};
use crate::java::program::{FieldId, MethodId};
use crate::models::{Action, Flow, Found, Kind, Member, Part};

/// The effect of a logger's methods.
const LOGS: &str = "logs";

const STREAM: &str = "java.util.stream.BaseStream";

/// What the words of a rule stand for at one call.
struct Bindings {
    site: CodeSite,
    this: Value,
    args: Vec<Value>,
    input: Value,
}

impl Bindings {
    fn new(site: CodeSite, this: &Value, args: &[Value]) -> Self {
        Bindings { site, this: this.clone(), args: args.to_vec(), input: Value::new() }
    }
}

pub fn call<'p>(
    query: &mut Query<'p>,
    callee: Callee<'p>,
    this: &Value,
    args: &[Value],
    site: CodeSite,
) -> Fallible<Value> {
    let outcome = match callee.rule(query.classes, query.effects.models) {
        Some(found) => follow_rule(query, callee, found, &Bindings::new(site, this, args)),
        // That any use of the receiver has an effect tells the user more than that one method has no model.
        None => match query.containers().read(this) {
            Err(fault) if fault.code == Reason::SideEffect => Err(fault),
            _ => Err(Fault::unmodelled("has no source and no model")),
        },
    };
    outcome.map_err(|fault| {
        let owner = callee.owner(query.classes).map_or("?", |class| query.classes.simple_name(class));
        match callee.name(query.program) {
            "<init>" => fault.inside(&format!("new {owner}")),
            name => fault.inside(&format!("{owner}.{name}")),
        }
    })
}

fn follow_rule<'p>(query: &mut Query<'p>, callee: Callee<'p>, found: Found<'p>, call: &Bindings) -> Fallible<Value> {
    let (Found { class, model, rule }, program, classes) = (found, query.program, query.classes);
    if let Some(effect) = &rule.effect {
        let mut fault = Fault::new(Reason::SideEffect, &effect.description);
        fault.acts = effect.acts;
        // Only logging gets this advice, since dropping any other output would lose the program's data.
        return Err(if effect.description == LOGS {
            fault.help("if you can do without these messages, name the call with `--ignore-call`")
        } else {
            fault
        });
    }
    let (name, method) = (callee.name(program), callee.declared(program));
    let owner = callee.owner(classes).map(|class| program.class(class).name.as_str());
    query.effects.caveats.check_call(owner, name, &model.kind, !call.args.is_empty())?;
    beyond_models(query, callee, call)?;

    query.findings.note_model(format!("{class}.{}", callee.name_in_models(program)), model.is_users);
    query.findings.note_if(Throws, !rule.total);
    query.findings.note_if(Diverges, rule.diverges);
    let is_view = matches!(rule.result, Some(Flow::Do(Action::View, _)));
    let may_walk_array = !is_view && method.is_some_and(|it| takes_existing_array(&query.heap, &it.params, &call.args));
    query.findings.note_if(IsCostly, !rule.slight || may_walk_array);
    query.work.add(model.cost.into());

    match model.kind {
        Kind::Open if method.is_some_and(|it| it.is_final && classes.kind(it.owner) == Some(&Kind::Open)) => {}
        Kind::Open => query.containers().read_open(&call.this)?,
        Kind::Function(_) if call.this.iter().any(|id| is_supplied(&query.heap, *id)) => {
            return Err(Fault::unknown("is called on an object that the caller supplies, which could do anything"));
        }
        Kind::Function(_) => {}
        _ => query.containers().read(&call.this)?,
    }
    for (_, arg) in call.args.iter().enumerate().filter(|(number, _)| !rule.mentions(*number)) {
        query.containers().read(arg)?;
    }
    rule.steps.iter().try_for_each(|step| evaluate(query, step, call).map(drop))?;

    let result_type = method.map_or(&JavaType::Void, |method| &method.result);
    match &rule.result {
        None if !classes.is_value(result_type) => {
            Err(Fault::unmodelled("has a model that does not say what it returns"))
        }
        None | Some(Flow::None) => {
            let is_unique = ["java.lang.Enum", "java.lang.Class"].iter().any(|it| classes.is_subtype(result_type, it));
            query.findings.note_if(Allocates, !matches!(result_type, JavaType::Prim(_) | JavaType::Void) && !is_unique);
            Ok(query.narrow(Value::new(), result_type))
        }
        Some(result) => {
            let value = evaluate(query, result, call)?;
            // A stream calls its functions later, so it holds them and all that they have captured.
            if matches!(model.kind, Kind::Confined(None)) && classes.is_subtype(result_type, STREAM) {
                let held = union(&call.args);
                value.iter().for_each(|stream| query.heap.put(*stream, Slot::Argument(0), &held));
            }
            if name == "subList" {
                query.sublists.add(&value);
            }
            Ok(value)
        }
    }
}

/// What a few methods need or do that their rules cannot say.
fn beyond_models<'p>(query: &mut Query<'p>, callee: Callee<'p>, call: &Bindings) -> Fallible<()> {
    let (classes, heap) = (query.classes, &query.heap);
    // `System.arraycopy` takes its arrays as `Object`s, and they may have any component type.
    let is_untyped = |id: &ObjectId| matches!(&*heap.object(*id), Object::Existing(_, ty) if ty.component().is_none());
    match (callee.name(query.program), call.args.as_slice()) {
        ("arraycopy", args) if [0, 2].iter().filter_map(|at| args.get(*at)).flatten().any(is_untyped) => {
            Err(Fault::unknown("is given an array of unknown type"))
        }
        // The models take a copy for an object of the library's own class.
        ("clone", _) if callee.owner(classes).is_some_and(|class| classes.has_users_heir(class)) => {
            Err(Fault::unknown("may copy an object of one of the program's subclasses"))
        }
        ("getLocalizedMessage", _) => {
            let get_message = Callee::Implied { owner: THROWABLE, name: "getMessage" };
            dispatch::call(query, get_message, &call.this, &[], call.site).map(drop)
        }
        // The collector would add to the groups that the map already has.
        ("groupingBy", [_, suppliers, _]) if !suppliers.iter().all(|id| makes_empty_map(heap, *id)) => {
            Err(Fault::unknown("is given a map that may not be empty"))
        }
        _ => Ok(()),
    }
}

/// Whether the function is seen to make an empty map of the library's, as `TreeMap::new` does.
fn makes_empty_map(heap: &Heap, supplier: ObjectId) -> bool {
    let classes = heap.classes();
    let makes_empty = |id: &MethodId| {
        let method = classes.program().method(*id);
        let takes_map = method.params.iter().any(|ty| classes.is_subtype(ty, MAP));
        method.name == "<init>" && !classes.is_users(method.owner) && !takes_map
    };
    let Object::Closure { code, .. } = &*heap.object(supplier) else { return false };
    match &code.0.kind {
        ExprKind::MethodRef { method: Some(id), .. } => makes_empty(id),
        ExprKind::Lambda { body: LambdaBody::Expr(value), .. } => {
            matches!(&value.kind, ExprKind::New { constructor: Some(id), body: None, .. } if makes_empty(id))
        }
        _ => false,
    }
}

/// Whether this is an existing object of which only a library's type is known.
fn is_supplied(heap: &Heap, id: ObjectId) -> bool {
    matches!(*heap.object(id), Object::Existing(..)) && !heap.is_users(id)
}

/// Whether the method is given an existing array, which may be of any length.
fn takes_existing_array(heap: &Heap, params: &[JavaType], args: &[Value]) -> bool {
    let mut arrays = params.iter().zip(args).filter(|(param, _)| param.component().is_some());
    arrays.any(|(_, arg)| arg.iter().any(|id| heap.origin(*id).is_some()))
}

/// Reads a static field of a library's.
pub fn read_static(query: &mut Query, id: FieldId) -> Fallible<Value> {
    let (field, classes) = (query.program.field(id), query.classes);
    let owner = query.program.class(field.owner).name.as_str();
    let member = Member { owner, name: &format!(".{}", field.name), params: &[] };
    if let Some(result) = query.effects.models.rule(&[owner], &member).and_then(|found| found.rule.result.as_ref()) {
        return evaluate(query, result, &Bindings::new(CodeSite::of(field), &Value::new(), &[]));
    }
    let is_trusted = owner.starts_with("java.") || field.is_enum_constant || classes.kind(field.owner).is_some();
    match classes.class_of(&field.ty).and_then(|class| classes.kind(class)) {
        _ if field.is_final && is_trusted && classes.is_value(&field.ty) => {
            class_use::initialise(query, field.owner).map(|()| Value::new())
        }
        // Reading a field such as `System.out` is allowed. Any use of the object then fails, with a clearer message.
        Some(Kind::Confined(_)) => Ok(query.heap.existing(ObjectOrigin::at(Base::Static(id)), &field.ty)),
        _ => {
            let name = format!("{}.{}", classes.simple_name(field.owner), field.name);
            Err(Fault::unmodelled(format!("reads `{name}`, which has no source and no model")))
        }
    }
}

/// Calls a function that a rule's `function(..)` made.
pub fn apply<'p>(
    query: &mut Query<'p>,
    function: ObjectId,
    site: CodeSite,
    body: &'p Flow,
    inputs: &[Value],
) -> Fallible<Value> {
    query.heap.put(function, Slot::Input, &union(inputs));
    if query.frames.enter_function(function) {
        let heap = &query.heap;
        let numbers = (0..).take_while(|number| heap.has(function, Slot::Argument(*number)));
        let args = numbers.map(|number| heap.get(function, Slot::Argument(number))).collect();
        let (this, input) = (heap.get(function, Slot::Enclosing), heap.get(function, Slot::Input));
        let outcome = evaluate(query, body, &Bindings { site, this, args, input });
        query.frames.leave_function(function);
        query.heap.put(function, Slot::Result, &outcome?);
    }
    Ok(query.heap.get(function, Slot::Result))
}

fn evaluate_all<'p>(query: &mut Query<'p>, flows: &'p [Flow], call: &Bindings) -> Fallible<Vec<Value>> {
    flows.iter().map(|flow| evaluate(query, flow, call)).collect()
}

fn evaluate<'p>(query: &mut Query<'p>, flow: &'p Flow, call: &Bindings) -> Fallible<Value> {
    query.step(|query| match flow {
        Flow::This => Ok(call.this.clone()),
        Flow::Argument(number) => Ok(call.args.get(*number).cloned().unwrap_or_default()),
        Flow::Input => Ok(call.input.clone()),
        Flow::None => Ok(Value::new()),
        Flow::Shared => Ok(query.heap.value(Object::Shared)),
        Flow::Made => {
            let keeper = keeper_of_made(&mut query.heap, call.site);
            Ok(query.heap.get(keeper, Slot::Result))
        }
        Flow::Either(flows) => Ok(union(&evaluate_all(query, flows, call)?)),
        Flow::Part(whole, part) => {
            let whole = evaluate(query, whole, call)?;
            match part {
                Part::Items => query.containers().contents(&whole, Slot::Items),
                Part::Keys => query.containers().contents(&whole, Slot::Keys),
                Part::Order => query.containers().read(&whole).map(|()| query.heap.orders(&whole)),
            }
        }
        Flow::Apply(function, inputs) => {
            let (function, inputs) = (evaluate(query, function, call)?, evaluate_all(query, inputs, call)?);
            functions::apply(query, &function, &inputs, call.site)
        }
        Flow::Function(body) => {
            let function = query.heap.id(Object::Function(call.site, At(body)));
            query.findings.note(Allocates);
            query.heap.put(function, Slot::Enclosing, &call.this);
            for (number, arg) in call.args.iter().enumerate() {
                query.heap.put(function, Slot::Argument(number), arg);
            }
            Ok(Value::from([function]))
        }
        Flow::Do(action, operands) => {
            let operands = evaluate_all(query, operands, call)?;
            act(query, *action, &operands, call.site, CodeSite::of(flow))
        }
    })
}

fn act(query: &mut Query, action: Action, operands: &[Value], site: CodeSite, part: CodeSite) -> Fallible<Value> {
    let none = Value::new();
    let (first, second) = (operands.first().unwrap_or(&none), operands.get(1).unwrap_or(&none));
    match action {
        Action::New | Action::View => {
            let object = query.make(site, Some(part));
            let contents = if action == Action::View { &operands[1..] } else { operands };
            if action == Action::View {
                query.containers().read(first)?;
                query.heap.put(object, Slot::Backing, first);
            }
            for (slot, value) in slots_for(&mut query.heap, contents, site) {
                query.heap.put(object, slot, value);
            }
            return Ok(Value::from([object]));
        }
        Action::Add => {
            for (slot, value) in slots_for(&mut query.heap, &operands[1..], site) {
                query.containers().add(first, slot, value)?;
            }
        }
        Action::Read => query.containers().read(first)?,
        Action::Write => query.containers().write(first)?,
        Action::Advance => query.containers().change(first)?,
        Action::Sorted => first.iter().for_each(|id| query.heap.put(*id, Slot::Order, second)),
        Action::Key => return protocol::look_up(query, first, second).map(|()| second.clone()),
        Action::Compare => protocol::compare(query, first, second)?,
        Action::Quoted => protocol::call_allowing_addresses(query, Protocol::Text, first)?,
        Action::Hash => protocol::call(query, Protocol::Hash, first, &none)?,
        Action::Formatted => formats::format(query, first, site)?,
        Action::Text => protocol::call(query, Protocol::Text, first, &none)?,
        Action::Equal => return protocol::call(query, Protocol::Equal, first, second).map(|()| none.clone()),
        Action::Throw => exceptions::throw(query, first),
        Action::Ignore => return Ok(none),
    }
    Ok(first.clone())
}

/// Reads operands as `items`, or as `keys, items`. From here on, the rule's word `made` stands for those items too.
fn slots_for<'v>(
    heap: &mut Heap,
    contents: &'v [Value],
    site: CodeSite,
) -> impl Iterator<Item = (Slot, &'v Value)> + use<'v> {
    let keeper = keeper_of_made(heap, site);
    contents.last().into_iter().for_each(|items| heap.put(keeper, Slot::Result, items));
    [Slot::Items, Slot::Keys].into_iter().zip(contents.iter().rev())
}

/// A model's word `made` stands for some objects at this call. They are kept in the `Result` slot of this object.
fn keeper_of_made(heap: &mut Heap, site: CodeSite) -> ObjectId {
    heap.id(Object::Made { site, part: None })
}
