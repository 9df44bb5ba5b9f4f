//! Associative and commutative (AC) functions, written here as `+`.
//!
//! Superposition between their axioms never ends, and gives equations that only permute the terms of a sum. With three
//! small equations, ordered rewriting can sort every ground sum, so the larger ones are useless and can be dropped.

use rustc_hash::FxHashSet;

use crate::logic::{Literal, Symbol, Term};
use crate::saturate::clauses::arena::Arena;

/// The size of `x + (y + z)`.
const AXIOM_SIZE: u32 = 5;

/// The functions that are known to be associative and commutative so far.
#[derive(Debug, Default)]
pub struct AcTheory {
    commutative: FxHashSet<Symbol>,
    /// Functions with an axiom that regroups a sum of three. Such a function is associative if it is commutative.
    regrouping: FxHashSet<Symbol>,
    /// The functions that are in both sets.
    both: Vec<Symbol>,
}

/// For a sum of three different variables, returns the one outside the brackets, and all three sorted.
fn sum_of_three(terms: &Arena, sum: Term) -> Option<(Term, [Term; 3])> {
    let &[a, b] = terms.args(sum) else { return None };
    let (outer, inner) = if a.is_var() { (a, b) } else { (b, a) };
    if inner.is_var() || terms.symbol(inner) != terms.symbol(sum) {
        return None;
    }
    let mut all = [outer, terms.arg(inner, 0), terms.arg(inner, 1)];
    all.sort_unstable();
    (all.iter().all(|term| term.is_var()) && all[0] != all[1] && all[1] != all[2]).then_some((outer, all))
}

/// Whether `s = t` is `x + y = y + x`, for two terms with the same symbol.
fn is_commutativity(terms: &Arena, s: Term, t: Term) -> bool {
    matches!(*terms.args(s), [x, y] if x.is_var() && y.is_var() && x != y && terms.args(t) == [y, x])
}

/// Whether `s` and `t` are sums of the same three variables, with different ones outside the brackets.
fn is_regrouping(terms: &Arena, s: Term, t: Term) -> bool {
    match (sum_of_three(terms, s), sum_of_three(terms, t)) {
        (Some((outer_s, all_s)), Some((outer_t, all_t))) => outer_s != outer_t && all_s == all_t,
        _ => false,
    }
}

impl AcTheory {
    /// Records the clause if it is one of the axioms. The clause must hold without assumptions.
    pub fn observe(&mut self, terms: &Arena, literals: &[Literal]) {
        let [literal] = literals else { return };
        let Some([s, t]) = terms.sides(literal.atom()) else { return };
        if !literal.is_positive() || s.is_var() || t.is_var() || terms.symbol(s) != terms.symbol(t) {
            return;
        }
        let symbol = terms.symbol(s);
        if is_commutativity(terms, s, t) {
            self.commutative.insert(symbol);
        } else if is_regrouping(terms, s, t) {
            self.regrouping.insert(symbol);
        }
        if self.commutative.contains(&symbol) && self.regrouping.contains(&symbol) && !self.both.contains(&symbol) {
            self.both.push(symbol);
        }
    }

    /// Whether the clause has an equation that follows from the axioms alone. A unit as small as the axioms does not
    /// count.
    pub fn is_tautology(&self, terms: &Arena, literals: &[Literal]) -> bool {
        let permutes = |[s, t]: [Term; 2]| {
            terms.size(s) == terms.size(t)
                && (terms.size(s) > AXIOM_SIZE || literals.len() > 1)
                && self.digest(terms, s) == self.digest(terms, t)
        };
        !self.both.is_empty()
            && literals.iter().any(|literal| literal.is_positive() && terms.sides(literal.atom()).is_some_and(permutes))
    }

    /// A hash that ignores order and grouping in sums. A collision only drops a clause, and a search that drops AC
    /// tautologies is incomplete anyway.
    fn digest(&self, terms: &Arena, term: Term) -> u64 {
        let mix = |a: u64, b: u64| {
            let product = u128::from(a ^ 0x243F_6A88_85A3_08D3) * u128::from(b ^ 0x9E37_79B9_7F4A_7C15);
            (product >> 64) as u64 ^ product as u64
        };
        if term.is_var() {
            return mix(term.bits().into(), 0);
        }
        let symbol = terms.symbol(term);
        if self.both.contains(&symbol) {
            return mix(symbol.0.into(), self.sum(terms, symbol, term));
        }
        terms.args(term).iter().fold(mix(symbol.0.into(), 1), |digest, &arg| mix(digest, self.digest(terms, arg)))
    }

    /// Adds up the digests of the terms of a sum.
    fn sum(&self, terms: &Arena, plus: Symbol, term: Term) -> u64 {
        if term.is_var() || terms.symbol(term) != plus {
            return self.digest(terms, term);
        }
        terms.args(term).iter().fold(0, |sum, &arg| sum.wrapping_add(self.sum(terms, plus, arg)))
    }
}
