//! Applying a premise's substitution, by the checker's own code.

use rustc_hash::FxHashMap;

use crate::logic::stack::deep;
use crate::logic::{Substitution, Term, Terms};

/// A substitution that remembers its results, as one subterm may occur exponentially often.
pub struct Instantiation {
    /// The bindings, and the instance of each term that has been met.
    instances: FxHashMap<Term, Term>,
}

impl Instantiation {
    pub fn new(substitution: &Substitution) -> Instantiation {
        Instantiation { instances: substitution.0.iter().map(|&(var, term)| (var.into(), term)).collect() }
    }

    /// The instance of `term`.
    pub fn of(&mut self, terms: &mut Terms, term: Term) -> Term {
        if terms.is_ground(term) || self.instances.is_empty() {
            return term;
        }
        if let Some(&instance) = self.instances.get(&term) {
            return instance;
        }
        let instance =
            if term.is_var() { term } else { deep(|| terms.map_args(term, |terms, arg| self.of(terms, arg))) };
        self.instances.insert(term, instance);
        instance
    }
}
