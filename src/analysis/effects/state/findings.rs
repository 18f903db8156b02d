//! The footprint of the code, as far as it has been evaluated.

use std::collections::BTreeSet;

use super::{Heap, Object, ObjectId, ObjectOrigin, Slot, Value, Work};
use crate::analysis::effects::{Base, Footprint, Location, OpenCall, Touch};
use crate::ir::JavaType;
use crate::java::program::Class;

/// Nanoseconds above which even code without loops is costly, as a deep tree of calls is.
const SLIGHT_WORK: u64 = 20_000;

/// Something that the code may do. [`Footprint`] has a flag for each, and defines it.
#[derive(Clone, Copy)]
pub enum Behaviour {
    Throws,
    Allocates,
    IsCostly,
    Diverges,
    RunsProtocol,
    SeesAddress,
    SeesNullPointer,
}

#[derive(Default)]
pub struct Findings {
    footprint: Footprint,
    write_count: u64,
}

impl Findings {
    pub fn so_far(&self) -> &Footprint {
        &self.footprint
    }

    pub fn note(&mut self, behaviour: Behaviour) {
        self.note_if(behaviour, true);
    }

    pub fn note_if(&mut self, behaviour: Behaviour, holds: bool) {
        *match behaviour {
            Behaviour::Throws => &mut self.footprint.may_throw,
            Behaviour::Allocates => &mut self.footprint.allocates,
            Behaviour::IsCostly => &mut self.footprint.is_costly,
            Behaviour::Diverges => &mut self.footprint.may_diverge,
            Behaviour::RunsProtocol => &mut self.footprint.runs_protocol,
            Behaviour::SeesAddress => &mut self.footprint.may_see_address,
            Behaviour::SeesNullPointer => &mut self.footprint.sees_null_pointer,
        } |= holds;
    }

    /// Forgets that the code may throw, and tells whether it may. The caller must note it again.
    pub fn take_throws(&mut self) -> bool {
        std::mem::take(&mut self.footprint.may_throw)
    }

    pub fn note_read(&mut self, origin: ObjectOrigin, location: Location) {
        self.footprint.reads.insert(Touch { base: origin.base, deep: origin.deep, location });
    }

    pub fn note_write(&mut self, origin: ObjectOrigin, location: Location) {
        self.write_count += 1;
        self.footprint.writes.insert(Touch { base: origin.base, deep: origin.deep, location });
    }

    /// The code calls a method whose writes have been noted before.
    pub fn note_repeated_write(&mut self) {
        self.write_count += 1;
    }

    /// Grows whenever code runs that changes an existing object, so that a caller can tell whether its callee did.
    pub fn write_count(&self) -> u64 {
        self.write_count
    }

    /// Asks for a guard on the object's class.
    pub fn guard_class(&mut self, origin: ObjectOrigin, ty: &JavaType) {
        self.footprint.open.insert(OpenCall { base: origin.base, deep: origin.deep, ty: ty.erased() });
    }

    /// Says whether those guards may admit this class of the user's. One rejection outweighs any admission.
    pub fn admit(&mut self, class: &Class, is_admitted: bool) {
        let Footprint { known_classes, excluded_classes, .. } = &mut self.footprint;
        let list = if is_admitted { known_classes } else { excluded_classes };
        if !list.contains(&class.name) {
            list.insert(class.name.clone());
        }
    }

    /// Asks for a guard that the program has initialised the class of this binary name.
    pub fn guard_initialised(&mut self, class: String) {
        self.footprint.initialised.insert(class);
    }

    pub fn note_model(&mut self, method: String, is_users: bool) {
        self.footprint.models.insert((method, is_users));
    }

    pub fn note_ignored_call(&mut self, name: String) {
        self.footprint.ignored_calls.insert(name);
    }

    /// Starts an empty footprint, for code that does not run now but on behalf of later code. Gives the one so far.
    pub fn set_aside(&mut self) -> Footprint {
        std::mem::take(&mut self.footprint)
    }

    /// Goes on with the footprint that was set aside, and gives that of the code in between. Later questions do not see
    /// that code, so this footprint answers for its time and for what it relies on.
    pub fn resume(&mut self, set_aside: Footprint) -> Footprint {
        let deferred = std::mem::replace(&mut self.footprint, set_aside);
        self.footprint.models.extend(deferred.models.iter().cloned());
        self.footprint.initialised.extend(deferred.initialised.iter().cloned());
        self.footprint.ignored_calls.extend(deferred.ignored_calls.iter().cloned());
        self.footprint.may_diverge |= deferred.may_diverge;
        self.footprint.is_costly |= deferred.is_costly;
        deferred
    }

    /// The footprint of code that gives `result`. Only a result that `has_identity` can be told from an equal one.
    pub fn finish(self, heap: &Heap, work: &Work, result: &Value, has_identity: bool) -> Footprint {
        let mut footprint = self.footprint;
        describe_result_and_stores(&mut footprint, heap, result);
        footprint.is_costly |= footprint.may_diverge || work.total() > SLIGHT_WORK;
        footprint.allocates &= has_identity || !footprint.writes.is_empty();
        footprint.known_classes.retain(|class| !footprint.excluded_classes.contains(class));
        footprint.work = u32::try_from(work.total()).unwrap_or(u32::MAX).max(1);
        footprint
    }
}

/// Fills in what the result is, and what the code has stored in existing objects.
fn describe_result_and_stores(footprint: &mut Footprint, heap: &Heap, result: &Value) {
    let (classes, stored, reached) = (heap.classes(), heap.all_escaped(), heap.reachable(result));
    let is_new = |id: &ObjectId| match &*heap.object(*id) {
        Object::Existing(_, ty) => classes.is_immutable(ty),
        Object::HashedByAddress => true,
        Object::Shared => false,
        object => object.origin().is_none() && !stored.contains(id) && !heap.has(*id, Slot::Backing),
    };
    let is_allocated = |id: &ObjectId| {
        heap.origin(*id).is_none() && !matches!(*heap.object(*id), Object::HashedByAddress | Object::Shared)
    };
    let is_map = |id| matches!(&*heap.object(id), Object::Existing(_, ty) if classes.is_subtype(ty, "java.util.Map"));
    footprint.result_is_new = result.iter().all(is_new);
    footprint.result_is_librarys = !result.is_empty() && result.iter().all(|id| heap.is_made(*id));
    footprint.result_shows_map = reached.iter().any(|id| heap.get(*id, Slot::Backing).into_iter().any(is_map));
    footprint.result_from = mutable_bases(heap, &reached);
    footprint.stored = mutable_bases(heap, &stored);
    footprint.stores_new = stored.iter().any(is_allocated);
    // The array of a varargs call counts as an allocation only here, since few methods let it out.
    footprint.allocates |= footprint.stores_new || reached.iter().any(is_allocated);
    if !stored.is_disjoint(&reached) {
        footprint.result_from.extend(footprint.writes.iter().map(|touch| touch.base));
    }
}

fn mutable_bases(heap: &Heap, objects: &Value) -> BTreeSet<Base> {
    let base = |id: &ObjectId| match &*heap.object(*id) {
        Object::Existing(_, ty) if heap.classes().is_immutable(ty) => None,
        object => Some(object.origin()?.base),
    };
    objects.iter().filter_map(base).collect()
}
