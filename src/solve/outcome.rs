//! What asking a question yields.

use std::sync::Arc;
use std::time::Duration;

use crate::evidence::{Derivation, Interpretation, StepId};
use crate::logic::{Bank, Distinctions, Problem, Query, Term};

/// A verdict, under its SZS name.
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

/// A way to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Chosen from the clauses. An outcome never names it.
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

/// Values for the query's unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Reply {
    /// At least one of these tuples satisfies the query. Each is parallel to `Query::unknowns`.
    pub alternatives: Vec<Vec<Term>>,
    /// The step of the proof that concludes it.
    pub step: Option<StepId>,
}

/// A derivation from the input statements on, with no step that its conclusions do not need.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub derivation: Derivation,
    /// The empty clause, or the answer clauses.
    pub conclusions: Vec<StepId>,
    /// What its `NegatedQuery` step negates: the query, or for `CounterTheorem` the query's negation.
    pub query: Option<Query>,
}

/// A world in which every statement holds. It has no table for an introduced symbol.
#[derive(Clone, Debug)]
pub(crate) struct World {
    pub interpretation: Interpretation,
    /// The truth value of the query there, if there is a query.
    pub query_holds: Option<bool>,
}

/// The verdict on one query, with its evidence.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) bank: Bank,
    pub(crate) problem: Arc<Problem>,
    pub(crate) distinct: Distinctions,
    pub(crate) unique_names: bool,
    pub(crate) query: Option<Query>,
    pub(crate) status: Status,
    pub(crate) engine: Engine,
    pub(crate) answers: Vec<Reply>,
    /// Whether there are no more answers.
    pub(crate) complete: bool,
    pub(crate) proof: Option<Proof>,
    /// The model or countermodel; for `NoConsequence`, then one in which the query holds.
    pub(crate) worlds: Vec<World>,
    /// Whether the checker has accepted the evidence for the verdict.
    pub(crate) checked: bool,
    /// Remarks for the reader, each a sentence: what the verdict rests on, what to try next.
    pub(crate) notes: Vec<String>,
    pub(crate) statistics: Vec<(&'static str, u64)>,
    pub(crate) elapsed: Duration,
}
