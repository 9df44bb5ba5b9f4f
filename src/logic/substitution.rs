//! Substitutions as plain data, the form in which proofs carry them.

use super::{Term, Terms, Var};

/// Bindings that apply all at once: `{x = y, y = a}` takes `P(x, y)` to `P(y, a)`. No variable is bound twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution(pub Vec<(Var, Term)>);

impl Substitution {
    /// What `var` becomes: itself, if it is not bound.
    pub fn get(&self, var: Var) -> Term {
        self.0.iter().find(|&&(bound, _)| bound == var).map_or(var.into(), |&(_, term)| term)
    }

    pub fn apply<const N: usize>(&self, terms: &mut Terms<N>, term: Term) -> Term {
        terms.map_vars(term, &mut |var| self.get(var))
    }
}

/// Leaves out bindings of a variable to itself.
impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Substitution {
        Substitution(bindings.into_iter().filter(|&(var, term)| term != var.into()).collect())
    }
}
