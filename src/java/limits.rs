//! How large an input may be. Each limit is far above written code, and keeps every pass within its stack.

/// Bytes in one source file.
pub const FILE_BYTES: usize = 16 << 20;

/// Brackets, statements, expressions and classes inside one another.
pub const NESTING: usize = 2_000;

/// Type arguments inside one another. `a < b, c < d, ..` looks the same, and costs the square of this to tell apart.
pub const TYPE_NESTING: usize = 200;

/// The height of a syntax tree, to which each operator or call of a chain adds one.
pub const HEIGHT: usize = 10_000;
