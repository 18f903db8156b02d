//! Expressions. The value of one is the set of objects that it may give.
//!
//! ```java
//! isNew ? new Order() : orders[i]   // a new `Order`, or an existing object below `orders`; it may throw
//! ```

use super::{calls, class_use, functions, protocol, statements, variables};
use crate::analysis::effects::callee::Protocol;
use crate::analysis::effects::declarations::names_type;
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::{Allocates, IsCostly, Throws};
use crate::analysis::effects::state::{CodeSite, Findings, Slot, Value};
use crate::analysis::syntax::unparenthesised;
use crate::ir::{Constant, JavaType, Reason, SLIGHT_LENGTH};
use crate::java::ast::{BinaryOp, ClassKind, Expr, ExprKind, Symbol};
use crate::java::program::FieldId;

/// Nanoseconds for any one expression, and to append one operand to a string.
const EXPRESSION_WORK: u64 = 1;
const CONCATENATION_WORK: u64 = 15;
/// An unresolved expression is quoted up to this many characters.
const QUOTED: usize = 40;

pub fn evaluate<'p>(query: &mut Query<'p>, expr: &'p Expr) -> Fallible<Value> {
    if expr.constant.is_some() {
        return Ok(Value::new());
    }
    query.work.add(EXPRESSION_WORK);
    match query.step(|query| by_kind(query, expr)) {
        Ok(_) if expr.ty == JavaType::Unknown => Err(query.frames.locate(unresolved(query, expr), expr.span)),
        Ok(value) => Ok(query.narrow(value, &expr.ty)),
        Err(fault) => Err(query.frames.locate(fault, expr.span)),
    }
}

/// The fault for an expression that javac has not resolved.
pub fn unresolved(query: &Query, expr: &Expr) -> Box<Fault> {
    let file = query.frames.code().file;
    if let Some(what) = query.program.withheld_at(file, expr.span) {
        return Fault::new(Reason::Unsupported, format!("has {what}"));
    }
    match &expr.kind {
        ExprKind::Name { name, .. } | ExprKind::Select { name, .. } | ExprKind::Call { name, .. } => {
            Fault::unresolved(name)
        }
        _ => {
            let text = query.program.file(file).text.get(expr.span.range()).unwrap_or_default();
            Fault::unresolved(&text.chars().take_while(|c| !"\r\n{".contains(*c)).take(QUOTED).collect::<String>())
        }
    }
}

/// Evaluates an expression whose value is boxed or unboxed as needed.
pub fn converted<'p>(query: &mut Query<'p>, expr: &'p Expr, to_primitive: bool) -> Fallible<Value> {
    note_conversion(&mut query.findings, &expr.ty, to_primitive);
    evaluate(query, expr)
}

pub fn note_conversion(findings: &mut Findings, from: &JavaType, to_primitive: bool) {
    findings.note_if(Throws, to_primitive && from.prim().is_none());
    findings.note_if(Allocates, !to_primitive && from.prim().is_some());
}

/// Evaluates an expression that is used as a primitive.
pub fn unboxed<'p>(query: &mut Query<'p>, expr: &'p Expr) -> Fallible<()> {
    converted(query, expr, true).map(drop)
}

/// Evaluates an expression that must not be null.
pub fn dereferenced<'p>(query: &mut Query<'p>, expr: &'p Expr) -> Fallible<Value> {
    let is_present = matches!(
        unparenthesised(expr).kind,
        ExprKind::This { .. }
            | ExprKind::Super { .. }
            | ExprKind::New { .. }
            | ExprKind::Literal
            | ExprKind::ClassLiteral
    );
    query.findings.note_if(Throws, !is_present);
    evaluate(query, expr)
}

/// Evaluates an expression that is turned into a string.
pub fn as_text<'p>(query: &mut Query<'p>, expr: &'p Expr) -> Fallible<()> {
    let value = evaluate(query, expr)?;
    query.work.add(CONCATENATION_WORK);
    query.findings.note(Allocates);
    protocol::call(query, Protocol::Text, &value, &Value::new())
}

fn by_kind<'p>(query: &mut Query<'p>, expr: &'p Expr) -> Fallible<Value> {
    query.effects.require_named_enum(expr)?;
    match &expr.kind {
        ExprKind::Literal | ExprKind::Null | ExprKind::Type => {}
        // An `EnumMap` or an `EnumSet` asks the class for its constants.
        ExprKind::ClassLiteral => {
            let class = expr.ty.args().first().and_then(|ty| query.classes.class_of(ty));
            if let Some(class) = class.filter(|it| query.program.class(*it).kind == ClassKind::Enum) {
                class_use::initialise(query, class)?;
            }
        }
        ExprKind::Name { symbol, .. } => return variable(query, expr, None, *symbol),
        ExprKind::Select { target, symbol, .. } => return variable(query, expr, Some(target), *symbol),
        ExprKind::Super { .. } if query.effects.is_outer_super(expr) => {
            return Err(Fault::new(Reason::Unsupported, "uses the `super` of an enclosing class"));
        }
        ExprKind::This { .. } | ExprKind::Super { .. } => {
            let class = query.classes.class_of(&expr.ty).ok_or_else(|| unresolved(query, expr))?;
            return variables::this_of(query, class);
        }
        ExprKind::Paren(inner) => return evaluate(query, inner),
        ExprKind::Index { array, index } => {
            let arrays = indexed(query, array, index)?;
            return Ok(query.containers().read_elements(&arrays));
        }
        ExprKind::Call { .. } | ExprKind::New { .. } => return calls::call(query, expr, calls::evaluated_operand),
        ExprKind::NewArray { dimensions, elements, .. } => {
            return new_array(query, expr, dimensions, elements.as_deref());
        }
        ExprKind::Unary { operand, .. } => unboxed(query, operand)?,
        ExprKind::Step { target, .. } => {
            unboxed(query, target)?;
            query.findings.note_if(Allocates, target.ty.prim().is_none());
            assign(query, target, &Value::new())?;
        }
        ExprKind::Binary { op, left, right } => binary(query, *op, left, right, &expr.ty)?,
        ExprKind::Assign { target, op: Some(op), value } => {
            binary(query, *op, target, value, &target.ty)?;
            query.findings.note_if(Allocates, target.ty.prim().is_none());
            assign(query, target, &Value::new())?;
        }
        ExprKind::Assign { target, op: None, value } => {
            let value = converted(query, value, target.ty.prim().is_some())?;
            assign(query, target, &value)?;
            return Ok(value);
        }
        ExprKind::Conditional { cond, then, otherwise } => {
            unboxed(query, cond)?;
            let is_primitive = expr.ty.prim().is_some();
            return Ok(&converted(query, then, is_primitive)? | &converted(query, otherwise, is_primitive)?);
        }
        ExprKind::Cast(inner) => {
            query.findings.note_if(Throws, inner.ty.prim().is_none() && inner.ty != expr.ty);
            return converted(query, inner, expr.ty.prim().is_some());
        }
        ExprKind::InstanceOf { operand, pattern } => {
            let value = evaluate(query, operand)?;
            pattern.iter().try_for_each(|pattern| statements::bind_pattern(&mut query.frames, pattern, &value))?;
        }
        ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => return functions::make_closure(query, expr),
        ExprKind::Switch(switch) => {
            query.yields.open_switch();
            let outcome = statements::switch(query, switch, true);
            let value = query.yields.close_switch();
            return outcome.map(|()| value);
        }
    }
    Ok(Value::new())
}

fn variable<'p>(query: &mut Query<'p>, expr: &'p Expr, target: Option<&'p Expr>, symbol: Symbol) -> Fallible<Value> {
    match (symbol, target) {
        (Symbol::Local(local), _) => variables::read_local(query, local, &expr.ty),
        (Symbol::Length, Some(array)) => dereferenced(query, array).map(|_| Value::new()),
        (Symbol::Field(id), _) => {
            let field = query.program.field(id);
            // javac casts what it reads from a generic field.
            query.findings.note_if(Throws, field.ty.erased() != expr.ty.erased());
            match holders(query, id, target)? {
                _ if field.constant.is_some() => Ok(Value::new()),
                Some(objects) => variables::read_field(query, &objects, id),
                None => variables::read_static(query, id),
            }
        }
        (Symbol::Class(_) | Symbol::Package, _) => Ok(Value::new()),
        (_, Some(target)) => evaluate(query, target).and_then(|_| Err(unresolved(query, expr))),
        _ => Err(unresolved(query, expr)),
    }
}

/// The objects whose field is meant; `None` for a static one.
fn holders<'p>(query: &mut Query<'p>, id: FieldId, target: Option<&'p Expr>) -> Fallible<Option<Value>> {
    let field = query.program.field(id);
    match target.filter(|target| !names_type(target)) {
        Some(target) if field.is_static => evaluate(query, target).map(|_| None),
        Some(target) => dereferenced(query, target).map(Some),
        None => (!field.is_static).then(|| variables::this_of(query, field.owner)).transpose(),
    }
}

/// Evaluates both parts of `array[index]`, and gives the arrays.
fn indexed<'p>(query: &mut Query<'p>, array: &'p Expr, index: &'p Expr) -> Fallible<Value> {
    query.findings.note(Throws);
    let arrays = evaluate(query, array)?;
    unboxed(query, index)?;
    Ok(arrays)
}

fn assign<'p>(query: &mut Query<'p>, target: &'p Expr, value: &Value) -> Fallible<()> {
    let (holder, id) = match &unparenthesised(target).kind {
        ExprKind::Name { symbol: Symbol::Local(local), .. } => {
            variables::write_local(query, *local, &target.ty, value);
            return Ok(());
        }
        ExprKind::Index { array, index } => {
            let arrays = indexed(query, array, index)?;
            return query.containers().add(&arrays, Slot::Items, value);
        }
        ExprKind::Name { symbol: Symbol::Field(id), .. } => (None, *id),
        ExprKind::Select { target, symbol: Symbol::Field(id), .. } => (Some(&**target), *id),
        _ => return Err(unresolved(query, target)),
    };
    match holders(query, id, holder)? {
        Some(objects) => query.fields().write(&objects, id, value),
        None => variables::write_static(query, id, value),
    }
}

fn binary<'p>(query: &mut Query<'p>, op: BinaryOp, left: &'p Expr, right: &'p Expr, ty: &JavaType) -> Fallible<()> {
    let (classes, both) = (query.classes, [left, right]);
    match op {
        BinaryOp::Add if ty.prim().or(ty.unboxed()).is_none() => both.into_iter().try_for_each(|it| as_text(query, it)),
        BinaryOp::Eq | BinaryOp::Ne if both.iter().all(|it| it.ty.prim().is_none()) => {
            // A worker's copy of a string or a box is not the literal or the cached box that the original was.
            let is_copied = |it: &&Expr| classes.is_value(&it.ty) && !classes.is_hashed_by_address(&it.ty);
            if both.iter().all(|it| it.ty != JavaType::Null) && both.iter().any(is_copied) {
                return Err(Fault::new(Reason::Unsupported, "compares strings or other values by identity")
                    .help("compare them with `equals`"));
            }
            both.into_iter().try_for_each(|it| evaluate(query, it).map(drop))
        }
        _ => {
            let is_exact = both.iter().all(|it| !it.ty.prim().is_some_and(|prim| prim.is_floating()));
            let may_be_zero = !matches!(right.constant, Some(Constant::Int(divisor)) if divisor != 0);
            query.findings.note_if(Throws, matches!(op, BinaryOp::Div | BinaryOp::Rem) && is_exact && may_be_zero);
            both.into_iter().try_for_each(|it| unboxed(query, it))
        }
    }
}

fn new_array<'p>(
    query: &mut Query<'p>,
    expr: &'p Expr,
    dimensions: &'p [Expr],
    elements: Option<&'p [Expr]>,
) -> Fallible<Value> {
    let array = query.make(CodeSite::of(expr), None);
    let (mut level, mut size) = (array, 1i64);
    for (depth, length) in dimensions.iter().enumerate() {
        query.findings.note_if(Throws, !matches!(length.constant, Some(Constant::Int(0..))));
        size = match length.constant {
            Some(Constant::Int(length)) => size.saturating_mul(length),
            _ => i64::MAX,
        };
        query.findings.note_if(IsCostly, size > SLIGHT_LENGTH);
        unboxed(query, length)?;
        if depth > 0 {
            let inner = query.make(CodeSite::of(expr), Some(CodeSite::of(length)));
            query.heap.put(std::mem::replace(&mut level, inner), Slot::Items, &Value::from([inner]));
        }
    }
    let is_primitive = expr.ty.component().is_some_and(|it| it.prim().is_some());
    for element in elements.unwrap_or_default() {
        let value = converted(query, element, is_primitive)?;
        query.heap.put(array, Slot::Items, &value);
    }
    Ok(Value::from([array]))
}
