//! Robinson unification with the occurs check, over two banks of variables.
//!
//! A term is read on a [`Side`], and the same variable on two sides is two variables, so clauses need no renaming
//! apart. Bindings go on a trail, and an attempt allocates nothing. Variables must be numbered from 0.

use rustc_hash::FxHashSet;

use super::{Term, Terms, Var};

/// Which of two clauses a term belongs to: 0 or 1.
pub type Side = usize;

const UNBOUND: Term = Term::from_bits(u32::MAX);

/// The steps after which an attempt remembers where it has been: chains of bindings can take exponential time.
const PATIENCE: u32 = 2_000;

/// A most general unifier under construction.
#[derive(Debug, Default)]
pub struct Unifier {
    /// Indexed by `slot`.
    bindings: Vec<(Term, u32)>,
    trail: Vec<usize>,
    /// What each slot has become in the instance being built, or `UNBOUND`.
    images: Vec<Term>,
    imaged: Vec<usize>,
    next_var: u32,
    steps: u32,
    unified: FxHashSet<(Term, Side, Term, Side)>,
    searched: FxHashSet<(usize, usize)>,
}

#[inline]
fn slot(var: Var, side: Side) -> usize {
    var.index() * 2 + side
}

impl Unifier {
    /// Forgets all bindings, and the numbering of the last instance.
    #[inline]
    pub fn reset(&mut self) {
        for slot in self.trail.drain(..) {
            self.bindings[slot].0 = UNBOUND;
        }
        for slot in self.imaged.drain(..) {
            self.images[slot] = UNBOUND;
        }
        if self.steps > PATIENCE {
            self.unified.clear();
            self.searched.clear();
        }
        self.next_var = 0;
        self.steps = 0;
    }

    #[inline]
    fn resolve(&self, mut term: Term, mut side: Side) -> (Term, Side) {
        while let Some(var) = term.as_var() {
            match self.bindings.get(slot(var, side)) {
                Some(&(bound, bound_side)) if bound != UNBOUND => (term, side) = (bound, bound_side as Side),
                _ => break,
            }
        }
        (term, side)
    }

    /// Starts afresh, and finds the most general unifier of `s` and `t` if there is one.
    #[inline]
    pub fn unify<const N: usize>(&mut self, terms: &Terms<N>, s: (Term, Side), t: (Term, Side)) -> bool {
        self.reset();
        self.extend(terms, s, t)
    }

    /// Adds what it takes to unify `s` and `t` as well.
    pub fn extend<const N: usize>(&mut self, terms: &Terms<N>, s: (Term, Side), t: (Term, Side)) -> bool {
        let ((s, s_side), (t, t_side)) = (self.resolve(s.0, s.1), self.resolve(t.0, t.1));
        if s == t && (s_side == t_side || terms.is_ground(s)) {
            return true;
        }
        if let Some(var) = s.as_var() {
            return self.bind(terms, slot(var, s_side), t, t_side);
        }
        if let Some(var) = t.as_var() {
            return self.bind(terms, slot(var, t_side), s, s_side);
        }
        if terms.symbol(s) != terms.symbol(t) || terms.var_mask(s) | terms.var_mask(t) == 0 {
            return false;
        }
        self.steps += 1;
        if self.steps > PATIENCE && !self.unified.insert((s, s_side, t, t_side)) {
            return true;
        }
        terms.args(s).iter().zip(terms.args(t)).all(|(&a, &b)| self.extend(terms, (a, s_side), (b, t_side)))
    }

    #[inline]
    fn bind<const N: usize>(&mut self, terms: &Terms<N>, slot: usize, term: Term, side: Side) -> bool {
        if !term.is_var() && self.occurs(terms, slot, term, side) {
            return false;
        }
        if self.bindings.len() <= slot {
            self.bindings.resize(slot + 1, (UNBOUND, 0));
        }
        self.bindings[slot] = (term, side as u32);
        self.trail.push(slot);
        true
    }

    fn occurs<const N: usize>(&mut self, terms: &Terms<N>, wanted: usize, term: Term, side: Side) -> bool {
        let (term, side) = self.resolve(term, side);
        if let Some(var) = term.as_var() {
            return slot(var, side) == wanted;
        }
        if terms.is_ground(term) {
            return false;
        }
        self.steps += 1;
        // A variable is checked once, just before it is bound, so `wanted` identifies this check.
        if self.steps > PATIENCE && !self.searched.insert((wanted, term.bits() as usize * 2 + side)) {
            return false;
        }
        terms.args(term).iter().any(|&arg| self.occurs(terms, wanted, arg, side))
    }

    /// The instance of `term` under the unifier. The variables that remain are numbered from 0 as they are met,
    /// consistently until the next `unify` or `reset`.
    pub fn instance<const N: usize>(&mut self, terms: &mut Terms<N>, term: Term, side: Side) -> Term {
        let Some(var) = term.as_var() else {
            if terms.is_ground(term) {
                return term;
            }
            return terms.map_args(term, |terms, arg| self.instance(terms, arg, side));
        };
        let slot = slot(var, side);
        if self.images.len() <= slot {
            self.images.resize(slot + 1, UNBOUND);
        }
        if self.images[slot] == UNBOUND {
            self.images[slot] = match self.bindings.get(slot) {
                Some(&(bound, side)) if bound != UNBOUND => self.instance(terms, bound, side as Side),
                _ => {
                    self.next_var += 1;
                    Var(self.next_var - 1).into()
                }
            };
            self.imaged.push(slot);
        }
        self.images[slot]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Symbol;

    const F: Symbol = Symbol(3);
    const G: Symbol = Symbol(4);

    fn var(number: u32) -> Term {
        Var(number).into()
    }

    #[test]
    fn the_occurs_check_respects_sides() {
        let (mut terms, mut unifier) = (Terms::<0>::default(), Unifier::default());
        let wrapped = terms.app(G, &[var(0)]);
        assert!(!unifier.unify(&terms, (var(0), 0), (wrapped, 0)));
        assert!(unifier.unify(&terms, (var(0), 0), (wrapped, 1)));
    }

    #[test]
    fn an_exponential_unifier_is_found_quickly() {
        let (mut terms, mut unifier) = (Terms::<0>::default(), Unifier::default());
        let doubled: Vec<Term> = (0..80).map(|i| terms.app(F, &[var(i), var(i)])).collect();
        let s = terms.app(G, &(1..=80).map(var).collect::<Vec<_>>());
        let t = terms.app(G, &doubled);
        assert!(unifier.unify(&terms, (s, 0), (t, 0)));
        assert_eq!(unifier.instance(&mut terms, s, 0), unifier.instance(&mut terms, t, 0));
    }
}
