//! Stage 2: move negations in, by De Morgan's laws, `¬¬A = A`, `¬∀x A = ∃x ¬A` and `¬∃x A = ∀x ¬A`.
//! Truth values are absorbed on the way: `A ∧ ⊤` is `A`, and `A ∧ ⊥` is `⊥`. The result is in negation normal form.

use crate::logic::Formula;

pub fn move_in(formula: &Formula) -> Formula {
    signed(formula, true)
}

fn truth(value: bool) -> Formula {
    if value { Formula::True } else { Formula::False }
}

/// The negation normal form of the formula if `positive`, and else that of its negation.
fn signed(formula: &Formula, positive: bool) -> Formula {
    match formula {
        Formula::True | Formula::False => truth((*formula == Formula::True) == positive),
        Formula::Not(inner) => signed(inner, !positive),
        Formula::And(parts) | Formula::Or(parts) => {
            let is_conjunction = matches!(formula, Formula::And(_)) == positive;
            let parts: Vec<Formula> =
                parts.iter().map(|part| signed(part, positive)).filter(|part| *part != truth(is_conjunction)).collect();
            if parts.contains(&truth(!is_conjunction)) {
                truth(!is_conjunction)
            } else if is_conjunction {
                Formula::all(parts)
            } else {
                Formula::any(parts)
            }
        }
        Formula::Forall(var, body) | Formula::Exists(var, body) => match signed(body, positive) {
            constant @ (Formula::True | Formula::False) => constant,
            body if matches!(formula, Formula::Forall(..)) == positive => body.forall(&[*var]),
            body => body.exists(&[*var]),
        },
        _ if positive => formula.clone(),
        _ => formula.clone().negated(),
    }
}
