//! Java's conversions and operators, on operands that have been evaluated.
//!
//! ```java
//! long mean = total / count;     // unboxes `count` unless it is null, widens it, and divides unless it is zero
//! ```

use super::interrupt::Lowered;
use super::state::{Cursor, StepBuilder};
use super::values::BOOLEAN;
use super::values::{INT, NULL_POINTER, Opaque, Provenance, Value, arithmetic, test};
use crate::ir::{Code, JavaType, Kind, Op, Piece, Prim, Reason, Term, Type};
use crate::java::ast::{BinaryOp, UnaryOp};

pub fn numeric(ty: &JavaType) -> Option<Prim> {
    ty.prim().or_else(|| ty.unboxed())
}

fn promoted(prim: Prim) -> Prim {
    if prim == Prim::Boolean { prim } else { prim.max(Prim::Int) }
}

/// Converts a value as an assignment does, or a cast between primitives.
pub fn convert(cx: &Cursor, step: &mut StepBuilder, value: Value, to: &JavaType) -> Lowered<Value> {
    let term = match (value.ty.prim(), to.prim()) {
        (_, Some(prim)) => unbox(cx, step, value)?.cast(prim),
        (Some(own), None) => {
            let prim = to.unboxed().unwrap_or(own);
            Term::op(Op::Box, vec![value.term.cast(prim)], Type::Ref(JavaType::Prim(prim).boxed()))
        }
        (None, None) if *value.term.kind() == Kind::Null => Term::null(Type::of(to)),
        (None, None) => return Ok(cx.types.typed(value.term, to.clone(), value.from)),
    };
    Ok(Value::plain(term, to.clone()))
}

pub fn unbox(cx: &Cursor, step: &mut StepBuilder, value: Value) -> Lowered<Term> {
    if value.ty.prim().is_some() {
        return Ok(value.term);
    }
    let prim = value.ty.unboxed().ok_or_else(|| cx.unsupported("this conversion"))?;
    if step.catches(NULL_POINTER) && !step.is_present(&value.term) {
        return Ok(checked(step, Op::Unbox, vec![value], prim));
    }
    step.require_present(&value.term);
    Ok(value.term.unboxed(prim))
}

/// Runs the operator as the user's own code, so that a handler in the step gets its exception.
fn checked(step: &mut StepBuilder, op: Op, args: Vec<Value>, result: Prim) -> Term {
    let operation = Opaque::total("checked", Code::Checked(op), args, JavaType::Prim(result));
    step.evaluate(Opaque { may_throw: true, ..operation }, Provenance::default()).term
}

pub fn cast(cx: &Cursor, step: &mut StepBuilder, value: Value, to: &JavaType) -> Lowered<Value> {
    let target = if numeric(&value.ty).is_none() { to.boxed() } else { to.clone() };
    let is_upcast = value.ty == target
        || target.args().is_empty() && target.class_name().is_some_and(|class| cx.types.is_a(&value.ty, class));
    if target.prim().is_some() || value.ty.prim().is_some() || is_upcast || *value.term.kind() == Kind::Null {
        return convert(cx, step, value, to);
    }
    let detour = if value.ty == JavaType::object() { "" } else { "(java.lang.Object) " };
    let code = Code::Expr(vec![Piece::Text(format!("(({target}) {detour}")), Piece::Arg(0), Piece::Text(")".into())]);
    let (from, is_present) = (value.from.clone(), step.is_present(&value.term));
    let term =
        step.perform(Opaque { may_throw: true, ..Opaque::total("cast", code, vec![value], target.clone()) }).remove(0);
    if is_present {
        step.assume_present(&term);
    }
    let narrowed = cx.types.typed(term, target, Provenance { input: None, ..from });
    convert(cx, step, narrowed, to)
}

pub fn unary(cx: &Cursor, step: &mut StepBuilder, op: UnaryOp, operand: Value) -> Lowered<Value> {
    let term = unbox(cx, step, operand)?;
    let term = term.cast(term.ty().prim().map_or(Prim::Int, promoted));
    Ok(Value::primitive(match op {
        UnaryOp::Plus => term,
        UnaryOp::Not => term.negated(),
        UnaryOp::Minus => Term::op(Op::Neg, vec![term.clone()], term.ty().clone()),
        UnaryOp::Complement => Term::op(Op::BitNot, vec![term.clone()], term.ty().clone()),
    }))
}

/// Applies an operator that evaluates both of its operands.
pub fn binary(cx: &Cursor, step: &mut StepBuilder, op: BinaryOp, left: Value, right: Value) -> Lowered<Value> {
    if matches!(op, BinaryOp::Eq | BinaryOp::Ne) && left.ty.prim().is_none() && right.ty.prim().is_none() {
        let same = identical(cx, &left, &right)?;
        return Ok(Value::primitive(if op == BinaryOp::Eq { same } else { same.negated() }));
    }
    let (a, b) = (unbox(cx, step, left)?, unbox(cx, step, right)?);
    let width = |term: &Term| term.ty().prim().map_or(Prim::Int, promoted);
    let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::Ushr);
    let prim = if is_shift { width(&a) } else { width(&a).max(width(&b)) };
    let (a, b) = (a.cast(prim), b.cast(if is_shift { Prim::Int } else { prim }));
    let term = match op {
        BinaryOp::And | BinaryOp::BitAnd if prim == Prim::Boolean => a.conjoin(&b),
        BinaryOp::Or | BinaryOp::BitOr if prim == Prim::Boolean => a.disjoin(&b),
        BinaryOp::BitXor if prim == Prim::Boolean => test(Op::Eq, &a, &b).negated(),
        BinaryOp::Div | BinaryOp::Rem => divide(step, if op == BinaryOp::Div { Op::Div } else { Op::Rem }, a, b, prim),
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
    Ok(Value::primitive(step.shallow(term)))
}

fn divide(step: &mut StepBuilder, op: Op, a: Term, b: Term, prim: Prim) -> Term {
    if prim.is_integral() {
        let allowed = test(Op::Eq, &b, &Term::int(0, prim)).negated();
        if !step.env().knows(&allowed) && step.catches("java.lang.ArithmeticException") {
            return checked(step, op, vec![Value::primitive(a), Value::primitive(b)], prim);
        }
        step.require(allowed, "division by zero");
    }
    arithmetic(op, &a, &b)
}

/// `==` on references. A plan may box a number or build a string again, so this is only followed where neither can
/// occur.
fn identical(cx: &Cursor, left: &Value, right: &Value) -> Lowered<Term> {
    let may_be_value = |ty: &JavaType| {
        const NO_VALUES: [&str; 4] =
            ["java.util.Collection", "java.util.Map", "java.util.Map$Entry", "java.lang.Throwable"];
        let ty = ty.erased();
        // A value may stand behind any other class or interface of the JDK that can be extended.
        let is_open = ty.class_name().is_some_and(|name| name.starts_with("java."))
            && cx.types.class_of(&ty).is_none_or(|class| !cx.program.class(class).is_final)
            && !cx.types.is_enum(&ty)
            && !NO_VALUES.iter().any(|class| cx.types.is_a(&ty, class));
        is_open || cx.types.is_jdk_value(&ty)
    };
    match (left.term.kind(), right.term.kind()) {
        (_, Kind::Null) => Ok(left.term.is_null()),
        (Kind::Null, _) => Ok(right.term.is_null()),
        _ if may_be_value(&left.ty) && may_be_value(&right.ty) => {
            let message = "`==` compares the identity of what may be strings or boxed numbers";
            Err(cx.refusal(Reason::Unsupported, message).help("compare them with `equals`"))
        }
        _ => Ok(test(Op::Eq, &left.term, &right.term)),
    }
}

pub fn array_length(step: &mut StepBuilder, array: Value) -> Value {
    let read = Opaque::total("length", Code::Length, vec![array], INT);
    step.evaluate(Opaque { has_receiver: true, ..read }, Provenance::default())
}

/// `object instanceof class`, where `class` is spelt as at the loop.
pub fn is_instance(step: &mut StepBuilder, object: Value, class: &str) -> Value {
    let code = Code::Expr(vec![Piece::Text("(".into()), Piece::Arg(0), Piece::Text(format!(" instanceof {class})"))]);
    step.evaluate(Opaque::total("instanceof", code, vec![object], BOOLEAN), Provenance::default())
}
