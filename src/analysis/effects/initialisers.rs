//! Class initialisers, which the JVM runs at a class's first use.
//!
//! A translation may use a class earlier than the loop did, or use one that the loop never reached. So an initialiser
//! that may not have run yet must change nothing but its own class, and read nothing that can change. One that has
//! run already runs again on each worker JVM, which gets the static fields' values from the program; it only must
//! not be seen to act on the world.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::fault::{Fault, Outcome};
use super::heap::Value;
use super::query::{Place, Query};
use super::{Base, Effects, Location, Touch};
use crate::ir::Reason;
use crate::java::ast::Member;
use crate::java::program::ClassId;

/// What is known of one class's initialiser, worked out at most once.
#[derive(Default)]
pub struct Initialiser {
    /// The classes whose initialisers it runs in turn.
    first_run: OnceLock<Outcome<BTreeSet<ClassId>>>,
    second_run: OnceLock<Outcome<()>>,
}

impl Query<'_> {
    /// The code uses a class in a way that initialises it.
    pub fn initialise(&mut self, class: ClassId) -> Outcome<()> {
        let users = [Some(self.place()), self.root].map(|place| place.map(|place| place.class));
        match &mut self.initialising {
            Some((_, others)) => {
                let is_ready = users.iter().flatten().any(|user| self.effects.is_initialised(class, *user));
                others.extend((!is_ready).then_some(class));
                Ok(())
            }
            None => self.effects.check_initialiser(class, &users.into_iter().flatten().collect::<Vec<_>>()),
        }
    }

    /// The code uses a class that is initialised already, in this JVM.
    pub fn reinitialise(&self, class: ClassId) -> Outcome<()> {
        if self.initialising.is_some() { Ok(()) } else { self.effects.check_initialiser(class, &[class]) }
    }
}

impl Effects<'_> {
    /// Checks all initialisers that a use of `class` can run, from code in the classes `users`.
    pub(super) fn check_initialiser(&self, class: ClassId, users: &[ClassId]) -> Outcome<()> {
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
                    false if class != used && self.is_bare_interface(class) => Ok(()),
                    false => {
                        known.first_run.get_or_init(|| self.first_run(class)).clone().map(|more| pending.extend(more))
                    }
                };
                outcome.map_err(|fault| fault.in_initialiser(self.classes.simple_name(class)))?;
            }
        }
        Ok(())
    }

    fn is_bare_interface(&self, class: ClassId) -> bool {
        let mut methods = self.program.class(class).methods.iter().map(|it| self.program.method(*it));
        self.classes.is_interface(class) && methods.all(|method| method.is_abstract || method.is_static)
    }

    /// Whether `class` is initialised whenever code in `user` runs.
    fn is_initialised(&self, class: ClassId, user: ClassId) -> bool {
        let creator = |class: &ClassId| {
            let class = self.program.class(*class);
            class.enclosing.filter(|_| class.is_inner || class.is_local)
        };
        let is_above = |running| {
            let mut above = self.classes.lineage(running).iter();
            above.any(|it| *it == class && (class == running || !self.is_bare_interface(class)))
        };
        std::iter::successors(Some(user), creator).any(is_above)
    }

    fn run_members<'a>(&'a self, class: ClassId, members: impl Fn(&'a [Member]) -> &'a [Member]) -> Outcome<Query<'a>> {
        let (Some(decl), Some(file)) = (self.declarations.classes.get(&class), self.program.class(class).file) else {
            return Err(Fault::unresolved(self.classes.simple_name(class)));
        };
        let run = |query: &mut Query<'a>| {
            query.initialising.get_or_insert((class, BTreeSet::new()));
            members(&decl.members)
                .iter()
                .try_for_each(|member| query.member(class, member, true))
                .map(|()| Value::new())
        };
        Ok(Query::solve(self, Some(Place { file, class, span: decl.span }), run)?.0)
    }

    fn first_run(&self, class: ClassId) -> Outcome<BTreeSet<ClassId>> {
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
        if let Some(write) = query.footprint.writes.first() {
            return Err(about("changes", write.base));
        }
        let unstable = query.footprint.reads.iter().find(can_change).map(|read| read.base);
        if let Some(base) = unstable.or(query.footprint.open.first().map(|call| call.base)) {
            return Err(about("depends on the current state of", base));
        }
        Ok(query.initialising.map(|(_, others)| others).unwrap_or_default())
    }

    fn second_run(&self, class: ClassId) -> Outcome<()> {
        let count = self.declarations.classes.get(&class).map_or(0, |decl| decl.members.len());
        let faults = (0..count).filter_map(|at| self.run_members(class, |all| &all[at..=at]).err());
        faults.into_iter().find(|fault| fault.acts).map_or(Ok(()), Err)
    }
}
