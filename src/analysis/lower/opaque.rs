//! Code that stays the user's own: checks its footprint against what the loop changes.

use std::collections::BTreeMap;

use super::build::{Opaque, pieces};
use super::facts::Cell;
use super::provenance::{Provenance, Spot, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::effects::{Base, Footprint, Location};
use crate::ir::{Code, Reason};

/// Up to this cost, in nanoseconds, a call is repeated wherever its value is used.
const SLIGHT_WORK: u32 = 4;

/// The values that a footprint's bases stand for.
#[derive(Default)]
pub struct Bases {
    pub values: BTreeMap<Base, Value>,
    /// Of the code, which names what it allocates.
    pub spot: Spot,
}

impl Bases {
    pub fn of_receiver(value: Value) -> Bases {
        Bases { values: [(Base::Receiver, value)].into(), spot: vec![] }
    }
}

/// Whether the code calls an object that its operands only lead to. Only a guard that walks the inputs can check its class.
fn awaits_guard(footprint: &Footprint) -> bool {
    footprint.open.iter().any(|call| call.deep)
}

impl Lowering<'_, '_> {
    pub(super) fn base(&mut self, base: Base, bases: &Bases) -> Lowered<Value> {
        match (bases.values.get(&base), base) {
            (Some(value), _) => Ok(value.clone()),
            (None, Base::Static(field)) => self.static_input(field),
            (None, Base::This) => self.instance(self.frame().class),
            (None, Base::Local(local)) => self.read_local(local),
            _ => Err(self.unsupported("where this code gets its objects from")),
        }
    }

    /// Starts a new object of this allocation. The answer says whether the step goes on to change it.
    pub(super) fn allocate(&mut self, spot: &Spot) -> bool {
        self.env.frozen.remove(spot);
        self.env.given_away.remove(spot);
        self.facts.mutated.contains(spot)
    }

    /// Fails if the code changes anything but this iteration's objects, or reads what the loop changes. The answer
    /// says whether it must keep its place among the changes to those objects.
    pub(super) fn absorb(&mut self, what: &str, footprint: &Footprint, bases: &Bases) -> Lowered<bool> {
        // A header's call runs even for a small input, and so would its guard. That is cheap only beside a costly call.
        if self.phase != Phase::Step && !footprint.is_costly && awaits_guard(footprint) {
            let message = format!("`{what}` in the header calls a method of an object whose class is not known yet");
            return Err(self.refusal(Reason::UnknownCall, message).help("put its value in a variable before the loop"));
        }
        let mut changed = vec![];
        for write in &footprint.writes {
            let object = self.base(write.base, bases)?.from;
            let object = if write.deep { self.inside(&object) } else { object };
            if !object.is_own() || matches!(write.base, Base::Static(_)) {
                let message = format!(
                    "`{what}` changes an object that outlives the iteration, in a way that no summary describes"
                );
                return Err(self.refusal(Reason::UnsupportedUpdate, message));
            }
            changed.push(object);
        }
        let (mut statics, mut fields) = (vec![], vec![]);
        for read in &footprint.reads {
            let Location::Field(id) = read.location else { continue };
            let field = self.program.field(id);
            if self.phase != Phase::Before && self.facts.written.contains_key(&Cell::Static(id)) {
                return Err(self.conflict(&field.name));
            } else if field.is_static {
                statics.extend((!field.is_enum_constant && field.constant.is_none()).then_some(id));
            } else if !self.effects.is_immutable(&field.ty) && self.obligations.fields.insert(id) {
                fields.push(id);
            }
        }
        let observed: Lowered<bool> = footprint.reads.iter().try_fold(false, |on_heap, read| match read.location {
            Location::Field(id) if self.program.field(id).is_static => Ok(on_heap),
            _ => {
                let object = self.base(read.base, bases)?;
                Ok(self.observe(&object, read.deep, &read.location)? || on_heap)
            }
        });
        // The caller may inline the code instead, and then it is no reason for a guard to follow these.
        let on_heap = observed.inspect_err(|_| self.obligations.fields.retain(|field| !fields.contains(field)))?;
        let mut stored = Provenance::default();
        for base in &footprint.stored {
            stored = stored.join(&self.base(*base, bases)?.from);
        }
        stored.fresh.extend(footprint.stores_new.then(|| bases.spot.clone()));
        changed.iter().try_for_each(|object| self.mutate_own(object, &stored))?;
        self.note_threads(footprint, &bases.spot);
        let obligations = &mut self.obligations;
        obligations.statics.extend(statics);
        obligations.through_captures |= footprint.reads.iter().any(|read| read.location == Location::Captured);
        obligations.known_classes.extend(footprint.known_classes.iter().cloned());
        obligations.excluded_classes.extend(footprint.excluded_classes.iter().cloned());
        obligations.models.extend(footprint.models.iter().cloned());
        obligations.ignored_calls.extend(footprint.ignored_calls.iter().cloned());
        for call in &footprint.open {
            let object = self.base(call.base, bases)?;
            self.require_known(&object, call.deep, &call.ty)?;
        }
        let touched = footprint.reads.iter().map(|read| read.base).chain(footprint.open.iter().map(|call| call.base));
        for base in touched.filter(|_| footprint.may_see_address) {
            self.check_buffer_address(base, bases)?;
        }
        self.spend(footprint.work);
        Ok(on_heap || !changed.is_empty())
    }

    /// Completes the operation from the footprint; gives it with where its results are from.
    pub(super) fn described(
        &mut self,
        operation: Opaque,
        footprint: &Footprint,
        bases: &Bases,
    ) -> Lowered<(Opaque, Provenance)> {
        let mut on_heap = self.absorb(&operation.name, footprint, bases)?;
        let mut from = Provenance::default();
        if operation.results.iter().any(|ty| !self.effects.is_immutable(ty)) {
            for base in &footprint.result_from {
                let object = self.base(*base, bases)?.from;
                from = from.join(&self.inside(&object));
            }
            if footprint.result_is_new {
                from = from.wrapped(bases.spot.clone());
            } else {
                from.old |= footprint.result_from.is_empty();
                from.fresh.extend(footprint.allocates.then(|| bases.spot.clone()));
            }
            on_heap |= self.allocate(&bases.spot);
        }
        let gives_library_object =
            !footprint.models.is_empty() && operation.args.iter().any(|arg| arg.ty.prim().is_none());
        // The proofs' `Equals` takes no heap.
        let code = match operation.code {
            Code::Equals if on_heap => Code::Expr(pieces("{}.equals((java.lang.Object) {})")),
            code => code,
        };
        let operation = Opaque {
            code,
            may_be_slow: !footprint.is_costly
                && (footprint.work > SLIGHT_WORK || gives_library_object || footprint.runs_protocol),
            may_throw: operation.may_throw || footprint.may_throw,
            may_diverge: footprint.may_diverge,
            is_costly: footprint.is_costly,
            allocates: footprint.allocates && operation.results.iter().any(|ty| ty.prim().is_none()),
            is_heavy: footprint.work > SLIGHT_WORK,
            awaits_guard: awaits_guard(footprint),
            on_heap,
            ..operation
        };
        Ok((operation, from))
    }

    pub(super) fn opaque(&mut self, operation: Opaque, footprint: &Footprint, bases: &Bases) -> Lowered<Value> {
        let (operation, from) = self.described(operation, footprint, bases)?;
        Ok(self.evaluate(operation, from))
    }
}
