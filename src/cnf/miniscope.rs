//! Miniscoping: the variables on which a witness really depends.
//!
//! `∃y (A ∧ B)` is `(∃y A) ∧ B` if `y` is not in `B`, and likewise for `∨`. The quantifier need not be moved: it is
//! enough to know which variables would be left in its scope. In `∀x ∀z ∃y (P(x) ∨ Q(y, z))`, the witness of `y`
//! depends on `z` alone.

use rustc_hash::FxHashSet;

use crate::logic::{Formula, Terms, Var};

/// The free variables of the least part of `body` that `∃var` could be narrowed to.
pub fn dependencies(var: Var, body: &Formula, terms: &Terms) -> FxHashSet<Var> {
    let mut found = FxHashSet::default();
    narrow(var, body, terms, &mut found);
    found
}

/// Says whether `var` is free in the formula. If so, adds to `found` the free variables that `∃var` must cover there.
fn narrow(var: Var, formula: &Formula, terms: &Terms, found: &mut FxHashSet<Var>) -> bool {
    let (Formula::And(parts) | Formula::Or(parts)) = formula else {
        let free = formula.free_variables(terms);
        let has_var = free.contains(&var);
        if has_var {
            found.extend(free);
        }
        return has_var;
    };
    let involved: Vec<&Formula> = parts.iter().filter(|part| narrow(var, part, terms, found)).collect();
    // The quantifier cannot move into one part if another has the variable too.
    if involved.len() > 1 {
        found.extend(involved.iter().flat_map(|part| part.free_variables(terms)));
    }
    !involved.is_empty()
}
