//! Where an output's running value is kept until the commit, and how the step reads and writes it there.

use std::collections::BTreeSet;

use super::column::element;
use super::lines::Lines;
use super::syntax::{Expr, listed, quoted};
use super::types::{field_name, generic, java_type, jdk, rope, support};
use super::writer::Writer;
use crate::ir::{Access, Insert, JavaType, Kind, Op, Output, OutputId, Prim, Root, Stmt, Term, Type, walk};

#[derive(Clone)]
pub enum Store {
    /// An output without keys is a Java local. `written` is a flag, for a variable whose start value cannot be read.
    Scalar { value: Expr, written: Option<Expr> },
    /// A `casper.runtime.state.Cells`.
    Cells(Expr),
    /// A `casper.runtime.state.Overlay`.
    Overlay(Expr),
    /// In a slice: a plain array of the elements from index `first` on.
    Band { values: Expr, first: Expr },
}

impl Store {
    /// The Java variables that make it up.
    pub fn variables(&self) -> Vec<&Expr> {
        match self {
            Store::Scalar { value, written } => std::iter::once(value).chain(written).collect(),
            Store::Cells(variable) | Store::Overlay(variable) | Store::Band { values: variable, .. } => vec![variable],
        }
    }

    pub fn main(&self) -> &Expr {
        self.variables()[0]
    }

    /// The same kind of store in other variables.
    pub fn map(&self, mut replace: impl FnMut(&Expr) -> Expr) -> Store {
        match self {
            Store::Scalar { value, written } => {
                Store::Scalar { value: replace(value), written: written.as_ref().map(replace) }
            }
            Store::Cells(cells) => Store::Cells(replace(cells)),
            Store::Overlay(overlay) => Store::Overlay(replace(overlay)),
            Store::Band { values, first } => Store::Band { values: replace(values), first: first.clone() },
        }
    }
}

/// How a cell's value is held.
pub fn held_type(output: &Output) -> Type {
    if matches!(output.path.last(), Some((Access::Appended, _))) { rope() } else { output.cell.clone() }
}

/// The suffix of the run-time support's accessor for a value, and the type that this gives. All primitives are kept
/// in a `long`.
pub fn stored_as(ty: &Type) -> (&'static str, Type) {
    match ty.prim() {
        None => ("", ty.clone()),
        Some(Prim::Boolean) => ("Boolean", Type::BOOL),
        Some(Prim::Float | Prim::Double) => ("Double", Type::Prim(Prim::Double)),
        Some(_) => ("Long", Type::LONG),
    }
}

/// `holder.getLong(args)` or the like, as a value of this type.
pub fn fetched(holder: &Expr, verb: &str, args: &str, ty: &Type) -> Expr {
    let (suffix, stored) = stored_as(ty);
    let value = holder.dot(format!("{verb}{suffix}({args})"), &stored);
    ty.prim().map_or_else(|| value.clone(), |prim| value.cast_to(prim))
}

/// The keys at which the block touches outputs, each list cut after a key that is an object and no box.
pub fn object_keys(block: &[Stmt]) -> Vec<Vec<Term>> {
    let mut found = BTreeSet::new();
    let mut note = |keys: &[Term]| {
        let ends = (0..keys.len()).filter(|at| keys[*at].ty().is_ref() && keys[*at].operands(Op::Box).is_none());
        found.extend(ends.map(|at| keys[..=at].to_vec()));
    };
    walk(block, &mut |stmt| {
        if let Stmt::Write { keys, .. } | Stmt::Emit { keys, .. } = stmt {
            note(keys);
        }
        for term in stmt.terms() {
            term.walk(&mut |part| {
                if let Kind::Read(_, keys) = part.kind() {
                    note(keys);
                }
            });
        }
    });
    found.into_iter().collect()
}

fn capitalised(prim: Option<Prim>) -> String {
    prim.map(Prim::keyword).map(|word| word[..1].to_uppercase() + &word[1..]).unwrap_or_default()
}

impl Writer<'_> {
    /// Declares the `Cells`, or with `paged` the `Overlay` if it is an array, of an output in the heap.
    pub fn open_cells(&mut self, id: OutputId, outputs: &Expr, paged: bool, out: &mut Lines) -> Store {
        let output = self.fragment.output(id);
        let access = |call: String| format!("{}.{call}", self.types.owner(&support("state.Access")));
        let (root, by_identity) = match output.root {
            Root::Object(var) => (self.scope.leaves[&Kind::Var(var)].clone(), None),
            _ => (Expr::null(), Some(access("key()".to_owned()))),
        };
        let steps = output.path.iter().enumerate();
        let steps = steps.map(|(at, (step, holder))| access(self.access(step, holder, at + 1 == output.path.len())));
        let path = listed(by_identity.into_iter().chain(steps));
        let parent = output.parent.map_or_else(Expr::null, |parent| self.scope.stores[&parent].main().clone());
        let start = format!("{}, {root}, {parent}", quoted(&output.name));
        let held = java_type(&held_type(output));
        if paged && matches!(output.path.last(), Some((Access::Element, _))) {
            let ty = Type::Ref(support("state.Overlay"));
            let name = self.names.with_role(&output.name, "Out");
            return Store::Overlay(self.declare(name, &ty, outputs.dot(format!("overlay({start}, {path})"), &ty), out));
        }
        let is_users_value =
            !matches!(output.path.last(), Some((Access::Items | Access::Appended | Access::Largest, _)));
        let (class, argument) = match held.prim() {
            Some(_) => (held, jdk("lang.Void")),
            None => (if is_users_value { held.erased() } else { JavaType::object() }, held),
        };
        let ty = Type::Ref(generic(support("state.Cells"), argument));
        let cells = outputs.dot(format!("cells({start}, {}.class, {path})", self.types.name(&class)), &ty);
        let name = self.names.with_role(&output.name, if output.keys.is_empty() { "Cell" } else { "Out" });
        let cells = self.declare(name, &ty, cells, out);
        if output.has_several_calls {
            out.push(format!("{cells}.expectSeveralCalls();"));
        }
        Store::Cells(cells)
    }

    fn access(&self, step: &Access, holder: &JavaType, is_last: bool) -> String {
        match step {
            Access::Field(field) => format!("field({})", field_name(field)),
            Access::Element => match holder.erased().component() {
                Some(component) if is_last && component.prim().is_none() => {
                    format!("element({})", quoted(&type_name(component)))
                }
                _ => "element()".to_owned(),
            },
            Access::Slot => "slot()".to_owned(),
            Access::Member => "member()".to_owned(),
            Access::Items => "items()".to_owned(),
            Access::Largest => "largest()".to_owned(),
            Access::Appended => "appended()".to_owned(),
            Access::Entry { insert, write_only } => {
                let method = match insert {
                    Insert::Put => "PUT",
                    Insert::Merge => "MERGE",
                    Insert::Compute => "COMPUTE",
                    Insert::ComputeIfAbsent => "COMPUTE_IF_ABSENT",
                    Insert::Mixed => "MIXED",
                    Insert::Never => "NEVER",
                };
                format!("entry({}.{method}, {write_only})", self.types.owner(&support("state.Access$Insert")))
            }
        }
    }

    /// The slot of these keys in one of the output's tables. The table for all keys but the last is its `rows`.
    pub fn slot(&self, table: &str, output: OutputId, keys: &[Term]) -> String {
        let Some((key, earlier)) = keys.split_last() else { return "0".to_owned() };
        let row = self.slot(&format!("{table}.rows"), output, earlier);
        let key = match self.substring(key) {
            Some((owner, number)) => format!("{owner}, {number}"),
            None => self.key(self.fragment.output(output), earlier.len(), key).text,
        };
        match self.scope.inner_keys.iter().position(|inner| inner == keys) {
            Some(site) => format!("{table}.slotAtSite({site}, {row}, {key})"),
            None if earlier.is_empty() => format!("{table}.slot({key})"),
            None => format!("{table}.slot({row}, {key})"),
        }
    }

    fn key(&self, output: &Output, position: usize, key: &Term) -> Expr {
        let keyed = output.path.iter().map(|(access, _)| access).filter_map(|access| match access {
            Access::Element | Access::Slot => Some(false),
            Access::Entry { .. } | Access::Member => Some(true),
            _ => None,
        });
        let is_hashed =
            (output.root == Root::Key).then_some(false).into_iter().chain(keyed).nth(position) == Some(true);
        // A table takes an `int` or a `long` for its box.
        let key = key.operands(Op::Box).filter(|_| is_hashed).map_or(key, |boxed| &boxed[0]);
        match key.ty().prim() {
            Some(prim) if is_hashed && !matches!(prim, Prim::Int | Prim::Long) => self.types.boxed(&self.term(key)),
            _ if *key.kind() == Kind::Null => self.typed(key),
            _ => self.operand(key),
        }
    }

    /// The row and the index of an array's element, as an `Overlay` takes them.
    fn place(&self, overlay: &Expr, output: OutputId, keys: &[Term]) -> String {
        let (index, rows) = keys.split_last().expect("an element has an index");
        format!("{}, {}", self.slot(&format!("{overlay}.rows"), output, rows), self.term(index))
    }

    pub fn read(&self, id: OutputId, keys: &[Term]) -> Expr {
        let ty = held_type(self.fragment.output(id));
        match &self.scope.stores[&id] {
            Store::Scalar { value, .. } => value.clone(),
            Store::Band { values, first } => element(values, &self.term(&keys[0]), first, &ty),
            Store::Cells(cells) => fetched(cells, "get", &self.slot(&cells.text, id, keys), &ty),
            Store::Overlay(overlay) => {
                let witness = if ty.is_ref() { format!("<{}>", self.types.declared(&ty)) } else { String::new() };
                overlay.dot(format!("{witness}get{}({})", capitalised(ty.prim()), self.place(overlay, id, keys)), &ty)
            }
        }
    }

    pub fn write(&self, id: OutputId, keys: &[Term], value: &Term, out: &mut Lines) {
        let ty = held_type(self.fragment.output(id));
        match &self.scope.stores[&id] {
            Store::Scalar { value: local, written } => {
                out.push(self.update(local, &Kind::Read(id, vec![]), value));
                written.iter().for_each(|flag| out.push(format!("{flag} = true;")));
            }
            Store::Band { .. } => {
                out.push(format!("{} = {};", self.read(id, keys), self.types.exactly(self.term(value), &ty)));
            }
            Store::Cells(cells) => {
                out.push(self.stored(cells, &self.slot(&cells.text, id, keys), self.held(value), &ty))
            }
            Store::Overlay(overlay) => {
                let value = if ty.is_ref() { self.operand(value) } else { self.types.exactly(self.term(value), &ty) };
                out.push(format!(
                    "{overlay}.set{}({}, {value});",
                    capitalised(ty.prim()),
                    self.place(overlay, id, keys)
                ));
            }
        }
    }

    /// The statement that stores a value in a `Cells` or a `Table`.
    pub fn stored(&self, holder: &Expr, place: &str, value: Expr, ty: &Type) -> String {
        format!(
            "{holder}.{}({place}, {});",
            if ty.prim().is_some() { "set" } else { "put" },
            self.types.assignable(value, ty)
        )
    }
}

/// As `Class.getTypeName` gives it.
fn type_name(erased: &JavaType) -> String {
    match erased {
        JavaType::Array(component) => format!("{}[]", type_name(component)),
        _ => erased.class_name().map_or_else(|| erased.to_string(), str::to_owned),
    }
}
