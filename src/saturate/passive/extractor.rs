//! Measuring the features of a clause, in one pass over its terms.
//!
//! Some features compare the clause with the goal, the input or the active clauses. To make that cheap, each shared
//! term carries bits that say where it has occurred, and a hash table holds such bits for *edges*. An edge is a symbol,
//! the place of an argument, and that argument's symbol: `f(x, g(a))` has the edges `(f, 1, g)` and `(g, 0, a)`.

use super::features::{Feature, Features};
use crate::logic::{Kind, Literal, Symbol, Term, Var};
use crate::saturate::clauses::arena::{Arena, for_each_subterm, note};
use crate::saturate::clauses::draft::{Action, Draft};
use crate::saturate::clauses::symbols::Symbols;

/// The features that are sums over symbols, in the order in which `FeatureExtractor::by_symbol` holds them.
const PER_SYMBOL: [Feature; 7] = [
    Feature::Constants,
    Feature::GoalSymbols,
    Feature::GoalConstants,
    Feature::Introduced,
    Feature::Distance,
    Feature::Commonness,
    Feature::Remoteness,
];

/// Where a term or an edge has occurred. On a term, the bits above these say in which clause it was last counted.
mod seen {
    pub const IN_GOAL: u32 = 1;
    /// For a term, in an active clause; for an edge, in the input.
    pub const AT_ALL: u32 = 2;
    pub const IN_SUPPORT: u32 = 4;
    /// An atom in a negative literal, and in a positive one.
    pub const WITH_SIGN: [u32; 2] = [8, 16];
    pub const ALL: u32 = 31;
}

/// Edges are hashed, and a collision only blurs a feature.
const EDGE_BITS: u32 = 14;

#[inline]
fn edge(above: Symbol, place: usize, below: Symbol) -> usize {
    let key = (u64::from(above.0) << 40) ^ (u64::from(below.0) << 8) ^ place as u64;
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - EDGE_BITS)) as usize
}

/// Computes the [`Features`] of the clauses of one search.
#[derive(Debug)]
pub struct FeatureExtractor {
    /// What each symbol adds to the features of `PER_SYMBOL`, padded to eight so that a row is added in one step.
    by_symbol: Vec<[i32; 8]>,
    /// The bits of `seen` for each edge, by its hash.
    edges: Box<[u8; 1 << EDGE_BITS]>,
    /// Different for each clause measured. A term that is marked with it has occurred earlier in the same clause.
    stamp: u32,
}

/// The counts of one clause so far.
#[derive(Default)]
struct Counts {
    features: Features,
    /// The features of `PER_SYMBOL`.
    sums: [i32; 8],
    /// The mask of the variables that have occurred.
    met: u32,
    /// The mask of the variables that have occurred more than once.
    met_again: u32,
}

impl FeatureExtractor {
    pub fn new(symbols: &Symbols, terms: &Arena, input: &[Draft]) -> FeatureExtractor {
        let contribution = |symbol: Symbol| {
            let info = &symbols[symbol];
            let constant = info.arity == 0 && info.kind == Kind::Function;
            let introduced = info.origin.is_introduced() && !info.in_goal;
            [
                constant.into(),
                info.in_goal.into(),
                (constant && info.in_goal).into(),
                introduced.into(),
                info.level.into(),
                (info.frequency + 1).ilog2() as i32,
                (info.rank + 1).ilog2() as i32,
                0,
            ]
        };
        let mut edges = Box::new([0; 1 << EDGE_BITS]);
        for draft in input {
            let bits = seen::AT_ALL | if draft.lineage.supported { seen::IN_GOAL } else { 0 };
            for literal in &draft.literals {
                for_each_subterm(terms, literal.atom(), 0, &mut |term, _| {
                    for (place, &arg) in terms.args(term).iter().enumerate().filter(|(_, arg)| !arg.is_var()) {
                        edges[edge(terms.symbol(term), place, terms.symbol(arg))] |= bits as u8;
                    }
                    true
                });
            }
        }
        FeatureExtractor { by_symbol: symbols.all().map(contribution).collect(), edges, stamp: 0 }
    }

    /// Marks a term as one that occurs in the goal.
    pub fn mark_goal_term(terms: &mut Arena, term: Term) {
        terms.set_note(term, note::MARK, seen::IN_GOAL);
    }

    /// Marks the terms of a clause that becomes active.
    pub fn mark_active(terms: &mut Arena, literals: &[Literal], supported: bool) {
        fn mark(terms: &mut Arena, term: Term, bits: u32) {
            if !term.is_var() && terms.note(term, note::MARK) & bits != bits {
                terms.set_note(term, note::MARK, terms.note(term, note::MARK) | bits);
                for place in 0..terms.arity(term) {
                    mark(terms, terms.arg(term, place), bits);
                }
            }
        }
        for literal in literals {
            let atom = literal.atom();
            let sign = seen::WITH_SIGN[usize::from(literal.is_positive())];
            mark(terms, atom, seen::AT_ALL | if supported { seen::IN_SUPPORT } else { 0 });
            terms.set_note(atom, note::MARK, terms.note(atom, note::MARK) | sign);
        }
    }

    /// The features of a clause with so many `different_variables`, when so many clauses have been `activated`.
    pub fn measure(
        &mut self,
        terms: &mut Arena,
        draft: &Draft,
        different_variables: usize,
        activated: u32,
    ) -> Features {
        use Feature::*;
        self.stamp = self.stamp.wrapping_add(seen::ALL + 1);
        let mut counts = Counts::default();
        // The mask of the variables of negative literals.
        let mut guarded = 0;
        counts.features[Smallest] = i32::MAX;
        for &literal in &draft.literals {
            self.literal(terms, literal, &mut counts);
            guarded |= if literal.is_positive() { 0 } else { terms.var_mask(literal.atom()) };
        }
        let Counts { mut features, sums, met, met_again } = counts;
        for (feature, sum) in PER_SYMBOL.into_iter().zip(sums) {
            features[feature] = sum;
        }
        features[DifferentVariables] = different_variables as i32;
        features[Singletons] = (met & !met_again).count_ones() as i32;
        features[Unguarded] = (met & !guarded).count_ones() as i32;
        features[Literals] = draft.literals.len() as i32;
        features[NonGround] = i32::from(different_variables > 0);
        features[NonNegative] = features[PositiveLiterals].min(1);
        features[Age] = activated as i32;
        history(draft, &mut features);
        features
    }

    fn literal(&self, terms: &mut Arena, literal: Literal, counts: &mut Counts) {
        use Feature::*;
        let atom = literal.atom();
        let positive = i32::from(literal.is_positive());
        let sides = terms.sides(atom);
        // The parts are the two sides of an equation, or else the atom.
        for &part in sides.as_ref().map_or(std::slice::from_ref(&atom), |sides| sides) {
            let height = self.visit(terms, part, false, counts);
            let size = terms.size(part) as i32;
            let features = &mut counts.features;
            features[Height] = features[Height].max(height);
            features[Largest] = features[Largest].max(size);
            features[Smallest] = features[Smallest].min(size);
            features[NakedVariables] += i32::from(part.is_var());
            features[Size] += size;
            features[PositiveSize] += size * positive;
        }
        let features = &mut counts.features;
        let opposite = seen::WITH_SIGN[usize::from(!literal.is_positive())];
        features[PositiveLiterals] += positive;
        features[Equations] += i32::from(sides.is_some());
        features[NegativeEquations] += i32::from(sides.is_some()) * (1 - positive);
        features[GroundLiterals] += i32::from(terms.is_ground(atom));
        features[Clashing] += i32::from(terms.note(atom, note::MARK) & opposite != 0);
    }

    /// Counts a term and returns its height. It is `discounted` if it lies in a term that has been counted as repeated
    /// or as the goal's, so that nothing is counted that way twice.
    fn visit(&self, terms: &mut Arena, term: Term, mut discounted: bool, counts: &mut Counts) -> i32 {
        use Feature::*;
        if let Some(var) = term.as_var() {
            counts.variable(var);
            return 0;
        }
        let symbol = terms.symbol(term);
        let mark = terms.note(term, note::MARK);
        let features = &mut counts.features;
        for (sum, part) in counts.sums.iter_mut().zip(self.by_symbol[symbol.index()]) {
            *sum += part;
        }
        let is_unseen = mark & seen::AT_ALL == 0;
        let is_ground = terms.is_ground(term);
        features[UnseenTerms] += i32::from(is_unseen);
        features[UnseenGroundTerms] += i32::from(is_unseen & is_ground);
        features[GroundTerms] += i32::from(is_ground);
        features[SupportedTerms] += i32::from(mark & seen::IN_SUPPORT != 0);
        if !discounted {
            terms.set_note(term, note::MARK, self.stamp | mark & seen::ALL);
            let in_goal = mark & seen::IN_GOAL != 0;
            discounted = in_goal || mark & !seen::ALL == self.stamp;
            if discounted {
                features[if in_goal { InGoalTerms } else { Repeated }] += terms.size(term) as i32 - 1;
            }
        }
        let mut below = 0;
        for place in 0..terms.arity(term) {
            let arg = terms.arg(term, place);
            if let Some(var) = arg.as_var() {
                counts.variable(var);
                continue;
            }
            let bits = u32::from(self.edges[edge(symbol, place, terms.symbol(arg))]);
            counts.features[GoalEdges] += i32::from(bits & seen::IN_GOAL != 0);
            counts.features[NewEdges] += i32::from(bits == 0);
            below = below.max(self.visit(terms, arg, discounted, counts));
        }
        below + 1
    }
}

impl Counts {
    #[inline]
    fn variable(&mut self, var: Var) {
        self.features[Feature::Variables] += 1;
        self.met_again |= self.met & var.mask();
        self.met |= var.mask();
    }
}

/// Fills in the features that say where a clause came from.
fn history(Draft { lineage, assumptions, history, .. }: &Draft, features: &mut Features) {
    use Feature::*;
    let last = lineage.last_inference;
    features[Unsupported] = (!lineage.supported).into();
    features[Derived] = lineage.depth.min(1).into();
    features[Depth] = lineage.depth.into();
    features[Length] = lineage.length.into();
    features[Level] = lineage.level.into();
    features[Farthest] = lineage.farthest.into();
    features[Rank] = lineage.rank.into();
    features[Ranks] = lineage.ranks.into();
    features[GoalUses] = lineage.goal_uses.into();
    features[Assumptions] = assumptions.len() as i32;
    features[Simplifications] = history.len() as i32 - 1;
    features[Returned] = matches!(history[..], [only] if only.action == Action::Copy).into();
    features[Superposed] = last.is_superposition.into();
    features[Shortcut] = last.is_shortcut.into();
    features[PremiseSize] = i32::from(last.given_size) + i32::from(last.partner_size);
    features[PartnerSize] = last.partner_size.into();
    features[Siblings] = last.siblings.into();
    features[PartnerUses] = last.partner_uses.into();
}
