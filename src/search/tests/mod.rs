mod notation;
mod simulation;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use super::grammar::{GrammarClass, HoleChoice};
use super::journal::{Standing, Walk};
use super::{Builtin, Request, Sketch, SolverError, Synthesizer};
use crate::ir::{Candidate, Problem};
use crate::tools::Toolbox;

/// Each line of `problems.txt` is `NAME = STATE = SITES`.
fn problems() -> impl Iterator<Item = (&'static str, Problem)> {
    include_str!("problems.txt").lines().map(|line| {
        let [name, state, sites] = line.split(" = ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        (name.trim(), notation::problem(state, sites))
    })
}

fn walk(problem: Problem) -> Walk {
    Walk { number: 1, outputs: vec![], problem, attempts: vec![] }
}

fn walk_named(name: &str) -> Walk {
    walk(problems().find(|(own, _)| *own == name).unwrap().1)
}

fn next(walk: &mut Walk, synthesizers: &[&dyn Synthesizer], incremental: bool) -> Option<(GrammarClass, Candidate)> {
    let turns: Vec<_> = synthesizers.iter().map(|it| (*it, Instant::now() + Duration::from_secs(600))).collect();
    let found = walk.next_candidate(&GrammarClass::hierarchy(incremental), &turns)?;
    Some((found.class, found.answer.clone()?.candidate))
}

fn sketch(folder: &Path) -> Sketch {
    Sketch::new(Toolbox::default().sketch().unwrap(), folder)
}

#[test]
fn builtin_finds_these_reducers_and_they_compute_the_loops() {
    let mut listing = String::new();
    for (name, problem) in problems() {
        let found = next(&mut walk(problem.clone()), &[&Builtin], true);
        found.iter().for_each(|(_, candidate)| simulation::check(name, &problem, candidate));
        let text = found.map(|(class, candidate)| format!("{}\n{}", class.name(), candidate.listing(&problem)));
        listing += &format!("# {name}: {}\n\n", text.as_deref().unwrap_or("none"));
    }
    insta::assert_snapshot!(listing);
}

#[test]
fn one_class_of_everything_solves_the_same_problems() {
    for name in ["sum", "conditional sum", "hash", "segment sum", "list", "minimum from -1", "squaring"] {
        let mut walk = walk_named(name);
        let found = next(&mut walk, &[&Builtin], false);
        assert_eq!(found.is_some(), name != "squaring", "{name}");
        assert!(walk.attempts.iter().all(|attempt| attempt.class >= GrammarClass::Assuming), "{name}");
        found.iter().for_each(|(_, candidate)| simulation::check(name, &walk.problem, candidate));
    }
}

/// Between them, these use each part of the Sketch prelude.
#[test]
#[cfg_attr(not(has_sketch), ignore = "needs Sketch: set CASPER_SKETCH")]
fn sketch_solves_in_the_same_class_as_builtin() {
    let names = [
        "narrow xor",
        "conditional sum",
        "comparison of doubles",
        "earliest, never null",
        "best by a key",
        "argmax, first of ties",
        "sum since a reset",
        "prepending",
        "merged boxes",
        "list",
        "segment sum by a test",
        "minimum that NaN wins",
        "squaring",
    ];
    for name in names {
        let folder = tempfile::tempdir().unwrap();
        let sketch = sketch(folder.path());
        let mut walk = walk_named(name);
        let found = next(&mut walk, &[&sketch], true);
        assert_eq!(walk.count(|attempt| matches!(attempt.outcome, Standing::Failed(_))), 0, "{:?}", walk.attempts);
        let expected = next(&mut walk_named(name), &[&Builtin], true);
        assert_eq!(found.as_ref().map(|it| it.0), expected.map(|it| it.0), "{name}");
        found.iter().for_each(|(_, candidate)| simulation::check(name, &walk.problem, candidate));
    }
}

#[test]
#[cfg_attr(not(has_sketch), ignore = "needs Sketch: set CASPER_SKETCH")]
fn an_answer_that_holds_only_of_sketchs_integers_is_blocked() {
    let folder = tempfile::tempdir().unwrap();
    let sketch = sketch(folder.path());
    let mut walk = walk_named("exact sum");
    assert_eq!(next(&mut walk, &[&sketch], true).unwrap().0, GrammarClass::Bounded);
    assert!(matches!(walk.attempts[0].outcome, Standing::Refuted(_)), "{:?}", walk.attempts[0]);
    assert!(fs::read_to_string(folder.path().join("1-s-G1.blocked.sk")).unwrap().contains("assert !(chosen() == 0"));
}

#[test]
#[cfg_attr(not(has_sketch), ignore = "needs Sketch: set CASPER_SKETCH")]
fn an_assertion_added_by_hand_steers_sketch() {
    let folder = tempfile::tempdir().unwrap();
    let sketch = sketch(folder.path());
    let combiner = || next(&mut walk_named("set member"), &[&sketch], true).unwrap().1.reducer.combine.unwrap();
    combiner();
    let file = folder.path().join("1-in-G1.sk");
    let original = fs::read_to_string(&file).unwrap();
    for (option, expected) in [(0, "a0"), (1, "b0")] {
        let edited = format!("{original}harness void mine() {{ assert chosen() == 0 && t0_h1() == {option}; }}\n");
        fs::write(&file, &edited).unwrap();
        assert_eq!(combiner()[0].to_string(), expected);
        assert_eq!(fs::read_to_string(&file).unwrap(), edited);
    }
}

/// Always gives the same answer.
struct Stubborn(Option<HoleChoice>);

impl Synthesizer for Stubborn {
    fn name(&self) -> &'static str {
        "stubborn"
    }

    fn synthesize(&self, _: &Request) -> Result<Option<HoleChoice>, SolverError> {
        Ok(self.0.clone())
    }
}

#[test]
fn builtin_takes_over_from_a_synthesizer_that_finds_nothing_or_nonsense() {
    let choice = |template, option| Some(HoleChoice { template, options: vec![Some(option); 2] });
    let cases = [
        (None, "no further candidate"),
        (choice(9, 0), "failed: stubborn gave an answer that is not in the grammar"),
        (choice(0, 99), "failed: stubborn gave an answer that is not in the grammar"),
        (choice(0, 0), "failed: stubborn gave an answer that is blocked"),
    ];
    for (answer, expected) in cases {
        let mut walk = walk_named("sum");
        assert!(next(&mut walk, &[&Stubborn(answer), &Builtin], true).is_some());
        let [.., last_own, builtin] = walk.attempts.as_slice() else { panic!("{:?}", walk.attempts) };
        assert_eq!((last_own.outcome.to_string().as_str(), builtin.synthesizer.as_str()), (expected, "builtin"));
    }
}
