//! Calls on a map that the loop fills. Each becomes reads and writes of one cell, which is null while the key is absent.

use super::calls::Call;
use super::cells::Located;
use super::env::Event;
use super::facts::Part;
use super::provenance::Value;
use super::put_back::PutBack;
use super::{Lowered, Lowering};
use crate::analysis::syntax::as_local;
use crate::ir::{Access, Insert, Term, Type};
use crate::java::ast::{LocalId, Span};

/// One key of one map.
pub struct Slot {
    cell: Located,
    map: Value,
    key: Value,
}

impl<'p> Lowering<'_, 'p> {
    pub(super) fn map_call(&mut self, call: &Call<'p>, map: &Value, is_written: bool) -> Lowered<Option<Value>> {
        let name = call.method.name.as_str();
        let (count, writes) = match (name, call.args.len()) {
            ("get" | "containsKey", 1) => (1, false),
            ("getOrDefault", 2) => (2, false),
            ("put" | "putIfAbsent" | "replace", 2) | ("merge", 3) => (2, true),
            ("compute" | "computeIfAbsent" | "computeIfPresent", 2) => (1, true),
            _ => return Ok(None),
        };
        let put_back = self.put_back(call);
        let writes = writes || put_back.is_some();
        if !writes && !is_written {
            return Ok(None);
        }
        let (map, mut args) = self.arguments(call, map, count)?;
        let (key, ty) = (self.key(args.remove(0), &self.type_argument(&map, 0))?, self.type_argument(&map, 1));
        let given = args.pop().map(|value| self.convert(value, &ty)).transpose()?;
        let address = self.address(call, &map, Part::Entry, Some(key.clone()), ty.clone());
        let cell = if writes {
            self.cell_to_write(&address)?
        } else {
            self.cell_to_read(&address)?.ok_or_else(|| self.again())?
        };
        self.obligations.map_calls.entry(cell.output).or_default().push(name.to_owned());
        self.check_put(call, Some(&cell))?;
        put_back.iter().for_each(|put_back| self.expect_put(put_back, &cell));
        let slot = Slot { cell, map, key };
        let null = || Value::plain(Term::null(Type::of(&ty)), ty.clone());
        let given = given.unwrap_or_else(null);
        if name == "put" && !call.used {
            return self.put(&slot, given, Insert::Put, as_local(&call.args[1])).map(|()| Some(Value::void()));
        }
        let given = if writes { self.settled(given) } else { given };
        let mut old = self.entry(&slot)?;
        if writes && call.used {
            old = self.settled(old);
        }
        let (absent, function, nothing) = (old.term.is_null(), &call.args[call.args.len() - 1], |_: &mut Self| Ok(()));
        let apply = |args: Vec<Value>, insert| {
            let (slot, ty) = (&slot, &ty);
            move |this: &mut Self| {
                let first = this.events.len();
                let value = this.apply_function(function, args, ty)?;
                // Whether that throws depends on the map's class.
                if this.events[first..].contains(&Event::Wrote(slot.cell.output)) {
                    return Err(this.unsupported("a function that changes the map that calls it"));
                }
                this.put(slot, value, insert, None)
            }
        };
        match name {
            "containsKey" => return Ok(Some(Value::primitive(absent.negated()))),
            "getOrDefault" if put_back.is_some() => {
                self.branch(absent, |this| this.put(&slot, given, Insert::Put, None), nothing)?;
            }
            "getOrDefault" => return self.choose(absent, &ty, |_| Ok(given), |_| Ok(old)).map(Some),
            "get" => {
                if let Some(PutBack { local, made_in: Some(branch), .. }) = put_back {
                    self.frame_mut().creations.insert(branch, (slot, local));
                }
                return Ok(Some(old));
            }
            "put" => return self.put(&slot, given, Insert::Put, None).map(|()| Some(old)),
            "putIfAbsent" => {
                self.branch(absent, |this| this.put(&slot, given, Insert::Put, None), nothing)?;
                return Ok(Some(old));
            }
            "replace" => {
                self.branch(absent, nothing, |this| this.put(&slot, given, Insert::Never, None))?;
                return Ok(Some(old));
            }
            "merge" => {
                self.require_present(&given.term);
                let merge = apply(vec![old, given.clone()], Insert::Never);
                self.branch(absent, |this| this.put(&slot, given, Insert::Merge, None), merge)?;
            }
            "compute" => apply(vec![slot.key.clone(), old], Insert::Compute)(self)?,
            "computeIfAbsent" => {
                self.branch(absent, apply(vec![slot.key.clone()], Insert::ComputeIfAbsent), nothing)?
            }
            _ => self.branch(absent, nothing, apply(vec![slot.key.clone(), old], Insert::Never))?,
        }
        Ok(Some(if call.used { self.entry(&slot)? } else { Value::void() }))
    }

    fn entry(&mut self, slot: &Slot) -> Lowered<Value> {
        if self.facts.read_maps.insert(slot.cell.cell.clone()) {
            return Err(self.again());
        }
        Ok(self.read(&slot.cell, &slot.map.from))
    }

    /// `holder` is a variable that has the value, and from now on stands for the entry.
    fn put(&mut self, slot: &Slot, value: Value, insert: Insert, holder: Option<LocalId>) -> Lowered<()> {
        let cell = &slot.cell;
        let is_read = self.facts.read_maps.contains(&cell.cell);
        let is_back = value
            .from
            .entry
            .as_ref()
            .is_some_and(|entry| entry.map == cell.cell && entry.keys == cell.keys && entry.fields.is_empty());
        if is_read {
            self.require_present(&value.term);
        }
        if is_back && self.facts.is_parent(&cell.cell) {
            return Ok(());
        }
        if self.facts.is_parent(&cell.cell) {
            let absent = self.entry(slot)?.term.is_null();
            self.require(absent, "an entry is replaced");
        }
        if let Some((Access::Entry { insert: so_far, .. }, _)) = self.outputs[cell.output.0 as usize].path.last_mut() {
            *so_far = match (*so_far, insert) {
                (Insert::Never, one) | (one, Insert::Never) => one,
                (a, b) => {
                    if a == b {
                        a
                    } else {
                        Insert::Mixed
                    }
                }
            };
        }
        let from = value.from.clone();
        self.write(cell, value)?;
        if is_read && !from.running && !from.fresh.is_empty() {
            self.freeze(&from);
            self.env.given_away.extend(from.fresh.iter().filter(|spot| !slot.key.from.fresh.contains(*spot)).cloned());
            if let Some(local) = holder.filter(|_| from.is_own()) {
                let start = self.read(cell, &slot.map.from).from;
                self.set_provenance(local, start);
            }
        }
        Ok(())
    }

    /// At the end of a branch that made the value which is put back later.
    pub(super) fn create_entry(&mut self, branch: Span) -> Lowered<()> {
        match self.frame_mut().creations.remove(&branch).filter(|_| !self.env.dead) {
            Some((slot, local)) => {
                let value = self.read_local(local)?;
                self.put(&slot, value, Insert::Put, Some(local))
            }
            None => Ok(()),
        }
    }
}
