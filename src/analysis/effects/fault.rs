//! Why code is impure. A fault collects the calls that lead to it as it is passed up to the code that was asked about.

use super::Impurity;
use crate::ir::Reason;
use crate::java::ast::Span;

pub type Fallible<T> = Result<T, Box<Fault>>;

/// A message names only the first and the last of more calls than this.
const CALLS_TOLD: usize = 4;

#[derive(Clone, Debug)]
pub struct Fault {
    pub code: Reason,
    /// What the code does, worded to follow a subject: "takes a lock".
    what: String,
    /// The methods through which the code does it, innermost first.
    callers: Vec<String>,
    pub span: Option<Span>,
    help: Option<String>,
    /// It changes the world, and does not only look at it.
    pub acts: bool,
}

impl Fault {
    pub fn new(code: Reason, what: impl Into<String>) -> Box<Fault> {
        Box::new(Fault { code, what: what.into(), callers: vec![], span: None, help: None, acts: false })
    }

    pub fn unknown(what: impl Into<String>) -> Box<Fault> {
        Fault::new(Reason::UnknownCall, what)
    }

    pub fn unresolved(name: &str) -> Box<Fault> {
        Fault::new(Reason::Unresolved, format!("uses `{name}`, which did not resolve"))
            .help("pass the project's dependencies with `--classpath`")
    }

    pub fn unmodelled(what: impl Into<String>) -> Box<Fault> {
        Fault::unknown(what).help("describe it in a file for `--models`, or add its source to the input")
    }

    pub fn supplied_function(method: &str) -> Box<Fault> {
        Fault::unknown(format!("calls `{method}` on an object that the caller supplies, which could do anything"))
    }

    pub fn address(class: &str) -> Box<Fault> {
        Fault::new(Reason::SideEffect, format!("depends on the address of a `{class}`, which differs between JVMs"))
    }

    pub fn help(mut self: Box<Self>, help: &str) -> Box<Fault> {
        self.help = Some(help.to_owned());
        self
    }

    pub fn inside(mut self: Box<Self>, method: &str) -> Box<Fault> {
        self.callers.push(format!("`{method}`"));
        self
    }

    /// The same fault, as seen by code that makes the JVM initialise the class.
    pub fn in_initialiser(mut self: Box<Self>, class: &str) -> Box<Fault> {
        self.what = format!("uses the class `{class}`, whose initialiser {}", self.predicate(self.callers.len()));
        self.callers.clear();
        self.anywhere()
    }

    /// Forgets the span, so that the fault can be reported at any use.
    pub fn anywhere(mut self: Box<Self>) -> Box<Fault> {
        self.span = None;
        self
    }

    /// Words the fault for the caller of the `depth` innermost methods, as in "calls `load`, which prints".
    fn predicate(&self, depth: usize) -> String {
        let calls =
            |callers: &[String]| callers.iter().rev().map(|it| format!("calls {it}, which ")).collect::<String>();
        match &self.callers[..depth] {
            [innermost, .., outermost] if depth > CALLS_TOLD => {
                format!("calls {outermost}, which in the end calls {innermost}, which {}", self.what)
            }
            callers => calls(callers) + &self.what,
        }
    }

    pub fn into_impurity(self, around: Span) -> Impurity {
        let message = match self.callers.last() {
            Some(outermost) => format!("{outermost} {}", self.predicate(self.callers.len() - 1)),
            None => format!("the loop {}", self.what),
        };
        Impurity { code: self.code, message, span: self.span.unwrap_or(around), help: self.help }
    }
}
