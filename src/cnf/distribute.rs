//! Stage 6: distribute `∨` over `∧`. `A ∨ (B ∧ C)` becomes `(A ∨ B) ∧ (A ∨ C)`.

use crate::logic::Formula;

pub fn distribute(matrix: &Formula) -> Formula {
    match matrix.map_children(distribute) {
        Formula::Or(parts) if parts.iter().any(|part| matches!(part, Formula::And(_))) => {
            let mut products = vec![Vec::new()];
            for part in &parts {
                let mut choices = Vec::new();
                conjuncts(part, &mut choices);
                if let [only] = choices[..] {
                    products.iter_mut().for_each(|product| product.push(only.clone()));
                } else {
                    let extend = |product: &Vec<Formula>| {
                        choices
                            .iter()
                            .map(|&choice| product.iter().chain([choice]).cloned().collect())
                            .collect::<Vec<_>>()
                    };
                    products = products.iter().flat_map(extend).collect();
                }
            }
            Formula::And(products.into_iter().map(Formula::Or).collect())
        }
        other => other,
    }
}

fn conjuncts<'a>(formula: &'a Formula, found: &mut Vec<&'a Formula>) {
    match formula {
        Formula::And(parts) => parts.iter().for_each(|part| conjuncts(part, found)),
        _ => found.push(formula),
    }
}

/// How many clauses a formula in negation normal form distributes to.
pub fn count(formula: &Formula) -> usize {
    match formula {
        Formula::Or(parts) => parts.iter().map(count).fold(1, usize::saturating_mul),
        Formula::And(_) | Formula::Forall(..) => formula.children().map(count).sum(),
        _ => 1,
    }
}
