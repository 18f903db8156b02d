//! What can be assigned: locals, fields and array elements.

use super::build::Opaque;
use super::cells::{Address, Located};
use super::facts::{Cell, Changed, Holder, Part};
use super::provenance::{Name, Provenance, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::effects::Location;
use crate::analysis::syntax::unparenthesised;
use crate::ir::{Code, JavaType, Op, Piece, Prim, Reason, Root, Term, Type};
use crate::java::ast::{Expr, ExprKind, LocalId, Symbol};
use crate::java::program::{ClassId, FieldId};

pub enum Place {
    Local(LocalId),
    Static(FieldId),
    Part(Box<Address>),
}

impl<'p> Lowering<'_, 'p> {
    /// Evaluates the object and the index.
    pub(super) fn place(&mut self, expr: &'p Expr) -> Lowered<Place> {
        let expr = unparenthesised(expr);
        let (target, field) = match &expr.kind {
            ExprKind::Name { symbol: Symbol::Local(local), .. } => return Ok(Place::Local(*local)),
            ExprKind::Name { symbol: Symbol::Field(field), .. } => (None, *field),
            ExprKind::Select { target, symbol: Symbol::Field(field), .. } => (Some(&**target), *field),
            ExprKind::Index { array, index } => {
                let mut held = [self.expr(array)?];
                let key = self.holding(&mut held, |this| this.expr_as(index, &JavaType::Prim(Prim::Int)))?;
                let ([holder], ty) = (held, self.type_of(expr)?);
                let name = self.name_of(array);
                return Ok(Place::Part(Box::new(Address { holder, part: Part::Element, key: Some(key), ty, name })));
            }
            _ => return Err(self.unresolved(expr.span)),
        };
        let declared = self.program.field(field);
        if declared.is_volatile {
            return Err(self.refusal(Reason::SideEffect, format!("`{}` is volatile", declared.name)));
        }
        if declared.is_static {
            self.qualifier(target)?;
            return Ok(Place::Static(field));
        }
        let holder = self.receiver(target, declared.owner)?;
        Ok(Place::Part(Box::new(self.field_address(holder, field, self.type_of(expr)?))))
    }

    pub(super) fn field_address(&self, holder: Value, field: FieldId, ty: JavaType) -> Address {
        Address { holder, part: Part::Field(field), key: None, ty, name: self.program.field(field).name.clone() }
    }

    /// A short name for the array or container that an expression gives.
    pub(super) fn name_of(&self, expr: &Expr) -> String {
        match &unparenthesised(expr).kind {
            ExprKind::Name { name, .. } | ExprKind::Select { name, .. } => name.clone(),
            ExprKind::Index { array, .. } => self.name_of(array),
            ExprKind::Call { target: Some(target), args, .. } if !args.is_empty() => self.name_of(target),
            ExprKind::Call { name, .. } => name.clone(),
            _ => "result".to_owned(),
        }
    }

    /// Evaluates what stands before a static member, unless it names a class.
    pub(super) fn qualifier(&mut self, target: Option<&'p Expr>) -> Lowered<()> {
        let names_class = |target: &Expr| {
            use ExprKind::{Name, Select};
            matches!(
                target.kind,
                Name { symbol: Symbol::Class(_), .. }
                    | Select { symbol: Symbol::Class(_), .. }
                    | ExprKind::Super { .. }
            )
        };
        target.filter(|target| !names_class(target)).map_or(Ok(()), |target| self.discard(target))
    }

    pub(super) fn receiver(&mut self, target: Option<&'p Expr>, owner: ClassId) -> Lowered<Value> {
        match target {
            Some(target) if self.effects.is_outer_super(target) => {
                Err(self.unsupported("the `super` of an enclosing class"))
            }
            Some(Expr { kind: ExprKind::Super { .. }, .. }) => self.instance(self.frame().class),
            Some(target) => self.expr(target),
            None => self.implicit_receiver(owner),
        }
    }

    pub(super) fn load(&mut self, place: &Place) -> Lowered<Value> {
        match place {
            Place::Local(local) => self.read_local(*local),
            Place::Static(field) => {
                let is_written = self.facts.written.contains_key(&Cell::Static(*field));
                match self.phase {
                    Phase::Bound if is_written => Err(self.bound_changes(&self.program.field(*field).name)),
                    Phase::Step if is_written => {
                        let (start, cell) = (self.static_input(*field)?, self.static_cell(*field)?);
                        Ok(self.read(&cell, &start.from))
                    }
                    _ => self.static_input(*field),
                }
            }
            Place::Part(address) => match (self.cell_to_read(address)?, address.part) {
                (Some(cell), part) => {
                    if let Part::Field(field) = part {
                        self.obligations.fields.insert(field);
                    }
                    let start = self.inside(&address.holder.from);
                    Ok(self.read(&cell, &start))
                }
                (None, Part::Field(field)) => self.read_field(address, field),
                (None, _) => {
                    let on_heap = self.observe(&address.holder, false, &address.location())?;
                    let args = [address.holder.clone()].into_iter().chain(address.key.clone()).collect();
                    let read = Opaque::total("index", Code::Index, args, address.ty.clone());
                    let from = self.inside(&address.holder.from);
                    Ok(self.evaluate(Opaque { may_throw: true, on_heap, ..read }, from))
                }
            },
        }
    }

    fn static_cell(&mut self, id: FieldId) -> Lowered<Located> {
        let field = self.program.field(id);
        self.initialise(field.owner)?;
        self.scalar(Cell::Static(id), &field.name, Root::Static(self.field_ref(id)), self.declarable(&field.ty), None)
    }

    fn read_field(&mut self, address: &Address, field: FieldId) -> Lowered<Value> {
        let holder = &address.holder;
        let writers = self.facts.written.keys().filter_map(|cell| match cell {
            Cell::Part(holder, Part::Field(own)) if *own == field => Some(holder),
            _ => None,
        });
        let inputs: Option<Vec<Name>> =
            writers.map(|holder| if let Holder::Input(name) = holder { Some(name.clone()) } else { None }).collect();
        let mut on_heap = false;
        match inputs {
            // One comparison is cheaper than a search of the heap.
            Some(names) if self.phase != Phase::Before && !holder.from.running && holder.from.fresh.is_empty() => {
                for name in names {
                    let other = self.named_input(&name)?.term;
                    let same = Term::op(Op::Eq, vec![holder.term.clone(), other], Type::BOOL);
                    self.require_throughout(same.negated(), format!("aliased inputs: `{}`", address.name));
                }
            }
            _ => on_heap = self.observe(holder, false, &Location::Field(field))?,
        }
        let is_container = !self.effects.is_immutable(&address.ty);
        match &holder.from.input {
            Some(name) if is_container || matches!(name, Name::This(_)) => {
                let holder = self.named_input(name)?;
                return Ok(self.field_input(&holder, name.clone(), field, address.ty.clone()));
            }
            _ if is_container => self.obligations.fields.extend([field]),
            _ => {}
        }
        let mut from = self.inside(&holder.from);
        from.entry.clone_from(&holder.from.entry);
        from.entry.iter_mut().for_each(|entry| entry.fields.push((field, holder.ty.clone())));
        let read =
            Opaque::total(&address.name, Code::Field(self.field_ref(field)), vec![holder.clone()], address.ty.clone());
        Ok(self.evaluate(Opaque { has_receiver: true, on_heap, ..read }, from))
    }

    /// `value` has the place's type.
    pub(super) fn store(&mut self, place: &Place, value: Value) -> Lowered<()> {
        match place {
            Place::Local(local) => self.write_local(*local, value),
            Place::Static(id) => {
                let field = self.program.field(*id);
                let (name, ty, roots) = (field.name.clone(), field.ty.clone(), [].into());
                self.will_write(&Cell::Static(*id), Changed { name, location: Location::Field(*id), ty, roots })?;
                let cell = self.static_cell(*id)?;
                self.write(&cell, value)
            }
            Place::Part(address) if address.holder.from.is_own() => self.store_own(address, value),
            Place::Part(address) => {
                let cell = self.cell_to_write(address)?;
                self.write(&cell, value)
            }
        }
    }

    fn store_own(&mut self, address: &Address, value: Value) -> Lowered<()> {
        self.mutate_own(&address.holder.from, &value.from)?;
        let text = |text: &str| Piece::Text(text.to_owned());
        let code = match address.part {
            Part::Field(field) if !self.field_ref(field).accessible => {
                return Err(self.unsupported(&format!("a write to `{}`, which the loop cannot name", address.name)));
            }
            Part::Field(field) => {
                // A subclass may hide the field or not inherit it, and a type argument may refuse an erased value.
                let owner = self.class_type(self.program.field(field).owner);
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
        self.evaluate(Opaque { may_throw: true, on_heap: true, ..write }, Provenance::default());
        Ok(())
    }

    /// Fixes the object and the index, for a place that is stored to after more code has run.
    pub(super) fn pinned(&mut self, place: Place) -> Place {
        let Place::Part(mut address) = place else { return place };
        match &address.holder.from.entry {
            None => address.holder = self.settled(address.holder),
            // An entry is found by its keys, and its variable only says whether it exists.
            Some(entry) if entry.fields.is_empty() => self.require_present(&address.holder.term),
            Some(_) => {}
        }
        address.key = address.key.map(|key| self.settled(key));
        Place::Part(address)
    }
}
