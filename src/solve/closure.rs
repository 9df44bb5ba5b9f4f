//! Checking that Horn rules give nothing more.
//!
//! A proof can show that an atom follows, but not that it does not. The evidence for that is a *closure*: a set of
//! atoms to which no rule can add another. It backs three claims: "the query does not follow", "these are all the
//! answers", and each `\+ goal` in a proof. A closure can be as large as the least model, so its check has a budget.

use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::conclude::Conclusion;
use super::evidence::{Closed, Evidence};
use super::outcome::Answers;
use super::{Engine, Options};
use crate::check::saved::tuples;
use crate::check::{self, Refusal};
use crate::evidence::{Closure, Derivation, Status};
use crate::horn::{self, Failure, Program, Request, Tracing};
use crate::logic::{Bank, Clause, Limits, Term};

/// A check of this much work, some hundredths of a second, is always made.
const BASE_BUDGET: u64 = 2_000_000;
/// Half of the work that it takes to read a fact.
const BUDGET_PER_STATEMENT: u64 = 100;
/// A closure with more atoms and calls than this is saved only under `--verify`.
const MOST_SAVED: usize = 10_000;

/// The work that a check may take, beyond half of the work of the search. The first question on a knowledge base has
/// waited for it to be read, so a check in proportion to that is not noticed.
pub fn budget(options: &Options, statements: usize, is_first_question: bool) -> u64 {
    if options.verify {
        u64::MAX
    } else if is_first_question {
        BASE_BUDGET + BUDGET_PER_STATEMENT * statements as u64
    } else {
        BASE_BUDGET
    }
}

/// What is known of the goals that a proof takes to fail.
#[derive(Default)]
pub struct Negations {
    pub are_checked: bool,
    /// The closure that shows it, if that is small enough to save.
    pub closure: Option<Closure>,
    /// Each goal, with the reason why it fails.
    pub denials: Vec<(Term, Failure)>,
}

/// A closure that is unfit for the checker, or too large for the limits, leaves a claim unchecked. That is no error.
fn unless_uncheckable<T>(verdict: Result<T, Refusal>) -> Result<Option<T>, Refusal> {
    match verdict {
        Err(Refusal::Unfit | Refusal::Stopped(_)) => Ok(None),
        verdict => verdict.map(Some),
    }
}

impl Attempt<'_> {
    /// The checker reads the statements as they were written, and so knows no names that the clausifier has made.
    fn has_definitions(&self) -> bool {
        self.prepared.clausal.has_definitions || self.posed.goal.has_definitions
    }

    fn is_worth_saving(&self, closure: &Closure, most: usize) -> bool {
        self.options.verify || closure.calls.len() + closure.atoms.len() <= most
    }

    /// Checks that the negated goals of a proof fail. They are asked again, whichever engine found the proof.
    pub fn check_negations(
        &self,
        engine: Engine,
        derivation: &Derivation,
        goals: &FxHashSet<Term>,
        bank: &mut Bank,
        limits: &Limits,
    ) -> Result<Negations, Refusal> {
        if goals.is_empty() {
            return Ok(Negations { are_checked: true, ..Negations::default() });
        }
        let (Ok(program), Some(budget), Ok(theory)) = (self.program, self.closure_budget, &self.prepared.theory) else {
            return Ok(Negations::default());
        };
        // An engine that works backward has asked these goals already, so asking again at most doubles its work.
        let work = if engine == Engine::Forward { budget.saturating_mul(4) } else { u64::MAX };
        let in_order: Vec<Term> = derivation.failures().collect();
        let Some((closure, denials)) = horn::justify_negations(program, &in_order, bank, &Request::plain(work, limits))
        else {
            return Ok(Negations::default());
        };
        let are_checked = !self.has_definitions()
            && unless_uncheckable(check::failures(&closure, theory, self.problem, goals, bank, &mut limits.meter()))?
                .is_some();
        let is_saved = are_checked && self.is_worth_saving(&closure, 10 * MOST_SAVED);
        Ok(Negations { are_checked, closure: is_saved.then_some(closure), denials })
    }

    /// Adds a checked closure to a conclusion that says "does not follow" or "no more answers", if the budget allows.
    /// `found` is the closure that the engine left, if it left one, with the work that its search took.
    pub fn with_closure(
        &self,
        mut conclusion: Conclusion,
        engine: Engine,
        found: Option<(Closure, u64)>,
        bank: &mut Bank,
    ) -> Result<Conclusion, Refusal> {
        let Conclusion { status, evidence, answers, .. } = &mut conclusion;
        let lacks_model = matches!(evidence, Evidence::Consistency(consistency) if consistency.worlds.is_empty());
        let is_whole_list = *status == Status::Theorem && answers.is_complete && !answers.clauses.is_empty();
        if !lacks_model && !is_whole_list {
            return Ok(conclusion);
        }
        let Some((closure, all_answers)) = self.checked_closure(engine, found, bank)? else { return Ok(conclusion) };
        if !agree(answers, is_whole_list, &all_answers, bank) {
            return Err(Refusal::Wrong(None, "the rules have other answers".into()));
        }
        answers.is_complete_checked = is_whole_list;
        let is_saved = self.options.proofs && self.is_worth_saving(&closure, MOST_SAVED);
        let saved = is_saved.then(|| Closed { closure, bank: bank.clone(), is_of_negation: false });
        match evidence {
            Evidence::Proof(proof) => {
                proof.is_checked = true;
                proof.completeness = saved;
            }
            Evidence::Consistency(consistency) => {
                consistency.is_checked = true;
                consistency.closures.extend(saved);
            }
            Evidence::None => {}
        }
        Ok(conclusion)
    }

    /// A closure that the checker has accepted, and all the answers that the checker reads from it.
    fn checked_closure(
        &self,
        engine: Engine,
        found: Option<(Closure, u64)>,
        bank: &mut Bank,
    ) -> Result<Option<(Closure, Vec<Clause>)>, Refusal> {
        let (Ok(program), Some(budget)) = (self.program, self.closure_budget) else { return Ok(None) };
        if self.has_definitions() {
            return Ok(None);
        }
        let Some((closure, search_work)) = found.or_else(|| self.seek_closure(engine, program, budget, bank)) else {
            return Ok(None);
        };
        let Ok(theory) = &self.prepared.theory else { return Ok(None) };
        let witnesses = [&self.prepared.clausal.witnesses[..], &self.posed.goal.witnesses].concat();
        let closure = Closure { witnesses, ..closure };
        let meter = &mut self.task.limits.for_work(budget.saturating_add(search_work / 2)).meter();
        let all_answers = unless_uncheckable(check::closure(&closure, theory, self.problem, self.query, bank, meter))?;
        Ok(all_answers.map(|all_answers| (closure, all_answers)))
    }

    /// Only forward chaining and tabling leave a closure. After another engine, one of them is asked the query again.
    fn seek_closure(&self, engine: Engine, program: &Program, budget: u64, bank: &mut Bank) -> Option<(Closure, u64)> {
        let has_tried = matches!(engine, Engine::Forward | Engine::Tabled);
        let is_worth_asking = self.options.verify || engine == Engine::Sld || program.is_function_free;
        if has_tried || !is_worth_asking {
            return None;
        }
        let suits_forward = program.is_relational && program.is_function_free && !program.has_bound_query(&bank.terms);
        let run = if suits_forward { horn::forward } else { horn::tabled };
        let request = Request {
            count_only: true,
            closure_budget: Some(budget),
            ..Request::plain(budget / 2, &self.task.limits.for_work(budget / 2))
        };
        run(program, bank, &request, &mut Tracing::default()).ok()?.closure
    }
}

/// Whether the engine's answers are those that the checker has read from the closure.
fn agree(claimed: &Answers, is_whole_list: bool, all_answers: &[Clause], bank: &mut Bank) -> bool {
    if let Some(count) = claimed.count
        && is_whole_list
    {
        return count == all_answers.len();
    }
    let atoms: FxHashSet<Term> = all_answers.iter().map(|answer| answer.numbered(&mut bank.terms)[0].atom()).collect();
    // The checker has an answer predicate of its own.
    let predicate = atoms.iter().next().map(|&atom| bank.terms.symbol(atom));
    atoms.len() == claimed.clauses.len()
        && claimed.clauses.iter().all(|answer| match (&tuples(answer, bank)[..], predicate) {
            ([values], Some(predicate)) => bank.terms.find(predicate, values).is_some_and(|atom| atoms.contains(&atom)),
            _ => false,
        })
}
