//! Checking a saved result again, against the knowledge base. This is `prove check`.
//!
//! The file may be forged, so nothing in it is trusted. The query, the answers and each step are parsed from the same
//! text that a person sees in the file. `meaning` holds the query against the knowledge base, so that the file cannot
//! choose what a symbol means. The status then says which evidence there must be:
//!
//! | Status | Evidence |
//! |---|---|
//! | `Theorem` | a proof, or a closure that has answers; a closure if the answers are to count as complete |
//! | `Unsatisfiable`, `ContradictoryAxioms` | a proof that does not use the query |
//! | `CounterTheorem` | a proof of the query's negation |
//! | `Satisfiable`, `CounterSatisfiable` | a model or a closure, in which the query (if any) fails |
//! | `NoConsequence` | that, and another in which the query's negation fails |
//!
//! A query that needs Prolog's order has no such evidence: see `ordered`.
//!
//! What is confirmed is handed back as terms and formulas, so the report need not repeat any text of the file.

mod format;
mod meaning;
mod model;
#[cfg(test)]
mod mutations;
mod ordered;
mod text;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use self::format::{Document, RULES, SCHEMA, SavedClosure, SavedResult, SavedStep};
use self::meaning::{SavedQuery, Spelling};
pub use self::model::{Model, Sort, Table};
use super::{Assumptions, Established, HornTheory, Refusal};
use crate::evidence::Status;
use crate::logic::{Bank, Clause, DistinctConstants, Limits, Problem, Query, Term};
use crate::syntax::{Context, analyse_order, link, with_first_operators};

/// What became of one result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ruling {
    Confirmed(Status),
    /// No fault was found, but the query needs Prolog's order, so only running it again can confirm the result.
    InPrologOrder(Status),
    /// The result claims nothing, or has no proof, model or closure for its claim.
    NoEvidence,
    /// The evidence is wrong, for this reason.
    Refused(String),
    /// A limit was reached before the check was done.
    Stopped,
}

impl From<Refusal> for Ruling {
    fn from(refusal: Refusal) -> Ruling {
        match refusal {
            Refusal::Wrong(None, reason) => Ruling::Refused(reason),
            Refusal::Wrong(Some(step), reason) => Ruling::Refused(format!("step {}: {reason}", step.index() + 1)),
            Refusal::Unfit => Ruling::Refused("that is no evidence for such statements".into()),
            Refusal::Stopped(_) => Ruling::Stopped,
        }
    }
}

fn require(holds: bool, otherwise: &str) -> Result<(), Ruling> {
    if holds { Ok(()) } else { Err(Ruling::Refused(otherwise.into())) }
}

impl From<String> for Ruling {
    fn from(reason: String) -> Ruling {
        Ruling::Refused(reason)
    }
}

/// A saved result, as it was read and judged.
pub struct Review {
    pub bank: Bank,
    pub query: Option<Query>,
    pub ruling: Ruling,
    /// The answers, if the result is confirmed. Their Skolem symbols have names such as `prove` gives.
    pub answers: Vec<Clause>,
    /// The number of all answers, if the result claims to know it and has evidence.
    pub total: Option<usize>,
}

/// What a result is checked against, as the readers left it.
#[derive(Clone, Copy)]
pub struct Knowledge<'a> {
    pub problem: &'a Arc<Problem>,
    /// It must have no introduced symbols.
    pub bank: &'a Bank,
    pub context: &'a Context,
}

/// Reads and checks one result.
pub fn review(saved: &SavedResult, knowledge: Knowledge, limits: &Limits) -> Review {
    let review = review_once(saved, knowledge.bank.clone(), knowledge, limits);
    if !saved.prolog_terms || saved.prolog_query.is_some() || !matches!(review.ruling, Ruling::Refused(_)) {
        return review;
    }
    // The first releases gave `:` and `xor` other priorities, and a saved result does not say which it has.
    let mut older = review_once(saved, with_first_operators(knowledge.bank), knowledge, limits);
    let Some(present) =
        review.bank.signature.programming.as_ref().filter(|_| !matches!(older.ruling, Ruling::Refused(_)))
    else {
        return review;
    };
    older.bank.signature.programming_mut().operators = present.operators.clone();
    older
}

/// Reads the result into `bank`, which is a copy of the knowledge base's.
fn review_once(saved: &SavedResult, bank: Bank, knowledge: Knowledge, limits: &Limits) -> Review {
    let mut review = Review { bank, query: None, ruling: Ruling::NoEvidence, answers: Vec::new(), total: None };
    Spelling::of_file(saved, &knowledge.bank.signature).apply(&mut review.bank);
    review.ruling = match review.judge(saved, knowledge, limits) {
        Ok(ruling) | Err(ruling) => ruling,
    };
    // The report is printed in the knowledge base's notation, whatever the file's was.
    Spelling::of_knowledge(&knowledge.bank.signature).apply(&mut review.bank);
    review
}

impl Review {
    /// Requires that the query means what it would mean to the prover. One of the files' own queries does.
    fn confirm_query(&self, saved: &SavedResult, knowledge: Knowledge, limits: &Limits) -> Result<(), Ruling> {
        let Some((text, query)) = saved.query.as_ref().zip(self.query.as_ref()) else { return Ok(()) };
        let formula = query.formula();
        if knowledge.problem.queries.iter().any(|own| own.formula() == formula) {
            return Ok(());
        }
        let spelling = Spelling::of_file(saved, &knowledge.bank.signature);
        SavedQuery { text, query, spelling }.confirm(knowledge, &self.bank, limits)
    }

    /// The error is a ruling too: the one that ends the review early.
    fn judge(&mut self, saved: &SavedResult, knowledge: Knowledge, limits: &Limits) -> Result<Ruling, Ruling> {
        let status = Status::named(&saved.status).ok_or_else(|| format!("`{}` is no status", saved.status))?;
        self.query =
            saved.query.as_ref().map(|query| text::query(query, &saved.unknowns, &mut self.bank)).transpose()?;
        if !status.is_decided() {
            return Err(Ruling::NoEvidence);
        }
        let needs_no_query = matches!(status, Status::Satisfiable | Status::Unsatisfiable);
        require(needs_no_query == self.query.is_none(), "the status does not fit the presence of a query")?;
        require(
            status == Status::Theorem || saved.answers.is_empty(),
            "it lists answers, but its status is not Theorem",
        )?;
        let written = self.query.as_ref().map(|query| ordered::written_query(saved, query, knowledge, &mut self.bank));
        match written.transpose()?.flatten() {
            Some(written) => self.query = Some(written),
            None => self.confirm_query(saved, knowledge, limits)?,
        }
        let query = self.query.as_ref();
        let bank = &mut self.bank;
        let problem = &link(knowledge.problem, query, bank);
        meaning::add_computed_atoms(bank);
        let needs_order = analyse_order(problem, query, &[], bank).committing.is_some();
        if needs_order && saved.prolog_order {
            self.answers = ordered::derived_answers(saved, query, knowledge, bank, limits)?;
            return Ok(Ruling::InPrologOrder(status));
        }
        let negation = query.map(|query| Query::new(query.formula().negated(), Vec::new()));
        let given =
            Assumptions { problem, query, distinct: &DistinctConstants::new(problem, query, bank, saved.unique_names) };
        let opposite = Assumptions { query: negation.as_ref(), ..given };
        match status {
            Status::Satisfiable | Status::CounterSatisfiable => {
                confirm_failure(&saved.model, &saved.closure, given, bank, limits)?
            }
            Status::NoConsequence => {
                confirm_failure(&saved.model, &saved.closure, given, bank, limits)?;
                confirm_failure(&saved.model_of_query, &saved.closure_of_query, opposite, bank, limits)?
            }
            Status::CounterTheorem => _ = check_proof(saved, opposite, bank, limits)?,
            Status::Theorem => (self.answers, self.total) = confirm_theorem(saved, given, bank, limits)?,
            _ => require(
                check_proof(saved, given, bank, limits)? == Established::Inconsistency,
                "the proof uses the query, so it shows no inconsistency",
            )?,
        }
        Ok(if needs_order { Ruling::InPrologOrder(status) } else { Ruling::Confirmed(status) })
    }
}

/// Checks the proof, and the closure that its `Failure` steps rest on.
fn check_proof(
    saved: &SavedResult,
    given: Assumptions,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<Established, Ruling> {
    let saved = saved.proof.as_ref().ok_or(Ruling::NoEvidence)?;
    let (derivation, conclusions) = text::derivation(saved, given.problem, bank)?;
    let failures = derivation.failures().collect();
    let established = super::derivation_given(&derivation, &conclusions, given, &failures, bank, limits)?;
    meaning::confirm_computations(&derivation, given, bank)?;
    if !failures.is_empty() {
        let closure = text::closure(saved.closure.as_ref().ok_or(Ruling::NoEvidence)?, bank)?;
        let verdict =
            super::failures(&closure, &HornTheory::default(), given.problem, &failures, bank, &mut limits.meter());
        verdict.map_err(in_part("the proof's closure"))?;
    }
    Ok(established)
}

/// Turns a refusal into a ruling that says which part of the result was refused.
fn in_part(part: &str) -> impl Fn(Refusal) -> Ruling {
    move |refusal| match refusal.into() {
        Ruling::Refused(reason) => Ruling::Refused(format!("{part}: {reason}")),
        other => other,
    }
}

/// Checks a closure, and returns all answers that there are.
fn check_closure(
    saved: &SavedClosure,
    given: Assumptions,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<Vec<Clause>, Ruling> {
    let closure = text::closure(saved, bank)?;
    super::closure(&closure, &HornTheory::default(), given.problem, given.query, bank, &mut limits.meter())
        .map_err(in_part("the closure"))
}

/// Confirms that the statements can hold while the query, if there is one, fails. If both a model and a closure are
/// given, both must be right.
fn confirm_failure(
    model: &Option<Model>,
    closure: &Option<SavedClosure>,
    given: Assumptions,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<(), Ruling> {
    if let Some(model) = model {
        meaning::confirm_interpretable(given, bank, limits)?;
        super::model(&model.interpretation(bank)?, given, given.query.map(|_| false), bank, limits)
            .map_err(in_part("the model"))?;
    }
    match (closure, model) {
        (Some(closure), _) => {
            require(check_closure(closure, given, bank, limits)?.is_empty(), "the closure has an answer to the query")
        }
        (None, Some(_)) => Ok(()),
        (None, None) => Err(Ruling::NoEvidence),
    }
}

/// Confirms that the query follows. Gives the answers, and the number of all there are if that is confirmed too.
fn confirm_theorem(
    saved: &SavedResult,
    given: Assumptions,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<(Vec<Clause>, Option<usize>), Ruling> {
    let proved = match saved.proof.as_ref().map(|_| check_proof(saved, given, bank, limits)).transpose()? {
        Some(Established::Answers(proved)) => Some(proved),
        Some(Established::Query | Established::Inconsistency) => Some(Vec::new()),
        None => None,
    };
    let all = saved.closure.as_ref().map(|closure| check_closure(closure, given, bank, limits)).transpose()?;
    require(all.as_ref().is_none_or(|all| !all.is_empty()), "the closure shows that the query does not follow")?;
    let known = proved.as_ref().or(all.as_ref()).ok_or(Ruling::NoEvidence)?;
    let answers = confirm_answers(saved, known, bank)?;
    match all {
        Some(all) if saved.complete => {
            confirm_complete(&answers, saved.count, &all, bank)?;
            Ok((answers, Some(all.len())))
        }
        _ => Ok((answers, None)),
    }
}

/// Reads the listed answers, each of which must be among those that are `known` from the evidence.
fn confirm_answers(saved: &SavedResult, known: &[Clause], bank: &mut Bank) -> Result<Vec<Clause>, Ruling> {
    let known: FxHashSet<_> = known.iter().map(|answer| tuples(answer, bank)).collect();
    let mut answers = Vec::new();
    for (number, answer) in (1..).zip(&saved.answers) {
        let answer =
            text::answer(answer, &saved.unknowns, bank).map_err(|reason| format!("answer {number}: {reason}"))?;
        require(
            known.contains(&tuples(&answer, bank)),
            &format!("answer {number} is not one that the proof concludes"),
        )?;
        require(
            !has_misleading_name(&answer, bank),
            &format!("answer {number} has a name that the knowledge base does not have"),
        )?;
        answers.push(answer);
    }
    Ok(answers)
}

/// Confirms the result's count of `all` answers or, if it has no count, that each of them is listed.
fn confirm_complete(listed: &[Clause], count: Option<usize>, all: &[Clause], bank: &mut Bank) -> Result<(), Ruling> {
    let listed: FxHashSet<_> = listed.iter().map(|answer| tuples(answer, bank)).collect();
    match count {
        Some(count) => require(count == all.len(), &format!("the count is {}, and not {count}", all.len())),
        None => require(
            all.iter().all(|answer| listed.contains(&tuples(answer, bank))),
            "its list of answers is not complete",
        ),
    }
}

/// The values of each alternative of an answer. Two answers have the same tuples if they differ only in their predicate
/// and in the names of their variables.
pub fn tuples(answer: &Clause, bank: &mut Bank) -> Vec<Vec<Term>> {
    answer.numbered(&mut bank.terms).iter().map(|literal| bank.terms.args(literal.atom()).to_vec()).collect()
}

/// Whether a symbol that only the saved result has could be taken for one of the user's. A forged proof could call a
/// Skolem constant `jane`, and so seem to show that Jane is an answer.
fn has_misleading_name(answer: &Clause, bank: &Bank) -> bool {
    let is_usual = |name: &str| name.strip_prefix("sk").is_some_and(|number| number.parse::<u32>().is_ok());
    let signature = &bank.signature;
    let mut found = false;
    for &value in answer.iter().flat_map(|literal| bank.terms.args(literal.atom())) {
        bank.terms.for_each_symbol(value, |symbol| {
            let name = signature.name(symbol);
            found |= signature.origin(symbol).is_introduced()
                && (!is_usual(name) || signature.older_namesake(symbol).is_some())
        });
    }
    found
}
