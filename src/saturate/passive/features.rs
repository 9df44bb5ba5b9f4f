//! What clause selection measures in a clause.

use serde::Deserialize;

/// A number that describes a clause. Each counts occurrences unless it says otherwise.
///
/// The names are keys of `schedule.json`, and the order is that of the network's inputs.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
pub enum Feature {
    /// Symbols and variables. The equality sign does not count.
    Size,
    Variables,
    Constants,
    /// Symbols that the goal has too.
    GoalSymbols,
    /// Constants that the goal has too.
    GoalConstants,
    /// Skolem and definition symbols that the goal does not have.
    Introduced,
    /// The sum of the symbols' SInE levels.
    Distance,
    /// Symbols and variables below the top of a subterm that the goal has too.
    InGoalTerms,
    /// Symbols and variables below the top of a subterm that occurs earlier in the clause.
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
    /// 1 if the clause has a variable.
    NonGround,
    /// 1 if the clause has a positive literal.
    NonNegative,
    /// 1 if the clause does not descend from the goal.
    Unsupported,
    /// 1 if a generating inference led to the clause.
    Derived,
    /// The longest chain of generating inferences that leads to the clause.
    Depth,
    /// The generating inferences in the clause's proof.
    Length,
    /// The least SInE level of an input ancestor.
    Level,
    /// The split components on which the clause depends.
    Assumptions,
    /// The sum of the logarithms of how often the input has each symbol.
    Commonness,
    /// The size of the smallest atom or side of an equation.
    Smallest,
    /// Sides of equations that are variables.
    NakedVariables,
    NegativeEquations,
    GroundLiterals,
    /// The steps of the clause's history after the first.
    Simplifications,
    /// 1 if superposition made the clause.
    Superposed,
    /// The leaves of the clause's proof that are in the set of support.
    GoalUses,
    /// The size of both premises of the last generating inference.
    PremiseSize,
    /// How many clauses had been activated when this one was measured.
    Age,
    /// The greatest SInE level of an input ancestor.
    Farthest,
    /// The greatest rank of an input ancestor.
    Rank,
    /// The sum of the logarithms of the ranks of the proof's leaves.
    Ranks,
    /// The sum of the logarithms of the symbols' ranks.
    Remoteness,
    /// The size of the given clause's partner in the last generating inference.
    PartnerSize,
    /// The inferences that the given clause had to try on the same literal.
    #[serde(rename = "brood")]
    Siblings,
    /// The conclusions that the partner has had.
    PartnerUses,
    /// 1 if a multi-step rule made the clause.
    Shortcut,
    /// 1 if the clause was stored before: a component, or a clause that splitting had set aside.
    Returned,
    /// Edges that the goal has too. An edge is a symbol with the symbol of one argument and that argument's place.
    GoalEdges,
    /// Edges that are nowhere in the input.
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
