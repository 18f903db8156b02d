//! The typed program: every input file's tree, and the symbols that javac resolved.

use serde::{Deserialize, Serialize};

use super::Charset;
use super::ast::{ClassKind, CompilationUnit, Span};
use crate::ir::{Constant, JavaType};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FileId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ClassId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct MethodId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FieldId(pub u32);

/// The tables hold everything declared in the files, every library member that the files use, and every class that
/// occurs in a [`JavaType`] or is a supertype of one in the table.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Program {
    pub files: Vec<File>,
    pub classes: Vec<Class>,
    pub methods: Vec<Method>,
    pub fields: Vec<Field>,
    /// What javac objected to, in order. A missing dependency shows here.
    pub errors: Vec<CompileError>,
    /// The code that was left unresolved on purpose.
    pub withheld: Vec<Withheld>,
}

/// Code that javac resolves, but whose meaning analysis must not take from its tree. An annotation processor may change
/// it, or it is a preview feature that looks like older Java.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Withheld {
    pub file: FileId,
    pub span: Span,
    /// It completes "this is ...", as in "code that `@NonNull` may change".
    pub what: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CompileError {
    pub file: FileId,
    pub offset: u32,
    /// javac's words, on one line.
    pub message: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct File {
    /// Its path, as the report shows it.
    pub path: String,
    /// The decoded text that spans point into, with the file's own line ends.
    pub text: String,
    pub unit: CompilationUnit,
    /// The encoding that its build declares. It also holds for the files beside it.
    #[serde(skip)]
    pub charset: Option<Charset>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Visibility {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Class {
    /// The binary name, as in [`JavaType::Class`]: `java.util.Map$Entry`.
    pub name: String,
    pub kind: ClassKind,
    pub access: Visibility,
    /// `None` for a library class.
    pub file: Option<FileId>,
    pub is_final: bool,
    pub is_sealed: bool,
    pub is_abstract: bool,
    /// Declared in a body; anonymous classes too.
    pub is_local: bool,
    pub is_anonymous: bool,
    /// Its instances have an enclosing instance.
    pub is_inner: bool,
    pub enclosing: Option<ClassId>,
    pub type_parameters: Vec<String>,
    /// The superclass, then the interfaces.
    pub supertypes: Vec<ClassId>,
    /// It may have members and overrides that the tables lack: a supertype is missing, or an annotation processor
    /// may add some.
    pub incomplete: bool,
    /// Declared here, implicit ones included. For a library class, only those in the tables.
    pub methods: Vec<MethodId>,
    pub fields: Vec<FieldId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Method {
    pub owner: ClassId,
    /// `<init>` for a constructor.
    pub name: String,
    pub access: Visibility,
    /// As declared, with type variables.
    pub params: Vec<JavaType>,
    pub result: JavaType,
    pub is_static: bool,
    pub is_final: bool,
    pub is_abstract: bool,
    pub is_native: bool,
    pub is_synchronized: bool,
    pub is_varargs: bool,
    /// Has no declaration in the source: a default constructor, a record's accessor, `equals`, `hashCode`,
    /// `toString` or canonical constructor, an enum's `values` and `valueOf`.
    pub is_implicit: bool,
    /// Every method that it overrides or implements, directly or not; library methods too. Also those that it
    /// implements only in a subclass that inherits it.
    pub overrides: Vec<MethodId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Field {
    pub owner: ClassId,
    pub name: String,
    pub access: Visibility,
    /// As declared, with type variables.
    pub ty: JavaType,
    pub is_static: bool,
    pub is_final: bool,
    pub is_volatile: bool,
    pub is_enum_constant: bool,
    pub constant: Option<Constant>,
}

impl Program {
    pub fn file(&self, id: FileId) -> &File {
        &self.files[id.0 as usize]
    }

    /// What the code at `span` is, if it was left unresolved on purpose.
    pub fn withheld_at(&self, file: FileId, span: Span) -> Option<&str> {
        self.withheld.iter().find(|it| it.file == file && it.span.contains(span)).map(|it| it.what.as_str())
    }

    pub fn class(&self, id: ClassId) -> &Class {
        &self.classes[id.0 as usize]
    }

    pub fn method(&self, id: MethodId) -> &Method {
        &self.methods[id.0 as usize]
    }

    pub fn field(&self, id: FieldId) -> &Field {
        &self.fields[id.0 as usize]
    }
}
