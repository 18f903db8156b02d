//! The search for summaries: the paper's Figure 5. `docs/search.md` describes it.
//!
//! It is template-based CEGIS over a catalogue of reducer shapes, which is in `grammar/shapes`.
//! Nothing here is trusted. A plan counts only when the verifier has proved it.

mod algebra;
mod bounded;
mod builtin;
mod grammar;
mod journal;
mod refusal;
mod sketch;
#[cfg(test)]
mod tests;
mod walk;

use std::time::Instant;

pub use self::builtin::Builtin;
use self::grammar::{Grammar, GrammarClass, HoleChoice};
pub use self::journal::Journal;
use self::journal::Proposal;
pub use self::refusal::out_of_time;
pub use self::sketch::Sketch;
use self::walk::Turn;
use crate::ir::{Candidate, Fragment, OutputId, Plan, Reason, Refusal};
use crate::plan::{Layout, Style};
use crate::prove::{ProofError, Verdict};
use crate::tools::ToolError;

/// The synthesizer that the report names for a plan that has no reducer, and so needed no search.
const NO_SYNTHESIZER: &str = "none";

/// Bounded synthesis: the first phase.
pub trait Synthesizer {
    fn name(&self) -> &'static str;

    /// Fills the holes of one of the grammar's templates; `None` if only blocked answers pass its checks.
    fn synthesize(&self, request: &Request) -> Result<Option<HoleChoice>, SolverError>;
}

/// Full verification: the second phase.
pub trait Verifier {
    fn verify(&mut self, plan: &Plan) -> Result<Verdict, ProofError>;
}

pub struct Request<'a> {
    /// The problem's number among the fragment's.
    number: usize,
    grammar: &'a Grammar,
    blocked: &'a [HoleChoice],
    deadline: Instant,
}

#[derive(Debug, PartialEq, Eq)]
pub enum SolverError {
    TimedOut,
    Failed(String),
}

#[derive(Debug)]
pub enum Failure {
    /// This loop is kept, and the others go on.
    Refused(Refusal),
    Tool(ToolError),
}

impl From<ProofError> for Failure {
    fn from(error: ProofError) -> Self {
        match error {
            ProofError::Tool(error) => Failure::Tool(error),
            error => Failure::Refused(Refusal::new(Reason::SolverFailed, error.to_string())),
        }
    }
}

pub struct Search<'a> {
    pub fragment: &'a Fragment,
    pub layouts: &'a [Layout],
    /// Each takes over the problems that the one before it did not solve.
    pub synthesizers: &'a [&'a dyn Synthesizer],
    pub incremental: bool,
    pub deadline: Instant,
}

impl Search<'_> {
    /// The proved plans: at least one. Each verdict blocks its candidates, so the loop ends.
    pub fn find_summary(&self, verifier: &mut dyn Verifier, journal: &mut Journal) -> Result<Vec<Plan>, Failure> {
        let turns = self.turns();
        while journal.proved.is_empty() {
            let plan = self.cheapest(journal, &turns)?;
            journal.record(verifier.verify(&plan)?);
        }
        if let Some(plan) = self.second_plan(journal, &turns)
            && let Ok(verdict) = verifier.verify(&plan)
        {
            journal.record(verdict);
        }
        Ok(journal.proved())
    }

    /// One step of `find_summary`: the next plan to verify, which the journal keeps as pending. Once a plan is proved,
    /// search stays in the classes of that plan, and `None` says that they have no other candidate.
    pub fn propose(&self, journal: &mut Journal) -> Result<Option<Plan>, Failure> {
        let turns = self.turns();
        journal.reopen();
        if journal.proved.is_empty() {
            return self.cheapest(journal, &turns).map(Some);
        }
        let plan = self.second_plan(journal, &turns).or_else(|| self.variant(journal, &turns));
        match refusal::of_solver(journal, self.synthesizers.last()) {
            Some(refusal) if plan.is_none() => Err(Failure::Refused(refusal)),
            _ => Ok(plan),
        }
    }

    /// Every synthesizer but the last must stop halfway to the deadline, so that the last one and Dafny have time.
    fn turns(&self) -> Vec<Turn<'_>> {
        let halfway = Instant::now() + self.deadline.saturating_duration_since(Instant::now()) / 2;
        let deadline = |index: usize| if index + 1 == self.synthesizers.len() { self.deadline } else { halfway };
        self.synthesizers.iter().enumerate().map(|(index, synthesizer)| (*synthesizer, deadline(index))).collect()
    }

    /// The plan of the first layout that has one.
    fn cheapest(&self, journal: &mut Journal, turns: &[Turn]) -> Result<Plan, Failure> {
        let mut unsolved = None;
        for layout in journal.unsettled(self.layouts.iter().take_while(|it| it.reorders.is_none()).count()) {
            match self.solve(layout, journal, turns) {
                Ok(plan) => return Ok(plan),
                Err(group) => unsolved = unsolved.or(Some(group)),
            }
        }
        Err(Failure::Refused(refusal::of(self, journal, unsolved)))
    }

    /// A second plan for the monitor to choose from: the other order of a join, or one tuple for all outputs. Which of
    /// the two plans costs less depends on the data.
    fn second_plan(&self, journal: &mut Journal, turns: &[Turn]) -> Option<Plan> {
        let layouts = journal.unsettled(self.layouts.len());
        let proved = journal.proved.first()?.0.clone();
        if let Some(&layout) = layouts.iter().find(|layout| self.layouts[**layout].reorders == Some(proved.layout)) {
            return Some(offer(journal, &self.layouts[layout], Proposal { layout, ..proved }));
        }
        let together = layouts.into_iter().find(|layout| self.layouts[*layout].style == Style::Together)?;
        self.solve(together, journal, turns).ok()
    }

    /// Takes each group's candidate from the cheapest class that has one. If a group has none, the error gives its
    /// first output and its walk.
    fn solve(&self, layout: usize, journal: &mut Journal, turns: &[Turn]) -> Result<Plan, (OutputId, usize)> {
        let classes = GrammarClass::hierarchy(self.incremental);
        let (mut answers, mut finders) = (vec![], vec![]);
        for (outputs, problem) in &self.layouts[layout].groups {
            let walk = journal.walk_of(problem);
            let found = journal.walks[walk].next_candidate(&classes, turns);
            let (attempt, answer) = found.and_then(|it| Some((it, it.answer.clone()?))).ok_or((outputs[0], walk))?;
            answers.push((walk, attempt.class, answer));
            finders.push(attempt.synthesizer.clone());
        }
        // The plan is credited to the last synthesizer that it needed.
        let mut names = self.synthesizers.iter().map(|synthesizer| synthesizer.name());
        let synthesizer = names.rfind(|name| finders.iter().any(|it| it == name)).unwrap_or(NO_SYNTHESIZER).to_owned();
        Ok(offer(journal, &self.layouts[layout], Proposal { layout, answers, synthesizer }))
    }

    /// The first proved plan, with another candidate for each group whose class has one.
    fn variant(&self, journal: &mut Journal, turns: &[Turn]) -> Option<Plan> {
        let mut proposal = journal.proved.first()?.0.clone();
        let mut differs = false;
        for (walk, class, answer) in &mut proposal.answers {
            if let Some(other) = journal.walks.get_mut(*walk)?.next_candidate(&[*class], turns) {
                (*answer, differs) = (other.answer.clone()?, true);
            }
        }
        let layout = self.layouts.get(proposal.layout).filter(|_| differs)?;
        Some(offer(journal, layout, proposal))
    }
}

fn offer(journal: &mut Journal, layout: &Layout, proposal: Proposal) -> Plan {
    let candidates: Vec<Candidate> = proposal.answers.iter().map(|(.., answer)| answer.candidate.clone()).collect();
    let plan = layout.plan(&candidates);
    journal.pending = Some((proposal, plan.clone()));
    plan
}
