//! Evaluating expressions.

use super::declarations::names_type;
use super::fault::{Fault, Outcome};
use super::heap::{Site, Slot, Value};
use super::protocol::Protocol;
use super::query::Query;
use crate::analysis::syntax::unparenthesised;
use crate::ir::{Constant, JavaType, Reason, SLIGHT_LENGTH};
use crate::java::ast::{BinaryOp, ClassKind, Expr, ExprKind, Span, Symbol};
use crate::java::program::FieldId;

/// Nanoseconds to append one operand to a string.
const CONCATENATION: u64 = 15;
/// An unresolved expression is quoted up to this many characters.
const QUOTED: usize = 40;

impl<'p> Query<'p> {
    pub fn expr(&mut self, expr: &'p Expr) -> Outcome<Value> {
        if expr.constant.is_some() {
            return Ok(Value::new());
        }
        self.spend(1);
        match self.step(|query| query.evaluate(expr)) {
            Ok(_) if expr.ty == JavaType::Unknown => Err(self.locate(self.unresolved(expr), expr.span)),
            Ok(value) => Ok(self.narrow(value, &expr.ty)),
            Err(fault) => Err(self.locate(fault, expr.span)),
        }
    }

    /// Blames the innermost part of the code that was asked about.
    pub fn locate(&self, mut fault: Box<Fault>, span: Span) -> Box<Fault> {
        if self.root.is_some_and(|root| root.file == self.place().file && root.span.contains(span)) {
            fault.span.get_or_insert(span);
        }
        fault
    }

    pub fn unresolved(&self, expr: &Expr) -> Box<Fault> {
        if let Some(what) = self.program.withheld_at(self.place().file, expr.span) {
            return Fault::new(Reason::Unsupported, format!("has {what}"));
        }
        match &expr.kind {
            ExprKind::Name { name, .. } | ExprKind::Select { name, .. } | ExprKind::Call { name, .. } => {
                Fault::unresolved(name)
            }
            _ => {
                let text = self.program.file(self.place().file).text.get(expr.span.range()).unwrap_or_default();
                Fault::unresolved(&text.chars().take_while(|c| !"\r\n{".contains(*c)).take(QUOTED).collect::<String>())
            }
        }
    }

    /// Evaluates an expression whose value is boxed or unboxed as needed.
    pub fn converted(&mut self, expr: &'p Expr, to_primitive: bool) -> Outcome<Value> {
        self.convert(&expr.ty, to_primitive);
        self.expr(expr)
    }

    pub fn convert(&mut self, from: &JavaType, to_primitive: bool) {
        self.footprint.may_throw |= to_primitive && from.prim().is_none();
        self.footprint.allocates |= !to_primitive && from.prim().is_some();
    }

    pub fn operand(&mut self, expr: &'p Expr) -> Outcome<()> {
        self.converted(expr, true).map(drop)
    }

    /// Evaluates an expression that must not be null.
    pub fn dereferenced(&mut self, expr: &'p Expr) -> Outcome<Value> {
        let is_present = matches!(
            unparenthesised(expr).kind,
            ExprKind::This { .. }
                | ExprKind::Super { .. }
                | ExprKind::New { .. }
                | ExprKind::Literal
                | ExprKind::ClassLiteral
        );
        self.footprint.may_throw |= !is_present;
        self.expr(expr)
    }

    pub fn text_of(&mut self, expr: &'p Expr) -> Outcome<()> {
        let value = self.expr(expr)?;
        self.spend(CONCATENATION);
        self.footprint.allocates = true;
        self.protocol(Protocol::Text, &value, &Value::new())
    }

    fn evaluate(&mut self, expr: &'p Expr) -> Outcome<Value> {
        self.effects.require_named_enum(expr)?;
        match &expr.kind {
            ExprKind::Literal | ExprKind::Null | ExprKind::Type => {}
            // An `EnumMap` or an `EnumSet` asks the class for its constants.
            ExprKind::ClassLiteral => {
                let class = expr.ty.args().first().and_then(|ty| self.classes.class_of(ty));
                class
                    .filter(|it| self.program.class(*it).kind == ClassKind::Enum)
                    .map_or(Ok(()), |it| self.initialise(it))?;
            }
            ExprKind::Name { symbol, .. } => return self.variable(expr, None, *symbol),
            ExprKind::Select { target, symbol, .. } => return self.variable(expr, Some(target), *symbol),
            ExprKind::Super { .. } if self.effects.is_outer_super(expr) => {
                return Err(Fault::new(Reason::Unsupported, "uses the `super` of an enclosing class"));
            }
            ExprKind::This { .. } | ExprKind::Super { .. } => {
                let class = self.classes.class_of(&expr.ty).ok_or_else(|| self.unresolved(expr))?;
                return self.this_of(class);
            }
            ExprKind::Paren(inner) => return self.expr(inner),
            ExprKind::Index { array, index } => {
                let arrays = self.indexed(array, index)?;
                return Ok(self.read_elements(&arrays));
            }
            ExprKind::Call { .. } | ExprKind::New { .. } => return self.call(expr, &mut Self::evaluated),
            ExprKind::NewArray { dimensions, elements, .. } => {
                return self.new_array(expr, dimensions, elements.as_deref());
            }
            ExprKind::Unary { operand, .. } => self.operand(operand)?,
            ExprKind::Step { target, .. } => {
                self.operand(target)?;
                self.footprint.allocates |= target.ty.prim().is_none();
                self.assign(target, &Value::new())?;
            }
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right, &expr.ty)?,
            ExprKind::Assign { target, op: Some(op), value } => {
                self.binary(*op, target, value, &target.ty)?;
                self.footprint.allocates |= target.ty.prim().is_none();
                self.assign(target, &Value::new())?;
            }
            ExprKind::Assign { target, op: None, value } => {
                let value = self.converted(value, target.ty.prim().is_some())?;
                self.assign(target, &value)?;
                return Ok(value);
            }
            ExprKind::Conditional { cond, then, otherwise } => {
                self.operand(cond)?;
                let is_primitive = expr.ty.prim().is_some();
                return Ok(&self.converted(then, is_primitive)? | &self.converted(otherwise, is_primitive)?);
            }
            ExprKind::Cast(inner) => {
                self.footprint.may_throw |= inner.ty.prim().is_none() && inner.ty != expr.ty;
                return self.converted(inner, expr.ty.prim().is_some());
            }
            ExprKind::InstanceOf { operand, pattern } => {
                let value = self.expr(operand)?;
                pattern.iter().try_for_each(|pattern| self.pattern(pattern, &value))?;
            }
            ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => return self.closure(expr),
            ExprKind::Switch(switch) => {
                let around = std::mem::take(&mut self.yielded);
                let outcome = self.switch(switch, true);
                let value = std::mem::replace(&mut self.yielded, around);
                return outcome.map(|()| value);
            }
        }
        Ok(Value::new())
    }

    fn variable(&mut self, expr: &'p Expr, target: Option<&'p Expr>, symbol: Symbol) -> Outcome<Value> {
        match (symbol, target) {
            (Symbol::Local(local), _) => self.read_local(local, &expr.ty),
            (Symbol::Length, Some(array)) => self.dereferenced(array).map(|_| Value::new()),
            (Symbol::Field(id), _) => {
                let field = self.program.field(id);
                // javac casts what it reads from a generic field.
                self.footprint.may_throw |= field.ty.erased() != expr.ty.erased();
                match self.holders(id, target)? {
                    _ if field.constant.is_some() => Ok(Value::new()),
                    Some(objects) => self.read_field(&objects, id),
                    None => self.read_static(id),
                }
            }
            (Symbol::Class(_) | Symbol::Package, _) => Ok(Value::new()),
            (_, Some(target)) => self.expr(target).and_then(|_| Err(self.unresolved(expr))),
            _ => Err(self.unresolved(expr)),
        }
    }

    /// The objects whose field is meant; `None` for a static one.
    fn holders(&mut self, id: FieldId, target: Option<&'p Expr>) -> Outcome<Option<Value>> {
        let field = self.program.field(id);
        match target.filter(|target| !names_type(target)) {
            Some(target) if field.is_static => self.expr(target).map(|_| None),
            Some(target) => self.dereferenced(target).map(Some),
            None => (!field.is_static).then(|| self.this_of(field.owner)).transpose(),
        }
    }

    fn indexed(&mut self, array: &'p Expr, index: &'p Expr) -> Outcome<Value> {
        self.footprint.may_throw = true;
        let arrays = self.expr(array)?;
        self.operand(index)?;
        Ok(arrays)
    }

    fn assign(&mut self, target: &'p Expr, value: &Value) -> Outcome<()> {
        let (holder, id) = match &unparenthesised(target).kind {
            ExprKind::Name { symbol: Symbol::Local(local), .. } => {
                self.write_local(*local, &target.ty, value);
                return Ok(());
            }
            ExprKind::Index { array, index } => {
                let arrays = self.indexed(array, index)?;
                return self.add(&arrays, Slot::Items, value);
            }
            ExprKind::Name { symbol: Symbol::Field(id), .. } => (None, *id),
            ExprKind::Select { target, symbol: Symbol::Field(id), .. } => (Some(&**target), *id),
            _ => return Err(self.unresolved(target)),
        };
        match self.holders(id, holder)? {
            Some(objects) => self.write_field(&objects, id, value),
            None => self.write_static(id, value),
        }
    }

    fn binary(&mut self, op: BinaryOp, left: &'p Expr, right: &'p Expr, ty: &JavaType) -> Outcome<()> {
        let both = [left, right];
        match op {
            BinaryOp::Add if ty.prim().or(ty.unboxed()).is_none() => {
                both.into_iter().try_for_each(|it| self.text_of(it))
            }
            BinaryOp::Eq | BinaryOp::Ne if both.iter().all(|it| it.ty.prim().is_none()) => {
                // A worker's copy of a string or a box is not the literal or the cached box that the original was.
                let is_copied = |it: &&Expr| self.classes.is_value(&it.ty) && !self.classes.is_token(&it.ty);
                if both.iter().all(|it| it.ty != JavaType::Null) && both.iter().any(is_copied) {
                    return Err(Fault::new(Reason::Unsupported, "compares strings or other values by identity")
                        .help("compare them with `equals`"));
                }
                both.into_iter().try_for_each(|it| self.expr(it).map(drop))
            }
            _ => {
                let is_exact = both.iter().all(|it| !it.ty.prim().is_some_and(|prim| prim.is_floating()));
                let may_be_zero = !matches!(right.constant, Some(Constant::Int(divisor)) if divisor != 0);
                self.footprint.may_throw |= matches!(op, BinaryOp::Div | BinaryOp::Rem) && is_exact && may_be_zero;
                both.into_iter().try_for_each(|it| self.operand(it))
            }
        }
    }

    fn new_array(&mut self, expr: &'p Expr, dimensions: &'p [Expr], elements: Option<&'p [Expr]>) -> Outcome<Value> {
        let array = self.make(Site::of(expr), Site::default());
        let (mut level, mut size) = (array, 1i64);
        for (depth, length) in dimensions.iter().enumerate() {
            self.footprint.may_throw |= !matches!(length.constant, Some(Constant::Int(0..)));
            size = match length.constant {
                Some(Constant::Int(length)) => size.saturating_mul(length),
                _ => i64::MAX,
            };
            self.footprint.is_costly |= size > SLIGHT_LENGTH;
            self.operand(length)?;
            if depth > 0 {
                let inner = self.make(Site::of(expr), Site::of(length));
                self.heap.put(std::mem::replace(&mut level, inner), Slot::Items, &Value::from([inner]));
            }
        }
        let is_primitive = expr.ty.component().is_some_and(|it| it.prim().is_some());
        for element in elements.unwrap_or_default() {
            let value = self.converted(element, is_primitive)?;
            self.heap.put(array, Slot::Items, &value);
        }
        Ok(Value::from([array]))
    }
}
