//! Classifies a problem, runs engines on it, and returns a checked outcome.

mod outcome;

pub use outcome::{Engine, Outcome, Status};
pub(crate) use outcome::{Proof, Reply, World};
