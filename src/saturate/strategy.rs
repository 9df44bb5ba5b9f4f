//! The settings of the given-clause loop: [`Strategy`], and the types of its fields.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;

use crate::saturate::passive::features::Feature;
use crate::saturate::passive::network::Network;

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum TermOrder {
    /// The Knuth-Bendix ordering, which compares weights first.
    #[default]
    Kbo,
    /// The lexicographic path ordering, which goes by the precedence alone.
    Lpo,
}

/// Which symbols are greater in the term ordering.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Precedence {
    /// Those that occur less often in the input.
    Rare,
    /// As `Rare`, but constants are least.
    #[default]
    RareFunctions,
    /// Those that occur more often.
    Frequent,
    /// Those with more arguments.
    Arity,
    /// As `Arity`, but unary symbols are greatest.
    UnaryFirst,
    /// Those with fewer arguments.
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
    /// Below the other symbols.
    Low,
    /// Among the others, wherever the [`Precedence`] puts them.
    #[default]
    Mixed,
    /// Above the other symbols.
    High,
}

/// Which symbols are heavier in the Knuth-Bendix ordering.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Weights {
    /// None: every symbol weighs 1.
    #[default]
    Uniform,
    /// Those with more arguments.
    Arity,
    /// Those that occur less often in the input, except constants.
    Rare,
    /// Those that are greater in the precedence, except constants.
    Precedence,
    /// Skolem symbols, so that answers are rewritten to terms that the user has named.
    NamedFirst,
}

/// Which literals of a clause take part in inferences.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Selection {
    /// Every literal, as in a course.
    All,
    /// The maximal literals in the ordering.
    Maximal,
    /// The best negative literal, or the maximal literals if none is negative.
    #[default]
    Negative,
    /// As `Negative`, unless the only positive literal is the only maximal one.
    UnlessHeadIsGreatest,
    /// The best literal if it is negative; else the best maximal negative one; else the maximal ones.
    BestOrMaximal,
    /// The best literal, whatever its sign. Incomplete.
    Best,
}

/// Which literal [`Selection`] regards as best.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Preference {
    /// The largest one.
    #[default]
    Large,
    /// The smallest one.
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

/// Which active clauses are used to simplify others.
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
    /// When a clause is given.
    WhenGiven,
    /// As soon as a clause is derived.
    WhenNew,
}

/// What sets off the instantiation of a clause: see `rules::triggers`.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Triggering {
    #[default]
    Never,
    /// Whole literals.
    Literals,
    /// Literals and subterms.
    Terms,
}

/// Whether to use unit-resulting resolution: see `rules::unit_resulting`.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum UnitResulting {
    #[default]
    Never,
    /// Beside binary resolution.
    Also,
    /// In place of binary resolution, which is then only between two units. Incomplete.
    Instead,
}

/// Axiom selection: which statements of the input a search starts with.
///
/// `depth` selects by SInE (see `preprocess::survey`), and `rank` by a ranking of relevance (see
/// `preprocess::ranking`). With both, a statement is kept if either admits it. With neither, all are kept.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Relevance {
    /// For SInE: a symbol triggers a statement if it is at most this many times as common as the statement's rarest.
    pub tolerance: f32,
    /// For SInE: a symbol that at most this many statements have triggers all of them.
    #[serde(default)]
    pub generality: usize,
    /// The greatest SInE level to keep.
    pub depth: Option<u8>,
    /// The greatest rank to keep.
    #[serde(default)]
    pub rank: Option<u16>,
}

impl Relevance {
    /// Whether to keep a statement of this SInE level and this rank.
    pub fn admits(self, level: u8, rank: u16) -> bool {
        let keeps_all = self.depth.is_none() && self.rank.is_none();
        keeps_all || self.depth.is_some_and(|depth| level <= depth) || self.rank.is_some_and(|last| rank <= last)
    }
}

/// A source of small, repeatable changes to a search.
///
/// Any seed but 0 breaks ties in the precedence in another way, and adds noise to the network's scores. A search is
/// chaotic, so a strategy that has failed has a fresh chance with a new seed.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
pub struct Seed(pub u32);

impl Seed {
    /// A hash of `item` that looks random. With the seed 0 it is always 0.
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
    /// How many given clauses the queue supplies in each round of turns.
    pub share: u32,
    /// A factor for each feature. A clause's score is the sum of its features times their factors, so with no factors
    /// the queue goes by age.
    pub score: BTreeMap<Feature, i32>,
}

impl Queue {
    fn new(share: u32, score: &[(Feature, i32)]) -> Queue {
        Queue { share, score: score.iter().copied().collect() }
    }
}

/// All the choices that the given-clause loop leaves open.
///
/// No one setting is best: a problem that takes one strategy minutes often takes another a few milliseconds. So `solve`
/// runs many strategies for a short time each. A strategy is plain data, which lets a tuner search for good ones and
/// store them in `solve/schedule.json`.
///
/// The fields answer five questions, and stand in that order:
///
/// 1. Which terms are greater? The ordering directs equations, and decides which literals are maximal.
/// 2. Which inferences does a clause make?
/// 3. Which passive clause is given next? This matters most, as few passive clauses ever get a turn.
/// 4. How much effort goes into simplifying and splitting clauses?
/// 5. Which clauses does the search start with?
///
/// In JSON, a field that is left out has its value from [`Strategy::default`]. This strategy orders terms by LPO,
/// splits given clauses, and takes five small clauses for each old one:
///
/// ```text
/// {"order": "lpo", "splitting": "when_given",
///  "queues": [{"share": 5, "score": {"size": 1}}, {"share": 1, "score": {}}]}
/// ```
///
/// No setting can make a proof wrong. Those marked "incomplete" can miss a proof. When one of them takes effect, the
/// search records that (see `completeness`) and no longer concludes anything from running out of clauses.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Strategy {
    /// Varies the search a little, to give the strategy another chance.
    pub seed: Seed,

    // 1. The term ordering.
    /// The kind of ordering.
    pub order: TermOrder,
    /// Which symbols are greater.
    pub precedence: Precedence,
    /// Where Skolem and definition symbols go in the precedence. This overrides `goal_symbols` and `precedence`.
    #[serde(rename = "introduced")]
    pub introduced_symbols: Placement,
    /// Where the symbols of the goal go in the precedence. This overrides `precedence`.
    pub goal_symbols: Placement,
    /// Which symbols are heavier, if the ordering is KBO.
    pub weights: Weights,
    /// Give the greatest function the weight 0 if it is unary, as the inverse of a group needs.
    pub weightless_unary: bool,
    /// Compare atoms by their predicates first, and by their arguments only if the predicates are the same.
    pub predicates_first: bool,

    // 2. Inferences.
    /// Which literals of a clause take part in inferences.
    pub selection: Selection,
    /// Which literal is selected where `selection` leaves a choice.
    pub preference: Preference,
    /// Let selection and factoring see every predicate but `=` with its signs swapped. The head of a rule is then
    /// selected, so the search chains backward. Swapping signs changes no verdict, so this is complete.
    #[serde(rename = "reversed")]
    pub swap_signs: bool,
    /// Avoid selecting a negative literal whose predicate also occurs positively in the clause.
    pub avoid_recursion: bool,
    /// Also instantiate clauses by triggers, as SMT solvers do.
    pub triggers: Triggering,
    /// Resolve a clause with several units at once.
    pub unit_resulting: UnitResulting,

    // 3. Clause selection.
    /// The queues that take turns to supply the given clause. Each holds every passive clause.
    pub queues: Vec<Queue>,
    /// How many turns the neural network's queue gets for each turn of the other queues. With 0 there is no such queue.
    #[serde(rename = "learned")]
    pub network_turns: u32,
    /// How much the network's choice is penalised for having many partners, in tenths: its odds are divided by their
    /// number to this power. With 0 there is no penalty. See `passive::cost_penalty`.
    #[serde(rename = "thrift")]
    pub cost_exponent: u32,
    /// A network that is being trained, to use in place of the built-in one.
    #[serde(skip)]
    pub network: Option<Arc<Network>>,
    /// Record the passive clauses as training data: see `passive::journal`.
    #[cfg(feature = "tuning")]
    #[serde(skip)]
    pub records_training_data: bool,
    /// Favour the set of support, the clauses that descend from the goal. Axioms become active at once, but one is the
    /// given clause only once in this many turns, or when nothing else is left.
    pub support: Option<u32>,
    /// The most clauses that the passive set may hold. Beyond that it is halved, which is incomplete.
    #[serde(rename = "room")]
    pub max_passive: usize,

    // 4. Simplification and splitting.
    /// Which active clauses simplify a new clause. A given clause is simplified by all of them.
    #[serde(rename = "eager")]
    pub simplify_new_by: SimplifyBy,
    /// Let passive units simplify other clauses too: see `search::passive_units`.
    #[serde(rename = "enlisting")]
    pub passive_units_simplify: bool,
    /// Which given clauses are used to subsume active clauses and to cut literals from them.
    #[serde(rename = "backward")]
    pub subsume_backward_by: SimplifyBy,
    /// Cut a literal from a clause if resolving on it gives a clause that subsumes the original.
    #[serde(rename = "cutting")]
    pub subsumption_resolution: bool,
    /// Replace a given clause by a factor that subsumes it, such as `P(x) ∨ P(a)` by `P(a)`.
    pub condensation: bool,
    /// Replace `x ≠ t ∨ C` by `C{x = t}` in derived clauses, and not only in the input. Incomplete.
    pub inline_variables: bool,
    /// Drop equations that hold by associativity and commutativity alone. Incomplete.
    pub drop_ac_tautologies: bool,
    /// Let an equation whose ground instances seem to be joinable rewrite, but make no inferences. Incomplete.
    pub ground_joining: bool,
    /// When to split a clause into parts that share no variable: see `splitting`.
    pub splitting: Splitting,
    /// Try the largest component of a split clause first, and not the smallest. Either way, components with only
    /// negative literals come before the others.
    pub assert_largest: bool,

    // 5. Preprocessing.
    /// Which axioms to keep. Leaving any out is incomplete.
    pub relevance: Relevance,
    /// Drop the clauses that have a pure predicate: one that occurs with only one sign.
    #[serde(rename = "purity")]
    pub eliminate_pure: bool,
    /// With `eliminate_pure`, also drop the unused half of what looks like a predicate's definition. Incomplete.
    pub prune_definitions: bool,
    /// Replace each function that an equation defines by its definition.
    pub unfold: bool,
    /// Give the goal's ground subterms names, so that clauses about them are small and are given early.
    pub name_goal_terms: bool,
}

/// A complete strategy that does fairly well on all kinds of problem. It is the first to be tried, and settles most
/// course problems without the network.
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
            network_turns: 0,
            cost_exponent: 0,
            network: None,
            #[cfg(feature = "tuning")]
            records_training_data: false,
            support: None,
            max_passive: 4_000_000,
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
    /// Like the default strategy, it does without the network.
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

    /// This strategy without the settings that would obscure or lose answers.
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

    /// Whether proofs must use only the rules of a course. Only [`Strategy::classroom`] resolves on all literals.
    pub fn is_classroom(&self) -> bool {
        self.selection == Selection::All
    }
}
