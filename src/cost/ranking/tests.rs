//! Costs of real plans, from Java source.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::formula::Unknown;
use super::rank;
use crate::ir::{Fragment, Plan};
use crate::plan::layouts;
use crate::rigs::lifting::{self, AcceptsAll, on_large_stack};
use crate::search::{Builtin, Journal, Search};

const STRING_MATCH: &str = "
class StringMatch {
    static boolean[] find(java.util.List<String> text, String key1, String key2) {
        boolean key1Found = false, key2Found = false;
        for (String word : text) {
            if (word.equals(key1)) key1Found = true;
            if (word.equals(key2)) key2Found = true;
        }
        return new boolean[] {key1Found, key2Found};
    }
}";

/// The plans of every layout, by their costs as printed.
fn string_match() -> (Fragment, BTreeMap<String, Plan>) {
    let program = lifting::resolve(&[("StringMatch.java".to_owned(), STRING_MATCH.to_owned())]);
    let fragment = lifting::analyse(&program, |_| true).remove(0).1.unwrap();
    let mut plans = BTreeMap::new();
    for layouts in layouts(&fragment, false).unwrap().chunks(1) {
        let deadline = Instant::now() + Duration::from_secs(600);
        let search = Search { fragment: &fragment, layouts, synthesizers: &[&Builtin], incremental: true, deadline };
        for plan in search.find_summary(&mut AcceptsAll, &mut Journal::default()).unwrap_or_default() {
            plans.insert(rank(&fragment, [&plan]).costs[0].to_string(), plan);
        }
    }
    (fragment, plans)
}

/// Section 7.4 of the paper.
#[test]
fn string_match_has_the_papers_costs_and_its_first_summary_is_pruned() {
    let (fragment, plans) = on_large_stack(string_match);
    let plan = |cost| plans.get(cost).unwrap_or_else(|| panic!("no plan costs {cost}, only {:?}", plans.keys()));
    let ranking = rank(&fragment, ["300N", "84N", "150(p1 + p2)N"].map(plan));
    assert_eq!(ranking.pruned, [(0, 1)]);
    assert_eq!(ranking.kept, [1, 2]);

    let cheaper_at = |matches: f64| {
        let cost = |plan: usize| ranking.costs[plan].at(|_: &Unknown| matches / 2.0);
        if cost(1) < cost(2) { 'b' } else { 'c' }
    };
    assert_eq!([0.0, 0.5, 0.95].map(cheaper_at), ['c', 'c', 'b']);
}
