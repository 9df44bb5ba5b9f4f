//! Saturation: the search for a refutation by resolution and superposition.
//!
//! To prove a goal, the prover negates it and derives consequences of all the clauses, until it derives the empty
//! clause. If instead every inference has been made and nothing new follows, the clauses are *saturated*. They then
//! have a model, so the goal does not follow.
//!
//! # The given-clause loop
//!
//! The loop makes sure that no inference is made twice and none is forgotten. It keeps two sets. All inferences among
//! the *active* clauses have been made. The *passive* clauses wait for their turn, and at first these are the input.
//! Each turn takes the most promising passive clause, the *given* clause. It is simplified, joins the active set, and
//! makes all its inferences with that set. The conclusions become passive. For example:
//!
//! ```text
//! given            active afterwards               passive afterwards
//!                                                  P(a)   ¬P(x) ∨ Q(x)   ¬Q(a)
//! P(a)             P(a)                            ¬P(x) ∨ Q(x)   ¬Q(a)
//! ¬P(x) ∨ Q(x)     P(a)   ¬P(x) ∨ Q(x)             ¬Q(a)   Q(a)
//! ¬Q(a)            P(a)   ¬P(x) ∨ Q(x)   ¬Q(a)     Q(a)
//! Q(a)             the empty clause follows with ¬Q(a)
//! ```
//!
//! There is one such loop. Every choice that it leaves open is a field of [`Strategy`], and `solve` tries many
//! strategies in turn.
//!
//! # The parts
//!
//! | Module | Its job |
//! |---|---|
//! | `preprocess` | chooses the clauses to start from |
//! | `search` | runs the loop |
//! | `passive` | chooses the given clause |
//! | `simplify` | makes a clause smaller, or shows that it is redundant |
//! | `rules` | draws the conclusions of the given clause |
//! | `splitting` | splits clauses into cases, under a SAT solver |
//! | `proof` | rebuilds the derivation of the empty clause or of an answer |
//! | `clauses`, `index`, `order` | hold clauses, find terms, and compare terms |
//!
//! Only `search` knows of the loop. The other parts get the `workspace` and the sets that they need, and return what
//! they find, so each rule can be tested by itself.
//!
//! A search copies its clauses into a signature and an arena of its own, so many searches can share one task. It
//! changes the caller's bank only to write out a proof or a trace.

mod clauses;
mod completeness;
#[cfg(test)]
mod fixture;
mod index;
mod order;
mod passive;
mod preprocess;
mod proof;
mod rules;
mod search;
mod simplify;
mod splitting;
mod strategy;
#[cfg(test)]
mod tests;
mod workspace;

pub use self::clauses::draft::Action;
#[cfg(feature = "tuning")]
pub use self::passive::network::Network;
pub use self::preprocess::{Profile, TaskAnalysis};
pub use self::search::{Event, Search};
pub use self::simplify::Redundancy;
pub use self::strategy::{Seed, Strategy};
use crate::evidence::{End, Finding};
use crate::logic::{Bank, Task};

/// About a second's work. Searches are measured in work and not in time, so that runs are reproducible.
pub const SECOND: u64 = 100_000_000;

/// A function that is told of each event of a search.
pub type Observer<'a> = &'a mut dyn FnMut(&Bank, Event);

/// Runs one strategy until it ends or has done about `work`, and reports each event to `trace`.
pub fn run(bank: &mut Bank, task: &Task, strategy: Strategy, work: Option<u64>, trace: Option<Observer>) -> Finding {
    let work = work.unwrap_or(u64::MAX);
    let search = TaskAnalysis::new(bank, task, &mut task.limits.meter()).and_then(|survey| match trace {
        Some(observer) => Search::observed(bank, task, &survey, strategy, work, observer),
        None => Search::run(bank, task, &survey, strategy, work, &task.limits),
    });
    search.map_or_else(|stop| End::Stopped(stop).into(), |search| search.finding(bank, task))
}
