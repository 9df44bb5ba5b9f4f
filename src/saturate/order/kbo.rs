//! The Knuth-Bendix ordering, in linear time.
//!
//! `s > t` if no variable occurs more often in `t`, and `s` is heavier, or as heavy with a greater head, or has the
//! same head and is greater at the first argument that differs. Weights are cached on terms. As in Löchner's
//! version, one balance of variables serves the whole descent: it is filled on the way back up.

use super::Comparison::{self, Greater, Incomparable, Less};
use crate::logic::{Term, Var};
use crate::saturate::clauses::arena::{Arena, note};

#[derive(Debug)]
pub struct Kbo {
    /// By symbol. A variable weighs 1, and no constant less.
    weights: Vec<u32>,
    /// By variable: occurrences on the left minus those on the right.
    balance: Vec<i32>,
    /// The variables whose balance may not be 0.
    touched: Vec<Var>,
    /// How many variables have a positive balance.
    surpluses: u32,
    /// How many variables have a negative balance.
    deficits: u32,
}

impl Kbo {
    pub fn new(weights: Vec<u32>) -> Kbo {
        Kbo { weights, balance: Vec::new(), touched: Vec::new(), surpluses: 0, deficits: 0 }
    }

    #[inline]
    pub fn weight(&self, terms: &mut Arena, term: Term) -> u32 {
        if term.is_var() {
            return 1;
        }
        match terms.note(term, note::WEIGHT) {
            0 => self.weigh(terms, term),
            weight => weight,
        }
    }

    /// Computes a weight that is not cached yet, and caches it.
    fn weigh(&self, terms: &mut Arena, term: Term) -> u32 {
        let mut weight = self.weights[terms.symbol(term).index()];
        for index in 0..terms.arity(term) {
            weight = weight.saturating_add(self.weight(terms, terms.arg(term, index)));
        }
        terms.set_note(term, note::WEIGHT, weight);
        weight
    }

    /// Compares two different terms.
    pub fn compare(&mut self, terms: &mut Arena, precedence: &[u32], s: Term, t: Term) -> Comparison {
        let (weight_s, weight_t) = (self.weight(terms, s), self.weight(terms, t));
        let (vars_s, vars_t) = (terms.var_mask(s), terms.var_mask(t));
        // The masks of variables often settle terms of different weights without counting.
        if weight_s != weight_t {
            let (heavy, light, verdict) =
                if weight_s > weight_t { (vars_s, vars_t, Greater) } else { (vars_t, vars_s, Less) };
            if light == 0 {
                return verdict;
            }
            if light & !heavy != 0 {
                return Incomparable;
            }
        }
        self.clear();
        self.descend(terms, precedence, s, t)
    }

    /// Compares two different terms, and adds their variables to the balance unless they are incomparable.
    fn descend(&mut self, terms: &mut Arena, precedence: &[u32], s: Term, t: Term) -> Comparison {
        let by_weight = self.weight(terms, s).cmp(&self.weight(terms, t));
        let tentative = if s.is_var() || t.is_var() {
            self.count_both(terms, s, t);
            if s.is_var() { Less } else { Greater }
        } else if by_weight.is_ne() || terms.symbol(s) != terms.symbol(t) {
            self.count_both(terms, s, t);
            by_weight.then(precedence[terms.symbol(s).index()].cmp(&precedence[terms.symbol(t).index()])).into()
        } else {
            let first = first_difference(terms, s, t);
            let tentative = self.descend(terms, precedence, terms.arg(s, first), terms.arg(t, first));
            if tentative == Incomparable {
                return Incomparable;
            }
            for index in first + 1..terms.arity(s) {
                self.count_both(terms, terms.arg(s, index), terms.arg(t, index));
            }
            tentative
        };
        match tentative {
            Greater if self.deficits == 0 => Greater,
            Less if self.surpluses == 0 => Less,
            _ => Incomparable,
        }
    }

    /// Descends while the two terms have the same head, weight and variables, which no substitution can change.
    pub fn deciding_pair(&mut self, terms: &mut Arena, mut l: Term, mut r: Term) -> [Term; 2] {
        while l != r && !l.is_var() && !r.is_var() && terms.symbol(l) == terms.symbol(r) {
            self.clear();
            self.count_both(terms, l, r);
            if self.surpluses + self.deficits > 0 || self.weight(terms, l) != self.weight(terms, r) {
                break;
            }
            let first = first_difference(terms, l, r);
            (l, r) = (terms.arg(l, first), terms.arg(r, first));
        }
        [l, r]
    }

    fn clear(&mut self) {
        for var in self.touched.drain(..) {
            self.balance[var.index()] = 0;
        }
        self.surpluses = 0;
        self.deficits = 0;
    }

    fn count_both(&mut self, terms: &Arena, s: Term, t: Term) {
        if s != t {
            self.count(terms, s, 1);
            self.count(terms, t, -1);
        }
    }

    /// Adds `change` to the balance for each occurrence of a variable in `term`.
    fn count(&mut self, terms: &Arena, term: Term, change: i32) {
        let Some(var) = term.as_var() else {
            if !terms.is_ground(term) {
                for &arg in terms.args(term) {
                    self.count(terms, arg, change);
                }
            }
            return;
        };
        if self.balance.len() <= var.index() {
            self.balance.resize(var.index() + 1, 0);
        }
        let before = self.balance[var.index()];
        let after = before + change;
        self.balance[var.index()] = after;
        if before == 0 {
            self.touched.push(var);
        }
        self.surpluses = self.surpluses + u32::from(after > 0) - u32::from(before > 0);
        self.deficits = self.deficits + u32::from(after < 0) - u32::from(before < 0);
    }
}

/// The first argument at which two different terms with one head differ.
pub fn first_difference(terms: &Arena, s: Term, t: Term) -> usize {
    terms.args(s).iter().zip(terms.args(t)).take_while(|(a, b)| a == b).count()
}
