//! The syntax tree of the notation that people read: Java's expressions, with tuples and lambdas.

use crate::ir::Prim;

/// One equation for each output, or for each tuple of outputs that are reduced together.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub definitions: Vec<(Formula, Formula)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Literal(Literal),
    Name(String),
    Unary(Unary, Box<Formula>),
    Binary(Binary, Box<Formula>, Box<Formula>),
    Cond(Box<Formula>, Box<Formula>, Box<Formula>),
    Apply(Function, Vec<Formula>),
    Field(Box<Formula>, String),
    Index(Box<Formula>, Box<Formula>),
    /// A tuple never has exactly one component.
    Tuple(Vec<Formula>),
    /// A lambda stands only as an argument. Its parameter is a name or a tuple of parameters.
    Lambda(Box<Formula>, Vec<Action>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Function {
    Named(String),
    /// The receiver is the first argument.
    Method(String),
    New(String),
    /// Java that the notation has no syntax for; `#0` is its first argument.
    Quoted(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Bool(bool),
    Char(u16),
    Int(i32),
    Long(i64),
    /// The number is kept as its bits, so that NaN equals itself.
    Float(u32),
    Double(u64),
    Str(Vec<u16>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Evaluates a formula. If it is the last action of a lambda, that is the lambda's value.
    Eval(Formula),
    Assign(Formula, Formula),
    If(Formula, Vec<Action>, Vec<Action>),
    For(Formula, Formula, Vec<Action>),
    Try(Vec<Action>, Vec<Catch>),
    Break,
    Stop,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Catch {
    pub classes: Vec<String>,
    pub name: String,
    pub body: Vec<Action>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    BitNot,
    Neg,
    Cast(Prim),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Shl,
    Shr,
    Ushr,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
}

impl Binary {
    /// Each operator with its symbol and precedence, in the order of declaration.
    pub const TABLE: [(Binary, &'static str, u8); 19] = [
        (Binary::Or, "||", 1),
        (Binary::And, "&&", 2),
        (Binary::BitOr, "|", 3),
        (Binary::BitXor, "^", 4),
        (Binary::BitAnd, "&", 5),
        (Binary::Eq, "==", 6),
        (Binary::Ne, "!=", 6),
        (Binary::Lt, "<", 7),
        (Binary::Le, "<=", 7),
        (Binary::Gt, ">", 7),
        (Binary::Ge, ">=", 7),
        (Binary::Shl, "<<", 8),
        (Binary::Shr, ">>", 8),
        (Binary::Ushr, ">>>", 8),
        (Binary::Add, "+", 9),
        (Binary::Sub, "-", 9),
        (Binary::Mul, "*", 10),
        (Binary::Div, "/", 10),
        (Binary::Rem, "%", 10),
    ];

    pub fn symbol(self) -> &'static str {
        Binary::TABLE[self as usize].1
    }

    pub fn precedence(self) -> u8 {
        Binary::TABLE[self as usize].2
    }
}

/// The words that are not names.
pub const KEYWORDS: [&str; 11] = ["if", "else", "for", "try", "catch", "break", "stop", "new", "true", "false", "null"];

impl Formula {
    pub fn name(name: impl Into<String>) -> Formula {
        Formula::Name(name.into())
    }

    pub fn call(function: &str, args: Vec<Formula>) -> Formula {
        Formula::Apply(Function::Named(function.to_owned()), args)
    }

    pub fn binary(op: Binary, left: Formula, right: Formula) -> Formula {
        Formula::Binary(op, Box::new(left), Box::new(right))
    }

    pub fn cond(cond: Formula, then: Formula, otherwise: Formula) -> Formula {
        Formula::Cond(Box::new(cond), Box::new(then), Box::new(otherwise))
    }

    pub fn index(array: Formula, index: Formula) -> Formula {
        Formula::Index(Box::new(array), Box::new(index))
    }

    /// A tuple, or the only component.
    pub fn tuple(mut parts: Vec<Formula>) -> Formula {
        if parts.len() == 1 { parts.remove(0) } else { Formula::Tuple(parts) }
    }

    pub fn lambda(parameter: Formula, body: Vec<Action>) -> Formula {
        Formula::Lambda(Box::new(parameter), body)
    }

    /// A lambda whose body is one expression.
    pub fn function(parameter: Formula, value: Formula) -> Formula {
        Formula::lambda(parameter, vec![Action::Eval(value)])
    }

    pub fn negated(self) -> Formula {
        match self {
            Formula::Unary(Unary::Not, operand) => *operand,
            Formula::Binary(Binary::Eq, left, right) => Formula::Binary(Binary::Ne, left, right),
            Formula::Binary(Binary::Ne, left, right) => Formula::Binary(Binary::Eq, left, right),
            other => Formula::Unary(Unary::Not, Box::new(other)),
        }
    }

    /// The arguments, if this is a call of `function`.
    pub fn arguments(&self, function: &str) -> Option<&[Formula]> {
        match self {
            Formula::Apply(Function::Named(name), args) if name == function => Some(args),
            _ => None,
        }
    }

    /// Visits this expression, then those inside it, through lambdas.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Formula)) {
        visit(self);
        match self {
            Formula::Literal(_) | Formula::Name(_) => {}
            Formula::Unary(_, a) | Formula::Field(a, _) => a.walk(visit),
            Formula::Binary(_, a, b) | Formula::Index(a, b) => [a, b].into_iter().for_each(|part| part.walk(visit)),
            Formula::Cond(a, b, c) => [a, b, c].into_iter().for_each(|part| part.walk(visit)),
            Formula::Apply(_, parts) | Formula::Tuple(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Formula::Lambda(parameter, body) => {
                parameter.walk(visit);
                body.iter().for_each(|action| action.walk(visit));
            }
        }
    }

    /// Puts `new` wherever `old` is.
    pub fn replace(&mut self, old: &Formula, new: &Formula) {
        self.rewrite(&mut |part| part.swap(old, new));
    }

    pub(super) fn swap(&mut self, old: &Formula, new: &Formula) {
        if self == old {
            self.clone_from(new);
        }
    }

    /// Changes the expressions inside this one, then this one.
    pub fn rewrite(&mut self, change: &mut dyn FnMut(&mut Formula)) {
        match self {
            Formula::Literal(_) | Formula::Name(_) => {}
            Formula::Unary(_, a) | Formula::Field(a, _) => a.rewrite(change),
            Formula::Binary(_, a, b) | Formula::Index(a, b) => [a, b].into_iter().for_each(|part| part.rewrite(change)),
            Formula::Cond(a, b, c) => [a, b, c].into_iter().for_each(|part| part.rewrite(change)),
            Formula::Apply(_, parts) | Formula::Tuple(parts) => parts.iter_mut().for_each(|part| part.rewrite(change)),
            Formula::Lambda(parameter, body) => {
                parameter.rewrite(change);
                body.iter_mut().for_each(|action| action.rewrite(change));
            }
        }
        change(self);
    }
}

impl Action {
    /// The expressions of this action itself, targets included.
    pub fn exprs(&self) -> Vec<&Formula> {
        match self {
            Action::Eval(a) | Action::If(a, ..) => vec![a],
            Action::Assign(a, b) | Action::For(a, b, _) => vec![a, b],
            Action::Try(..) | Action::Break | Action::Stop => vec![],
        }
    }

    pub fn blocks(&self) -> Vec<&Vec<Action>> {
        match self {
            Action::If(_, then, otherwise) => vec![then, otherwise],
            Action::For(_, _, body) => vec![body],
            Action::Try(body, catches) => std::iter::once(body).chain(catches.iter().map(|c| &c.body)).collect(),
            _ => vec![],
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Action>> {
        match self {
            Action::If(_, then, otherwise) => vec![then, otherwise],
            Action::For(_, _, body) => vec![body],
            Action::Try(body, catches) => {
                std::iter::once(body).chain(catches.iter_mut().map(|c| &mut c.body)).collect()
            }
            _ => vec![],
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Formula)) {
        self.exprs().into_iter().for_each(|expr| expr.walk(visit));
        self.blocks().into_iter().flatten().for_each(|action| action.walk(visit));
    }

    pub fn rewrite(&mut self, change: &mut dyn FnMut(&mut Formula)) {
        match self {
            Action::Eval(a) | Action::If(a, ..) => a.rewrite(change),
            Action::Assign(a, b) | Action::For(a, b, _) => [a, b].into_iter().for_each(|expr| expr.rewrite(change)),
            Action::Try(..) | Action::Break | Action::Stop => {}
        }
        self.blocks_mut().into_iter().flatten().for_each(|action| action.rewrite(change));
    }

    /// Whether this action, or one in its blocks, satisfies `test`.
    pub fn any(&self, test: &dyn Fn(&Action) -> bool) -> bool {
        test(self) || self.blocks().into_iter().flatten().any(|action| action.any(test))
    }
}
