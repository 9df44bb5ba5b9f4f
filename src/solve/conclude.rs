//! From what an engine found to a verdict. Nothing becomes a verdict here before the checker has been over it.

use super::attempt::Attempt;
use super::evidence::{Consistency, Evidence, Proof, World};
use super::outcome::Answers;
use super::{Engine, Error};
use crate::check::{self, Established, Refusal};
use crate::evidence::{End, Finding, Interpretation, Status, StepId, answers};
use crate::logic::{Bank, Clause, Limits};
use crate::model;

/// A verdict, with what it rests on.
pub struct Conclusion {
    pub status: Status,
    pub evidence: Evidence,
    pub answers: Answers,
    pub notes: Vec<String>,
}

impl Conclusion {
    fn new(status: Status, evidence: Evidence, answers: Answers) -> Conclusion {
        Conclusion { status, evidence, answers, notes: Vec::new() }
    }
}

impl Attempt<'_> {
    /// Checks a finding. If the checker finds it wrong, `prove` has a fault, and that is an internal error.
    pub fn conclude(&self, engine: Engine, mut finding: Finding, bank: &mut Bank) -> Result<Conclusion, Error> {
        let closure = finding.closure.take();
        let conclusion = self
            .check_within_limits(engine, finding, bank)
            .and_then(|conclusion| self.with_closure(conclusion, engine, closure, bank));
        match conclusion {
            Ok(conclusion) => Ok(conclusion),
            Err(Refusal::Stopped(stop)) => Ok(Conclusion::new(stop.into(), Evidence::None, Answers::default())),
            Err(Refusal::Unfit) => Ok(Conclusion::new(Status::GaveUp, Evidence::None, Answers::default())),
            Err(Refusal::Wrong(step, reason)) => {
                let what = step.map_or("its evidence".into(), |step| format!("step {} of its proof", step.index() + 1));
                Err(Error::Internal(format!(
                    "the {engine} engine claimed a result, but the checker refused {what}: {reason}"
                )))
            }
        }
    }

    /// Checks as many answers as were asked for, or as the limits allow.
    fn check_within_limits(
        &self,
        engine: Engine,
        mut finding: Finding,
        bank: &mut Bank,
    ) -> Result<Conclusion, Refusal> {
        let limits = &self.task.limits;
        let most = self.options.most_answers();
        // Forward chaining and tabling drop subsumed answers themselves.
        if !matches!(engine, Engine::Forward | Engine::Tabled) && finding.answers.len() > 1 {
            drop_subsumed_answers(&mut finding, bank, limits);
        }
        let found = finding.count.unwrap_or(finding.answers.len());
        let has_ended = !matches!(finding.end, End::Enough | End::GaveUp | End::Stopped(_));
        let answers = Answers {
            count: self.options.count.then_some(found),
            is_complete: has_ended && found <= most,
            ..Answers::default()
        };
        self.keep_answers_to_show(&mut finding, bank);

        let check_limits = || if found > 1 { limits.for_answers(1) } else { limits.with_grace() };
        let mut result = self.check(engine, &mut finding, answers.clone(), bank, &check_limits());
        if matches!(result, Err(Refusal::Stopped(_))) && finding.answers.len() > 1 {
            // A short list that is checked is better than none.
            finding.answers.retain(|answer| answer.step.is_some());
            finding.answers.truncate(1.max(finding.answers.len() / 20));
            result = self.check(engine, &mut finding, answers, bank, &check_limits());
        }
        let mut conclusion = result?;
        if !self.options.count && (1..found.min(most)).contains(&conclusion.answers.clauses.len()) {
            conclusion.answers.is_complete = false;
            let note = format!("{found} answers were found, but the limits left room to check and print only these.");
            conclusion.notes.push(note);
        }
        Ok(conclusion)
    }

    fn keep_answers_to_show(&self, finding: &mut Finding, bank: &Bank) {
        if self.options.count {
            // One proved answer shows that the query follows.
            finding.answers.retain(|answer| answer.step.is_some());
            finding.answers.truncate(1);
            return;
        }
        finding.answers.truncate(self.options.answers);
        if finding.answers.len() > 1 {
            finding.answers.truncate(printable_answers(finding, bank, &self.task.limits));
        }
    }

    /// `answers` says what is known of the list so far. It has no clauses yet.
    fn check(
        &self,
        engine: Engine,
        finding: &mut Finding,
        answers: Answers,
        bank: &mut Bank,
        limits: &Limits,
    ) -> Result<Conclusion, Refusal> {
        let satisfiable = if self.query.is_some() { Status::CounterSatisfiable } else { Status::Satisfiable };
        let (status, evidence) = match &finding.end {
            End::Refuted(root) => return self.check_proof(engine, finding, &[*root], answers, bank, limits),
            _ if !finding.answers.is_empty() => {
                let roots: Vec<StepId> = finding.answers.iter().filter_map(|answer| answer.step).collect();
                return self.check_proof(engine, finding, &roots, answers, bank, limits);
            }
            End::Model(interpretation) => match self.check_world(interpretation.clone(), bank, limits)? {
                Some(world) => {
                    let consistency = Consistency { worlds: vec![world], is_checked: true, ..Consistency::default() };
                    (satisfiable, Evidence::Consistency(consistency))
                }
                None => (Status::GaveUp, Evidence::None),
            },
            End::Stopped(stop) => ((*stop).into(), Evidence::None),
            _ if answers.is_complete => {
                let saturated = std::mem::take(&mut finding.saturated);
                (satisfiable, Evidence::Consistency(Consistency { saturated, ..Consistency::default() }))
            }
            _ => (Status::GaveUp, Evidence::None),
        };
        Ok(Conclusion::new(status, evidence, answers))
    }

    /// Checks the steps that lead from the statements to `roots`, which are the empty clause or answers.
    fn check_proof(
        &self,
        engine: Engine,
        finding: &Finding,
        roots: &[StepId],
        mut answers: Answers,
        bank: &mut Bank,
        limits: &Limits,
    ) -> Result<Conclusion, Refusal> {
        let (derivation, conclusions) = self.posed.justify(self.problem, &finding.derivation, roots);
        let negated_goals = derivation.failures().collect();
        let established =
            check::derivation_given(&derivation, &conclusions, self.assumptions(), &negated_goals, bank, limits)?;
        let status = match established {
            Established::Inconsistency if self.query.is_some() => Status::ContradictoryAxioms,
            Established::Inconsistency => Status::Unsatisfiable,
            Established::Query => Status::Theorem,
            // The answers shown are the checker's own reading of the proof.
            Established::Answers(proved) => {
                let unproved = finding.answers.iter().filter(|answer| answer.step.is_none());
                answers.clauses = proved.into_iter().chain(unproved.map(|answer| answer.clause.clone())).collect();
                Status::Theorem
            }
        };
        if answers.clauses.is_empty() {
            answers.count = answers.count.map(|_| 1);
            // From a contradiction, every value is an answer.
            answers.is_complete = self.query.is_none_or(|query| query.unknowns.is_empty());
        }
        let negations = self.check_negations(engine, &derivation, &negated_goals, bank, limits)?;
        let proof = Proof {
            derivation,
            conclusions,
            query: self.query.cloned(),
            is_checked: negations.are_checked,
            closure: negations.closure,
            denials: negations.denials,
            completeness: None,
        };
        Ok(Conclusion::new(status, Evidence::Proof(Box::new(proof)), answers))
    }

    /// Cuts a model of the clauses down to the user's symbols, and checks that the statements hold in it and the query
    /// does not. `None` if it cannot be cut down.
    pub fn check_world(
        &self,
        interpretation: Interpretation,
        bank: &Bank,
        limits: &Limits,
    ) -> Result<Option<World>, Refusal> {
        let vocabulary = self.problem.vocabulary(self.query, bank);
        let Some(interpretation) = model::restrict(interpretation, &vocabulary, bank) else { return Ok(None) };
        let query_holds = self.query.map(|_| false);
        check::model(&interpretation, self.assumptions(), query_holds, bank, limits)?;
        Ok(Some(World { interpretation, query_holds }))
    }
}

/// Drops each answer that is an instance of another. If a limit strikes meanwhile, the finding ends with that stop.
pub fn drop_subsumed_answers(finding: &mut Finding, bank: &Bank, limits: &Limits) {
    // Dropping, checking and printing each get a third of what is left.
    let meter = &mut limits.for_answers(3).meter();
    if let Err(stop) = answers::minimal(&mut finding.answers, |answer| answer.clause.clone(), bank, meter) {
        finding.end = End::Stopped(stop);
    }
}

/// How many of the answers there is time and memory to print, estimated from their sizes. The first is always printed.
fn printable_answers(finding: &Finding, bank: &Bank, limits: &Limits) -> usize {
    const NANOSECONDS_PER_SYMBOL: u128 = 100;
    const BYTES_PER_SYMBOL: usize = 16;
    let share = limits.for_answers(1);
    let by_time = share.remaining().map(|time| (time.as_nanos() / NANOSECONDS_PER_SYMBOL) as usize);
    let by_memory = share.memory_left().map(|bytes| bytes / BYTES_PER_SYMBOL);
    let Some(mut symbols_left) = by_time.into_iter().chain(by_memory).min() else { return finding.answers.len() };
    let size = |clause: &Clause| -> usize {
        clause.iter().map(|literal| bank.terms.size(literal.atom()).min(1_000_000) as usize).sum()
    };
    for (index, answer) in finding.answers.iter().enumerate() {
        // An answer is printed twice: in the list, and in its proof.
        match symbols_left.checked_sub(2 * size(&answer.clause)) {
            Some(rest) => symbols_left = rest,
            None => return index.max(1),
        }
    }
    finding.answers.len()
}
