//! Stage 7: flatten nested conjunctions and disjunctions. `(A ∨ B) ∨ C` becomes `A ∨ B ∨ C`.

use std::mem::discriminant;

use crate::logic::Formula;

pub fn flatten(formula: &Formula) -> Formula {
    let mut parts = Vec::new();
    match formula {
        Formula::And(_) => Formula::And({
            gather(formula, &mut parts);
            parts
        }),
        Formula::Or(_) => Formula::Or({
            gather(formula, &mut parts);
            parts
        }),
        _ => formula.clone(),
    }
}

fn gather(formula: &Formula, parts: &mut Vec<Formula>) {
    for child in formula.children() {
        if discriminant(child) == discriminant(formula) { gather(child, parts) } else { parts.push(flatten(child)) }
    }
}
