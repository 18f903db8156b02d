mod analysis;
mod ir;
mod java;
mod tools;

fn main() {}
