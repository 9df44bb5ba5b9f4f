//! Verdicts.

use crate::logic::Stop;

/// A verdict, under its name in the SZS ontology, the vocabulary that theorem provers share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The query follows.
    Theorem,
    /// There is no query, and the knowledge base is inconsistent.
    Unsatisfiable,
    /// The query follows only because the knowledge base is inconsistent.
    ContradictoryAxioms,
    /// The query does not follow.
    CounterSatisfiable,
    /// There is no query, and the knowledge base is consistent.
    Satisfiable,
    /// The query's negation follows.
    CounterTheorem,
    /// Neither the query nor its negation follows.
    NoConsequence,
    /// Unknown: the time ran out.
    Timeout,
    /// Unknown: the memory ran out.
    MemoryOut,
    /// Unknown: the engine had nothing left to try.
    GaveUp,
    /// Unknown: the user interrupted.
    User,
}

impl Status {
    pub(crate) const ALL: [Status; 11] = {
        use Status::*;
        [
            Theorem,
            Unsatisfiable,
            ContradictoryAxioms,
            CounterSatisfiable,
            Satisfiable,
            CounterTheorem,
            NoConsequence,
            Timeout,
            MemoryOut,
            GaveUp,
            User,
        ]
    };

    pub(crate) fn named(name: &str) -> Option<Status> {
        Status::ALL.into_iter().find(|status| status.to_string() == name)
    }

    /// Whether the question was settled, one way or the other. Every other status means "unknown".
    pub(crate) fn is_decided(self) -> bool {
        !matches!(self, Status::Timeout | Status::MemoryOut | Status::GaveUp | Status::User)
    }

    /// Whether the statements, with the negated query if there is one, were shown to be contradictory.
    pub(crate) fn is_refutation(self) -> bool {
        matches!(self, Status::Theorem | Status::Unsatisfiable | Status::ContradictoryAxioms)
    }

    /// The exit status of `prove`: 0 for a refutation, 1 for another verdict, 3 for none.
    pub fn exit_code(self) -> u8 {
        if self.is_refutation() {
            0
        } else if self.is_decided() {
            1
        } else {
            3
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{self:?}")
    }
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Status {
        match stop {
            Stop::Time => Status::Timeout,
            Stop::Memory => Status::MemoryOut,
            Stop::Interrupt => Status::User,
            Stop::Cancelled => Status::GaveUp,
        }
    }
}
