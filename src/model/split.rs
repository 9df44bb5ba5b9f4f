//! Clause splitting. A clause of `k` variables has `nᵏ` instances, so `C(x, ȳ) ∨ D(ȳ, z̄)` becomes
//! `C(x, ȳ) ∨ s(ȳ)` and `¬s(ȳ) ∨ D(ȳ, z̄)` for a new predicate `s`, each time for the `x` with the fewest neighbours.

use std::collections::BTreeSet;

use super::flatten::{FlatClause, FlatLiteral, Theory};
use crate::logic::{Meter, Stop};

pub fn split(theory: &mut Theory, meter: &mut Meter) -> Result<(), Stop> {
    for mut clause in std::mem::take(&mut theory.clauses) {
        while let Some(part) = smallest_neighbourhood(&clause, meter)? {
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
            theory.clauses.push(FlatClause::new(inner));
            clause = FlatClause::new(outer);
        }
        theory.clauses.push(clause);
    }
    Ok(())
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
