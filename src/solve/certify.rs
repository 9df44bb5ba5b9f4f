//! Evidence that Horn rules give nothing more: for "does not follow", for a complete list and for a count.

use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::{Closed, Engine, Options, Outcome, Proof, Status};
use crate::check::saved::tuples;
use crate::check::{self, Refusal};
use crate::evidence::Closure;
use crate::horn::{self, Program, Request, Watch};
use crate::logic::{Limits, Term};

/// Any check of this much work, some hundredths of a second, is made.
const SMALL: u64 = 2_000_000;
/// Half of what it takes to read a fact.
const PER_STATEMENT: u64 = 100;
/// A larger closure is saved only on request.
const MOST_SAVED: usize = 10_000;

/// The work that a check may take beyond half of the search's. Only the first question has waited for the reading.
pub fn closure_budget(options: &Options, statements: usize, is_first: bool) -> u64 {
    if options.verify { u64::MAX } else { SMALL + if is_first { PER_STATEMENT * statements as u64 } else { 0 } }
}

impl Attempt<'_> {
    /// Says whether it is now checked that the proof's negated goals fail. They are asked again, whichever engine found it.
    pub fn certify_failures(
        &self,
        outcome: &mut Outcome,
        proof: &mut Proof,
        failures: &FxHashSet<Term>,
        limits: &Limits,
    ) -> Result<bool, Refusal> {
        let (Some(program), Some(closure_budget), Ok(theory)) =
            (self.program, self.closure_budget, &self.prepared.theory)
        else {
            return Ok(false);
        };
        // The engines that work backward have done as much before.
        let work = if outcome.engine == Engine::Forward { closure_budget.saturating_mul(4) } else { u64::MAX };
        let (negations, bank): (Vec<Term>, _) = (proof.derivation.failures().collect(), &mut outcome.bank);
        let Some((closure, denials)) = horn::deny(program, &negations, bank, &Request::plain(work, limits)) else {
            return Ok(false);
        };
        proof.denials = denials;
        if self.prepared.clausal.has_definitions || self.posed.goal.has_definitions {
            return Ok(false);
        }
        match check::failures(&closure, theory, &outcome.problem, failures, bank, &mut limits.meter()) {
            Err(Refusal::Unfit | Refusal::Stopped(_)) => return Ok(false),
            verdict => verdict?,
        }
        proof.closure =
            (outcome.options.verify || closure.calls.len() + closure.atoms.len() <= 10 * MOST_SAVED).then_some(closure);
        Ok(true)
    }

    /// `found` is the closure of the engine that gave the outcome, if it has one.
    pub fn certify(
        &self,
        outcome: &mut Outcome,
        program: &Program,
        found: Option<(Closure, u64)>,
    ) -> Result<(), Refusal> {
        let (stated, goal, limits) = (&self.prepared.clausal, &self.posed.goal, &program.task.limits);
        let is_open =
            matches!(outcome.status, Status::CounterSatisfiable | Status::Satisfiable) && outcome.worlds.is_empty();
        let is_listing = outcome.status == Status::Theorem && outcome.complete && !outcome.answers.is_empty();
        let Some(closure_budget) =
            self.closure_budget.filter(|_| (is_open || is_listing) && !stated.has_definitions && !goal.has_definitions)
        else {
            return Ok(());
        };
        // The other engines leave no closure, so the question is put again.
        let is_worth_asking = outcome.options.verify || outcome.engine == Engine::Sld || program.is_function_free;
        let again = |outcome: &mut Outcome| {
            let request = Request {
                count_only: true,
                closure_budget: Some(closure_budget),
                ..Request::plain(closure_budget / 2, limits)
            };
            let engine =
                if program.is_relational && program.is_function_free && !program.has_bound_query(&outcome.bank.terms) {
                    horn::forward
                } else {
                    horn::tabled
                };
            let request = Request { limits: limits.for_work(closure_budget / 2), ..request };
            engine(program, &mut outcome.bank, &request, &mut Watch::default()).ok()?.closure
        };
        let has_tried = matches!(outcome.engine, Engine::Forward | Engine::Tabled);
        let Some((closure, work)) = found.or_else(|| (is_worth_asking && !has_tried).then(|| again(outcome))?) else {
            return Ok(());
        };
        let closure = Closure { witnesses: [&stated.witnesses[..], &goal.witnesses].concat(), ..closure };

        let (bank, meter) = (&mut outcome.bank, &mut limits.for_work(closure_budget.saturating_add(work / 2)).meter());
        let Ok(theory) = &self.prepared.theory else { return Ok(()) };
        let all = match check::closure(&closure, theory, &outcome.problem, outcome.query.as_ref(), bank, meter) {
            Err(Refusal::Unfit | Refusal::Stopped(_)) => return Ok(()),
            all => all?,
        };
        let is_same = outcome.count.filter(|_| is_listing).map(|count| count == all.len()).unwrap_or_else(|| {
            let all: FxHashSet<_> = all.iter().map(|answer| answer.numbered(&mut bank.terms)[0].atom()).collect();
            let predicate = all.iter().next().map(|&atom| bank.terms.symbol(atom));
            all.len() == outcome.answers.len()
                && outcome.answers.iter().all(|answer| match (&tuples(answer, bank)[..], predicate) {
                    ([values], Some(predicate)) => {
                        bank.terms.find(predicate, values).is_some_and(|atom| all.contains(&atom))
                    }
                    _ => false,
                })
        });
        if !is_same {
            return Err(Refusal::Wrong(None, "the rules have other answers".into()));
        }
        (outcome.checked, outcome.is_complete_checked) = (true, is_listing);
        if outcome.options.proofs && (outcome.options.verify || closure.calls.len() + closure.atoms.len() <= MOST_SAVED)
        {
            outcome.closures.push(Closed { closure, bank: bank.clone(), is_of_negation: false });
        }
        Ok(())
    }
}
