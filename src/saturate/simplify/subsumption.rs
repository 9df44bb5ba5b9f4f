//! Subsumption and subsumption resolution between two clauses.
//!
//! `C` *subsumes* `D` if `C σ` is a sub-multiset of `D`, for some substitution σ. `D` is then redundant.
//!
//! `C` *cuts* the literal `L` from `D` if it subsumes `D` once `L` is negated. The resolvent, `D` without `L`, then
//! subsumes `D` and takes its place. For example, `P(x) ∨ Q(x)` cuts `¬P(a)` from `¬P(a) ∨ Q(a) ∨ R`.

use crate::logic::Literal;
use crate::saturate::clauses::arena::{self, Arena, for_each_subterm};
use crate::saturate::clauses::matching::Matcher;

/// Longer clauses are simplified by units alone. A set of their literals would not fit in a word.
pub const MAX_LITERALS: usize = 64;

/// The steps after which a test gives up. Subsumption is NP-complete, and it is always safe to keep a clause.
pub const MAX_SUBSUMPTION_STEPS: u64 = 20_000;

/// How one clause simplifies another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subsumption {
    Subsumes,
    /// It cuts the literal with this index.
    Cuts(usize),
}

/// A quick test for subsumption: features of a clause that no substitution, added literal or change of sign can lower.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// A bit for each symbol, by its number modulo 64.
    symbols: u64,
    pub size: u32,
    length: u32,
}

impl Summary {
    pub fn new(terms: &Arena, literals: &[Literal]) -> Summary {
        let mut symbols = 0;
        for literal in literals {
            for_each_subterm(terms, literal.atom(), 0, &mut |term, _| {
                symbols |= 1 << (terms.symbol(term).0 % 64);
                true
            });
        }
        Summary { symbols, size: arena::size(terms, literals), length: literals.len() as u32 }
    }

    /// False if this clause certainly neither subsumes the `other` nor cuts a literal from it.
    #[inline]
    pub fn may_simplify(&self, other: &Summary) -> bool {
        self.symbols & !other.symbols == 0 && self.size <= other.size && self.length <= other.length
    }
}

/// Tests pairs of clauses by backtracking.
#[derive(Debug, Default)]
pub struct Subsumer {
    /// σ, after a test that succeeded.
    pub matcher: Matcher,
    /// Work done.
    pub steps: u64,
}

/// What a test may and must do with the literals of the clause to simplify.
#[derive(Clone, Copy)]
struct Choices<'a> {
    target: &'a [Literal],
    /// A bit for each literal that may be matched as it is.
    free: u64,
    /// A bit for each that may be matched negated. Matching one clears them all.
    cuttable: u64,
    give_up_at: u64,
}

impl Subsumer {
    /// Whether `clause` subsumes `target` or, if `cutting`, cuts a literal from it.
    pub fn test(
        &mut self,
        terms: &Arena,
        clause: &[Literal],
        target: &[Literal],
        cutting: bool,
    ) -> Option<Subsumption> {
        if target.len() > MAX_LITERALS {
            return None;
        }
        self.matcher.undo(0);
        let cuttable = if cutting { u64::MAX } else { 0 };
        self.search(
            terms,
            clause,
            Choices { target, free: u64::MAX, cuttable, give_up_at: self.steps + MAX_SUBSUMPTION_STEPS },
        )
    }

    /// Finds σ again for a cut that is known to hold.
    pub fn recover_cut(&mut self, terms: &Arena, clause: &[Literal], target: &[Literal], index: usize) -> bool {
        let (target, index) = if clause.len() == 1 { (&target[index..=index], 0) } else { (target, index) };
        self.matcher.undo(0);
        self.search(terms, clause, Choices { target, free: !(1 << index), cuttable: 1 << index, give_up_at: u64::MAX })
            .is_some()
    }

    /// Matches the first literal of `clause` to each literal of the target in turn, and goes on with the rest.
    fn search(&mut self, terms: &Arena, clause: &[Literal], on: Choices) -> Option<Subsumption> {
        let Some((&literal, rest)) = clause.split_first() else {
            return Some(Subsumption::Subsumes);
        };
        let pattern = literal.atom();
        let mark = self.matcher.mark();
        for (index, other) in on.target.iter().enumerate() {
            let cuts = other.is_positive() != literal.is_positive();
            let allowed = if cuts { on.cuttable } else { on.free };
            self.steps += 1;
            if allowed & 1 << index == 0
                || terms.symbol(other.atom()) != terms.symbol(pattern)
                || self.steps > on.give_up_at
            {
                continue;
            }
            // An equation is also tried with its sides swapped.
            let mirrored = terms.sides(pattern).zip(terms.sides(other.atom()));
            for mirror in std::iter::once(None).chain(mirrored.map(Some)) {
                self.steps += 2;
                let matches = match mirror {
                    None => self.matcher.extend(terms, pattern, other.atom()),
                    Some(([l, r], [s, t])) => self.matcher.extend(terms, l, t) && self.matcher.extend(terms, r, s),
                };
                let cuttable = if cuts { 0 } else { on.cuttable & !(1 << index) };
                if matches
                    && let Some(verdict) =
                        self.search(terms, rest, Choices { free: on.free & !(1 << index), cuttable, ..on })
                {
                    return Some(if cuts { Subsumption::Cuts(index) } else { verdict });
                }
                self.matcher.undo(mark);
            }
        }
        None
    }
}
