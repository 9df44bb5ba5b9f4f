//! Ending the process when work goes well past a limit.
//!
//! A search watches its limits itself, through a `Meter`, and keeps what it has found. Other work cannot: decoding a
//! file, parsing JSON, or printing one enormous term. So a second thread watches the clock and the memory while a
//! result is made. It is gone before the result is written, and so never cuts one short.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::exit;
use crate::logic::Limits;
use crate::solve::{Error, Status};

const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(3);
/// A search that has stopped itself needs some time and memory to put its result into words. It gets these, and a
/// small share of each limit.
const EXTRA_TIME: Duration = Duration::from_millis(330);
const EXTRA_BYTES: usize = 5 << 20;
const EXTRA_SHARE: u32 = 32;

static IS_WAITING: AtomicBool = AtomicBool::new(false);

/// Does `work`. If that goes well past the limits, the process ends with an error.
pub fn watch<R>(limits: &Limits, work: impl FnOnce() -> R) -> R {
    watch_or(limits, &|status| exit::report_error(&Error::Stopped(status).into()), work)
}

/// As `watch`, but `report` has the last word, and gives the exit status.
pub fn watch_or<R>(limits: &Limits, report: &(dyn Fn(Status) -> u8 + Sync), work: impl FnOnce() -> R) -> R {
    let mut work = Some(work);
    let mut result = None;
    run_watched(limits, report, &mut || result = work.take().map(|work| work()));
    result.expect("the work is done once")
}

fn run_watched(limits: &Limits, report: &(dyn Fn(Status) -> u8 + Sync), work: &mut dyn FnMut()) {
    let (is_working, ended) = channel::<()>();
    std::thread::scope(|scope| {
        // If there can be no thread, the meters alone keep the limits.
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            if let Some(status) = overrun(limits, &ended) {
                std::process::exit(report(status).into());
            }
        });
        work();
        drop(is_working);
    });
}

/// Does `wait` with the watchdog's clock stopped. The input may come from someone who is still typing it.
pub fn pause<R>(wait: impl FnOnce() -> R) -> R {
    IS_WAITING.store(true, Ordering::Relaxed);
    let result = wait();
    IS_WAITING.store(false, Ordering::Relaxed);
    result
}

/// Waits until the work has `ended`, or has gone too far.
fn overrun(limits: &Limits, ended: &Receiver<()>) -> Option<Status> {
    let mut time_left = limits.remaining().map_or(Duration::MAX, |time| time + time / EXTRA_SHARE + EXTRA_TIME);
    let memory = limits.memory.map(|bytes| bytes.saturating_add(bytes / EXTRA_SHARE as usize + EXTRA_BYTES));
    let ceiling = Limits { memory, ..Limits::default() };
    let mut last_look = Instant::now();
    while ended.recv_timeout(TIME_BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
        let now = Instant::now();
        if !IS_WAITING.load(Ordering::Relaxed) {
            time_left = time_left.saturating_sub(now - last_look);
        }
        last_look = now;
        if time_left.is_zero() {
            return Some(Status::Timeout);
        } else if ceiling.memory_left() == Some(0) {
            return Some(Status::MemoryOut);
        }
    }
    None
}
