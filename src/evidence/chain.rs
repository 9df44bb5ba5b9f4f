//! Equational reasoning as `a = b = c`.

use crate::logic::Term;

/// A proof that the first of `terms` equals the last. `links[i]` says why `terms[i]` equals `terms[i + 1]`.
#[derive(Clone, Debug)]
pub struct Chain {
    pub terms: Vec<Term>,
    pub links: Vec<Link>,
}

/// One rewriting step. The two terms differ in one subterm, and there they are an instance of an equation, read in
/// either direction. From `f(a, g(b))` to `f(a, b)` by `g(x) = x`, the path is `[1]`.
#[derive(Clone, Debug)]
pub struct Link {
    /// The index of the equation, in a list of the axioms followed by the earlier chains.
    pub equation: usize,
    /// The way down to the subterm: the argument to enter at each level, counted from 0.
    pub path: Vec<usize>,
}

impl Chain {
    pub fn ends(&self) -> [Term; 2] {
        [self.terms[0], self.terms[self.terms.len() - 1]]
    }
}
