//! Stage 5: move the universal quantifiers to the front. Their variables all differ, so none is captured.

use crate::logic::{Formula, Var};

/// The *prefix*, which is the quantified variables from left to right, and the *matrix*, which is the formula without
/// its quantifiers.
pub fn prenex(formula: &Formula) -> (Vec<Var>, Formula) {
    let mut prefix = Vec::new();
    let matrix = strip(formula, &mut prefix);
    (prefix, matrix)
}

fn strip(formula: &Formula, prefix: &mut Vec<Var>) -> Formula {
    match formula {
        Formula::Forall(var, body) => {
            prefix.push(*var);
            strip(body, prefix)
        }
        _ => formula.map_children(|child| strip(child, prefix)),
    }
}
