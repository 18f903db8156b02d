//! Prints the IR's statements as Java, with the declarations that their variables need.

use std::collections::{BTreeMap, BTreeSet};
use std::slice::from_ref;

use super::join::Indexes;
use super::lines::Lines;
use super::operation::run;
use super::scope::{Scope, UNNAMED};
use super::source::inner_loop;
use super::support;
use super::syntax::{JavaExpr, quoted};
use super::term::{CallingThread, Environment};
use super::types::{Types, jdk};
use crate::ir::{Handler, JavaType, Kind, Op, Stmt, Term, Type, VarId, mentioned, walk};

/// Where statements run: in the [`CallingThread`], or in a slice's loop.
pub trait Thread: Environment {
    /// Prints a statement. It leaves to [`Statements::plain`] those that are the same in every thread.
    fn statement(&self, scope: &mut Scope, stmt: &Stmt, out: &mut Lines);

    /// What to run if an `if` without an `else` skips this block.
    fn when_skipped(&self, _: &Scope, _block: &[Stmt]) -> Option<String> {
        None
    }

    /// What to run at the start of a `catch`.
    fn when_caught(&self) -> Option<String> {
        None
    }
}

impl Thread for CallingThread {
    fn statement(&self, scope: &mut Scope, stmt: &Stmt, out: &mut Lines) {
        Statements::of(self).plain(scope, stmt, out);
    }
}

/// Unchecked exceptions, which Java lets a `catch` name whatever its block throws.
const UNCHECKED: [&str; 12] = [
    "java.lang.Exception",
    "java.lang.RuntimeException",
    "java.lang.ArithmeticException",
    "java.lang.ArrayIndexOutOfBoundsException",
    "java.lang.ClassCastException",
    "java.lang.IllegalArgumentException",
    "java.lang.IllegalStateException",
    "java.lang.IndexOutOfBoundsException",
    "java.lang.NullPointerException",
    "java.lang.NumberFormatException",
    "java.lang.StringIndexOutOfBoundsException",
    "java.time.format.DateTimeParseException",
];

/// The variables of these statements, but for those that a loop or a `catch` among them declares.
fn free(block: &[Stmt]) -> BTreeSet<VarId> {
    let mut found = mentioned(block);
    walk(block, &mut |stmt| {
        if matches!(stmt, Stmt::Each { .. } | Stmt::Try { .. }) {
            found.retain(|var| !stmt.targets().contains(var));
        }
    });
    found
}

fn read_by(stmt: &Stmt) -> BTreeSet<VarId> {
    let mut read = BTreeSet::new();
    stmt.terms().into_iter().for_each(|term| term.variables(&mut read));
    read
}

/// Java refuses a statement after one that cannot complete.
fn completes(stmt: &Stmt) -> bool {
    match stmt {
        Stmt::Break | Stmt::Stop(_) | Stmt::Fail { .. } => false,
        Stmt::If { .. } | Stmt::Try { .. } => stmt.blocks().iter().any(|block| block.iter().all(completes)),
        _ => true,
    }
}

/// The statement by which the plan gives up.
pub fn failure(types: &Types, why: &str) -> String {
    format!("throw {};", types.created(&support::GUARD_FAILED.ty(), &quoted(why)))
}

/// Prints statements for one thread.
pub struct Statements<'t> {
    thread: &'t dyn Thread,
}

impl<'t> Statements<'t> {
    pub fn of(thread: &'t dyn Thread) -> Statements<'t> {
        Statements { thread }
    }

    pub fn block(&self, scope: &mut Scope, block: &[Stmt], out: &mut Lines) {
        self.block_keeping(scope, block, &BTreeSet::new(), out);
    }

    /// A block whose variables in `kept` are still needed after it.
    pub fn block_keeping(&self, scope: &mut Scope, block: &[Stmt], kept: &BTreeSet<VarId>, out: &mut Lines) {
        let mentions: Vec<BTreeSet<VarId>> = block.iter().map(|stmt| free(from_ref(stmt))).collect();
        let last: BTreeMap<VarId, usize> =
            mentions.iter().enumerate().flat_map(|(at, vars)| vars.iter().map(move |var| (*var, at))).collect();
        for (at, stmt) in block.iter().enumerate() {
            let (read, inner) = (read_by(stmt), stmt.blocks().into_iter().map(|inner| free(inner)).collect::<Vec<_>>());
            for var in &mentions[at] {
                let blocks = inner.iter().filter(|vars| vars.contains(var)).count();
                let lives_here =
                    read.contains(var) || blocks > 1 || blocks == 1 && (last[var] > at || kept.contains(var));
                let ty = &scope.variable(*var).ty;
                if lives_here && scope.declared(*var).is_none() && *ty != Type::Heap {
                    scope.define(*var, scope.default_of(ty), UNNAMED, out);
                }
            }
            self.thread.statement(scope, stmt, out);
            if !completes(stmt) {
                break;
            }
        }
    }

    fn nested(&self, scope: &mut Scope, block: &[Stmt]) -> Lines {
        scope.nested(|scope, out| self.block(scope, block, out))
    }

    /// A statement that needs nothing of a slice's.
    pub fn plain(&self, scope: &mut Scope, stmt: &Stmt, out: &mut Lines) {
        match stmt {
            Stmt::Assign(var, value) => self.assign(scope, *var, value, out),
            Stmt::Run { operation, args, results } => run(scope, self.thread, *operation, args, results, out),
            Stmt::If { cond, then, otherwise } => self.branch(scope, false, cond, then, otherwise, out),
            Stmt::Each { source, body } => {
                inner_loop(scope, self.thread, &Indexes::default(), source, out, |scope, out| {
                    self.block(scope, body, out)
                });
            }
            Stmt::Break => out.push("break;"),
            Stmt::Try { body, catches } => self.attempt(scope, body, catches, out),
            Stmt::Require { cond, why } => {
                out.push(format!("if ({}) {}", scope.terms_in(self.thread).negation(cond), failure(scope.types, why)));
            }
            Stmt::Fail { why } => out.push(failure(scope.types, why)),
            Stmt::Write { .. } | Stmt::Emit { .. } | Stmt::Stop(_) => {
                unreachable!("only a slice writes, emits or stops")
            }
        }
    }

    fn assign(&self, scope: &mut Scope, var: VarId, value: &Term, out: &mut Lines) {
        let (terms, is_heap) = (scope.terms_in(self.thread), scope.variable(var).ty == Type::Heap);
        match (value.kind(), scope.declared(var)) {
            (Kind::Op(Op::Apply(id), args), _) if is_heap || scope.fragment.operation(*id).takes_copies() => {
                run(scope, self.thread, *id, args, &[var], out);
            }
            _ if is_heap => {}
            (_, Some(local)) => out.push(terms.update(local, &Kind::Var(var), value)),
            (_, None) => scope.define(var, terms.term(value), UNNAMED, out),
        }
    }

    /// With `is_else`, it continues the last `if` as an `else if`.
    fn branch(
        &self,
        scope: &mut Scope,
        is_else: bool,
        cond: &Term,
        then: &[Stmt],
        otherwise: &[Stmt],
        out: &mut Lines,
    ) {
        if then.is_empty() && !otherwise.is_empty() {
            return self.branch(scope, is_else, &cond.negated(), otherwise, then, out);
        }
        let (cond, body) = (scope.terms_in(self.thread).term(cond), self.nested(scope, then));
        if is_else {
            out.continued(format!("else if ({cond})"), body);
        } else {
            out.braced(format!("if ({cond})"), body);
        }
        let declares_nothing = || free(otherwise).iter().all(|var| scope.declared(*var).is_some());
        match otherwise {
            [] => self.thread.when_skipped(scope, then).into_iter().for_each(|line| out.continued("else", line.into())),
            [Stmt::If { cond, then, otherwise }] if declares_nothing() => {
                self.branch(scope, true, cond, then, otherwise, out);
            }
            _ => out.continued("else", self.nested(scope, otherwise)),
        }
    }

    /// The run-time support throws only `GuardFailed`, an `Error`, so what these handlers see comes from a `Run`.
    fn attempt(&self, scope: &mut Scope, body: &[Stmt], catches: &[Handler], out: &mut Lines) {
        if catches.is_empty() {
            return out.bare_block(self.nested(scope, body));
        }
        out.braced("try", self.nested(scope, body));
        let (types, throwable) = (scope.types, jdk("lang.Throwable"));
        let is_unchecked = |class: &JavaType| UNCHECKED.iter().any(|name| class.is_class(name));
        let classes = |handler: &Handler| -> Vec<String> { handler.classes.iter().map(|it| types.name(it)).collect() };
        scope.scoped(|scope| {
            let thrown = JavaExpr::primary(scope.names.fresh("thrown"), &Type::Ref(throwable.clone()));
            if catches.iter().flat_map(|handler| &handler.classes).all(is_unchecked) {
                for handler in catches {
                    let head = format!("catch ({} {thrown})", classes(handler).join(" | "));
                    let ty = if let [only] = handler.classes.as_slice() { only } else { &throwable };
                    out.continued(head, self.handler(scope, handler, thrown.clone().retyped(&Type::Ref(ty.clone()))));
                }
                return;
            }
            // javac refuses to catch a checked exception that the block cannot throw, so the class is tested instead.
            let (mut tests, rethrow) = (Lines::default(), Lines::from(format!("throw {thrown};")));
            tests.braced(
                format!("if (!{})", types.invoke(support::CATCHABLE, &[&thrown], &Type::BOOL)),
                rethrow.clone(),
            );
            for handler in catches {
                let tested = classes(handler).into_iter().map(|class| format!("{thrown} instanceof {class}"));
                let head = format!("else if ({})", tested.collect::<Vec<_>>().join(" || "));
                tests.continued(head, self.handler(scope, handler, thrown.clone()));
            }
            tests.continued("else", rethrow);
            out.continued(format!("catch ({} {thrown})", types.name(&throwable)), tests);
        });
    }

    fn handler(&self, scope: &mut Scope, handler: &Handler, thrown: JavaExpr) -> Lines {
        scope.nested(|scope, out| {
            self.thread.when_caught().into_iter().for_each(|line| out.push(line));
            if mentioned(&handler.body).contains(&handler.exception) {
                scope.define(handler.exception, thrown, "exception", out);
            }
            self.block(scope, &handler.body, out);
        })
    }
}
