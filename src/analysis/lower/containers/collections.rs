//! Calls on the sets, lists, queues and string builders that the loop fills.
//!
//! ```java
//! if (seen.add(word)) firsts.add(word);
//! if (text.length() > 0) text.append(", ");
//! ```

use super::packed::packed_element;
use super::sizes::{call_size, grow, running_size};
use super::{address_in, as_key, load_part, sees_output, type_argument};
use crate::analysis::effects::Location;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Memory, Observation, text_of};
use crate::analysis::lower::operators::convert;
use crate::analysis::lower::state::{Cursor, StepBuilder};
use crate::analysis::lower::syntax::Call;
use crate::analysis::lower::values::{
    Address, BOOLEAN, INT, Measure, Opaque, Part, Provenance, Value, pieces, string, test,
};
use crate::ir::{Code, JavaType, Op, Prim, Reason, Term};

impl<'p> Lowering<'_, 'p> {
    /// `None` if the call is not one that a summary describes. `part` is the one that the container's methods fill.
    pub fn collection_call(&mut self, call: &Call<'p>, container: &Value, part: Part) -> Lowered<Option<Value>> {
        let is_written = |part| sees_output(&self.step, &self.memory.outputs, container, part);
        let element = type_argument(&self.cx, container, 0);
        let is_joiner = container.ty.is_class("java.util.StringJoiner");
        let value = match (part, call.method.name.as_str(), call.args.len()) {
            (_, "add", 1) if is_joiner && call.args[0].ty.is_string() => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                add_item(
                    &self.cx,
                    &mut self.step,
                    &mut self.memory,
                    item_address(&self.cx, call, &container, part),
                    args.remove(0),
                    false,
                )?;
                container
            }
            _ if is_joiner => return Ok(None),
            (Part::Member | Part::Items, "add", 1)
            | (Part::Items, "addLast" | "offer" | "offerLast" | "addElement", 1) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                add_item(
                    &self.cx,
                    &mut self.step,
                    &mut self.memory,
                    item_address(&self.cx, call, &container, part),
                    args.remove(0),
                    call.used,
                )?
            }
            (Part::Items, "push", 1) if container.ty.is_class("java.util.Stack") && !call.used => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                add_item(
                    &self.cx,
                    &mut self.step,
                    &mut self.memory,
                    item_address(&self.cx, call, &container, part),
                    args.remove(0),
                    false,
                )?
            }
            // The plan casts each element, which `addAll` does not.
            (Part::Member | Part::Items, "addAll", 1)
                if !call.used && !self.step.catches("java.lang.ClassCastException") =>
            {
                let (container, mut args) = self.arguments(call, container, 1)?;
                if part == Part::Member && self.cx.types.is_a(&element, "java.lang.Enum") {
                    return Err(self.cx.unsupported("`addAll` on a set of enums, which can take many members at once"));
                }
                let container = if container.from.entry.is_some() { container } else { self.step.settled(container) };
                self.step.require_present(&container.term);
                if container.from.entry.is_none() && container.from.input.is_none() {
                    require_modifiable(&mut self.step, &container);
                }
                let is_copied = part == Part::Items && !self.cx.types.is_sequence(&args[0].ty);
                let add_one = |this: &mut Self, item| {
                    if is_copied {
                        require_no_entry(&this.cx, &mut this.step, &item)?;
                    }
                    add_item(
                        &this.cx,
                        &mut this.step,
                        &mut this.memory,
                        item_address(&this.cx, call, &container, part),
                        item,
                        false,
                    )
                    .map(drop)
                };
                self.each_element(args.remove(0), &element, add_one)?;
                Value::void()
            }
            (Part::Member, "contains", 1) if is_written(part) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                let key = as_key(&self.cx, &mut self.step, &mut self.memory, args.remove(0), &element)?;
                load_part(
                    &self.cx,
                    &mut self.step,
                    &mut self.memory.outputs,
                    address_in(call, &container, part, Some(key), BOOLEAN),
                )?
            }
            (Part::Items, "set", 2) if self.cx.types.is_a(&container.ty, "java.util.List") => {
                let (container, mut args) = self.arguments(call, container, 2)?;
                let (index, value) = (
                    convert(&self.cx, &mut self.step, args.remove(0), &INT)?,
                    convert(&self.cx, &mut self.step, args.remove(0), &element)?,
                );
                let cell = self.memory.outputs.cell_to_write(
                    &self.cx,
                    &mut self.step,
                    &address_in(call, &container, Part::Slot, Some(index), element),
                )?;
                let old = call
                    .used
                    .then(|| self.memory.outputs.read(&self.cx, &mut self.step, &cell, &container.from))
                    .map(|old| self.step.settled(old));
                self.memory.outputs.write(&self.cx, &mut self.step, &cell, value)?;
                old.unwrap_or_else(Value::void)
            }
            (Part::Items, "get", 1) if is_written(Part::Slot) && !is_written(part) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                let index = convert(&self.cx, &mut self.step, args.remove(0), &INT)?;
                load_part(
                    &self.cx,
                    &mut self.step,
                    &mut self.memory.outputs,
                    address_in(call, &container, Part::Slot, Some(index), element),
                )?
            }
            (Part::Items, "size", 0) if is_written(Part::Slot) && !is_written(part) => {
                let slots = self.memory.outputs.written_cell(container, Part::Slot);
                let read = Observation { unseen: slots.as_ref(), ..Observation::of(container, &Location::Collection) };
                self.memory.aliases.observe(&self.cx, &mut self.step, &self.memory.outputs, read)?;
                call_size(
                    &self.cx,
                    &mut self.step,
                    &self.memory.aliases,
                    &mut self.memory.obligations,
                    container,
                    part,
                )?
            }
            (Part::Items, name @ ("size" | "isEmpty"), 0) | (Part::Appended, name @ ("length" | "isEmpty"), 0)
                if is_written(part) =>
            {
                let is_test = name == "isEmpty" || self.notes.is_tested_for_zero(call.expr.span);
                let measure = if is_test { Measure::IsFilled } else { Measure::Size };
                let Some(size) = running_size(&self.cx, &mut self.step, &mut self.memory, container, part, measure)?
                else {
                    return Ok(None);
                };
                Value::primitive(if name == "isEmpty" { test(Op::Eq, &size, &Term::int(0, Prim::Int)) } else { size })
            }
            (Part::Appended, "append", 1) if is_appended_as_text(&self.cx, call) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                let text = text_of(&self.cx, &mut self.step, &mut self.memory, args.remove(0))?;
                append_text(&self.cx, &mut self.step, &mut self.memory, call, &container, text)?;
                container
            }
            _ => return Ok(None),
        };
        Ok(Some(value))
    }
}

/// The commit checks a container only if it gets an item, but an `addAll` of nothing may throw too, or be overridden.
fn require_modifiable(step: &mut StepBuilder, container: &Value) {
    const CLASSES: [&str; 7] =
        ["ArrayList", "LinkedList", "ArrayDeque", "PriorityQueue", "HashSet", "LinkedHashSet", "TreeSet"];
    let classes = CLASSES.map(|class| format!("java.util.{class}.class")).join(", ");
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
        let code = Code::Expr(pieces("({} instanceof java.util.Map.Entry)"));
        let is_entry = Opaque::total("instanceof", code, vec![item.clone()], BOOLEAN);
        let is_entry = step.evaluate(is_entry, Provenance::default());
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
pub fn item_address(cx: &Cursor, call: &Call<'_>, container: &Value, part: Part) -> Address {
    let element = packed_element(&container.ty).unwrap_or_else(|| type_argument(cx, container, 0));
    address_in(call, container, part, None, element)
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
    if used && !cx.types.is_a(&address.holder.ty, "java.util.List") {
        return Err(cx.refusal(Reason::UnsupportedUpdate, "the result of `add` depends on the collection's class"));
    }
    let item = convert(cx, step, item, &address.ty)?;
    let cell = memory.outputs.cell_to_write(cx, step, &address)?;
    let items = memory.outputs.cell_term(&cell);
    memory.outputs.publish(&cell.cell, &item.from);
    memory.outputs.write(
        cx,
        step,
        &cell,
        Value::plain(Term::op(Op::Push, vec![items.clone(), item.term], items.ty().clone()), JavaType::Void),
    )?;
    grow(cx, step, memory, &cell.cell, None)?;
    Ok(Value::primitive(Term::bool(true)))
}

fn append_text(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    call: &Call<'_>,
    container: &Value,
    text: Term,
) -> Lowered<()> {
    let cell = memory.outputs.cell_to_write(
        cx,
        step,
        &address_in(call, container, Part::Appended, None, JavaType::string()),
    )?;
    // The text may depend on the builder's length, and is still needed after that has changed.
    let text = if step.variables().is_stable(&text) { text } else { step.bound(&string(text).term).as_text() };
    memory.outputs.write(
        cx,
        step,
        &cell,
        Value::plain(memory.outputs.cell_term(&cell).concat(&text), JavaType::Void),
    )?;
    grow(cx, step, memory, &cell.cell, Some(&text))
}
