//! Running a schedule: saturation strategies and the model finder, in turn or on several threads, until one succeeds.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::Engine;
use super::schedule::{self, Slice};
use crate::evidence::{End, Finding};
use crate::logic::stack::LARGE_STACK;
use crate::logic::{Bank, Interrupt, Limits, Stop, Task};
use crate::model::{Aim, Finder};
use crate::saturate::{SECOND, Search, Strategy, Survey};

/// Most problems that people write are settled in this much work, before any thread is started.
const FIRST_LOOK: u64 = SECOND / 200;

enum Success {
    Saturation(Search),
    Model(End),
}

struct Portfolio<'a> {
    bank: &'a Bank,
    task: &'a Task<'a>,
    survey: Survey,
    limits: Limits,
    slices: Vec<Slice>,
    next: AtomicUsize,
    /// By place in the round: whether its strategy has run out of clauses, and would again.
    exhausted: Vec<AtomicBool>,
    finder: Option<Mutex<Finder>>,
}

pub fn run(bank: &mut Bank, task: &Task, threads: usize, with_models: bool) -> (Engine, Finding) {
    let success = Survey::new(bank, task, &mut task.limits.meter()).and_then(|survey| {
        let limits = Limits { cancel: Interrupt::default(), ..task.limits.clone() };
        let finder = with_models.then(|| Mutex::new(Finder::new(Aim::Any)));
        Portfolio { bank, task, survey, limits, slices: Vec::new(), next: 0.into(), exhausted: Vec::new(), finder }
            .search(threads)
    });
    match success {
        Ok(Some(Success::Saturation(search))) => (Engine::Superposition, search.finding(bank, task)),
        Ok(Some(Success::Model(end))) => (Engine::Models, end.into()),
        Ok(None) => (Engine::Superposition, End::GaveUp.into()),
        Err(stop) => (Engine::Superposition, End::Stopped(stop).into()),
    }
}

impl Portfolio<'_> {
    fn search(&mut self, threads: usize) -> Result<Option<Success>, Stop> {
        let first = self.saturate(Strategy::default(), FIRST_LOOK)?;
        if first.is_conclusive() {
            return Ok(Some(Success::Saturation(first)));
        }
        // Whole seconds, so that the time that reading took does not change the schedule.
        let seconds = self.limits.remaining().map_or(1 << 20, |time| time.as_secs().min(1 << 20) + 1);
        self.slices = schedule::slices(&self.survey.profile, seconds * SECOND * threads as u64);
        self.exhausted.resize_with(self.slices.len(), AtomicBool::default);
        let this = &*self;
        std::thread::scope(|scope| {
            let spawn =
                |_| std::thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, || this.work()).ok();
            let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
            let own = this.work();
            let others = helpers
                .into_iter()
                .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            let rank = |result: &Result<Option<Success>, Stop>| match result {
                Ok(Some(_)) => 0,
                Err(stop) if *stop != Stop::Cancelled => 1,
                _ => 2,
            };
            others.fold(own, |a, b| std::cmp::min_by_key(a, b, rank))
        })
    }

    fn saturate(&self, strategy: Strategy, work: u64) -> Result<Search, Stop> {
        let strategy = if self.task.answer.is_some() { strategy.for_answers() } else { strategy };
        Search::run(self.bank, self.task, &self.survey, strategy, work, &self.limits)
    }

    /// Takes slices until one succeeds, here or on another thread.
    fn work(&self) -> Result<Option<Success>, Stop> {
        let mut out_of_memory = false;
        while let Some(slice) = self.slices.get(self.next.fetch_add(1, Ordering::Relaxed)) {
            match self.attempt(slice) {
                Ok(None) => {}
                Ok(success) => {
                    self.limits.cancel.raise();
                    return Ok(success);
                }
                // Its memory is free again, and another strategy may need less.
                Err(Stop::Memory) if !std::mem::replace(&mut out_of_memory, true) => {}
                Err(stop) => return Err(stop),
            }
        }
        match self.attempt(&Slice::Models(u64::MAX))? {
            None if out_of_memory => Err(Stop::Memory),
            success => Ok(success.inspect(|_| self.limits.cancel.raise())),
        }
    }

    fn attempt(&self, slice: &Slice) -> Result<Option<Success>, Stop> {
        match slice {
            Slice::Saturate(place, strategy, work) => {
                if self.exhausted[*place].load(Ordering::Relaxed) {
                    return Ok(None);
                }
                let search = self.saturate((**strategy).clone(), *work)?;
                if search.is_conclusive() {
                    return Ok(Some(Success::Saturation(search)));
                }
                self.exhausted[*place].fetch_or(search.is_saturated(), Ordering::Relaxed);
                search.stop().map_or(Ok(None), Err)
            }
            Slice::Models(work) => {
                let Some(mut finder) = self.finder.as_ref().and_then(|finder| finder.try_lock().ok()) else {
                    return Ok(None);
                };
                match finder.run(self.bank, self.task, &self.limits.for_work(*work)) {
                    end @ End::Model(_) => Ok(Some(Success::Model(end))),
                    End::Stopped(Stop::Memory) => {
                        finder.give_up();
                        Ok(None)
                    }
                    _ => self.limits.meter().check().map(|()| None),
                }
            }
        }
    }
}
