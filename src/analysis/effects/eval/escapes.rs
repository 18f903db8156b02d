//! Checks the objects that outlive the code: its result, and what it stores in existing objects.
//!
//! ```java
//! Set<Item> best = new TreeSet<>((a, b) -> ranks.get(a) - ranks.get(b));
//! best.add(item);
//! ```
//!
//! A question about the second statement takes `best` for an existing object, and so for one in the natural order. No
//! guard looks at what an iteration made. So the first statement must not let out a function that a later question
//! would not know to follow, and is refused.

use super::{exceptions, functions, protocol};
use crate::analysis::effects::callee::Protocol;
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::{CodeSite, Heap, Object, ObjectId, ObjectOrigin, Slot, Value};
use crate::analysis::effects::{Base, Location};
use crate::ir::{JavaType, Reason};

/// `ty` is the type of the result, if it has one.
pub fn check(query: &mut Query, result: &Value, ty: &JavaType) -> Fallible<()> {
    let escaping = &query.heap.reachable(result) | &query.heap.all_escaped();
    exceptions::check_escape(query, &escaping)?;
    for id in escaping {
        if is_lambda_of_users_interface(&query.heap, id) {
            return Err(Fault::new(
                Reason::Unsupported,
                "hands on a lambda that implements an interface of the program's",
            ));
        }
        // The models say that `size` cannot throw, but it does on a stale sublist. Only a guard could find that one.
        if query.sublists.may_be_stale(id, &query.heap) {
            return Err(Fault::new(Reason::Unsupported, "hands on a sublist of a list that it changes")
                .help("copy the sublist into a new list"));
        }
        let comparators = query.heap.get(id, Slot::Order);
        let member = ty.args().first().filter(|_| result.contains(&id));
        if !comparators.is_empty() && !is_self_contained(query, &comparators, member)? {
            return Err(Fault::new(
                Reason::Unsupported,
                "hands on a sorted collection whose comparator uses other objects",
            ));
        }
    }
    Ok(())
}

/// Any other lambda may escape, since a later call through a library's functional interface is refused.
fn is_lambda_of_users_interface(heap: &Heap, id: ObjectId) -> bool {
    let Object::Closure { code, origin: None, .. } = &*heap.object(id) else { return false };
    let classes = heap.classes();
    classes.class_of(&code.0.ty).is_none_or(|it| classes.function_names(it).next().is_none() || classes.is_users(it))
}

/// Whether the comparators touch no memory and throw nothing of the program's. `member` is the type of the sorted
/// collection's members, if that is known.
fn is_self_contained(query: &mut Query, comparators: &Value, member: Option<&JavaType>) -> Fallible<bool> {
    let parts = query.heap.reachable(comparators);
    // What a comparator does to objects that were made with it would show in no footprint.
    if parts.iter().any(|id| is_new_and_mutable(&query.heap, *id)) {
        return Ok(false);
    }
    // `contains` takes any object, and passes it to the program's comparator if that takes it too.
    let has_code =
        parts.iter().any(|id| matches!(*query.heap.object(*id), Object::Closure { .. } | Object::Instance(..)));
    let member = member.filter(|_| !has_code).unwrap_or(&JavaType::Unknown);
    let members = query.heap.existing(ObjectOrigin::at(Base::Receiver).deeper(), member);

    let around = query.findings.set_aside();
    // Methods that have run in this traversal must run again, to show what they touch.
    query.frames.forget_progress();
    query.protocols.forget_progress();
    let outcome = functions::apply(query, comparators, &[members], CodeSite::IMPLIED);
    // A tree that is given another one asks whether their comparators are equal.
    let outcome = outcome.and_then(|_| protocol::call(query, Protocol::Equal, comparators, comparators));
    let own = query.findings.resume(around);
    outcome?;

    // If a comparator threw one of the program's exceptions, a later handler would take it for one of the library's.
    let throws_own = query.heap.reachable(query.exceptions.thrown()).into_iter().any(|id| query.heap.is_users(id));
    let reads_memory = own.reads.iter().any(|read| read.location != Location::Captured);
    Ok(!reads_memory && !throws_own && own.writes.is_empty() && own.open.is_empty())
}

fn is_new_and_mutable(heap: &Heap, id: ObjectId) -> bool {
    let (classes, program) = (heap.classes(), heap.classes().program());
    match &*heap.object(id) {
        Object::Made { .. } => true,
        Object::Instance(_, class) => {
            let fields = classes.superclasses(*class).flat_map(|it| &program.class(it).fields);
            let mut fields = fields.map(|field| program.field(*field));
            !classes.is_plain(*class) || fields.any(|field| !field.is_static && !field.is_final)
        }
        _ => false,
    }
}
