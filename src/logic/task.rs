//! What an engine is asked to do.

use super::{Clause, Distinctions, Limits, Role, Symbol};

/// What a clause was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The statement with this index in `Problem::statements`.
    Statement(u32),
    /// The negated query.
    Query,
}

/// A clause as the clausifier made it, with named variables.
#[derive(Clone, Debug)]
pub struct InputClause {
    pub clause: Clause,
    pub source: Source,
    /// `NegatedConjecture` for the clauses of the negated query too.
    pub role: Role,
}

/// The position of a clause in [`Task::clauses`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseId(pub u32);

/// A set of clauses to refute or to satisfy. Its ids refer to the `Bank` that the engine is given beside it.
#[derive(Clone, Debug)]
pub struct Task<'a> {
    /// The knowledge base. The clauses of one statement are together.
    pub knowledge: &'a [InputClause],
    /// The negated query.
    pub goal: &'a [InputClause],
    pub distinct: &'a Distinctions,
    /// The answer predicate, if the query has unknowns. It occurs only positively, and only in `goal`.
    /// A clause of answer literals alone is an answer; a model must make the predicate false everywhere.
    pub answer: Option<Symbol>,
    /// How many answers to find before stopping.
    pub wanted: usize,
    pub limits: Limits,
}

impl<'a> Task<'a> {
    /// The knowledge base, then the negated query.
    pub fn clauses(&self) -> impl Iterator<Item = (ClauseId, &'a InputClause)> + use<'a> {
        (0..).map(ClauseId).zip(self.knowledge.iter().chain(self.goal))
    }

    pub fn clause(&self, id: ClauseId) -> &'a InputClause {
        let index = id.0 as usize;
        self.knowledge.get(index).unwrap_or_else(|| &self.goal[index - self.knowledge.len()])
    }
}
