mod ir;
mod java;

fn main() {}
