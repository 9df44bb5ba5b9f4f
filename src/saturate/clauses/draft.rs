//! A clause in the making, and the history from which its proof can be rebuilt.
//!
//! A history holds only rules and positions. Few clauses end up in a proof, so unifiers are not stored: `proof`
//! computes them again for those few.

use smallvec::SmallVec;

use crate::logic::Literal;

/// The number of a stored clause. Ids count up, so a lower id means an older clause.
pub type Id = u32;

/// A split component that a clause depends on, as a literal of the SAT solver: twice the component's name, plus one if
/// it is negated. See `splitting`.
pub type Assumption = u32;

/// The components on which a clause depends, sorted.
pub type Assumptions = SmallVec<[Assumption; 4]>;

/// Adds `more` to the sorted `set`.
#[inline]
pub fn unite(set: &mut Assumptions, more: &[Assumption]) {
    for &assumption in more {
        if let Err(index) = set.binary_search(&assumption) {
            set.insert(index, assumption);
        }
    }
}

/// A subterm of a literal of a clause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// An [`Id`] in a history, and a slot of the active set in an index. It is 0 for the draft being worked on.
    pub clause: u32,
    pub literal: u32,
    /// The place within the literal's atom: see `arena`.
    pub offset: u32,
}

impl Position {
    pub fn new(clause: u32, literal: usize, offset: u32) -> Position {
        Position { clause, literal: literal as u32, offset }
    }
}

/// What an [`Inference`] does with its two positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The clause of the task whose number is `main.clause`.
    Input,
    /// The definition of a new constant.
    Definition,
    /// Two distinct constants differ.
    Distinct,
    /// The component named by the assumption `main.clause`.
    Component,
    /// The clause `main.clause` as it stands.
    Copy,
    /// Between the literals at `main` and `side`.
    Resolution,
    /// Both positions are in the main clause.
    Factoring,
    /// From the side of an equation at `side`, into `main`.
    Superposition,
    /// The positions are the two sides of a negative equation in the main clause.
    EqualityResolution,
    /// Both positions are sides of equations in the main clause.
    EqualityFactoring,
    /// The subterm at `main` is matched to the ground one at `side`, whose clause is no premise.
    Instance,
    /// The unit equation at `side` rewrites the subterm at `main`.
    Rewrite,
    /// Subsumption resolution with `side.clause` removes the literal at `main`.
    SubsumptionResolution,
    /// Repeated and plainly false literals are removed.
    Tidy,
}

impl Action {
    /// Indexed by discriminant.
    pub const ALL: [Action; 14] = {
        use Action::*;
        [
            Input,
            Definition,
            Distinct,
            Component,
            Copy,
            Resolution,
            Factoring,
            Superposition,
            EqualityResolution,
            EqualityFactoring,
            Instance,
            Rewrite,
            SubsumptionResolution,
            Tidy,
        ]
    };

    /// Whether `main.clause` names a stored clause that the step starts from.
    pub fn has_main_premise(self) -> bool {
        !matches!(self, Action::Input | Action::Definition | Action::Distinct | Action::Component)
    }

    /// Whether `side.clause` names a second premise.
    pub fn has_side_premise(self) -> bool {
        matches!(self, Action::Resolution | Action::Superposition | Action::Rewrite | Action::SubsumptionResolution)
    }
}

/// One step of a history. After the first step, the main premise is the result of the step before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inference {
    pub action: Action,
    pub main: Position,
    pub side: Position,
}

impl Inference {
    /// A step with no positions, but for the number `main.clause`.
    pub fn of(action: Action, clause: u32) -> Inference {
        Inference { action, main: Position::new(clause, 0, 0), side: Position::default() }
    }
}

/// What clause selection wants to know of a clause's ancestors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lineage {
    /// The length of the longest chain of generating inferences that leads to the clause.
    pub depth: u16,
    /// The number of generating inferences in the clause's proof, counted as a tree.
    pub length: u16,
    /// The least SInE level of an input ancestor: see `preprocess::survey`.
    pub level: u8,
    /// Whether the clause descends from the goal, and so is in the set of support.
    pub supported: bool,
    /// How many leaves of the proof tree are in the set of support.
    pub goal_uses: u16,
    /// The greatest SInE level of an input ancestor.
    pub farthest: u8,
    /// The greatest rank of an input ancestor: see `preprocess::ranking`.
    pub rank: u16,
    /// The sum of the logarithms of the ranks of the proof tree's leaves.
    pub ranks: u16,
    pub last_inference: LastInference,
}

/// The circumstances of a clause's last generating inference. The numbers saturate.
#[derive(Clone, Copy, Debug, Default)]
pub struct LastInference {
    pub given_size: u8,
    pub partner_size: u8,
    /// How many inferences the given clause had to try on the same literal.
    pub siblings: u16,
    /// How many conclusions the partner has had, with this one.
    pub partner_uses: u16,
    pub is_superposition: bool,
    /// Whether the inference took several steps at once: see `rules::multi_step`.
    pub is_shortcut: bool,
}

impl Lineage {
    pub fn of_input(level: u8, rank: u16, supported: bool) -> Lineage {
        let goal_uses = supported.into();
        let ranks = (rank + 1).ilog2() as u16;
        Lineage { level, farthest: level, rank, ranks, supported, goal_uses, ..Lineage::default() }
    }

    /// The lineage of a conclusion drawn from this clause and, if the rule has two premises, the `other`.
    pub fn child(self, other: Option<Lineage>) -> Lineage {
        let other = other.unwrap_or(Lineage { length: 0, goal_uses: 0, ranks: 0, ..self });
        Lineage {
            depth: self.depth.max(other.depth).saturating_add(1),
            length: self.length.saturating_add(other.length).saturating_add(1),
            level: self.level.min(other.level),
            supported: self.supported || other.supported,
            goal_uses: self.goal_uses.saturating_add(other.goal_uses),
            farthest: self.farthest.max(other.farthest),
            rank: self.rank.max(other.rank),
            ranks: self.ranks.saturating_add(other.ranks),
            last_inference: LastInference::default(),
        }
    }
}

/// A clause while it is derived and simplified.
///
/// A rule starts a draft with one [`Inference`] in its history, and each simplification changes the literals and adds
/// a step. So `[Resolution, Rewrite, Tidy]` is a resolvent that was rewritten once and then lost a repeated literal.
/// A draft that survives is packed into the store. Loading it gives a draft whose history is `[Copy]`.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub literals: Vec<Literal>,
    pub assumptions: Assumptions,
    pub history: Vec<Inference>,
    pub lineage: Lineage,
}

impl Draft {
    pub fn new(literals: Vec<Literal>, origin: Inference, lineage: Lineage) -> Draft {
        Draft { literals, assumptions: Assumptions::new(), history: vec![origin], lineage }
    }

    /// Empties the draft for another clause, and keeps its memory.
    pub fn restart(&mut self, origin: Inference, lineage: Lineage) {
        self.literals.clear();
        self.assumptions.clear();
        self.history.clear();
        self.history.push(origin);
        self.lineage = lineage;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_list_of_actions_is_in_the_order_of_their_numbers() {
        for (number, action) in super::Action::ALL.into_iter().enumerate() {
            assert_eq!(action as usize, number);
        }
    }
}
