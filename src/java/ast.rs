//! The syntax tree. The parser builds it; the oracle then fills the fields marked *resolved*.

use serde::{Deserialize, Serialize};

use super::program::{ClassId, FieldId, MethodId};
use crate::ir::{Constant, JavaType};

/// Byte offsets into the file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct CompilationUnit {
    pub package: Option<String>,
    pub imports: Vec<Import>,
    pub classes: Vec<ClassDecl>,
    /// What a `module-info.java` declares.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub module: Option<ModuleDecl>,
    /// A compact source file. Its one class has the file's name, but no code may use that name.
    #[serde(default)]
    pub is_compact: bool,
}

/// The parts of a module's declaration that decide which classes its code may name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModuleDecl {
    pub name: String,
    /// Each module, with whether it is required transitively.
    pub requires: Vec<(String, bool)>,
    /// Each package, with the modules that it is exported to; with none, it is exported to all.
    pub exports: Vec<(String, Vec<String>)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Import {
    pub span: Span,
    /// Dotted; ends in `.*` for an import on demand.
    pub name: String,
    pub is_static: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ClassKind {
    Class,
    Interface,
    Enum,
    Record,
    Annotation,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ClassDecl {
    pub span: Span,
    pub kind: ClassKind,
    /// Empty for an anonymous class.
    pub name: String,
    /// A record's components.
    pub components: Vec<Variable>,
    pub members: Vec<Member>,
    /// *Resolved.*
    pub id: Option<ClassId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Member {
    Field(FieldDecl),
    Method(MethodDecl),
    Initializer {
        is_static: bool,
        body: Stmt,
    },
    Class(ClassDecl),
    /// `creation` is an [`ExprKind::New`] that spans the constant.
    EnumConstant {
        name: String,
        creation: Expr,
    },
}

/// One declarator of a field declaration. Its span starts at the name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FieldDecl {
    pub span: Span,
    pub name: String,
    pub init: Option<Expr>,
    /// *Resolved.*
    pub id: Option<FieldId>,
}

/// A method or a constructor. A record's compact constructor has its components as parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MethodDecl {
    pub span: Span,
    /// `<init>` for a constructor.
    pub name: String,
    pub compact: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub type_parameters: Vec<String>,
    pub params: Vec<Variable>,
    /// A block.
    pub body: Option<Stmt>,
    /// *Resolved.*
    pub id: Option<MethodId>,
}

/// A local variable, parameter or pattern binding of one file: the offset of the name in its declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct LocalId(pub u32);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub id: LocalId,
    /// With Unicode escapes decoded.
    pub name: String,
    pub name_span: Span,
    pub is_final: bool,
    /// *Resolved*, also for `var` and for a lambda's implicit parameters.
    pub ty: JavaType,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declarator {
    pub variable: Variable,
    pub init: Option<Expr>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stmt {
    /// Includes the closing `;` or `}`.
    pub span: Span,
    pub kind: StmtKind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum StmtKind {
    Empty,
    Block(Vec<Stmt>),
    Local(Vec<Declarator>),
    Class(Box<ClassDecl>),
    Expr(Expr),
    If {
        cond: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    While {
        cond: Expr,
        body: Box<Stmt>,
    },
    DoWhile {
        body: Box<Stmt>,
        cond: Expr,
    },
    /// `init` is one `Local` or any number of `Expr` statements, whose spans have no `;`.
    For {
        init: Vec<Stmt>,
        cond: Option<Expr>,
        update: Vec<Expr>,
        body: Box<Stmt>,
    },
    ForEach {
        variable: Variable,
        source: Expr,
        body: Box<Stmt>,
    },
    Labelled {
        label: String,
        body: Box<Stmt>,
    },
    Break(Option<String>),
    Continue(Option<String>),
    Return(Option<Expr>),
    Yield(Expr),
    Throw(Expr),
    Switch(Switch),
    /// A resource is a `Local` with one declarator, or an `Expr`.
    Try {
        resources: Vec<Stmt>,
        body: Box<Stmt>,
        catches: Vec<Catch>,
        finally: Option<Box<Stmt>>,
    },
    Synchronized {
        lock: Expr,
        body: Box<Stmt>,
    },
    Assert {
        cond: Expr,
        message: Option<Expr>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Catch {
    /// *Resolved*: each alternative of a multi-catch.
    pub types: Vec<JavaType>,
    pub variable: Variable,
    pub body: Stmt,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Switch {
    pub selector: Box<Expr>,
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub span: Span,
    pub labels: Vec<CaseLabel>,
    pub guard: Option<Expr>,
    /// `->`: no fall-through. The body is then one statement: `Expr`, `Block` or `Throw`, in an expression too.
    pub arrow: bool,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum CaseLabel {
    Default,
    /// A constant, `null`, or an enum constant's name (resolved to its field).
    Value(Expr),
    Pattern(Pattern),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Pattern {
    /// A bare `_` is one too. It has no type, so `ty` is `Void`.
    Binding(Variable),
    Record {
        span: Span,
        parts: Vec<Pattern>,
        /// *Resolved*: the record, and the fields of its components.
        #[serde(default)]
        record: Option<(ClassId, Vec<FieldId>)>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
    /// *Resolved*: the expression's own type, before any conversion by its context. Captures and wildcards at the
    /// top are projected to their upper bound.
    pub ty: JavaType,
    /// *Resolved*: the value of a constant expression (JLS 15.29), literals included.
    pub constant: Option<Constant>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Symbol {
    #[default]
    Unresolved,
    Local(LocalId),
    Field(FieldId),
    /// An array's `length`.
    Length,
    Class(ClassId),
    Package,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ExprKind {
    /// Any literal but `null`, or a negated decimal integer; its value is in `constant`.
    Literal,
    Null,
    Name {
        name: String,
        symbol: Symbol,
    },
    /// `target.name`, where the target may name a class or a package.
    Select {
        target: Box<Expr>,
        name: String,
        symbol: Symbol,
    },
    /// `this` or `Outer.this`; `ty` says which class.
    This {
        qualified: bool,
    },
    /// `super`, `Interface.super` or `Outer.super`, as the target of a call, a field access or a method reference.
    Super {
        qualified: bool,
    },
    /// `Type.class`.
    ClassLiteral,
    /// A type that is not a plain name, before `::`.
    Type,
    Paren(Box<Expr>),
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// `this(..)` and `super(..)` are calls named `this` and `super`. `spread` (*resolved*): the trailing arguments
    /// are packed into a varargs array.
    Call {
        target: Option<Box<Expr>>,
        name: String,
        args: Vec<Expr>,
        method: Option<MethodId>,
        spread: bool,
    },
    /// For an anonymous class, `constructor` is the superclass's.
    New {
        outer: Option<Box<Expr>>,
        args: Vec<Expr>,
        body: Option<Box<ClassDecl>>,
        constructor: Option<MethodId>,
    },
    /// `new T[a][b][]`, `new T[] {..}`, or a bare `{..}` initialiser (`bare`).
    NewArray {
        dimensions: Vec<Expr>,
        elements: Option<Vec<Expr>>,
        bare: bool,
    },
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    /// `++` and `--`.
    Step {
        target: Box<Expr>,
        increment: bool,
        prefix: bool,
    },
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `op` is that of a compound assignment.
    Assign {
        target: Box<Expr>,
        op: Option<BinaryOp>,
        value: Box<Expr>,
    },
    Conditional {
        cond: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// The type cast to is the expression's `ty`.
    Cast(Box<Expr>),
    InstanceOf {
        operand: Box<Expr>,
        pattern: Option<Box<Pattern>>,
    },
    /// `ty` is the functional interface.
    Lambda {
        params: Vec<Variable>,
        body: LambdaBody,
    },
    /// `name` is `new` for a constructor; `method` is `None` for `int[]::new`.
    MethodRef {
        target: Box<Expr>,
        name: String,
        method: Option<MethodId>,
    },
    Switch(Switch),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum LambdaBody {
    Expr(Box<Expr>),
    Block(Box<Stmt>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    Ushr,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}
