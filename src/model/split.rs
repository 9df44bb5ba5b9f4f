//! Clause splitting. A clause of `k` variables has `nᵏ` instances, so `C(x, ȳ) ∨ D(ȳ, z̄)` becomes
//! `C(x, ȳ) ∨ s(ȳ)` and `¬s(ȳ) ∨ D(ȳ, z̄)` for a new predicate `s`, each time for the `x` with the fewest neighbours.

use std::collections::BTreeSet;

use super::flatten::{FlatClause, FlatLiteral, Theory};
use crate::logic::{Meter, Stop};

/// The most variables of a part. A wider one would need too large a table, so the rest stays whole, and will be lazy.
const WIDEST: usize = 12;

pub fn split(theory: &mut Theory, meter: &mut Meter) -> Result<(), Stop> {
    for mut clause in std::mem::take(&mut theory.clauses) {
        while let Some(part) = smallest_neighbourhood(&clause, meter)? {
            if part.len() > WIDEST {
                break;
            }
            let (mut inner, mut outer): (Vec<_>, Vec<_>) = clause
                .literals
                .into_iter()
                .partition(|literal| literal.variables.iter().all(|variable| part.contains(variable)));
            let shared: BTreeSet<u32> = outer
                .iter()
                .flat_map(|literal| &literal.variables)
                .copied()
                .filter(|variable| part.contains(variable))
                .collect();
            let table = Some(theory.add_table(None, shared.len(), false));
            let link = |positive| FlatLiteral { positive, table, variables: shared.iter().copied().collect() };
            inner.push(link(true));
            outer.push(link(false));
            theory.clauses.push(ordered(FlatClause::new(inner), theory, meter)?);
            clause = FlatClause::new(outer);
        }
        theory.clauses.push(ordered(clause, theory, meter)?);
    }
    Ok(())
}

/// Numbers the variables so that literals are decided early in the search for instances: next is always the literal
/// that leaves the fewest to choose. The value of a function is no choice.
fn ordered(clause: FlatClause, theory: &Theory, meter: &mut Meter) -> Result<FlatClause, Stop> {
    if clause.variables <= 3 || clause.literals.len() > 1_000 {
        return Ok(clause);
    }
    let (mut is_chosen, mut rest, mut literals) = (vec![false; clause.variables], clause.literals, Vec::new());
    let choices = |literal: &FlatLiteral, is_chosen: &[bool]| {
        let is_value = !literal.positive && literal.table.is_some_and(|table| theory.tables[table].is_function);
        let arguments = &literal.variables[..literal.variables.len() - usize::from(is_value)];
        (arguments.iter().filter(|&&variable| !is_chosen[variable as usize]).count(), literal.positive)
    };
    while let Some(next) = (0..rest.len()).min_by_key(|&index| choices(&rest[index], &is_chosen)) {
        meter.spend(5 + rest.len() as u64)?;
        rest[next].variables.iter().for_each(|&variable| is_chosen[variable as usize] = true);
        literals.push(rest.remove(next));
    }
    Ok(FlatClause::new(literals))
}

/// A variable and those that share a literal with it, if that is not all of them.
fn smallest_neighbourhood(clause: &FlatClause, meter: &mut Meter) -> Result<Option<BTreeSet<u32>>, Stop> {
    if clause.variables < 2 {
        return Ok(None);
    }
    let mut neighbours = vec![BTreeSet::new(); clause.variables];
    for literal in &clause.literals {
        meter.spend(5 + 3 * literal.variables.len().pow(2) as u64)?;
        literal.variables.iter().for_each(|&variable| neighbours[variable as usize].extend(&literal.variables));
    }
    Ok(neighbours.into_iter().min_by_key(BTreeSet::len).filter(|part| part.len() < clause.variables))
}
