//! Class initialisers, which the JVM runs at a class's first use.
//!
//! ```java
//! class Rates { static final double[] TABLE = load(); }
//! for (Order order : orders) total += order.amount * Rates.TABLE[order.zone];
//! ```
//!
//! A plan may use a class earlier than the loop did, on another thread, or in a branch that the loop never takes. That
//! shows nowhere if the initialiser is **harmless**: it is slight, cannot throw, and sets off only harmless ones, none
//! of which leads back to it. For any other class, the plan runs only once the program has initialised it, or once
//! generated code has rehearsed its initialiser.
//!
//! An initialiser that changes anything but its own class, or reads what can change, keeps the loop. So does one that
//! has run already and is seen to act on the world, since a worker's JVM loads the class afresh.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::eval::objects;
use super::fault::{Fallible, Fault};
use super::query::Query;
use super::state::{CodeSpan, Value};
use super::{Base, Effects, Location, Touch};
use crate::analysis::syntax::Node;
use crate::ir::{JavaType, Reason};
use crate::java::ast::{ClassKind, Expr, ExprKind, Member};
use crate::java::program::ClassId;

/// A class that sets off a longer chain of initialisers is guarded without a further look.
const LONGEST_CHAIN: usize = 6;

const PLAIN_CONSTRUCTORS: [&str; 3] = ["java.lang.Object.new", "java.lang.Enum.new", "java.lang.Record.new"];

/// What is known of one class's initialiser, worked out at most once.
#[derive(Default)]
pub struct Initialiser {
    /// For a class that a plan may be the first to use.
    first_run: OnceLock<Fallible<FirstRun>>,
    /// For a class that the program has initialised, and that a worker's JVM initialises again.
    second_run: OnceLock<Fallible<()>>,
}

#[derive(Clone)]
struct FirstRun {
    /// The classes that it uses, and so may initialise in turn.
    uses: BTreeSet<ClassId>,
    /// Its results are the same whenever it runs.
    is_repeatable: bool,
    /// The initialiser is repeatable and slight, and cannot throw. The classes in `uses` are judged separately.
    is_trivial: bool,
}

impl Effects<'_> {
    /// Checks a use of `class` from code in the classes `users`. Gives its name if a guard must find it initialised.
    pub(super) fn guard_for_use(&self, class: ClassId, users: &[ClassId]) -> Fallible<Option<String>> {
        self.check_initialiser(class, users)?;
        Ok(self.guard_on(class, users))
    }

    /// The class's name if a guard must find it initialised; `None` if code in `users` may initialise it at any time.
    pub fn guard_on(&self, class: ClassId, users: &[ClassId]) -> Option<String> {
        let is_safe = self.is_harmless(class, users, &mut vec![]) && !self.may_be_under_way(class);
        (!is_safe).then(|| self.program.class(class).name.clone())
    }

    /// Whether the initialiser may hand an object of its class to another thread. That thread can run instance methods,
    /// but waits at any static member until the initialiser ends.
    fn may_be_under_way(&self, class: ClassId) -> bool {
        let runs_users_code = |expr: &Expr| match &expr.kind {
            ExprKind::Call { method: id, .. } | ExprKind::New { constructor: id, body: None, .. } => {
                id.is_some_and(|id| self.classes.is_users(self.program.method(id).owner))
            }
            kind => matches!(kind, ExprKind::New { .. }),
        };
        let members = self.declarations.classes.get(&class).into_iter().flat_map(|decl| &decl.members);
        let mut code = members.filter_map(|member| match member {
            Member::Field(field) if self.program.field(field.id?).is_static => field.init.as_ref().map(Node::Expr),
            Member::Initializer { is_static: true, body } => Some(Node::Stmt(body)),
            Member::EnumConstant { creation, .. } => Some(Node::Expr(creation)),
            _ => None,
        });
        let is_unknown =
            || self.initialisers[class.0 as usize].first_run.get_or_init(|| self.first_run(class)).is_err();
        code.any(|code| code.expressions().any(runs_users_code)) && is_unknown()
    }

    /// What the class's static fields are initialised with. `None` if its initialiser does anything else, or sets off
    /// one that is not harmless.
    pub fn static_values(&self, class: ClassId, user: ClassId) -> Option<Vec<&Expr>> {
        let first_run =
            self.initialisers[class.0 as usize].first_run.get()?.as_ref().ok().filter(|it| it.is_repeatable)?;
        let above =
            self.classes.lineage(class).iter().filter(|it| **it != class && !self.classes.is_bare_interface(**it));
        if !above.chain(&first_run.uses).all(|next| self.is_harmless(*next, &[user], &mut vec![class])) {
            return None;
        }
        let mut values = vec![];
        for member in &self.declarations.classes.get(&class)?.members {
            match member {
                Member::Field(field) if self.program.field(field.id?).is_static => values.extend(&field.init),
                Member::Initializer { is_static: true, .. } | Member::EnumConstant { .. } => return None,
                _ => {}
            }
        }
        Some(values)
    }

    /// Making an `EnumSet` or an `EnumMap` initialises the enum, and only a class literal says which that is.
    pub(super) fn require_named_enum(&self, expr: &Expr) -> Fallible<()> {
        let (method, args) = match &expr.kind {
            ExprKind::Call { method: Some(id), args, .. } | ExprKind::New { constructor: Some(id), args, .. } => {
                (self.program.method(*id), &args[..])
            }
            ExprKind::MethodRef { method: Some(id), .. } => (self.program.method(*id), &[][..]),
            _ => return Ok(()),
        };
        let is_unnamed = matches!(&*self.program.class(method.owner).name, "java.util.EnumSet" | "java.util.EnumMap")
            && method.params.first().is_some_and(|param| param.is_class("java.lang.Class"))
            && !matches!(args, [Expr { kind: ExprKind::ClassLiteral, .. }]);
        if is_unnamed { Err(Fault::unknown("may initialise an enum that it knows only as a `Class`")) } else { Ok(()) }
    }

    /// javac gives each top-level class one table for all its switches on enums. The first of them to run fills it, and
    /// so initialises the enums of all the others. These are those enums, for a switch in `user`.
    pub fn enums_behind_switch(&self, user: ClassId, selector: &JavaType) -> Vec<ClassId> {
        let as_enum = |ty| self.classes.class_of(ty).filter(|it| self.program.class(*it).kind == ClassKind::Enum);
        let Some(own) = as_enum(selector) else { return vec![] };
        let top = std::iter::successors(Some(user), |it| self.program.class(*it).enclosing).last().unwrap_or(user);
        let selectors = self.declarations.selectors.get(&top).into_iter().flatten();
        selectors.filter_map(|ty| as_enum(ty)).filter(|class| *class != own).collect()
    }

    /// Even a switch on null initialises its own enum. A switch on any other value finds it initialised, so a guard is
    /// enough.
    pub fn guard_for_selector(&self, user: ClassId, selector: &JavaType) -> Option<String> {
        let own = self.classes.class_of(selector).filter(|it| self.program.class(*it).kind == ClassKind::Enum)?;
        self.guard_on(own, &[user])
    }

    /// `path` has the classes whose initialisers lead to this one.
    fn is_harmless(&self, class: ClassId, users: &[ClassId], path: &mut Vec<ClassId>) -> bool {
        let declared = self.program.class(class);
        if !self.classes.is_users(class) {
            return declared.name.starts_with("java.") || self.classes.kind(class).is_some();
        }
        if users.iter().any(|user| self.is_initialised(class, *user)) {
            return true;
        }
        let first_run = self.initialisers[class.0 as usize].first_run.get_or_init(|| self.first_run(class));
        let Ok(FirstRun { uses, is_trivial: true, .. }) = first_run else { return false };
        if path.contains(&class) || path.len() >= LONGEST_CHAIN {
            return false;
        }
        // Only the code that makes an anonymous class can start it, such as its enum's initialiser.
        let is_started_first = |above: &ClassId| {
            *above != class
                && !self.classes.is_bare_interface(*above)
                && !(declared.is_anonymous && path.contains(above))
        };
        let above: Vec<_> = self.classes.lineage(class).iter().copied().filter(is_started_first).collect();
        path.push(class);
        let is_harmless = above.iter().chain(uses).all(|next| self.is_harmless(*next, users, path));
        path.pop();
        is_harmless
    }

    /// Checks all initialisers that a use of `class` can run, from code in the classes `users`.
    pub(super) fn check_initialiser(&self, class: ClassId, users: &[ClassId]) -> Fallible<()> {
        let mut seen = BTreeSet::new();
        let mut pending = vec![class];
        while let Some(used) = pending.pop() {
            for &class in
                self.classes.lineage(used).iter().filter(|it| self.classes.is_users(**it) && seen.insert(**it))
            {
                let known = &self.initialisers[class.0 as usize];
                let is_ready = users.iter().any(|user| self.is_initialised(class, *user));
                let outcome = match is_ready {
                    true => known.second_run.get_or_init(|| self.second_run(class)).clone(),
                    // An interface is initialised with its implementations only if it has a default method.
                    false if class != used && self.classes.is_bare_interface(class) => Ok(()),
                    false => known
                        .first_run
                        .get_or_init(|| self.first_run(class))
                        .clone()
                        .map(|run| pending.extend(run.uses)),
                };
                outcome.map_err(|fault| fault.in_initialiser(self.classes.simple_name(class)))?;
            }
        }
        Ok(())
    }

    /// Whether `class` is initialised whenever code in `user` runs.
    pub(super) fn is_initialised(&self, class: ClassId, user: ClassId) -> bool {
        let creator = |class: &ClassId| {
            let class = self.program.class(*class);
            // An inner class's static members run without an enclosing instance.
            let has_statics = class.methods.iter().any(|it| self.program.method(*it).is_static)
                || class.fields.iter().any(|it| self.program.field(*it).is_static);
            class.enclosing.filter(|_| class.is_local || class.is_inner && !has_statics)
        };
        let is_above = |running| {
            let mut above = self.classes.lineage(running).iter();
            above.any(|it| {
                *it == class
                    && (class == running
                        || !self.classes.is_interface(running) && !self.classes.is_bare_interface(class))
            })
        };
        std::iter::successors(Some(user), creator).any(is_above)
    }

    fn run_members<'a>(
        &'a self,
        class: ClassId,
        members: impl Fn(&'a [Member]) -> &'a [Member],
    ) -> Fallible<Query<'a>> {
        let (Some(decl), Some(file)) = (self.declarations.classes.get(&class), self.program.class(class).file) else {
            return Err(Fault::unresolved(self.classes.simple_name(class)));
        };
        let run = |query: &mut Query<'a>| {
            query.initialiser.start(class);
            objects::run_initialisers(query, class, members(&decl.members), true).map(|()| Value::new())
        };
        Ok(Query::solve(self, Some(CodeSpan { file, class, span: decl.span }), run)?.0)
    }

    fn first_run(&self, class: ClassId) -> Fallible<FirstRun> {
        let query = self.run_members(class, |all| all)?;
        let about = |verb: &str, base: Base| match base {
            Base::Static(id) => {
                let field = self.program.field(id);
                Fault::new(
                    Reason::SideEffect,
                    format!("{verb} `{}.{}`", self.classes.simple_name(field.owner), field.name),
                )
            }
            _ => Fault::new(Reason::SideEffect, format!("{verb} another class's state")),
        };
        let can_change = |touch: &&Touch| match touch.location {
            Location::Field(id) => !self.program.field(id).is_final,
            Location::Captured => false,
            Location::Elements(_) => {
                !matches!(touch.base, Base::Static(id) if !touch.deep && self.declarations.is_constant_table(self.program, id))
            }
            _ => true,
        };
        let found = query.findings.so_far();
        if let Some(write) = found.writes.first() {
            return Err(about("changes", write.base));
        }
        let unstable = found.reads.iter().find(can_change).map(|read| read.base);
        if let Some(base) = unstable.or(found.open.first().map(|call| call.base)) {
            return Err(about("depends on the current state of", base));
        }
        let uses = query.initialiser.uses().clone();
        let footprint = query.finish(&Value::new(), false);
        // Many of the JDK's methods read a default, so their results depend on when they run.
        let is_plain = |(model, _): &(String, bool)| PLAIN_CONSTRUCTORS.contains(&model.as_str());
        let is_repeatable = footprint.models.iter().all(is_plain) || !self.caveats.changes_defaults;
        Ok(FirstRun { uses, is_repeatable, is_trivial: is_repeatable && !footprint.may_throw && !footprint.is_costly })
    }

    fn second_run(&self, class: ClassId) -> Fallible<()> {
        let count = self.declarations.classes.get(&class).map_or(0, |decl| decl.members.len());
        let faults = (0..count).filter_map(|at| self.run_members(class, |all| &all[at..=at]).err());
        faults.into_iter().find(|fault| fault.acts).map_or(Ok(()), Err)
    }
}
