//! Unification as it is taught: find the first disagreement, bind a variable, and go on. It keeps every step for
//! showing, and is the oracle against which the fast `Unifier` is tested.

use super::{Substitution, Term, Terms, Var};

/// A disagreement set, and the substitution once it is resolved.
#[derive(Clone, Debug)]
pub struct Disagreement {
    pub pair: [Term; 2],
    pub outcome: Result<Substitution, Obstacle>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Neither is a variable, and their heads differ.
    Clash,
    /// The variable occurs in the term.
    Occurs(Var, Term),
    /// The terms have grown too large to go on.
    TooLarge,
}

fn first_disagreement(terms: &Terms, mut s: Term, mut t: Term) -> Option<[Term; 2]> {
    while !s.is_var() && !t.is_var() && terms.symbol(s) == terms.symbol(t) {
        (s, t) = terms.args(s).iter().copied().zip(terms.args(t).iter().copied()).find(|(a, b)| a != b)?;
    }
    (s != t).then_some([s, t])
}

/// The last step holds the most general unifier, or the obstacle. There is none if the terms are the same.
pub fn disagreements(terms: &mut Terms, mut s: Term, mut t: Term) -> Vec<Disagreement> {
    const LARGEST: u32 = 1_000_000;
    let (mut steps, mut unifier) = (Vec::new(), Substitution::default());
    while let Some(pair @ [a, b]) = first_disagreement(terms, s, t) {
        let binding = a.as_var().map(|var| (var, b)).or(b.as_var().map(|var| (var, a))).ok_or(Obstacle::Clash);
        let outcome = binding.and_then(|(var, term)| {
            let mut occurs = false;
            terms.for_each_var(term, |other| occurs |= other == var);
            if occurs {
                return Err(Obstacle::Occurs(var, term));
            } else if terms.size(s).max(terms.size(t)) > LARGEST {
                return Err(Obstacle::TooLarge);
            }
            let binding = Substitution(vec![(var, term)]);
            (s, t, unifier) = (binding.apply(terms, s), binding.apply(terms, t), unifier.then(&binding, terms));
            Ok(unifier.clone())
        });
        let has_failed = outcome.is_err();
        steps.push(Disagreement { pair, outcome });
        if has_failed {
            break;
        }
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::{Unifier, generalises};
    use crate::testing::random_term;

    #[test]
    fn the_fast_unifier_agrees_with_the_taught_one() {
        let (mut random, mut terms, mut unifier) = (fastrand::Rng::with_seed(7), Terms::default(), Unifier::default());
        let mut unified = 0;
        for _ in 0..3_000 {
            let [s, t] = [(); 2].map(|()| random_term(&mut random, &mut terms, 3));
            let taught = disagreements(&mut terms, s, t).pop().map_or(Ok(Substitution::default()), |last| last.outcome);
            assert_eq!(taught.is_ok(), unifier.unify(&terms, (s, 0), (t, 0)));
            if let Ok(taught) = taught {
                let (a, b) = (taught.apply(&mut terms, s), unifier.instance(&mut terms, t, 0));
                assert!(generalises(&terms, &[a], &[b]) && generalises(&terms, &[b], &[a]));
                unified += 1;
            }
        }
        assert!(unified > 300);
    }
}
