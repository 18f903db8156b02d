//! Typed terms. A term is total and has no effect: whatever can throw is a statement.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Constant, JavaType, Prim};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Type {
    Prim(Prim),
    /// Any Java reference, or null. The Java type only says how to declare it: all references are one sort.
    Ref(JavaType),
    /// Characters, as a value. Never null.
    Text,
    /// What was appended to a list.
    Seq(Box<Type>),
    /// The contents of the objects that this iteration allocated. It orders the operations on them, and has no Java
    /// value.
    Heap,
}

impl Type {
    pub const BOOL: Type = Type::Prim(Prim::Boolean);
    pub const INT: Type = Type::Prim(Prim::Int);
    pub const LONG: Type = Type::Prim(Prim::Long);

    pub fn of(java: &JavaType) -> Type {
        java.prim().map_or_else(|| Type::Ref(java.clone()), Type::Prim)
    }

    pub fn prim(&self) -> Option<Prim> {
        match self {
            Type::Prim(prim) => Some(*prim),
            _ => None,
        }
    }

    pub fn is_ref(&self) -> bool {
        matches!(self, Type::Ref(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct VarId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct OutputId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct OperationId(pub u32);

/// Java's operators, after promotion: both operands have one type, and arithmetic is on `int`, `long`, `float` or
/// `double` and wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Op {
    Add,
    Sub,
    Mul,
    /// An integer divisor of zero gives an unspecified value; a `Require` comes first.
    Div,
    Rem,
    Neg,
    /// `Math.min`, `Math.max`, `Math.abs`.
    Min,
    Max,
    Abs,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    /// The distance is an `int`, masked as in Java.
    Shl,
    Shr,
    Ushr,
    /// Java's `==` on primitives (NaN differs from itself), and identity on references.
    Eq,
    Lt,
    Le,
    Not,
    /// `And`, `Or` and `Cond` are lazy, which matters to the operators that are unspecified on null.
    And,
    Or,
    Cond,
    /// From one primitive type to the term's.
    Cast,
    /// A primitive's box. Never null.
    Box,
    /// Unspecified on null.
    Unbox,
    /// `String.valueOf` of a primitive, a box or a `String` (null gives "null"), as `Text`.
    Text,
    /// Concatenates two `Text`s.
    Concat,
    /// A `Text` as a `String`. Never null.
    String,
    /// `a.compareTo(b) < 0` in a JDK class's natural order, a total preorder; unspecified on null. On `float` and
    /// `double`, `Double.compare(a, b) < 0`.
    Before,
    /// Exact arithmetic on `BigDecimal` or `BigInteger`, as the term's type says. Never null; unspecified on null.
    BigAdd,
    BigMul,
    BigNeg,
    /// Merges two bounded queues: the result has their largest elements, as many as the smaller bound allows. Never
    /// null; unspecified on null.
    Largest,
    /// Appends one element to a `Seq`.
    Push,
    /// The object is null, or its class is one whose methods analysis has seen: see `Fragment::known_classes`.
    Known,
    /// An opaque operation that cannot throw, given that its receiver (if it has one, the first argument) is not
    /// null. It is uninterpreted. If it allocates, it is evaluated at most once per element.
    Apply(OperationId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    /// `Constant::Str` has the type `Text`, or `Ref` for the interned literal.
    Const(Constant),
    Null,
    Var(VarId),
    /// The running value of an output's cell.
    Read(OutputId, Vec<Term>),
    Op(Op, Vec<Term>),
    /// In a site or a reducer: a component of the state.
    State(usize),
    /// In a site: a value that does not depend on the state.
    Terminal(usize),
    /// In a reducer: a component of the only value, or of the earlier of two.
    Left(usize),
    /// In a reducer: a component of the later of two values.
    Right(usize),
}

#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
struct Node {
    size: u32,
    kind: Kind,
    ty: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Term(Arc<Node>);

impl Term {
    pub fn new(kind: Kind, ty: Type) -> Term {
        let size = match &kind {
            Kind::Read(_, parts) | Kind::Op(_, parts) => parts.iter().fold(1u32, |n, p| n.saturating_add(p.0.size)),
            _ => 1,
        };
        Term(Arc::new(Node { size, kind, ty }))
    }

    pub fn op(op: Op, args: Vec<Term>, ty: Type) -> Term {
        Term::new(Kind::Op(op, args), ty)
    }

    pub fn bool(value: bool) -> Term {
        Term::new(Kind::Const(Constant::Bool(value)), Type::BOOL)
    }

    pub fn int(value: i64, prim: Prim) -> Term {
        Term::new(Kind::Const(Constant::Int(value)), Type::Prim(prim))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// The number of nodes. A shared subterm counts each time that it occurs.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn children(&self) -> &[Term] {
        match self.kind() {
            Kind::Read(_, parts) | Kind::Op(_, parts) => parts,
            _ => &[],
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.kind() {
            Kind::Const(Constant::Bool(value)) => Some(*value),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<i64> {
        match self.kind() {
            Kind::Const(Constant::Int(value)) => Some(*value),
            _ => None,
        }
    }

    pub fn as_var(&self) -> Option<VarId> {
        match self.kind() {
            Kind::Var(var) => Some(*var),
            _ => None,
        }
    }

    /// The operands, if this is an application of `op`.
    pub fn operands(&self, op: Op) -> Option<&[Term]> {
        match self.kind() {
            Kind::Op(found, args) if *found == op => Some(args),
            _ => None,
        }
    }

    /// Whether this term, or one inside it, satisfies `test`.
    pub fn any(&self, test: &mut dyn FnMut(&Term) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    /// Visits this term, then those inside it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Term)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// Replaces the outermost subterms for which `replace` has an answer.
    pub fn substitute(&self, replace: &mut dyn FnMut(&Term) -> Option<Term>) -> Term {
        if let Some(replacement) = replace(self) {
            return replacement;
        }
        let children = self.children().iter().map(|child| child.substitute(replace)).collect();
        self.with_children(children)
    }

    pub fn with_children(&self, children: Vec<Term>) -> Term {
        match self.kind() {
            Kind::Read(output, _) => Term::new(Kind::Read(*output, children), self.ty().clone()),
            Kind::Op(op, _) => Term::op(*op, children, self.ty().clone()),
            _ => self.clone(),
        }
    }
}
