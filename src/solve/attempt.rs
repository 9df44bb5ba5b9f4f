//! One question, from its clauses to a checked outcome.
//!
//! [`attempt`] goes through the phases in order. Each phase returns a value, and the outcome is built from those at
//! the end.
//!
//! | Phase | File | Returns |
//! |---|---|---|
//! | pose the question | `cnf` | the clauses of the negated query |
//! | review a logic program | `review.rs` | warnings, or a refusal |
//! | search | `route/` | what an engine found |
//! | check | `conclude.rs`, `closure.rs` | the verdict, with its evidence and answers |
//! | explain | `explain.rs` | a readable model, reasons for failure, notes |
//!
//! A query that reaches a cut or the like goes to `in_order/` instead.

use std::time::Duration;

use web_time::Instant;

use super::conclude::Conclusion;
use super::outcome::{Features, SearchSummary};
use super::review::{PREMATURE, refuse_distinct_objects, refuse_negation_as_failure, review};
use super::route::{Routed, Router};
use super::{Error, Observer, Options, Outcome, Prepared, ProgramSource, Solver, explain, in_order};
use crate::check::Assumptions;
use crate::cnf::QueryClauses;
use crate::evidence::End;
use crate::horn::{NotHorn, Program};
use crate::logic::{Bank, Limits, Problem, Query, Task};
use crate::syntax::{Diagnostic, analyse_order, link};

/// What the phases of one question share. The bank is passed beside it, as most phases add terms.
pub struct Attempt<'a> {
    pub prepared: &'a Prepared,
    pub options: &'a Options,
    /// The knowledge base, with the library predicates that a logic program calls.
    pub problem: &'a Problem,
    pub query: Option<&'a Query>,
    pub posed: &'a QueryClauses<'a>,
    pub task: &'a Task<'a>,
    /// The clauses as Horn rules, or the reason why they are not Horn.
    pub program: Result<&'a Program<'a>, NotHorn>,
    /// The work that checking a closure may take, if one is wanted.
    pub closure_budget: Option<u64>,
    /// Some goal is a built-in predicate of Prolog, whose meaning only the Horn engines know.
    pub calls_builtins: bool,
}

/// Whether `query` follows or, with none, whether the statements are consistent.
pub fn attempt(
    solver: &Solver,
    mut bank: Bank,
    query: Option<Query>,
    limits: &Limits,
    observer: Observer,
) -> Result<Outcome, Error> {
    let Solver { prepared, options, .. } = *solver;
    let problem = link(&prepared.problem, query.as_ref(), &mut bank);
    refuse_distinct_objects(&problem, &bank)?;
    let order = analyse_order(&problem, query.as_ref(), &[], &bank);
    if let Some(cause) = &order.committing {
        return in_order::attempt(solver, bank, query, cause, limits, observer);
    }
    let distinct = prepared.distinctions(query.as_ref(), &bank, options.unique_names);
    let posed = match prepared.clausal.pose(&problem, query.as_ref(), &mut bank, limits) {
        Ok(posed) => posed,
        Err(stop) => return Ok(Outcome::unknown(stop.into(), problem, bank, query, options)),
    };
    // One more answer is sought than is shown, to know whether there are more.
    let task = posed.task(&distinct, options.most_answers().saturating_add(1), limits);
    let program = match &prepared.rules {
        Ok(rules) => Program::new(rules, &mut bank, &task),
        Err(cause) => Err(*cause),
    };
    let calls_impure = problem.linkage.as_ref().is_some_and(|linkage| linkage.calls_impure(&bank.signature));
    let attempt = Attempt {
        prepared,
        options,
        problem: &problem,
        query: query.as_ref(),
        posed: &posed,
        task: &task,
        program: program.as_ref().map_err(|cause| *cause),
        closure_budget: solver.closure_budget(&bank),
        calls_builtins: prepared.clausal.has_builtins || posed.goal.has_builtins || calls_impure,
    };

    let warnings = attempt.review(&bank)?;
    // The review's warnings about the order of goals are the surer ones.
    let open_test = order.open_test.filter(|_| !warnings.iter().any(|warning| warning.message.ends_with(PREMATURE)));
    let untouched = open_test.map(|test| (test, bank.clone()));
    let features = attempt.features(&bank);
    let (Routed { engine, mut finding, reason, repeating_goal }, caveat) = attempt.search(&mut bank, observer)?;

    let mut statistics = vec![("input clauses", attempt.clause_count() as u64)];
    statistics.append(&mut finding.statistics);
    let checking_began = Instant::now();
    let mut conclusion = attempt.conclude(engine, finding, &mut bank)?;
    statistics.push(("microseconds checking", checking_began.elapsed().as_micros() as u64));

    let explanation = attempt.explain(&mut conclusion, engine, repeating_goal, &mut bank)?;
    let Conclusion { status, evidence, answers, notes } = conclusion;
    let mut outcome = Outcome {
        bank,
        problem,
        query,
        query_name: "query",
        options: options.clone(),
        status,
        evidence,
        answers,
        explanation,
        features,
        search: SearchSummary { engine, reason, statistics, elapsed: Duration::ZERO },
        notes: caveat.into_iter().chain(notes).collect(),
        warnings,
        doubts: Vec::new(),
    };
    if let Some((test, bank)) = untouched {
        outcome.warnings.extend(in_order::warning_of_open_test(solver, bank, &outcome, &test, limits));
    }
    Ok(explain::without_huge_proof(outcome))
}

impl<'a> Attempt<'a> {
    pub fn clause_count(&self) -> usize {
        self.task.knowledge.len() + self.task.goal.len()
    }

    /// What the checker may assume.
    pub fn assumptions(&self) -> Assumptions<'a> {
        Assumptions { problem: self.problem, query: self.query, distinct: self.task.distinct }
    }

    fn source(&self) -> ProgramSource<'a> {
        ProgramSource { problem: self.problem, task: self.task, query: self.query.and_then(|query| query.place) }
    }

    /// The Horn rules, if the input is written as a logic program.
    fn logic_program(&self, bank: &Bank) -> Option<&'a Program<'a>> {
        self.program.ok().filter(|_| bank.signature.programming.is_some())
    }

    /// Refuses a logic program that cannot be run, and warns where Prolog would run it otherwise.
    fn review(&self, bank: &Bank) -> Result<Vec<Diagnostic>, Error> {
        if let Some(program) = self.logic_program(bank) {
            return review(self.source(), program, self.posed, bank);
        }
        if let Err(cause) = self.program
            && self.calls_builtins
        {
            refuse_negation_as_failure(self.source(), cause, bank)?;
        }
        Ok(Vec::new())
    }

    fn features(&self, bank: &Bank) -> Features {
        let program = self.logic_program(bank);
        Features {
            has_equality: self.prepared.clausal.has_equality || self.posed.goal.has_equality,
            has_builtins: self.calls_builtins && program.is_some_and(|program| program.has_builtins),
            is_closed_world: program.is_some_and(|program| program.has_negation),
            is_in_prolog_order: false,
        }
    }

    /// Runs the engines. Also returns a note for the reader, if their result had to be weakened.
    fn search(&self, bank: &mut Bank, observer: Observer) -> Result<(Routed, Option<String>), Error> {
        let router = Router {
            bank,
            source: self.source(),
            options: self.options,
            closure_budget: self.closure_budget,
            calls_builtins: self.calls_builtins,
            observer,
        };
        let mut routed = router.run(self.program)?;
        // To the other engines a built-in is just some predicate. What they prove holds, but not what they fail to.
        let finding = &mut routed.finding;
        if self.calls_builtins && !routed.engine.is_horn() && matches!(finding.end, End::Exhausted | End::Model(_)) {
            finding.end = if finding.answers.is_empty() { End::GaveUp } else { End::Enough };
            let caveat = "This is asked as first-order logic, which does not know Prolog's built-in predicates.";
            return Ok((routed, Some(caveat.into())));
        }
        Ok((routed, None))
    }
}
