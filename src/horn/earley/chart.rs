//! The records of Earley deduction: items, facts, and the channels where the two meet.

use smallvec::SmallVec;

use crate::horn::rules::RuleId;
use crate::logic::{Symbol, Term};

/// Places in the lists of `Earley`.
pub type ItemId = u32;
pub type FactId = u32;
pub type ChannelId = u32;

/// No item, fact, table or stage. It takes less room than an `Option`.
pub const NONE: u32 = u32::MAX;

/// The search that a channel belongs to. Each negation runs a search of its own, with tables of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope(u32);

impl Scope {
    pub const MAIN: Scope = Scope(0);
    /// The tables that negations have completed, which every search may read.
    pub const COMPLETE: Scope = Scope(u32::MAX);

    /// The search that decides whether `goal` fails.
    pub fn of_negated(goal: Term) -> Scope {
        Scope(goal.bits() + 1)
    }
}

/// What each variable of a rule stands for.
pub type Values = SmallVec<[Term; 4]>;

/// A rule with some of its subgoals solved. An item is never advanced in place: each fact that solves its next subgoal
/// gives a new item.
#[derive(Clone, Debug)]
pub struct Item {
    pub rule: RuleId,
    /// How many subgoals are solved.
    pub solved: u32,
    /// A bit for each solved subgoal among the first 64.
    pub done: u64,
    /// The table that will get the conclusion. `NONE` in forward chaining.
    pub table: ChannelId,
    pub bindings: Values,
    /// The item that this one came from, or `NONE` if no subgoal is solved.
    pub parent: ItemId,
    /// The fact that solved the parent's subgoal.
    pub premise: FactId,
    /// The subgoal that the item waits for, once that is chosen.
    pub awaits: Option<Subgoal>,
    /// The round of forward chaining: one more than the latest round of the facts used.
    pub round: u32,
}

impl Item {
    pub fn new(rule: RuleId, table: ChannelId, bindings: Values) -> Item {
        Item { rule, solved: 0, done: 0, table, bindings, parent: NONE, premise: NONE, awaits: None, round: 0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Subgoal {
    /// The subgoal under its item's bindings.
    pub atom: Term,
    /// Its place in the rule's body.
    pub place: u32,
}

/// A derived atom, with its variables numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub atom: Term,
    /// The finished item that concluded it.
    pub item: ItemId,
}

/// Which facts a channel carries. Tabling uses only `Atom`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// Backward: the answers to this goal. Forward: this ground atom.
    Atom(Term),
    /// The ground atoms of a predicate that have this argument at this position.
    Argument(Symbol, u32, Term),
    /// All ground atoms of a predicate.
    Ground(Symbol),
    /// The atoms of a predicate that have variables.
    Open(Symbol),
}

/// Each of a channel's facts is fed to each of its waiting items once, whichever of the two came first.
#[derive(Debug)]
pub struct Channel {
    pub key: Key,
    /// If a negation has completed this table, the number of negations that were done before that one. Else `NONE`.
    pub stage: u32,
    pub facts: SmallVec<[FactId; 2]>,
    pub waiters: SmallVec<[ItemId; 2]>,
}
