//! The intermediate representation. It depends on no other module.

mod java_type;

pub use java_type::{Constant, JavaType, Prim};
