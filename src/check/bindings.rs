//! Unification and matching, by the checker's own code. Closures, chains and built-ins need them.
//!
//! This is Robinson's algorithm with a trail, as in Prolog. To backtrack, take a [`Mark`], unify, and undo to the mark.

use smallvec::SmallVec;

use crate::logic::stack::deep;
use crate::logic::{Term, Terms, Var};

/// A substitution under construction, for variables that are numbered from 0.
#[derive(Default)]
pub struct Bindings {
    /// What each variable is bound to, if anything.
    values: Vec<Option<Term>>,
    /// The variables that are bound, oldest first.
    trail: Vec<usize>,
    /// How many terms have been visited, for the owner to charge to its meter.
    pub steps: u64,
}

/// A state of [`Bindings`] to come back to: how many variables there were, and how many were bound.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Mark {
    variables: usize,
    bound: usize,
}

impl Bindings {
    pub fn mark(&self) -> Mark {
        Mark { variables: self.values.len(), bound: self.trail.len() }
    }

    /// Forgets the bindings and the variables that were added after the mark.
    pub fn undo(&mut self, mark: Mark) {
        for var in self.trail.drain(mark.bound..) {
            self.values[var] = None;
        }
        self.values.truncate(mark.variables);
    }

    /// Forgets everything, and starts with this many unbound variables: those of a rule.
    pub fn restart(&mut self, variables: u32) {
        self.undo(Mark::default());
        self.values.resize(variables as usize, None);
    }

    /// The term with new variables in place of its own.
    pub fn renamed(&mut self, terms: &mut Terms, term: Term) -> Term {
        let mut met = SmallVec::<[Var; 8]>::new();
        let start = self.values.len();
        let renamed = terms.map_vars(term, &mut |var| {
            let index = met.iter().position(|&other| other == var).unwrap_or_else(|| {
                met.push(var);
                met.len() - 1
            });
            Var((start + index) as u32).into()
        });
        self.values.resize(start + met.len(), None);
        if !met.is_empty() {
            self.steps += u64::from(terms.size(term));
        }
        renamed
    }

    fn follow_bindings(&mut self, mut term: Term) -> Term {
        self.steps += 1;
        while let Some(value) = term.as_var().and_then(|var| self.values[var.index()]) {
            term = value;
        }
        term
    }

    /// The term with the bindings applied.
    pub fn instance(&mut self, terms: &mut Terms, term: Term) -> Term {
        match self.follow_bindings(term) {
            term if term.is_var() || terms.is_ground(term) => term,
            term => deep(|| terms.map_args(term, |terms, arg| self.instance(terms, arg))),
        }
    }

    /// The arguments of an atom, with the bindings applied.
    pub fn arguments(&mut self, terms: &mut Terms, atom: Term) -> SmallVec<[Term; 4]> {
        (0..terms.arity(atom)).map(|place| self.instance(terms, terms.arg(atom, place))).collect()
    }

    fn occurs(&mut self, terms: &Terms, var: Term, term: Term) -> bool {
        match self.follow_bindings(term) {
            term if term.is_var() || terms.is_ground(term) => term == var,
            term => deep(|| terms.args(term).iter().any(|&arg| self.occurs(terms, var, arg))),
        }
    }

    /// Extends the bindings so that they unify `s` and `t`. After a failure the caller must undo them.
    pub fn unify(&mut self, terms: &Terms, s: Term, t: Term) -> bool {
        let s = self.follow_bindings(s);
        let t = self.follow_bindings(t);
        // If either is a variable, let `s` be one.
        let (s, t) = if t.is_var() { (t, s) } else { (s, t) };
        match s.as_var() {
            _ if s == t => true,
            Some(_) if self.occurs(terms, s, t) => false,
            Some(var) => {
                self.values[var.index()] = Some(t);
                self.trail.push(var.index());
                true
            }
            None if terms.symbol(s) != terms.symbol(t) || terms.is_ground(s) && terms.is_ground(t) => false,
            None => terms.args(s).iter().zip(terms.args(t)).all(|(&a, &b)| {
                if a.is_var() || b.is_var() { self.unify(terms, a, b) } else { deep(|| self.unify(terms, a, b)) }
            }),
        }
    }
}

/// Matching: whether one substitution takes each of `patterns` to the target at the same index.
pub fn subsumes(terms: &Terms, patterns: &[Term], targets: &[Term]) -> bool {
    fn matches(terms: &Terms, pattern: Term, target: Term, images: &mut SmallVec<[(Term, Term); 8]>) -> bool {
        if terms.is_ground(pattern) {
            pattern == target
        } else if let Some(&(_, image)) = images.iter().find(|&&(var, _)| var == pattern) {
            image == target
        } else if pattern.is_var() {
            images.push((pattern, target));
            true
        } else {
            let mut pairs =
                || terms.args(pattern).iter().zip(terms.args(target)).all(|(&a, &b)| matches(terms, a, b, images));
            !target.is_var() && terms.symbol(pattern) == terms.symbol(target) && deep(&mut pairs)
        }
    }
    let mut images = SmallVec::new();
    patterns.iter().zip(targets).all(|(&pattern, &target)| matches(terms, pattern, target, &mut images))
}
