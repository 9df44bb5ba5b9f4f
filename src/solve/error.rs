//! Why a question has no outcome.

use crate::evidence::Status;
use crate::logic::Stop;
use crate::syntax::{Diagnostic, ReadError};

/// Why there is no outcome.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The input is not well formed.
    Input(Vec<Diagnostic>),
    /// The input is in a dialect of TPTP with arithmetic, polymorphism or higher orders.
    Inappropriate(Box<Diagnostic>),
    /// A limit was reached while the input was read.
    Stopped(Status),
    /// The engine that was asked for cannot take this problem.
    Engine(String),
    /// The checker refused what an engine found. This is a fault in `prove`.
    Internal(String),
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Error::Input(errors) => {
                formatter.write_str(&errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n"))
            }
            Error::Inappropriate(error) => write!(formatter, "{error}"),
            Error::Stopped(status) => write!(formatter, "reading was stopped: {status}"),
            Error::Engine(message) => formatter.write_str(message),
            Error::Internal(message) => write!(formatter, "internal error: {message}"),
        }
    }
}

impl std::error::Error for Error {}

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
