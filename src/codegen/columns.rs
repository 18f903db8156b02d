//! The columns of a pass, of each of which a slice has only its own piece:
//!
//! ```java
//! double[] pricesHere = slice.column(0);
//! double[] outHere = new double[(int) (slice.to - slice.from)];
//! for (...) outHere[i - bandStart] = pricesHere[i - columnStart] * 2.0;
//! ```
//!
//! A piece that a slice fills is called a **band**.

use std::collections::BTreeMap;

use super::lines::Lines;
use super::scope::Scope;
use super::source::OpenSource;
use super::store::{Store, Stores};
use super::support::{Run, Slice};
use super::syntax::{JavaExpr, Precedence};
use super::term::Terms;
use super::types::array_of;
use crate::ir::{Code, Columns, Operation, OutputId, Prim, Term, Type, VarId};

/// `array[index - first]`.
pub fn element(array: &JavaExpr, index: &JavaExpr, first: &JavaExpr, ty: &Type) -> JavaExpr {
    array.element(&index.binary("-", Precedence::Additive, first, &Type::INT), ty)
}

/// The columns as the calling thread sees them, with the loop's first index, if the pass has any.
pub struct PassColumns<'c>(Option<(&'c Columns, JavaExpr)>);

impl<'c> PassColumns<'c> {
    /// Hands the arrays that slices read to the run, which numbers them in this order.
    pub fn declare(
        scope: &Scope,
        run: &Run,
        source: &OpenSource,
        columns: Option<&'c Columns>,
        out: &mut Lines,
    ) -> PassColumns<'c> {
        let Some(columns) = columns else { return PassColumns(None) };
        let start = scope.types.exactly(source.first_index().expect("only a range has columns").clone(), &Type::INT);
        let arrays = columns.read.iter().chain(columns.filled.values().flatten());
        let arrays: Vec<JavaExpr> = arrays.map(|var| scope.value(*var)).collect();
        if !arrays.is_empty() {
            out.push(run.columns(&start, &arrays));
        }
        PassColumns(Some((columns, start)))
    }

    /// Whether each slice fills a piece of this output.
    pub fn is_filled(&self, id: OutputId) -> bool {
        self.0.as_ref().is_some_and(|(columns, _)| columns.filled.contains_key(&id))
    }

    /// If slices fill this output, tells its overlay which elements their pieces will cover.
    pub fn expect_pieces(&self, id: OutputId, target: &Store, source: &OpenSource, out: &mut Lines) {
        if let Some((_, start)) = self.0.as_ref().filter(|_| self.is_filled(id)) {
            out.push(format!("{}.expectBands({start}, {});", target.main(), source.extent()));
        }
    }

    /// In a slice: declares its pieces. Those that it fills become the stores of their outputs.
    pub fn open(&self, scope: &mut Scope, slice: &Slice, stores: &mut Stores, out: &mut Lines) -> Pieces {
        let mut pieces = Pieces::default();
        let Some((Columns { read, filled }, start)) = &self.0 else { return pieces };
        if !read.is_empty() {
            let first = scope.local("columnStart", &Type::INT, slice.column_start(), out);
            for (number, var) in read.iter().enumerate() {
                let array = scope.variable(*var);
                let piece = scope.local_for(&array.name, "Here", &array.ty, slice.column(number, &array.ty), out);
                scope.bind(*var, piece);
                pieces.0.insert(*var, first.clone());
            }
        }
        if !filled.is_empty() {
            let [from, to] = slice.bounds();
            let offset = from.cast_to(Prim::Int);
            let first = if start.is(0) { offset } else { start.binary("+", Precedence::Additive, &offset, &Type::INT) };
            let (first, mut number) = (scope.local("bandStart", &Type::INT, first, out), read.len());
            for (id, array) in filled {
                let output = scope.fragment.output(*id);
                let values = match array {
                    Some(_) => slice.copy_of_column(number, &array_of(&output.cell)),
                    None => scope.types.new_array(&output.cell, format!("(int) ({to} - {from})")),
                };
                number += usize::from(array.is_some());
                let values = scope.local_for(&output.name, "Here", &array_of(&output.cell), values, out);
                stores.insert(*id, Store::Piece { values, first: first.clone() });
            }
        }
        pieces
    }
}

/// In a slice: for each input of which it has only a piece, the piece's first index.
#[derive(Default)]
pub struct Pieces(BTreeMap<VarId, JavaExpr>);

impl Pieces {
    /// `None` unless the operation reads an element of such an input.
    pub fn read(&self, terms: Terms, operation: &Operation, args: &[Term]) -> Option<JavaExpr> {
        let first = self.0.get(&args.first()?.as_var()?).filter(|_| operation.code == Code::Index)?;
        Some(element(&terms.term(&args[0]), &terms.term(&args[1]), first, &operation.results[0]))
    }
}
