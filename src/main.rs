//! Casper lifts sequential Java loops to proved MapReduce programs. `docs/architecture.md` maps the code.

mod analysis;
mod check;
mod cli;
mod codegen;
mod cost;
mod ir;
mod java;
mod models;
mod optimize;
mod pipeline;
mod plan;
mod prove;
mod report;
#[cfg(test)]
#[path = "../tests/rigs/mod.rs"]
mod rigs;
mod search;
mod tools;

fn main() -> std::process::ExitCode {
    cli::main()
}
