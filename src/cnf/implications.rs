//! Stage 1: eliminate implications. `A → B` becomes `¬A ∨ B`, and `A ↔ B` becomes `(¬A ∨ B) ∧ (¬B ∨ A)`.
//!
//! Under a negation `A ↔ B` becomes `(A ∧ B) ∨ (¬A ∧ ¬B)` instead: the other form would only add tautologies.

use crate::logic::Formula;

pub fn eliminate(formula: &Formula) -> Formula {
    under(formula, true)
}

/// `positive` says whether an even number of negations will stand over the result.
fn under(formula: &Formula, positive: bool) -> Formula {
    let not = |part: &Formula| under(part, !positive).negated();
    match formula {
        Formula::Not(inner) => not(inner),
        Formula::Implies(a, b) => Formula::Or(vec![not(a), under(b, positive)]),
        Formula::Iff(a, b) => equivalence(a, b, positive),
        Formula::Xor(a, b) => equivalence(a, b, !positive).negated(),
        _ => formula.map_children(|child| under(child, positive)),
    }
}

fn equivalence(a: &Formula, b: &Formula, positive: bool) -> Formula {
    let (same, not) = (|part| under(part, positive), |part| under(part, !positive).negated());
    if positive {
        Formula::And(vec![Formula::Or(vec![not(a), same(b)]), Formula::Or(vec![not(b), same(a)])])
    } else {
        Formula::Or(vec![Formula::And(vec![same(a), same(b)]), Formula::And(vec![not(a), not(b)])])
    }
}
