//! Stage 7: flatten nested conjunctions and disjunctions. `(A ∨ B) ∨ C` becomes `A ∨ B ∨ C`.

use std::mem::discriminant;

use crate::logic::Formula;

pub fn flatten(formula: &Formula) -> Formula {
    let junction = match formula {
        Formula::And(_) => Formula::And,
        Formula::Or(_) => Formula::Or,
        _ => return formula.clone(),
    };
    let mut parts = Vec::new();
    gather(formula, &mut parts);
    junction(parts)
}

/// Collects the parts of a conjunction or disjunction, looking through those that have the same connective.
fn gather(formula: &Formula, parts: &mut Vec<Formula>) {
    for child in formula.children() {
        if discriminant(child) == discriminant(formula) { gather(child, parts) } else { parts.push(flatten(child)) }
    }
}
