//! How a question is to be answered. `settings` gives these options their names and help for users.

use std::time::Duration;

use web_time::Instant;

use crate::logic::{Interrupt, Limits};

/// A method of search. Any method gives the same verdict, if it gives one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The engine is chosen by the form of the clauses. An outcome names the one that was chosen.
    #[default]
    Auto,
    /// Binary resolution, factoring and paramodulation, as in a course.
    Resolution,
    /// The strong saturation strategies.
    Superposition,
    /// Prolog's order: depth first, left to right.
    Sld,
    /// SLD resolution with tables.
    Tabled,
    /// Forward chaining.
    Forward,
    /// The finite model finder.
    Models,
}

impl Engine {
    /// Whether it is one of the engines for Horn clauses.
    pub(crate) fn is_horn(self) -> bool {
        matches!(self, Engine::Sld | Engine::Tabled | Engine::Forward)
    }
}

impl std::fmt::Display for Engine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Settings for a question. Start from the default, and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The way to search.
    pub engine: Engine,
    /// The most answers to give; 100 by default.
    pub answers: usize,
    /// Also find out whether the query's negation follows, or neither.
    pub decide: bool,
    /// Different constants denote different things.
    pub unique_names: bool,
    /// The time for one query; ten seconds by default.
    pub time_limit: Duration,
    /// The memory that the whole process may use, in bytes; no limit by default.
    pub memory_limit: Option<usize>,
    /// The threads that search; one by default, which makes results reproducible.
    pub threads: usize,
    /// Raise this from another thread to stop the search.
    pub interrupt: Interrupt,
    /// A warning about how the knowledge base or the query is read is an error.
    pub strict: bool,
    /// For Horn rules, check "does not follow" and that the answers are all, even where that is slow.
    pub verify: bool,
    /// A TPTP conjecture that begins with `?` gets answers, as a question does.
    pub conjectures_are_questions: bool,
    /// Only count the answers: see [`Outcome::count`](crate::Outcome::count).
    pub count: bool,
    /// Keep the proof, which is the default. The proof is checked either way.
    pub proofs: bool,
    /// No other question will follow, so nothing is prepared for one.
    pub(crate) is_last: bool,
    /// Look for a model and for reasons, to show with "does not follow".
    pub(crate) illustrate: bool,
    /// Report each step of the search to the observer.
    pub(crate) trace: bool,
    /// The outcome will be drawn, so keep the SLD tree.
    pub(crate) draws: bool,
    /// How far down a branch of SLD resolution is traced or drawn.
    pub(crate) depth: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            engine: Engine::Auto,
            answers: 100,
            decide: false,
            unique_names: false,
            time_limit: Duration::from_secs(10),
            memory_limit: None,
            threads: 1,
            interrupt: Interrupt::default(),
            strict: false,
            verify: false,
            conjectures_are_questions: false,
            is_last: false,
            illustrate: true,
            count: false,
            proofs: true,
            trace: false,
            draws: false,
            depth: 25,
        }
    }
}

impl Options {
    /// How many answers are sought.
    pub(crate) fn most_answers(&self) -> usize {
        if self.count { usize::MAX } else { self.answers }
    }

    /// Whether a proof is to be printed. A count comes without one.
    pub(crate) fn shows_proof(&self) -> bool {
        self.proofs && !self.count
    }

    /// The limits on work that begins now.
    pub(crate) fn limits(&self) -> Limits {
        let deadline = Instant::now().checked_add(self.time_limit);
        Limits { deadline, memory: self.memory_limit, interrupt: self.interrupt.clone(), ..Limits::default() }
    }
}
