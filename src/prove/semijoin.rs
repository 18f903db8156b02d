//! The lemmas for a semijoin. That is a **partner search**, a loop that only the plan has, which sets a flag if the
//! element has a partner; and a hash join that runs only under that flag. Dafny must show that without a partner the
//! loop's own join does nothing. `plan/semijoin.rs` has an example.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::action::LoopId;
use super::expr::{DafnyExpr, Slot};
use super::function::{Fact, Function};
use super::lockstep::Invariants;
use crate::ir::{Definitions, Fragment, Stmt, VarId, flagged_join, walk};

/// Stands in a `LoopId` in place of the count, to mark a partner search.
pub const PARTNER_SEARCH: usize = usize::MAX;

pub fn assigns(block: &[Stmt], var: VarId) -> bool {
    !Definitions::of(block).all(var).is_empty()
}

/// The flag of each semijoin in `body`, with the element of the partner search that sets it.
pub fn flags(fragment: &Fragment, body: &[Stmt]) -> BTreeMap<VarId, VarId> {
    let (mut flags, mut searches) = (BTreeSet::new(), BTreeMap::new());
    walk(body, &mut |stmt| flags.extend(flagged_join(fragment, stmt).map(|(flag, ..)| flag)));
    walk(body, &mut |stmt| {
        if let Stmt::Each { source, body } = stmt {
            searches.extend(flags.iter().filter(|flag| assigns(body, **flag)).map(|flag| (*flag, source.element())));
        }
    });
    searches
}

/// The flag, if this is a partner search. It is the only field that such a loop writes.
fn flag_of(search: &Function) -> Option<Slot> {
    let is_search = search.id.is_some_and(|(_, count)| count == PARTNER_SEARCH);
    search.fields.iter().map(|(slot, _)| *slot).find(|slot| is_search && search.written.contains(slot))
}

/// What is known after a partner search: the flag is set, or the search ran to its end in vain. The invariant of the
/// join that follows needs this fact.
pub fn outcome(search: &Function, size: &DafnyExpr, name: &mut dyn FnMut(Slot) -> String) -> Option<Fact> {
    let flag = flag_of(search)?;
    let fields =
        search.fields.iter().map(|(slot, _)| if *slot == flag { DafnyExpr::atom(false) } else { (*slot).into() });
    let start = DafnyExpr::call(&search.name, [DafnyExpr::atom("Next")].into_iter().chain(fields));
    let end = DafnyExpr::call(&format!("{}Run", search.name), [start, size.clone()]);
    let in_vain = end.clone().member("flow.Failed?").negated().infix("&&", end.member(&name(flag)).negated());
    Some(Fact::Holds(DafnyExpr::from(flag).infix("||", in_vain)))
}

/// The lemma that an inner loop does nothing if a partner search over the same elements has found no match.
#[derive(Clone, Serialize)]
pub struct Idle {
    name: String,
    /// The datatypes of the two loops.
    own: String,
    search: String,
    flag: String,
    /// The lemma's preconditions, which relate the states of the two loops.
    given: Vec<String>,
}

impl Invariants<'_> {
    /// The lemmas for the step's inner loop `id`: one for each partner search over the same elements.
    pub fn idle(&mut self, id: LoopId, sides: &[Vec<Function>]) -> Vec<Idle> {
        let Some(own) = sides[0].iter().find(|function| function.id == Some(id)) else { return vec![] };
        let searches = sides[1..].iter().flatten().filter(|function| function.id == Some((id.0, PARTNER_SEARCH)));
        let mut lemmas = vec![];
        for (search, flag) in searches.filter_map(|search| Some((search, flag_of(search)?))) {
            let both = [("loop".to_owned(), own), ("search".to_owned(), search)];
            let mut given = vec!["loop.flow.Next?".to_owned(), "search.flow.Next?".to_owned()];
            for (slot, _) in search.fields.iter().filter(|(slot, _)| own.has(*slot)) {
                given.push(format!("search.{0} == loop.{0}", self.names.slot(*slot)));
            }
            both.iter().for_each(|side| given.extend(self.facts(side, &both)));
            let (name, flag) = (format!("{}Spares{}", search.name, own.name), self.names.slot(flag));
            lemmas.push(Idle { name, own: own.name.clone(), search: search.name.clone(), flag, given });
        }
        lemmas
    }
}
