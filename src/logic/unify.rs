//! The engines' unification: Robinson's algorithm with the occurs check, over two banks of variables.
//!
//! To unify two terms, follow the bindings of each until it is an application or an unbound variable. A variable is
//! bound to the other term, unless it occurs there. Two applications must have the same symbol, and then their
//! arguments are unified in pairs. No term is built until [`Unifier::instance`] asks for one.
//!
//! Each term is read on a [`Side`]. The same variable on two sides counts as two variables, so clauses need not be
//! renamed apart:
//!
//! ```text
//! unifier.unify(terms, (P(x0, a), 0), (P(f(x0), x1), 1))    true: x0 of side 0 is f(x0) of side 1, x1 of side 1 is a
//! unifier.instance(terms, Q(x0), 0)                         Q(f(x0))
//! ```
//!
//! Variables must be numbered from 0, as they index arrays. Those are reused, so an attempt normally allocates nothing.

use rustc_hash::FxHashSet;

use super::{Term, Terms, Var};

/// Which of two clauses a term belongs to: 0 or 1.
pub type Side = usize;

const UNBOUND: Term = Term::from_bits(u32::MAX);

/// After this many steps an attempt starts to remember where it has been. Without that, chains of bindings can take
/// exponential time; with it from the start, the usual small attempt would be slow.
const STEPS_BEFORE_MEMO: u32 = 2_000;

/// A most general unifier under construction.
#[derive(Debug, Default)]
pub struct Unifier {
    /// For each [`slot`], the term that it is bound to and that term's side; or `UNBOUND`.
    bindings: Vec<(Term, u32)>,
    /// The slots that are bound, so that `reset` need not clear them all.
    trail: Vec<usize>,
    /// What each slot has become in the instance being built, or `UNBOUND`.
    images: Vec<Term>,
    /// The slots that have an image.
    image_trail: Vec<usize>,
    /// The number for the next variable of the instance.
    next_var: u32,
    steps: u32,
    /// The pairs of terms that have been met since `STEPS_BEFORE_MEMO` was passed.
    unified: FxHashSet<(Term, Side, Term, Side)>,
    /// Likewise for the occurs check: the variable's slot, and the term and side that were searched for it.
    searched: FxHashSet<(usize, usize)>,
}

/// The index of a variable on a side.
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
        for slot in self.image_trail.drain(..) {
            self.images[slot] = UNBOUND;
        }
        if self.steps > STEPS_BEFORE_MEMO {
            self.unified.clear();
            self.searched.clear();
        }
        self.next_var = 0;
        self.steps = 0;
    }

    /// What a term stands for: an application or an unbound variable, with its side.
    #[inline]
    fn follow_bindings(&self, mut term: Term, mut side: Side) -> (Term, Side) {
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

    /// Extends the unifier so that it unifies `s` and `t` as well. A failure leaves some bindings behind.
    pub fn extend<const N: usize>(&mut self, terms: &Terms<N>, s: (Term, Side), t: (Term, Side)) -> bool {
        let (s, s_side) = self.follow_bindings(s.0, s.1);
        let (t, t_side) = self.follow_bindings(t.0, t.1);
        if s == t && (s_side == t_side || terms.is_ground(s)) {
            return true;
        }
        if let Some(var) = s.as_var() {
            return self.bind(terms, slot(var, s_side), t, t_side);
        }
        if let Some(var) = t.as_var() {
            return self.bind(terms, slot(var, t_side), s, s_side);
        }
        // If neither has a variable, they are different ground terms.
        if terms.symbol(s) != terms.symbol(t) || terms.var_mask(s) | terms.var_mask(t) == 0 {
            return false;
        }
        self.steps += 1;
        if self.steps > STEPS_BEFORE_MEMO && !self.unified.insert((s, s_side, t, t_side)) {
            return true;
        }
        terms.args(s).iter().zip(terms.args(t)).all(|(&a, &b)| self.extend(terms, (a, s_side), (b, t_side)))
    }

    /// Binds the variable in `slot` to `term`, unless the occurs check forbids it.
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

    /// Whether the variable in the slot `wanted` occurs in `term`, under the bindings.
    fn occurs<const N: usize>(&mut self, terms: &Terms<N>, wanted: usize, term: Term, side: Side) -> bool {
        let (term, side) = self.follow_bindings(term, side);
        if let Some(var) = term.as_var() {
            return slot(var, side) == wanted;
        }
        if terms.is_ground(term) {
            return false;
        }
        self.steps += 1;
        // A variable is checked once, just before it is bound, so `wanted` identifies this check.
        if self.steps > STEPS_BEFORE_MEMO && !self.searched.insert((wanted, term.bits() as usize * 2 + side)) {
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
            self.image_trail.push(slot);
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
        let mut terms = Terms::<0>::default();
        let mut unifier = Unifier::default();
        let wrapped = terms.app(G, &[var(0)]);
        assert!(!unifier.unify(&terms, (var(0), 0), (wrapped, 0)));
        assert!(unifier.unify(&terms, (var(0), 0), (wrapped, 1)));
    }

    #[test]
    fn an_exponential_unifier_is_found_quickly() {
        let mut terms = Terms::<0>::default();
        let mut unifier = Unifier::default();
        let doubled: Vec<Term> = (0..80).map(|i| terms.app(F, &[var(i), var(i)])).collect();
        let s = terms.app(G, &(1..=80).map(var).collect::<Vec<_>>());
        let t = terms.app(G, &doubled);
        assert!(unifier.unify(&terms, (s, 0), (t, 0)));
        assert_eq!(unifier.instance(&mut terms, s, 0), unifier.instance(&mut terms, t, 0));
    }
}
