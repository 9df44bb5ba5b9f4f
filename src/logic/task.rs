//! What an engine is asked to do.

use super::{Clause, DistinctConstants, Limits, Role, Symbol};

/// What a clause was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The statement with this index in `Problem::statements`.
    Statement(u32),
    /// The negated query.
    Query,
}

/// A clause as the clausifier made it. Its variables still have names.
#[derive(Clone, Debug)]
pub struct InputClause {
    pub clause: Clause,
    pub source: Source,
    /// The role of its statement. The clauses of the negated query have `NegatedConjecture`.
    pub role: Role,
}

/// The position of a clause in [`Task::clauses`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseId(pub u32);

/// What an engine is given: a set of clauses to refute or to satisfy.
///
/// A query follows from a knowledge base just when the knowledge base and the query's negation are unsatisfiable
/// together. The two are kept apart because all queries borrow the same `knowledge`. For the knowledge base
/// `Man(socrates). ∀x (Man(x) → Mortal(x)).` and the query `Mortal(y)`:
///
/// ```text
/// knowledge   ClauseId(0)   Man(socrates)
///             ClauseId(1)   ¬Man(x) ∨ Mortal(x)
/// goal        ClauseId(2)   ¬Mortal(y) ∨ Answer(y)
/// answer      Answer
/// ```
///
/// The *answer literal* `Answer(y)` records what the unknown `y` is bound to. An engine that derives
/// `Answer(socrates)` has found an answer. A query without unknowns has no such literal, and the engine looks for the
/// empty clause.
///
/// `cnf::QueryClauses::task` makes a task, and the engine reports an `evidence::Finding`. The ids in a task refer to the
/// `Bank` that the engine is given beside it.
#[derive(Clone, Debug)]
pub struct Task<'a> {
    /// The knowledge base. The clauses of one statement are together.
    pub knowledge: &'a [InputClause],
    /// The negated query.
    pub goal: &'a [InputClause],
    /// The constants that are known to differ. Their disequations are not among the clauses, as they would be many.
    pub distinct: &'a DistinctConstants,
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
