//! Why a question has no outcome.

use crate::evidence::Status;
use crate::logic::Stop;
use crate::syntax::{Diagnostic, ReadError};

/// Why there is no outcome.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is not well formed.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n"))]
    Input(Vec<Diagnostic>),
    /// The input is in a dialect of TPTP with arithmetic, polymorphism or higher orders.
    #[error("{0}")]
    Inappropriate(Box<Diagnostic>),
    /// A limit was reached while the input was read.
    #[error("reading was stopped: {0}")]
    Stopped(Status),
    /// The engine that was asked for cannot take this problem.
    #[error("{0}")]
    Engine(String),
    /// The checker refused what an engine found. This is a fault in `prove`.
    #[error("internal error: {0}")]
    Internal(String),
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Error {
        match error {
            ReadError::Invalid(errors) => Error::Input(errors),
            ReadError::Inappropriate(error) => Error::Inappropriate(error),
            ReadError::Stopped(stop) => stop.into(),
        }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error::Stopped(stop.into())
    }
}
