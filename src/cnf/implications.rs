//! Stage 1: eliminate implications. `A → B` becomes `¬A ∨ B`, and `A ↔ B` becomes `(¬A ∨ B) ∧ (¬B ∨ A)`.
//!
//! Under a negation `A ↔ B` becomes `(A ∧ B) ∨ (¬A ∧ ¬B)` instead: the other form would only add tautologies.

use crate::logic::Formula;

pub fn eliminate(formula: &Formula) -> Formula {
    eliminate_under(formula, true)
}

/// `positive` says whether an even number of negations will stand over the result.
fn eliminate_under(formula: &Formula, positive: bool) -> Formula {
    let not = |part: &Formula| eliminate_under(part, !positive).negated();
    match formula {
        Formula::Not(inner) => not(inner),
        Formula::Implies(a, b) => Formula::Or(vec![not(a), eliminate_under(b, positive)]),
        Formula::Iff(a, b) => equivalence(a, b, positive),
        Formula::Xor(a, b) => equivalence(a, b, !positive).negated(),
        _ => formula.map_children(|child| eliminate_under(child, positive)),
    }
}

fn equivalence(a: &Formula, b: &Formula, positive: bool) -> Formula {
    let same = |part| eliminate_under(part, positive);
    let not = |part| eliminate_under(part, !positive).negated();
    if positive {
        Formula::And(vec![Formula::Or(vec![not(a), same(b)]), Formula::Or(vec![not(b), same(a)])])
    } else {
        Formula::Or(vec![Formula::And(vec![same(a), same(b)]), Formula::And(vec![not(a), not(b)])])
    }
}
