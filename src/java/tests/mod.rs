mod fuzz;
mod projects;
mod sources;
mod syntax;
mod types;
mod walk;

const JAVA_17: &str = include_str!("fixtures/Java17.java");
const JAVA_21: &str = include_str!("fixtures/Java21.java");

/// Runs `test` on a stack as large as the pipeline's.
fn on_large_stack<T: Send>(test: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, test).unwrap();
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
