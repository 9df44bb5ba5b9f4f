//! Measuring the features of a clause, against the input and what has been active.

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

#[derive(Debug)]
pub struct FeatureExtractor {
    by_symbol: Vec<[i32; 8]>,
    edges: Box<[u8; 1 << EDGE_BITS]>,
    /// Different for each clause measured.
    stamp: u32,
}

/// The counts of one clause so far.
#[derive(Default)]
struct Counts {
    features: Features,
    sums: [i32; 8],
    /// The masks of the variables met once or more, and twice or more.
    met: [u32; 2],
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

    /// Says that a term occurs in the goal.
    pub fn mark_goal_term(terms: &mut Arena, term: Term) {
        terms.set_note(term, note::MARK, seen::IN_GOAL);
    }

    /// Says that a clause is active.
    pub fn mark_active(terms: &mut Arena, literals: &[Literal], supported: bool) {
        fn mark(terms: &mut Arena, term: Term, bits: u32) {
            if !term.is_var() && terms.note(term, note::MARK) & bits != bits {
                terms.set_note(term, note::MARK, terms.note(term, note::MARK) | bits);
                (0..terms.arity(term)).for_each(|place| mark(terms, terms.arg(term, place), bits));
            }
        }
        for literal in literals {
            let (atom, sign) = (literal.atom(), seen::WITH_SIGN[usize::from(literal.is_positive())]);
            mark(terms, atom, seen::AT_ALL | if supported { seen::IN_SUPPORT } else { 0 });
            terms.set_note(atom, note::MARK, terms.note(atom, note::MARK) | sign);
        }
    }

    pub fn measure(
        &mut self,
        terms: &mut Arena,
        draft: &Draft,
        different_variables: usize,
        activated: u32,
    ) -> Features {
        use Feature::*;
        self.stamp = self.stamp.wrapping_add(seen::ALL + 1);
        let (mut counts, mut guarded) = (Counts::default(), 0);
        counts.features[Smallest] = i32::MAX;
        for &literal in &draft.literals {
            self.literal(terms, literal, &mut counts);
            guarded |= if literal.is_positive() { 0 } else { terms.var_mask(literal.atom()) };
        }
        let Counts { mut features, sums, met: [once, twice] } = counts;
        for (feature, sum) in PER_SYMBOL.into_iter().zip(sums) {
            features[feature] = sum;
        }
        features[DifferentVariables] = different_variables as i32;
        features[Singletons] = (once & !twice).count_ones() as i32;
        features[Unguarded] = (once & !guarded).count_ones() as i32;
        features[Literals] = draft.literals.len() as i32;
        features[NonGround] = i32::from(different_variables > 0);
        features[NonNegative] = features[PositiveLiterals].min(1);
        features[Age] = activated as i32;
        history(draft, &mut features);
        features
    }

    fn literal(&self, terms: &mut Arena, literal: Literal, counts: &mut Counts) {
        use Feature::*;
        let (atom, positive) = (literal.atom(), i32::from(literal.is_positive()));
        let sides = terms.sides(atom);
        for &part in sides.as_ref().map_or(std::slice::from_ref(&atom), |sides| sides) {
            let (height, size) = (self.visit(terms, part, false, counts), terms.size(part) as i32);
            let features = &mut counts.features;
            features[Height] = features[Height].max(height);
            features[Largest] = features[Largest].max(size);
            features[Smallest] = features[Smallest].min(size);
            features[NakedVariables] += i32::from(part.is_var());
            features[Size] += size;
            features[PositiveSize] += size * positive;
        }
        let (features, opposite) = (&mut counts.features, seen::WITH_SIGN[usize::from(!literal.is_positive())]);
        features[PositiveLiterals] += positive;
        features[Equations] += i32::from(sides.is_some());
        features[NegativeEquations] += i32::from(sides.is_some()) * (1 - positive);
        features[GroundLiterals] += i32::from(terms.is_ground(atom));
        features[Clashing] += i32::from(terms.note(atom, note::MARK) & opposite != 0);
    }

    /// Counts a term and returns its height. A subterm is `discounted` as repeated or as the goal's at most once.
    fn visit(&self, terms: &mut Arena, term: Term, mut discounted: bool, counts: &mut Counts) -> i32 {
        use Feature::*;
        if let Some(var) = term.as_var() {
            counts.variable(var);
            return 0;
        }
        let (symbol, mark, features) = (terms.symbol(term), terms.note(term, note::MARK), &mut counts.features);
        counts.sums.iter_mut().zip(self.by_symbol[symbol.index()]).for_each(|(sum, part)| *sum += part);
        let (is_unseen, is_ground) = (mark & seen::AT_ALL == 0, terms.is_ground(term));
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
        self.met = [self.met[0] | var.mask(), self.met[1] | self.met[0] & var.mask()];
    }
}

/// The features that say where a clause came from.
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
