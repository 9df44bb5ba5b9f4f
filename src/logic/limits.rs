//! When to stop: time, memory, work, and the user's interrupt.
//!
//! [`Limits`] say how far a piece of work may go. The code that does the work charges it to a [`Meter`], which
//! returns a [`Stop`] once a limit is reached. Nothing is stopped from outside: a loop without a meter runs on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

/// The extra time for writing out and checking one result.
const GRACE: Duration = Duration::from_millis(70);
/// The extra time for proving, checking and printing a list of answers.
const GRACE_FOR_ANSWERS: Duration = Duration::from_millis(200);

/// Why work ended before it was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Time,
    Memory,
    Interrupt,
    /// Another engine has settled the question.
    Cancelled,
}

/// A switch that stops a search from another thread or a signal handler. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Asks the search to stop.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Readies the switch for another search.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The limits on a piece of work. The default is no limit.
///
/// `Limits` count nothing themselves. They are handed down from caller to callee, and whoever does the work makes a
/// [`Meter`] of them. A caller that wants to keep something for later hands down narrower ones:
///
/// ```text
/// let brief = limits.within(Duration::from_millis(50));    // at most 50 ms from now
/// let slice = limits.for_work(1_000_000);                  // about 10 ms, but the same in every run
/// search(&mut slice.meter())?;
/// ```
///
/// All meters of the same limits share the deadline, the memory and the two switches. `work` is not shared: each
/// meter counts from 0.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub deadline: Option<Instant>,
    /// The most bytes that the whole process may have resident.
    pub memory: Option<usize>,
    /// The most units of work that each meter may count. Running out is reported as [`Stop::Time`].
    pub work: Option<u64>,
    /// Raised by the user.
    pub interrupt: Interrupt,
    /// Raised when another engine has settled the question.
    pub cancel: Interrupt,
}

impl Limits {
    /// These limits, ending no later than `time` from now.
    pub fn within(&self, time: Duration) -> Limits {
        let deadline = [self.deadline, Instant::now().checked_add(time)].into_iter().flatten().min();
        Limits { deadline, ..self.clone() }
    }

    /// These limits, with the time that is left divided by `parts`.
    pub fn fraction(&self, parts: u32) -> Limits {
        self.remaining().map_or_else(|| self.clone(), |time| self.within(time / parts))
    }

    /// These limits, with `work` units for each meter in place of any earlier limit on work.
    pub fn for_work(&self, work: u64) -> Limits {
        Limits { work: Some(work), ..self.clone() }
    }

    /// The limits on writing out and checking a result that was found within these. They last a moment longer, so
    /// that a result is not lost to a limit that was reached just after it was found.
    pub fn with_grace(&self) -> Limits {
        self.extended(GRACE)
    }

    /// The limits on one phase of the work on a list of answers. The answers are proved, then checked, then printed,
    /// so a phase takes only one of `parts` equal parts of the time and the memory that are left.
    pub fn for_answers(&self, parts: u32) -> Limits {
        let whole = self.extended(GRACE_FOR_ANSWERS);
        let memory = whole.memory.zip(whole.memory_left()).map(|(limit, room)| limit - room + room / parts as usize);
        Limits { memory, ..whole.fraction(parts) }
    }

    /// These limits with a later deadline, and without `work` and `cancel`, which are meant for the search alone.
    /// If the time or the memory has run out already, or the user has interrupted, the only limit is `grace` from now.
    fn extended(&self, grace: Duration) -> Limits {
        let is_reached = Limits { cancel: Interrupt::default(), work: None, ..self.clone() }.meter().check().is_err();
        if is_reached {
            return Limits::default().within(grace);
        }
        let deadline = self.deadline.map(|deadline| deadline + grace);
        Limits { deadline, memory: self.memory, interrupt: self.interrupt.clone(), ..Limits::default() }
    }

    /// The bytes of memory that are left, if there is a limit.
    pub fn memory_left(&self) -> Option<usize> {
        self.memory.map(|limit| limit.saturating_sub(resident()))
    }

    /// The time that is left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// A new meter that watches these limits, and has counted no work yet.
    pub fn meter(&self) -> Meter {
        Meter { limits: self.clone(), work: 0, next_check: Meter::WORK_BETWEEN_CHECKS, memory_read: None }
    }
}

/// The size of the WebAssembly memory. It never shrinks, so the host starts a new instance after a large search.
#[cfg(target_arch = "wasm32")]
fn resident() -> usize {
    const PAGE_BYTES: usize = 1 << 16;
    core::arch::wasm32::memory_size::<0>().saturating_mul(PAGE_BYTES)
}

#[cfg(not(target_arch = "wasm32"))]
fn resident() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}

/// Counts work, and tells its owner when a limit is reached.
///
/// Every loop that may run for long charges a meter, and passes the [`Stop`] on with `?`:
///
/// ```text
/// fn visit(clauses: &[Clause], meter: &mut Meter) -> Result<(), Stop> {
///     for clause in clauses {
///         meter.spend(10 * clause.len() as u64)?;    // an estimate: about 100 ns for each literal
///         …
///     }
///     Ok(())
/// }
/// ```
///
/// A unit of work is about ten nanoseconds. A charge is only an addition and a comparison, so it may stand in the
/// hottest loop. The clock and the switches are read once in `WORK_BETWEEN_CHECKS` units, and the memory more seldom
/// still, so work may run a little past a limit.
///
/// The count has a second use. Unlike time, it is the same in every run and on every machine, so the slices of the
/// schedule are measured in it. Changing a charge therefore moves the point where a slice ends, and can change which
/// proof is found.
#[derive(Clone, Debug)]
pub struct Meter {
    limits: Limits,
    work: u64,
    /// The value of `work` at which to look at the limits again.
    next_check: u64,
    /// When the memory was last found to be within its limit. Reading it takes a system call.
    memory_read: Option<Instant>,
}

impl Meter {
    const WORK_BETWEEN_CHECKS: u64 = 2048;
    const TIME_BETWEEN_MEMORY_READS: Duration = Duration::from_millis(10);

    /// Charges one unit of work.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Stop> {
        self.spend(1)
    }

    /// Charges `work` units, and looks at the limits if that is due.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.work += work;
        if self.work < self.next_check { Ok(()) } else { self.check() }
    }

    /// The work so far. Unlike time, it is the same in every run.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Runs `step` with a budget of `work` units, which are charged to this meter.
    ///
    /// Returns `Ok(None)` if the budget ran out or the step stopped itself, so the caller can try something else.
    /// Returns an error only if one of the meter's own limits is reached.
    pub fn for_at_most<R>(
        &mut self,
        work: u64,
        step: impl FnOnce(&mut Meter) -> Result<R, Stop>,
    ) -> Result<Option<R>, Stop> {
        let outer = self.limits.work;
        self.limits.work = Some(self.work.saturating_add(work).min(outer.unwrap_or(u64::MAX)));
        let result = step(self);
        self.limits.work = outer;
        match result {
            Ok(value) => Ok(Some(value)),
            Err(_) => self.check().map(|()| None),
        }
    }

    /// Looks at the limits now. Once one is reached, every later tick reports it.
    #[cold]
    pub fn check(&mut self) -> Result<(), Stop> {
        self.next_check = 0;
        let now = Instant::now();
        if self.limits.interrupt.is_raised() {
            return Err(Stop::Interrupt);
        }
        if self.limits.cancel.is_raised() {
            return Err(Stop::Cancelled);
        }
        let is_out_of_time = self.limits.deadline.is_some_and(|deadline| now >= deadline);
        let is_out_of_work = self.limits.work.is_some_and(|work| self.work > work);
        if is_out_of_time || is_out_of_work {
            return Err(Stop::Time);
        }
        if let Some(limit) = self.limits.memory
            && self.memory_read.is_none_or(|read| now - read >= Self::TIME_BETWEEN_MEMORY_READS)
        {
            if resident() > limit {
                return Err(Stop::Memory);
            }
            self.memory_read = Some(now);
        }
        self.next_check = self.work + Self::WORK_BETWEEN_CHECKS;
        Ok(())
    }
}
