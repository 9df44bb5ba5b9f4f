//! What clause selection measures in a clause.

use serde::Deserialize;

/// Counts are of occurrences unless they say otherwise.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
pub enum Feature {
    /// Symbols and variables. The equality sign does not count.
    Size,
    Variables,
    Constants,
    /// Symbols that the goal has too.
    GoalSymbols,
    /// Those among them that are constants.
    GoalConstants,
    /// Skolem and definition symbols that the goal does not have.
    Introduced,
    /// The sum of the symbols' steps of relevance from the goal.
    Distance,
    /// What is below the head of a subterm that the goal has too.
    InGoalTerms,
    /// What is below the head of a subterm that the clause has had already.
    Repeated,
    /// The size of the positive literals.
    PositiveSize,
    /// The size of the largest atom or side of an equation.
    Largest,
    /// The deepest nesting.
    Height,
    DifferentVariables,
    Literals,
    PositiveLiterals,
    Equations,
    /// 1 if it has a variable.
    NonGround,
    /// 1 if it has a positive literal.
    NonNegative,
    /// 1 if it does not descend from the goal.
    Unsupported,
    /// 1 if it is no input clause.
    Derived,
    /// See `Lineage`.
    Depth,
    Length,
    Level,
    /// The split components on which it depends.
    Assumptions,
    /// The sum of the logarithms of how often the input has each symbol.
    Commonness,
    /// The size of the smallest atom or side of an equation.
    Smallest,
    /// Sides of equations that are variables.
    NakedVariables,
    NegativeEquations,
    GroundLiterals,
    /// The steps after the one that made it.
    Simplifications,
    /// 1 if superposition made it.
    Superposed,
    /// See `Lineage`.
    GoalUses,
    /// Of the premises of its last generating inference together.
    PremiseSize,
    /// The clauses that had been activated when it was measured.
    Age,
    /// See `Lineage`.
    Farthest,
    Rank,
    Ranks,
    /// The sum of the logarithms of the symbols' ranks.
    Remoteness,
    /// See `LastInference`.
    PartnerSize,
    #[serde(rename = "brood")]
    Siblings,
    PartnerUses,
    Shortcut,
    /// 1 if it was stored before: a component, or a clause that splitting had set aside.
    Returned,
    /// Symbols that stand below the same symbol, at the same place, somewhere in the goal.
    GoalEdges,
    /// Those that do so nowhere in the input.
    NewEdges,
    /// Subterms that no active clause has had.
    UnseenTerms,
    UnseenGroundTerms,
    /// Subterms that an active clause in the set of support has had.
    SupportedTerms,
    /// Literals whose complement an active clause has had.
    Clashing,
    /// Variables that occur once.
    Singletons,
    /// Variables that occur in no negative literal.
    Unguarded,
    GroundTerms,
}

pub const COUNT: usize = Feature::GroundTerms as usize + 1;

/// A number for each feature.
#[derive(Clone, Copy, Debug)]
pub struct Features(pub [i32; COUNT]);

impl Default for Features {
    fn default() -> Features {
        Features([0; COUNT])
    }
}

impl std::ops::Index<Feature> for Features {
    type Output = i32;

    #[inline]
    fn index(&self, feature: Feature) -> &i32 {
        &self.0[feature as usize]
    }
}

impl std::ops::IndexMut<Feature> for Features {
    #[inline]
    fn index_mut(&mut self, feature: Feature) -> &mut i32 {
        &mut self.0[feature as usize]
    }
}
