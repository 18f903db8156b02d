//! One problem's walk through the grammar classes, up to its next candidate.

use std::time::Instant;

use super::bounded::{refute, with_claims};
use super::grammar::{Grammar, GrammarClass};
use super::journal::{Answer, Attempt, Outcome, Walk};
use super::{Request, SolverError, Synthesizer};
use crate::ir::{Candidate, Problem, Reducer};
use crate::prove::Obligation;

/// Each answer costs a run of the synthesizer, and each rejection one of Dafny.
const MAX_REFUTED_PER_CLASS: usize = 8;
const MAX_REJECTED: usize = 6;

/// A synthesizer, and when its time is up.
pub type Engine<'a> = (&'a dyn Synthesizer, Instant);

impl Walk {
    /// The first candidate in these classes that passes bounded checking and is not blocked.
    pub(super) fn next_candidate(&mut self, classes: &[GrammarClass], engines: &[Engine]) -> Option<&Attempt> {
        let is_open = |attempt: &Attempt| attempt.outcome == Outcome::Open && classes.contains(&attempt.class);
        if !self.attempts.iter().any(is_open) {
            if self.count(|attempt| matches!(attempt.outcome, Outcome::Rejected(_))) >= MAX_REJECTED {
                return None;
            }
            match self.without_claims() {
                Some(attempt) => self.attempts.push(attempt),
                None => self.search(classes, engines),
            }
        }
        self.attempts.iter().find(|attempt| is_open(attempt))
    }

    /// When Dafny rejects a reducer's laws, it may be only for what was claimed beyond the required. That is worth
    /// one more run of Dafny.
    fn without_claims(&self) -> Option<Attempt> {
        if self.count(|attempt| attempt.outcome == Outcome::Rejected(Obligation::Laws)) != 1 {
            return None;
        }
        let last = self.attempts.last().filter(|last| last.outcome == Outcome::Rejected(Obligation::Laws))?;
        let Answer { choice, candidate } = last.answer.clone()?;
        let reducer = Reducer { identity: None, commutative: false, ..candidate.reducer.clone() };
        (reducer != candidate.reducer).then(|| {
            let answer = Some(Answer { choice, candidate: Candidate { reducer, ..candidate } });
            Attempt { answer, outcome: Outcome::Open, blocks: None, ..last.clone() }
        })
    }

    fn search(&mut self, classes: &[GrammarClass], engines: &[Engine]) {
        for (synthesizer, deadline) in engines {
            let is_own = |attempt: &Attempt| attempt.synthesizer == synthesizer.name();
            for class in classes {
                let is_over = |attempt: &Attempt| match attempt.outcome {
                    Outcome::Exhausted | Outcome::GivenUp => attempt.class == *class,
                    ref outcome => matches!(outcome, Outcome::TimedOut | Outcome::Failed(_)),
                };
                let is_done = |walk: &Walk| walk.count(|attempt| is_own(attempt) && is_over(attempt)) > 0;
                let Some(grammar) = (!is_done(self)).then(|| Grammar::generate(&self.problem, *class)) else {
                    continue;
                };
                let mut refuted = 0;
                while !grammar.templates.is_empty() && !is_done(self) {
                    let request = Request {
                        number: self.number,
                        grammar: &grammar,
                        blocked: &self.blocked(*class),
                        deadline: *deadline,
                    };
                    self.attempts.push(attempt(&self.problem, *synthesizer, &request, refuted));
                    if self.attempts.last().is_some_and(|last| last.outcome == Outcome::Open) {
                        return;
                    }
                    refuted += 1;
                }
            }
        }
    }
}

/// Asks for one candidate, and tries to refute it: a synthesizer need not know Java's arithmetic.
fn attempt(problem: &Problem, synthesizer: &dyn Synthesizer, request: &Request, refuted: usize) -> Attempt {
    let (class, name) = (request.grammar.class, synthesizer.name());
    let ended = |outcome| Attempt { class, synthesizer: name.to_owned(), answer: None, outcome, blocks: None };
    if refuted == MAX_REFUTED_PER_CLASS {
        return ended(Outcome::GivenUp);
    }
    let choice = match synthesizer.synthesize(request) {
        Ok(Some(choice)) => choice,
        Ok(None) => return ended(Outcome::Exhausted),
        Err(SolverError::TimedOut) => return ended(Outcome::TimedOut),
        Err(SolverError::Failed(why)) => return ended(Outcome::Failed(why)),
    };
    let Some(candidate) = request.grammar.candidate(&choice) else {
        return ended(Outcome::Failed(format!("{name} gave an answer that is not in the grammar")));
    };
    if request.blocked.iter().any(|it| *it == choice.only(|hole| it.options.get(hole).is_some_and(Option::is_some))) {
        return ended(Outcome::Failed(format!("{name} gave an answer that is blocked")));
    }
    match refute(problem, request.grammar, &choice, &candidate) {
        Some((law, blamed)) => {
            Attempt { answer: Some(Answer { choice, candidate }), blocks: Some(blamed), ..ended(Outcome::Refuted(law)) }
        }
        None => {
            let candidate = with_claims(problem, candidate);
            Attempt { answer: Some(Answer { choice, candidate }), ..ended(Outcome::Open) }
        }
    }
}
