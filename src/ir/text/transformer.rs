//! Spells a pass's statements as actions of the notation. The checks are left out, since a summary says what a plan
//! computes when nothing fails.

use std::collections::BTreeMap;

use super::names::{Names, class, default};
use super::syntax::{Action, Catch, Formula};
use super::tidy::{Live, tidy};
use crate::ir::{Fragment, Plan, Source, Stmt, VarId, census, walk};

/// Gives the action for an `Emit`, from its group, keys and value. `None` leaves the `Emit` out.
pub type Emitter<'a> = &'a dyn Fn(usize, Vec<Formula>, Vec<Formula>) -> Option<Action>;

pub struct Transformer<'a> {
    pub fragment: &'a Fragment,
    pub plan: &'a Plan,
    pub names: &'a Names<'a>,
    pub emit: Emitter<'a>,
}

impl Transformer<'_> {
    pub fn body(&self, body: &[Stmt]) -> Vec<Action> {
        let mut locals = census(body);
        let mut given: Vec<VarId> = census(&self.fragment.prologue).into_keys().collect();
        given.push(self.fragment.source.element());
        walk(body, &mut |stmt| given.extend(if stmt.blocks().is_empty() { vec![] } else { stmt.targets() }));
        locals.retain(|var, _| !given.contains(var));
        self.block(body, &locals)
    }

    /// The block starts by giving a default to each variable that lives in it.
    fn block(&self, block: &[Stmt], locals: &BTreeMap<VarId, usize>) -> Vec<Action> {
        let own = census(block).into_iter().filter(|(var, count)| locals.get(var) == Some(count));
        let start =
            |var: VarId| Action::Assign(self.names.variable(var), default(&self.plan.variables[var.0 as usize].ty));
        own.map(|(var, _)| start(var)).chain(block.iter().filter_map(|stmt| self.action(stmt, locals))).collect()
    }

    fn action(&self, stmt: &Stmt, locals: &BTreeMap<VarId, usize>) -> Option<Action> {
        let names = self.names;
        let block = |block: &[Stmt]| self.block(block, locals);
        Some(match stmt {
            Stmt::Assign(var, term) => Action::Assign(names.variable(*var), names.term(term)),
            Stmt::Run { operation, args, results } => {
                let targets = results.iter().map(|var| names.variable(*var)).collect();
                Action::Assign(Formula::tuple(targets), names.operation(*operation, args))
            }
            Stmt::Write { output, keys, value } => Action::Assign(names.cell(*output, keys), names.term(value)),
            Stmt::Emit { group, keys, value } => (self.emit)(*group, names.terms(keys), names.terms(value))?,
            Stmt::If { cond, then, otherwise } => Action::If(names.term(cond), block(then), block(otherwise)),
            Stmt::Each { source, body } => {
                Action::For(names.variable(source.element()), self.source(source), block(body))
            }
            Stmt::Try { body, catches } => {
                let catches = catches.iter().map(|handler| Catch {
                    classes: handler.classes.iter().map(class).collect(),
                    name: names.variable(handler.exception).to_string(),
                    body: block(&handler.body),
                });
                Action::Try(block(body), catches.collect())
            }
            Stmt::Break => Action::Break,
            Stmt::Stop(_) => Action::Stop,
            Stmt::Require { .. } | Stmt::Fail { .. } => return None,
        })
    }

    fn source(&self, source: &Source) -> Formula {
        let Source::Matches { build, key, probe, .. } = source else { return self.names.source(source) };
        let mut body = self.block(build, &BTreeMap::new());
        body.push(Action::Eval(self.names.term(key)));
        let key = Formula::lambda(self.names.variable(source.element()), tidy(body, &Live::new()).0);
        Formula::call("join", vec![self.names.source(source), key, self.names.term(probe)])
    }
}
