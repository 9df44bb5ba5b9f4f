//! A clause in the making, and the history from which its proof can be rebuilt.

use smallvec::SmallVec;

use crate::logic::Literal;

/// A stored clause. Ids count up, so they are also ages.
pub type Id = u32;

/// A literal over the names of split components: twice the name, plus one if negated.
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
    pub clause: u32,
    pub literal: u32,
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
    Resolution,
    /// Both positions are in the main clause.
    Factoring,
    /// From the side of an equation at `side`, into `main`.
    Superposition,
    EqualityResolution,
    /// Both positions are sides of equations in the main clause.
    EqualityFactoring,
    /// The subterm at `main` is matched to the ground one at `side`, whose clause is no premise.
    Instance,
    /// The unit equation at `side` rewrites the subterm at `main`.
    Rewrite,
    /// Subsumption resolution with `side.clause` removes the literal at `main`.
    Cut,
    /// Repeated and plainly false literals go.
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
            Cut,
            Tidy,
        ]
    };

    pub fn has_main_premise(self) -> bool {
        !matches!(self, Action::Input | Action::Definition | Action::Distinct | Action::Component)
    }

    pub fn has_side_premise(self) -> bool {
        matches!(self, Action::Resolution | Action::Superposition | Action::Rewrite | Action::Cut)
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
    /// A step that needs no more than one number.
    pub fn of(action: Action, clause: u32) -> Inference {
        Inference { action, main: Position::new(clause, 0, 0), side: Position::default() }
    }
}

/// What clause selection wants to know of a clause's ancestors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lineage {
    /// The longest chain of generating inferences.
    pub depth: u16,
    /// The generating inferences in its proof, as a tree.
    pub length: u16,
    /// Steps of relevance from the goal, of the nearest input ancestor.
    pub level: u8,
    /// Whether it descends from the goal: whether it is in the set of support.
    pub supported: bool,
    /// The leaves of its proof, as a tree, that are the goal's.
    pub goal_uses: u16,
    /// The greatest level and rank of an input ancestor.
    pub farthest: u8,
    pub rank: u16,
    /// The sum of the logarithms of the ranks of its proof's leaves, as a tree.
    pub ranks: u16,
    pub last_inference: LastInference,
}

/// The circumstances of a clause's last generating inference. The numbers saturate.
#[derive(Clone, Copy, Debug, Default)]
pub struct LastInference {
    /// Of the given clause, and of its partner.
    pub sizes: [u8; 2],
    /// The inferences that the given clause had on that literal.
    pub siblings: u16,
    /// Those that the partner had made before.
    pub uses: u16,
    pub is_superposition: bool,
    /// It took several steps at once: see `rules::triggers` and `rules::unit_resulting`.
    pub is_shortcut: bool,
}

impl Lineage {
    pub fn of_input(level: u8, rank: u16, supported: bool) -> Lineage {
        let (goal_uses, ranks) = (supported.into(), (rank + 1).ilog2() as u16);
        Lineage { level, farthest: level, rank, ranks, supported, goal_uses, ..Lineage::default() }
    }

    /// That of a conclusion drawn from this clause and, unless it is `None`, another.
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
