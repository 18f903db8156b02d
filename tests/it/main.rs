//! Tests of the `casper` binary as its users run it. They are one program, because each would be linked apart.

mod audit;
mod cache;
mod cases;
mod commands;
mod faults;
mod projects;
mod stages;
mod text;
mod runtime;
mod support;
