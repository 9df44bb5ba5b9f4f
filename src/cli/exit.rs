//! The exit statuses that all subcommands share. Each has its own meanings for 0 and 1.

use super::console;
use crate::solve::{Error, Status};

pub const BAD_INPUT: u8 = 2;
pub const UNKNOWN: u8 = 3;
pub const INTERNAL_ERROR: u8 = 4;

/// Prints an error, and returns the exit status for it.
pub fn report_error(error: &anyhow::Error) -> u8 {
    match error.downcast_ref() {
        Some(Error::Input(errors)) => console::diagnostics(errors),
        Some(Error::Inappropriate(error)) => console::diagnostics(std::slice::from_ref(error)),
        Some(Error::Stopped(status)) => {
            let remedy = match status {
                Status::Timeout => ". --time-limit gives it more time",
                Status::MemoryOut => ". --memory-limit gives it more memory",
                _ => "",
            };
            console::remark(&format!("error: the work was stopped before it had a result ({status}){remedy}"))
        }
        _ => console::remark(&format!("error: {error:#}")),
    }
    match error.downcast_ref() {
        Some(Error::Internal(_)) => INTERNAL_ERROR,
        Some(Error::Stopped(_)) => UNKNOWN,
        _ => BAD_INPUT,
    }
}
