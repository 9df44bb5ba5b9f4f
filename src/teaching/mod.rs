//! The exercises of a logic course, apart from proving. Each returns data, which `report::teaching` renders.
//!
//! | Module | Exercise |
//! |---|---|
//! | `clausal`, `conversion` | clausal form, stage by stage |
//! | `unification` | unifiers and substitutions |
//! | `models`, `truth_table` | all models of a size |
//! | `ground` | the Herbrand universe and ground instances |
//! | `compare` | whether two formulas are equivalent |
//! | `practice`, `guide` | refuting by hand, with hints |
//! | `grade` | marking a refutation |
//!
//! `lines`, `namer` and `origins` write a proof as a course does. The reports on queries use them too.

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

use crate::logic::Bank;
use crate::solve::Error;

/// Refuses a logic program with built-in predicates, which have no meaning in these exercises.
pub fn require_logic(bank: &Bank) -> Result<(), Error> {
    let builtins = bank.signature.programming.iter().flat_map(|programming| programming.builtins.keys());
    let Some(&builtin) = builtins.min() else { return Ok(()) };
    let name = bank.signature.name(builtin);
    Err(Error::Engine(format!("this is a logic program, and Prolog's `{name}` is no part of first-order logic")))
}
