//! A cost: a sum of products of `N` and unknowns.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::{Deserialize, Serialize};

/// The length that an inner loop is taken to have, to put plans in a first order.
const TYPICAL_LENGTH: f64 = 100.0;
/// How often a condition is taken to hold, for the same purpose.
const TYPICAL_PROBABILITY: f64 = 0.5;

/// What only the data can tell. Two plans share an unknown if they describe it alike.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Unknown {
    /// The probability that this condition holds where it is tested.
    Probability(String),
    /// The mean length of this inner loop's source.
    Length(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    unknowns: Vec<Unknown>,
    products: Vec<Product>,
}

/// `bytes * N`, times some of the cost's unknowns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Product {
    bytes: u64,
    factors: BTreeSet<usize>,
}

impl Cost {
    pub(super) fn add(&mut self, bytes: u64, unknowns: &[Unknown]) {
        if bytes == 0 {
            return;
        }
        let factors: BTreeSet<usize> = unknowns.iter().map(|unknown| self.number(unknown)).collect();
        match self.products.iter_mut().find(|product| product.factors == factors) {
            Some(product) => product.bytes += bytes,
            None => self.products.push(Product { bytes, factors }),
        }
    }

    fn number(&mut self, unknown: &Unknown) -> usize {
        self.unknowns.iter().position(|known| known == unknown).unwrap_or_else(|| {
            self.unknowns.push(unknown.clone());
            self.unknowns.len() - 1
        })
    }

    fn factors(&self, product: &Product) -> BTreeSet<&Unknown> {
        product.factors.iter().map(|n| &self.unknowns[*n]).collect()
    }

    /// The cost of one element, given each unknown's value.
    pub(super) fn at(&self, value: impl Fn(&Unknown) -> f64) -> f64 {
        let product = |p: &Product| p.bytes as f64 * self.factors(p).into_iter().map(&value).product::<f64>();
        self.products.iter().map(product).sum()
    }

    pub(super) fn typical(&self) -> f64 {
        self.at(|unknown| if matches!(unknown, Unknown::Length(_)) { TYPICAL_LENGTH } else { TYPICAL_PROBABILITY })
    }

    /// Whether each product here can be paid for out of products of `other` that lack only probabilities. If so, this
    /// cost is no higher on any data.
    pub(super) fn never_exceeds(&self, other: &Cost) -> bool {
        let mut budgets: Vec<_> =
            other.products.iter().map(|product| (other.factors(product), product.bytes)).collect();
        budgets.sort_by_key(|(factors, _)| std::cmp::Reverse(factors.len()));
        self.products.iter().all(|product| {
            let (factors, mut owed) = (self.factors(product), product.bytes);
            for (theirs, budget) in &mut budgets {
                let rarer = factors.difference(theirs).all(|unknown| matches!(unknown, Unknown::Probability(_)));
                if rarer && theirs.is_subset(&factors) {
                    let paid = owed.min(*budget);
                    (owed, *budget) = (owed - paid, *budget - paid);
                }
            }
            owed == 0
        })
    }

    fn symbol(&self, number: usize) -> String {
        let is_length = |unknown: &Unknown| matches!(unknown, Unknown::Length(_));
        let length = is_length(&self.unknowns[number]);
        let rank = self.unknowns[..=number].iter().filter(|unknown| is_length(unknown) == length).count();
        format!("{}{rank}", if length { "M" } else { "p" })
    }

    /// What each unknown stands for, such as `p1: how often word.equals(key) holds`.
    pub fn legend(&self) -> Vec<String> {
        let explain = |(number, unknown): (usize, &Unknown)| match unknown {
            Unknown::Probability(cond) => format!("{}: how often {cond} holds", self.symbol(number)),
            Unknown::Length(source) => format!("{}: the length of {source}", self.symbol(number)),
        };
        self.unknowns.iter().enumerate().map(explain).collect()
    }
}

/// As the paper writes it: `84N`, `150(p1 + p2)N`.
impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut by_bytes: BTreeMap<(bool, u64), Vec<String>> = BTreeMap::new();
        for Product { bytes, factors } in &self.products {
            let symbols: Vec<String> = factors.iter().map(|number| self.symbol(*number)).collect();
            by_bytes.entry((!factors.is_empty(), *bytes)).or_default().push(symbols.join("*"));
        }
        let spell = |((unknown, bytes), sum): (&(bool, u64), &Vec<String>)| match unknown {
            true => format!("{bytes}({})N", sum.join(" + ")),
            false => format!("{bytes}N"),
        };
        let terms: Vec<String> = by_bytes.iter().map(spell).collect();
        if terms.is_empty() { f.write_str("0") } else { f.write_str(&terms.join(" + ")) }
    }
}
