//! The JDK's methods whose meaning search and the proof need.

use super::build::NULL_POINTER;
use super::calls::Call;
use super::operators::{arithmetic, string, test};
use super::provenance::Value;
use super::{Lowered, Lowering};
use crate::analysis::syntax::unparenthesised;
use crate::ir::{Constant, JavaType, Op, Prim, Term, Type};
use crate::java::ast::{BinaryOp, Expr, ExprKind};
use crate::java::program::Method;

const BIG: [&str; 2] = ["java.math.BigDecimal", "java.math.BigInteger"];
/// `isBefore` agrees with `compareTo` in these.
const TIMES: [&str; 6] = [
    "java.time.LocalDate",
    "java.time.LocalDateTime",
    "java.time.LocalTime",
    "java.time.Instant",
    "java.time.YearMonth",
    "java.time.Year",
];

#[derive(Clone, Copy)]
enum Meaning {
    Primitive(Op),
    Exact(Op),
    Box,
    Unbox,
    IsNan,
    ToString,
    Concat,
    Big(Op),
    BigSub,
    /// The first operand unless it is strictly on the wrong side.
    BigExtreme {
        is_max: bool,
    },
    Before {
        swapped: bool,
    },
}

impl<'p> Lowering<'_, 'p> {
    fn meaning(&self, method: &Method, types: &[&JavaType]) -> Option<Meaning> {
        let class = self.program.class(method.owner);
        let (owner, on_primitives) = (class.name.as_str(), method.params.iter().all(|param| param.prim().is_some()));
        let is_math = matches!(owner, "java.lang.Math" | "java.lang.StrictMath");
        let is_box = JavaType::class(owner, vec![]).unboxed().is_some();
        let all_own = types.iter().all(|ty| ty.is_class(owner));
        // A subclass in the sources may override the arithmetic.
        let is_big = BIG.contains(&owner) && all_own && self.is_jdk_value(&self.class_type(method.owner));
        // A handler may be there for a scale that overflows.
        let is_big = is_big && !(method.name == "multiply" && self.catches("java.lang.ArithmeticException"));
        let is_uniform = on_primitives && method.params.iter().all(|param| *param == method.result);
        Some(match (method.name.as_str(), types.len()) {
            _ if self.catches(NULL_POINTER) && !method.is_static => return None,
            ("min", 2) if (is_math || is_box) && is_uniform => Meaning::Primitive(Op::Min),
            ("max", 2) if (is_math || is_box) && is_uniform => Meaning::Primitive(Op::Max),
            ("abs", 1) if is_math => Meaning::Primitive(Op::Abs),
            ("sum", 2) if is_box => Meaning::Primitive(Op::Add),
            ("addExact" | "subtractExact", 2) if is_math && !self.catches("java.lang.ArithmeticException") => {
                Meaning::Exact(if method.name == "addExact" { Op::Add } else { Op::Sub })
            }
            ("valueOf", 1) if is_box && on_primitives => Meaning::Box,
            (name, 1) if is_box && all_own && !method.is_static && name.ends_with("Value") => Meaning::Unbox,
            ("isNaN", 1) if is_box => Meaning::IsNan,
            ("valueOf", 1) if owner == "java.lang.String" && on_primitives => Meaning::ToString,
            ("concat", 2) if owner == "java.lang.String" => Meaning::Concat,
            ("add", 2) if is_big => Meaning::Big(Op::BigAdd),
            ("multiply", 2) if is_big => Meaning::Big(Op::BigMul),
            ("negate", 1) if is_big => Meaning::Big(Op::BigNeg),
            ("subtract", 2) if is_big => Meaning::BigSub,
            (name @ ("max" | "min"), 2) if is_big && owner == BIG[0] => Meaning::BigExtreme { is_max: name == "max" },
            (name @ ("isBefore" | "isAfter"), 2) if TIMES.contains(&owner) && all_own => {
                Meaning::Before { swapped: name == "isAfter" }
            }
            _ => return None,
        })
    }

    pub(super) fn library_call(&mut self, call: &Call<'p>) -> Lowered<Option<Value>> {
        let receiver = call.target.filter(|_| !call.method.is_static);
        let types: Vec<&JavaType> = receiver.into_iter().chain(call.args).map(|operand| &operand.ty).collect();
        if self.meaning(call.method, &types).is_none()
            || !call.method.is_static && (receiver.is_none() || call.is_super())
        {
            return Ok(None);
        }
        if call.method.is_static {
            self.qualifier(call.target)?;
        }
        let receiver = receiver.map(|receiver| self.expr(receiver)).transpose()?;
        let values = self.as_parameters(receiver.into_iter().collect(), call.args, call.method)?;
        self.interpret(call.method, values)?.map_or_else(|| Err(self.unsupported("this call")), |value| Ok(Some(value)))
    }

    /// Evaluates the arguments after `values`. Each is unboxed before the next one starts, if its parameter asks for that.
    pub(super) fn as_parameters(
        &mut self,
        mut values: Vec<Value>,
        args: &'p [Expr],
        method: &Method,
    ) -> Lowered<Vec<Value>> {
        for (arg, param) in args.iter().zip(&method.params) {
            let lower =
                |this: &mut Self| if param.prim().is_some() { this.expr_as(arg, param) } else { this.expr(arg) };
            let value = self.holding(&mut values, lower)?;
            values.push(value);
        }
        Ok(values)
    }

    /// `values` are the receiver, if there is one, and the arguments.
    pub(super) fn interpret(&mut self, method: &Method, values: Vec<Value>) -> Lowered<Option<Value>> {
        let Some(meaning) = self.meaning(method, &values.iter().map(|value| &value.ty).collect::<Vec<_>>()) else {
            return Ok(None);
        };
        let mut terms = vec![];
        for (number, value) in values.into_iter().enumerate() {
            terms.push(match (method.params.get(number).filter(|_| method.is_static), value.ty.unboxed()) {
                (Some(param), _) => self.convert(value, param)?.term,
                (None, Some(_)) => self.unbox(value)?,
                (None, None) => {
                    self.require_present(&value.term);
                    value.term
                }
            });
        }
        let (a, b, ty) = (&terms[0], &terms[terms.len() - 1], Type::of(&method.result));
        let term = match meaning {
            Meaning::Primitive(op) | Meaning::Big(op) => Term::op(op, terms.clone(), ty),
            Meaning::Exact(op) => self.exact(op, a, b),
            Meaning::Box => Term::op(Op::Box, terms.clone(), ty),
            Meaning::Unbox => a.cast(method.result.prim().unwrap_or(Prim::Int)),
            Meaning::IsNan => test(Op::Eq, a, a).negated(),
            Meaning::ToString => string(a.as_text()).term,
            Meaning::Concat => string(a.as_text().concat(&b.as_text())).term,
            Meaning::BigSub => {
                Term::op(Op::BigAdd, vec![a.clone(), Term::op(Op::BigNeg, vec![b.clone()], ty.clone())], ty)
            }
            Meaning::BigExtreme { is_max } => {
                let (a, b) = (self.bound(a), self.bound(b));
                if is_max { test(Op::Before, &a, &b) } else { test(Op::Before, &b, &a) }.choose(&b, &a, &ty)
            }
            Meaning::Before { swapped: true } => test(Op::Before, b, a),
            Meaning::Before { swapped: false } => test(Op::Before, a, b),
        };
        Ok(Some(Value::plain(self.shallow(term), method.result.clone())))
    }

    fn exact(&mut self, op: Op, a: &Term, b: &Term) -> Term {
        let result = arithmetic(op, a, b);
        let fits = if *a.ty() == Type::INT {
            test(Op::Eq, &arithmetic(op, &a.cast(Prim::Long), &b.cast(Prim::Long)), &result.cast(Prim::Long))
        } else {
            // Without overflow, the result lies on the side of `a` that the sign of `b` says.
            let fell = if op == Op::Add { test(Op::Lt, &result, a) } else { test(Op::Lt, a, &result) };
            test(Op::Eq, &fell, &test(Op::Lt, b, &Term::int(0, Prim::Long)))
        };
        self.require(fits, "exact arithmetic overflows");
        result
    }

    /// `a.compareTo(b) < 0`, `Double.compare(a, b) >= 0` and the like.
    pub(super) fn ordering(&mut self, op: BinaryOp, left: &'p Expr, right: &'p Expr) -> Lowered<Option<Term>> {
        let (swapped, negated) = match op {
            BinaryOp::Lt => (false, false),
            BinaryOp::Gt => (true, false),
            BinaryOp::Ge => (false, true),
            BinaryOp::Le => (true, true),
            _ => return Ok(None),
        };
        let is_zero = |expr: &Expr| expr.constant == Some(Constant::Int(0));
        let (call, swapped) = if is_zero(left) { (right, !swapped) } else { (left, swapped) };
        let ExprKind::Call { target: Some(target), args, method: Some(id), name, .. } = &unparenthesised(call).kind
        else {
            return Ok(None);
        };
        let method = self.program.method(*id);
        let owner = self.class_type(method.owner);
        let prim = owner.unboxed().filter(|prim| *prim != Prim::Boolean);
        let is_natural = prim.is_some()
            || BIG
                .iter()
                .chain(&TIMES)
                .chain(&["java.lang.String", "java.time.Duration"])
                .any(|class| owner.is_class(class));
        let receiver = match (name.as_str(), args.as_slice()) {
            _ if !is_zero(left) && !is_zero(right) || self.catches(NULL_POINTER) => return Ok(None),
            ("compare", [_, _]) if prim.is_some() => self.qualifier(Some(target)).map(|()| vec![])?,
            ("compareTo", [b])
                if is_natural && self.is_jdk_value(&owner) && target.ty == owner && b.ty.boxed() == owner =>
            {
                vec![self.expr(target)?]
            }
            _ => return Ok(None),
        };
        let mut terms = vec![];
        for value in self.as_parameters(receiver, args, method)? {
            terms.push(if let Some(prim) = prim {
                self.unbox(value)?.cast(prim).cast(prim.max(Prim::Int))
            } else {
                self.require_present(&value.term);
                value.term
            });
        }
        let less = if prim.is_some_and(Prim::is_integral) { Op::Lt } else { Op::Before };
        let holds = test(less, &terms[usize::from(swapped)], &terms[usize::from(!swapped)]);
        Ok(Some(if negated { holds.negated() } else { holds }))
    }
}
