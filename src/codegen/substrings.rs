//! A split's array as a `casper.runtime.Row`, and a matcher as a `Match`. Their parts become strings only where a string
//! is needed.

use std::collections::BTreeMap;

use super::cuts::{Cuts, Use, makes_matcher, splits, tested_for_null, use_of};
use super::lines::Lines;
use super::syntax::Expr;
use super::types::{object, support};
use super::writer::Writer;
use crate::ir::{Code, JavaType, Kind, Op, OperationId, Piece, Stmt, Term, Type, VarId, walk};

const PARSERS: [(&str, &str); 3] =
    [("java.lang.Integer", ".parseInt"), ("java.lang.Long", ".parseLong"), ("java.lang.Double", ".parseDouble")];

/// Those of one slice's loop.
#[derive(Clone, Default)]
pub struct Substrings {
    /// The Java variable for each, by the result of its `split` or `matcher`.
    objects: BTreeMap<VarId, Expr>,
    cuts: Cuts,
    /// A file's line, and the slice that reads it.
    line: Option<(VarId, String)>,
}

impl Substrings {
    fn unbuilt(&self, owner: VarId) -> Option<&Expr> {
        self.objects.get(&owner).filter(|_| self.cuts.unbuilt.contains(&owner))
    }
}

fn string() -> Type {
    Type::Ref(JavaType::string())
}

impl Writer<'_> {
    /// Declares the body's rows and matches in front of its loop. Says whether one of them cuts `line`, a file's.
    pub fn declare_substrings(&mut self, body: &[Stmt], line: Option<VarId>, slice: &str, out: &mut Lines) -> bool {
        let (fragment, splits) = (self.fragment, splits(self.fragment, body));
        let mut own = Substrings { cuts: Cuts::of(fragment, body), ..Substrings::default() };
        walk(body, &mut |stmt| {
            let Stmt::Run { args, results, operation } = stmt else { return };
            let Some(var) = results.first() else { return };
            let (class, arguments, text) = match splits.get(var) {
                Some(split) => ("Row", split.row_arguments(), split.text),
                None if makes_matcher(fragment.operation(*operation)) && own.cuts.unbuilt.contains(var) => {
                    ("Match", String::new(), &args[1])
                }
                None => return,
            };
            let name = match self.variable(*var).name.as_str() {
                "" => self.names.fresh(class),
                name => self.names.with_role(name, class),
            };
            let class = Type::Ref(support(class));
            own.objects.insert(*var, self.declare(name, &class, self.created(&class, &arguments), out));
            if let Some(line) = line.filter(|line| text.as_var() == Some(*line)) {
                own.line = Some((line, slice.to_owned()));
            }
        });
        self.scope.substrings = own;
        self.scope.substrings.line.is_some()
    }

    /// Spells a `Run` that cuts a text, or that names a part. False for any other.
    pub fn run_on_substrings(&mut self, id: OperationId, args: &[Term], var: VarId, out: &mut Lines) -> bool {
        let (operation, own) = (self.fragment.operation(id), &self.scope.substrings);
        if let Some((owner, number)) = own.cuts.parts.get(&var) {
            let (owner, number) = (&own.objects[owner], self.term(number));
            out.push(format!("{owner}.require({number});"));
            let value = owner.dot(format!("get({number})"), &string());
            self.scope.leaves.insert(Kind::Var(var), value);
            return true;
        }
        let Some(owner) = own.objects.get(&var).cloned() else { return false };
        let text = |text: &Term| match &own.line {
            Some((line, slice)) if text.as_var() == Some(*line) => slice.clone(),
            _ => self.types.exactly(self.term(text), &string()).text,
        };
        let call = match makes_matcher(operation) {
            true => {
                format!("reset({}, {})", self.types.exactly(self.term(&args[0]), &operation.params[0]), text(&args[1]))
            }
            false => format!("split({})", text(&args[0])),
        };
        if own.unbuilt(var).is_some() {
            out.push(format!("{owner}.{call};"));
            self.scope.leaves.insert(Kind::Var(var), owner);
        } else {
            self.define(var, owner.dot(format!("{call}.toArray()"), &operation.results[0]), "split", out);
        }
        true
    }

    /// Its owner and its number, if the term is a part.
    pub fn substring(&self, term: &Term) -> Option<(&Expr, Expr)> {
        let (owner, number) = match term.kind() {
            Kind::Var(var) => self.scope.substrings.cuts.parts.get(var).map(|(owner, number)| (*owner, number))?,
            Kind::Op(Op::Apply(id), args) if use_of(self.fragment.operation(*id)) == Some(Use::Part) => {
                (args[0].as_var()?, &args[1])
            }
            _ => return None,
        };
        Some((self.scope.substrings.unbuilt(owner)?, self.term(number)))
    }

    /// An operation that needs no string. `None` for any other.
    pub fn applied_to_substrings(&self, id: OperationId, args: &[Term]) -> Option<Expr> {
        let operation = self.fragment.operation(id);
        let result = operation.results.first()?;
        if let Some(usage) = use_of(operation) {
            let owner = self.scope.substrings.unbuilt(args[0].as_var()?)?;
            let call = match usage {
                Use::Part => format!("get({})", self.term(&args[1])),
                Use::Length => "length()".to_owned(),
                Use::Attempt => format!("{}()", operation.name),
            };
            return Some(owner.dot(call, result));
        }
        match (&operation.code, args) {
            (Code::Equals, [left, right]) => {
                if let Some((owner, number)) = self.substring(left) {
                    let other = self.types.assignable(self.operand(right), &object());
                    return Some(owner.dot(format!("partEquals({number}, {other})"), result));
                }
                let (owner, number) = self.substring(right).filter(|_| *left.ty() == string())?;
                Some(owner.dot(format!("equalsPart({}, {number})", self.typed(left)), result))
            }
            (Code::Expr(pieces), [text]) => {
                let [Piece::Class(class), Piece::Text(method), ..] = pieces.as_slice() else { return None };
                let is_parser = PARSERS.iter().any(|parser| class.is_class(parser.0) && method == parser.1);
                let (owner, number) = self.substring(text).filter(|_| is_parser)?;
                Some(owner.dot(format!("{}({number})", &method[1..]), result))
            }
            _ => None,
        }
    }

    /// A number with the sign of `compareTo`'s, if one side is a part.
    pub fn compared_with_substring(&self, left: &Term, right: &Term) -> Option<Expr> {
        let compared = |part: &Term, other: &Term| {
            let (owner, number) = self.substring(part).filter(|_| *other.ty() == string())?;
            Some(owner.dot(format!("compare({number}, {})", self.typed(other)), &Type::INT))
        };
        compared(left, right).or_else(|| Some(compared(right, left)?.prefixed('-')))
    }

    /// `part == null`, if the term is a part.
    pub fn substring_is_null(&self, term: &Term) -> Option<Expr> {
        self.substring(term).map(|(owner, number)| owner.dot(format!("isNull({number})"), &Type::BOOL))
    }

    /// Whether the condition only says that a row, a match or a field is not null, which none is. A group may be.
    pub fn is_sure_of_substrings(&self, cond: &Term) -> bool {
        let own = &self.scope.substrings;
        let is_field =
            |var| own.cuts.parts.get(&var).is_some_and(|it| own.objects[&it.0].ty == Type::Ref(support("Row")));
        let tested = cond.operands(Op::Not).and_then(|operands| tested_for_null(&operands[0])?.as_var());
        tested.is_some_and(|var| own.unbuilt(var).is_some() || is_field(var))
    }
}
