//! Miniscoping: the variables on which a witness really depends.
//!
//! `∃y (A ∧ B)` is `(∃y A) ∧ B` if `y` is not in `B`, and likewise for `∨`. The quantifier need not be moved: it is
//! enough to know which variables would be left in its scope.

use rustc_hash::FxHashSet;

use crate::logic::{Formula, Terms, Var};

/// The free variables of the least part of `body` that `∃var` could be narrowed to.
pub fn dependencies(var: Var, body: &Formula, terms: &Terms) -> FxHashSet<Var> {
    let mut found = FxHashSet::default();
    narrow(var, body, terms, &mut found);
    found
}

/// Adds to `found`, and says whether `var` is free in the formula.
fn narrow(var: Var, formula: &Formula, terms: &Terms, found: &mut FxHashSet<Var>) -> bool {
    let (Formula::And(parts) | Formula::Or(parts)) = formula else {
        let free = formula.free_variables(terms);
        let has_var = free.contains(&var);
        found.extend(free.into_iter().filter(|_| has_var));
        return has_var;
    };
    let involved: Vec<&Formula> = parts.iter().filter(|part| narrow(var, part, terms, found)).collect();
    if involved.len() > 1 {
        found.extend(involved.iter().flat_map(|part| part.free_variables(terms)));
    }
    !involved.is_empty()
}
