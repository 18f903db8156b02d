//! One problem's walk through the grammar classes, up to its next candidate.

use std::time::Instant;

use super::bounded::{refute, with_claims};
use super::grammar::{Grammar, GrammarClass};
use super::journal::{Answer, Attempt, Standing, Walk};
use super::{Request, SolverError, Synthesizer};
use crate::ir::{Candidate, Problem, Reducer};
use crate::prove::Obligation;

/// Each answer costs a run of the synthesizer, and each rejection one of Dafny.
const MAX_REFUTED_PER_CLASS: usize = 8;
const MAX_REJECTED: usize = 6;

/// A synthesizer's turn at a problem: the synthesizer, and when its time is up.
pub type Turn<'a> = (&'a dyn Synthesizer, Instant);

impl Walk {
    /// The first candidate in these classes that passes bounded checking and is not blocked.
    pub(super) fn next_candidate(&mut self, classes: &[GrammarClass], turns: &[Turn]) -> Option<&Attempt> {
        let is_open = |attempt: &Attempt| attempt.outcome == Standing::Open && classes.contains(&attempt.class);
        if !self.attempts.iter().any(is_open) {
            if self.count(|attempt| matches!(attempt.outcome, Standing::Rejected(_))) >= MAX_REJECTED {
                return None;
            }
            match self.without_claims() {
                Some(attempt) => self.attempts.push(attempt),
                None => self.search(classes, turns),
            }
        }
        self.attempts.iter().find(|attempt| is_open(attempt))
    }

    /// The last candidate again, without its claims to an identity and to commutativity. Those are optional, and may be
    /// the only reason why Dafny rejected the reducer's laws. This is tried once for each problem.
    fn without_claims(&self) -> Option<Attempt> {
        if self.count(|attempt| attempt.outcome == Standing::Rejected(Obligation::Laws)) != 1 {
            return None;
        }
        let last = self.attempts.last().filter(|last| last.outcome == Standing::Rejected(Obligation::Laws))?;
        let Answer { choice, candidate } = last.answer.clone()?;
        let reducer = Reducer { identity: None, commutative: false, ..candidate.reducer.clone() };
        (reducer != candidate.reducer).then(|| {
            let answer = Some(Answer { choice, candidate: Candidate { reducer, ..candidate } });
            Attempt { answer, outcome: Standing::Open, blocks: None, ..last.clone() }
        })
    }

    fn search(&mut self, classes: &[GrammarClass], turns: &[Turn]) {
        for (synthesizer, deadline) in turns {
            let is_own = |attempt: &Attempt| attempt.synthesizer == synthesizer.name();
            for class in classes {
                let is_over = |attempt: &Attempt| match attempt.outcome {
                    Standing::Exhausted | Standing::GivenUp => attempt.class == *class,
                    ref outcome => matches!(outcome, Standing::TimedOut | Standing::Failed(_)),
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
                    if self.attempts.last().is_some_and(|last| last.outcome == Standing::Open) {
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
        return ended(Standing::GivenUp);
    }
    let choice = match synthesizer.synthesize(request) {
        Ok(Some(choice)) => choice,
        Ok(None) => return ended(Standing::Exhausted),
        Err(SolverError::TimedOut) => return ended(Standing::TimedOut),
        Err(SolverError::Failed(why)) => return ended(Standing::Failed(why)),
    };
    let Some(candidate) = request.grammar.candidate(&choice) else {
        return ended(Standing::Failed(format!("{name} gave an answer that is not in the grammar")));
    };
    if request.blocked.iter().any(|it| *it == choice.only(|hole| it.options.get(hole).is_some_and(Option::is_some))) {
        return ended(Standing::Failed(format!("{name} gave an answer that is blocked")));
    }
    match refute(problem, request.grammar, &choice, &candidate) {
        Some((law, blamed)) => Attempt {
            answer: Some(Answer { choice, candidate }),
            blocks: Some(blamed),
            ..ended(Standing::Refuted(law))
        },
        None => {
            let candidate = with_claims(problem, candidate);
            Attempt { answer: Some(Answer { choice, candidate }), ..ended(Standing::Open) }
        }
    }
}
