//! What can be assigned, and the loads and stores of it.
//!
//! ```java
//! local = 1;   Config.total = 2;   order.total = 3;   counts[key] = 4;
//! ```

use super::Memory;
use super::aliases::{Aliases, Observation};
use super::inputs::{field_input, named_input, static_input};
use super::obligations::Obligations;
use super::outputs::{OutputTable, Scalar, bound_changes};
use crate::analysis::effects::Location;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::naming::{declarable, field_ref};
use crate::analysis::lower::state::{Cursor, Phase, StepBuilder};
use crate::analysis::lower::values::{Address, Cell, Changed, Holder, Located, Name, Opaque, Part, Provenance, Value};
use crate::ir::{Code, JavaType, Op, Piece, Root, Term, Type};
use crate::java::ast::LocalId;
use crate::java::program::FieldId;

pub enum Assignable {
    Local(LocalId),
    Static(FieldId),
    Part(Box<Address>),
}

pub fn field_address(cx: &Cursor, holder: Value, field: FieldId, ty: JavaType) -> Address {
    Address { holder, part: Part::Field(field), key: None, ty, name: cx.program.field(field).name.clone() }
}

pub fn load(cx: &Cursor, step: &mut StepBuilder, memory: &mut Memory, place: &Assignable) -> Lowered<Value> {
    match place {
        Assignable::Local(local) => memory.locals.read_local(cx, step, &mut memory.outputs, *local),
        Assignable::Static(field) => {
            let is_written = memory.outputs.is_written(&Cell::Static(*field));
            match step.phase() {
                Phase::Bound if is_written => Err(bound_changes(cx, &cx.program.field(*field).name)),
                Phase::Step if is_written => {
                    let (start, cell) = (
                        static_input(cx, step, &mut memory.obligations, *field)?,
                        static_cell(cx, &mut memory.outputs, &mut memory.obligations, *field)?,
                    );
                    Ok(memory.outputs.read(cx, step, &cell, &start.from))
                }
                _ => static_input(cx, step, &mut memory.obligations, *field),
            }
        }
        Assignable::Part(address) => match (memory.outputs.cell_to_read(cx, step, address)?, address.part) {
            (Some(cell), part) => {
                if let Part::Field(field) = part {
                    memory.outputs.follow(field);
                }
                let start = memory.aliases.inside(&address.holder.from);
                Ok(memory.outputs.read(cx, step, &cell, &start))
            }
            (None, Part::Field(field)) => read_field(cx, step, memory, address, field),
            (None, _) => {
                let on_heap = memory.aliases.observe(
                    cx,
                    step,
                    &memory.outputs,
                    Observation::of(&address.holder, &address.location()),
                )?;
                let args = [address.holder.clone()].into_iter().chain(address.key.clone()).collect();
                let read = Opaque::total("index", Code::Index, args, address.ty.clone());
                let from = memory.aliases.inside(&address.holder.from);
                Ok(step.evaluate(Opaque { may_throw: true, on_heap, ..read }, from))
            }
        },
    }
}

fn static_cell(cx: &Cursor, outputs: &mut OutputTable, obligations: &mut Obligations, id: FieldId) -> Lowered<Located> {
    let field = cx.program.field(id);
    obligations.initialise(cx, field.owner)?;
    let (root, ty) = (Root::Static(field_ref(cx, id)), declarable(cx, &field.ty));
    outputs.scalar(cx, Cell::Static(id), Scalar { name: &field.name, root, ty, start: None })
}

/// Reads a field that is no output.
fn read_field(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    address: &Address,
    field: FieldId,
) -> Lowered<Value> {
    let holder = &address.holder;
    let writers = memory.outputs.changes().keys().filter_map(|cell| match cell {
        Cell::Part(holder, Part::Field(own)) if *own == field => Some(holder),
        _ => None,
    });
    let inputs: Option<Vec<Name>> =
        writers.map(|holder| if let Holder::Input(name) = holder { Some(name.clone()) } else { None }).collect();
    let mut on_heap = false;
    match inputs {
        // The loop writes this field only in named inputs. Comparing with those is cheaper than a guard on the heap.
        Some(names) if step.phase() != Phase::Before && !holder.from.running && holder.from.fresh.is_empty() => {
            for name in names {
                let other = named_input(cx, step, &mut memory.obligations, &name)?.term;
                let same = Term::op(Op::Eq, vec![holder.term.clone(), other], Type::BOOL);
                step.require_throughout(same.negated(), format!("aliased inputs: `{}`", address.name));
            }
        }
        _ => {
            on_heap =
                memory.aliases.observe(cx, step, &memory.outputs, Observation::of(holder, &Location::Field(field)))?
        }
    }
    let is_container = !cx.effects.is_immutable(&address.ty);
    match &holder.from.input {
        Some(name) if is_container || matches!(name, Name::This(_)) => {
            let holder = named_input(cx, step, &mut memory.obligations, name)?;
            return Ok(field_input(cx, step, &holder, name.clone(), field, address.ty.clone()));
        }
        _ => {}
    }
    if is_container {
        memory.outputs.follow(field);
    }
    let mut from = memory.aliases.inside(&holder.from);
    from.entry.clone_from(&holder.from.entry);
    from.entry.iter_mut().for_each(|entry| entry.fields.push((field, holder.ty.clone())));
    let read =
        Opaque::total(&address.name, Code::Field(field_ref(cx, field)), vec![holder.clone()], address.ty.clone());
    Ok(step.evaluate(Opaque { has_receiver: true, on_heap, ..read }, from))
}

/// Assigns the place. `value` has the place's type.
pub fn store(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    place: &Assignable,
    value: Value,
) -> Lowered<()> {
    match place {
        Assignable::Local(local) => memory.locals.write_local(cx, step, &mut memory.outputs, *local, value),
        Assignable::Static(id) => {
            let field = cx.program.field(*id);
            let (name, ty, roots) = (field.name.clone(), field.ty.clone(), [].into());
            memory
                .outputs
                .will_write(&Cell::Static(*id), Changed { name, location: Location::Field(*id), ty, roots })?;
            let cell = static_cell(cx, &mut memory.outputs, &mut memory.obligations, *id)?;
            memory.outputs.write(cx, step, &cell, value)
        }
        Assignable::Part(address) if address.holder.from.is_own() => {
            store_own(cx, step, &mut memory.aliases, address, value)
        }
        Assignable::Part(address) => {
            let cell = memory.outputs.cell_to_write(cx, step, address)?;
            memory.outputs.write(cx, step, &cell, value)
        }
    }
}

/// Changes an object that this iteration has made, with the user's own code.
fn store_own(
    cx: &Cursor,
    step: &mut StepBuilder,
    aliases: &mut Aliases,
    address: &Address,
    value: Value,
) -> Lowered<()> {
    aliases.mutate_own(cx, step, &address.holder.from, &value.from)?;
    let text = |text: &str| Piece::Text(text.to_owned());
    let code = match address.part {
        Part::Field(field) if !field_ref(cx, field).accessible => {
            return Err(cx.unsupported(&format!("a write to `{}`, which the loop cannot name", address.name)));
        }
        Part::Field(field) => {
            // A subclass may hide the field or not inherit it, and a type argument may refuse an erased value.
            let owner = cx.types.class_type(cx.program.field(field).owner);
            let mut code = if address.holder.ty == owner {
                vec![Piece::Arg(0)]
            } else {
                vec![text("(("), Piece::Class(owner), text(") "), Piece::Arg(0), text(")")]
            };
            code.extend([text(&format!(".{} = ", address.name)), Piece::Arg(1)]);
            code
        }
        _ => vec![Piece::Arg(0), text("["), Piece::Arg(1), text("] = "), Piece::Arg(2)],
    };
    let args = [address.holder.clone()].into_iter().chain(address.key.clone()).chain([value]).collect();
    let write = Opaque::total("store", Code::Expr(code), args, JavaType::Void);
    step.evaluate(Opaque { may_throw: true, on_heap: true, ..write }, Provenance::default());
    Ok(())
}

/// Fixes the object and the index, for a place that is stored to after more code has run.
pub fn pinned(step: &mut StepBuilder, place: Assignable) -> Assignable {
    let Assignable::Part(mut address) = place else { return place };
    match &address.holder.from.entry {
        None => address.holder = step.settled(address.holder),
        // An entry's cell is found by its keys. The reference to the entry only tells whether it exists.
        Some(entry) if entry.fields.is_empty() => step.require_present(&address.holder.term),
        Some(_) => {}
    }
    address.key = address.key.map(|key| step.settled(key));
    Assignable::Part(address)
}
