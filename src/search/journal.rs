//! What search has tried: each class, each candidate, and why it is blocked. It is the paper's Ω and Δ, and all that
//! one run of a stage hands to the next.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::bounded::Law;
use super::grammar::{CandidatePart, Grammar, GrammarClass, HoleChoice};
use crate::ir::{Candidate, Plan, Problem};
use crate::prove::{Obligation, Verdict};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Journal {
    pub(super) walks: Vec<Walk>,
    /// Layouts that Dafny rejected, or gave up on, without blaming a candidate.
    pub(super) abandoned: Vec<(usize, Verdict)>,
    pub(super) proved: Vec<(Proposal, Plan)>,
    pub(super) pending: Option<(Proposal, Plan)>,
}

/// One problem's way through the grammar classes. Groups whose problems differ only in names share it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Walk {
    pub number: usize,
    pub outputs: Vec<String>,
    pub problem: Problem,
    pub attempts: Vec<Attempt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Attempt {
    pub class: GrammarClass,
    pub synthesizer: String,
    pub answer: Option<Answer>,
    pub outcome: Standing,
    /// The filling of the holes that the synthesizer must not propose again.
    pub blocks: Option<HoleChoice>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Answer {
    pub choice: HoleChoice,
    pub candidate: Candidate,
}

/// Where an attempt stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Standing {
    /// The class has no further candidate.
    Exhausted,
    /// So many of the class's candidates were refuted that the rest were not asked for.
    GivenUp,
    TimedOut,
    Failed(String),
    /// It passed bounded checking, and Dafny has not ruled on it.
    Open,
    Refuted(Law),
    Rejected(Obligation),
    Proved,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Proposal {
    pub layout: usize,
    /// For each group: its walk, and its answer.
    pub answers: Vec<(usize, GrammarClass, Answer)>,
    pub synthesizer: String,
}

/// One line of the search's path, for reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PathLine {
    pub outputs: String,
    pub class: String,
    pub synthesizer: String,
    pub candidate: Option<String>,
    pub outcome: String,
}

impl Journal {
    /// The plan that awaits Dafny's verdict.
    pub fn pending(&self) -> Option<&Plan> {
        self.pending.as_ref().map(|(_, plan)| plan)
    }

    pub fn proved(&self) -> Vec<Plan> {
        self.proved.iter().map(|(_, plan)| plan.clone()).collect()
    }

    /// The synthesizer that found the first proved plan, or else the pending one.
    pub fn synthesizer(&self) -> &str {
        self.proved.first().or(self.pending.as_ref()).map_or("", |(proposal, _)| &proposal.synthesizer)
    }

    /// The first failure of a synthesizer since the journal was reopened.
    pub fn failure(&self) -> Option<&str> {
        let mut attempts = self.walks.iter().flat_map(|walk| &walk.attempts);
        attempts.find_map(|attempt| if let Standing::Failed(why) = &attempt.outcome { Some(&**why) } else { None })
    }

    /// Blocks the pending plan, whether it was proved or not.
    pub fn record(&mut self, verdict: Verdict) {
        let Some((proposal, plan)) = self.pending.take() else { return };
        let everyone = || (0..proposal.answers.len()).collect::<Vec<_>>();
        let (groups, outcome) = match &verdict {
            Verdict::Proved => (everyone(), Standing::Proved),
            Verdict::Rejected { obligation: Obligation::Shape | Obligation::Split, .. } | Verdict::TimedOut => {
                (vec![], Standing::Open)
            }
            Verdict::Rejected { groups, obligation } => (groups.clone(), Standing::Rejected(*obligation)),
        };
        let mut blocked = false;
        for (walk, class, answer) in groups.iter().filter_map(|group| proposal.answers.get(*group)) {
            blocked |= self.walks.get_mut(*walk).is_some_and(|walk| walk.rule(*class, answer, &outcome));
        }
        match verdict {
            Verdict::Proved => self.proved.push((proposal, plan)),
            _ if !blocked => self.abandoned.push((proposal.layout, verdict)),
            _ => {}
        }
    }

    /// Forgets all but the block list, so that the synthesizers are asked again.
    pub(super) fn reopen(&mut self) {
        self.pending = None;
        self.walks.iter_mut().for_each(|walk| walk.attempts.retain(|attempt| attempt.blocks.is_some()));
    }

    /// Those of the first `layouts` layouts that are neither proved nor abandoned.
    pub(super) fn unsettled(&self, layouts: usize) -> Vec<usize> {
        let settled = self.abandoned.iter().map(|(layout, _)| *layout).chain(self.proved.iter().map(|it| it.0.layout));
        (0..layouts).filter(|layout| !settled.clone().any(|other| other == *layout)).collect()
    }

    pub(super) fn walk_of(&mut self, problem: &Problem) -> usize {
        let key = unnamed(problem);
        let index = self.walks.iter().position(|walk| unnamed(&walk.problem) == key).unwrap_or_else(|| {
            self.walks.push(Walk {
                number: self.walks.len() + 1,
                outputs: vec![],
                problem: problem.clone(),
                attempts: vec![],
            });
            self.walks.len() - 1
        });
        let names = problem.state.iter().map(|cell| cell.name.as_str()).collect::<Vec<_>>().join(" and ");
        if !self.walks[index].outputs.contains(&names) {
            self.walks[index].outputs.push(names);
        }
        index
    }

    pub fn path(&self) -> Vec<PathLine> {
        self.walks.iter().flat_map(Walk::path).collect()
    }
}

fn unnamed(problem: &Problem) -> Problem {
    let mut problem = problem.clone();
    let terminals = problem.sites.iter_mut().flat_map(|site| &mut site.terminals);
    terminals.chain(&mut problem.state).for_each(|variable| variable.name.clear());
    problem
}

impl Walk {
    /// Notes a verdict on an open answer, and says whether there was one.
    fn rule(&mut self, class: GrammarClass, answer: &Answer, outcome: &Standing) -> bool {
        let is_it = |attempt: &&mut Attempt| {
            let same = attempt.answer.as_ref().is_some_and(|own| own.candidate == answer.candidate);
            same && attempt.class == class && attempt.outcome == Standing::Open
        };
        let Some(attempt) = self.attempts.iter_mut().find(is_it) else { return false };
        // Only the holes that the failed obligation speaks of are blocked, so that the same mistake is not repeated.
        let is_blamed = |part: CandidatePart| match outcome {
            Standing::Rejected(Obligation::Laws) => !matches!(part, CandidatePart::Emit { .. }),
            Standing::Rejected(Obligation::Values) => {
                matches!(part, CandidatePart::Emit { .. } | CandidatePart::Invariant)
            }
            Standing::Rejected(_) => matches!(part, CandidatePart::Emit { .. } | CandidatePart::Admits),
            _ => part != CandidatePart::Invariant,
        };
        let grammar = Grammar::generate(&self.problem, class);
        let holes = grammar.templates.get(answer.choice.template).map_or(&[][..], |template| &template.holes);
        attempt.blocks = Some(answer.choice.only(|hole| holes.get(hole).is_none_or(|hole| is_blamed(hole.part))));
        attempt.outcome = outcome.clone();
        true
    }

    pub fn blocked(&self, class: GrammarClass) -> Vec<HoleChoice> {
        self.attempts.iter().filter(|it| it.class == class).filter_map(|it| it.blocks.clone()).collect()
    }

    pub fn count(&self, test: impl Fn(&Attempt) -> bool) -> usize {
        self.attempts.iter().filter(|attempt| test(attempt)).count()
    }

    fn path(&self) -> Vec<PathLine> {
        let step = |attempt: &Attempt| PathLine {
            outputs: self.outputs.join(", "),
            class: attempt.class.to_string(),
            synthesizer: attempt.synthesizer.clone(),
            candidate: attempt.answer.as_ref().map(|answer| answer.candidate.listing(&self.problem)),
            outcome: attempt.outcome.to_string(),
        };
        self.attempts.iter().map(step).collect()
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Standing::Exhausted => f.write_str("no further candidate"),
            Standing::GivenUp => f.write_str("given up: too many of its candidates were refuted"),
            Standing::TimedOut => f.write_str("timed out"),
            Standing::Failed(why) => write!(f, "failed: {why}"),
            Standing::Open => f.write_str("passed bounded checking"),
            Standing::Refuted(law) => write!(f, "blocked: on an example, {law}"),
            Standing::Rejected(obligation) => write!(f, "blocked: {}", obligation.unmet()),
            Standing::Proved => f.write_str("proved"),
        }
    }
}

impl fmt::Display for Journal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for walk in &self.walks {
            writeln!(f, "== {}\n{}", walk.outputs.join(", "), walk.problem.to_string().trim_end())?;
            for PathLine { class, synthesizer, candidate, outcome, .. } in walk.path() {
                writeln!(f, "\n{class}, {synthesizer}: {outcome}")?;
                candidate.iter().flat_map(|text| text.lines()).try_for_each(|line| writeln!(f, "    {line}"))?;
            }
            writeln!(f)?;
        }
        self.abandoned.iter().try_for_each(|(layout, verdict)| writeln!(f, "layout {}: {verdict}", layout + 1))
    }
}
