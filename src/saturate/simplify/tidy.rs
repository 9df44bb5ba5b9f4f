//! What can be seen in a clause by itself: repeated literals, plainly false ones, and tautologies.

use rustc_hash::FxHashMap;

use crate::logic::{DistinctConstants, Literal, Term};
use crate::saturate::clauses::arena::Arena;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tidied {
    Unchanged,
    Shortened,
    Tautology,
}

/// The truth value of an equation whose sides are the same, or are distinct constants.
pub fn plain_value(terms: &Arena, distinct: &DistinctConstants, atom: Term) -> Option<bool> {
    let [s, t] = terms.sides(atom)?;
    if s == t {
        return Some(true);
    }
    let is_constant = |term: Term| !term.is_var() && terms.arity(term) == 0;
    (is_constant(s) && is_constant(t) && distinct.reason(terms.symbol(s), terms.symbol(t)).is_some()).then_some(false)
}

/// A key that is the same for an equation and its mirror image, and otherwise different for different atoms.
fn identity(terms: &Arena, atom: Term) -> [Term; 2] {
    terms.sides(atom).map_or([atom; 2], |[s, t]| [s.min(t), s.max(t)])
}

/// Removes repeated and plainly false literals, and keeps the order of the rest. If the clause is a tautology, its
/// literals are left in no particular state.
pub fn tidy(terms: &Arena, distinct: &DistinctConstants, literals: &mut Vec<Literal>) -> Tidied {
    // A longer clause finds its repeats through a hash map.
    const LONGEST_TO_SCAN: usize = 24;
    let length = literals.len();
    let mut signs = FxHashMap::default();
    let mut kept = 0;
    for index in 0..length {
        let literal = literals[index];
        match plain_value(terms, distinct, literal.atom()) {
            Some(value) if value != literal.is_positive() => continue,
            // The unit `a ≠ b` is kept though it is plainly true, as it is how distinctness takes part in inferences.
            Some(value) if value || length > 1 => return Tidied::Tautology,
            _ => {}
        }
        let this = identity(terms, literal.atom());
        let earlier = if length > LONGEST_TO_SCAN {
            signs.insert(this, literal.is_positive())
        } else {
            literals[..kept].iter().find(|other| identity(terms, other.atom()) == this).map(|other| other.is_positive())
        };
        match earlier {
            Some(sign) if sign != literal.is_positive() => return Tidied::Tautology,
            Some(_) => {}
            None => {
                literals[kept] = literal;
                kept += 1;
            }
        }
    }
    literals.truncate(kept);
    if kept < length { Tidied::Shortened } else { Tidied::Unchanged }
}
