//! Calls on the sets, lists, queues and string builders that the loop fills.
//!
//! ```java
//! if (seen.add(word)) firsts.add(word);
//! if (text.length() > 0) text.append(", ");
//! ```

use super::{family_of, filled_part};
use crate::models::containers::{Family, Trait};

use super::sizes::{call_size, grow, running_size};
use super::{address_in, as_key, load_part, sees_output, type_argument};
use crate::analysis::effects::Location;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Memory, Observation, OutputTable, text_of};
use crate::analysis::lower::operators::{convert, is_instance};
use crate::analysis::lower::state::{Cursor, StepBuilder};
use crate::analysis::lower::syntax::Call;
use crate::analysis::lower::values::{
    Address, BOOLEAN, INT, Measure, Opaque, Part, Provenance, Value, pieces, string, test,
};
use crate::ir::{Code, JavaType, Op, Prim, Reason, Term};

/// What a call does to a container that the loop fills.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Add,
    AddAll,
    Contains,
    /// A list's `set`.
    SetSlot,
    /// The `get` of a list whose elements the loop replaces.
    GetSlot,
    /// The `size` of such a list, which stays the same.
    FixedSize,
    /// `size`, `length` or `isEmpty` of a container that grows.
    RunningSize,
    Append,
}

/// `None` if the call is not one that a summary describes, or only reads a container that the loop does not change.
fn meaning_of(
    cx: &Cursor,
    step: &StepBuilder,
    outputs: &OutputTable,
    call: &Call<'_>,
    container: &Value,
    family: Family,
) -> Option<Meaning> {
    let is_written = |part| sees_output(step, outputs, container, part);
    let part = filled_part(family);
    Some(match (part, call.method.name.as_str(), call.args.len()) {
        (_, "add", 1) if family == Family::Joiner && call.args[0].ty.is_string() => Meaning::Add,
        _ if family == Family::Joiner => return None,
        (Part::Member | Part::Items, "add", 1) | (Part::Items, "addLast" | "offer" | "offerLast" | "addElement", 1) => {
            Meaning::Add
        }
        (Part::Items, "push", 1) if Trait::PushesAtEnd.holds_for(&container.ty) && !call.used => Meaning::Add,
        // The plan casts each element, which `addAll` does not.
        (Part::Member | Part::Items, "addAll", 1) if !call.used && !step.catches("java.lang.ClassCastException") => {
            Meaning::AddAll
        }
        (Part::Member, "contains", 1) if is_written(part) => Meaning::Contains,
        (Part::Items, "set", 2) if family == Family::List => Meaning::SetSlot,
        (Part::Items, "get", 1) if is_written(Part::Slot) && !is_written(part) => Meaning::GetSlot,
        (Part::Items, "size", 0) if is_written(Part::Slot) && !is_written(part) => Meaning::FixedSize,
        (Part::Items, "size" | "isEmpty", 0) | (Part::Appended, "length" | "isEmpty", 0) if is_written(part) => {
            Meaning::RunningSize
        }
        (Part::Appended, "append", 1) if is_appended_as_text(cx, call) => Meaning::Append,
        _ => return None,
    })
}

impl<'p> Lowering<'_, 'p> {
    /// `None` if the call does not concern an output, or is not one that a summary describes.
    pub fn collection_call(&mut self, call: &Call<'p>, container: &Value, family: Family) -> Lowered<Option<Value>> {
        let Some(meaning) = meaning_of(&self.cx, &self.step, &self.memory.outputs, call, container, family) else {
            return Ok(None);
        };
        let (container, mut args) = self.arguments(call, container, call.args.len())?;
        let Lowering { cx, step, memory, notes, .. } = self;
        let address = item_address(cx, call, &container, family);
        let value = match meaning {
            Meaning::Add if family == Family::Joiner => {
                add_item(cx, step, memory, address, args.remove(0), false).map(|_| container)?
            }
            Meaning::Add => add_item(cx, step, memory, address, args.remove(0), call.used)?,
            Meaning::AddAll => self.add_all(address, args.remove(0)).map(|()| Value::void())?,
            Meaning::Contains => has_member(cx, step, memory, address, args.remove(0))?,
            Meaning::SetSlot => {
                let slot = slot_address(cx, step, address, args.remove(0))?;
                set_slot(cx, step, &mut memory.outputs, &slot, args.remove(0), call.used)?
            }
            Meaning::GetSlot => {
                let slot = slot_address(cx, step, address, args.remove(0))?;
                load_part(cx, step, &mut memory.outputs, slot)?
            }
            Meaning::FixedSize => fixed_size(cx, step, memory, &container)?,
            Meaning::RunningSize => {
                let asks_empty = call.method.name == "isEmpty";
                let is_test = asks_empty || notes.is_tested_for_zero(call.expr.span);
                let measure = if is_test { Measure::IsFilled } else { Measure::Size };
                let Some(size) = running_size(cx, step, memory, &container, address.part, measure)? else {
                    return Ok(None);
                };
                Value::primitive(if asks_empty { test(Op::Eq, &size, &Term::int(0, Prim::Int)) } else { size })
            }
            Meaning::Append => append_text(cx, step, memory, address, args.remove(0)).map(|()| container)?,
        };
        Ok(Some(value))
    }

    /// `addAll`, as a loop that adds each of the items.
    fn add_all(&mut self, mut address: Address, items: Value) -> Lowered<()> {
        if address.part == Part::Member && self.cx.types.is_a(&address.ty, "java.lang.Enum") {
            return Err(self.cx.unsupported("`addAll` on a set of enums, which can take many members at once"));
        }
        if address.holder.from.entry.is_none() {
            address.holder = self.step.settled(address.holder);
        }
        self.step.require_present(&address.holder.term);
        if address.holder.from.entry.is_none() && address.holder.from.input.is_none() {
            require_modifiable(&mut self.step, &address.holder);
        }
        let is_copied = address.part == Part::Items && !self.cx.types.is_sequence(&items.ty);
        self.each_element(items, &address.ty.clone(), |Lowering { cx, step, memory, .. }, item| {
            if is_copied {
                require_no_entry(cx, step, &item)?;
            }
            add_item(cx, step, memory, address, item, false).map(drop)
        })
    }
}

/// The commit checks a container only if it gets an item, but an `addAll` of nothing may throw too, or be overridden.
fn require_modifiable(step: &mut StepBuilder, container: &Value) {
    let classes = Trait::PlainAddAll.classes().map(|class| format!("{class}.class")).collect::<Vec<_>>().join(", ");
    let code = pieces(&format!("java.util.Arrays.<java.lang.Object>asList({classes}).contains({{}}.getClass())"));
    let is_listed = Opaque {
        has_receiver: true,
        ..Opaque::total("modifiable", Code::Expr(code), vec![container.clone()], BOOLEAN)
    };
    let is_modifiable = step.evaluate(is_listed, Provenance::default());
    step.require(is_modifiable.term, "`addAll` is called on a container that is not plain");
}

/// A list's `addAll` calls `toArray`, which copies the entries of some maps, where an iterator gives live ones.
fn require_no_entry(cx: &Cursor, step: &mut StepBuilder, item: &Value) -> Lowered<()> {
    const ENTRY: &str = "java.util.Map$Entry";
    if cx.types.is_a(&item.ty, ENTRY) {
        return Err(cx.unsupported("an `addAll` of a map's entries"));
    }
    if item.ty.erased() == JavaType::object() {
        let is_entry = is_instance(step, item.clone(), "java.util.Map.Entry");
        step.require(is_entry.term.negated(), "`addAll` is given a map's entries");
    }
    Ok(())
}

/// Whether `append` gives the same text as `String.valueOf`. An array and a `CharSequence` are appended by their
/// characters instead, and the program's own sequence may have others in its `toString`.
fn is_appended_as_text(cx: &Cursor, call: &Call<'_>) -> bool {
    let ty = &call.args[0].ty;
    let is_own_sequence = call.method.params[0].is_class("java.lang.CharSequence")
        && cx.types.class_of(ty).is_none_or(|class| !cx.types.subclasses(class).is_empty());
    ty.component().is_none() && !is_own_sequence
}

/// Where `add` puts an item of this container. The type is the item's.
pub fn item_address(cx: &Cursor, call: &Call<'_>, container: &Value, family: Family) -> Address {
    let element =
        family.packed_element().map_or_else(|| type_argument(cx, container, 0), |it| JavaType::Prim(it).boxed());
    address_in(call, container, filled_part(family), None, element)
}

/// Adds an item to a set, a list or a queue. `used` says whether the call's result is needed.
pub fn add_item(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    address: Address,
    item: Value,
    used: bool,
) -> Lowered<Value> {
    if address.part == Part::Member {
        let key = as_key(cx, step, memory, item, &address.ty)?;
        let cell =
            memory.outputs.cell_to_write(cx, step, &Address { key: Some(key.clone()), ty: BOOLEAN, ..address })?;
        let held =
            used.then(|| memory.outputs.read(cx, step, &cell, &Provenance::default())).map(|held| step.settled(held));
        memory.outputs.publish(&cell.cell, &key.from);
        memory.outputs.write(cx, step, &cell, Value::primitive(Term::bool(true)))?;
        return Ok(held.map_or_else(Value::void, |held| Value::primitive(held.term.negated())));
    }
    if used && family_of(cx, &address.holder.ty) != Some(Family::List) {
        return Err(cx.refusal(Reason::UnsupportedUpdate, "the result of `add` depends on the collection's class"));
    }
    let item = convert(cx, step, item, &address.ty)?;
    let cell = memory.outputs.cell_to_write(cx, step, &address)?;
    let items = memory.outputs.cell_term(&cell);
    memory.outputs.publish(&cell.cell, &item.from);
    let longer = Term::op(Op::Push, vec![items.clone(), item.term], items.ty().clone());
    memory.outputs.write(cx, step, &cell, Value::plain(longer, JavaType::Void))?;
    grow(cx, step, memory, &cell.cell, None)?;
    Ok(Value::primitive(Term::bool(true)))
}

/// Whether the set, whose `item_address` is given, has this member.
pub fn has_member(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    address: Address,
    key: Value,
) -> Lowered<Value> {
    let key = as_key(cx, step, memory, key, &address.ty)?;
    load_part(cx, step, &mut memory.outputs, Address { key: Some(key), ty: BOOLEAN, ..address })
}

/// The element at this index of the list whose `item_address` is given.
fn slot_address(cx: &Cursor, step: &mut StepBuilder, address: Address, index: Value) -> Lowered<Address> {
    Ok(Address { part: Part::Slot, key: Some(convert(cx, step, index, &INT)?), ..address })
}

/// Replaces a list's element. Gives the old one if the call's result is `used`.
fn set_slot(
    cx: &Cursor,
    step: &mut StepBuilder,
    outputs: &mut OutputTable,
    slot: &Address,
    value: Value,
    used: bool,
) -> Lowered<Value> {
    let value = convert(cx, step, value, &slot.ty)?;
    let cell = outputs.cell_to_write(cx, step, slot)?;
    let old = used.then(|| outputs.read(cx, step, &cell, &slot.holder.from)).map(|old| step.settled(old));
    outputs.write(cx, step, &cell, value)?;
    Ok(old.unwrap_or_else(Value::void))
}

/// The size of a list whose elements the loop replaces. That does not change it.
fn fixed_size(cx: &Cursor, step: &mut StepBuilder, memory: &mut Memory, list: &Value) -> Lowered<Value> {
    let slots = memory.outputs.written_cell(list, Part::Slot);
    let read = Observation { unseen: slots.as_ref(), ..Observation::of(list, &Location::Collection) };
    memory.aliases.observe(cx, step, &memory.outputs, read)?;
    call_size(cx, step, &memory.aliases, &mut memory.obligations, list, Part::Items)
}

fn append_text(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    address: Address,
    value: Value,
) -> Lowered<()> {
    let text = text_of(cx, step, memory, value)?;
    let cell = memory.outputs.cell_to_write(cx, step, &Address { ty: JavaType::string(), ..address })?;
    // The text may depend on the builder's length, and is still needed after that has changed.
    let text = if step.variables().is_stable(&text) { text } else { step.bound(&string(text).term).as_text() };
    let longer = memory.outputs.cell_term(&cell).concat(&text);
    memory.outputs.write(cx, step, &cell, Value::plain(longer, JavaType::Void))?;
    grow(cx, step, memory, &cell.cell, Some(&text))
}
