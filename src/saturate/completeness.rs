//! Whether a saturation would show that there is a model. Each part that gives that up says so here.

/// Why a search may miss a refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Loss {
    IrrelevantAxioms,
    PrunedDefinitions,
    TooLarge,
    AcTautology,
    InlinedVariable,
    PositiveSelection,
    NoRoom,
    NoBinaryResolution,
    GroundJoinable,
}

/// Once lost, it cannot be regained.
#[derive(Clone, Copy, Debug, Default)]
pub struct Completeness(Option<Loss>);

impl Completeness {
    pub fn lose(&mut self, why: Loss) {
        self.0.get_or_insert(why);
    }

    /// The first one.
    pub fn loss(self) -> Option<Loss> {
        self.0
    }
}
