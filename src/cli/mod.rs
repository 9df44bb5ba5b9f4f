//! The command line: arguments, a file per subcommand, and the exit status.

use std::process::ExitCode;

/// Runs `prove` on the process's arguments.
pub fn run() -> ExitCode {
    ExitCode::from(2)
}
