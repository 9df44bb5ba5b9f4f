//! Whether a search is still complete: whether running out of clauses would show that there is a model.
//!
//! Many strategies drop clauses or inferences that a refutation might need. The code that does so reports a [`Loss`].
//! The search can then still find a proof, but it can no longer say that the goal does not follow.

/// Why a search may miss a refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Loss {
    /// Axiom selection left out some of the input.
    IrrelevantAxioms,
    /// Half of what looked like a predicate's definition was dropped.
    PrunedDefinitions,
    /// A clause passed the limit on size.
    TooLarge,
    /// An equation that holds by associativity and commutativity was dropped.
    AcTautology,
    /// Destructive equality resolution was applied to a derived clause.
    InlinedVariable,
    /// Literal selection was allowed to choose a positive literal.
    PositiveSelection,
    /// The passive set was full, and clauses were discarded.
    NoRoom,
    /// Unit-resulting resolution took the place of binary resolution.
    NoBinaryResolution,
    /// An equation seemed to be ground joinable, and made no inferences.
    GroundJoinable,
}

/// A search starts complete. Once it has lost completeness, it cannot regain it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Completeness(Option<Loss>);

impl Completeness {
    pub fn lose(&mut self, why: Loss) {
        self.0.get_or_insert(why);
    }

    /// The first loss, or `None` if the search is complete.
    pub fn loss(self) -> Option<Loss> {
        self.0
    }
}
