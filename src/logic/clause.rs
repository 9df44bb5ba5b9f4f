//! Literals and clauses.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Term, Terms, Var};

/// An atom or its negation, in one word. An atom is never a variable, so the bit `Term::VARIABLE` can hold the sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    #[inline]
    pub fn new(positive: bool, atom: Term) -> Literal {
        debug_assert!(!atom.is_var());
        Literal(if positive { atom.0 } else { atom.0 | Term::VARIABLE })
    }

    #[inline]
    pub fn atom(self) -> Term {
        Term(self.0 & !Term::VARIABLE)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & Term::VARIABLE == 0
    }

    #[inline]
    pub fn negated(self) -> Literal {
        Literal(self.0 ^ Term::VARIABLE)
    }

    /// The literal of the same sign on another atom.
    #[inline]
    pub fn with_atom(self, atom: Term) -> Literal {
        Literal::new(self.is_positive(), atom)
    }
}

/// A disjunction of literals. Its variables are universally quantified, and unrelated to those of any other clause.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Clause(pub SmallVec<[Literal; 4]>);

impl std::ops::Deref for Clause {
    type Target = [Literal];

    #[inline]
    fn deref(&self) -> &[Literal] {
        &self.0
    }
}

impl FromIterator<Literal> for Clause {
    fn from_iter<I: IntoIterator<Item = Literal>>(literals: I) -> Clause {
        Clause(literals.into_iter().collect())
    }
}

impl Clause {
    /// The variables in order of first occurrence.
    pub fn variables<const N: usize>(&self, terms: &Terms<N>) -> Vec<Var> {
        let mut seen = FxHashSet::default();
        let mut ordered = Vec::new();
        for literal in self.iter() {
            terms.for_each_var(literal.atom(), |var| {
                if seen.insert(var) {
                    ordered.push(var);
                }
            });
        }
        ordered
    }

    /// The clause with each variable replaced, as by [`Terms::map_vars`].
    pub fn map_vars<const N: usize>(&self, terms: &mut Terms<N>, mut replace: impl FnMut(Var) -> Term) -> Clause {
        self.iter().map(|literal| literal.with_atom(terms.map_vars(literal.atom(), &mut replace))).collect()
    }

    /// The variant whose variables are numbered from 0 in the order of [`Clause::variables`].
    pub fn numbered<const N: usize>(&self, terms: &mut Terms<N>) -> Clause {
        let mut numbers = FxHashMap::default();
        self.map_vars(terms, |var| {
            let next = Var(numbers.len() as u32);
            (*numbers.entry(var).or_insert(next)).into()
        })
    }
}

/// The atom of a Horn clause's positive literal, if it has one, and the atoms of its negative literals.
pub fn head_and_body(clause: &[Literal]) -> (Option<Term>, Vec<Term>) {
    let atoms =
        |sign: bool| clause.iter().filter(move |literal| literal.is_positive() == sign).map(|literal| literal.atom());
    (atoms(true).next(), atoms(false).collect())
}
