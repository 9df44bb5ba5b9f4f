//! Stage 6: distribute `∨` over `∧`. `A ∨ (B ∧ C)` becomes `(A ∨ B) ∧ (A ∨ C)`.

use crate::logic::Formula;

pub fn distribute(matrix: &Formula) -> Formula {
    match matrix.map_children(distribute) {
        Formula::Or(parts) if parts.iter().any(|part| matches!(part, Formula::And(_))) => multiply_out(&parts),
        other => other,
    }
}

/// A conjunction with one disjunction for each way to choose a conjunct from each of the `disjuncts`.
fn multiply_out(disjuncts: &[Formula]) -> Formula {
    let mut products = vec![Vec::new()];
    for disjunct in disjuncts {
        let mut choices = Vec::new();
        collect_conjuncts(disjunct, &mut choices);
        if let [only] = choices[..] {
            for product in &mut products {
                product.push(only.clone());
            }
        } else {
            let mut longer = Vec::with_capacity(products.len() * choices.len());
            for product in &products {
                for &choice in &choices {
                    longer.push(product.iter().chain([choice]).cloned().collect());
                }
            }
            products = longer;
        }
    }
    Formula::And(products.into_iter().map(Formula::Or).collect())
}

fn collect_conjuncts<'a>(formula: &'a Formula, found: &mut Vec<&'a Formula>) {
    let Formula::And(parts) = formula else { return found.push(formula) };
    for part in parts {
        collect_conjuncts(part, found);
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
