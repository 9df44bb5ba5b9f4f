//! One-way unification: finding σ with `pattern σ = target`.

use super::arena::Arena;
use crate::logic::{Term, Var};

const UNBOUND: Term = Term::from_bits(u32::MAX);

/// A matching substitution under construction. The target's variables are constants to it.
#[derive(Debug, Default)]
pub struct Matcher {
    /// By variable.
    bindings: Vec<Term>,
    /// The bound variables, in the order in which they were bound.
    trail: Vec<Var>,
}

impl Matcher {
    /// A point to `undo` to.
    #[inline]
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub fn undo(&mut self, mark: usize) {
        for var in self.trail.drain(mark..) {
            self.bindings[var.index()] = UNBOUND;
        }
    }

    /// Forgets all bindings, and then matches `pattern` to `target`.
    #[inline]
    pub fn matches(&mut self, terms: &Arena, pattern: Term, target: Term) -> bool {
        self.undo(0);
        self.extend(terms, pattern, target)
    }

    /// Adds the bindings that a match needs. A failure may leave some behind.
    pub fn extend(&mut self, terms: &Arena, pattern: Term, target: Term) -> bool {
        if let Some(var) = pattern.as_var() {
            if self.bindings.len() <= var.index() {
                self.bindings.resize(var.index() + 1, UNBOUND);
            }
            if self.bindings[var.index()] == UNBOUND {
                self.bindings[var.index()] = target;
                self.trail.push(var);
            }
            return self.bindings[var.index()] == target;
        }
        if terms.is_ground(pattern) {
            return pattern == target;
        }
        !target.is_var()
            && terms.symbol(pattern) == terms.symbol(target)
            && terms.size(pattern) <= terms.size(target)
            && terms.args(pattern).iter().zip(terms.args(target)).all(|(&p, &t)| self.extend(terms, p, t))
    }

    /// The term that `var` is bound to, or `var` itself if it is unbound.
    #[inline]
    pub fn get(&self, var: Var) -> Term {
        self.bindings.get(var.index()).copied().filter(|&term| term != UNBOUND).unwrap_or(var.into())
    }

    pub fn apply(&self, terms: &mut Arena, term: Term) -> Term {
        instantiate(terms, term, &|var| self.get(var))
    }

    /// Whether the two terms differ only in the names of their variables.
    pub fn are_variants(&mut self, terms: &Arena, s: Term, t: Term) -> bool {
        terms.size(s) == terms.size(t) && self.matches(terms, s, t) && self.matches(terms, t, s)
    }
}

/// Replaces each variable by its `value`. Unlike `Terms::map_vars` it does not guard the stack, as the search's limit
/// on the size of clauses bounds the recursion.
pub fn instantiate(terms: &mut Arena, term: Term, value: &impl Fn(Var) -> Term) -> Term {
    match term.as_var() {
        Some(var) => value(var),
        None if terms.is_ground(term) => term,
        None => terms.map_args(term, |terms, arg| instantiate(terms, arg, value)),
    }
}
