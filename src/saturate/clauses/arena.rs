//! A search's own terms, and positions in them.
//!
//! Only active clauses and work in progress live here, so the arena stays small enough for the processor's cache.
//!
//! A position in an atom is an *offset*: the number of symbols and variables before it. In `P(f(x), a)`, the atom has
//! offset 0, `f(x)` has 1, `x` has 2 and `a` has 3. An offset names the same place in every variant of a clause, and
//! after every garbage collection.

use crate::logic::{Literal, Term, Terms};

/// Shared terms, each with the four words of [`note`].
pub type Arena = Terms<4>;

/// The words that the search keeps on each term.
pub mod note {
    /// The Knuth-Bendix weight, or 0 before it is needed.
    pub const WEIGHT: usize = 0;
    /// What the term rewrites to at the top, as the result's bits plus 1. It is 0 if no such step is known.
    pub const LINK: usize = 1;
    /// With a `LINK`, the number of its rule. Without, the date at which the term was last in normal form.
    pub const STAMP: usize = 2;
    /// Where the term has occurred, and in which clause it was last counted: see `passive::extractor`.
    pub const MARK: usize = 3;
}

/// The offset of an equation's left side.
pub const LEFT: u32 = 1;

/// The argument of `term` that holds `offset`, and the offset within it.
fn step_towards(terms: &Arena, term: Term, offset: u32) -> (usize, u32) {
    let mut index = 0;
    let mut rest = offset - 1;
    while rest >= terms.size(terms.arg(term, index)) {
        rest -= terms.size(terms.arg(term, index));
        index += 1;
    }
    (index, rest)
}

pub fn subterm_at(terms: &Arena, mut term: Term, mut offset: u32) -> Term {
    while offset > 0 {
        let (index, rest) = step_towards(terms, term, offset);
        term = terms.arg(term, index);
        offset = rest;
    }
    term
}

pub fn replace_at(terms: &mut Arena, term: Term, offset: u32, new: Term) -> Term {
    if offset == 0 {
        return new;
    }
    let (index, rest) = step_towards(terms, term, offset);
    let mut args = terms.args(term).to_vec();
    args[index] = replace_at(terms, args[index], rest, new);
    terms.app(terms.symbol(term), &args)
}

/// The side of an equation that holds `offset`, then the other side.
#[inline]
pub fn sides_from(terms: &Arena, equation: Term, offset: u32) -> [Term; 2] {
    let (left, right) = (terms.arg(equation, 0), terms.arg(equation, 1));
    if offset < LEFT + terms.size(left) { [left, right] } else { [right, left] }
}

/// Calls `visit` with each subterm that is no variable and its offset, and enters those on which it returns true.
pub fn for_each_subterm(terms: &Arena, term: Term, offset: u32, visit: &mut impl FnMut(Term, u32) -> bool) {
    if !term.is_var() && visit(term, offset) {
        let mut offset = offset + 1;
        for &arg in terms.args(term) {
            for_each_subterm(terms, arg, offset, visit);
            offset += terms.size(arg);
        }
    }
}

/// The number of symbols and variables in a clause, saturating.
#[inline]
pub fn size(terms: &Arena, literals: &[Literal]) -> u32 {
    literals.iter().fold(0, |sum, literal| sum.saturating_add(terms.size(literal.atom())))
}

/// The number of symbols in a term, not counting variables.
#[inline]
pub fn symbol_count(terms: &Arena, term: Term) -> u32 {
    let mut count = 0;
    for_each_subterm(terms, term, 0, &mut |_, _| {
        count += 1;
        true
    });
    count
}

#[inline]
pub fn is_positive_equation(terms: &Arena, literal: Literal) -> bool {
    literal.is_positive() && terms.sides(literal.atom()).is_some()
}

pub fn is_ground(terms: &Arena, literals: &[Literal]) -> bool {
    literals.iter().all(|literal| terms.is_ground(literal.atom()))
}

/// Copies a term from another arena.
pub fn copy(from: &Arena, to: &mut Arena, term: Term) -> Term {
    if term.is_var() {
        return term;
    }
    let args: smallvec::SmallVec<[Term; 8]> = from.args(term).iter().map(|&arg| copy(from, to, arg)).collect();
    to.app(from.symbol(term), &args)
}
