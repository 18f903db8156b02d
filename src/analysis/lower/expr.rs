//! Expressions.

use super::build::{NULL_POINTER, Opaque, pieces};
use super::env::Event;
use super::flow::Flow;
use super::operators::{constant, string, test};
use super::provenance::{Provenance, Value};
use super::sizes::tested_for_zero;
use super::{Lowered, Lowering};
use crate::analysis::syntax::unparenthesised;
use crate::ir::{Code, JavaType, Op, Piece, Prim, SLIGHT_LENGTH, Term, Type};
use crate::java::ast::{BinaryOp, Expr, ExprKind, Pattern, Span, Symbol};

pub const BOOLEAN: JavaType = JavaType::Prim(Prim::Boolean);
pub const INT: JavaType = JavaType::Prim(Prim::Int);

impl<'p> Lowering<'_, 'p> {
    pub(super) fn expr(&mut self, expr: &'p Expr) -> Lowered<Value> {
        self.pointing(expr.span, |this| this.value_of(expr, true))
    }

    /// For its effects alone.
    pub(super) fn discard(&mut self, expr: &'p Expr) -> Lowered<()> {
        self.pointing(expr.span, |this| this.value_of(expr, false)).map(drop)
    }

    pub(super) fn expr_as(&mut self, expr: &'p Expr, ty: &JavaType) -> Lowered<Value> {
        let value = self.expr(expr)?;
        self.convert(value, ty)
    }

    /// One of the values of a conditional or a `switch` of type `ty`. If that is floating and is then converted again,
    /// javac may skip the rounding to it. So the plan takes only whole numbers that need none.
    pub(super) fn alternative(&mut self, expr: &'p Expr, ty: &JavaType) -> Lowered<Value> {
        let value = self.expr(expr)?;
        let exact_bits = match (value.ty.boxed().unboxed(), ty.prim()) {
            (Some(Prim::Int | Prim::Long), Some(Prim::Float)) => f32::MANTISSA_DIGITS,
            (Some(Prim::Long), Some(Prim::Double)) => f64::MANTISSA_DIGITS,
            _ => return self.convert(value, ty),
        };
        let whole = self.unbox(value)?;
        let (wide, limit) = (whole.cast(Prim::Long), |sign: i64| Term::int(sign << exact_bits, Prim::Long));
        let is_exact = test(Op::Le, &limit(-1), &wide).conjoin(&test(Op::Le, &wide, &limit(1)));
        self.require(is_exact, "a large whole number is chosen beside a floating-point one");
        self.convert(Value::primitive(whole), ty)
    }

    pub(super) fn condition(&mut self, expr: &'p Expr) -> Lowered<Term> {
        Ok(self.expr_as(expr, &BOOLEAN)?.term)
    }

    /// From left to right, after those in `values`.
    pub(super) fn operands(&mut self, mut values: Vec<Value>, exprs: &'p [Expr]) -> Lowered<Vec<Value>> {
        for expr in exprs {
            let value = self.holding(&mut values, |this| this.expr(expr))?;
            values.push(value);
        }
        Ok(values)
    }

    fn value_of(&mut self, expr: &'p Expr, used: bool) -> Lowered<Value> {
        self.within_limits()?;
        if let Some(value) = &expr.constant {
            return Ok(constant(value, &expr.ty));
        }
        if let Some(next) = self.frame().elements.get(&expr.span).cloned() {
            return self.take(next);
        }
        match &expr.kind {
            ExprKind::Null => Ok(Value::plain(Term::null(Type::Ref(JavaType::object())), JavaType::object())),
            ExprKind::Paren(inner) => self.value_of(inner, used),
            ExprKind::Select { target, symbol: Symbol::Length, .. } => {
                let array = self.expr(target)?;
                Ok(self.length(array))
            }
            ExprKind::Name { .. } | ExprKind::Select { .. } | ExprKind::Index { .. } => {
                let place = self.place(expr)?;
                self.load(&place)
            }
            ExprKind::This { qualified } => {
                let class = self.class_of(&expr.ty).filter(|_| *qualified).unwrap_or(self.frame().class);
                self.instance(class)
            }
            ExprKind::ClassLiteral => {
                // `int.class` has the type of `Integer.class`.
                let class = expr.ty.args().first().filter(|_| self.text(expr.span).starts_with(char::is_uppercase));
                let Some(class) = class else { return self.quote_expr(expr) };
                let code = Code::Expr(vec![Piece::Text(format!("{}.class", class.erased()))]);
                Ok(self.evaluate(Opaque::total("class", code, vec![], self.type_of(expr)?), Provenance::default()))
            }
            ExprKind::Call { .. } => self.call(expr, used),
            ExprKind::New { .. } => self.construct(expr),
            ExprKind::NewArray { dimensions, elements, .. } => self.new_array(expr, dimensions, elements.as_deref()),
            ExprKind::Unary { op, operand } => {
                let operand = self.expr(operand)?;
                self.unary(*op, operand)
            }
            ExprKind::Step { target, increment, prefix } => {
                let op = if *increment { BinaryOp::Add } else { BinaryOp::Sub };
                let one = |_: &mut Self| Ok(Value::primitive(Term::int(1, Prim::Int)));
                let (old, new) = self.update(target, op, one, used)?;
                Ok(if *prefix { new } else { old })
            }
            ExprKind::Assign { target, op: Some(op), value } => {
                Ok(self.update(target, *op, |this| this.expr(value), used)?.1)
            }
            ExprKind::Assign { target, op: None, value } => {
                let place = self.place(target)?;
                let place = self.pinned(place);
                let value = self.expr_as(value, &self.type_of(target)?)?;
                let value = if used { self.settled(value) } else { value };
                self.store(&place, value.clone())?;
                Ok(value)
            }
            ExprKind::Binary { op: BinaryOp::Add, .. } if expr.ty.is_string() => self.concatenation(expr),
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let (left, decided) = (self.condition(left)?, *op == BinaryOp::Or);
                let cond = if decided { left.negated() } else { left };
                let otherwise = |_: &mut Self| Ok(Value::primitive(Term::bool(decided)));
                self.choose(cond, &BOOLEAN, |this| this.expr_as(right, &BOOLEAN), otherwise)
            }
            ExprKind::Binary { op, left, right } => {
                if let Some(comparison) = self.ordering(*op, left, right)? {
                    return Ok(Value::primitive(comparison));
                }
                self.frame_mut().tested_for_zero = tested_for_zero(*op, left, right);
                let mut held = [self.expr(left)?];
                // A handler may take a null here, which `holding` would leave to the original loop.
                if self.catches(NULL_POINTER) && !matches!(op, BinaryOp::Eq | BinaryOp::Ne) {
                    held[0] = Value::primitive(self.unbox(held[0].clone())?);
                }
                let right = self.holding(&mut held, |this| this.expr(right))?;
                let [left] = held;
                self.binary(*op, left, right)
            }
            ExprKind::Conditional { cond, then, otherwise } => {
                let (cond, ty) = (self.condition(cond)?, self.type_of(expr)?);
                self.choose(cond, &ty, |this| this.alternative(then, &ty), |this| this.alternative(otherwise, &ty))
            }
            ExprKind::Cast(operand) => {
                let operand = self.expr(operand)?;
                if self.type_of(expr)?.erased() != expr.ty.erased() || matches!(expr.ty, JavaType::Intersection(_)) {
                    return Err(self.unsupported("a cast to a type that the loop cannot name"));
                }
                self.cast(operand, &self.type_of(expr)?)
            }
            ExprKind::InstanceOf { operand, pattern } => self.instance_of(expr, operand, pattern.as_deref()),
            ExprKind::Switch(switch) => self.switch_expr(switch, &self.type_of(expr)?),
            ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => Err(self.unsupported("a function kept as a value")),
            ExprKind::Literal | ExprKind::Super { .. } | ExprKind::Type => Err(self.unresolved(expr.span)),
        }
    }

    pub(super) fn length(&mut self, array: Value) -> Value {
        let length = Opaque::total("length", Code::Length, vec![array], INT);
        self.evaluate(Opaque { has_receiver: true, ..length }, Provenance::default())
    }

    /// A compound assignment: the old value and the new.
    fn update(
        &mut self,
        target: &'p Expr,
        op: BinaryOp,
        operand: impl FnOnce(&mut Self) -> Lowered<Value>,
        used: bool,
    ) -> Lowered<(Value, Value)> {
        let (place, ty) = (self.place(target)?, self.type_of(target)?);
        let place = self.pinned(place);
        let old = self.pointing(target.span, |this| this.load(&place))?;
        let mut held = [if used { self.settled(old) } else { old }];
        let operand = self.holding(&mut held, operand)?;
        let [old] = held;
        let new = match ty.prim().or_else(|| ty.unboxed()) {
            Some(_) => self.binary(op, old.clone(), operand)?,
            None if ty.is_string() => string(self.text_of(old.clone())?.concat(&self.text_of(operand)?)),
            None => return Err(self.unsupported("`+=` on a variable that may hold more than strings")),
        };
        let new = self.convert(new, &ty)?;
        let new = if used { self.settled(new) } else { new };
        self.pointing(target.span, |this| this.store(&place, new.clone()))?;
        Ok((old, new))
    }

    /// Some versions of javac evaluate all operands before they call any `toString`, so both orders must agree.
    fn concatenation(&mut self, expr: &'p Expr) -> Lowered<Value> {
        let (mut held, mut converted, mut may_be_caught) = (None::<Value>, Vec::<Event>::new(), false);
        for part in joined(expr) {
            let text = self.holding(held.as_mut_slice(), |this| {
                let (position, first) = (this.block.len(), this.events.len());
                let value = this.expr(part)?;
                let clashes = |later: &Event| converted.iter().any(|earlier| earlier.clashes_with(later));
                if this.events[first..].iter().any(clashes) || may_be_caught && this.block.len() > position {
                    return Err(this.unsupported("a concatenation that depends on when `toString` is called"));
                }
                let (position, first) = (this.block.len(), this.events.len());
                let is_watched = !this.catching.is_empty() && !this.is_jdk_value(&value.ty);
                let text = this.text_of(value)?;
                converted.extend_from_slice(&this.events[first..]);
                may_be_caught |= is_watched && this.block[position..].iter().any(Flow::may_throw);
                Ok(text)
            })?;
            let text = match held {
                Some(before) => self.shallow(before.term.concat(&text)),
                None => text,
            };
            held = Some(Value::plain(text, JavaType::string()));
        }
        held.map(|text| string(text.term)).ok_or_else(|| self.unresolved(expr.span))
    }

    fn new_array(&mut self, expr: &'p Expr, dimensions: &'p [Expr], elements: Option<&'p [Expr]>) -> Lowered<Value> {
        let ty = self.type_of(expr)?;
        if ty.erased() != expr.ty.erased() {
            return Err(self.unsupported("an array of a type that the loop cannot name"));
        }
        let (spelled, mut args) = (ty.erased().to_string(), vec![]);
        let each = elements.and(ty.component()).unwrap_or(&INT).clone();
        for operand in elements.unwrap_or(dimensions) {
            let value = self.holding(&mut args, |this| this.expr_as(operand, &each))?;
            args.push(value);
        }
        let (base, brackets) = spelled.split_at(spelled.find('[').unwrap_or(spelled.len()));
        let rest = match elements {
            Some(_) => format!("{brackets} {{ {} }})", vec!["{}"; args.len()].join(", ")),
            None => brackets.replacen("[]", "[{}]", args.len()) + ")",
        };
        let code = Code::Expr([Piece::Text(format!("(new {base}"))].into_iter().chain(pieces(&rest)).collect());
        let spot = self.spot(expr.span.start);
        let from = args.iter().fold(Provenance::default(), |all, arg| all.join(&arg.from)).wrapped(spot.clone());
        self.obligations.plain_allocations.insert(spot.clone());
        let on_heap = self.allocate(&spot);
        self.spend(20);
        let size = args.iter().try_fold(1i64, |size, length| size.checked_mul(length.term.as_int()?));
        let is_costly = elements.is_none() && size.is_none_or(|size| size > SLIGHT_LENGTH);
        let array = self.evaluate(
            Opaque { may_throw: true, allocates: true, on_heap, is_costly, ..Opaque::total("new", code, args, ty) },
            from,
        );
        Ok(array)
    }

    fn instance_of(&mut self, expr: &'p Expr, operand: &'p Expr, pattern: Option<&'p Pattern>) -> Lowered<Value> {
        let class = match pattern {
            Some(Pattern::Binding(variable)) if self.variable_type(variable)?.erased() == variable.ty.erased() => {
                variable.ty.erased().to_string()
            }
            None => {
                let rest = self.text(Span { start: operand.span.end, end: expr.span.end }).trim_start();
                let class = rest.strip_prefix("instanceof").filter(|class| !class.contains(['/', '\r', '\n']));
                let class = class.map(str::trim).and_then(|class| self.respelled(class));
                class.ok_or_else(|| self.unsupported("this `instanceof`"))?
            }
            Some(pattern @ Pattern::Record { .. }) => return self.record_pattern(operand, pattern),
            _ => return Err(self.unsupported("this `instanceof`")),
        };
        let object = self.expr(operand)?;
        let object = Value { ty: JavaType::object(), ..self.settled(object) };
        let code =
            Code::Expr(vec![Piece::Text("(".into()), Piece::Arg(0), Piece::Text(format!(" instanceof {class})"))]);
        let holds =
            self.evaluate(Opaque::total("instanceof", code, vec![object.clone()], BOOLEAN), Provenance::default());
        if let Some(Pattern::Binding(variable)) = pattern {
            let ty = self.variable_type(variable)?;
            let null = |_: &mut Self| Ok(Value::plain(Term::null(Type::of(&ty)), ty.clone()));
            let bound = self.choose(holds.term.clone(), &ty, |this| this.cast(object, &ty), null)?;
            self.declare_local(variable, Some(bound))?;
        }
        Ok(holds)
    }
}

/// The operands of a concatenation from left to right, with those of the concatenations among them.
fn joined(expr: &Expr) -> Vec<&Expr> {
    let (mut parts, mut pending) = (vec![], vec![expr]);
    while let Some(part) = pending.pop().map(unparenthesised) {
        match &part.kind {
            ExprKind::Binary { op: BinaryOp::Add, left, right } if part.ty.is_string() && part.constant.is_none() => {
                pending.extend([&**right, &**left]);
            }
            _ => parts.push(part),
        }
    }
    parts
}
