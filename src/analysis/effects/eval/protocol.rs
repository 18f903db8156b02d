//! The **protocol**: `equals`, `hashCode`, `toString` and `compareTo`, which libraries call on any object.
//!
//! ```java
//! seen.add(point)   // runs Point.hashCode and Point.equals
//! "at " + points    // runs the list's toString, and so Point.toString
//! ```

use super::{dispatch, functions};
use crate::analysis::effects::callee::{Callee, Protocol};
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::hierarchy::{COMPARABLE, Hierarchy, MAP, OBJECT, THROWABLE};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::{Allocates, Diverges, IsCostly, RunsProtocol, SeesAddress, Throws};
use crate::analysis::effects::state::{
    CodeSite, Findings, Heap, Object, ObjectId, Progress, ProtocolCall, Slot, Value,
};
use crate::analysis::effects::types::open_locations;
use crate::ir::JavaType;
use crate::java::program::ClassId;
use crate::models::{Kind, Member, Models};

/// Nanoseconds for a library's implementation.
const LIBRARY_WORK: u64 = 10;

/// Calls the method on the receivers, with `others` as its argument if it has one.
pub fn call(query: &mut Query, protocol: Protocol, receivers: &Value, others: &Value) -> Fallible<()> {
    // Strings and big numbers are never among the receivers, but comparing or hashing a long one is slow too.
    query.findings.note(RunsProtocol);
    if receivers.is_empty() {
        return Ok(());
    }
    let allows_addresses = query.protocols.allows_addresses();
    let call = ProtocolCall { protocol, receivers: receivers.clone(), others: others.clone(), allows_addresses };
    match query.protocols.progress(&call) {
        Progress::Done => Ok(()),
        // The method leads back to itself, as a tree's `hashCode` does.
        Progress::Running => {
            query.findings.note_if(Diverges, receivers.iter().any(|id| query.heap.is_users(*id)));
            query.findings.note(Throws);
            query.findings.note(IsCostly);
            Ok(())
        }
        Progress::NotStarted => {
            query.protocols.set_progress(call.clone(), Progress::Running);
            let callee = Callee::Implied { owner: protocol.owner(), name: protocol.method() };
            let args = &[others.clone()][..usize::from(protocol.is_binary())];
            let outcome = dispatch::call(query, callee, receivers, args, CodeSite::IMPLIED).map(drop);
            query.protocols.set_progress(call, if outcome.is_ok() { Progress::Done } else { Progress::NotStarted });
            outcome
        }
    }
}

/// Calls `hashCode` or `toString` where the answer may depend on addresses, since the program's result does not.
pub fn call_allowing_addresses(query: &mut Query, protocol: Protocol, receivers: &Value) -> Fallible<()> {
    let around = query.protocols.allow_addresses(true);
    let outcome = call(query, protocol, receivers, &Value::new());
    query.protocols.allow_addresses(around);
    outcome
}

/// A set or map hashes, compares or sorts these keys, among those that it holds.
pub fn look_up(query: &mut Query, containers: &Value, keys: &Value) -> Fallible<()> {
    let keys = keys | &query.containers().members(containers)?;
    call_allowing_addresses(query, Protocol::Hash, &keys)?;
    call(query, Protocol::Equal, &keys, &keys)?;
    compare(query, &keys, &query.heap.orders(containers))
}

/// A comparator may be null, which means the natural order.
pub fn compare(query: &mut Query, objects: &Value, comparators: &Value) -> Fallible<()> {
    if !comparators.is_empty() {
        functions::apply(query, comparators, std::slice::from_ref(objects), CodeSite::IMPLIED)?;
    }
    call(query, Protocol::Compare, objects, objects)
}

/// The library's own implementations: they read the object, and go on to what it holds.
pub fn call_librarys(query: &mut Query, protocol: Protocol, receivers: &Value, others: &Value) -> Fallible<()> {
    let (classes, allows_addresses) = (query.classes, query.protocols.allows_addresses());
    let is_open = |class| classes.kind(class) == Some(&Kind::Open);
    query.work.add(LIBRARY_WORK);
    query.findings.note_if(Throws, protocol == Protocol::Compare);
    query.findings.note_if(Allocates, protocol == Protocol::Text);
    let mut held = Value::new();
    for &id in receivers {
        if !protocol.is_binary() && !allows_addresses {
            check_address(&query.heap, query.effects.models, protocol, id)?;
        }
        query.findings.note_if(SeesAddress, !protocol.is_binary() && query.heap.class_of(id).is_none_or(is_open));
        held.extend(inspect(query, id, protocol)?);
    }
    // `Object.toString` prints the hash code, which may be the program's.
    if protocol == Protocol::Text && allows_addresses {
        let own = of_classes(&query.heap, receivers, |class| classes.is_users(class) || is_open(class));
        call(query, Protocol::Hash, &own, &Value::new())?;
    }
    if protocol.is_binary() && receivers.iter().any(|id| has_library_state(&query.heap, *id)) {
        for &id in others {
            guard_argument(&query.heap, &mut query.findings, id);
            held.extend(inspect(query, id, protocol)?);
        }
    }
    // A date asks the other one for its fields, through an interface that the program may implement.
    if protocol == Protocol::Compare {
        let dates = of_classes(&query.heap, others, |it| classes.extends(it, "java.time.temporal.TemporalAccessor"));
        query.containers().read(&dates)?;
    }
    match protocol {
        // Sets and maps are compared by looking their members up.
        Protocol::Equal if !held.is_empty() => {
            look_up(query, &Value::new(), &held)?;
            compare(query, &held, &query.heap.orders(&(receivers | others)))
        }
        Protocol::Equal | Protocol::Compare => Ok(()),
        Protocol::Hash | Protocol::Text => call(query, protocol, &held, &Value::new()),
    }
}

/// Reads the library's part of an object, and gives what it holds.
fn inspect(query: &mut Query, id: ObjectId, protocol: Protocol) -> Fallible<Value> {
    if !has_library_state(&query.heap, id) {
        return Ok(Value::new());
    }
    let (classes, this) = (query.classes, Value::from([id]));
    query.findings.note(Throws);
    query.findings.note_if(IsCostly, protocol != Protocol::Compare && may_be_large(&query.heap, &this));
    match (&*query.heap.object(id), query.heap.class_of(id)) {
        // Dispatch has dealt with the user's subclasses.
        (Object::Existing(origin, _), Some(class)) if classes.kind(class) == Some(&Kind::Open) => {
            open_locations(classes, class).into_iter().for_each(|it| query.findings.note_read(*origin, it));
            let holds_objects =
                !classes.is_scalar(class) && protocol != Protocol::Compare && !classes.extends(class, COMPARABLE);
            Ok(if holds_objects { query.heap.existing(origin.deeper(), &JavaType::object()) } else { Value::new() })
        }
        (_, Some(class)) if classes.extends(class, THROWABLE) => {
            query.containers().read(&this)?;
            for name in ["getMessage", "getLocalizedMessage"].into_iter().filter(|_| protocol == Protocol::Text) {
                dispatch::call(query, Callee::Implied { owner: THROWABLE, name }, &this, &[], CodeSite::IMPLIED)?;
            }
            Ok(Value::new())
        }
        _ => {
            let mut containers = query.containers();
            Ok(&containers.contents(&this, Slot::Items)? | &containers.contents(&this, Slot::Keys)?)
        }
    }
}

fn of_classes(heap: &Heap, objects: &Value, is_wanted: impl Fn(ClassId) -> bool) -> Value {
    objects.iter().copied().filter(|id| heap.class_of(*id).is_some_and(&is_wanted)).collect()
}

/// Whether visiting all that the objects hold may take long. If the code has made a large one, it is costly already.
fn may_be_large(heap: &Heap, objects: &Value) -> bool {
    let is_small = |class| heap.classes().is_scalar(class) && !heap.classes().extends(class, "java.util.BitSet");
    heap.with_backing(objects)
        .into_iter()
        .any(|id| heap.origin(id).is_some() && !heap.class_of(id).is_some_and(is_small))
}

/// The library's `equals` calls the methods of its argument, if that is of its own kind, such as another list.
fn guard_argument(heap: &Heap, findings: &mut Findings, id: ObjectId) {
    let (Object::Existing(origin, ty), Some(class)) = (&*heap.object(id), heap.class_of(id)) else { return };
    let classes = heap.classes();
    let mut is_open = classes.kind(class) == Some(&Kind::Open);
    for heir in classes.instantiable(class) {
        if passes_for_librarys(classes, heir) && !classes.is_passive(heir) {
            findings.admit(classes.program().class(heir), false);
            is_open = true;
        }
    }
    if is_open {
        findings.guard_class(*origin, ty);
    }
}

/// Whether a library could take an object of this class of the user's for one of its own kind.
fn passes_for_librarys(classes: &Hierarchy, class: ClassId) -> bool {
    const CONTAINERS: [&str; 3] = ["java.util.Collection", MAP, "java.util.Map$Entry"];
    !classes.is_plain(class) || CONTAINERS.iter().any(|name| classes.extends(class, name))
}

fn has_library_state(heap: &Heap, id: ObjectId) -> bool {
    let classes = heap.classes();
    match heap.class_of(id) {
        Some(class) if classes.is_users(class) => passes_for_librarys(classes, class),
        Some(class) => classes.program().class(class).name != "java.lang.Enum",
        None => matches!(*heap.object(id), Object::Made { .. } | Object::Shared),
    }
}

/// Fails if `hashCode` or `toString` answers by address. An existing object has another address on a worker.
fn check_address(heap: &Heap, models: &Models, protocol: Protocol, id: ObjectId) -> Fallible<()> {
    let classes = heap.classes();
    match (&*heap.object(id), heap.class_of(id)) {
        (Object::HashedByAddress, _) if protocol == Protocol::Hash => Err(Fault::address("constant")),
        (Object::Existing(_, ty), None) => Err(Fault::address(&ty.to_string())),
        (Object::Existing(..), Some(class)) => {
            let member = Member { owner: OBJECT, name: protocol.method(), params: &[] };
            let is_by_content = match classes.inherited_kind(class) {
                Some(Kind::Collection | Kind::Mutable) => models.rule(&classes.lineage_names(class), &member).is_some(),
                _ => protocol == Protocol::Text || !classes.extends(class, "java.lang.Enum"),
            };
            if is_by_content { Ok(()) } else { Err(Fault::address(classes.simple_name(class))) }
        }
        _ => Ok(()),
    }
}
