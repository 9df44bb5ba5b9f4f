//! Checking a saved result again, against the knowledge base.
//!
//! The query, the answers and each step are parsed from the text that a reader of the file sees, and nothing else in
//! it is trusted. What is confirmed is handed back as it was read, so that no text of the file's is ever repeated.

mod format;
mod model;
#[cfg(test)]
mod mutations;
mod text;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use self::format::{Document, RULES, SCHEMA, SavedClosure, SavedResult, SavedStep};
pub use self::model::{Model, Sort, Table};
use super::{Established, Premises, Refusal, Theory};
use crate::evidence::Status;
use crate::logic::{Bank, Clause, Distinctions, Kind, Limits, Origin, Problem, Query, Term};
use crate::syntax::{begin_program, link};

/// What became of one result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ruling {
    Confirmed(Status),
    /// It claims nothing, or has no proof or model for its claim.
    NoEvidence,
    Refused(String),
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
    /// If it is confirmed, so are these. Their Skolem symbols have the names that `prove` gives them.
    pub answers: Vec<Clause>,
    /// The number of all answers, if the result claims to know it and has evidence.
    pub total: Option<usize>,
}

/// `bank` is as the statements were read: it has no introduced symbols.
pub fn review(saved: &SavedResult, problem: &Arc<Problem>, bank: &Bank, limits: &Limits) -> Review {
    let mut review =
        Review { bank: bank.clone(), query: None, ruling: Ruling::NoEvidence, answers: Vec::new(), total: None };
    if saved.prolog_terms {
        begin_program(&mut review.bank);
    }
    let spell_plainly = |bank: &mut Bank, is_so| {
        bank.signature
            .programming
            .iter_mut()
            .for_each(|programming| Arc::make_mut(programming).is_spelt_plainly = is_so)
    };
    spell_plainly(&mut review.bank, !saved.prolog_terms);
    // Where two symbols would be one without `tptp_names`, TPTP's is the only one that means anything.
    let signature = &mut review.bank.signature;
    let has_twin = |object| signature.find(signature.name(object), 0, Kind::Function, Origin::User).is_some();
    let has_twins = || signature.symbols().filter(|&symbol| signature.origin(symbol) == Origin::Object).any(has_twin);
    signature.has_tptp_names = signature.has_tptp_names && (saved.tptp_names || has_twins());
    review.ruling = review.judge(saved, problem, limits).map_or_else(|ruling| ruling, Ruling::Confirmed);
    spell_plainly(&mut review.bank, false);
    review.bank.signature.has_tptp_names = bank.signature.has_tptp_names;
    review
}

impl Review {
    fn judge(&mut self, saved: &SavedResult, problem: &Arc<Problem>, limits: &Limits) -> Result<Status, Ruling> {
        let status = Status::named(&saved.status).ok_or_else(|| format!("`{}` is no status", saved.status))?;
        self.query =
            saved.query.as_ref().map(|query| text::query(query, &saved.unknowns, &mut self.bank)).transpose()?;
        if status.exit_code() == 3 {
            return Err(Ruling::NoEvidence);
        }
        let needs_no_query = matches!(status, Status::Satisfiable | Status::Unsatisfiable);
        require(needs_no_query == self.query.is_none(), "the status does not fit the presence of a query")?;
        require(
            status == Status::Theorem || saved.answers.is_empty(),
            "it lists answers, but its status is not Theorem",
        )?;
        let (query, bank) = (self.query.as_ref(), &mut self.bank);
        let problem = &link(problem, query, bank);
        let negation = query.map(|query| Query::new(query.formula().negated(), Vec::new()));
        let given = Premises { problem, query, distinct: &Distinctions::new(problem, query, bank, saved.unique_names) };
        let opposite = Premises { query: negation.as_ref(), ..given };
        match status {
            Status::Satisfiable | Status::CounterSatisfiable => {
                fails(&saved.model, &saved.closure, given, bank, limits)?
            }
            Status::NoConsequence => {
                fails(&saved.model, &saved.closure, given, bank, limits)?;
                fails(&saved.model_of_query, &saved.closure_of_query, opposite, bank, limits)?
            }
            Status::CounterTheorem => _ = proof(saved, opposite, bank, limits)?,
            Status::Theorem => (self.answers, self.total) = follows(saved, given, bank, limits)?,
            _ => require(
                proof(saved, given, bank, limits)? == Established::Inconsistency,
                "the proof uses the query, so it shows no inconsistency",
            )?,
        }
        Ok(status)
    }
}

fn proof(saved: &SavedResult, given: Premises, bank: &mut Bank, limits: &Limits) -> Result<Established, Ruling> {
    let saved = saved.proof.as_ref().ok_or(Ruling::NoEvidence)?;
    let (derivation, conclusions) = text::derivation(saved, given.problem, bank)?;
    let failures = derivation.failures().collect();
    let established = super::derivation_given(&derivation, &conclusions, given, &failures, bank, limits)?;
    if !failures.is_empty() {
        let closure = text::closure(saved.closure.as_ref().ok_or(Ruling::NoEvidence)?, bank)?;
        let verdict =
            super::failures(&closure, &Theory::default(), given.problem, &failures, bank, &mut limits.meter());
        verdict.map_err(naming("the proof's closure"))?;
    }
    Ok(established)
}

fn naming(part: &str) -> impl Fn(Refusal) -> Ruling {
    move |refusal| match refusal.into() {
        Ruling::Refused(reason) => Ruling::Refused(format!("{part}: {reason}")),
        other => other,
    }
}

/// All answers that there are.
fn closure(saved: &SavedClosure, given: Premises, bank: &mut Bank, limits: &Limits) -> Result<Vec<Clause>, Ruling> {
    let closure = text::closure(saved, bank)?;
    super::closure(&closure, &Theory::default(), given.problem, given.query, bank, &mut limits.meter())
        .map_err(naming("the closure"))
}

/// Confirms that the statements can hold while the query, if there is one, fails.
fn fails(
    model: &Option<Model>,
    closed: &Option<SavedClosure>,
    given: Premises,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<(), Ruling> {
    if let Some(model) = model {
        super::model(&model.interpretation(bank)?, given, given.query.map(|_| false), bank, limits)
            .map_err(naming("the model"))?;
    }
    match closed {
        Some(closed) => {
            require(closure(closed, given, bank, limits)?.is_empty(), "the closure has an answer to the query")
        }
        None => model.as_ref().map(|_| ()).ok_or(Ruling::NoEvidence),
    }
}

/// Confirms that the query follows. Gives the answers, and the number of all there are if that is confirmed too.
fn follows(
    saved: &SavedResult,
    given: Premises,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<(Vec<Clause>, Option<usize>), Ruling> {
    let proved = match saved.proof.as_ref().map(|_| proof(saved, given, bank, limits)).transpose()? {
        Some(Established::Answers(proved)) => Some(proved),
        established => established.map(|_| Vec::new()),
    };
    let all = saved.closure.as_ref().map(|saved| closure(saved, given, bank, limits)).transpose()?;
    require(all.as_ref().is_none_or(|all| !all.is_empty()), "the closure shows that the query does not follow")?;
    let known = proved.as_ref().or(all.as_ref()).ok_or(Ruling::NoEvidence)?;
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
            !has_false_name(&answer, bank),
            &format!("answer {number} has a name that the knowledge base does not have"),
        )?;
        answers.push(answer);
    }
    let Some(all) = all.filter(|_| saved.complete) else { return Ok((answers, None)) };
    let listed: FxHashSet<_> = answers.iter().map(|answer| tuples(answer, bank)).collect();
    match saved.count {
        Some(count) => require(count == all.len(), &format!("the count is {}, and not {count}", all.len()))?,
        None => require(
            all.iter().all(|answer| listed.contains(&tuples(answer, bank))),
            "its list of answers is not complete",
        )?,
    }
    Ok((answers, Some(all.len())))
}

/// An answer apart from its predicate and the names of its variables.
pub fn tuples(answer: &Clause, bank: &mut Bank) -> Vec<Vec<Term>> {
    answer.numbered(&mut bank.terms).iter().map(|literal| bank.terms.args(literal.atom()).to_vec()).collect()
}

/// Whether a symbol that only the saved result has could be taken for one of the user's.
fn has_false_name(answer: &Clause, bank: &Bank) -> bool {
    let is_usual = |name: &str| name.strip_prefix("sk").is_some_and(|number| number.parse::<u32>().is_ok());
    let (signature, mut found) = (&bank.signature, false);
    for &value in answer.iter().flat_map(|literal| bank.terms.args(literal.atom())) {
        bank.terms.for_each_symbol(value, |symbol| {
            let name = signature.name(symbol);
            found |= signature.origin(symbol).is_introduced()
                && (!is_usual(name) || signature.older_namesake(symbol).is_some())
        });
    }
    found
}
