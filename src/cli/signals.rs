//! Ending early, with what has been found: on Ctrl-C, on a signal, and when a batch has gone.

use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use super::{UNKNOWN, output};
use crate::logic::Interrupt;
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

/// Notes that the problem of this name has yet to get its SZS line, or that none has. Gives the earlier note.
pub fn owe_status(name: Option<String>) -> Option<String> {
    std::mem::replace(&mut OWED.lock().unwrap_or_else(PoisonError::into_inner), name)
}

fn stop() {
    INTERRUPT.raise();
    // Work notices at once. Only a wait for input does not.
    std::thread::sleep(Duration::from_secs(2));
    if INTERRUPT.is_raised() {
        owe_status(None)
            .into_iter()
            .for_each(|name| _ = output::print(&crate::report::tstp::status_line(interrupted(), &name)));
        end_as_signalled();
        std::process::exit(UNKNOWN.into());
    }
}

/// The status of an interrupted search. A limit on processor time is a time limit too.
pub fn interrupted() -> Status {
    #[cfg(unix)]
    if SIGNAL.load(Ordering::Relaxed) == signal_hook::consts::SIGXCPU {
        return Status::Timeout;
    }
    Status::User
}

/// From now on, SIGTERM and SIGXCPU interrupt the search as Ctrl-C does.
pub fn catch_termination() {
    #[cfg(unix)]
    if let Ok(mut signals) =
        signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM, signal_hook::consts::SIGXCPU])
    {
        let watch = move || {
            signals.forever().take(1).for_each(|signal| SIGNAL.store(signal, Ordering::Relaxed));
            stop()
        };
        _ = std::thread::Builder::new().spawn(watch);
    }
}

/// Whoever sent SIGTERM is to see that it ended the process.
pub fn end_as_signalled() {
    #[cfg(unix)]
    if SIGNAL.load(Ordering::Relaxed) == signal_hook::consts::SIGTERM {
        _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTERM);
    }
}

/// Standard input is a pipe from the parent, which the system closes however the parent ends.
pub fn end_with_parent() {
    std::thread::spawn(|| {
        _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        std::process::exit(UNKNOWN.into());
    });
}
