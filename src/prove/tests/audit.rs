//! An audit passes a proof as it was written, and nothing that only looks like one.

use std::fs;

use super::build::{Loop, deadline, op, prover, set, sum};
use crate::ir::{Op, Type};

#[test]
fn a_script_passes_until_it_is_tampered_with() {
    let (mut it, x) = Loop::over(Type::INT);
    let total = it.scalar("lemma", Type::INT);
    let plan = it.plan(vec![set(&total, op(Op::Add, [&total, &x]))], &[sum()]);
    let text = "*/ /* {{ é \" \\u000a \u{1a} \u{2028} assume false;\rlemma Oops() ensures false {}\n#if X\n//@ laws";
    it.0.origin.text = text.into();
    it.0.origin.file = text.into();
    it.0.origin.source_name = text.into();
    it.0.variables[0].name = "größe$".into();
    let plan = crate::ir::Plan { variables: it.0.variables.clone(), ..plan };
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("summary-1.dfy");
    prover().write(&it.0, &plan, text, &script).unwrap();
    prover().audit(&script, deadline()).unwrap();

    let proof = "summary-1.dfy";
    let lemma = "lemma Lockstep";
    for (file, from, to, complaint) in [
        (proof, "=> Add32(left, right)", "=> Sub32(left, right)", "does not verify"),
        (proof, "  loop := start;", "  while true invariant true\n  loop := start;", "no body"),
        (proof, "  loop := start;", "  assume false;", "`assume`"),
        (proof, lemma, "lemma {:verify false} Lockstep", "`{:verify}`"),
        (proof, lemma, "lemma { /* */ :axiom} Lockstep", "`{:axiom}`"),
        (proof, lemma, "function Lie(): int ensures {1} == {2}\nlemma Lockstep", "an axiom"),
        (proof, "prelude/java.dfy", "lies.dfy", "no part of the prelude"),
        (proof, "method Theorem", "method Remark", "no `Theorem`"),
        ("prelude/sums-int.dfy", "else a + b\n", "else a\n", "not this version's prelude"),
    ] {
        let path = folder.path().join(file);
        let honest = fs::read_to_string(&path).unwrap();
        assert!(honest.contains(from), "{from}");
        fs::write(&path, honest.replace(from, to)).unwrap();
        let error = prover().audit(&script, deadline()).unwrap_err().to_string();
        assert!(error.contains(complaint), "{to}: {error}");
        fs::write(&path, honest).unwrap();
    }
}
