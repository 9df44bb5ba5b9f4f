//! Running a search to its end, and writing out what it found.

use super::{Halt, Prover};
use crate::evidence::{Answer, End, Finding, StepId};
use crate::logic::{Bank, Clause, Limits, Stop, Task};
use crate::saturate::Observer;
use crate::saturate::clauses::arena::is_positive_equation;
use crate::saturate::clauses::draft::Id;
use crate::saturate::clauses::store::State;
use crate::saturate::completeness::Loss;
use crate::saturate::preprocess::{self, TaskAnalysis};
use crate::saturate::proof::Replay;
use crate::saturate::strategy::Strategy;

/// Preprocesses the task for a strategy, and sets up the loop.
fn start(
    bank: &Bank,
    task: &Task,
    survey: &TaskAnalysis,
    strategy: Strategy,
    work: u64,
    limits: &Limits,
) -> Result<Box<Prover>, Stop> {
    let mut meter = limits.meter();
    let input = preprocess::prepare(bank, task, survey, &strategy, &mut meter)?;
    Ok(Box::new(Prover::new(input, strategy, task.wanted, meter, work)))
}

/// A search that has ended.
///
/// Running a search only reads the caller's bank, so many can run at once. The caller asks each whether it
/// [`is_conclusive`](Search::is_conclusive), and has the winner write out its [`finding`](Search::finding).
pub struct Search {
    prover: Box<Prover>,
    halt: Halt,
}

impl Search {
    /// Searches until about `work` is spent. A unit of work takes about ten nanoseconds.
    pub fn run(
        bank: &Bank,
        task: &Task,
        survey: &TaskAnalysis,
        strategy: Strategy,
        work: u64,
        limits: &Limits,
    ) -> Result<Search, Stop> {
        start(bank, task, survey, strategy, work, limits).map(Search::complete)
    }

    /// As `run`, and reports each event.
    pub fn observed(
        bank: &mut Bank,
        task: &Task,
        survey: &TaskAnalysis,
        strategy: Strategy,
        work: u64,
        observer: Observer,
    ) -> Result<Search, Stop> {
        let mut prover = start(bank, task, survey, strategy, work, &task.limits)?;
        prover.trace.begin();
        loop {
            let step = prover.step();
            prover.trace.report(&mut prover.space, bank, observer);
            if let Err(halt) = step {
                return Ok(Search { prover, halt });
            }
        }
    }

    fn complete(mut prover: Box<Prover>) -> Search {
        loop {
            if let Err(halt) = prover.step() {
                return Search { prover, halt };
            }
        }
    }

    /// Whether the search has a refutation, an answer, or a saturation that shows that there is neither.
    pub fn is_conclusive(&self) -> bool {
        match self.halt {
            Halt::Refuted(_) | Halt::RefutedByCases => true,
            Halt::Saturated if self.loss().is_none() => true,
            _ => !self.prover.answers.found.is_empty(),
        }
    }

    /// Why the search is incomplete, if it is.
    pub fn loss(&self) -> Option<Loss> {
        self.prover.space.completeness.loss()
    }

    /// The limit that ended the search, if one did.
    pub fn stop(&self) -> Option<Stop> {
        if let Halt::Stopped(stop) = self.halt { Some(stop) } else { None }
    }

    /// Whether the search ran out of clauses, so that more work would have been of no use.
    pub fn is_saturated(&self) -> bool {
        self.halt == Halt::Saturated
    }

    #[cfg(feature = "tuning")]
    pub fn work(&self) -> u64 {
        self.prover.meter.work()
    }

    /// Training data for the network, if the search found a refutation and kept a journal.
    #[cfg(feature = "tuning")]
    pub fn lesson(&mut self, bank: &mut Bank, task: &Task) -> Option<serde_json::Value> {
        let Prover { space, store, splitter, passive, .. } = &mut *self.prover;
        let journal = passive.journal.as_ref()?;
        let mut replay = Replay::new(space, store, splitter, false, bank, task, task.limits.meter());
        match self.halt {
            Halt::Refuted(id) => _ = replay.derive(&[id]).ok()?,
            Halt::RefutedByCases => _ = replay.refute_cases().ok()??,
            _ => return None,
        }
        Some(journal.lesson(|id| replay.has_derived(id)))
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let counters = self.prover.counters;
        vec![
            ("given clauses", counters.given),
            ("activated clauses", counters.activated.into()),
            ("generated clauses", counters.generated),
            ("kept clauses", counters.kept),
            ("split clauses", self.prover.splitter.cases.clauses.len() as u64),
        ]
    }

    /// Writes out what the search found, with its terms in the caller's bank.
    pub fn finding(mut self, bank: &mut Bank, task: &Task) -> Finding {
        let limits = task.limits.with_grace();
        let finding =
            self.write(bank, task, &limits).unwrap_or_else(|stop| End::Stopped(self.stop().unwrap_or(stop)).into());
        Finding { statistics: self.statistics(), ..finding }
    }

    fn write(&mut self, bank: &mut Bank, task: &Task, limits: &Limits) -> Result<Finding, Stop> {
        let mut answers = self.answers();
        let is_exhausted = self.is_exhausted(&answers);
        let saturated = if is_exhausted && answers.is_empty() { self.active_clauses(bank) } else { Vec::new() };

        let Prover { space, store, splitter, strategy, .. } = &mut *self.prover;
        let mut replay = Replay::new(space, store, splitter, strategy.is_classroom(), bank, task, limits.meter());
        let mut end = match self.halt {
            Halt::Refuted(id) => End::Refuted(replay.derive(&[id])?[0]),
            Halt::RefutedByCases => replay.refute_cases()?.map_or(End::GaveUp, End::Refuted),
            Halt::Stopped(stop) => End::Stopped(stop),
            _ if is_exhausted => End::Exhausted,
            _ if answers.is_empty() => End::GaveUp,
            _ => End::Enough,
        };
        if matches!(end, End::Refuted(_)) {
            answers.clear();
        }
        let mut steps: Vec<StepId> = Vec::new();
        for id in answers {
            match replay.derive(&[id]) {
                Ok(step) => steps.extend(step),
                Err(stop) if steps.is_empty() => return Err(stop),
                Err(stop) => {
                    end = End::Stopped(stop);
                    break;
                }
            }
        }
        let derivation = replay.derivation;
        let answer = |step| Some(Answer { clause: derivation.step(step).clause()?.clone(), step: Some(step) });
        Ok(Finding { answers: steps.into_iter().filter_map(answer).collect(), derivation, saturated, ..end.into() })
    }

    /// The answers to report. After a saturation, a redundant answer is left out, as a better one has replaced it.
    fn answers(&self) -> Vec<Id> {
        let mut answers = self.prover.answers.found.clone();
        if self.is_saturated() {
            answers.retain(|&id| self.prover.store.state(id) != State::Redundant);
        }
        answers
    }

    /// Whether the search has shown that there is no refutation, and no answer but `answers`.
    fn is_exhausted(&self, answers: &[Id]) -> bool {
        let Prover { active, space, .. } = &*self.prover;
        // Answers are found up to equality, so with equations there may be other names for them.
        let mut literals = active.living().flat_map(|clause| &clause.literals);
        let has_equations = literals.any(|&literal| is_positive_equation(&space.terms, literal));
        self.is_saturated() && self.loss().is_none() && (answers.is_empty() || !has_equations)
    }

    /// Copies the active clauses to the caller's bank.
    fn active_clauses(&mut self, bank: &mut Bank) -> Vec<Clause> {
        let Prover { active, space, .. } = &mut *self.prover;
        active.living().map(|clause| space.symbols.export_clause(&space.terms, bank, &clause.literals)).collect()
    }
}
