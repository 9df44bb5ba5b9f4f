//! One question that needs Prolog's order, from its written goals to an outcome.
//!
//! This takes the place of the search and the check in `attempt.rs`. There are no clauses and no choice of engines.
//! The checker verifies the derivation of each answer. It cannot verify which solutions Prolog finds, so the verdict
//! is never called checked, and a note names what rests on the search.

mod messages;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::evidence::{Consistency, Evidence, Proof};
use super::outcome::{Answers, Explanation, Features, SearchSummary};
use super::program::locate;
use super::{Engine, Error, Observer, Options, Outcome, Progress, Solver, Status, explain};
use crate::check::{self, Assumptions, Established, Refusal};
use crate::cnf;
use crate::evidence::{Derivation, End, Finding, Rule, StepId};
use crate::horn::{self, OrderedQuery, OrderedRun, Procedures, Request, Tracing};
use crate::logic::{Bank, Body, Builtin, DistinctConstants, Limits, Place, Problem, Query, Task};
use crate::saturate::SECOND;
use crate::syntax::{Diagnostic, OrderedGoal, link_in_order};

/// Where no proofs are shown, this many answers still get one, for the checker.
const PROOFS_CHECKED_UNSEEN: usize = 100;

/// A question whose problem has the library for Prolog's order.
struct OrderedAttempt<'a> {
    problem: Arc<Problem>,
    query: Option<&'a Query>,
    options: &'a Options,
    /// The goal that makes the order matter.
    cause: &'a OrderedGoal,
    limits: &'a Limits,
}

/// Answers a query that reaches the goal `cause`.
pub fn attempt(
    solver: &Solver,
    mut bank: Bank,
    query: Option<Query>,
    cause: &OrderedGoal,
    limits: &Limits,
    observer: Observer,
) -> Result<Outcome, Error> {
    let options = solver.options;
    let problem = link_in_order(&solver.prepared.problem, &mut bank);
    let attempt = OrderedAttempt { problem: problem.clone(), query: query.as_ref(), options, cause, limits };
    if !matches!(options.engine, Engine::Auto | Engine::Sld) {
        return Err(
            attempt.refusal(&format!("the {} engine does not keep that order", options.engine), "use auto or sld")
        );
    }
    attempt.require_prolog_rules()?;
    let OrderedRun { mut finding, error, notices, tree } = attempt.run(&mut bank, observer)?;
    let mut notes = Vec::new();
    if let Some(error) = error {
        let error = attempt.error_at_table(&error, solver, &bank).unwrap_or_else(|| attempt.error(&error, &bank));
        if finding.answers.is_empty() {
            return Err(Error::Input(vec![error]));
        }
        notes.push(format!("The search for more answers ended at {}:{}: {}.", error.file, error.line, error.message));
    }
    let statistics = std::mem::take(&mut finding.statistics);
    let (status, evidence, answers) = match attempt.conclude(finding, &mut bank) {
        Ok(conclusion) => conclusion,
        Err(Refusal::Stopped(stop)) => (stop.into(), Evidence::None, Answers::default()),
        Err(refusal) => return Err(Error::Internal(format!("the checker refused a derivation: {refusal:?}"))),
    };
    if status.is_decided() {
        notes.insert(0, attempt.note_on_order(&evidence, &bank));
    }
    let warnings = notices.iter().map(|notice| attempt.warning(notice, &bank)).collect();
    let reason = "the query reaches a goal whose meaning depends on the order";
    Ok(explain::without_huge_proof(Outcome {
        evidence,
        answers,
        explanation: Explanation { sld_tree: tree, ..Explanation::default() },
        features: Features { has_builtins: true, is_in_prolog_order: true, ..Features::default() },
        search: SearchSummary { engine: Engine::Sld, reason, statistics, elapsed: Duration::ZERO },
        notes,
        warnings,
        ..Outcome::unknown(status, problem, bank, query, options)
    }))
}

/// A warning that Prolog may reach a `test` before its variables are bound, and so give other answers than `outcome`
/// has. The analysis that found the test errs on the safe side. So the query is first run briefly in Prolog's order,
/// and there is no warning if that gives the same answers.
pub fn warning_of_open_test(
    solver: &Solver,
    bank: Bank,
    outcome: &Outcome,
    test: &OrderedGoal,
    limits: &Limits,
) -> Option<Diagnostic> {
    if !outcome.status.is_decided() {
        return None;
    }
    let options = &Options { engine: Engine::Auto, trace: false, proofs: false, ..solver.options.clone() };
    let brief = limits.fraction(4).for_work(SECOND / 4);
    let in_order = attempt(&Solver { options, ..*solver }, bank, outcome.query.clone(), test, &brief, &mut |_, _| {});
    let answers = |outcome: &Outcome| outcome.each_answer().map(|answer| answer.to_string()).collect::<BTreeSet<_>>();
    let is_the_same = |other: Outcome| {
        let has_same_answers = match outcome.answers.count {
            Some(_) => other.answers.count == outcome.answers.count,
            None => answers(&other) == answers(outcome),
        };
        other.status == outcome.status && has_same_answers
    };
    if in_order.is_ok_and(is_the_same) {
        return None;
    }
    let message =
        format!("`{}` may be reached before its variables are bound, and Prolog may then answer otherwise", test.name);
    let hint = "here it waits for them; an earlier goal can succeed and leave a variable without a value";
    Some(Diagnostic { is_error: false, is_advice: true, ..locate(&outcome.problem, test.place, message, hint) })
}

impl OrderedAttempt<'_> {
    /// The error that the query needs Prolog's order, `but` cannot have it.
    fn refusal(&self, but: &str, hint: &str) -> Error {
        let message = format!("`{}` has a meaning only in Prolog's order, but {but}", self.cause.name);
        Error::Input(vec![locate(&self.problem, self.cause.place, message, hint)])
    }

    /// The rules of Datalog and clingo have no order. If the goal that commits is in such a file, that file is Prolog.
    fn require_prolog_rules(&self) -> Result<(), Error> {
        let has_no_order = |place: &Place| {
            let name = self.problem.files[place.file as usize].to_lowercase();
            (name.ends_with(".lp") || name.ends_with(".dl"))
                && self.cause.place.is_none_or(|cause| cause.file != place.file)
        };
        let mut places = self.problem.linkage.iter().flat_map(|linkage| linkage.rules.iter()).map(|rule| rule.place);
        let Some(Place { file, line, .. }) = places.find(has_no_order) else { return Ok(()) };
        let but =
            format!("the rule at {}:{line} may be Datalog's, which has no order", self.problem.files[file as usize]);
        Err(self.refusal(&but, "if that file is Prolog, give it the suffix .pl; to count answers, use `--count`"))
    }

    fn run(&self, bank: &mut Bank, observer: Observer) -> Result<OrderedRun, Error> {
        let procedures = Procedures::new(&self.problem, bank).map_err(|statement| {
            self.refusal(&format!("the statement at {} is no fact or rule", self.problem.cite(statement)), "")
        })?;
        let body = self.query.map(|query| self.body_of(query, bank)).transpose()?;
        let negation = self.query.map(|query| cnf::negate(query, bank));
        let query = match (self.query, &body, &negation) {
            (Some(Query { body: formula, unknowns, place, .. }), Some(body), Some((negation, answer))) => {
                Some(OrderedQuery { body, formula, unknowns, negation, answer: *answer, place: *place })
            }
            _ => None,
        };
        // One more answer is sought than is shown, to know whether there are more.
        let most = self.options.most_answers();
        let proofs = if self.options.shows_proof() { most } else { most.min(PROOFS_CHECKED_UNSEEN) };
        let request = Request { wanted: most.saturating_add(1), proofs, ..Request::plain(u64::MAX, self.limits) };

        let distinct = &DistinctConstants::default();
        let task = Task { knowledge: &[], goal: &[], distinct, answer: None, wanted: 0, limits: self.limits.clone() };
        let mut observer = |bank: &Bank, event| observer(bank, Progress::Horn(&task, event));
        let mut watch = Tracing { observer: None, every_step: self.options.trace, depth: self.options.depth };
        if self.options.engine == Engine::Sld || self.options.trace {
            watch.observer = Some(&mut observer);
        }
        let draws = self.options.draws && self.options.engine == Engine::Sld;
        Ok(horn::run_in_order(procedures, query.as_ref(), bank, &request, draws, &mut watch))
    }

    /// The goals of the query. One in logic's notation must be made of atoms, "and" and "or".
    fn body_of(&self, query: &Query, bank: &Bank) -> Result<Body, Error> {
        if let Some(written) = &query.written {
            return Ok(written.body.clone());
        }
        let mut has_negation = false;
        query.body.for_each_atom(&mut |atom| {
            has_negation |= matches!(bank.signature.builtin(bank.terms.symbol(atom)), Some(Builtin::Fails(_)));
        });
        let body = Body::of_formula(&query.body).filter(|_| !has_negation);
        body.ok_or_else(|| self.refusal("the query is no goal of Prolog's", "write it with `,`, `;` and `\\+`"))
    }

    fn conclude(&self, mut finding: Finding, bank: &mut Bank) -> Result<(Status, Evidence, Answers), Refusal> {
        let found = finding.answers.len();
        let mut answers = Answers {
            count: self.options.count.then_some(found),
            is_complete: matches!(finding.end, End::Exhausted) && found <= self.options.most_answers(),
            ..Answers::default()
        };
        finding.answers.truncate(if self.options.count { 1 } else { self.options.answers.max(1) });
        let conclusions: Vec<StepId> = match finding.end {
            End::Refuted(step) => vec![step],
            _ if found > 0 => finding.answers.iter().filter_map(|answer| answer.step).collect(),
            End::Stopped(stop) => return Err(stop.into()),
            _ => {
                let status = if self.query.is_some() { Status::CounterSatisfiable } else { Status::Satisfiable };
                return Ok((status, Evidence::Consistency(Consistency::default()), answers));
            }
        };
        let (derivation, conclusions) = finding.derivation.needed_for(&conclusions);
        let status = match self.check(&derivation, &conclusions, bank)? {
            Established::Inconsistency if self.query.is_some() => Status::ContradictoryAxioms,
            Established::Inconsistency => Status::Unsatisfiable,
            Established::Query | Established::Answers(_) => Status::Theorem,
        };
        answers.clauses = finding.answers.into_iter().map(|answer| answer.clause).collect();
        if answers.clauses.is_empty() {
            answers.count = answers.count.map(|_| 1);
            answers.is_complete = self.query.is_none_or(|query| query.unknowns.is_empty());
        }
        let proof = Proof {
            derivation,
            conclusions,
            query: self.query.cloned(),
            is_checked: false,
            closure: None,
            denials: Vec::new(),
            completeness: None,
        };
        Ok((status, Evidence::Proof(Box::new(proof)), answers))
    }

    fn check(&self, derivation: &Derivation, conclusions: &[StepId], bank: &mut Bank) -> Result<Established, Refusal> {
        let given = Assumptions { problem: &self.problem, query: self.query, distinct: &DistinctConstants::default() };
        let searched = derivation.atoms_by(Rule::Search).collect();
        check::derivation_given(derivation, conclusions, given, &searched, bank, &self.limits.for_answers(1))
    }
}
