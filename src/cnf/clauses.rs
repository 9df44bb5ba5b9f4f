//! Stage 8: drop the quantifiers and the `∧`s, leaving a set of clauses. Repeated literals merge; tautologies go.

use rustc_hash::FxHashSet;

use crate::logic::{Clause, Formula, Literal};

/// Each clause of a flat matrix, with the position of the conjunct that it was.
pub fn clauses(matrix: &Formula) -> Vec<(usize, Clause)> {
    let conjuncts = if let Formula::And(parts) = matrix { parts } else { std::slice::from_ref(matrix) };
    conjuncts
        .iter()
        .enumerate()
        .filter_map(|(index, conjunct)| Some((index, merged_unless_tautology(as_clause(conjunct)?)?)))
        .collect()
}

/// The literals of a formula that is a clause as it stands, such as a fact or a rule, in the order written.
/// `∀x (P(x) ∧ Q(x) → R(x))` gives `¬P(x) ∨ ¬Q(x) ∨ R(x)`.
pub fn as_clause(formula: &Formula) -> Option<Clause> {
    /// Adds the literals of the formula, or of its negation unless `positive`. Says whether that is a clause.
    fn gather(formula: &Formula, positive: bool, clause: &mut Clause) -> bool {
        match (formula, positive) {
            (Formula::Atom(atom), _) => clause.0.push(Literal::new(positive, *atom)),
            (Formula::False, true) => {}
            (Formula::Not(inner), _) => return gather(inner, !positive, clause),
            (Formula::Or(parts), true) | (Formula::And(parts), false) => {
                return parts.iter().all(|part| gather(part, positive, clause));
            }
            (Formula::Implies(a, b), true) => return gather(a, false, clause) && gather(b, true, clause),
            _ => return false,
        }
        true
    }
    let mut clause = Clause::default();
    gather(formula.matrix(), true, &mut clause).then_some(clause)
}

/// The clause with only the first of any repeated literals.
pub fn merged(mut clause: Clause) -> Clause {
    let mut seen = FxHashSet::default();
    clause.0.retain(|literal| seen.insert(*literal));
    clause
}

/// As [`merged`], but `None` if the clause has a literal and its negation.
pub fn merged_unless_tautology(mut clause: Clause) -> Option<Clause> {
    if clause.len() == 1 {
        return Some(clause);
    }
    let mut seen = FxHashSet::default();
    clause.0.retain(|literal| seen.insert(*literal));
    clause.iter().all(|literal| !seen.contains(&literal.negated())).then_some(clause)
}
