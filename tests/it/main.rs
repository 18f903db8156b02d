//! Tests of the `casper` binary as its users run it. They are one program, because each would be linked apart.

mod cases;
mod runtime;
mod support;
