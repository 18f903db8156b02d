//! The meaning of the notation's expressions and actions. `docs/summaries.md` says it in words.

use std::sync::Arc;

use super::cells::{Cells, Written};
use super::heap::{boxed, int, truth, unboxed};
use super::{Interpreted, Trouble, World, library, unsupported};
use crate::ir::{Action, Binary, Formula, Function, Literal, Unary};
use crate::ir::{Op, OutputId, Prim, Root, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Value(Value),
    Tuple(Vec<Datum>),
    /// An output that has keys: these cells, over its start values.
    Cells(OutputId, Written),
}

impl Datum {
    pub fn value(self) -> Interpreted<Value> {
        match self {
            Datum::Value(value) => Ok(value),
            other => Err(Trouble::Faulty(format!("{other:?} is used as one value"))),
        }
    }

    pub fn components(self, count: usize) -> Interpreted<Vec<Datum>> {
        match self {
            whole if count == 1 => Ok(vec![whole]),
            Datum::Tuple(parts) if parts.len() == count => Ok(parts),
            other => Err(Trouble::Faulty(format!("{other:?} is used as a tuple of {count}"))),
        }
    }
}

/// A key, which may be empty, and a value.
pub type Pair = (Vec<Value>, Datum);

#[derive(PartialEq)]
pub enum AfterAction {
    /// With the value of the last action, if that is an expression.
    Next(Option<Datum>),
    Break,
    Stop,
}

pub struct Evaluator<'a> {
    pub world: &'a mut World,
    pub cells: Option<&'a Cells<'a>>,
    /// The innermost names come last; those of the running lambda start at `frame`.
    pub scope: Vec<(String, Datum)>,
    pub frame: usize,
    pub emitted: Vec<Pair>,
}

/// The value of a Java expression.
pub fn evaluate(java: &str, world: &mut World) -> Interpreted<Value> {
    let expr = java.parse().unwrap_or_else(|_| Formula::Apply(Function::Quoted(java.to_owned()), vec![]));
    Evaluator::new(world, None, vec![]).expr(&expr)?.value()
}

impl<'a> Evaluator<'a> {
    pub fn new(world: &'a mut World, cells: Option<&'a Cells<'a>>, scope: Vec<(String, Datum)>) -> Evaluator<'a> {
        Evaluator { world, cells, frame: scope.len(), scope, emitted: vec![] }
    }

    /// An output's name stands for its object too.
    pub fn value(&mut self, expr: &Formula) -> Interpreted<Value> {
        let datum = self.expr(expr)?;
        self.object(datum)
    }

    fn object(&self, datum: Datum) -> Interpreted<Value> {
        match (&datum, self.cells) {
            (Datum::Cells(id, _), Some(cells)) => match cells.fragment.output(*id).root {
                Root::Object(var) => Ok(cells.inputs[var.0 as usize].clone()),
                _ => datum.value(),
            },
            _ => datum.value(),
        }
    }

    fn objects(&self, datum: Datum) -> Interpreted<Datum> {
        match datum {
            Datum::Tuple(parts) => {
                parts.into_iter().map(|part| self.objects(part)).collect::<Interpreted<_>>().map(Datum::Tuple)
            }
            other => self.object(other).map(Datum::Value),
        }
    }

    pub fn values(&mut self, exprs: &[Formula]) -> Interpreted<Vec<Value>> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn holds(&mut self, cond: &Formula) -> Interpreted<bool> {
        Ok(unboxed(&self.value(cond)?)?.1.is_true())
    }

    pub fn expr(&mut self, expr: &Formula) -> Interpreted<Datum> {
        Ok(Datum::Value(match expr {
            Formula::Literal(literal) => constant(literal),
            Formula::Name(name) => return self.name(name),
            Formula::Tuple(parts) => {
                return parts.iter().map(|part| self.expr(part)).collect::<Interpreted<_>>().map(Datum::Tuple);
            }
            Formula::Cond(cond, then, otherwise) => {
                let holds = self.holds(cond)?;
                return self.expr(if holds { then } else { otherwise });
            }
            Formula::Unary(Unary::Cast(prim), a) => library::cast(&self.value(a)?, *prim)?,
            Formula::Unary(Unary::Not, a) => truth(!self.holds(a)?),
            Formula::Unary(Unary::Neg, a) => library::arithmetic(Op::Neg, &[self.value(a)?])?,
            Formula::Unary(Unary::BitNot, a) => library::arithmetic(Op::BitNot, &[self.value(a)?])?,
            Formula::Binary(Binary::And, a, b) => truth(self.holds(a)? && self.holds(b)?),
            Formula::Binary(Binary::Or, a, b) => truth(self.holds(a)? || self.holds(b)?),
            Formula::Binary(op, a, b) => binary(*op, self.value(a)?, self.value(b)?)?,
            Formula::Field(object, name) => {
                let object = self.value(object)?;
                self.world.heap.field(&object, name)?
            }
            Formula::Index(array, index) => match self.cell(expr)? {
                Some((at, keys)) => self.read(&self.scope[at].1.clone(), &keys)?,
                None => {
                    let (array, index) = (self.value(array)?, self.value(index)?);
                    self.world.heap.element(&array, &index)?.clone()
                }
            },
            Formula::Apply(Function::Named(name), args) => return self.function(name, args),
            Formula::Apply(Function::New(class), args) => {
                let args = self.values(args)?;
                library::create(self.world, class, &args)?
            }
            Formula::Apply(Function::Method(name), args) => match &args[0] {
                Formula::Name(class) if is_class(class) => {
                    library::call_static(class, name, &self.values(&args[1..])?)?
                }
                _ => {
                    let args = self.values(args)?;
                    library::call(&mut self.world.heap, &args[0], name, &args[1..])?
                }
            },
            Formula::Apply(Function::Quoted(code), args) => {
                let args = self.values(args)?;
                library::create_quoted(self.world, code, &args)?
            }
            Formula::Lambda(..) => return unsupported(expr),
        }))
    }

    fn name(&mut self, name: &str) -> Interpreted<Datum> {
        if let Some((_, datum)) = self.scope.iter().rfind(|(bound, _)| bound == name) {
            return Ok(datum.clone());
        }
        if let Some(value) = self.world.names.get(name).cloned().or_else(|| library::constant(name)) {
            return Ok(Datum::Value(value));
        }
        match name.rsplit_once('.') {
            Some((class, field)) if is_class(class) => {
                self.world.names.get(field).cloned().map_or_else(|| unsupported(name), |value| Ok(Datum::Value(value)))
            }
            Some((object, field)) => self.expr(&Formula::Field(Box::new(Formula::name(object)), field.to_owned())),
            None => Err(Trouble::Faulty(format!("{name} is not bound"))),
        }
    }

    fn function(&mut self, name: &str, args: &[Formula]) -> Interpreted<Datum> {
        if name == "fold" {
            return self.fold(args);
        }
        if let ("emit", Some((value, keys))) = (name, args.split_last()) {
            let (keys, value) = (self.values(keys)?, self.expr(value)?);
            let value = self.objects(value)?;
            self.emitted.push((keys, value));
            return Ok(Datum::Tuple(vec![]));
        }
        let args = self.values(args)?;
        Ok(Datum::Value(match (name, args.as_slice()) {
            ("min", _) => library::arithmetic(Op::Min, &args)?,
            ("max", _) => library::arithmetic(Op::Max, &args)?,
            ("abs", _) => library::arithmetic(Op::Abs, &args)?,
            ("before", _) => library::before(&args)?,
            ("text", [value]) => Value::String(library::text(value)?.into()),
            ("unbox", [value]) => unboxed(value).map(|_| value.clone())?,
            ("same", [a, b]) => truth(a == b),
            ("known", _) => truth(true),
            ("list", []) => Value::Seq(Arc::default()),
            ("append", [Value::Seq(items), item]) => {
                Value::Seq(Arc::new(items.iter().chain([item]).cloned().collect()))
            }
            _ => return unsupported(name),
        }))
    }

    /// If `expr` is a cell of an output: the output's place in the scope, and the keys.
    fn cell(&mut self, expr: &Formula) -> Interpreted<Option<(usize, Vec<Value>)>> {
        let (mut base, mut keys) = (expr, vec![]);
        while let Formula::Index(outer, key) = base {
            keys.insert(0, Formula::clone(key));
            base = outer;
        }
        let at = self.scope.iter().rposition(|(name, _)| matches!(base, Formula::Name(wanted) if wanted == name));
        match (at.map(|at| (at, &self.scope[at].1)), self.cells) {
            (Some((at, Datum::Cells(id, _))), Some(cells)) if cells.fragment.output(*id).keys.len() == keys.len() => {
                Ok(Some((at, self.values(&keys)?)))
            }
            _ => Ok(None),
        }
    }

    pub fn read(&mut self, output: &Datum, keys: &[Value]) -> Interpreted<Value> {
        let (Datum::Cells(id, written), Some(cells)) = (output, self.cells) else { return unsupported("this cell") };
        written.get(keys).cloned().map_or_else(|| cells.start(self.world, *id, keys), Ok)
    }

    pub fn bind(&mut self, target: &Formula, datum: Datum) -> Interpreted<()> {
        match target {
            Formula::Name(name) => match self.scope[self.frame..].iter_mut().rfind(|(bound, _)| bound == name) {
                Some((_, old)) => *old = datum,
                None => self.scope.push((name.clone(), datum)),
            },
            Formula::Tuple(parts) if parts.is_empty() => {}
            Formula::Tuple(parts) => {
                parts
                    .iter()
                    .zip(datum.components(parts.len())?)
                    .try_for_each(|(part, value)| self.bind(part, value))?;
            }
            _ => {
                let (at, keys) = self.cell(target)?.ok_or_else(|| Trouble::Faulty(format!("{target} is assigned")))?;
                if let Datum::Cells(_, written) = &mut self.scope[at].1 {
                    written.insert(keys, datum.value()?);
                }
            }
        }
        Ok(())
    }

    pub fn block(&mut self, block: &[Action]) -> Interpreted<AfterAction> {
        let mut flow = AfterAction::Next(None);
        for action in block {
            flow = match self.action(action)? {
                AfterAction::Next(value) => AfterAction::Next(value.filter(|_| matches!(action, Action::Eval(_)))),
                leaves => return Ok(leaves),
            };
        }
        Ok(flow)
    }

    fn action(&mut self, action: &Action) -> Interpreted<AfterAction> {
        match action {
            Action::Eval(expr) => return Ok(AfterAction::Next(Some(self.expr(expr)?))),
            Action::Assign(target, value) => {
                let value = self.expr(value)?;
                self.bind(target, value)?;
            }
            Action::If(cond, then, otherwise) => {
                let holds = self.holds(cond)?;
                return self.block(if holds { then } else { otherwise });
            }
            Action::For(pattern, source, body) => {
                for element in self.sequence(source)? {
                    self.bind(pattern, element)?;
                    match self.block(body)? {
                        AfterAction::Next(_) => {}
                        AfterAction::Break => break,
                        AfterAction::Stop => return Ok(AfterAction::Stop),
                    }
                }
            }
            Action::Try(body, catches) => {
                let result = self.block(body);
                let Err(Trouble::Thrown(thrown)) = result else { return result };
                let handler = catches.iter().find(|it| it.classes.iter().any(|class| library::catches(class, thrown)));
                return handler.map_or(result, |handler| self.block(&handler.body));
            }
            Action::Break => return Ok(AfterAction::Break),
            Action::Stop => return Ok(AfterAction::Stop),
        }
        Ok(AfterAction::Next(None))
    }
}

fn is_class(name: &str) -> bool {
    name.rsplit('.').next().is_some_and(|last| last.starts_with(char::is_uppercase))
}

fn constant(literal: &Literal) -> Value {
    match literal {
        Literal::Null => Value::Null,
        Literal::Bool(value) => truth(*value),
        Literal::Char(unit) => boxed(Prim::Char, Value::Int((*unit).into())),
        Literal::Int(value) => int((*value).into()),
        Literal::Long(value) => boxed(Prim::Long, Value::Int(*value)),
        Literal::Float(bits) => boxed(Prim::Float, Value::float(f32::from_bits(*bits).into())),
        Literal::Double(bits) => boxed(Prim::Double, Value::float(f64::from_bits(*bits))),
        Literal::Str(units) => Value::String(units.as_slice().into()),
    }
}

fn binary(op: Binary, a: Value, b: Value) -> Interpreted<Value> {
    let is_string = |value: &Value| matches!(value, Value::String(_));
    let op = match op {
        Binary::Add if is_string(&a) || is_string(&b) => {
            return Ok(Value::String([library::text(&a)?, library::text(&b)?].concat().into()));
        }
        Binary::Eq if !matches!((&a, &b), (Value::Boxed(..), Value::Boxed(..))) => return Ok(truth(a == b)),
        Binary::Ne => return Ok(truth(binary(Binary::Eq, a, b)? == truth(false))),
        Binary::Gt => return binary(Binary::Lt, b, a),
        Binary::Ge => return binary(Binary::Le, b, a),
        Binary::Eq => Op::Eq,
        Binary::Lt => Op::Lt,
        Binary::Le => Op::Le,
        Binary::Or | Binary::BitOr => Op::BitOr,
        Binary::And | Binary::BitAnd => Op::BitAnd,
        Binary::BitXor => Op::BitXor,
        Binary::Shl => Op::Shl,
        Binary::Shr => Op::Shr,
        Binary::Ushr => Op::Ushr,
        Binary::Add => Op::Add,
        Binary::Sub => Op::Sub,
        Binary::Mul => Op::Mul,
        Binary::Div => Op::Div,
        Binary::Rem => Op::Rem,
    };
    library::arithmetic(op, &[a, b])
}
