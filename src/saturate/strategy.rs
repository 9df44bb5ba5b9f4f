//! A strategy is data: the settings of the one given-clause loop.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;

use crate::saturate::passive::features::Feature;
use crate::saturate::passive::network::Network;

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum TermOrder {
    #[default]
    Kbo,
    Lpo,
}

/// Which symbols are greater.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Precedence {
    Rare,
    /// The rare ones, but constants are least.
    #[default]
    RareFunctions,
    Frequent,
    Arity,
    UnaryFirst,
    LowArity,
    /// Those that come later in the input.
    Occurrence,
    /// Those less relevant to the goal.
    Distant,
}

/// Where a class of symbols goes in the precedence.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Placement {
    Low,
    #[default]
    Mixed,
    High,
}

/// Which symbols are heavier in the Knuth-Bendix ordering.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Weights {
    #[default]
    Uniform,
    Arity,
    Rare,
    Precedence,
    /// Skolem symbols.
    NamedFirst,
}

/// Which literals of a clause take part in inferences.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Selection {
    /// Every literal, as in a course.
    All,
    /// The maximal ones.
    Maximal,
    /// The best negative one; the maximal ones if there is none.
    #[default]
    Negative,
    /// As `Negative`, unless the only positive literal is the only maximal one.
    UnlessHeadIsGreatest,
    /// The best literal if it is negative; else the best maximal negative one; else the maximal ones.
    BestOrMaximal,
    /// The best literal, whatever its sign. Incomplete.
    Best,
}

/// Which literal is best.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Preference {
    #[default]
    Large,
    Small,
    /// The smallest ground one, else the one whose sides differ most in size.
    GroundOrLopsided,
    /// The one with the fewest variable arguments, then the most symbols.
    Specific,
    /// The one whose predicate is greatest.
    Predicate,
    /// The one with the fewest partners in the active set.
    Lookahead,
}

/// Which clauses serve to simplify others.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
pub enum SimplifyBy {
    #[default]
    Units,
    All,
}

/// When clauses are split into their components.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Splitting {
    #[default]
    Never,
    WhenGiven,
    WhenNew,
}

/// What sets off the instantiation of a clause: see `rules::triggers`.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Triggering {
    #[default]
    Never,
    Literals,
    /// Subterms as well.
    Terms,
}

/// The use of `rules::unit_resulting`.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum UnitResulting {
    #[default]
    Never,
    Also,
    /// Binary resolution is then only between units. Incomplete.
    Instead,
}

/// Axiom selection. With both a depth and a rank, a statement is kept if either admits it.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Relevance {
    /// For SInE: a symbol triggers a statement if it is at most this many times as common as the statement's rarest.
    pub tolerance: f32,
    /// So does a symbol that at most this many statements have.
    #[serde(default)]
    pub generality: usize,
    /// Statements further from the goal are dropped.
    pub depth: Option<u8>,
    /// So are those that come later in `preprocess::ranking`.
    #[serde(default)]
    pub rank: Option<u16>,
}

impl Relevance {
    pub fn admits(self, level: u8, rank: u16) -> bool {
        let verdicts = [self.depth.map(|depth| level <= depth), self.rank.map(|last| rank <= last)];
        verdicts.contains(&Some(true)) || verdicts == [None; 2]
    }
}

/// Any seed but 0 breaks ties in another way and blurs the network's scores. A search is chaotic, so a strategy that
/// has failed has a fresh chance with a new seed.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
pub struct Seed(pub u32);

impl Seed {
    /// A number that looks random, or 0 for the seed 0.
    #[inline]
    pub fn of(self, item: u32) -> u32 {
        let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        if self.0 == 0 { 0 } else { (mix(mix(u64::from(self.0) << 32 | u64::from(item))) >> 32) as u32 }
    }
}

/// One of the queues from which given clauses are taken in turn. The lowest score goes first, then the oldest.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Queue {
    /// Its picks in each round.
    pub share: u32,
    /// The score is the sum of these multiples of a clause's features.
    pub score: BTreeMap<Feature, i32>,
}

impl Queue {
    fn new(share: u32, score: &[(Feature, i32)]) -> Queue {
        Queue { share, score: score.iter().copied().collect() }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Strategy {
    pub seed: Seed,
    pub order: TermOrder,
    pub precedence: Precedence,
    #[serde(rename = "introduced")]
    pub introduced_symbols: Placement,
    pub goal_symbols: Placement,
    pub weights: Weights,
    /// The greatest function weighs nothing if it is unary.
    pub weightless_unary: bool,
    /// Atoms are compared by their predicates before their arguments count.
    pub predicates_first: bool,

    pub selection: Selection,
    pub preference: Preference,
    /// Selection and factoring see every predicate but `=` with its signs swapped, which changes no verdict. The head
    /// of a rule is then selected, so the search chains backward.
    #[serde(rename = "reversed")]
    pub swap_signs: bool,
    /// A literal whose predicate also occurs positively in the clause is the last to be selected.
    pub avoid_recursion: bool,
    pub triggers: Triggering,
    pub unit_resulting: UnitResulting,
    pub queues: Vec<Queue>,
    /// The network's queue gets this many turns for each turn of the others.
    pub learned: u32,
    /// The network's choice waits if it has many partners: its odds are divided by their number, to this power in tenths.
    #[serde(rename = "thrift")]
    pub cost_exponent: u32,
    /// One that is being trained, in place of the one that is built in.
    #[serde(skip)]
    pub network: Option<Arc<Network>>,
    #[cfg(feature = "tuning")]
    #[serde(skip)]
    pub keeps_journal: bool,
    /// Set of support: an axiom is the given clause only once in this many turns, or when nothing else is left.
    pub support: Option<u32>,
    /// The passive set is halved when it holds this many clauses, at the price of completeness.
    pub room: usize,

    /// What simplifies a new clause. A given clause is simplified by everything.
    #[serde(rename = "eager")]
    pub simplify_new_by: SimplifyBy,
    /// Passive units simplify too: see `search::passive_units`.
    #[serde(rename = "enlisting")]
    pub passive_units_simplify: bool,
    /// Which given clauses subsume and cut active ones.
    #[serde(rename = "backward")]
    pub subsume_backward_by: SimplifyBy,
    /// Subsumption resolution.
    #[serde(rename = "cutting")]
    pub subsumption_resolution: bool,
    pub condensation: bool,
    /// `x ≠ t ∨ C` is replaced by `C{x = t}` in derived clauses too. Incomplete.
    pub inline_variables: bool,
    /// Equations that hold by associativity and commutativity alone are dropped. Incomplete.
    pub drop_ac_tautologies: bool,
    /// An equation whose ground instances seem to be joinable rewrites, but makes no inferences. Incomplete.
    pub ground_joining: bool,
    pub splitting: Splitting,
    /// Of a split clause's components, negative ones are asserted first: the largest of them, or else the smallest.
    pub assert_largest: bool,

    pub relevance: Relevance,
    /// Clauses with a pure predicate are dropped.
    #[serde(rename = "purity")]
    pub eliminate_pure: bool,
    /// So are the unneeded halves of what looks like a predicate's definition. Incomplete.
    pub prune_definitions: bool,
    /// Functions defined by an equation are replaced by their definitions.
    pub unfold: bool,
    /// The goal's ground subterms get names, which makes clauses about them light.
    pub name_goal_terms: bool,
}

/// Complete, and a fair all-rounder.
impl Default for Strategy {
    fn default() -> Strategy {
        use Feature::*;
        Strategy {
            seed: Seed(0),
            order: TermOrder::default(),
            precedence: Precedence::default(),
            introduced_symbols: Placement::default(),
            goal_symbols: Placement::default(),
            weights: Weights::default(),
            weightless_unary: false,
            predicates_first: false,
            selection: Selection::default(),
            preference: Preference::default(),
            swap_signs: false,
            avoid_recursion: false,
            triggers: Triggering::Never,
            unit_resulting: UnitResulting::Never,
            queues: vec![
                Queue::new(4, &[(Size, 10), (GoalSymbols, -5), (Largest, 5)]),
                Queue::new(4, &[(Size, 10), (Variables, -5), (Unsupported, 1000)]),
                Queue::new(1, &[]),
            ],
            learned: 0,
            cost_exponent: 0,
            network: None,
            #[cfg(feature = "tuning")]
            keeps_journal: false,
            support: None,
            room: 4_000_000,
            simplify_new_by: SimplifyBy::Units,
            passive_units_simplify: false,
            subsume_backward_by: SimplifyBy::All,
            subsumption_resolution: true,
            condensation: false,
            inline_variables: false,
            drop_ac_tautologies: false,
            ground_joining: false,
            splitting: Splitting::Never,
            assert_largest: false,
            relevance: Relevance { tolerance: 1.5, generality: 0, depth: None, rank: None },
            eliminate_pure: true,
            prune_definitions: false,
            unfold: false,
            name_goal_terms: false,
        }
    }
}

impl Strategy {
    /// Resolution as it is taught: on any literal, from the negated query first, and the shortest proofs first.
    pub fn classroom() -> Strategy {
        use Feature::*;
        Strategy {
            selection: Selection::All,
            queues: vec![
                Queue::new(12, &[(Literals, 20), (Length, 10), (Size, 2), (Unsupported, 40)]),
                Queue::new(1, &[]),
            ],
            support: Some(24),
            simplify_new_by: SimplifyBy::All,
            subsumption_resolution: false,
            eliminate_pure: false,
            ..Strategy::default().for_answers()
        }
    }

    /// This strategy without what would obscure or lose answers.
    pub fn for_answers(self) -> Strategy {
        Strategy {
            order: TermOrder::Kbo,
            introduced_symbols: Placement::High,
            weights: Weights::NamedFirst,
            weightless_unary: false,
            splitting: Splitting::Never,
            unfold: false,
            name_goal_terms: false,
            ground_joining: false,
            swap_signs: false,
            passive_units_simplify: false,
            ..self
        }
    }

    pub fn is_classroom(&self) -> bool {
        self.selection == Selection::All
    }
}
