//! How large an input may be. Each limit is far above written code, and keeps every walk over a tree within its stack.

/// Bytes in one source file.
pub const FILE_BYTES: usize = 16 << 20;

/// Brackets, statements, expressions and classes inside one another.
pub const NESTING: usize = 2_000;

/// Type arguments inside one another. A list of comparisons, `a < b, c < d, ..`, starts the same way, and telling the
/// two apart takes quadratic time.
pub const TYPE_NESTING: usize = 200;

/// The height of a syntax tree, to which each operator or call of a chain adds one.
pub const HEIGHT: usize = 10_000;
