//! How large an input may be. Each limit is far above written code, and keeps every pass within its stack.

/// Bytes in one source file.
pub const FILE_BYTES: usize = 16 << 20;

/// Brackets, type arguments, statements, expressions and classes inside one another.
pub const NESTING: usize = 2_000;

/// The height of a syntax tree, to which each operator or call of a chain adds one.
pub const HEIGHT: usize = 10_000;
