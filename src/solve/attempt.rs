//! One question, from clauses to a checked outcome.

use std::sync::Arc;
use web_time::Instant;

use super::route::{Routed, Router};
use super::{Engine, Error, Options, Outcome, Prepared, ProgramSource, Progress, Proof, Status, World, remarks};
use crate::check::{self, Established, Premises, Refusal};
use crate::cnf::Posed;
use crate::evidence::{End, Finding, Interpretation, StepId, answers};
use crate::horn::{self, Program};
use crate::logic::{Bank, Distinctions, Limits, Linkage, Query, Task};
use crate::model;
use crate::syntax::link;

/// What the phases of one question share.
pub struct Attempt<'a> {
    pub prepared: &'a Prepared,
    pub posed: &'a Posed<'a>,
    pub task: &'a Task<'a>,
    pub program: Option<&'a Program<'a>>,
    /// The work that checking a closure may take, if one is wanted.
    pub closure_budget: Option<u64>,
}

pub fn attempt(
    (prepared, closure_budget): (&Prepared, Option<u64>),
    mut bank: Bank,
    query: Option<Query>,
    options: &Options,
    limits: &Limits,
    observer: &mut dyn FnMut(&Bank, Progress),
) -> Result<Outcome, Error> {
    let (problem, distinct) = (
        &link(&prepared.problem, query.as_ref(), &mut bank),
        prepared.distinctions(query.as_ref(), &bank, options.unique_names),
    );
    let mut outcome = Outcome::new(problem.clone(), bank, query, options);
    let posed = match prepared.clausal.pose(problem, outcome.query.as_ref(), &mut outcome.bank, limits) {
        Ok(posed) => posed,
        Err(stop) => return Ok(Outcome { status: stop.into(), ..outcome }),
    };
    // One more than is shown, to know whether there are more.
    let most = if options.count { usize::MAX } else { options.answers };
    let task = posed.task(&distinct, most.saturating_add(1), limits);
    let program =
        prepared.rules.as_ref().map_err(|cause| *cause).and_then(|rules| Program::new(rules, &mut outcome.bank, &task));
    let rules = ProgramSource { problem, task: &task, query: outcome.query.as_ref().and_then(|query| query.place) };
    let (bank, is_impure) = (&outcome.bank, |linkage: &Arc<Linkage>| linkage.calls_impure(&outcome.bank.signature));
    // Only the Horn engines know what a built-in means. The others can prove, but not refute.
    let is_beyond_logic =
        prepared.clausal.has_builtins || posed.goal.has_builtins || problem.linkage.as_ref().is_some_and(is_impure);
    match &program {
        Ok(program) if bank.signature.programming.is_some() => {
            outcome.warnings = rules.review(program, &posed, bank)?;
            (outcome.has_builtins, outcome.is_closed_world) =
                (program.has_builtins && is_beyond_logic, program.has_negation);
        }
        Err(cause) if is_beyond_logic => rules.refuse_mixture(*cause, bank)?,
        _ => {}
    }
    let attempt = Attempt { prepared, posed: &posed, task: &task, program: program.as_ref().ok(), closure_budget };
    let Routed { engine, mut finding, reason, repeating } =
        Router { bank: &mut outcome.bank, rules, options, closure_budget, is_beyond_logic, observer }.run(&program)?;
    if is_beyond_logic
        && !matches!(engine, Engine::Sld | Engine::Tabled | Engine::Forward)
        && matches!(finding.end, End::Exhausted | End::Model(_))
    {
        finding.end = if finding.answers.is_empty() { End::GaveUp } else { End::Enough };
        outcome
            .notes
            .push("This is asked as first-order logic, which does not know Prolog's built-in predicates.".into());
    }
    outcome.statistics.push(("input clauses", (task.knowledge.len() + task.goal.len()) as u64));
    outcome.statistics.append(&mut finding.statistics);
    (outcome.engine, outcome.reason, outcome.repeating) = (engine, reason, repeating);
    outcome.has_equality = prepared.clausal.has_equality || posed.goal.has_equality;

    let start = Instant::now();
    let acceptance = attempt.conclude(&mut outcome, &mut finding, most).and_then(|()| match &program {
        Ok(program) => attempt.certify(&mut outcome, program, finding.closure.take()),
        Err(_) => Ok(()),
    });
    outcome.statistics.push(("microseconds checking", start.elapsed().as_micros() as u64));
    match acceptance {
        Ok(()) | Err(Refusal::Unfit) => {}
        Err(Refusal::Stopped(stop)) => (outcome.status, outcome.complete, outcome.count) = (stop.into(), false, None),
        Err(Refusal::Wrong(step, reason)) => {
            let what = step.map_or("its evidence".into(), |step| format!("step {} of its proof", step.index() + 1));
            return Err(Error::Internal(format!(
                "the {engine} engine claimed a result, but the checker refused {what}: {reason}"
            )));
        }
    }
    if matches!(outcome.status, Status::CounterSatisfiable | Status::Satisfiable) {
        remarks::add_input_to_saturation(&mut outcome, &task);
        let wants_more = options.engine != Engine::Models && !options.count && options.illustrate;
        let was_sought =
            wants_more && remarks::illustrate(&mut outcome, &task, program.as_ref().ok(), !is_beyond_logic)?;
        remarks::say_what_it_rests_on(&mut outcome, was_sought || engine == Engine::Models, program.is_ok());
    } else if options.verify && outcome.complete && !outcome.answers.is_empty() && !outcome.is_complete_checked {
        outcome.notes.push("That there are no more answers could not be checked.".into());
    }
    if outcome.proof.is_some() && !outcome.checked {
        let remedy = if options.verify { "" } else { " `--verify` tries harder." };
        outcome.notes.push(format!(
            "Each step is checked, but not that its negated goals fail: no closure was had within the limits.{remedy}"
        ));
    }
    remarks::note_witnesses(&mut outcome, &posed);
    if let (Ok(program), Engine::Sld, true) = (&program, options.engine, options.draws) {
        outcome.sld_tree = horn::sld_tree(program, &mut outcome.bank, options.depth);
    }
    remarks::withhold_huge_proof(&mut outcome);
    Ok(outcome)
}

/// How many of the answers there is time and room to print. The first is always printed.
fn printable(finding: &Finding, bank: &Bank, limits: &Limits) -> usize {
    const NANOSECONDS_PER_SYMBOL: u128 = 100;
    const BYTES_PER_SYMBOL: usize = 16;
    let share = limits.for_answers(1);
    let by_time = share.remaining().map(|time| (time.as_nanos() / NANOSECONDS_PER_SYMBOL) as usize);
    let mut left = by_time.into_iter().chain(share.room().map(|bytes| bytes / BYTES_PER_SYMBOL)).min();
    let fits = |answer: &&crate::evidence::Answer| {
        let symbols: usize =
            answer.clause.iter().map(|literal| bank.terms.size(literal.atom()).min(1_000_000) as usize).sum();
        left.as_mut().is_none_or(|left| left.checked_sub(2 * symbols).map(|rest| *left = rest).is_some())
    };
    finding.answers.iter().take_while(fits).count().max(1)
}

impl Attempt<'_> {
    /// Gives the outcome at most `most` answers, or as many as the limits allow, and its verdict.
    fn conclude(&self, outcome: &mut Outcome, finding: &mut Finding, most: usize) -> Result<(), Refusal> {
        let (limits, is_count) = (&self.task.limits, outcome.options.count);
        if !matches!(outcome.engine, Engine::Forward | Engine::Tabled) && finding.answers.len() > 1 {
            let meter = &mut limits.for_answers(3).meter();
            if let Err(stop) =
                answers::minimal(&mut finding.answers, |answer| answer.clause.clone(), &outcome.bank, meter)
            {
                finding.end = End::Stopped(stop);
            }
        }
        let found = finding.count.unwrap_or(finding.answers.len());
        outcome.count = is_count.then_some(found);
        outcome.complete = !matches!(finding.end, End::Enough | End::GaveUp | End::Stopped(_)) && found <= most;
        if is_count {
            finding.answers.retain(|answer| answer.step.is_some());
        }
        finding.answers.truncate(if is_count { 1 } else { most });
        if finding.answers.len() > 1 {
            finding.answers.truncate(printable(finding, &outcome.bank, limits));
        }
        let grace = || if found > 1 { limits.for_answers(1) } else { limits.with_grace() };
        let mut acceptance = outcome.accept(finding, self, &grace());
        if matches!(acceptance, Err(Refusal::Stopped(_))) && finding.answers.len() > 1 {
            finding.answers.retain(|answer| answer.step.is_some());
            finding.answers.truncate(1.max(finding.answers.len() / 20));
            acceptance = outcome.accept(finding, self, &grace());
        }
        if !is_count && (1..found.min(most)).contains(&outcome.answers.len()) {
            outcome.complete = false;
            outcome
                .notes
                .push(format!("{found} answers were found, but the limits left room to check and print only these."));
        }
        acceptance
    }
}

impl Outcome {
    /// Takes its verdict from an engine's finding, once the checker has accepted the evidence.
    fn accept(&mut self, finding: &mut Finding, attempt: &Attempt, limits: &Limits) -> Result<(), Refusal> {
        let (posed, distinct) = (attempt.posed, attempt.task.distinct);
        let satisfiable = if self.query.is_some() { Status::CounterSatisfiable } else { Status::Satisfiable };
        let roots: Vec<StepId> = match &finding.end {
            End::Refuted(root) => vec![*root],
            _ if !finding.answers.is_empty() => finding.answers.iter().filter_map(|answer| answer.step).collect(),
            End::Model(interpretation) => {
                self.add_world(interpretation.clone(), distinct, limits)?;
                self.status = if self.worlds.is_empty() { Status::GaveUp } else { satisfiable };
                return Ok(());
            }
            end => {
                self.status = if let End::Stopped(stop) = end {
                    (*stop).into()
                } else if self.complete {
                    satisfiable
                } else {
                    Status::GaveUp
                };
                self.saturated = std::mem::take(&mut finding.saturated);
                return Ok(());
            }
        };
        let (derivation, conclusions) = posed.justify(&self.problem, &finding.derivation, &roots);
        let given = Premises { problem: &self.problem, query: self.query.as_ref(), distinct };
        let failures = derivation.failures().collect();
        self.status =
            match check::derivation_given(&derivation, &conclusions, given, &failures, &mut self.bank, limits)? {
                Established::Inconsistency if self.query.is_some() => Status::ContradictoryAxioms,
                Established::Inconsistency => Status::Unsatisfiable,
                Established::Query => Status::Theorem,
                // The answers shown are the checker's own reading of the proof.
                Established::Answers(proved) => {
                    let unproved = finding.answers.iter().filter(|answer| answer.step.is_none());
                    self.answers = proved.into_iter().chain(unproved.map(|answer| answer.clause.clone())).collect();
                    Status::Theorem
                }
            };
        if self.answers.is_empty() {
            self.count = self.count.map(|_| 1);
            // From a contradiction, every value is an answer.
            self.complete = self.query.as_ref().is_none_or(|query| query.unknowns.is_empty());
        }
        let mut proof =
            Proof { derivation, conclusions, query: self.query.clone(), closure: None, denials: Vec::new() };
        self.checked = failures.is_empty() || attempt.certify_failures(self, &mut proof, &failures, limits)?;
        self.proof = Some(proof);
        Ok(())
    }

    /// Shows a model of the statements in which the query fails, if the checker agrees that it is one.
    pub(super) fn add_world(
        &mut self,
        interpretation: Interpretation,
        distinct: &Distinctions,
        limits: &Limits,
    ) -> Result<(), Refusal> {
        let given = Premises { problem: &self.problem, query: self.query.as_ref(), distinct };
        let vocabulary = given.problem.vocabulary(given.query, &self.bank);
        if let Some(interpretation) = model::restrict(interpretation, &vocabulary, &self.bank) {
            let query_holds = self.query.as_ref().map(|_| false);
            check::model(&interpretation, given, query_holds, &self.bank, limits)?;
            (self.checked, self.worlds) = (true, vec![World { interpretation, query_holds }]);
        }
        Ok(())
    }
}
