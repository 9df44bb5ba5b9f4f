//! The simplification ordering on terms, and its extension to literals.
//!
//! The ordering says in which direction an equation rewrites, and on which literals a clause makes inferences. It is
//! well founded, a term is greater than its subterms, and `s > t` stays true under any substitution and inside any
//! context. It is partial on terms with variables: `f(x, y)` and `f(y, x)` are incomparable.

mod kbo;
mod lpo;
mod precedence;

use self::kbo::Kbo;
use super::strategy::{Strategy, TermOrder};
use crate::logic::{Literal, Origin, Symbol, Term};
use crate::saturate::clauses::arena::Arena;
use crate::saturate::clauses::symbols::Symbols;

/// The result of a comparison in a partial order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    Equal,
    Greater,
    Incomparable,
}

use Comparison::{Equal, Greater, Incomparable, Less};

impl Comparison {
    pub fn reversed(self) -> Comparison {
        match self {
            Less => Greater,
            Greater => Less,
            other => other,
        }
    }

    /// Whether some instance may have the first term greater.
    pub fn may_be_greater(self) -> bool {
        matches!(self, Greater | Incomparable)
    }
}

impl From<std::cmp::Ordering> for Comparison {
    fn from(ordering: std::cmp::Ordering) -> Comparison {
        match ordering {
            std::cmp::Ordering::Less => Less,
            std::cmp::Ordering::Equal => Equal,
            std::cmp::Ordering::Greater => Greater,
        }
    }
}

/// The ordering of one search: a Knuth-Bendix ordering or a lexicographic path ordering, as the strategy says.
#[derive(Debug)]
pub struct Order {
    /// Each symbol's rank; no two are equal.
    precedence: Vec<u32>,
    /// By symbol. Atoms are compared by the tier of their predicate first. Answer literals are lowest, then equations.
    tiers: Vec<u32>,
    /// `None` for the lexicographic path ordering.
    kbo: Option<Kbo>,
    /// Work done.
    pub steps: u64,
}

impl Order {
    pub fn new(strategy: &Strategy, symbols: &Symbols) -> Order {
        let precedence = precedence::ranks(strategy, symbols);
        let tier = |symbol: Symbol| match symbol {
            _ if symbols[symbol].origin == Origin::Answer => 0,
            Symbol::EQUALS => 1,
            _ if strategy.predicates_first => 2 + precedence[symbol.index()],
            _ => 2,
        };
        let tiers = symbols.all().map(tier).collect();
        let kbo =
            (strategy.order == TermOrder::Kbo).then(|| Kbo::new(precedence::weights(strategy, symbols, &precedence)));
        Order { precedence, tiers, kbo, steps: 0 }
    }

    #[inline]
    pub fn rank(&self, symbol: Symbol) -> u32 {
        self.precedence[symbol.index()]
    }

    pub fn compare(&mut self, terms: &mut Arena, s: Term, t: Term) -> Comparison {
        if s == t {
            Equal
        } else if let Some(kbo) = &mut self.kbo {
            self.steps += 4;
            kbo.compare(terms, &self.precedence, s, t)
        } else if self.greater(terms, s, t) {
            Greater
        } else if self.greater(terms, t, s) {
            Less
        } else {
            Incomparable
        }
    }

    pub fn greater(&mut self, terms: &mut Arena, s: Term, t: Term) -> bool {
        if s == t || s.is_var() || terms.var_mask(t) & !terms.var_mask(s) != 0 {
            return false;
        }
        match &mut self.kbo {
            Some(kbo) => {
                self.steps += 4;
                kbo.weight(terms, s) >= kbo.weight(terms, t) && kbo.compare(terms, &self.precedence, s, t) == Greater
            }
            None => lpo::greater(terms, &self.precedence, s, t, &mut self.steps),
        }
    }

    /// Subterms of `l` and `r` that compare as `l` and `r` do under every substitution that keeps them different.
    /// For commutativity they are the two variables, so an instance is tested without being built.
    pub fn deciding_pair(&mut self, terms: &mut Arena, l: Term, r: Term) -> [Term; 2] {
        self.kbo.as_mut().map_or([l, r], |kbo| kbo.deciding_pair(terms, l, r))
    }

    /// Compares literals: `s = t` as the multiset `{s, t}`, `s ≠ t` as `{s, s, t, t}`, and `¬A` above `A`.
    pub fn compare_literals(&mut self, terms: &mut Arena, a: Literal, b: Literal) -> Comparison {
        let tier = |literal: Literal| self.tiers[terms.symbol(literal.atom()).index()];
        if tier(a) != tier(b) {
            return tier(a).cmp(&tier(b)).into();
        }
        if let (Some(left), Some(right)) = (terms.sides(a.atom()), terms.sides(b.atom())) {
            let copies = |literal: Literal| [if literal.is_positive() { 1 } else { 2 }; 2];
            return self.compare_multisets(terms, left, copies(a), right, copies(b));
        }
        match self.compare(terms, a.atom(), b.atom()) {
            Equal => b.is_positive().cmp(&a.is_positive()).into(),
            other => other,
        }
    }

    /// The multiset extension of the ordering, for multisets that hold some copies of two terms each. After common
    /// elements are removed, one multiset is less if each of its elements is less than some element of the other.
    fn compare_multisets(
        &mut self,
        terms: &mut Arena,
        left: [Term; 2],
        mut left_copies: [u8; 2],
        right: [Term; 2],
        mut right_copies: [u8; 2],
    ) -> Comparison {
        const PAIRS: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];
        for (i, j) in PAIRS.into_iter().filter(|&(i, j)| left[i] == right[j]) {
            let common = left_copies[i].min(right_copies[j]);
            left_copies[i] -= common;
            right_copies[j] -= common;
        }
        let mut left_beaten = left_copies.map(|copies| copies == 0);
        let mut right_beaten = right_copies.map(|copies| copies == 0);
        for (i, j) in PAIRS.into_iter().filter(|&(i, j)| left_copies[i] > 0 && right_copies[j] > 0) {
            match self.compare(terms, left[i], right[j]) {
                Greater => right_beaten[j] = true,
                Less => left_beaten[i] = true,
                Equal | Incomparable => {}
            }
        }
        match (left_beaten == [true; 2], right_beaten == [true; 2]) {
            (true, true) => Equal,
            (true, false) => Less,
            (false, true) => Greater,
            (false, false) => Incomparable,
        }
    }
}
