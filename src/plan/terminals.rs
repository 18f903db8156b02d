//! Chooses a site's **terminals**: its largest subterms that do not depend on the state.
//!
//! ```java
//! total += item.price * item.quantity;
//! ```
//!
//! The product is one terminal, so search sees only `total := total + x0`. The pass computes the product and emits it.
//! All sums of this type are then the same problem, whatever they add up.

use std::collections::BTreeSet;

use crate::ir::{Definitions, Fragment, Kind, Op, Prim, Site, Stmt, Term, Variable, mentioned};

/// Variables are replaced by their definitions only while the term has at most this many nodes.
const MAX_EXPANSION: usize = 40;

pub struct Terminals<'a> {
    fragment: &'a Fragment,
    variables: &'a [Variable],
    definitions: &'a Definitions<'a>,
    is_stable: &'a dyn Fn(&Term) -> bool,
    /// Terms that may not be terminals, because search must see their structure.
    opened: BTreeSet<Term>,
    /// What each terminal stands for.
    chosen: Vec<Term>,
}

impl<'a> Terminals<'a> {
    pub fn new(
        fragment: &'a Fragment,
        variables: &'a [Variable],
        definitions: &'a Definitions<'a>,
        is_stable: &'a dyn Fn(&Term) -> bool,
    ) -> Terminals<'a> {
        Terminals { fragment, variables, definitions, is_stable, opened: BTreeSet::new(), chosen: vec![] }
    }

    /// The site, and what each of its terminals stands for.
    pub fn abstract_site(mut self, update: &[Term], fails: &Term, facts: &[Term]) -> (Site, Vec<Term>) {
        loop {
            self.chosen.clear();
            let update: Vec<Term> = update.iter().map(|term| self.abstracted(term)).collect();
            let fails = self.abstracted(fails);
            if let Some(term) = self.hides_stored(&update) {
                self.opened.insert(term);
                continue;
            }
            let is_present =
                |term: &&Term| term.ty().is_ref() && self.expanded(term).is_null().as_bool() == Some(false);
            let present = self.chosen.iter().filter(is_present).map(|term| term.is_null().negated());
            let given = facts.iter().cloned().chain(present).filter_map(|fact| self.over_terminals(&fact));
            let given = given.fold(Term::bool(true), |all, fact| all.conjoin(&fact));
            let fails = fails.assuming(&given, true);
            let update = update.iter().map(|term| term.assuming(&given, true)).collect();
            let terminals = self.chosen.iter().map(|term| self.named(term)).collect();
            let fixed = (0..self.chosen.len()).filter(|index| self.is_fixed(&self.chosen[*index])).collect();
            return (Site { terminals, fixed, given, update, fails }, self.chosen);
        }
    }

    /// Whether the term has the same value for every element.
    fn is_fixed(&self, term: &Term) -> bool {
        let inputs = mentioned(&self.fragment.prologue);
        let term = self.expanded(term);
        let varies = &mut |part: &Term| match part.kind() {
            Kind::Var(var) => !inputs.contains(var),
            kind => matches!(kind, Kind::Read(..)),
        };
        !term.any(varies) && !self.allocates(&term)
    }

    fn named(&self, term: &Term) -> Variable {
        let name = term.as_var().map(|var| self.variables[var.0 as usize].name.clone());
        Variable { name: name.unwrap_or_default(), ty: term.ty().clone() }
    }

    fn definition(&self, term: &Term) -> Option<&'a Term> {
        match self.definitions.sole(term.as_var()?)? {
            Stmt::Assign(_, value) if (self.is_stable)(value) => Some(value),
            _ => None,
        }
    }

    /// The term with its variables replaced by their definitions, so that equal values compare equal.
    fn expanded(&self, term: &Term) -> Term {
        let mut term = term.clone();
        loop {
            let next = term.substitute(&mut |part| self.definition(part).cloned());
            if next == term || next.size() > MAX_EXPANSION {
                return term;
            }
            term = next;
        }
    }

    fn allocates(&self, term: &Term) -> bool {
        term.any(
            &mut |part| matches!(part.kind(), Kind::Op(Op::Apply(id), _) if self.fragment.operation(*id).allocates),
        )
    }

    /// The term with `Kind::Terminal`s in place of the subterms that are chosen.
    fn abstracted(&mut self, term: &Term) -> Term {
        let definition = self.definition(term);
        // Boxing, `!` and widening casts stay outside a terminal, so that search can emit the primitive value and knows
        // its range. Constants are never terminals.
        let is_wrapper = |term: &Term| match term.kind() {
            Kind::Op(Op::Cast, parts) => {
                parts[0].ty().prim().is_some_and(Prim::is_integral)
                    && term.ty().prim().is_some_and(Prim::is_integral)
                    && parts[0].ty() < term.ty()
            }
            kind => matches!(kind, Kind::Const(_) | Kind::Null | Kind::State(_) | Kind::Op(Op::Box | Op::Not, _)),
        };
        let is_open = self.opened.contains(term);
        if let Some(value) = definition.filter(|value| is_open || is_wrapper(value)) {
            return self.abstracted(value);
        }
        if is_open || is_wrapper(term) || term.mentions_state() {
            let children = term.children().iter().map(|child| self.abstracted(child)).collect();
            return term.rebuilt(children);
        }
        let index = self.position(term).unwrap_or_else(|| {
            self.chosen.push(term.clone());
            self.chosen.len() - 1
        });
        Term::new(Kind::Terminal(index), self.chosen[index].ty().clone())
    }

    fn position(&self, term: &Term) -> Option<usize> {
        let expanded = self.expanded(term);
        let same = |other: &Term| other == term || self.expanded(other) == expanded && !self.allocates(&expanded);
        self.chosen.iter().position(same)
    }

    /// Finds a terminal that is computed from another one which the site stores. It has to be opened: in
    /// `if (f(x) > f(best)) best = x`, search must know that both sides apply the same `f`.
    fn hides_stored(&self, update: &[Term]) -> Option<Term> {
        let mut stored = vec![];
        let mut pending: Vec<&Term> = update.iter().collect();
        while let Some(term) = pending.pop() {
            match term.kind() {
                Kind::Terminal(index) => stored.push(self.expanded(&self.chosen[*index])),
                Kind::Op(Op::Cond, parts) => pending.extend(&parts[1..]),
                Kind::Op(Op::Box | Op::Cast, parts) => pending.extend(parts),
                _ => {}
            }
        }
        let hides = |term: &&Term| {
            let whole = self.expanded(term);
            let matters = |value: &&Term| value.ty().is_ref() || term.ty().prim() != Some(Prim::Boolean);
            !self.opened.contains(term)
                && !self.allocates(&whole)
                && !stored.contains(&whole)
                && stored.iter().filter(matters).any(|value| whole.any(&mut |part| part == value))
        };
        self.chosen.iter().find(hides).cloned()
    }

    /// The fact, rewritten over the terminals, or `None` if it mentions anything else.
    fn over_terminals(&self, fact: &Term) -> Option<Term> {
        let terminal = |index: usize| Term::new(Kind::Terminal(index), self.chosen[index].ty().clone());
        let fact = fact.rewrite(&mut |part| self.position(part).map(terminal));
        let foreign =
            fact.any(&mut |part| matches!(part.kind(), Kind::Var(_) | Kind::Read(..) | Kind::Op(Op::Known, _)));
        (!foreign && !self.allocates(&fact)).then_some(fact)
    }
}
