//! Stage 6: distribute `∨` over `∧`. `A ∨ (B ∧ C)` becomes `(A ∨ B) ∧ (A ∨ C)`.

use crate::logic::Formula;

pub fn distribute(matrix: &Formula) -> Formula {
    match matrix.map_children(distribute) {
        Formula::Or(parts) if parts.iter().any(|part| matches!(part, Formula::And(_))) => multiply_out(parts),
        other => other,
    }
}

/// A conjunction with one disjunction for each way to choose a conjunct from each of the `disjuncts`.
fn multiply_out(disjuncts: Vec<Formula>) -> Formula {
    let mut products = vec![Vec::new()];
    for disjunct in disjuncts {
        let mut choices = Vec::new();
        collect_conjuncts(disjunct, &mut choices);
        let Some(last) = products.pop() else { break };
        let mut longer = Vec::with_capacity((products.len() + 1) * choices.len());
        for product in products {
            extend_by_each(product, choices.clone(), &mut longer);
        }
        // The last product takes the choices themselves. Copying them at each level of a long if-then-else would take
        // cubic time.
        extend_by_each(last, choices, &mut longer);
        products = longer;
    }
    Formula::And(products.into_iter().map(Formula::Or).collect())
}

/// Adds to `products` a copy of `product` for each of the `choices`, with that choice at its end.
fn extend_by_each(mut product: Vec<Formula>, mut choices: Vec<Formula>, products: &mut Vec<Vec<Formula>>) {
    let Some(last) = choices.pop() else { return };
    for choice in choices {
        products.push(product.iter().cloned().chain([choice]).collect());
    }
    product.push(last);
    products.push(product);
}

fn collect_conjuncts(formula: Formula, found: &mut Vec<Formula>) {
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
