//! The evidence that an outcome keeps, once the checker has been over it.

use crate::evidence::{Closure, Derivation, Interpretation, StepId};
use crate::horn::Failure;
use crate::logic::{Bank, Clause, Query, Term};

/// What a verdict rests on.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// The result is unknown.
    None,
    /// The query follows, or its negation does, or the statements are inconsistent.
    Proof(Box<Proof>),
    /// The query does not follow, or the statements are consistent.
    Consistency(Consistency),
}

/// A derivation from the input statements on, with no step that its conclusions do not need.
#[derive(Clone, Debug)]
pub struct Proof {
    pub derivation: Derivation,
    /// The empty clause, or the answer clauses.
    pub conclusions: Vec<StepId>,
    /// What its `NegatedQuery` step negates: the query, or for `CounterTheorem` the query's negation.
    pub query: Option<Query>,
    /// Each step is always checked. This is false if a step uses negation as failure, and the limits left no room to
    /// check that its goal fails.
    pub is_checked: bool,
    /// The closure that shows that the goals of its `Failure` steps fail, if that is small enough to save.
    pub closure: Option<Closure>,
    /// Those goals, each with the reason why it fails.
    pub denials: Vec<(Term, Failure)>,
    /// The closure that shows that there are no more answers, if that is small enough to save.
    pub completeness: Option<Closed>,
}

/// Why the statements are consistent with the negated query. A verdict may have several of these at once.
#[derive(Clone, Debug, Default)]
pub struct Consistency {
    /// The model or countermodel. For `NoConsequence`, a model in which the query holds comes after it.
    pub worlds: Vec<World>,
    /// For Horn rules, their least model. For `NoConsequence` there may be a second, for the negation of the query.
    pub closures: Vec<Closed>,
    /// The clauses with which a saturation ran out of inferences. The checker cannot confirm that it did.
    pub saturated: Vec<Clause>,
    /// The checker has accepted a world or a closure, even if that was too large to keep.
    pub is_checked: bool,
}

/// A closure that the checker has accepted, and that is small enough to save.
#[derive(Clone, Debug)]
pub struct Closed {
    pub closure: Closure,
    /// Its terms are in this bank: under `--decide`, the query and its negation each have their own.
    pub bank: Bank,
    /// It shows that the query's negation does not follow.
    pub is_of_negation: bool,
}

/// A world in which every statement holds. It has no table for an introduced symbol.
#[derive(Clone, Debug)]
pub struct World {
    pub interpretation: Interpretation,
    /// The truth value of the query there, if there is a query.
    pub query_holds: Option<bool>,
}

impl Evidence {
    /// Whether the checker has confirmed the verdict.
    pub fn is_checked(&self) -> bool {
        match self {
            Evidence::None => false,
            Evidence::Proof(proof) => proof.is_checked,
            Evidence::Consistency(consistency) => consistency.is_checked,
        }
    }

    pub fn proof(&self) -> Option<&Proof> {
        match self {
            Evidence::Proof(proof) => Some(proof),
            _ => None,
        }
    }

    pub fn worlds(&self) -> &[World] {
        match self {
            Evidence::Consistency(consistency) => &consistency.worlds,
            _ => &[],
        }
    }

    /// The closures that show that the query does not follow, or that it has no more answers.
    pub fn closures(&self) -> &[Closed] {
        match self {
            Evidence::None => &[],
            Evidence::Proof(proof) => proof.completeness.as_slice(),
            Evidence::Consistency(consistency) => &consistency.closures,
        }
    }

    pub fn saturated(&self) -> &[Clause] {
        match self {
            Evidence::Consistency(consistency) => &consistency.saturated,
            _ => &[],
        }
    }
}
