//! The other order of a three-way join is proved, and rejected once it skips too much.

use crate::ir::{Plan, Source, Stmt, Term, walk_mut};
use crate::prove::{Obligation, Verdict};
use crate::rigs::lifting::{self, Proof, on_large_stack};

const JOIN: &str = "
class Join {
    static class Sale { int supplier, customer, amount; }
    static class Party { int key; String name; }

    static int total(Sale[] sales, java.util.List<Party> suppliers, java.util.List<Party> customers) {
        int total = 0;
        for (Sale sale : sales)
            for (Party supplier : suppliers)
                if (supplier.key == sale.supplier && supplier.name.startsWith(\"a\"))
                    for (Party customer : customers)
                        if (customer.key == sale.customer && customer.name.startsWith(\"b\")) total += sale.amount;
        return total;
    }
}";

fn edited(plan: &Plan, mut edit: impl FnMut(&mut Source, &mut Vec<Stmt>)) -> Plan {
    let mut other = plan.clone();
    walk_mut(&mut other.passes[0].body, &mut |stmt| {
        if let Stmt::Each { source, body } = stmt {
            edit(source, body);
        }
    });
    assert_ne!(other, *plan);
    other
}

#[test]
fn a_semijoin_may_skip_neither_a_result_nor_an_exception() {
    on_large_stack(|| {
        let program = lifting::resolve(&[("Join.java".to_owned(), JOIN.to_owned())]);
        let fragment = lifting::analyse(&program, |site| site.id == "Join.total.1").remove(0).1.unwrap();
        let plans = lifting::search(&fragment, Proof::Dafny).unwrap();
        let [_, reordered] = plans.as_slice() else { panic!("{} plans are proved", plans.len()) };

        let never_finds = edited(reordered, |_, body| {
            if let Some(Stmt::If { cond, then, .. }) = body.last_mut()
                && then.contains(&Stmt::Break)
            {
                *cond = Term::bool(false);
            }
        });
        let hides_a_throw = edited(reordered, |source, _| {
            if let Source::Matches { build, .. } = source {
                build.retain(|stmt| !matches!(stmt, Stmt::Run { .. }));
            }
        });
        for wrong in [never_finds, hides_a_throw] {
            let verdict = lifting::prove(&fragment, &wrong).unwrap();
            assert!(matches!(verdict, Verdict::Rejected { obligation: Obligation::Step | Obligation::Exits, .. }));
        }
    });
}
