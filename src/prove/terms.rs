//! Encodes terms: Java's operators become the prelude's functions, and the user's operations become unknown ones.

use super::expr::DafnyExpr;
use super::prelude::{bits, hex, member};
use super::shape::Misshapen;
use super::vocabulary::{Meaning, Sort, Vocabulary};
use crate::ir::{Code, Constant, Fragment, Kind, Op, Operation, OperationId, Piece, Prim, Term, Type};

/// Java that is quoted in a comment is cut off after this many characters.
const MAX_QUOTE: usize = 70;

/// Encodes terms in one context, such as a pass or a reducer. The context supplies the leaves; constants and operators
/// are the same everywhere.
pub trait TermEncoder<'a> {
    fn fragment(&self) -> &'a Fragment;

    fn vocabulary(&mut self) -> &mut Vocabulary;

    /// Encodes a term that is no constant and no operator. Also returns the type with which it was declared.
    fn leaf(&mut self, term: &Term) -> Result<(DafnyExpr, Type), Misshapen>;

    /// The term, in the sort of `ty`.
    fn term_as(&mut self, term: &Term, ty: &Type) -> Result<DafnyExpr, Misshapen> {
        let expr = self.term(term)?;
        if *term.kind() == Kind::Null { Ok(expr) } else { coerce(self.vocabulary(), expr, term.ty(), ty) }
    }

    /// The terms, as the arguments of an unknown function.
    fn arguments(&mut self, terms: &[Term]) -> Result<Vec<(DafnyExpr, Sort)>, Misshapen> {
        terms.iter().map(|term| Ok((self.term(term)?, self.vocabulary().loose_sort(term.ty())))).collect()
    }

    fn term(&mut self, term: &Term) -> Result<DafnyExpr, Misshapen> {
        let (fragment, ty) = (self.fragment(), term.ty());
        match term.kind() {
            Kind::Const(value) => Ok(constant(self.vocabulary(), value, ty)),
            Kind::Null => Ok(DafnyExpr::atom(match ty {
                Type::Seq(_) => "Empty",
                Type::Heap => "0",
                _ => "Null",
            })),
            Kind::Op(Op::Cond, parts) if parts.len() == 3 => {
                Ok(self.term(&parts[0])?.choose(self.term_as(&parts[1], ty)?, self.term_as(&parts[2], ty)?))
            }
            Kind::Op(Op::Apply(id), parts) => {
                let args = self.arguments(parts)?;
                result(self.vocabulary(), fragment, *id, 0, args, ty)
            }
            Kind::Op(op, parts) => {
                let args = parts.iter().map(|part| self.term(part)).collect::<Result<_, _>>()?;
                operator(self.vocabulary(), *op, args, term).ok_or(Misshapen("an operator has the wrong operands"))
            }
            _ => {
                let (expr, declared) = self.leaf(term)?;
                coerce(self.vocabulary(), expr, &declared, ty)
            }
        }
    }
}

fn boxed(ty: &Type) -> Option<Prim> {
    if let Type::Ref(java) = ty { java.unboxed() } else { None }
}

/// Converts `expr` to the sort of `to`. That only takes a call where `to` is a box, whose sort is narrower than `Ref`.
pub fn coerce(words: &mut Vocabulary, expr: DafnyExpr, from: &Type, to: &Type) -> Result<DafnyExpr, Misshapen> {
    match boxed(to) {
        _ if words.loose_sort(from) != words.loose_sort(to) => Err(Misshapen("a value has the wrong type")),
        Some(prim) if boxed(from) != Some(prim) => Ok(DafnyExpr::call(&format!("As{}Box", words.boxing(prim)), [expr])),
        _ => Ok(expr),
    }
}

pub fn operation(fragment: &Fragment, id: OperationId) -> Result<&Operation, Misshapen> {
    fragment.operations.get(id.0 as usize).ok_or(Misshapen("an operation is not the fragment's"))
}

/// One of an operation's results, in the sort of `ty`.
pub fn result(
    words: &mut Vocabulary,
    fragment: &Fragment,
    id: OperationId,
    number: usize,
    args: Vec<(DafnyExpr, Sort)>,
    ty: &Type,
) -> Result<DafnyExpr, Misshapen> {
    let operation = operation(fragment, id)?;
    let declared = operation.results.get(number).ok_or(Misshapen("an operation has no such result"))?;
    if operation.code == Code::Equals {
        words.need("objects.dfy");
        return Ok(DafnyExpr::call("Equals", args.into_iter().map(|(arg, _)| arg)));
    }
    let meaning = match number {
        0 => quote(operation),
        _ => format!("result {} of {}", number + 1, quote(operation)),
    };
    let sort = words.sort(declared);
    let value = words.apply(Meaning::new(&operation.name, meaning).of(id), args, sort);
    if operation.is_creation() && number == 0 && declared.is_ref() {
        return coerce(words, DafnyExpr::call("NotNull", [value]), &Type::Ref(Default::default()), ty);
    }
    coerce(words, value, declared, ty)
}

/// The operation's Java, with `x0`, `x1` for its arguments.
pub fn quote(operation: &Operation) -> String {
    let spell = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Arg(number) => format!("x{number}"),
        Piece::Class(class) => class.to_string(),
        Piece::Result(_) | Piece::Local(_) => "_".into(),
    };
    let java = match &operation.code {
        Code::Index => "x0[x1]".into(),
        Code::Length => "x0.length".into(),
        Code::Field(field) if field.is_static => format!("{}.{}", field.owner, field.name),
        Code::Field(field) => format!("x0.{}", field.name),
        Code::Checked(Op::Div) => "x0 / x1".into(),
        Code::Checked(Op::Rem) => "x0 % x1".into(),
        Code::Checked(_) => "x0, unboxed".into(),
        Code::Equals => "x0.equals(x1)".into(),
        Code::Expr(pieces) | Code::Block { pieces, .. } => pieces.iter().map(spell).collect::<String>(),
    };
    shortened(&java.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTE) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

fn constant(words: &mut Vocabulary, value: &Constant, ty: &Type) -> DafnyExpr {
    match value {
        Constant::Bool(truth) => DafnyExpr::atom(truth),
        Constant::Int(number) if *number < 0 => DafnyExpr::atom(format!("({number})")),
        Constant::Int(number) => DafnyExpr::atom(number),
        Constant::Float(bits) => {
            words.need("floats.dfy");
            let number = f64::from_bits(*bits);
            // The prelude represents a floating-point number by its rank in the order of `Double.compare`.
            let magnitude = i128::from(number.abs().to_bits());
            let rank = if number.is_sign_negative() { -1 - magnitude } else { magnitude };
            DafnyExpr::atom(if number.is_nan() { "NaN".into() } else { format!("({} /* {number:?} */)", hex(rank)) })
        }
        Constant::Str(units) => {
            let text = literal(words, units);
            if ty.is_ref() { DafnyExpr::call("String", [text]) } else { text }
        }
    }
}

/// A string literal is an unknown constant, since no proof needs its characters. Only the empty one is spelled out.
fn literal(words: &mut Vocabulary, units: &[u16]) -> DafnyExpr {
    if units.is_empty() {
        return DafnyExpr::atom("[]");
    }
    let meaning = Meaning::new("text", shortened(&format!("{:?}", String::from_utf16_lossy(units))));
    words.apply(meaning.of(units), vec![], Sort("Text".into()))
}

fn operator(words: &mut Vocabulary, op: Op, args: Vec<DafnyExpr>, term: &Term) -> Option<DafnyExpr> {
    let parts = term.children();
    let operand = parts.first()?.ty();
    let mut prelude = |part: &str, function: &str| {
        words.need(part);
        Some(DafnyExpr::call(function, args.clone()))
    };
    let has_null = parts.iter().any(|part| *part.kind() == Kind::Null);
    match (op, operand, args.as_slice()) {
        (Op::Cast, Type::Prim(from), [a]) => Some(cast(words, a.clone(), *from, term.ty().prim()?)),
        (Op::Box, Type::Prim(prim), [_]) => {
            let value = DafnyExpr::call(&format!("Box{}", words.boxing(*prim)), args);
            coerce(words, value, &Type::Ref(crate::ir::JavaType::Prim(*prim).boxed()), term.ty()).ok()
        }
        (Op::Unbox, Type::Ref(_), [_]) => {
            Some(DafnyExpr::call(&format!("Unbox{}", words.boxing(term.ty().prim()?)), args))
        }
        (Op::Text, _, [a]) => Some(text(words, a.clone(), operand)),
        (_, Type::Prim(Prim::Boolean), _) => logical(op, &args),
        (_, Type::Prim(prim), _) if prim.is_floating() => floating(words, op, args, *prim),
        (_, Type::Prim(prim), _) => integral(words, op, args, *prim),
        (Op::Eq, _, [a, b]) if has_null || !operand.is_ref() => Some(a.clone().infix("==", b.clone())),
        (Op::Eq, ..) => prelude("objects.dfy", "Identical"),
        (Op::Before, Type::Ref(_), _) => prelude("objects.dfy", "Before"),
        (Op::Before, Type::Text, _) => {
            words.need("objects.dfy");
            Some(DafnyExpr::call("Before", args.into_iter().map(|arg| DafnyExpr::call("String", [arg]))))
        }
        (Op::Concat, ..) => prelude("text.dfy", "Concat"),
        (Op::String, ..) => prelude("java.dfy", "String"),
        (Op::Push, ..) => prelude("java.dfy", "Then"),
        (Op::Known, ..) => prelude("objects.dfy", "Known"),
        (Op::Largest, ..) => prelude("largest.dfy", "Largest"),
        (Op::BigAdd | Op::BigMul | Op::BigNeg, ..) => prelude("big.dfy", &format!("{op:?}")),
        _ => None,
    }
}

fn logical(op: Op, args: &[DafnyExpr]) -> Option<DafnyExpr> {
    let (a, b) = (args.first()?.clone(), args.get(1).cloned());
    Some(match op {
        Op::Not => a.negated(),
        Op::And | Op::BitAnd => a.infix("&&", b?),
        Op::Or | Op::BitOr => a.infix("||", b?),
        Op::BitXor => a.infix("!=", b?),
        Op::Eq => a.infix("==", b?),
        Op::Before => a.negated().infix("&&", b?),
        _ => return None,
    })
}

fn integral(words: &mut Vocabulary, op: Op, args: Vec<DafnyExpr>, prim: Prim) -> Option<DafnyExpr> {
    let compare = |operator| Some(args.first()?.clone().infix(operator, args.get(1)?.clone()));
    let (part, function, bit_operator) = match op {
        Op::Eq => return compare("=="),
        Op::Lt | Op::Before => return compare("<"),
        Op::Le => return compare("<="),
        Op::Min | Op::Max => return Some(DafnyExpr::call(&format!("{op:?}"), args)),
        _ if !matches!(prim, Prim::Int | Prim::Long) => return None,
        Op::Add | Op::Sub | Op::Neg | Op::Abs => (member("sums", prim), format!("{op:?}"), None),
        Op::Mul => (member("products", prim), "Mul".into(), None),
        Op::Div | Op::Rem | Op::Shl | Op::Shr | Op::Ushr => (member("quotients", prim), format!("{op:?}"), None),
        Op::BitNot => (member("sums", prim), "Not".into(), None),
        Op::BitAnd => ("bits.dfy".into(), "Bits".into(), Some("And")),
        Op::BitOr => ("bits.dfy".into(), "Bits".into(), Some("Or")),
        Op::BitXor => ("bits.dfy".into(), "Bits".into(), Some("Xor")),
        _ => return None,
    };
    words.need(part);
    Some(DafnyExpr::call(
        &format!("{function}{}", bits(prim)),
        bit_operator.map(DafnyExpr::atom).into_iter().chain(args),
    ))
}

fn floating(words: &mut Vocabulary, op: Op, mut args: Vec<DafnyExpr>, prim: Prim) -> Option<DafnyExpr> {
    words.need("floats.dfy");
    let function = match op {
        Op::Before => return Some(args.first()?.clone().infix("<", args.get(1)?.clone())),
        Op::Eq => "FEqual".into(),
        Op::Lt => "FLess".into(),
        Op::Le => "FAtMost".into(),
        Op::Neg | Op::Abs | Op::Min | Op::Max => format!("F{op:?}"),
        Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Rem => {
            args.insert(0, DafnyExpr::atom(bits(prim)));
            format!("F{op:?}")
        }
        _ => return None,
    };
    Some(DafnyExpr::call(&function, args))
}

fn cast(words: &mut Vocabulary, value: DafnyExpr, from: Prim, to: Prim) -> DafnyExpr {
    let widens = bits(from) < bits(to) && to != Prim::Char;
    if from == to || widens && from.is_floating() == to.is_floating() {
        return value;
    }
    if from.is_integral() && to.is_integral() {
        words.need(member("cast", to));
        return DafnyExpr::call(&format!("To{}", Sort::of_prim(to)), [value]);
    }
    // Widening to `long` or to `double` is exact, so one unknown function serves for all integral types, and one for
    // both floating-point types.
    let from = if from.is_floating() { Prim::Double } else { Prim::Long };
    let meaning = Meaning::new(format!("to_{}", to.keyword()), format!("({}) x0", to.keyword()));
    let (from, to) = (words.sort(&Type::Prim(from)), words.sort(&Type::Prim(to)));
    words.apply(meaning, vec![(value, from)], to)
}

fn text(words: &mut Vocabulary, value: DafnyExpr, ty: &Type) -> DafnyExpr {
    let unless_null = |words: &mut Vocabulary, text| {
        let null = literal(words, &"null".encode_utf16().collect::<Vec<_>>());
        value.clone().member("Null?").choose(null, text)
    };
    match (ty, boxed(ty)) {
        (Type::Prim(prim), _) => {
            let meaning = Meaning::new("valueOf", format!("String.valueOf(({}) x0)", prim.keyword()));
            let sort = words.sort(ty);
            words.apply(meaning, vec![(value, sort)], Sort("Text".into()))
        }
        (_, Some(prim)) => {
            let unboxed = DafnyExpr::call(&format!("Unbox{}", words.boxing(prim)), [value.clone()]);
            let digits = text(words, unboxed, &Type::Prim(prim));
            unless_null(words, digits)
        }
        (Type::Ref(_), _) => {
            words.need("text.dfy");
            unless_null(words, DafnyExpr::call("TextOf", [value.clone()]))
        }
        _ => value,
    }
}
