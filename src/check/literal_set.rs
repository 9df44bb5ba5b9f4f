//! Clauses as the rules see them: sets of literals, in which `s = t` is the same literal as `t = s`.

use rustc_hash::FxHashSet;

use crate::logic::{Literal, Term, Terms};

#[derive(Default)]
pub struct LiteralSet(FxHashSet<Key>);

/// A literal's sign, with the sides of its equation in order of their ids, or with any other atom twice.
type Key = (bool, [Term; 2]);

#[inline]
fn key(terms: &Terms, literal: Literal) -> Key {
    let atom = literal.atom();
    (literal.is_positive(), terms.sides(atom).map_or([atom; 2], |[s, t]| [s.min(t), s.max(t)]))
}

/// Whether two literals are the same, but perhaps for the order of an equation's sides.
#[inline]
pub fn is_same_literal(terms: &Terms, a: Literal, b: Literal) -> bool {
    key(terms, a) == key(terms, b)
}

impl LiteralSet {
    pub fn new(terms: &Terms, literals: &[Literal]) -> LiteralSet {
        LiteralSet(literals.iter().map(|&literal| key(terms, literal)).collect())
    }

    #[inline]
    pub fn has(&self, terms: &Terms, literal: Literal) -> bool {
        self.0.contains(&key(terms, literal))
    }

    #[inline]
    pub fn add(&mut self, terms: &Terms, literal: Literal) {
        self.0.insert(key(terms, literal));
    }
}
