//! Unification as it is taught: find the first disagreement, bind a variable, apply the binding, and repeat.
//!
//! ```text
//! P(x, f(x))  and  P(a, y)       disagree in {x, a}       {x = a}
//! P(a, f(a))  and  P(a, y)       disagree in {f(a), y}    {x = a, y = f(a)}
//! ```
//!
//! Every step is kept, to be shown to a student. The fast `Unifier` is tested against this algorithm.

use super::{Substitution, Term, Terms, Var};

/// No variable is bound in terms that are larger than this.
const LARGEST_TERM: u32 = 1_000_000;

/// One step of the algorithm.
#[derive(Clone, Debug)]
pub struct Disagreement {
    /// The disagreement set: the leftmost subterms in which the two terms differ.
    pub pair: [Term; 2],
    /// The unifier so far, with this step's binding; or why there is no such binding.
    pub outcome: Result<Substitution, Obstacle>,
}

/// Why a disagreement cannot be removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Neither term is a variable, and their symbols differ.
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

/// The binding that makes two disagreeing terms the same.
fn binding_for(terms: &Terms, [a, b]: [Term; 2]) -> Result<Substitution, Obstacle> {
    let (var, term) = match (a.as_var(), b.as_var()) {
        (Some(var), _) => (var, b),
        (None, Some(var)) => (var, a),
        (None, None) => return Err(Obstacle::Clash),
    };
    let mut occurs = false;
    terms.for_each_var(term, |other| occurs |= other == var);
    if occurs { Err(Obstacle::Occurs(var, term)) } else { Ok(Substitution(vec![(var, term)])) }
}

/// The steps of unifying `s` and `t`. The last step holds the most general unifier, or the obstacle. If the terms are
/// equal, there is no step.
pub fn disagreements(terms: &mut Terms, mut s: Term, mut t: Term) -> Vec<Disagreement> {
    let mut steps = Vec::new();
    let mut unifier = Substitution::default();
    while let Some(pair) = first_disagreement(terms, s, t) {
        let outcome = binding_for(terms, pair).and_then(|binding| {
            if terms.size(s).max(terms.size(t)) > LARGEST_TERM {
                return Err(Obstacle::TooLarge);
            }
            s = binding.apply(terms, s);
            t = binding.apply(terms, t);
            unifier = unifier.then(&binding, terms);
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
        let mut random = fastrand::Rng::with_seed(7);
        let mut terms = Terms::default();
        let mut unifier = Unifier::default();
        let mut unified = 0;
        for _ in 0..3_000 {
            let [s, t] = [(); 2].map(|()| random_term(&mut random, &mut terms, 3));
            let taught = disagreements(&mut terms, s, t).pop().map_or(Ok(Substitution::default()), |last| last.outcome);
            assert_eq!(taught.is_ok(), unifier.unify(&terms, (s, 0), (t, 0)));
            if let Ok(taught) = taught {
                let a = taught.apply(&mut terms, s);
                let b = unifier.instance(&mut terms, t, 0);
                assert!(generalises(&terms, &[a], &[b]) && generalises(&terms, &[b], &[a]));
                unified += 1;
            }
        }
        assert!(unified > 300);
    }
}
