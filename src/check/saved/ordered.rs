//! A saved result whose query needs Prolog's order.
//!
//! The checker can verify its derivation, but not that Prolog finds just these answers. So such a result is never
//! `Ruling::Confirmed`. It is at best `Ruling::InPrologOrder`, and the caller has to run the query again.

use rustc_hash::FxHashSet;

use super::format::SavedResult;
use super::{Knowledge, Ruling, require, text, tuples};
use crate::check::{Assumptions, Established, derivation_given};
use crate::evidence::Rule;
use crate::logic::{Bank, Clause, DistinctConstants, Limits, Query};
use crate::syntax::link_in_order;

/// The query with its goals as they were written, if the files or the result have that text. `saved_query` is what
/// the result's formula gives.
pub fn written_query(
    saved: &SavedResult,
    saved_query: &Query,
    knowledge: Knowledge,
    bank: &mut Bank,
) -> Result<Option<Query>, Ruling> {
    let is_alike = |query: &Query| query.body == saved_query.body && query.unknowns == saved_query.unknowns;
    let has_text = |query: &Query| {
        query
            .written
            .as_ref()
            .is_some_and(|written| saved.prolog_query.as_ref().is_none_or(|text| *text == written.text))
    };
    if let Some(own) = knowledge.problem.queries.iter().find(|own| has_text(own) && is_alike(own)) {
        return Ok(Some(own.clone()));
    }
    let Some(text) = &saved.prolog_query else { return Ok(None) };
    match knowledge.context.query(&text.as_str().into(), &[], bank) {
        Ok((query, _)) if is_alike(&query) => Ok(Some(query)),
        _ => Err("the query as it was written does not have the query's formula".to_owned().into()),
    }
}

/// Checks the derivation, if there is one, and returns the listed answers.
pub fn derived_answers(
    saved: &SavedResult,
    query: Option<&Query>,
    knowledge: Knowledge,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<Vec<Clause>, Ruling> {
    let problem = &link_in_order(knowledge.problem, bank);
    let mut proved = None;
    if let Some(proof) = &saved.proof {
        let (derivation, conclusions) = text::derivation(proof, problem, bank)?;
        let given = Assumptions { problem, query, distinct: &DistinctConstants::default() };
        let searched = derivation.atoms_by(Rule::Search).collect();
        proved = Some(match derivation_given(&derivation, &conclusions, given, &searched, bank, limits)? {
            Established::Answers(answers) => answers.iter().map(|answer| tuples(answer, bank)).collect(),
            _ => FxHashSet::default(),
        });
    }
    let mut answers = Vec::new();
    for (number, answer) in (1..).zip(&saved.answers) {
        let answer =
            text::answer(answer, &saved.unknowns, bank).map_err(|reason| format!("answer {number}: {reason}"))?;
        let is_proved = proved.as_ref().is_none_or(|proved| proved.contains(&tuples(&answer, bank)));
        require(is_proved, &format!("answer {number} is not one that the proof concludes"))?;
        answers.push(answer);
    }
    Ok(answers)
}
