//! Java's conversions and operators.

use super::build::{NULL_POINTER, Opaque, pieces};
use super::opaque::Bases;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering};
use crate::ir::{Code, Constant, JavaType, Kind, Op, Piece, Prim, Reason, Term, Type};
use crate::java::ast::{BinaryOp, UnaryOp};

pub fn constant(value: &Constant, ty: &JavaType) -> Value {
    Value::plain(Term::new(Kind::Const(value.clone()), Type::of(ty)), ty.clone())
}

pub fn test(op: Op, a: &Term, b: &Term) -> Term {
    let is_choice = |term: &&[Term]| term[1..].iter().all(|part| part.as_int().is_some());
    match (a.operands(Op::Cond).filter(is_choice), b.operands(Op::Cond).filter(is_choice)) {
        (Some([cond, x, y]), _) if b.as_int().is_some() => {
            return cond.choose(&test(op, x, b), &test(op, y, b), &Type::BOOL);
        }
        (_, Some([cond, x, y])) if a.as_int().is_some() => {
            return cond.choose(&test(op, a, x), &test(op, a, y), &Type::BOOL);
        }
        _ => {}
    }
    match (op, a.as_int().zip(b.as_int())) {
        (Op::Eq, Some((a, b))) => Term::bool(a == b),
        (Op::Lt, Some((a, b))) => Term::bool(a < b),
        (Op::Le, Some((a, b))) => Term::bool(a <= b),
        _ => Term::op(op, vec![a.clone(), b.clone()], Type::BOOL),
    }
}

/// An operator whose operands and result have one type.
pub fn arithmetic(op: Op, a: &Term, b: &Term) -> Term {
    Term::op(op, vec![a.clone(), b.clone()], a.ty().clone())
}

pub fn string(text: Term) -> Value {
    Value::plain(Term::op(Op::String, vec![text], Type::Ref(JavaType::string())), JavaType::string())
}

fn numeric(ty: &JavaType) -> Option<Prim> {
    ty.prim().or_else(|| ty.unboxed())
}

fn promoted(prim: Prim) -> Prim {
    if prim == Prim::Boolean { prim } else { prim.max(Prim::Int) }
}

impl Lowering<'_, '_> {
    /// By assignment, or by a cast between primitives.
    pub(super) fn convert(&mut self, value: Value, to: &JavaType) -> Lowered<Value> {
        let term = match (value.ty.prim(), to.prim()) {
            (_, Some(prim)) => self.unbox(value)?.cast(prim),
            (Some(own), None) => {
                let prim = to.unboxed().unwrap_or(own);
                Term::op(Op::Box, vec![value.term.cast(prim)], Type::Ref(JavaType::Prim(prim).boxed()))
            }
            (None, None) if *value.term.kind() == Kind::Null => Term::null(Type::of(to)),
            (None, None) => return Ok(self.typed(value.term, to.clone(), value.from)),
        };
        Ok(Value::plain(term, to.clone()))
    }

    pub(super) fn unbox(&mut self, value: Value) -> Lowered<Term> {
        if value.ty.prim().is_some() {
            return Ok(value.term);
        }
        let prim = value.ty.unboxed().ok_or_else(|| self.unsupported("this conversion"))?;
        if self.catches(NULL_POINTER) && !self.env.is_present(&value.term) {
            return Ok(self.checked(Op::Unbox, vec![value], prim));
        }
        self.require_present(&value.term);
        Ok(value.term.unboxed(prim))
    }

    fn checked(&mut self, op: Op, args: Vec<Value>, result: Prim) -> Term {
        let operation = Opaque::total("checked", Code::Checked(op), args, JavaType::Prim(result));
        self.evaluate(Opaque { may_throw: true, ..operation }, Provenance::default()).term
    }

    pub(super) fn cast(&mut self, value: Value, to: &JavaType) -> Lowered<Value> {
        let target = if numeric(&value.ty).is_none() { to.boxed() } else { to.clone() };
        let is_upcast = value.ty == target
            || target.args().is_empty() && target.class_name().is_some_and(|class| self.is_a(&value.ty, class));
        if target.prim().is_some() || value.ty.prim().is_some() || is_upcast || *value.term.kind() == Kind::Null {
            return self.convert(value, to);
        }
        let detour = if value.ty == JavaType::object() { "" } else { "(java.lang.Object) " };
        let code =
            Code::Expr(vec![Piece::Text(format!("(({target}) {detour}")), Piece::Arg(0), Piece::Text(")".into())]);
        let (from, is_present) = (value.from.clone(), self.env.is_present(&value.term));
        let term = self
            .perform(Opaque { may_throw: true, ..Opaque::total("cast", code, vec![value], target.clone()) })
            .remove(0);
        if is_present {
            self.env.assume(&term.is_null().negated());
        }
        let cast = self.typed(term, target, Provenance { input: None, ..from });
        self.convert(cast, to)
    }

    pub(super) fn unary(&mut self, op: UnaryOp, operand: Value) -> Lowered<Value> {
        let term = self.unbox(operand)?;
        let term = term.cast(term.ty().prim().map_or(Prim::Int, promoted));
        Ok(Value::primitive(match op {
            UnaryOp::Plus => term,
            UnaryOp::Not => term.negated(),
            UnaryOp::Minus => Term::op(Op::Neg, vec![term.clone()], term.ty().clone()),
            UnaryOp::Complement => Term::op(Op::BitNot, vec![term.clone()], term.ty().clone()),
        }))
    }

    /// Both operands are evaluated.
    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Lowered<Value> {
        if matches!(op, BinaryOp::Eq | BinaryOp::Ne) && left.ty.prim().is_none() && right.ty.prim().is_none() {
            let same = self.identical(&left, &right)?;
            return Ok(Value::primitive(if op == BinaryOp::Eq { same } else { same.negated() }));
        }
        let (a, b) = (self.unbox(left)?, self.unbox(right)?);
        let width = |term: &Term| term.ty().prim().map_or(Prim::Int, promoted);
        let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::Ushr);
        let prim = if is_shift { width(&a) } else { width(&a).max(width(&b)) };
        let (a, b) = (a.cast(prim), b.cast(if is_shift { Prim::Int } else { prim }));
        let term = match op {
            BinaryOp::And | BinaryOp::BitAnd if prim == Prim::Boolean => a.conjoin(&b),
            BinaryOp::Or | BinaryOp::BitOr if prim == Prim::Boolean => a.disjoin(&b),
            BinaryOp::BitXor if prim == Prim::Boolean => test(Op::Eq, &a, &b).negated(),
            BinaryOp::Div | BinaryOp::Rem => {
                self.divide(if op == BinaryOp::Div { Op::Div } else { Op::Rem }, a, b, prim)
            }
            BinaryOp::Add => arithmetic(Op::Add, &a, &b),
            BinaryOp::Sub => arithmetic(Op::Sub, &a, &b),
            BinaryOp::Mul => arithmetic(Op::Mul, &a, &b),
            BinaryOp::Shl => arithmetic(Op::Shl, &a, &b),
            BinaryOp::Shr => arithmetic(Op::Shr, &a, &b),
            BinaryOp::Ushr => arithmetic(Op::Ushr, &a, &b),
            BinaryOp::And | BinaryOp::BitAnd => arithmetic(Op::BitAnd, &a, &b),
            BinaryOp::Or | BinaryOp::BitOr => arithmetic(Op::BitOr, &a, &b),
            BinaryOp::BitXor => arithmetic(Op::BitXor, &a, &b),
            BinaryOp::Eq | BinaryOp::Ne => {
                let same = match b.as_bool() {
                    Some(value) => {
                        if value {
                            a
                        } else {
                            a.negated()
                        }
                    }
                    None => test(Op::Eq, &a, &b),
                };
                if op == BinaryOp::Eq { same } else { same.negated() }
            }
            BinaryOp::Lt => test(Op::Lt, &a, &b),
            BinaryOp::Le => test(Op::Le, &a, &b),
            BinaryOp::Gt => test(Op::Lt, &b, &a),
            BinaryOp::Ge => test(Op::Le, &b, &a),
        };
        Ok(Value::primitive(self.shallow(term)))
    }

    fn divide(&mut self, op: Op, a: Term, b: Term, prim: Prim) -> Term {
        if prim.is_integral() {
            let allowed = test(Op::Eq, &b, &Term::int(0, prim)).negated();
            if !self.env.knows(&allowed) && self.catches("java.lang.ArithmeticException") {
                return self.checked(op, vec![Value::primitive(a), Value::primitive(b)], prim);
            }
            self.require(allowed, "division by zero");
        }
        arithmetic(op, &a, &b)
    }

    /// A plan may box a number or build a string again, so `==` is only followed where neither can occur.
    fn identical(&self, left: &Value, right: &Value) -> Lowered<Term> {
        let may_be_value = |ty: &JavaType| {
            const NO_VALUES: [&str; 4] =
                ["java.util.Collection", "java.util.Map", "java.util.Map$Entry", "java.lang.Throwable"];
            let ty = ty.erased();
            // A value may stand behind any other class or interface of the JDK that can be extended.
            let is_open = ty.class_name().is_some_and(|name| name.starts_with("java."))
                && self.class_of(&ty).is_none_or(|class| !self.program.class(class).is_final)
                && !self.is_enum(&ty)
                && !NO_VALUES.iter().any(|class| self.is_a(&ty, class));
            is_open || self.is_jdk_value(&ty)
        };
        match (left.term.kind(), right.term.kind()) {
            (_, Kind::Null) => Ok(left.term.is_null()),
            (Kind::Null, _) => Ok(right.term.is_null()),
            _ if may_be_value(&left.ty) && may_be_value(&right.ty) => {
                let message = "`==` compares the identity of what may be strings or boxed numbers";
                Err(self.refusal(Reason::Unsupported, message).help("compare them with `equals`"))
            }
            _ => Ok(test(Op::Eq, &left.term, &right.term)),
        }
    }

    /// `String.valueOf`, as a text.
    pub(super) fn text_of(&mut self, value: Value) -> Lowered<Term> {
        if numeric(&value.ty).is_some() || value.ty.is_string() || *value.term.kind() == Kind::Null {
            return Ok(value.term.as_text());
        }
        let footprint = self
            .effects
            .of_to_string(&value.ty)
            .map_err(|why| self.impure(super::Impurity { span: self.at, ..why }))?;
        let code = [Piece::Class(JavaType::string())].into_iter().chain(pieces(".valueOf({})")).collect();
        let call = Opaque::total(
            "valueOf",
            Code::Expr(code),
            vec![Value { ty: JavaType::object(), ..value.clone() }],
            JavaType::string(),
        );
        Ok(self.opaque(call, &footprint, &Bases::of_receiver(value))?.term.as_text())
    }
}
