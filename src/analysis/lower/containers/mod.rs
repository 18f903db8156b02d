//! Calls on the containers that the loop fills. `crate::models::containers` says which classes those are.
//!
//! ```java
//! counts.merge(word, 1, Integer::sum);     // `maps`
//! names.add(name);                         // `collections`
//! seen.set(id);                            // `packed`
//! ```
//!
//! Each becomes reads and writes of a cell. A container that the iteration has made itself is left to opaque code.

mod arrays;
mod buffers;
mod collections;
mod deferred_put;
mod maps;
mod packed;
mod queues;
mod sizes;

use self::deferred_put::check_put;
pub use self::maps::create_entry;
use self::packed::is_packed_call;
pub use self::packed::passes_bytes;
pub use self::sizes::tested_for_zero;
use super::Lowering;
use super::interrupt::Lowered;
use super::memory::{Bases, Memory, OutputTable, absorb};
use super::naming::{declarable, name_of};
use super::operators::convert;
use super::state::{Cursor, Phase, StepBuilder};
use super::syntax::Call;
use super::values::{Address, Part, Value};
use crate::ir::{JavaType, Kind};
use crate::java::ast::Expr;
use crate::models::containers::Family;

fn family_of(cx: &Cursor, ty: &JavaType) -> Option<Family> {
    Family::of(ty, |class| cx.types.is_a(ty, class))
}

/// The part that the methods of this family fill.
fn filled_part(family: Family) -> Part {
    match family {
        Family::List | Family::Collection | Family::Joiner | Family::Bytes => Part::Items,
        Family::Set | Family::Bits => Part::Member,
        Family::Map => Part::Entry,
        Family::Builder => Part::Appended,
    }
}

/// Whether the call is on a container that could be an output.
pub fn may_be_output(cx: &Cursor, call: &Call<'_>, target: &Expr) -> bool {
    let is_container =
        family_of(cx, &target.ty).is_some_and(|it| it.packed_element().is_none() || is_packed_call(call, it));
    !call.method.is_static && !call.is_super() && is_container
}

impl<'p> Lowering<'_, 'p> {
    /// `None` if the call does not concern an output, or is not one that a summary describes.
    pub fn container_call(&mut self, call: &Call<'p>, container: &Value) -> Lowered<Option<Value>> {
        match family_of(&self.cx, &container.ty) {
            Some(family @ (Family::Bits | Family::Bytes)) if is_packed_call(call, family) => {
                self.packed_call(call, container, family)
            }
            Some(Family::Map) if !container.from.is_own() => self.map_call(call, container),
            Some(family @ (Family::List | Family::Set | Family::Collection | Family::Builder | Family::Joiner))
                if !container.from.is_own() =>
            {
                self.collection_call(call, container, family)
            }
            _ => check_put(&self.cx, &self.notes, call, None).map(|()| None),
        }
    }

    /// Evaluates the first `count` arguments, and gives the container as it was before them.
    fn arguments(&mut self, call: &Call<'p>, container: &Value, count: usize) -> Lowered<(Value, Vec<Value>)> {
        let mut values = self.as_parameters(vec![container.clone()], &call.args[..count], call.method)?;
        Ok((values.remove(0), values))
    }
}

/// Whether the loop writes this part of the container, so that a read here must be of the output.
fn sees_output(step: &StepBuilder, outputs: &OutputTable, container: &Value, part: Part) -> bool {
    step.phase() != Phase::Before && outputs.written_cell(container, part).is_some()
}

fn type_argument(cx: &Cursor, container: &Value, number: usize) -> JavaType {
    container.ty.args().get(number).map_or_else(JavaType::object, |arg| declarable(cx, arg))
}

fn address_in(call: &Call<'_>, container: &Value, part: Part, key: Option<Value>, ty: JavaType) -> Address {
    let name = name_of(call.target.unwrap_or(call.expr));
    Address { holder: container.clone(), part, key, ty, name }
}

/// Reads a part of a container that the loop writes.
fn load_part(cx: &Cursor, step: &mut StepBuilder, outputs: &mut OutputTable, address: Address) -> Lowered<Value> {
    let cell = outputs.cell_to_read(cx, step, &address)?.ok_or_else(|| cx.unsettled())?;
    Ok(outputs.read(cx, step, &cell, &address.holder.from))
}

/// Converts a key, which the container will hash and compare.
fn as_key(cx: &Cursor, step: &mut StepBuilder, memory: &mut Memory, key: Value, ty: &JavaType) -> Lowered<Value> {
    let fits = key.ty.boxed().erased() == ty.erased()
        || *key.term.kind() == Kind::Null
        || ty
            .erased()
            .class_name()
            .is_some_and(|class| class == "java.lang.Object" || cx.types.is_a(&key.ty.boxed(), class));
    if !fits {
        return Err(cx.unsupported("a key of another type than the container's"));
    }
    let footprint = cx.effects.of_key(&key.ty.boxed()).map_err(|why| cx.impure_here(why))?;
    absorb(cx, step, memory, "hashCode", &footprint, &Bases::of_receiver(key.clone()))?;
    memory.aliases.hash(step, &key.from);
    let key = convert(cx, step, key, ty)?;
    Ok(step.settled(key))
}
