//! Ending early, with what has been found: on Ctrl-C, on a signal, and when a batch has gone.

use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use super::console;
use super::exit::UNKNOWN;
use crate::logic::Interrupt;
use crate::report::tstp;
use crate::solve::Status;

/// The last signal other than Ctrl-C.
static SIGNAL: AtomicI32 = AtomicI32::new(0);
/// The name of the problem whose SZS status has yet to be printed.
static OWED: Mutex<Option<String>> = Mutex::new(None);

static INTERRUPT: LazyLock<Interrupt> = LazyLock::new(|| {
    // If there can be no handler, Ctrl-C just ends the process.
    _ = ctrlc::set_handler(stop);
    Interrupt::default()
});

/// The switch that Ctrl-C raises.
pub fn interrupt() -> Interrupt {
    INTERRUPT.clone()
}

/// Notes that the problem of this name has yet to get its SZS status line, or that none has. Scripts expect that line
/// however the run ends. Returns the earlier note.
pub fn owe_status(name: Option<String>) -> Option<String> {
    std::mem::replace(&mut OWED.lock().unwrap_or_else(PoisonError::into_inner), name)
}

/// Prints the SZS status line that is still due, if one is, and says whether one was.
pub fn print_owed_status(status: &str) -> bool {
    let Some(name) = owe_status(None) else { return false };
    _ = console::print(&tstp::status_line(status, &name));
    true
}

fn stop() {
    INTERRUPT.raise();
    // A search notices the interrupt at once, but a wait for input does not. So after a while the process is ended.
    std::thread::sleep(Duration::from_secs(2));
    if INTERRUPT.is_raised() {
        print_owed_status(&interrupted().to_string());
        end_as_signalled();
        std::process::exit(UNKNOWN.into());
    }
}

/// The signals by which a timer or a limit on processor time says that the time is up.
#[cfg(unix)]
const TIMERS: [i32; 3] = [signal_hook::consts::SIGXCPU, signal_hook::consts::SIGALRM, signal_hook::consts::SIGVTALRM];

/// The status of an interrupted search.
pub fn interrupted() -> Status {
    #[cfg(unix)]
    if TIMERS.contains(&SIGNAL.load(Ordering::Relaxed)) {
        return Status::Timeout;
    }
    Status::User
}

/// From now on, SIGTERM and the signals of timers interrupt the search as Ctrl-C does.
pub fn catch_termination() {
    #[cfg(unix)]
    if let Ok(mut signals) =
        signal_hook::iterator::Signals::new(TIMERS.into_iter().chain([signal_hook::consts::SIGTERM]))
    {
        let watch = move || {
            if let Some(signal) = signals.forever().next() {
                SIGNAL.store(signal, Ordering::Relaxed);
            }
            stop()
        };
        _ = std::thread::Builder::new().spawn(watch);
    }
}

/// After a SIGTERM, ends the process by that signal, so that the sender sees the usual status.
pub fn end_as_signalled() {
    #[cfg(unix)]
    if SIGNAL.load(Ordering::Relaxed) == signal_hook::consts::SIGTERM {
        _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTERM);
    }
}

/// Ends this process when its parent ends. Standard input is a pipe from the parent, which the system closes however the parent ends.
pub fn end_with_parent() {
    std::thread::spawn(|| {
        _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        std::process::exit(UNKNOWN.into());
    });
}
