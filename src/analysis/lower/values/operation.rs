//! Code that stays the user's own, and that the solvers take for an uninterpreted function.
//!
//! ```java
//! total += Integer.parseInt(line);     // the operation `Integer.parseInt({})`, with the argument `line`
//! ```

use super::Value;
use crate::ir::{Code, Intrinsic, JavaType, Operation, Piece, Type};

/// The methods that give a view of a map.
pub const VIEWS: [&str; 3] = ["entrySet", "keySet", "values"];

pub const NULL_POINTER: &str = "java.lang.NullPointerException";

/// A use of the user's own code. `Operation` explains the fields that it has too.
pub struct Opaque {
    pub name: String,
    pub code: Code,
    pub args: Vec<Value>,
    pub results: Vec<JavaType>,
    /// The first argument must not be null.
    pub has_receiver: bool,
    /// It may throw for another reason than a null receiver.
    pub may_throw: bool,
    pub may_diverge: bool,
    pub is_costly: bool,
    pub may_be_slow: bool,
    pub allocates: bool,
    /// It reads or changes an object that this iteration changes.
    pub on_heap: bool,
    /// It is too costly to evaluate again wherever its value is used.
    pub is_heavy: bool,
    pub awaits_guard: bool,
    pub intrinsic: Option<Intrinsic>,
}

impl Opaque {
    /// An operation that cannot throw.
    pub fn total(name: &str, code: Code, args: Vec<Value>, result: JavaType) -> Opaque {
        Opaque {
            name: name.to_owned(),
            code,
            args,
            results: if result == JavaType::Void { vec![] } else { vec![result] },
            has_receiver: false,
            may_throw: false,
            may_diverge: false,
            is_costly: false,
            may_be_slow: false,
            allocates: false,
            on_heap: false,
            is_heavy: false,
            awaits_guard: false,
            intrinsic: None,
        }
    }

    pub fn marked(self, intrinsic: Intrinsic) -> Opaque {
        Opaque { intrinsic: Some(intrinsic), ..self }
    }

    /// Whether it gives a view of a JDK map. Two such views of one map are interchangeable.
    pub fn is_view_of_map(&self) -> bool {
        let is_jdks = |map: &Value| map.ty.class_name().is_some_and(|name| name.starts_with("java.util."));
        VIEWS.contains(&self.name.as_str()) && matches!(self.args.as_slice(), [map] if is_jdks(map))
    }

    /// Whether one evaluation in the prologue may stand for all those of the step, if the arguments are the same.
    pub fn may_run_once(&self) -> bool {
        // Two elements must not come to share a new object.
        let is_shareable = !self.allocates || self.is_view_of_map();
        is_shareable && !self.on_heap && !self.awaits_guard && !self.may_diverge && !self.is_costly
    }

    /// The operation as the fragment lists it.
    pub fn operation(&self) -> Operation {
        let heap = self.on_heap.then_some(Type::Heap);
        Operation {
            name: self.name.clone(),
            code: self.code.clone(),
            params: self.args.iter().map(|arg| Type::of(&arg.ty)).chain(heap.clone()).collect(),
            results: self.results.iter().map(Type::of).chain(heap).collect(),
            allocates: self.allocates,
            may_diverge: self.may_diverge,
            is_costly: self.is_costly,
            may_be_slow: self.may_be_slow,
            awaits_guard: self.awaits_guard,
            intrinsic: self.intrinsic,
        }
    }
}

/// Java text in which each `{}` stands for the next argument. `text` must not be the user's.
pub fn pieces(text: &str) -> Vec<Piece> {
    let part = |(number, part): (usize, &str)| {
        let hole = number.checked_sub(1).map(Piece::Arg);
        hole.into_iter().chain((!part.is_empty()).then(|| Piece::Text(part.to_owned())))
    };
    text.split("{}").enumerate().flat_map(part).collect()
}
