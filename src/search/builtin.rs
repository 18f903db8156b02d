//! The built-in synthesizer: enumerative CEGIS on the IR's interpreter.
//!
//! A hole is filled when an example first needs it. Each option is tried on the counterexamples so far, and only then
//! on the other examples. A failure names the holes that it read, and the search jumps back to the latest of those,
//! so holes that do not interact are never enumerated together.

use std::time::Instant;

use super::bounded::{Conditions, Example, HoleSet, Stop, examples};
use super::grammar::{Grammar, HoleChoice, Template};
use super::{Request, SolverError, Synthesizer};
use crate::ir::Problem;

const EXAMPLES: usize = 100;
const SEED: u64 = 1;
/// Options tried in one template before it is given up. It is a count, so that every machine gives the same answer.
const MAX_TRIALS: usize = 10_000;

pub struct Builtin;

impl Synthesizer for Builtin {
    fn name(&self) -> &'static str {
        "builtin"
    }

    fn synthesize(&self, request: &Request) -> Result<Option<HoleChoice>, SolverError> {
        let Grammar { problem, templates, .. } = request.grammar;
        for (index, template) in templates.iter().enumerate() {
            let mut search = Cegis {
                problem,
                template,
                blocked: request.blocked.iter().filter(|choice| choice.template == index).collect(),
                examples: examples(problem, &template.outline.reducer, template.arithmetic, EXAMPLES, SEED),
                counterexamples: vec![],
                options: vec![None; template.holes.len()],
                trials: 0,
                deadline: request.deadline,
            };
            match search.solve(0) {
                Ok(()) => return Ok(Some(HoleChoice { template: index, options: search.options })),
                Err(_) if Instant::now() >= request.deadline => return Err(SolverError::TimedOut),
                Err(_) => {}
            }
        }
        Ok(None)
    }
}

struct Cegis<'a> {
    problem: &'a Problem,
    template: &'a Template,
    blocked: Vec<&'a HoleChoice>,
    examples: Vec<Example>,
    /// The examples that have refuted something, the latest last.
    counterexamples: Vec<usize>,
    options: Vec<Option<usize>>,
    trials: usize,
    deadline: Instant,
}

impl Cegis<'_> {
    /// Fills the open holes, given that the examples before `first` pass. An error names the holes that are to blame.
    fn solve(&mut self, first: usize) -> Result<(), HoleSet> {
        if self.trials > MAX_TRIALS || Instant::now() >= self.deadline {
            return Err(HoleSet::default());
        }
        let agrees =
            |choice: &&&HoleChoice| choice.decisions().all(|(hole, it)| self.options.get(hole) == Some(&Some(it)));
        if let Some(blocked) = self.blocked.iter().find(agrees) {
            return Err(blocked.decisions().fold(HoleSet::default(), |all, (hole, _)| all | HoleSet::of(hole)));
        }
        for place in (0..self.counterexamples.len()).rev() {
            let example = self.counterexamples[place];
            if example >= first
                && let Err(Stop::Broken(_, holes)) = self.check(example)
            {
                self.counterexamples[place..].rotate_left(1);
                return Err(holes);
            }
        }
        for example in first..self.examples.len() {
            match self.check(example) {
                Ok(()) => {}
                Err(Stop::Open(hole)) => return self.fill(hole, example),
                Err(Stop::Broken(_, holes)) => {
                    self.counterexamples.push(example);
                    return Err(holes);
                }
            }
        }
        self.options.iter().position(Option::is_none).map_or(Ok(()), |hole| self.fill(hole, self.examples.len()))
    }

    fn fill(&mut self, hole: usize, first: usize) -> Result<(), HoleSet> {
        let mut blamed = HoleSet::default();
        for option in 0..self.template.holes[hole].options.len() {
            self.trials += 1;
            self.options[hole] = Some(option);
            let Err(holes) = self.solve(first) else { return Ok(()) };
            if !holes.contains(hole) {
                blamed = holes;
                break;
            }
            blamed = blamed | holes;
        }
        self.options[hole] = None;
        Err(blamed)
    }

    fn check(&self, example: usize) -> Result<(), Stop> {
        let Template { outline: candidate, holes, .. } = self.template;
        Conditions { problem: self.problem, candidate, holes, options: &self.options }.check(&self.examples[example])
    }
}
