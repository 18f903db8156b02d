//! A split's array as a `casper.runtime.Row`, whose fields become strings only where a string is needed.

use std::collections::{BTreeMap, BTreeSet};

use super::lines::Lines;
use super::split::Split;
use super::syntax::Expr;
use super::types::{object, support};
use super::writer::Writer;
use crate::ir::{
    Code, Definitions, Fragment, JavaType, Kind, Op, OperationId, Piece, Stmt, Term, Type, VarId, census, walk,
};

const PARSERS: [(&str, &str); 3] =
    [("java.lang.Integer", ".parseInt"), ("java.lang.Long", ".parseLong"), ("java.lang.Double", ".parseDouble")];

/// The rows of one slice's loop.
#[derive(Clone, Default)]
pub struct Rows {
    /// The Java variable for each split, by the split's result.
    objects: BTreeMap<VarId, Expr>,
    /// The arrays that are only indexed and measured, and so are never built.
    unbuilt: BTreeSet<VarId>,
    /// Variables that only name a field of one of those: the array and the index.
    fields: BTreeMap<VarId, (VarId, Term)>,
    /// A file's line, and the slice that reads it.
    line: Option<(VarId, String)>,
}

/// The splits that assign a variable which nothing else does.
pub fn splits<'b>(fragment: &Fragment, body: &'b [Stmt]) -> BTreeMap<VarId, Split<'b>> {
    let (definitions, mut found) = (Definitions::of(body), BTreeMap::new());
    walk(body, &mut |stmt| {
        if let Stmt::Run { operation, args, results } = stmt
            && let [array] = results.as_slice()
            && definitions.sole(*array).is_some()
        {
            found.extend(Split::of(fragment, *operation, args).map(|split| (*array, split)));
        }
    });
    found
}

/// Visits each `Run` whose one result occurs only in the rest of the `Run`'s own block, with that rest.
fn dominating<'b>(
    block: &'b [Stmt],
    all: &BTreeMap<VarId, usize>,
    visit: &mut dyn FnMut(VarId, OperationId, &'b [Term], &'b [Stmt]),
) {
    for (at, stmt) in block.iter().enumerate() {
        let rest = &block[at + 1..];
        if let Stmt::Run { operation, args, results } = stmt
            && let [var] = results.as_slice()
            && all[var] == 1 + census(rest).get(var).unwrap_or(&0)
            && Definitions::of(rest).all(*var).is_empty()
        {
            visit(*var, *operation, args, rest);
        }
        stmt.blocks().into_iter().for_each(|inner| dominating(inner, all, visit));
    }
}

/// Whether the statements do more with the array than index it, take its length, or test it for null.
fn escapes(fragment: &Fragment, block: &[Stmt], array: VarId) -> bool {
    let reads = |id: OperationId, args: &[Term]| {
        matches!(fragment.operation(id).code, Code::Index | Code::Length) && args[0].as_var() == Some(array)
    };
    let mut harmless = 0;
    walk(block, &mut |stmt| {
        harmless += usize::from(matches!(stmt, Stmt::Run { operation, args, .. } if reads(*operation, args)));
        for term in stmt.terms() {
            term.walk(&mut |part| {
                let is_read = matches!(part.kind(), Kind::Op(Op::Apply(id), args) if reads(*id, args));
                harmless += usize::from(is_read || tested_for_null(part) == Some(array));
            });
        }
    });
    harmless < *census(block).get(&array).unwrap_or(&0)
}

fn tested_for_null(term: &Term) -> Option<VarId> {
    term.operands(Op::Eq).filter(|sides| *sides[1].kind() == Kind::Null)?[0].as_var()
}

fn string() -> Type {
    Type::Ref(JavaType::string())
}

impl Writer<'_> {
    /// Declares the body's rows in front of its loop. Says whether one of them splits `line`, a file's.
    pub fn declare_rows(&mut self, body: &[Stmt], line: Option<VarId>, slice: &str, out: &mut Lines) -> bool {
        let (fragment, splits) = (self.fragment, splits(self.fragment, body));
        let mut rows = Rows::default();
        if splits.is_empty() {
            return false;
        }
        dominating(body, &census(body), &mut |var, operation, args, rest| {
            if splits.contains_key(&var) && !escapes(fragment, rest, var) {
                rows.unbuilt.insert(var);
            } else if fragment.operation(operation).code == Code::Index
                && let Some(array) = args[0].as_var().filter(|array| rows.unbuilt.contains(array))
                && (args[1].as_int().is_some()
                    || args[1].as_var().is_some_and(|index| Definitions::of(rest).all(index).is_empty()))
            {
                rows.fields.insert(var, (array, args[1].clone()));
            }
        });
        let class = Type::Ref(support("Row"));
        for (array, split) in &splits {
            let name = match self.variable(*array).name.as_str() {
                "" => self.names.fresh("fields"),
                own => self.names.with_role(own, "Row"),
            };
            rows.objects.insert(*array, self.declare(name, &class, self.created(&class, &split.row_arguments()), out));
        }
        let line = line.filter(|line| splits.values().any(|split| split.text.as_var() == Some(*line)));
        rows.line = line.map(|line| (line, slice.to_owned()));
        self.scope.rows = rows;
        line.is_some()
    }

    /// Spells a `Run` that splits into a row, or that names a field. False for any other.
    pub fn run_on_row(&mut self, id: OperationId, args: &[Term], var: VarId, out: &mut Lines) -> bool {
        let rows = &self.scope.rows;
        if let Some((array, index)) = rows.fields.get(&var) {
            let (row, index) = (&rows.objects[array], self.term(index));
            out.push(format!("{row}.require({index});"));
            let value = row.dot(format!("get({index})"), &string());
            self.scope.leaves.insert(Kind::Var(var), value);
            return true;
        }
        let Some(row) = rows.objects.get(&var).cloned() else { return false };
        let text = match &rows.line {
            Some((line, slice)) if args[0].as_var() == Some(*line) => slice.clone(),
            _ => self.types.exactly(self.term(&args[0]), &string()).text,
        };
        if rows.unbuilt.contains(&var) {
            out.push(format!("{row}.split({text});"));
            self.scope.leaves.insert(Kind::Var(var), row);
        } else {
            let array = row.dot(format!("split({text}).toArray()"), &self.fragment.operation(id).results[0]);
            self.define(var, array, "split", out);
        }
        true
    }

    /// The row and the index, if the term is a field.
    pub fn row_field(&self, term: &Term) -> Option<(&Expr, Expr)> {
        let (array, index) = match term.kind() {
            Kind::Var(var) => self.scope.rows.fields.get(var).map(|(array, index)| (*array, index))?,
            Kind::Op(Op::Apply(id), args) if self.fragment.operation(*id).code == Code::Index => {
                (args[0].as_var()?, &args[1])
            }
            _ => return None,
        };
        self.scope.rows.unbuilt.contains(&array).then(|| (&self.scope.rows.objects[&array], self.term(index)))
    }

    /// An operation that a row does without a string. `None` for any other.
    pub fn applied_to_row(&self, id: OperationId, args: &[Term]) -> Option<Expr> {
        let (operation, rows) = (self.fragment.operation(id), &self.scope.rows);
        let row = || args[0].as_var().filter(|array| rows.unbuilt.contains(array)).map(|array| &rows.objects[&array]);
        let result = operation.results.first()?;
        match (&operation.code, args) {
            (Code::Index, _) => Some(row()?.dot(format!("get({})", self.term(&args[1])), result)),
            (Code::Length, _) => Some(row()?.dot("length()", result)),
            (Code::Equals, [left, right]) => {
                // The other way round, a receiver that is a string gives the same answer.
                let swapped = || Some((self.row_field(right).filter(|_| *left.ty() == string())?, left));
                let ((row, index), other) = self.row_field(left).map(|field| (field, right)).or_else(swapped)?;
                let other = self.types.assignable(self.operand(other), &object());
                Some(row.dot(format!("is({index}, {other})"), result))
            }
            (Code::Expr(pieces), [text]) => {
                let [Piece::Class(class), Piece::Text(method), ..] = pieces.as_slice() else { return None };
                let is_parser = PARSERS.iter().any(|parser| class.is_class(parser.0) && method == parser.1);
                let (row, index) = self.row_field(text).filter(|_| is_parser)?;
                Some(row.dot(format!("{}({index})", &method[1..]), result))
            }
            _ => None,
        }
    }

    /// A number with the sign of `compareTo`'s, if one side is a field.
    pub fn compared_with_row(&self, left: &Term, right: &Term) -> Option<Expr> {
        let compared = |field: &Term, other: &Term| {
            let (row, index) = self.row_field(field).filter(|_| *other.ty() == string())?;
            Some(row.dot(format!("compare({index}, {})", self.typed(other)), &Type::INT))
        };
        compared(left, right).or_else(|| Some(compared(right, left)?.prefixed('-')))
    }

    /// Whether the condition only says that a row or a field is not null, which none is.
    pub fn is_sure_of_row(&self, cond: &Term) -> bool {
        let rows = &self.scope.rows;
        let tested = cond.operands(Op::Not).and_then(|operands| tested_for_null(&operands[0]));
        tested.is_some_and(|var| rows.unbuilt.contains(&var) || rows.fields.contains_key(&var))
    }
}
