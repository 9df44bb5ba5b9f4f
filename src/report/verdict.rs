//! The verdict in words, as every format gives it.

use crate::solve::{Outcome, Status};

/// The two parts of a verdict's text.
struct Wording {
    /// The verdict itself, without a full stop, so that a condition can follow it.
    claim: &'static str,
    /// A second sentence, with an explanation or advice.
    comment: Option<&'static str>,
}

impl Wording {
    fn of_status(status: Status) -> Wording {
        let (claim, comment) = match status {
            Status::Theorem => ("The query follows", None),
            Status::Unsatisfiable => ("The knowledge base is inconsistent", None),
            Status::ContradictoryAxioms => ("The query follows only because the knowledge base is inconsistent", None),
            Status::CounterSatisfiable => ("The query does not follow", Some("That is not to say that it is false.")),
            Status::Satisfiable => ("The knowledge base is consistent", None),
            Status::CounterTheorem => ("The negation of the query follows", None),
            Status::NoConsequence => ("Neither the query nor its negation follows", None),
            Status::Timeout => ("Unknown: the time ran out", Some("Try a longer --time-limit, or fewer statements.")),
            Status::MemoryOut => {
                ("Unknown: the memory ran out", Some("Try a higher --memory-limit, or fewer statements."))
            }
            Status::GaveUp => ("Unknown: the engine had nothing left to try", Some("Try another --engine.")),
            Status::User => ("Unknown: the search was interrupted", None),
        };
        Wording { claim, comment }
    }

    /// Without a knowledge base the question is whether the query is valid, which has its own words.
    fn of_outcome(outcome: &Outcome) -> Wording {
        let asks_validity = outcome.problem.files.is_empty();
        let (claim, comment) = match outcome.status {
            Status::Theorem if asks_validity && outcome.options.unique_names => {
                ("The formula is true in every model in which different names are different things", None)
            }
            Status::Theorem if asks_validity => ("The formula is valid", Some("It is true in every model.")),
            Status::CounterSatisfiable if asks_validity => ("The formula is not valid", None),
            status => return Wording::of_status(status),
        };
        Wording { claim, comment }
    }

    fn text(&self) -> String {
        match self.comment {
            Some(comment) => format!("{}. {comment}", self.claim),
            None => format!("{}.", self.claim),
        }
    }
}

/// What a status says.
pub fn of_status(status: Status) -> String {
    Wording::of_status(status).text()
}

/// The verdict on an outcome. If it holds only under a condition, the condition takes the place of the comment.
pub fn sentence(outcome: &Outcome) -> String {
    let wording = Wording::of_outcome(outcome);
    let mut conditions = Vec::new();
    if outcome.features.is_in_prolog_order {
        conditions.push("in Prolog's order");
    } else if outcome.features.is_closed_world {
        conditions.push("assuming a closed world");
    }
    if !outcome.doubts.is_empty() {
        conditions.push("as read");
    }
    if conditions.is_empty() || !outcome.status.is_decided() {
        return wording.text();
    }
    format!("{}, {}.", wording.claim, conditions.join(" and "))
}

/// Whether the checker vouches for the verdict, in words. "Unknown" has nothing to check.
pub fn assurance(outcome: &Outcome) -> Option<&'static str> {
    if !outcome.status.is_decided() {
        None
    } else if outcome.evidence.is_checked() {
        Some("checked")
    } else if outcome.features.is_in_prolog_order && outcome.evidence.proof().is_some() {
        Some("only the derivation is checked")
    } else {
        Some("not checked")
    }
}

/// The verdict and then each doubt, a line each.
pub fn with_doubts(outcome: &Outcome) -> Vec<String> {
    let mut lines = vec![sentence(outcome)];
    lines.extend(outcome.doubts.iter().map(|doubt| doubt.message.clone()));
    lines
}
