//! The exercises of a logic course, apart from proving.

pub mod clausal;
pub mod compare;
pub mod conversion;
pub mod grade;
pub mod ground;
pub mod guide;
pub mod lines;
pub mod models;
pub mod namer;
pub mod origins;
pub mod practice;
pub mod truth_table;
pub mod unification;

use crate::logic::{Bank, Stop};
use crate::solve::Error;

/// Refuses what has no meaning in the exercises of a logic course.
pub fn require_logic(bank: &Bank) -> Result<(), Error> {
    let builtins = bank.signature.programming.iter().flat_map(|programming| programming.builtins.keys());
    builtins.min().map_or(Ok(()), |&builtin| {
        let name = bank.signature.name(builtin);
        Err(Error::Engine(format!("this is a logic program, and Prolog's `{name}` is no part of first-order logic")))
    })
}

fn stopped(stop: Stop) -> Error {
    Error::Stopped(stop.into())
}
