//! Virtual calls: from the receivers to the methods that may run, and the guards that make this certain.
//!
//! ```java
//! for (Shape shape : shapes) total += shape.area();
//! ```
//!
//! Each `area` in the sources is evaluated. A guard then admits only the classes whose `area` is pure.

use std::collections::BTreeMap;

use super::{calls, functions, library, objects, protocol};
use crate::analysis::effects::callee::{Callee, Protocol};
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::hierarchy::{Hierarchy, OBJECT};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::{Allocates, Throws};
use crate::analysis::effects::state::{CodeSite, Object, ObjectId, ObjectOrigin, RejectedOverrides, Value};
use crate::ir::{JavaType, Reason};
use crate::java::program::{ClassId, MethodId, Program, Visibility};
use crate::models::Kind;

/// A call on a type like `Object` follows at most this many of the user's overrides. With more, it admits none.
const LIBRARY_OVERRIDES: usize = 16;

/// All of a virtual call except its receiver.
#[derive(Clone, Copy)]
struct Message<'a, 'p> {
    callee: Callee<'p>,
    args: &'a [Value],
    site: CodeSite,
}

impl<'p> Message<'_, 'p> {
    fn protocol(self, program: &'p Program) -> Option<Protocol> {
        self.callee.protocol(self.args.len(), program)
    }
}

/// What a call has given so far, and the receivers that are left for the library's implementation.
#[derive(Default)]
struct Answers {
    result: Value,
    inherited: Value,
}

pub fn call<'p>(
    query: &mut Query<'p>,
    callee: Callee<'p>,
    receivers: &Value,
    args: &[Value],
    site: CodeSite,
) -> Fallible<Value> {
    let is_users = callee.is_users(query.classes);
    if let Callee::Declared(id) = callee
        && let method = query.program.method(id)
        && is_users
        && (method.is_final || method.access == Visibility::Private || query.program.class(method.owner).is_final)
    {
        return calls::invoke(query, id, receivers, args, site);
    }
    let message = Message { callee, args, site };
    let mut answers = Answers::default();
    for &receiver in receivers {
        query.step(|query| send(query, message, receiver, &mut answers))?;
    }
    // A receiver that is no object of the heap is a value, such as a string.
    let is_value = receivers.is_empty() && !is_users && !callee.is_functional(query.classes);
    if is_value || !answers.inherited.is_empty() {
        answers.result.extend(call_inherited(query, message, &answers.inherited)?);
    } else if !is_users {
        // The receiver may also be a value.
        query.findings.note(Throws);
        query.findings.note(Allocates);
    }
    Ok(answers.result)
}

pub fn call_super(
    query: &mut Query,
    id: MethodId,
    receivers: &Value,
    args: &[Value],
    site: CodeSite,
) -> Fallible<Value> {
    let message = Message { callee: Callee::Declared(id), args, site };
    if message.callee.is_users(query.classes) {
        return calls::invoke(query, id, receivers, args, site);
    }
    let (method, class) = (query.program.method(id), query.frames.code().class);
    let is_objects_clone = method.name == "clone" && query.program.class(method.owner).name == OBJECT;
    if is_objects_clone && query.classes.is_plain(class) {
        return objects::clone(query, receivers, site);
    }
    check_inherited(query.classes, class, message, query.protocols.allows_addresses())?;
    call_inherited(query, message, receivers)
}

/// Runs the library's implementation.
fn call_inherited<'p>(query: &mut Query<'p>, message: Message<'_, 'p>, receivers: &Value) -> Fallible<Value> {
    let Message { callee, args, site } = message;
    match message.protocol(query.program) {
        Some(protocol) => {
            let others = args.first().cloned().unwrap_or_default();
            protocol::call_librarys(query, protocol, receivers, &others).map(|()| Value::new())
        }
        None => library::call(query, callee, receivers, args, site),
    }
}

fn send<'p>(
    query: &mut Query<'p>,
    message: Message<'_, 'p>,
    receiver: ObjectId,
    answers: &mut Answers,
) -> Fallible<()> {
    let (Message { callee, args, site }, classes) = (message, query.classes);
    let this = Value::from([receiver]);
    match &*query.heap.object(receiver) {
        Object::Existing(origin, ty) => send_to_existing(query, message, receiver, *origin, ty, answers)?,
        Object::Instance(_, class) => match classes.target(*class, callee) {
            Some(target) => answers.result.extend(call_override(query, message, target, &this)?),
            None if callee.is_member_of(*class, classes) => {
                check_inherited(classes, *class, message, query.protocols.allows_addresses())?;
                answers.inherited.insert(receiver);
            }
            None => {}
        },
        Object::Closure { code, .. } => send_to_function(query, message, &this, classes.class_of(&code.0.ty), answers)?,
        Object::Function(..) => send_to_function(query, message, &this, None, answers)?,
        _ if callee.is_functional(classes) => answers.result.extend(functions::apply(query, &this, args, site)?),
        Object::Shared if callee.is_users(classes) => {
            return Err(Fault::unknown("uses an object that a library keeps"));
        }
        _ => answers.inherited.extend((!callee.is_users(classes)).then_some(receiver)),
    }
    Ok(())
}

fn send_to_function<'p>(
    query: &mut Query<'p>,
    message: Message<'_, 'p>,
    function: &Value,
    interface: Option<ClassId>,
    answers: &mut Answers,
) -> Fallible<()> {
    let (Message { callee, args, site }, classes) = (message, query.classes);
    let is_abstract = callee.declared(query.program).is_none_or(|method| method.is_abstract);
    match (interface.and_then(|it| classes.target(it, callee)), message.protocol(query.program)) {
        (Some(default), _) => answers.result.extend(call_override(query, message, default, function)?),
        (None, Some(Protocol::Equal)) => {}
        (None, Some(Protocol::Hash | Protocol::Text)) if query.protocols.allows_addresses() => {}
        (None, Some(Protocol::Hash | Protocol::Text)) => return Err(Fault::address("lambda")),
        (None, Some(Protocol::Compare)) if !interface.is_some_and(|it| callee.is_member_of(it, classes)) => {}
        // An interface may make a default method of the user's abstract again.
        (None, _) if is_abstract || callee.is_users(classes) => {
            answers.result.extend(functions::apply(query, function, args, site)?)
        }
        (None, _) => answers.inherited.extend(function),
    }
    Ok(())
}

fn call_override(query: &mut Query, message: Message, target: MethodId, this: &Value) -> Fallible<Value> {
    query.findings.note_if(Throws, has_bridge(query.program, message.callee, target));
    calls::invoke(query, target, this, message.args, message.site)
}

/// An override with narrower parameters is reached through a bridge method, which casts the arguments.
fn has_bridge(program: &Program, callee: Callee, target: MethodId) -> bool {
    let declared = callee.declared(program).into_iter().flat_map(|method| &method.params);
    declared.zip(&program.method(target).params).any(|(declared, own)| declared.erased() != own.erased())
}

/// Checks that the library's implementation, run on an object of this class of the user's, does what its model says.
fn check_inherited<'p>(
    classes: &Hierarchy<'p>,
    class: ClassId,
    message: Message<'_, 'p>,
    allows_addresses: bool,
) -> Fallible<()> {
    let (program, name) = (classes.program(), classes.simple_name(class));
    let is_self_contained = message.callee.declared(program).is_some_and(|method| match classes.kind(method.owner) {
        Some(Kind::Function(_)) => !method.is_abstract,
        kind => method.is_final && kind == Some(&Kind::Open),
    });
    match message.protocol(program) {
        _ if classes.is_passive(class) && !message.callee.is_users(classes) => Ok(()),
        Some(Protocol::Text) if classes.extends(class, "java.lang.Enum") => Ok(()),
        Some(Protocol::Hash | Protocol::Text) if classes.is_plain(class) && !allows_addresses => {
            Err(Fault::address(name))
        }
        Some(_) if classes.is_plain(class) => Ok(()),
        None if is_self_contained => Ok(()),
        _ => {
            let method = message.callee.name(program);
            Err(Fault::unknown(format!(
                "calls `{method}` on a `{name}`, which inherits it from a class without source"
            )))
        }
    }
}

/// Only the static type of an existing object is known, so it may be of any subclass.
fn send_to_existing<'p>(
    query: &mut Query<'p>,
    message: Message<'_, 'p>,
    receiver: ObjectId,
    origin: ObjectOrigin,
    ty: &JavaType,
    answers: &mut Answers,
) -> Fallible<()> {
    let (callee, program, classes) = (message.callee, query.program, query.classes);
    let is_final = callee.declared(program).is_some_and(|method| method.is_final);
    let class = classes.class_of(ty).filter(|_| !is_final || message.protocol(program).is_some());
    let is_librarys = class.is_none_or(|class| !classes.is_users(class));
    if is_librarys && callee.is_functional(classes) {
        return Err(Fault::supplied_function(callee.name(program)));
    }
    let may_run_library = is_librarys && !callee.is_users(classes);
    if may_run_library {
        answers.inherited.insert(receiver);
    }
    // Reading a collection or the like admits only passive subclasses, but those may override `toString` and its like.
    let overrides = |heir| classes.is_passive(heir) && classes.target(heir, callee).is_some();
    let runs_only_library = |class: &ClassId| {
        may_run_library && classes.kind(*class) != Some(&Kind::Open) && !classes.instantiable(*class).any(overrides)
    };
    let Some(class) = class.filter(|class| !runs_only_library(class)) else { return Ok(()) };

    let mut heirs_by_target: BTreeMap<Option<MethodId>, Vec<ClassId>> = BTreeMap::new();
    for heir in classes.instantiable(class) {
        if callee.is_member_of(heir, classes) {
            heirs_by_target.entry(classes.target(heir, callee)).or_default().push(heir);
        } else {
            query.findings.admit(program.class(heir), true);
        }
    }
    let has_too_many = is_librarys && heirs_by_target.len() > LIBRARY_OVERRIDES;
    let mut is_answered = is_librarys || !callee.is_member_of(class, classes);
    let mut rejection = None;
    // Only one target runs, so the call takes the work of the slowest.
    let (work_before, mut most_work) = (query.work.total(), 0);
    let (mut readers, mut writers) = (0, vec![]);
    for (target, heirs) in heirs_by_target {
        let writes_before = query.findings.write_count();
        let ran = match target {
            Some(_) if has_too_many => Some(Err(Fault::unknown("has too many overrides"))),
            Some(target) => Some(try_override(query, message, target, origin, ty)?),
            None => None,
        };
        let writes = query.findings.write_count() > writes_before;
        match target {
            Some(target) if writes && !heirs.contains(&class) => writers.push(target),
            _ => readers += usize::from(!writes && !matches!(ran, Some(Err(_)))),
        }
        most_work = most_work.max(query.work.take_since(work_before));
        for heir in heirs {
            let verdict = match &ran {
                Some(outcome) => outcome.clone().map(|value| answers.result.extend(value)),
                None => check_inherited(classes, heir, message, query.protocols.allows_addresses())
                    .map(|()| answers.inherited.extend([receiver])),
            };
            query.findings.admit(program.class(heir), verdict.is_ok());
            match verdict {
                Ok(()) => is_answered = true,
                // A guard that rejects the declared class itself would hardly ever pass.
                Err(fault) if heir == class => return Err(fault),
                Err(fault) => rejection = Some(fault),
            }
        }
    }
    query.work.add(most_work);
    if readers > writers.len() {
        reject_writers(&mut query.rejected, program, writers);
    }
    if !is_answered {
        // With no subclass in the sources, only an unknown one can run.
        return Err(rejection.unwrap_or_else(|| Fault::supplied_function(callee.name(program))));
    }
    if rejection.is_some() || !classes.is_closed(class) {
        query.findings.guard_class(origin, ty);
    }
    Ok(())
}

/// Where most overrides of a getter only read, the few that fill a cache or the like should not keep the loop.
fn reject_writers(rejected: &mut RejectedOverrides, program: &Program, writers: Vec<MethodId>) {
    for writer in writers {
        let method = program.method(writer);
        if method.result != JavaType::Void {
            let fault = Fault::new(Reason::UnsupportedUpdate, "changes an object that outlives the iteration");
            rejected.reject(writer, fault.inside(&method.name));
        }
    }
}

/// Runs one of several possible targets on an existing object. The inner error only rules that target out.
fn try_override(
    query: &mut Query,
    message: Message,
    target: MethodId,
    origin: ObjectOrigin,
    ty: &JavaType,
) -> Fallible<Fallible<Value>> {
    query.findings.note_if(Throws, has_bridge(query.program, message.callee, target));
    if let Some(fault) = query.rejected.reason(target) {
        return Ok(Err(fault));
    }
    let this = query.heap.existing(origin, ty);
    let this = query.narrow(this, &query.classes.type_of(query.program.method(target).owner));
    match calls::invoke(query, target, &this, message.args, message.site) {
        Err(fault) if fault.code == Reason::TooLarge => Err(fault),
        Err(fault) => {
            query.rejected.reject(target, fault.clone());
            Ok(Err(fault))
        }
        value => Ok(value),
    }
}
