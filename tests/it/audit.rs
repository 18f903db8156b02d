//! `casper audit` fails on whatever is no longer what was proved.

use crate::support::{Printed, SUM, Sandbox};

const SCRIPT: &str = "casper-out/work/Sum.total.1/summary-1.dfy";

#[test]
fn every_change_since_the_proof_is_noticed() {
    let sandbox = Sandbox::with(&[("Sum.java", SUM)]);
    sandbox.translate(&["Sum.java"]).success();
    let audit = || sandbox.casper(&["audit"]).assert();
    audit().success().says("1 translated loop audited, 0 failed");

    sandbox.replace("Sum.java", "return x;", "return -x;");
    let stale = audit().code(1).says("Sum.total.1: FAILED: it is stale").says("1 failed; 1 file changed");
    assert!(!stale.out().contains("verified"));
    sandbox.replace("casper-out/java/Sum.java", "total = 0", "total = 1");
    sandbox.replace("casper-out/report.json", "reduce(", "produce(");
    audit()
        .code(1)
        .says("Sum.java: FAILED: the source has changed")
        .says("java/Sum.java: FAILED: it is not the code that was generated")
        .says("the summary in report.json is not that of the proved plan");
    sandbox.replace("casper-out/report.json", "produce(", "reduce(");

    let proof = sandbox.read(SCRIPT);
    let with = |addition: &str| {
        sandbox.write(SCRIPT, format!("{proof}\n{addition}\n"));
        let run = audit().code(1).says("1 failed");
        run.out().lines().next().unwrap().to_owned()
    };
    assert!(with("// A remark.").contains("changed since it was proved"));
    assert!(with("lemma Skipped() ensures false { assume false; }").contains("assume"));
    assert!(!with("lemma Wrong() ensures 1 == 2 {}").contains("changed since it was proved"));
    sandbox.casper(&["stage", "codegen"]).assert().code(1).warns("has no valid proof");
}
