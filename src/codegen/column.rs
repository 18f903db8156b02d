//! Arrays of primitives that a pass touches only at the loop's own index. A slice needs just its own part of such a
//! **column**, and fills a plain array, a **band**, for one that every element writes.

use std::collections::BTreeMap;

use super::lines::Lines;
use super::source::Opened;
use super::store::Store;
use super::syntax::{Expr, Precedence, listed};
use super::types::java_type;
use super::writer::Writer;
use crate::ir::{
    Access, Code, JavaType, Kind, Op, OperationId, OutputId, Prim, Root, Stmt, Term, Type, VarId, can_stop, census,
    mentioned, walk,
};

/// What one pass takes by slices.
#[derive(Default)]
pub struct Columns {
    /// The loop's index at the first element.
    pub start: Option<Expr>,
    inputs: Vec<VarId>,
    /// With its array's variable, if the pass reads it too.
    bands: BTreeMap<OutputId, Option<VarId>>,
}

impl Columns {
    pub fn has_band(&self, id: OutputId) -> bool {
        self.bands.contains_key(&id)
    }

    /// In the order of their numbers at run time.
    fn arrays(&self) -> impl Iterator<Item = VarId> {
        self.inputs.iter().chain(self.bands.values().flatten()).copied()
    }
}

/// Whether each way through the block writes the output, or fails.
fn always_writes(block: &[Stmt], id: OutputId) -> bool {
    block.iter().any(|stmt| match stmt {
        Stmt::Write { output, .. } => *output == id,
        Stmt::If { then, otherwise, .. } => always_writes(then, id) && always_writes(otherwise, id),
        _ => matches!(stmt, Stmt::Fail { .. }),
    })
}

/// The keys of each read of the output, and those of each write.
fn accesses(block: &[Stmt], id: OutputId) -> (Vec<Vec<Term>>, Vec<Vec<Term>>) {
    let (mut reads, mut writes) = (vec![], vec![]);
    walk(block, &mut |stmt| {
        if let Stmt::Write { output, keys, .. } = stmt
            && *output == id
        {
            writes.push(keys.clone());
        }
        for term in stmt.terms() {
            term.walk(&mut |part| match part.kind() {
                Kind::Read(output, keys) if *output == id => reads.push(keys.clone()),
                _ => {}
            });
        }
    });
    (reads, writes)
}

/// `array[index - first]`.
pub fn element(array: &Expr, index: &Expr, first: &Expr, ty: &Type) -> Expr {
    Expr::primary(format!("{array}[{}]", index.binary("-", Precedence::Additive, first, &Type::INT)), ty)
}

impl Writer<'_> {
    /// Finds the pass's columns, and hands them to the run.
    pub fn columns_of(&self, body: &[Stmt], source: &Opened, out: &mut Lines) -> Columns {
        let Opened::Range { index, start, step, .. } = source else { return Columns::default() };
        if self.variable(*index).ty != Type::INT || step.text != "1" {
            return Columns::default();
        }
        let start = self.types.exactly(start.clone(), &Type::INT);
        let bands = self.plan.scattered.iter().filter_map(|id| Some((*id, self.band(body, *id, *index)?)));
        let columns = Columns { start: Some(start.clone()), inputs: self.inputs(body, *index), bands: bands.collect() };
        let arrays = listed(columns.arrays().map(|var| &self.scope.leaves[&Kind::Var(var)]));
        if !arrays.is_empty() {
            out.push(format!("{}.columns({start}, {arrays});", self.scope.run));
        }
        columns
    }

    /// A handler could see the piece's length in an exception, so reads inside a `Try` do not count.
    fn inputs(&self, body: &[Stmt], index: VarId) -> Vec<VarId> {
        let indexed = |id: OperationId, args: &[Term]| {
            let is_index = self.fragment.operation(id).code == Code::Index && args[1].as_var() == Some(index);
            args.first().filter(|_| is_index)?.as_var()
        };
        let mut harmless: BTreeMap<VarId, usize> = BTreeMap::new();
        let mut count = |var: Option<VarId>| var.into_iter().for_each(|var| *harmless.entry(var).or_default() += 1);
        let mut needed_whole = vec![];
        walk(body, &mut |stmt| {
            match stmt {
                Stmt::Run { operation, args, .. } => count(indexed(*operation, args)),
                Stmt::Try { body, .. } => needed_whole.extend(mentioned(body)),
                _ => {}
            }
            for term in stmt.terms() {
                term.walk(&mut |part| match part.kind() {
                    Kind::Op(Op::Apply(id), args) => count(indexed(*id, args)),
                    Kind::Op(Op::Eq, sides) if *sides[1].kind() == Kind::Null => count(sides[0].as_var()),
                    _ => {}
                });
            }
        });
        let (all, prologue) = (census(body), mentioned(&self.fragment.prologue));
        let is_column = |(var, count): &(VarId, usize)| {
            let holds_primitives = java_type(&self.variable(*var).ty).component().and_then(JavaType::prim).is_some();
            holds_primitives && all[var] == *count && prologue.contains(var) && !needed_whole.contains(var)
        };
        harmless.into_iter().filter(is_column).map(|(var, _)| var).collect()
    }

    fn band(&self, body: &[Stmt], id: OutputId, index: VarId) -> Option<Option<VarId>> {
        let output = self.fragment.output(id);
        let (Root::Object(array), [(Access::Element, _)]) = (&output.root, output.path.as_slice()) else { return None };
        let (reads, writes) = accesses(body, id);
        let at_index = reads.iter().chain(&writes).all(|keys| keys[0].as_var() == Some(index));
        let fills = output.cell.prim().is_some() && at_index && always_writes(body, id) && !can_stop(body);
        fills.then(|| (!reads.is_empty()).then_some(*array))
    }

    /// In a slice: declares its pieces and its bands.
    pub fn open_columns(&mut self, columns: &Columns, slice: &str, out: &mut Lines) {
        let Some(start) = &columns.start else { return };
        let of_slice = |member: String, ty: &Type| Expr::primary(format!("{slice}.{member}"), ty);
        if !columns.inputs.is_empty() {
            let first = self.local("columnStart", &Type::INT, of_slice("columnStart()".into(), &Type::INT), out);
            for (number, var) in columns.inputs.iter().enumerate() {
                let array = self.variable(*var);
                let name = self.names.with_role(&array.name, "Here");
                let piece = self.declare(name, &array.ty, of_slice(format!("column({number})"), &array.ty), out);
                self.scope.leaves.insert(Kind::Var(*var), piece);
                self.scope.column_starts.insert(*var, first.clone());
            }
        }
        if columns.bands.is_empty() {
            return;
        }
        let from = of_slice("from".into(), &Type::LONG).cast_to(Prim::Int);
        let first = if start.text == "0" { from } else { start.binary("+", Precedence::Additive, &from, &Type::INT) };
        let first = self.local("bandStart", &Type::INT, first, out);
        let mut number = columns.inputs.len();
        for (id, read) in &columns.bands {
            let output = self.fragment.output(*id);
            let ty = Type::Ref(JavaType::Array(Box::new(java_type(&output.cell))));
            let blank = format!("new {}[(int) ({slice}.to - {slice}.from)]", self.types.declared(&output.cell));
            let values = read.map_or(Expr::primary(blank, &ty), |_| of_slice(format!("copyOfColumn({number})"), &ty));
            number += usize::from(read.is_some());
            let name = self.names.with_role(&output.name, "Here");
            let values = self.declare(name, &ty, values, out);
            self.scope.stores.insert(*id, Store::Band { values, first: first.clone() });
        }
    }

    /// A read of a slice's piece. `None` for any other operation.
    pub fn applied_to_column(&self, id: OperationId, args: &[Term]) -> Option<Expr> {
        let (operation, array) = (self.fragment.operation(id), args.first()?);
        let first = self.scope.column_starts.get(&array.as_var()?).filter(|_| operation.code == Code::Index)?;
        Some(element(&self.term(array), &self.term(&args[1]), first, &operation.results[0]))
    }
}
