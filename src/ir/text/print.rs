//! Prints the notation, with the fewest parentheses that parse back to the same tree.

use std::fmt::{self, Display, Formatter, Write};

use super::syntax::{Action, Formula, Function, Literal, Summary, Unary};

const CONDITIONAL: u8 = 0;
const UNARY: u8 = 11;
const PRIMARY: u8 = 12;

impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.definitions.iter().map(|(target, value)| format!("{target} = {value}")).collect();
        f.write_str(&lines.join(";\n"))
    }
}

impl Formula {
    fn is_number(&self) -> bool {
        matches!(self, Formula::Literal(Literal::Int(_) | Literal::Long(_) | Literal::Float(_) | Literal::Double(_)))
    }

    fn precedence(&self) -> u8 {
        match self {
            Formula::Cond(..) | Formula::Lambda(..) => CONDITIONAL,
            Formula::Binary(op, ..) => op.precedence(),
            Formula::Unary(..) => UNARY,
            _ if self.is_number() => UNARY,
            _ => PRIMARY,
        }
    }
}

/// A formula that is printed in parentheses if its precedence is below the given one.
struct Operand<'a>(&'a Formula, u8);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.precedence() < self.1 { write!(f, "({})", self.0) } else { self.0.fmt(f) }
    }
}

pub(super) fn commas<T: Display>(parts: impl IntoIterator<Item = T>) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Formula::Literal(literal) => literal.fmt(f),
            Formula::Name(name) => f.write_str(name),
            Formula::Unary(Unary::Not, a) => write!(f, "!{}", Operand(a, UNARY)),
            Formula::Unary(Unary::BitNot, a) => write!(f, "~{}", Operand(a, UNARY)),
            Formula::Unary(Unary::Neg, a) => write!(f, "-{}", Operand(a, PRIMARY)),
            Formula::Unary(Unary::Cast(prim), a) => write!(f, "({}) {}", prim.keyword(), Operand(a, UNARY)),
            Formula::Binary(op, a, b) => {
                write!(f, "{} {} {}", Operand(a, op.precedence()), op.symbol(), Operand(b, op.precedence() + 1))
            }
            Formula::Cond(a, b, c) => {
                write!(f, "{} ? {} : {c}", Operand(a, CONDITIONAL + 1), Operand(b, CONDITIONAL + 1))
            }
            Formula::Apply(Function::Named(name), args) => write!(f, "{name}({})", commas(args)),
            Formula::Apply(Function::Method(name), args) => {
                write!(f, "{}.{name}({})", Operand(&args[0], PRIMARY), commas(&args[1..]))
            }
            Formula::Apply(Function::New(class), args) => write!(f, "new {class}({})", commas(args)),
            Formula::Apply(Function::Quoted(code), args) => {
                quote(f, '`', &code.encode_utf16().collect::<Vec<_>>())?;
                write!(f, "({})", commas(args))
            }
            Formula::Field(object, name) => write!(f, "{}.{name}", Operand(object, PRIMARY)),
            Formula::Index(array, index) => write!(f, "{}[{index}]", Operand(array, PRIMARY)),
            Formula::Tuple(parts) => write!(f, "({})", commas(parts)),
            Formula::Lambda(parameter, body) => match body.as_slice() {
                [only] => write!(f, "{parameter} -> {only}"),
                _ => write!(f, "{parameter} -> {}", Block(body)),
            },
        }
    }
}

struct Block<'a>(&'a [Action]);

impl Display for Block<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("{}");
        }
        write!(f, "{{ {} }}", self.0.iter().map(Action::to_string).collect::<Vec<_>>().join("; "))
    }
}

/// The body of an `if` or `for`: braces are left off one simple action.
struct Body<'a>(&'a [Action]);

impl Display for Body<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            [only] if only.blocks().is_empty() => only.fmt(f),
            actions => Block(actions).fmt(f),
        }
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Action::Eval(expr) => expr.fmt(f),
            Action::Assign(target, value) => write!(f, "{target} = {value}"),
            Action::If(cond, then, otherwise) if otherwise.is_empty() => write!(f, "if ({cond}) {}", Body(then)),
            Action::If(cond, then, otherwise) => write!(f, "if ({cond}) {} else {}", Body(then), Body(otherwise)),
            Action::For(element, source, body) => write!(f, "for ({element} : {source}) {}", Body(body)),
            Action::Try(body, catches) => {
                write!(f, "try {}", Block(body))?;
                catches.iter().try_for_each(|catch| {
                    write!(f, " catch ({} {}) {}", catch.classes.join(" | "), catch.name, Block(&catch.body))
                })
            }
            Action::Break => f.write_str("break"),
            Action::Stop => f.write_str("stop"),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let special = |value: f64| match value {
            f64::INFINITY => "POSITIVE_INFINITY",
            f64::NEG_INFINITY => "NEGATIVE_INFINITY",
            _ => "NaN",
        };
        match self {
            Literal::Null => f.write_str("null"),
            Literal::Bool(value) => value.fmt(f),
            Literal::Char(unit) => quote(f, '\'', &[*unit]),
            Literal::Int(value) => value.fmt(f),
            Literal::Long(value) => write!(f, "{value}L"),
            Literal::Float(bits) => match f32::from_bits(*bits) {
                value if value.is_finite() => write!(f, "{value:?}f"),
                value => write!(f, "Float.{}", special(value.into())),
            },
            Literal::Double(bits) => match f64::from_bits(*bits) {
                value if value.is_finite() => write!(f, "{value:?}"),
                value => write!(f, "Double.{}", special(value)),
            },
            Literal::Str(units) => quote(f, '"', units),
        }
    }
}

fn quote(f: &mut Formatter<'_>, mark: char, units: &[u16]) -> fmt::Result {
    f.write_char(mark)?;
    for &unit in units {
        match char::from_u32(unit.into()) {
            Some('\n') => f.write_str("\\n")?,
            Some('\r') => f.write_str("\\r")?,
            Some('\t') => f.write_str("\\t")?,
            Some(c) if c == mark || c == '\\' => write!(f, "\\{c}")?,
            Some(c) if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => f.write_char(c)?,
            _ => write!(f, "\\u{unit:04x}")?,
        }
    }
    f.write_char(mark)
}
