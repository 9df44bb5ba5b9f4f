//! `--decide`: whether the query follows, or its negation, or neither, or both because the statements clash.

use std::time::Duration;

use super::attempt::attempt;
use super::evidence::{Closed, Evidence, World};
use super::{Error, Observer, Options, Outcome, Solver, Status};
use crate::logic::{Bank, Limits, Query};

/// Asks the query in half of the time, and then a second question that depends on the verdict.
pub fn decide(
    solver: &Solver,
    bank: Bank,
    query: Query,
    limits: &Limits,
    observer: Observer,
) -> Result<Outcome, Error> {
    let half = limits.fraction(2);
    let first = attempt(solver, bank.clone(), Some(query.clone()), &half, observer)?;
    let solver = Solver { options: &Options { count: false, ..solver.options.clone() }, ..*solver };
    match first.status {
        Status::ContradictoryAxioms | Status::User => Ok(first),
        Status::Theorem => {
            let consistency = attempt(&solver, bank, None, &limits.within(Duration::from_secs(1)), observer)?;
            Ok(match consistency.status {
                Status::Unsatisfiable => {
                    Outcome { status: Status::ContradictoryAxioms, query: Some(query), ..consistency }
                }
                Status::Satisfiable => first,
                _ => with_note(first, "Whether the knowledge base is consistent was not settled."),
            })
        }
        _ if first.features.has_builtins => {
            let note = "Its negation is not asked: in a logic program, what does not follow is taken to be false.";
            Ok(with_note(first, note))
        }
        _ => {
            let negation =
                Query { body: query.formula().negated(), unknowns: Vec::new(), written: None, ..query.clone() };
            let second = attempt(&solver, bank, Some(negation), limits, observer)?;
            Ok(match (first.status, second.status) {
                (_, Status::Theorem) => Outcome { status: Status::CounterTheorem, query: Some(query), ..second },
                (_, Status::ContradictoryAxioms) => Outcome { query: Some(query), ..second },
                (Status::CounterSatisfiable, Status::CounterSatisfiable) => neither_follows(first, second),
                (Status::CounterSatisfiable, _) => with_note(first, "Whether its negation follows was not settled."),
                _ => first,
            })
        }
    }
}

fn with_note(mut outcome: Outcome, note: &str) -> Outcome {
    outcome.notes.push(note.into());
    outcome
}

/// Joins the evidence that the query does not follow with the evidence that its negation does not.
fn neither_follows(mut of_query: Outcome, of_negation: Outcome) -> Outcome {
    let (Evidence::Consistency(first), Evidence::Consistency(mut second)) =
        (&mut of_query.evidence, of_negation.evidence)
    else {
        return of_query;
    };
    // Worlds have only the user's symbols, which the banks of the two outcomes share.
    first.worlds.extend(second.worlds.pop().map(|world| World { query_holds: Some(true), ..world }));
    first.closures.extend(second.closures.pop().map(|closed| Closed { is_of_negation: true, ..closed }));
    // If only the second half is unchecked, its notes say why.
    if first.is_checked && !second.is_checked {
        let mut notes = of_negation.notes;
        notes.retain(|note| !of_query.notes.contains(note));
        of_query.notes.append(&mut notes);
    }
    first.is_checked &= second.is_checked;
    Outcome { status: Status::NoConsequence, ..of_query }
}
