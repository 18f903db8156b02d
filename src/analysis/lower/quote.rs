//! Code that does not touch the outputs, kept as the user's own text with holes for its variables.

use std::collections::BTreeMap;

use super::build::{NULL_POINTER, Opaque};
use super::opaque::Bases;
use super::provenance::Value;
use super::{Lowered, Lowering};
use crate::analysis::effects::{Base, Footprint};
use crate::analysis::liveness::usage;
use crate::analysis::syntax::Node;
use crate::ir::{Code, Constant, JavaType, Piece, Prim};
use crate::java::ast::{CaseLabel, Expr, ExprKind, LocalId, Span, Stmt, StmtKind, Symbol};
use crate::java::program::ClassId;

#[derive(Default)]
struct Quotation {
    /// What replaces parts of the text.
    holes: BTreeMap<Span, Vec<Piece>>,
    locals: Vec<String>,
    numbers: BTreeMap<LocalId, usize>,
    /// Declarations of the variables that come from outside.
    preamble: Vec<Piece>,
    args: Vec<Value>,
    bases: Bases,
    /// Outer variables that it assigns, with their types and whether that is certain.
    assigned: Vec<(LocalId, JavaType, bool)>,
}

fn text(text: &str) -> Piece {
    Piece::Text(text.to_owned())
}

impl Quotation {
    fn declare(&mut self, name: &str, ty: &JavaType, value: Option<Value>) -> usize {
        let number = self.locals.len();
        self.locals.push(name.to_owned());
        let start = match (value, ty.prim()) {
            (Some(value), _) => {
                self.args.push(value);
                Piece::Arg(self.args.len() - 1)
            }
            (None, Some(Prim::Boolean)) => text("false"),
            (None, prim) => text(prim.map_or("null", |_| "0")),
        };
        self.preamble.extend([text(&format!("{ty} ")), Piece::Local(number), text(" = "), start, text(";\n")]);
        number
    }
}

impl<'p> Lowering<'_, 'p> {
    /// Names of types mean the same here as at the loop.
    pub(super) fn may_quote(&self) -> bool {
        let is_generic =
            |node: Node| node.declared().iter().any(|variable| self.declarable(&variable.ty) != variable.ty);
        self.frame().class == self.frames[0].class
            && (!self.is_inlined() || !self.frame().scope.descendants().any(is_generic))
            && !self.is_this_retyped()
    }

    pub(super) fn quote_expr(&mut self, expr: &'p Expr) -> Lowered<Value> {
        let footprint = self.effects.of_expr(self.frame().file, expr).map_err(|why| self.impure(why))?;
        let name = if let ExprKind::Call { name, .. } = &expr.kind { name } else { "code" };
        self.quote(Node::Expr(expr), name, &footprint, self.type_of(expr)?)
    }

    pub(super) fn quote_stmt(&mut self, stmt: &'p Stmt) -> Lowered<()> {
        let footprint = self.effects.of_stmt(self.frame().file, stmt).map_err(|why| self.impure(why))?;
        self.quote(Node::Stmt(stmt), "block", &footprint, JavaType::Void).map(drop)
    }

    fn quote(&mut self, code: Node<'p>, name: &str, footprint: &Footprint, ty: JavaType) -> Lowered<Value> {
        if !self.may_quote() {
            return Err(self.unsupported("this code in a method of another class"));
        }
        // The lambda's variables get other names, and the exception's message would show them.
        if footprint.sees_null_pointer && code.expressions().any(|it| matches!(it.kind, ExprKind::Lambda { .. })) {
            return Err(self.unsupported("a lambda that runs under a handler which looks at any exception"));
        }
        let mut quotation = Quotation::default();
        quotation.bases.spot = self.spot(code.span().end);
        for node in code.descendants() {
            self.open_holes(node, code, &mut quotation)?;
        }
        // On a raw type, the text could select other overloads.
        if quotation.args.iter().any(|value| self.is_spelt_raw(&value.ty)) {
            return Err(self.unsupported("this use of an inner object of a generic class"));
        }
        if !self.catching.is_empty() && !quotation.assigned.is_empty() {
            return Err(self.unsupported("this code inside a `try`"));
        }
        let mut results: Vec<JavaType> = Some(ty).filter(|ty| *ty != JavaType::Void).into_iter().collect();
        let (has_value, mut pieces) = (!results.is_empty(), quotation.preamble.clone());
        pieces.extend(results.iter().flat_map(|_| [Piece::Result(0), text(" = ")]));
        pieces.extend(self.filled(code.span(), &quotation.holes));
        pieces.extend(matches!(code, Node::Expr(_)).then(|| text(";")));
        for (local, ty, _) in &quotation.assigned {
            pieces.extend([
                text("\n"),
                Piece::Result(results.len()),
                text(" = "),
                Piece::Local(quotation.numbers[local]),
                text(";"),
            ]);
            results.push(ty.clone());
        }
        let block = Code::Block { pieces, locals: quotation.locals };
        let operation = Opaque {
            results: results.clone(),
            may_throw: true,
            ..Opaque::total(name, block, quotation.args, JavaType::Void)
        };
        let (operation, from) = self.described(operation, footprint, &quotation.bases)?;
        let terms = self.perform(operation);
        let mut values: Vec<Value> =
            terms.into_iter().zip(results).map(|(term, ty)| self.typed(term, ty, from.clone())).collect();
        if self.phase != super::Phase::Step {
            values = values.into_iter().map(|value| self.computed_input(value)).collect();
        }
        let value = if has_value { values.remove(0) } else { Value::void() };
        for ((local, _, is_certain), value) in quotation.assigned.into_iter().zip(values) {
            self.write_local(local, value)?;
            if !is_certain {
                self.env.assigned.remove(&local);
            }
        }
        Ok(value)
    }

    fn open_holes(&mut self, node: Node<'p>, code: Node<'p>, quotation: &mut Quotation) -> Lowered<()> {
        for variable in node.declared() {
            quotation.numbers.insert(variable.id, quotation.locals.len());
            quotation.holes.insert(variable.name_span, vec![Piece::Local(quotation.locals.len())]);
            quotation.locals.push(variable.name.clone());
        }
        if let Node::Stmt(Stmt { kind: StmtKind::Switch(switch), .. })
        | Node::Expr(Expr { kind: ExprKind::Switch(switch), .. }) = node
        {
            let labels = switch.cases.iter().flat_map(|case| &case.labels);
            quotation.holes.extend(labels.filter_map(|label| match label {
                CaseLabel::Value(value) => Some((value.span, vec![constant(value)?])),
                _ => None,
            }));
        }
        let expr = match node {
            Node::Class(_) => return Err(self.unsupported("a class declared inside the loop")),
            Node::Stmt(Stmt { kind: StmtKind::Try { catches, .. }, .. }) => {
                let null = JavaType::class(NULL_POINTER, vec![]);
                let mut looking = catches.iter().filter(|catch| Node::Stmt(&catch.body).uses(catch.variable.id) > 0);
                let sees_null = looking.any(|catch| catch.types.iter().any(|ty| self.may_coincide(ty, &null)));
                return if sees_null { Err(self.unsupported("a handler that looks at any exception")) } else { Ok(()) };
            }
            Node::Expr(expr) => expr,
            _ => return Ok(()),
        };
        let before = Span { end: expr.span.start, ..expr.span };
        let (span, hole) = match (&expr.kind, &expr.constant) {
            _ if self.frame().elements.contains_key(&expr.span) => {
                return Err(self.unsupported("an iterator used here"));
            }
            (ExprKind::Literal, Some(Constant::Str(units))) => (expr.span, vec![text(&literal(units))]),
            (ExprKind::Name { symbol: Symbol::Local(local), name }, _) => {
                let hole = || self.outer_hole(*local, name, expr, code, quotation).map(Piece::Local);
                (expr.span, vec![constant(expr).map_or_else(hole, Ok)?])
            }
            (ExprKind::Name { symbol: Symbol::Field(id), .. }, _) => {
                let field = self.program.field(*id);
                match constant(expr).filter(|_| !field.is_static) {
                    Some(value) => (expr.span, vec![value]),
                    None => (before, self.qualification(field.owner, field.is_static, quotation)?),
                }
            }
            (ExprKind::Call { target: None, method: Some(id), .. }, _) => {
                let method = self.program.method(*id);
                if self.may_pick_another(*id, expr) {
                    return Err(self.unsupported("a call that would select another overload here"));
                }
                (before, self.qualification(method.owner, method.is_static, quotation)?)
            }
            (ExprKind::This { .. }, _) => {
                let this = self.expr(expr)?;
                (expr.span, vec![self.this_hole(this, quotation)?])
            }
            (ExprKind::Super { .. }, _) => return Err(self.unsupported("`super` in code that is kept as it is")),
            (ExprKind::New { constructor: Some(id), outer: None, .. }, _)
            | (ExprKind::MethodRef { method: Some(id), .. }, _) => {
                let method = self.program.method(*id);
                let class = self.program.class(method.owner);
                let captures = method.name == "<init>" && (class.is_inner || class.is_local);
                return if captures { Err(self.unsupported("an inner object made here")) } else { Ok(()) };
            }
            _ => return Ok(()),
        };
        quotation.holes.insert(span, hole);
        Ok(())
    }

    fn qualification(&mut self, owner: ClassId, is_static: bool, quotation: &mut Quotation) -> Lowered<Vec<Piece>> {
        Ok(match is_static {
            true if self.may_name(owner) => vec![Piece::Class(self.class_type(owner)), text(".")],
            true => vec![],
            false => {
                let this = self.implicit_receiver(owner)?;
                vec![self.this_hole(this, quotation)?, text(".")]
            }
        })
    }

    /// A footprint has one base for `this` and its enclosing instances, so a guard could check only one of them.
    fn this_hole(&self, this: Value, quotation: &mut Quotation) -> Lowered<Piece> {
        if quotation.bases.values.entry(Base::This).or_insert_with(|| this.clone()).term != this.term {
            return Err(self.unsupported("this code, which uses both an inner object and the object around it"));
        }
        Ok(Piece::Local(quotation.declare("self", &this.ty.clone(), Some(this))))
    }

    fn outer_hole(
        &mut self,
        local: LocalId,
        name: &str,
        used: &Expr,
        code: Node<'p>,
        quotation: &mut Quotation,
    ) -> Lowered<usize> {
        if let Some(number) = quotation.numbers.get(&local) {
            return Ok(*number);
        }
        let (usage, is_assigned) = (usage(code, local), code.assigned().contains(&local));
        let is_unset =
            self.is_outer(local) && !self.env.assigned.contains(&local) && !self.facts.carried.contains(&local);
        let is_needed = usage.reads || usage.keeps && (!is_unset || self.outlives_loop(local));
        let value = is_needed.then(|| self.read_local(local)).transpose()?;
        let ty = value.as_ref().map_or_else(|| self.type_of(used), |value| Ok(value.ty.clone()))?;
        // With another type, the text could select other overloads.
        if ty.erased() != used.ty.erased() || self.declarable(&used.ty) != used.ty.upper_bound() {
            return Err(self.unsupported(&format!("this use of `{name}`, whose type the loop cannot name")));
        }
        quotation.bases.values.insert(Base::Local(local), value.clone().unwrap_or_else(Value::void));
        quotation.assigned.extend(is_assigned.then(|| (local, ty.clone(), is_needed || !usage.keeps)));
        let number = quotation.declare(name, &ty, value);
        quotation.numbers.insert(local, number);
        Ok(number)
    }

    /// The text with its holes, indented from column 0.
    fn filled(&self, span: Span, holes: &BTreeMap<Span, Vec<Piece>>) -> Vec<Piece> {
        let before = self.text(Span { start: 0, end: span.start });
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let indentation = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
        let plain = |start, end| {
            Piece::Text(
                self.text(Span { start, end }).replace("\r\n", "\n").replace('\r', "\n").replace(&indentation, "\n"),
            )
        };
        let (mut pieces, mut position) = (vec![], span.start);
        for (hole, content) in holes.iter() {
            if hole.start >= position {
                pieces.push(plain(position, hole.start));
                // In `case(1)`, only the hole's parenthesis keeps the number apart from the keyword.
                let is_word = |letter: char| letter.is_alphanumeric();
                let follows_word = self.text(Span { start: span.start, end: hole.start }).ends_with(is_word);
                let precedes_word =
                    hole.start < hole.end && self.text(Span { start: hole.end, end: span.end }).starts_with(is_word);
                pieces.extend(follows_word.then(|| text(" ")));
                pieces.extend(content.iter().cloned());
                pieces.extend(precedes_word.then(|| text(" ")));
                position = hole.end;
            }
        }
        pieces.push(plain(position, span.end));
        pieces
    }
}

/// A copy of a constant variable would be no constant, nor would `self.field`. That changes what `case` and `?:` make
/// of it.
fn constant(expr: &Expr) -> Option<Piece> {
    let (Some(Constant::Float(bits)), Some(prim)) = (&expr.constant, expr.ty.prim()) else {
        return spelled_constant(expr).map(Piece::Text);
    };
    let number = match f64::from_bits(*bits) {
        value if value.is_nan() => "(0.0 / 0)".to_owned(),
        value if value.is_infinite() => format!("({:?} / 0)", value.signum()),
        value => format!("{value:?}"),
    };
    Some(Piece::Text(format!("(({}) {number})", prim.keyword())))
}

/// A constant other than a floating-point number, as an expression of the same type.
pub fn spelled_constant(expr: &Expr) -> Option<String> {
    Some(match (expr.constant.as_ref()?, expr.ty.prim()) {
        (Constant::Bool(value), _) => value.to_string(),
        (Constant::Str(units), _) => literal(units),
        (Constant::Int(value), Some(Prim::Int)) if *value >= 0 => value.to_string(),
        (Constant::Int(value), Some(prim)) => format!("(({}) {value}L)", prim.keyword()),
        _ => return None,
    })
}

/// A string literal on one line, which indentation cannot change.
fn literal(units: &[u16]) -> String {
    let escaped = units.iter().map(|unit| match u8::try_from(*unit) {
        Ok(byte @ (b'"' | b'\\')) => format!("\\{}", char::from(byte)),
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        Ok(byte) => format!("\\{byte:03o}"),
        Err(_) => format!("\\u{unit:04x}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
