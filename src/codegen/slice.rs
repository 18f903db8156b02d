//! A task's loop over the elements of its slice, and what only statements in that loop can do: touch outputs, emit,
//! stop, and notice that the slice has been cancelled.

use std::collections::{BTreeMap, HashMap};
use std::ptr;

use super::accumulator::Accumulators;
use super::columns::Pieces;
use super::join::Indexes;
use super::keys::Keys;
use super::lines::Lines;
use super::scope::Scope;
use super::source::{OpenSource, inner_loop};
use super::statement::{Statements, Thread, failure};
use super::store::Stores;
use super::support::{self, Slice};
use super::syntax::JavaExpr;
use super::term::{Environment, Terms};
use super::texts::Readers;
use crate::ir::{Kind, Operation, Pass, SliceLoop, Source, Stmt, Term, can_stop, positioned};

/// What a task has declared in front of its loop.
pub struct Task<'t> {
    pub slice: &'t Slice,
    /// The `casper.runtime.state.Log` that it returns.
    pub part: &'t JavaExpr,
    pub stores: &'t Stores,
    pub pieces: &'t Pieces,
    pub indexes: &'t Indexes<'t>,
    pub purpose: Purpose<'t>,
}

pub enum Purpose<'t> {
    /// The task is part of a pass.
    Reduce(&'t Accumulators<'t>),
    /// The task is the monitor's sample. It emits nothing, and adds to `total` what the statement at each position
    /// costs.
    Measure { total: &'t JavaExpr, charges: &'t BTreeMap<usize, u64> },
}

impl Task<'_> {
    pub fn write_loop(
        &self,
        scope: &mut Scope,
        source: &OpenSource,
        pass: &Pass,
        choices: &SliceLoop,
        out: &mut Lines,
    ) {
        let (body, class) = (choices.body(scope.fragment, pass), support::SPECULATION.ty());
        let timer =
            choices.timed.as_ref().map(|_| scope.local("speculation", &class, scope.types.created(&class, ""), out));
        let readers = Readers::declare(scope, &choices.texts, self.slice, out);
        let label = can_stop(&body).then(|| scope.names.fresh("scan"));
        let in_slice = InSlice {
            task: self,
            choices,
            positions: &positioned(&body).map(|(position, stmt)| (ptr::from_ref(stmt), position)).collect(),
            timer: timer.as_ref(),
            label: label.as_deref(),
            readers: &readers,
            key_sites: &[],
        };
        scope.headed(out, |scope, lines| {
            let head = source.loop_over(scope, self.slice, self.part, choices, lines);
            Statements::of(&in_slice).block(scope, &body, lines);
            label.as_ref().map_or(head.clone(), |label| format!("{label}: {head}"))
        });
    }
}

#[derive(Clone, Copy)]
struct InSlice<'s> {
    task: &'s Task<'s>,
    choices: &'s SliceLoop,
    /// The position of each statement of the body, by its address.
    positions: &'s HashMap<*const Stmt, usize>,
    /// The `casper.runtime.Speculation`, if any statement is timed.
    timer: Option<&'s JavaExpr>,
    /// The loop's label, if the body can stop.
    label: Option<&'s str>,
    readers: &'s Readers<'s>,
    /// The lists of keys whose slots a table remembers, in the inner loop around the statement.
    key_sites: &'s [Vec<Term>],
}

impl InSlice<'_> {
    fn keys(&self) -> Keys<'_> {
        Keys::new(self.readers, self.key_sites)
    }

    fn charge(&self, position: usize, out: &mut Lines) {
        if let Purpose::Measure { total, charges } = self.task.purpose
            && let Some(bytes) = charges.get(&position)
        {
            out.push(format!("{total} += {bytes};"));
        }
    }

    fn each(&self, scope: &mut Scope, position: usize, source: &Source, body: &[Stmt], out: &mut Lines) {
        let key_sites = self.choices.key_sites.get(&position).map_or(self.key_sites, Vec::as_slice);
        inner_loop(scope, self, self.task.indexes, source, out, |scope, out| {
            self.charge(position, out);
            if self.choices.polling_loops.contains(&position) {
                let give_up = failure(scope.types, "the slice was cancelled");
                out.push(format!("if ({}) {give_up}", self.task.slice.is_cancelled()));
            }
            Statements::of(&InSlice { key_sites, ..*self }).block(scope, body, out);
        });
    }

    fn untimed(&self, scope: &mut Scope, position: usize, stmt: &Stmt, out: &mut Lines) {
        if !matches!(stmt, Stmt::Each { .. }) {
            self.charge(position, out);
        }
        match stmt {
            Stmt::Each { source, body } => self.each(scope, position, source, body, out),
            Stmt::Write { output, keys, value } => {
                self.task.stores[output].write(scope.terms_in(self), self.keys(), *output, keys, value, out);
            }
            Stmt::Emit { group, keys, value } => match self.task.purpose {
                Purpose::Reduce(accumulators) => {
                    accumulators.of(*group).emit(scope, self, self.keys(), keys, value, out)
                }
                Purpose::Measure { .. } => {}
            },
            Stmt::Stop(exit) => {
                out.push(format!("{}.exit = {};", self.task.part, exit + 1));
                out.push(format!("break {};", self.label.expect("a loop that can stop has a label")));
            }
            Stmt::Run { operation, args, results } if self.readers.run(scope, self, *operation, args, results, out) => {
            }
            Stmt::Require { cond, .. } if self.readers.is_surely_true(cond) => {}
            _ => Statements::of(self).plain(scope, stmt, out),
        }
    }
}

impl Thread for InSlice<'_> {
    fn statement(&self, scope: &mut Scope, stmt: &Stmt, out: &mut Lines) {
        let position = self.positions[&ptr::from_ref(stmt)];
        let timer = self.timer.filter(|_| self.choices.timed.as_ref().is_some_and(|timed| timed.contains(&position)));
        timer.iter().for_each(|timer| out.push(format!("{timer}.begin();")));
        self.untimed(scope, position, stmt, out);
        timer.iter().for_each(|timer| out.push(format!("{timer}.end();")));
    }

    /// A gate is an `if` that ends by writing the slice's guess of an output.
    fn when_skipped(&self, scope: &Scope, block: &[Stmt]) -> Option<String> {
        match (&self.task.purpose, block.last()?.write()?) {
            (Purpose::Reduce(accumulators), (output, _)) => accumulators.note_skipped_call(scope.fragment, output),
            (Purpose::Measure { .. }, _) => None,
        }
    }

    /// The statement that threw may have been timed.
    fn when_caught(&self) -> Option<String> {
        self.timer.map(|timer| format!("{timer}.end();"))
    }
}

impl Environment for InSlice<'_> {
    fn value_of(&self, terms: Terms, leaf: &Kind) -> JavaExpr {
        let Kind::Read(output, keys) = leaf else { unreachable!("a pass has no term of a reducer's") };
        self.task.stores[output].read(terms, self.keys(), *output, keys)
    }

    fn faster_call(&self, terms: Terms, operation: &Operation, args: &[Term]) -> Option<JavaExpr> {
        self.readers.call(terms, operation, args).or_else(|| self.task.pieces.read(terms, operation, args))
    }

    fn faster_null_test(&self, terms: Terms, tested: &Term) -> Option<JavaExpr> {
        self.readers.is_null(terms, tested)
    }

    fn faster_comparison(&self, terms: Terms, left: &Term, right: &Term) -> Option<JavaExpr> {
        self.readers.compare(terms, left, right)
    }
}
