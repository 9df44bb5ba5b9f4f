//! Saturation: one given-clause loop, run under a [`Strategy`].
//!
//! `search` is the loop, and owns the `clauses`. It asks `passive` which is next, `simplify` to make it smaller, `rules`
//! for its conclusions and `splitting` for its cases. None of those knows of the loop: each gets the `workspace` and
//! the sets that it needs.
//!
//! A search copies its clauses into a signature and an arena of its own, so many can share one task. It touches the
//! caller's bank only at the end, to write out a `proof`.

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
pub use self::preprocess::{Profile, Survey};
pub use self::search::{Event, Search};
pub use self::simplify::Redundancy;
pub use self::strategy::{Seed, Strategy};
use crate::evidence::{End, Finding};
use crate::logic::{Bank, Task};

/// About a second's work.
pub const SECOND: u64 = 100_000_000;

pub type Observer<'a> = &'a mut dyn FnMut(&Bank, Event);

/// Runs one strategy, and reports each event to `trace`.
pub fn run(bank: &mut Bank, task: &Task, strategy: Strategy, work: Option<u64>, trace: Option<Observer>) -> Finding {
    let work = work.unwrap_or(u64::MAX);
    let search = Survey::new(bank, task, &mut task.limits.meter()).and_then(|survey| match trace {
        Some(observer) => Search::observed(bank, task, &survey, strategy, work, observer),
        None => Search::run(bank, task, &survey, strategy, work, &task.limits),
    });
    search.map_or_else(|stop| End::Stopped(stop).into(), |search| search.finding(bank, task))
}
