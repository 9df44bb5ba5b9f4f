//! The portfolio: saturation strategies and the model finder take turns until one of them settles the task.
//!
//! No strategy is best on all problems, and one that succeeds mostly does so soon. So many short searches solve more
//! than a single long one. The portfolio has three phases:
//!
//! 1. The first look: the default strategy runs briefly, which settles most problems.
//! 2. The slices that [`schedule`] lists for the task's class. A slice is a strategy, or the model finder, with an
//!    amount of work. Each thread takes the next slice from the one list, and the first to succeed cancels the others.
//! 3. A thread that finds no slice left runs the model finder until a limit is reached.
//!
//! A strategy starts afresh in each slice, while the model finder goes on where it stopped.
//!
//! `Limits::work`, if set, bounds the sum of the first look and all slices, and there is no third phase. Whether the
//! task is settled then depends on no clock, which is what the tests of strength need.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard};

use super::Engine;
use super::schedule::{self, Method, Slice};
use crate::evidence::{End, Finding};
use crate::logic::stack::LARGE_STACK;
use crate::logic::{Bank, Interrupt, Limits, Stop, Task};
use crate::model::{Aim, Finder};
use crate::saturate::{SECOND, Search, Strategy, TaskAnalysis};

/// Most problems that people write are settled in this much work, before any thread is started.
const FIRST_LOOK: u64 = SECOND / 200;
/// The longest time that slices are planned for, about twelve days. It also stands for no time limit.
const MOST_SECONDS: u64 = 1 << 20;

/// What settled the task.
enum Success {
    /// A search that has a refutation, an answer, or a saturation that shows that there is neither.
    Saturation(Search),
    /// Always an `End::Model`.
    Model(End),
}

/// How a slice, a thread or the whole portfolio ended. `Ok(None)` is no success, although no limit was reached.
type Ending = Result<Option<Success>, Stop>;

/// Searches on `threads` threads, and returns what was found and by which engine. The model finder's slices are
/// skipped unless `with_models` is set.
pub fn run(bank: &mut Bank, task: &Task, threads: usize, with_models: bool) -> (Engine, Finding) {
    match search(bank, task, threads, with_models) {
        Ok(Some(Success::Saturation(search))) => (Engine::Superposition, search.finding(bank, task)),
        Ok(Some(Success::Model(end))) => (Engine::Models, end.into()),
        Ok(None) => (Engine::Superposition, End::GaveUp.into()),
        Err(stop) => (Engine::Superposition, End::Stopped(stop).into()),
    }
}

fn search(bank: &Bank, task: &Task, threads: usize, with_models: bool) -> Ending {
    let mut portfolio = Portfolio {
        bank,
        task,
        analysis: TaskAnalysis::new(bank, task, &mut task.limits.meter())?,
        limits: Limits { cancel: Interrupt::default(), ..task.limits.clone() },
        slices: Vec::new(),
        next_slice: AtomicUsize::new(0),
        ran_out_of_clauses: Vec::new(),
        finder: with_models.then(|| Mutex::new(Finder::new(Aim::Any))),
    };
    let first_look = portfolio.saturate(Strategy::default(), FIRST_LOOK)?;
    if first_look.is_conclusive() {
        return Ok(Some(Success::Saturation(first_look)));
    }
    portfolio.plan_slices(threads);
    portfolio.run_threads(threads)
}

/// What the threads of one search share.
///
/// A saturation copies the clauses that it needs, so the threads only read the bank and the task. They work together
/// through `next_slice`, which hands out each slice once, and through `limits.cancel`, which the winner raises.
struct Portfolio<'a> {
    bank: &'a Bank,
    task: &'a Task<'a>,
    analysis: TaskAnalysis,
    /// The task's limits, with a new `cancel` switch, so that raising it stops only these threads.
    limits: Limits,
    slices: Vec<Slice>,
    /// The index of the first slice that no thread has taken.
    next_slice: AtomicUsize,
    /// By place in the round: whether that strategy, being incomplete, ran out of clauses without settling the task.
    /// More work would not help it, so later rounds skip it.
    ran_out_of_clauses: Vec<AtomicBool>,
    /// The one model finder, if models are wanted. One thread at a time runs it.
    finder: Option<Mutex<Finder>>,
}

impl Portfolio<'_> {
    /// Lists enough slices to keep all threads busy until the limit on work, or else the one on time.
    fn plan_slices(&mut self, threads: usize) {
        let profile = &self.analysis.profile;
        self.slices = if let Some(work) = self.limits.work {
            schedule::slices_within(profile, work.saturating_sub(FIRST_LOOK))
        } else {
            // Whole seconds, so that the time that reading took does not change the schedule.
            let seconds = self.limits.remaining().map_or(MOST_SECONDS, |time| time.as_secs().min(MOST_SECONDS) + 1);
            schedule::slices(profile, seconds * SECOND * threads as u64)
        };
        self.ran_out_of_clauses.resize_with(self.slices.len(), AtomicBool::default);
    }

    /// Runs the slices on this thread and on `threads - 1` new ones, or as many as the system grants.
    fn run_threads(&self, threads: usize) -> Ending {
        std::thread::scope(|scope| {
            let mut others = Vec::new();
            for _ in 1..threads {
                let builder = std::thread::Builder::new().stack_size(LARGE_STACK);
                if let Ok(thread) = builder.spawn_scoped(scope, || self.run_slices()) {
                    others.push(thread);
                }
            }
            let mut best = self.run_slices();
            for thread in others {
                let ending = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                best = std::cmp::min_by_key(best, ending, rank);
            }
            best
        })
    }

    /// One thread's job: it takes slices until one succeeds, here or on another thread.
    fn run_slices(&self) -> Ending {
        let mut ran_out_of_memory = false;
        while let Some(slice) = self.slices.get(self.next_slice.fetch_add(1, Ordering::Relaxed)) {
            match self.run_slice(slice) {
                Ok(None) => {}
                // The slice's memory is free again, and another strategy may need less. A second time ends the thread.
                Err(Stop::Memory) if !ran_out_of_memory => ran_out_of_memory = true,
                ending => return ending,
            }
        }
        if self.limits.work.is_some() {
            // Running out of work counts as running out of time.
            return Err(Stop::Time);
        }
        match self.run_slice(&Slice { method: Method::FindModel, work: u64::MAX })? {
            None if ran_out_of_memory => Err(Stop::Memory),
            success => Ok(success),
        }
    }

    /// Runs one slice, and cancels the other threads if it succeeds.
    fn run_slice(&self, slice: &Slice) -> Ending {
        let success = match &slice.method {
            Method::Saturate { strategy, place } => self.try_strategy(strategy, *place, slice.work)?,
            Method::FindModel => self.try_model_finder(slice.work)?,
        };
        if success.is_some() {
            self.limits.cancel.raise();
        }
        Ok(success)
    }

    fn try_strategy(&self, strategy: &Strategy, place: usize, work: u64) -> Ending {
        if self.ran_out_of_clauses[place].load(Ordering::Relaxed) {
            return Ok(None);
        }
        let search = self.saturate(strategy.clone(), work)?;
        if search.is_conclusive() {
            return Ok(Some(Success::Saturation(search)));
        }
        if search.is_saturated() {
            self.ran_out_of_clauses[place].store(true, Ordering::Relaxed);
        }
        match search.stop() {
            Some(stop) => Err(stop),
            None => Ok(None),
        }
    }

    fn saturate(&self, strategy: Strategy, work: u64) -> Result<Search, Stop> {
        let strategy = if self.task.answer.is_some() { strategy.for_answers() } else { strategy };
        Search::run(self.bank, self.task, &self.analysis, strategy, work, &self.limits)
    }

    fn try_model_finder(&self, work: u64) -> Ending {
        let Some(mut finder) = self.lock_finder() else { return Ok(None) };
        match finder.run(self.bank, self.task, &self.limits.for_work(work)) {
            end @ End::Model(_) => return Ok(Some(Success::Model(end))),
            // Giving up frees the finder's memory for the strategies.
            End::Stopped(Stop::Memory) => finder.give_up(),
            // The finder reports the end of its slice as `Stop::Time`, so ask whether a real limit was reached.
            _ => self.limits.meter().check()?,
        }
        Ok(None)
    }

    /// The model finder, or `None` if its slice is to be skipped: models are not wanted, or another thread has it.
    fn lock_finder(&self) -> Option<MutexGuard<'_, Finder>> {
        let finder = self.finder.as_ref()?;
        // Under a limit on work the thread waits, or the finder's share would depend on how fast the threads run.
        if self.limits.work.is_some() { finder.lock().ok() } else { finder.try_lock().ok() }
    }
}

/// Orders the threads' endings, the lowest first: a success, then a limit that was reached, then all else.
fn rank(ending: &Ending) -> u8 {
    match ending {
        Ok(Some(_)) => 0,
        Err(stop) if *stop != Stop::Cancelled => 1,
        _ => 2,
    }
}
