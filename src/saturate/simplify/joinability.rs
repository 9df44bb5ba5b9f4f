//! Ground joinability, by sampling.
//!
//! An equation such as commutativity rewrites only once it is known how its variables compare. If, for every order of
//! its variables, both sides of a new equation rewrite to one term, it needs no inferences. Here new constants stand in
//! for the variables, in a few orders. That proves nothing, so the search can no longer be complete.

use super::Simplifier;
use crate::logic::{Clause, Literal, Term};
use crate::saturate::clauses::arena::is_positive_equation;
use crate::saturate::clauses::draft::{Action, Draft, Inference};
use crate::saturate::clauses::matching::instantiate;
use crate::saturate::completeness::Loss;

impl Simplifier<'_> {
    /// Whether the clause is a unit equation that seems to be ground joinable. It must be in normal form.
    pub fn is_ground_joinable(&mut self, draft: &Draft) -> bool {
        let terms = &mut self.space.terms;
        let sample_constants = &self.space.sample_constants;
        let [literal] = draft.literals[..] else { return false };
        let variables = Clause::from_iter([literal]).variables(terms);
        let count = variables.len();
        if !is_positive_equation(terms, literal) || !(2..=sample_constants.len()).contains(&count) {
            return false;
        }
        let constants: Vec<Term> = sample_constants.iter().map(|&symbol| terms.app(symbol, &[])).collect();
        // The rotations and their reversals, which for three variables are all the orders.
        let is_joinable = (0..2 * count).all(|order| {
            let value = |var| {
                let place = (variables.iter().position(|&other| other == var).unwrap_or(0) + order) % count;
                constants[if order < count { place } else { count - 1 - place }]
            };
            let atom = instantiate(&mut self.space.terms, literal.atom(), &value);
            self.space.work += 20 + 4 * u64::from(self.space.terms.size(atom));
            // As a disequation, so that the restriction on rewriting at the top does not apply.
            let mut instance =
                Draft::new(vec![Literal::new(false, atom)], Inference::of(Action::Copy, 0), draft.lineage);
            self.rewrite(&mut instance).is_ok()
                && instance.assumptions.iter().all(|assumption| draft.assumptions.contains(assumption))
                && self.space.terms.sides(instance.literals[0].atom()).is_some_and(|[s, t]| s == t)
        });
        if is_joinable {
            self.space.completeness.lose(Loss::GroundJoinable);
        }
        is_joinable
    }
}
