//! Running the query of a saved result again, where the checker cannot vouch for its answers.

use std::collections::BTreeSet;

use super::KnowledgeBase;
use crate::check::saved::{Review, Ruling, SavedResult};
use crate::logic::Limits;
use crate::solve::{Answer, Error, Options, Outcome, Prepared, Solver, Status};
use crate::syntax::Printer;

impl KnowledgeBase {
    /// Runs the query of a result that is ruled `InPrologOrder`, and changes that ruling unless the result is the same.
    pub(crate) fn run_again(&self, saved: &SavedResult, review: &mut Review, limits: &Limits) {
        let Ruling::InPrologOrder(status) = review.ruling else { return };
        let unknowns = review.query.as_ref().map_or(&[][..], |query| &query.unknowns);
        let text = |answer| Answer::new(unknowns, answer, Printer::for_saving(&review.bank), &review.bank).to_string();
        let listed: BTreeSet<String> = review.answers.iter().map(|answer| text(answer)).collect();
        // A list that is cut short has the first answers, unless an earlier release has found it in another order.
        let answers = if saved.prolog_order && !saved.complete { listed.len().max(1) } else { usize::MAX };
        let count = saved.count.is_some() && saved.complete;
        let options = &Options { answers, count, proofs: false, ..Options::default() };
        let outcome =
            Prepared::for_one_question(&review.bank, &self.problem, limits).map_err(Error::from).and_then(|prepared| {
                let solver = Solver { prepared: &prepared, options, is_first_question: true };
                solver.ask(prepared.bank.clone(), review.query.clone(), limits, &mut |_, _| {})
            });
        review.ruling = match outcome {
            Ok(outcome) => compare(saved, status, &listed, &outcome),
            Err(Error::Stopped(_)) => Ruling::Stopped,
            Err(_) => Ruling::NoEvidence,
        };
        if review.ruling != Ruling::InPrologOrder(status) {
            review.answers.clear();
        }
        review.total = None;
    }
}

fn compare(saved: &SavedResult, status: Status, listed: &BTreeSet<String>, outcome: &Outcome) -> Ruling {
    if !outcome.status.is_decided() {
        return Ruling::Stopped;
    } else if outcome.status != status {
        return Ruling::Refused(format!("in Prolog's order the status is {}", outcome.status));
    }
    let found: BTreeSet<String> = outcome.each_answer().map(|answer| answer.to_string()).collect();
    let is_the_same = match (saved.complete, saved.count) {
        (true, Some(_)) => outcome.answers.count == saved.count,
        (true, None) => found == *listed,
        (false, _) => found.is_superset(listed),
    };
    let has_run_far_enough = outcome.answers.is_complete || found.len() >= outcome.options.answers;
    match (is_the_same, has_run_far_enough) {
        (true, false) if saved.complete => Ruling::Stopped,
        (true, _) => Ruling::InPrologOrder(status),
        (false, true) => Ruling::Refused("in Prolog's order the query has other answers".into()),
        (false, false) => Ruling::Stopped,
    }
}
