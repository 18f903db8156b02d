//! Calls on a map that the loop fills. Each becomes reads and writes of one cell, which is null for an absent key.
//!
//! ```java
//! counts.merge(word, 1, Integer::sum);
//! counts.put(word, counts.getOrDefault(word, 0) + 1);     // the same reads and writes
//! ```

use super::deferred_put::{DeferredPut, check_put, deferred_put};
use super::{address_in, as_key, sees_output, type_argument};
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Memory, OutputTable};
use crate::analysis::lower::operators::convert;
use crate::analysis::lower::state::{Cursor, Event, MapEntry, Notes, StepBuilder};
use crate::analysis::lower::syntax::Call;
use crate::analysis::lower::values::{Part, Value};
use crate::analysis::syntax::as_local;
use crate::ir::{Insert, Term, Type};
use crate::java::ast::{LocalId, Span};

impl<'p> Lowering<'_, 'p> {
    /// `None` if the call does not concern an output, or is not one that a summary describes.
    pub fn map_call(&mut self, call: &Call<'p>, map: &Value) -> Lowered<Option<Value>> {
        let name = call.method.name.as_str();
        let (count, writes) = match (name, call.args.len()) {
            ("get" | "containsKey", 1) => (1, false),
            ("getOrDefault", 2) => (2, false),
            ("put" | "putIfAbsent" | "replace", 2) | ("merge", 3) => (2, true),
            ("compute" | "computeIfAbsent" | "computeIfPresent", 2) => (1, true),
            _ => return Ok(None),
        };
        let deferred = deferred_put(&self.cx, &self.step, call);
        let writes = writes || deferred.is_some();
        if !writes && !sees_output(&self.step, &self.memory.outputs, map, Part::Entry) {
            return Ok(None);
        }
        let (map, mut args) = self.arguments(call, map, count)?;
        let (key_type, ty) = (type_argument(&self.cx, &map, 0), type_argument(&self.cx, &map, 1));
        let key = as_key(&self.cx, &mut self.step, &mut self.memory, args.remove(0), &key_type)?;
        let given = args.pop().map(|value| convert(&self.cx, &mut self.step, value, &ty)).transpose()?;
        let address = address_in(call, &map, Part::Entry, Some(key.clone()), ty.clone());
        let cell = if writes {
            self.memory.outputs.cell_to_write(&self.cx, &mut self.step, &address)?
        } else {
            self.memory.outputs.cell_to_read(&self.cx, &mut self.step, &address)?.ok_or_else(|| self.cx.unsettled())?
        };
        self.memory.outputs.note_map_call(cell.output, name);
        check_put(&self.cx, &self.notes, call, Some(&cell))?;
        deferred.iter().for_each(|deferred| self.notes.await_put(self.cx.spot(deferred.put.end), &cell));
        let entry = MapEntry { cell, map, key };
        let null = || Value::plain(Term::null(Type::of(&ty)), ty.clone());
        let given = given.unwrap_or_else(null);
        let put = |value, insert, holder| {
            let entry = &entry;
            move |Lowering { cx, step, memory, .. }: &mut Self| {
                put_entry(cx, step, memory, entry, value, insert, holder)
            }
        };
        if name == "put" && !call.used {
            return put(given, Insert::Put, as_local(&call.args[1]))(self).map(|()| Some(Value::void()));
        }
        let given = if writes { self.step.settled(given) } else { given };
        let mut old = read_entry(&self.cx, &mut self.step, &mut self.memory.outputs, &entry)?;
        if writes && call.used {
            old = self.step.settled(old);
        }
        let (absent, function, nothing) = (old.term.is_null(), &call.args[call.args.len() - 1], |_: &mut Self| Ok(()));
        let apply = |args: Vec<Value>, insert| {
            let (entry, ty) = (&entry, &ty);
            move |this: &mut Self| {
                let first = this.step.mark();
                let value = this.apply_function(function, args, ty)?;
                // Some classes of map throw if the function changes the map, and others do not.
                if this.step.events_since(first).contains(&Event::Wrote(entry.cell.output)) {
                    return Err(this.cx.unsupported("a function that changes the map that calls it"));
                }
                put(value, insert, None)(this)
            }
        };
        match name {
            "containsKey" => return Ok(Some(Value::primitive(absent.negated()))),
            "getOrDefault" if deferred.is_some() => {
                self.branch(absent, put(given, Insert::Put, None), nothing)?;
            }
            "getOrDefault" => return self.choose(absent, &ty, |_| Ok(given), |_| Ok(old)).map(Some),
            "get" => {
                if let Some(DeferredPut { local, made_in: Some(branch), .. }) = deferred {
                    self.notes.set_creation(branch, entry, local);
                }
                return Ok(Some(old));
            }
            "put" => {
                return put(given, Insert::Put, None)(self).map(|()| Some(old));
            }
            "putIfAbsent" => {
                self.branch(absent, put(given, Insert::Put, None), nothing)?;
                return Ok(Some(old));
            }
            "replace" => {
                self.branch(absent, nothing, put(given, Insert::Never, None))?;
                return Ok(Some(old));
            }
            "merge" => {
                self.step.require_present(&given.term);
                let merge = apply(vec![old, given.clone()], Insert::Never);
                self.branch(absent, put(given, Insert::Merge, None), merge)?;
            }
            "compute" => apply(vec![entry.key.clone(), old], Insert::Compute)(self)?,
            "computeIfAbsent" => {
                self.branch(absent, apply(vec![entry.key.clone()], Insert::ComputeIfAbsent), nothing)?
            }
            _ => self.branch(absent, nothing, apply(vec![entry.key.clone(), old], Insert::Never))?,
        }
        Ok(Some(if call.used {
            read_entry(&self.cx, &mut self.step, &mut self.memory.outputs, &entry)?
        } else {
            Value::void()
        }))
    }
}

fn read_entry(cx: &Cursor, step: &mut StepBuilder, outputs: &mut OutputTable, entry: &MapEntry) -> Lowered<Value> {
    outputs.will_read_map(&entry.cell.cell)?;
    Ok(outputs.read(cx, step, &entry.cell, &entry.map.from))
}

/// Gives the entry this value. `holder` is a local that has the value, and that stands for the entry from here on.
fn put_entry(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    entry: &MapEntry,
    value: Value,
    insert: Insert,
    holder: Option<LocalId>,
) -> Lowered<()> {
    let cell = &entry.cell;
    let is_read = memory.outputs.is_read_map(&cell.cell);
    let is_back =
        value.from.entry.as_ref().is_some_and(|it| it.map == cell.cell && it.keys == cell.keys && it.fields.is_empty());
    if is_read {
        step.require_present(&value.term);
    }
    if is_back && memory.outputs.is_parent(&cell.cell) {
        return Ok(());
    }
    if memory.outputs.is_parent(&cell.cell) {
        let absent = read_entry(cx, step, &mut memory.outputs, entry)?.term.is_null();
        step.require(absent, "an entry is replaced");
    }
    memory.outputs.note_insert(cell.output, insert);
    let from = value.from.clone();
    memory.outputs.write(cx, step, cell, value)?;
    if is_read && !from.running && !from.fresh.is_empty() {
        memory.aliases.freeze(step, &from);
        step.env_mut().give_away(&from.fresh - &entry.key.from.fresh);
        if let Some(local) = holder.filter(|_| from.is_own()) {
            let start = memory.outputs.read(cx, step, cell, &entry.map.from).from;
            memory.locals.set_provenance(cx, step, local, start);
        }
    }
    Ok(())
}

/// Creates the entry at the end of a branch that has made the value of a deferred `put`.
pub fn create_entry(
    cx: &Cursor,
    step: &mut StepBuilder,
    notes: &mut Notes,
    memory: &mut Memory,
    branch: Span,
) -> Lowered<()> {
    match notes.take_creation(branch).filter(|_| !step.is_dead()) {
        Some((entry, local)) => {
            let value = memory.locals.read_local(cx, step, &mut memory.outputs, local)?;
            put_entry(cx, step, memory, &entry, value, Insert::Put, Some(local))
        }
        None => Ok(()),
    }
}
