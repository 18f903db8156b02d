//! Java's static types and constants, as javac resolved them.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Prim {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

impl Prim {
    pub const ALL: [Prim; 8] =
        [Prim::Boolean, Prim::Byte, Prim::Short, Prim::Char, Prim::Int, Prim::Long, Prim::Float, Prim::Double];

    pub fn keyword(self) -> &'static str {
        ["boolean", "byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }

    /// The binary name of its box.
    pub fn box_class(self) -> &'static str {
        match self {
            Prim::Boolean => "java.lang.Boolean",
            Prim::Byte => "java.lang.Byte",
            Prim::Short => "java.lang.Short",
            Prim::Char => "java.lang.Character",
            Prim::Int => "java.lang.Integer",
            Prim::Long => "java.lang.Long",
            Prim::Float => "java.lang.Float",
            Prim::Double => "java.lang.Double",
        }
    }

    pub fn is_integral(self) -> bool {
        matches!(self, Prim::Byte | Prim::Short | Prim::Char | Prim::Int | Prim::Long)
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Prim::Float | Prim::Double)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum JavaType {
    /// Not resolved: a missing dependency, or a tree that the oracle has not seen.
    #[default]
    Unknown,
    Void,
    /// The type of `null`.
    Null,
    Prim(Prim),
    Array(Box<JavaType>),
    /// `name` is the binary name (`java.util.Map$Entry`). `source` is the canonical name (`java.util.Map.Entry`);
    /// for a local class, its simple name; empty for an anonymous class. A raw type has no `args`.
    Class {
        name: String,
        source: String,
        args: Vec<JavaType>,
    },
    /// A declared type variable, with the erasure of its bound.
    Variable {
        name: String,
        bound: Box<JavaType>,
    },
    /// Only as a type argument. A capture is given as the wildcard that it captures.
    Wildcard {
        upper: Option<Box<JavaType>>,
        lower: Option<Box<JavaType>>,
    },
    /// An intersection, or the union of a multi-catch.
    Intersection(Vec<JavaType>),
}

impl JavaType {
    /// A top-level or member class whose name has no `$` of its own.
    pub fn class(name: &str, args: Vec<JavaType>) -> JavaType {
        JavaType::Class { name: name.to_owned(), source: name.replace('$', "."), args }
    }

    pub fn object() -> JavaType {
        JavaType::class("java.lang.Object", vec![])
    }

    pub fn string() -> JavaType {
        JavaType::class("java.lang.String", vec![])
    }

    pub fn class_name(&self) -> Option<&str> {
        match self {
            JavaType::Class { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn is_class(&self, name: &str) -> bool {
        self.class_name() == Some(name)
    }

    pub fn is_string(&self) -> bool {
        self.is_class("java.lang.String")
    }

    /// Whether it is a string or a big number. Such a value never changes, and can be of any length.
    pub fn is_long_value(&self) -> bool {
        ["java.lang.String", "java.math.BigDecimal", "java.math.BigInteger"].iter().any(|name| self.is_class(name))
    }

    pub fn args(&self) -> &[JavaType] {
        match self {
            JavaType::Class { args, .. } => args,
            _ => &[],
        }
    }

    pub fn prim(&self) -> Option<Prim> {
        match self {
            JavaType::Prim(prim) => Some(*prim),
            _ => None,
        }
    }

    /// The primitive that this box holds.
    pub fn unboxed(&self) -> Option<Prim> {
        match self {
            JavaType::Variable { bound, .. } => bound.unboxed(),
            _ => Prim::ALL.into_iter().find(|prim| self.is_class(prim.box_class())),
        }
    }

    pub fn boxed(&self) -> JavaType {
        match self {
            JavaType::Prim(prim) => JavaType::class(prim.box_class(), vec![]),
            other => other.clone(),
        }
    }

    pub fn component(&self) -> Option<&JavaType> {
        match self {
            JavaType::Array(component) => Some(component),
            _ => None,
        }
    }

    /// The type of a value read through this type argument.
    pub fn upper_bound(&self) -> JavaType {
        match self {
            JavaType::Wildcard { upper: Some(upper), .. } => upper.upper_bound(),
            JavaType::Wildcard { .. } => JavaType::object(),
            other => other.clone(),
        }
    }

    pub fn erased(&self) -> JavaType {
        match self {
            JavaType::Array(component) => JavaType::Array(Box::new(component.erased())),
            JavaType::Class { name, source, .. } => {
                JavaType::Class { name: name.clone(), source: source.clone(), args: vec![] }
            }
            JavaType::Variable { bound, .. } => bound.erased(),
            JavaType::Wildcard { .. } => self.upper_bound().erased(),
            JavaType::Intersection(parts) => parts.first().map_or_else(JavaType::object, JavaType::erased),
            other => other.clone(),
        }
    }

    /// Whether this type, or one inside it, satisfies `test`.
    pub fn any(&self, test: &dyn Fn(&JavaType) -> bool) -> bool {
        test(self)
            || match self {
                JavaType::Array(component) => component.any(test),
                JavaType::Class { args: parts, .. } | JavaType::Intersection(parts) => {
                    parts.iter().any(|part| part.any(test))
                }
                JavaType::Wildcard { upper, lower } => upper.iter().chain(lower).any(|bound| bound.any(test)),
                _ => false,
            }
    }

    /// Whether a variable can be declared with it.
    pub fn is_denotable(&self) -> bool {
        !self.any(&|part| match part {
            JavaType::Unknown | JavaType::Void | JavaType::Null | JavaType::Intersection(_) => true,
            JavaType::Class { source, .. } => source.is_empty(),
            _ => false,
        })
    }
}

/// Java source, with qualified names.
impl fmt::Display for JavaType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[JavaType], by| parts.iter().map(ToString::to_string).collect::<Vec<_>>().join(by);
        match self {
            JavaType::Unknown | JavaType::Null => f.write_str("java.lang.Object"),
            JavaType::Void => f.write_str("void"),
            JavaType::Prim(prim) => f.write_str(prim.keyword()),
            JavaType::Array(component) => write!(f, "{component}[]"),
            JavaType::Class { source, args, .. } if args.is_empty() => f.write_str(source),
            JavaType::Class { source, args, .. } => write!(f, "{source}<{}>", joined(args, ", ")),
            JavaType::Variable { name, .. } => f.write_str(name),
            JavaType::Wildcard { upper: Some(upper), .. } => write!(f, "? extends {upper}"),
            JavaType::Wildcard { lower: Some(lower), .. } => write!(f, "? super {lower}"),
            JavaType::Wildcard { .. } => f.write_str("?"),
            JavaType::Intersection(parts) => f.write_str(&joined(parts, " & ")),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Constant {
    Bool(bool),
    /// `byte`, `short`, `char`, `int` or `long`; the term or expression says which.
    Int(i64),
    /// The bits of a `double`. A `float` is widened, which is exact.
    Float(u64),
    /// UTF-16 units, since a Java string may hold a lone surrogate.
    Str(Vec<u16>),
}
