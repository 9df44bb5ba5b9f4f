//! Answers one question: chooses the engines, runs them, has their result checked, and returns an [`Outcome`].
//!
//! What all questions on a knowledge base share is made once, as a [`Prepared`]. A [`Solver`] then asks a question in
//! one `attempt`, or under `--decide` in two. `attempt.rs` lists the phases, and is the place to start reading.

mod answer;
mod attempt;
mod closure;
mod conclude;
mod decide;
mod error;
mod evidence;
mod explain;
mod in_order;
mod options;
mod outcome;
mod portfolio;
mod prepared;
mod program;
mod review;
mod route;
pub(crate) mod schedule;
#[cfg(test)]
mod strength;

use web_time::Instant;

pub use self::answer::{Answer, anonymous_names};
pub use self::error::Error;
pub use self::evidence::{Proof, World};
pub use self::options::{Engine, Options};
pub use self::outcome::{Doubt, Outcome};
pub use self::prepared::{Preparation, Prepared};
pub use self::program::ProgramSource;
pub use self::review::review;
pub use self::route::why_not_horn;
pub use crate::evidence::Status;
use crate::logic::{Bank, Limits, Query, Task};
use crate::{horn, saturate};

/// An event of whichever engine is running.
pub enum Progress<'a> {
    Saturation(saturate::Event),
    Horn(&'a Task<'a>, horn::Event),
}

/// Is told each event as it happens, for `--trace` and for answers that are printed as they come.
pub type Observer<'a> = &'a mut dyn FnMut(&Bank, Progress);

/// Asks questions of a prepared knowledge base.
#[derive(Clone, Copy)]
pub struct Solver<'a> {
    pub prepared: &'a Prepared,
    pub options: &'a Options,
    /// No question has been asked of this knowledge base before.
    pub is_first_question: bool,
}

impl Solver<'_> {
    /// Whether the query follows or, with none, whether the statements are consistent. `bank` is a copy of the
    /// prepared one, with the query's terms added.
    pub fn ask(&self, bank: Bank, query: Option<Query>, limits: &Limits, observer: Observer) -> Result<Outcome, Error> {
        let start = Instant::now();
        let mut outcome = match query {
            Some(query) if self.options.decide => decide::decide(self, bank, query, limits, observer)?,
            _ => attempt::attempt(self, bank, query, limits, observer)?,
        };
        outcome.search.elapsed = start.elapsed();
        Ok(outcome)
    }

    /// The work that checking a closure may take, or `None` if no closure is wanted.
    fn closure_budget(&self, bank: &Bank) -> Option<u64> {
        // The checker reads typed statements with all their sort guards, and the engines without. So the closure that
        // an engine finds for a typed problem would not fit.
        let is_wanted = self.options.illustrate && bank.signature.sorts.is_none();
        is_wanted.then(|| closure::budget(self.options, self.prepared.problem.statements.len(), self.is_first_question))
    }
}
