//! Terms as Java expressions.

use super::syntax::{Expr, Precedence, quoted_units};
use super::types::{java_type, jdk, object, rope, support};
use super::writer::Writer;
use crate::ir::{Constant, JavaType, Kind, Op, Prim, Term, Type};

/// Java's operator for `op`, if it has one for numbers.
pub fn infix(op: Op) -> Option<(&'static str, Precedence)> {
    Some(match op {
        Op::Add => ("+", Precedence::Additive),
        Op::Sub => ("-", Precedence::Additive),
        Op::Mul => ("*", Precedence::Multiplicative),
        Op::Div => ("/", Precedence::Multiplicative),
        Op::Rem => ("%", Precedence::Multiplicative),
        Op::BitAnd => ("&", Precedence::BitAnd),
        Op::BitOr => ("|", Precedence::BitOr),
        Op::BitXor => ("^", Precedence::BitXor),
        Op::Shl => ("<<", Precedence::Shift),
        Op::Shr => (">>", Precedence::Shift),
        Op::Ushr => (">>>", Precedence::Shift),
        Op::Lt => ("<", Precedence::Relational),
        Op::Le => ("<=", Precedence::Relational),
        Op::And => ("&&", Precedence::And),
        Op::Or => ("||", Precedence::Or),
        _ => return None,
    })
}

fn is_constant(term: &Term) -> bool {
    matches!(term.kind(), Kind::Const(_))
}

impl Writer<'_> {
    /// A `Text` is a `String` here.
    pub fn term(&self, term: &Term) -> Expr {
        let held = self.held(term);
        if *term.ty() == Type::Text { self.types.exactly(held, &Type::Text) } else { held }
    }

    /// With exactly the term's own type.
    pub fn typed(&self, term: &Term) -> Expr {
        self.types.exactly(self.held(term), term.ty())
    }

    /// A `Text` may be a rope or a builder here.
    pub fn held(&self, term: &Term) -> Expr {
        match term.kind() {
            Kind::Const(constant) => self.constant(constant, term.ty()),
            Kind::Null if matches!(term.ty(), Type::Seq(_)) => self.created(term.ty(), ""),
            Kind::Null => Expr::null(),
            Kind::Read(output, keys) => self.read(*output, keys),
            Kind::Op(op, args) => self.operator(*op, args, term.ty()),
            leaf => self.scope.leaves[leaf].clone(),
        }
    }

    fn constant(&self, constant: &Constant, ty: &Type) -> Expr {
        let prim = ty.prim().unwrap_or(Prim::Int);
        match constant {
            Constant::Bool(value) => Expr::primary(value.to_string(), ty),
            Constant::Int(value) => Expr::integer(*value, prim),
            Constant::Str(units) => Expr::primary(quoted_units(units.iter().copied()), &Type::Ref(JavaType::string())),
            Constant::Float(bits) => {
                let named = |name| Expr::primary(format!("{}.{name}", self.types.owner(&java_type(ty).boxed())), ty);
                match f64::from_bits(*bits) {
                    value if value.is_nan() => named("NaN"),
                    f64::INFINITY => named("POSITIVE_INFINITY"),
                    f64::NEG_INFINITY => named("NEGATIVE_INFINITY"),
                    value if prim == Prim::Float => Expr::number(format!("{:?}f", value as f32), prim),
                    value => Expr::number(format!("{value:?}"), prim),
                }
            }
        }
    }

    pub fn operator(&self, op: Op, args: &[Term], ty: &Type) -> Expr {
        let arg = |at: usize| self.term(&args[at]);
        let own = |at: usize| self.types.exactly(self.term(&args[at]), ty);
        let math = |method| self.types.call(&jdk("lang.Math"), method, &[&arg(0), &arg(1)], ty);
        match op {
            Op::Neg => arg(0).prefixed('-'),
            Op::BitNot => arg(0).prefixed('~'),
            Op::Not => self.negation(&args[0]),
            Op::Min => math("min"),
            Op::Max => math("max"),
            Op::Abs => self.types.call(&jdk("lang.Math"), "abs", &[&arg(0)], ty),
            Op::Eq => self.equality("==", args),
            Op::Lt | Op::Le if is_constant(&args[0]) => {
                arg(1).binary(if op == Op::Lt { ">" } else { ">=" }, Precedence::Relational, &arg(0), ty)
            }
            Op::Cond => self.conditional(args, ty),
            Op::Cast | Op::Unbox => own(0),
            Op::Box => self.types.boxed(&arg(0)),
            Op::Text => self.types.call(&JavaType::string(), "valueOf", &[&self.printable(&args[0])], ty),
            Op::Concat => self.concatenation(&args[0], &args[1]),
            Op::String => Expr { ty: Type::Ref(JavaType::string()), ..arg(0) },
            Op::Before => self.comparison(args).binary("<", Precedence::Relational, &Expr::integer(0, Prim::Int), ty),
            Op::Largest => own(0).dot(format!("with({})", own(1)), ty),
            Op::BigAdd => own(0).dot(format!("add({})", own(1)), ty),
            Op::BigMul => own(0).dot(format!("multiply({})", own(1)), ty),
            Op::BigNeg => own(0).dot("negate()", ty),
            Op::Push => arg(0).dot(format!("plus({})", self.operand(&args[1])), ty),
            Op::Known => Expr::primary(format!("{}.admits({})", self.scope.known, self.operand(&args[0])), ty),
            Op::Apply(operation) => self.applied(operation, args),
            _ => {
                let (symbol, precedence) = infix(op).expect("every other operator is infix");
                arg(0).binary(symbol, precedence, &arg(1), ty)
            }
        }
    }

    /// For a place that takes any object, and so gives no type to infer from.
    pub fn operand(&self, term: &Term) -> Expr {
        let expr = self.term(term);
        if expr.inferred { self.typed(term) } else { expr }
    }

    pub fn negation(&self, cond: &Term) -> Expr {
        match cond.kind() {
            Kind::Op(Op::Not, args) => self.term(&args[0]),
            Kind::Op(Op::Eq, args) if *args[0].ty() != Type::Text => self.equality("!=", args),
            Kind::Op(op @ (Op::Lt | Op::Le), args) if args[0].ty().prim().is_some_and(Prim::is_integral) => {
                if is_constant(&args[0]) {
                    let converse = if *op == Op::Lt { Op::Le } else { Op::Lt };
                    return self.operator(converse, &[args[1].clone(), args[0].clone()], &Type::BOOL);
                }
                let symbol = if *op == Op::Lt { ">=" } else { ">" };
                self.term(&args[0]).binary(symbol, Precedence::Relational, &self.term(&args[1]), &Type::BOOL)
            }
            _ => self.term(cond).prefixed('!'),
        }
    }

    fn equality(&self, symbol: &str, args: &[Term]) -> Expr {
        if let Some(is_null) = self.substring_is_null(&args[0]).filter(|_| *args[1].kind() == Kind::Null) {
            return if symbol == "==" { is_null } else { is_null.prefixed('!') };
        }
        let (mut left, right) = (self.operand(&args[0]), self.operand(&args[1]));
        if *args[0].ty() == Type::Text {
            return left.dot(format!("equals({right})"), &Type::BOOL);
        }
        let is_comparable = |side: &Expr| java_type(&side.ty) == JavaType::object();
        if left.ty.is_ref() && left.ty != right.ty && !is_comparable(&left) && !is_comparable(&right) {
            left = self.types.exactly(left, &object());
        }
        left.binary(symbol, Precedence::Equality, &right, &Type::BOOL)
    }

    /// Both branches get one type, or Java would unbox and promote them.
    fn conditional(&self, args: &[Term], ty: &Type) -> Expr {
        let branches = [self.held(&args[1]), self.held(&args[2])];
        let ty = if *ty == Type::Text && branches.iter().any(|branch| branch.ty == rope()) { &rope() } else { ty };
        let has_value = branches.iter().any(|branch| branch.ty != Expr::null().ty);
        let [then, otherwise] = branches.map(|branch| match branch.ty == Expr::null().ty && has_value {
            true => branch.text,
            false => self.types.exactly(branch, ty).at(Precedence::Or),
        });
        let text = format!("{} ? {then} : {otherwise}", self.term(&args[0]).at(Precedence::Or));
        Expr::new(text, Precedence::Conditional, ty)
    }

    /// What `String.valueOf` and `+` take as it is.
    fn printable(&self, term: &Term) -> Expr {
        if *term.kind() == Kind::Null { self.types.exactly(Expr::null(), &object()) } else { self.operand(term) }
    }

    fn concatenation(&self, first: &Term, mut rest: &Term) -> Expr {
        let held = self.held(first);
        if held.ty == rope() {
            return held.dot(format!("plus({})", self.term(rest)), &rope());
        }
        let mut pieces = vec![];
        while let Some([piece, more]) = rest.operands(Op::Concat) {
            pieces.push(piece);
            rest = more;
        }
        pieces.into_iter().chain([rest]).fold(self.types.exactly(held, &Type::Text), |text, piece| {
            let piece = piece.operands(Op::Text).map_or_else(|| self.term(piece), |value| self.printable(&value[0]));
            text.binary("+", Precedence::Additive, &piece, &Type::Text)
        })
    }

    /// A number with the sign of `compareTo`'s.
    fn comparison(&self, args: &[Term]) -> Expr {
        const LOOSE: [&str; 4] =
            ["java.lang.Object", "java.lang.Number", "java.lang.CharSequence", "java.io.Serializable"];
        if let Some(sign) = self.compared_with_substring(&args[0], &args[1]) {
            return sign;
        }
        let (left, right) = (self.operand(&args[0]), self.operand(&args[1]));
        let class = java_type(&left.ty);
        let is_comparable =
            |name: &str| name.starts_with("java.") && !LOOSE.contains(&name) && !name.contains("temporal");
        if class.prim().is_some() {
            self.types.call(&class.boxed(), "compare", &[&left, &right], &Type::INT)
        } else if left.ty == right.ty && class.args().is_empty() && class.class_name().is_some_and(is_comparable) {
            left.dot(format!("compareTo({right})"), &Type::INT)
        } else {
            self.types.call(&support("state.Unchecked"), "compare", &[&left, &right], &Type::INT)
        }
    }
}
