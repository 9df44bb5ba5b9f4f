//! Marking a refutation that was written by hand.
//!
//! 1. `work` reads the numbered lines, each a clause and the numbers of its parents.
//! 2. `inputs` matches the lines without parents to the clauses of the problem, and so learns what the student calls
//!    each Skolem term.
//! 3. `marker` marks each line against its parents as the student wrote them, so that one slip costs one line. `steps`
//!    looks for an inference that gives the line, and if there is none, `diagnosis` names the mistake.
//! 4. The right lines become a derivation. Nothing is called right that the checker has not accepted.
//!
//! `exercise` runs these in order.

mod diagnosis;
mod exercise;
mod inputs;
mod marker;
mod steps;
#[cfg(test)]
mod tests;
mod work;
#[cfg(any(feature = "playground", test))]
pub mod worksheet;

use serde::Serialize;

pub use self::exercise::Exercise;
use crate::logic::{Bank, Clause};

/// What is wrong with a refutation, or with a line of it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// Such as `two_pairs` or `query_not_negated`, for counting the mistakes of a class.
    pub kind: &'static str,
    /// An explanation for the student.
    pub message: String,
}

/// A line of a refutation, with its mark.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MarkedLine {
    /// The number that the student gave the line.
    pub number: u64,
    /// The line of the file on which it begins, counted from 1.
    pub line: usize,
    /// The clause and its parents, as they were written.
    pub text: String,
    /// `None` if the line is right.
    pub fault: Option<Fault>,
    /// For a line that is right: where it comes from, or how it could be better.
    pub remark: Option<String>,
}

/// The marks of a refutation that was written by hand.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Marks {
    /// Every line is right, one is the empty clause or an answer, and the checker agrees.
    pub correct: bool,
    /// The first fault.
    pub fault: Option<Fault>,
    /// The lines that have a number. Others are taken for prose.
    pub lines: Vec<MarkedLine>,
}

impl Marks {
    /// The number of wrong lines.
    pub(crate) fn wrong(&self) -> usize {
        self.lines.iter().filter(|line| line.fault.is_some()).count()
    }
}

impl Fault {
    fn new(kind: &'static str, message: impl Into<String>) -> Fault {
        Fault { kind, message: message.into() }
    }
}

/// Explains why two clauses have no resolvent.
pub fn no_resolvent(parents: [&Clause; 2], bank: &mut Bank) -> String {
    diagnosis::no_unifier(parents, bank).message
}
