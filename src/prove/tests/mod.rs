mod audit;
mod build;
mod output;
mod plans;
mod prelude;
mod semijoin;
mod witness;
