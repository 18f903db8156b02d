mod build;
mod plans;
mod prelude;
