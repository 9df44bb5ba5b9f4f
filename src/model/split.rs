//! Clause splitting, which lowers the number of variables in a clause.
//!
//! A clause of `k` variables has `nᵏ` instances. So `C(x, ȳ) ∨ D(ȳ, z̄)` becomes `C(x, ȳ) ∨ s(ȳ)` and `¬s(ȳ) ∨ D(ȳ,
//! z̄)`, where the *link* `s` is a new predicate. This is repeated on the second clause, each time for the `x` that
//! shares a literal with the fewest other variables.

use std::collections::BTreeSet;

use super::flatten::{FlatClause, FlatLiteral, Theory};
use crate::logic::{Meter, Stop};

/// The most variables of a part that is split off. A wider part would need too large a link, so the rest of the clause
/// stays whole, and is grounded lazily.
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

/// Reorders a clause's literals, and so renumbers its variables, so that the search for instances decides literals
/// early. The next literal is always the one with the fewest new variables. The value of a function does not count, as
/// its arguments fix it.
fn ordered(clause: FlatClause, theory: &Theory, meter: &mut Meter) -> Result<FlatClause, Stop> {
    const FEWEST_VARIABLES: usize = 4;
    // Ordering takes quadratic time.
    const MOST_LITERALS: usize = 1_000;
    if clause.variables < FEWEST_VARIABLES || clause.literals.len() > MOST_LITERALS {
        return Ok(clause);
    }
    let mut is_chosen = vec![false; clause.variables];
    let mut rest = clause.literals;
    let mut literals = Vec::new();
    let choices = |literal: &FlatLiteral, is_chosen: &[bool]| {
        let arguments = &literal.variables[..literal.variables.len() - usize::from(literal.defines_value(theory))];
        (arguments.iter().filter(|&&variable| !is_chosen[variable as usize]).count(), literal.positive)
    };
    while let Some(next) = (0..rest.len()).min_by_key(|&index| choices(&rest[index], &is_chosen)) {
        meter.spend(5 + rest.len() as u64)?;
        for &variable in &rest[next].variables {
            is_chosen[variable as usize] = true;
        }
        literals.push(rest.remove(next));
    }
    Ok(FlatClause::new(literals))
}

/// The smallest set of a variable and those that share a literal with it, unless that is all the variables.
fn smallest_neighbourhood(clause: &FlatClause, meter: &mut Meter) -> Result<Option<BTreeSet<u32>>, Stop> {
    if clause.variables < 2 {
        return Ok(None);
    }
    let mut neighbours = vec![BTreeSet::new(); clause.variables];
    for literal in &clause.literals {
        meter.spend(5 + 3 * literal.variables.len().pow(2) as u64)?;
        for &variable in &literal.variables {
            neighbours[variable as usize].extend(&literal.variables);
        }
    }
    Ok(neighbours.into_iter().min_by_key(BTreeSet::len).filter(|part| part.len() < clause.variables))
}
