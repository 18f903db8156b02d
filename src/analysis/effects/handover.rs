//! What code may hand on to later code.
//!
//! A later question sees these objects as ones that existed before, and no guard looks at what an iteration made. So
//! they must hold no function that such a question would not know to follow.

use super::fault::{Fault, Outcome};
use super::heap::{Object, ObjectId, Origin, Site, Slot, Value};
use super::protocol::Protocol;
use super::query::Query;
use super::{Base, Footprint, Location};
use crate::ir::{JavaType, Reason};

impl Query<'_> {
    /// `ty` is the type of the result, if it has one.
    pub fn check_handover(&mut self, result: &Value, ty: &JavaType) -> Outcome<()> {
        let handed_on = &self.heap.reachable(result) | &self.heap.all_escaped();
        self.check_exceptions(&handed_on)?;
        for id in handed_on {
            // A call through one of the library's functional interfaces is refused where it is made.
            if let Object::Closure { code, origin: None, .. } = &*self.heap.object(id)
                && self
                    .classes
                    .class_of(&code.0.ty)
                    .is_none_or(|it| self.classes.function_names(it).next().is_none() || self.classes.is_users(it))
            {
                return Err(Fault::new(
                    Reason::Unsupported,
                    "hands on a lambda that implements an interface of the program's",
                ));
            }
            // The models take `size` to be total. Only a guard finds a sublist that is stale, on which it throws.
            if self.sublists.contains(&id) && !self.heap.with_backing(&Value::from([id])).is_disjoint(&self.changed) {
                return Err(Fault::new(Reason::Unsupported, "hands on a sublist of a list that it changes")
                    .help("copy the sublist into a new list"));
            }
            let comparators = self.heap.get(id, Slot::Order);
            // `contains` takes any object, and hands it to the program's comparator if that takes it too.
            let is_code =
                |id: &ObjectId| matches!(*self.heap.object(*id), Object::Closure { .. } | Object::Instance(..));
            let has_code = self.heap.reachable(&comparators).iter().any(is_code);
            let member = ty.args().first().filter(|_| result.contains(&id) && !has_code);
            // What a comparator does to objects that were made with it shows in no footprint.
            let has_state = self.heap.reachable(&comparators).into_iter().any(|id| self.is_new_and_mutable(id));
            let member = member.unwrap_or(&JavaType::Unknown);
            if has_state || !comparators.is_empty() && !self.is_self_contained(&comparators, member)? {
                return Err(Fault::new(
                    Reason::Unsupported,
                    "hands on a sorted collection whose comparator uses other objects",
                ));
            }
        }
        Ok(())
    }

    fn is_new_and_mutable(&self, id: ObjectId) -> bool {
        match &*self.heap.object(id) {
            Object::Made { .. } => true,
            Object::Instance(_, class) => {
                let fields = self.classes.superclasses(*class).flat_map(|it| &self.program.class(it).fields);
                let mut fields = fields.map(|field| self.program.field(*field));
                !self.classes.is_plain(*class) || fields.any(|field| !field.is_static && !field.is_final)
            }
            _ => false,
        }
    }

    /// Whether the comparators touch no memory and throw nothing of the program's, given any objects of this type.
    fn is_self_contained(&mut self, comparators: &Value, member: &JavaType) -> Outcome<bool> {
        let members = self.outer(Origin::at(Base::Receiver).deeper(), member);
        let around = std::mem::take(&mut self.footprint);
        // Frames that have run in this pass must run again, to show their touches.
        self.start_over();
        let outcome = self.apply(comparators, &[members], Site::default());
        // A tree that is given another one asks whether their comparators are equal.
        let outcome = outcome.and_then(|_| self.protocol(Protocol::Equal, comparators, comparators));
        let Footprint { reads, writes, open, models, initialised, ignored_calls, may_diverge, is_costly, .. } =
            std::mem::replace(&mut self.footprint, around);
        // A later handler would take their exception for one of the library's.
        let is_users = |id: ObjectId| self.class_of(id).is_some_and(|class| self.classes.is_users(class));
        let throws_own = self.heap.reachable(&self.thrown).into_iter().any(is_users);
        // Later code runs the comparators unseen, so this code answers for them.
        self.footprint.models.extend(models);
        self.footprint.initialised.extend(initialised);
        self.footprint.ignored_calls.extend(ignored_calls);
        self.footprint.may_diverge |= may_diverge;
        self.footprint.is_costly |= is_costly;
        let is_free = reads.iter().all(|read| read.location == Location::Captured);
        outcome.map(|_| is_free && !throws_own && writes.is_empty() && open.is_empty())
    }
}
