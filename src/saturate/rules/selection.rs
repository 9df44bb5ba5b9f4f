//! Literal selection: on which literals a clause makes inferences.
//!
//! The calculus stays complete as long as the choice is one negative literal, or all maximal ones. Answer literals
//! only record bindings, so they wait until nothing else is left.

use smallvec::{SmallVec, smallvec};

use super::Generator;
use crate::logic::{Literal, Term};
use crate::saturate::clauses::active::{ActiveClause, Eligible};
use crate::saturate::clauses::arena::{self, for_each_subterm};
use crate::saturate::clauses::draft::{Draft, Id};
use crate::saturate::completeness::Loss;
use crate::saturate::index::{FingerprintIndex, Relation};
use crate::saturate::order::Comparison;
use crate::saturate::strategy::{Preference, Selection};
use crate::saturate::workspace::Workspace;

type Indices = SmallVec<[u32; 2]>;

/// Beyond this many literals, finding the maximal ones costs more than keeping them all eligible.
const MOST_TO_COMPARE: usize = 500;

/// How early a literal is selected, before the strategy's preference counts. The first is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    /// `x ≠ y`, which equality resolution disposes of in one step.
    VariableDisequation,
    Ordinary,
    /// A negative literal whose predicate also occurs positively: see `Strategy::avoid_recursion`.
    Recursive,
    /// `x = t`. Superposition from a variable goes into everything.
    VariableEquation,
}

impl Generator<'_> {
    /// Makes a draft ready for the active set: selects its eligible literals, and orients its equations.
    pub fn prepare(
        &mut self,
        id: Id,
        serial: u32,
        Draft { literals, assumptions, lineage, .. }: Draft,
    ) -> ActiveClause {
        let eligible = self.select(&literals);
        let Workspace { terms, order, .. } = &mut *self.space;
        let orient = |literal: &Literal| {
            terms.sides(literal.atom()).map_or(Comparison::Greater, |[s, t]| order.compare(terms, s, t))
        };
        let orientations = literals.iter().map(orient).collect();
        ActiveClause { id, literals, assumptions, lineage, eligible, orientations, serial, inferred_below: 0, uses: 0 }
    }

    /// The sign that the calculus goes by: see `Strategy::swap_signs`.
    pub(super) fn counts_as_positive(&self, literal: Literal) -> bool {
        literal.is_positive() != (self.strategy.swap_signs && self.space.terms.sides(literal.atom()).is_none())
    }

    fn select(&mut self, literals: &[Literal]) -> Eligible {
        let all = 0..literals.len() as u32;
        // The literals that are open to selection.
        let open: Indices = all.clone().filter(|&index| !self.space.is_answer(literals[index as usize])).collect();
        if open.len() <= 1 || self.strategy.selection == Selection::All {
            return Eligible {
                literals: if open.is_empty() { all.collect() } else { open },
                recheck_maximality: false,
            };
        }
        let is_negative: SmallVec<[bool; 16]> =
            literals.iter().map(|&literal| !self.counts_as_positive(literal)).collect();
        let negative = |among: &Indices| among.iter().copied().filter(|&index| is_negative[index as usize]).collect();
        let negatives: Indices = negative(&open);
        let selected = match self.strategy.selection {
            Selection::All | Selection::Maximal => None,
            Selection::Negative => self.best(literals, &negatives),
            Selection::UnlessHeadIsGreatest => {
                let is_definite = negatives.len() + 1 == open.len();
                let head_is_greatest = is_definite && negative(&self.maximal(literals, &open)).is_empty();
                if head_is_greatest { None } else { self.best(literals, &negatives) }
            }
            Selection::BestOrMaximal => {
                self.best(literals, &open).filter(|best| negatives.contains(best)).or_else(|| {
                    let maximal = self.maximal(literals, &open);
                    self.best(literals, &negative(&maximal))
                })
            }
            Selection::Best => {
                self.space.completeness.lose(Loss::PositiveSelection);
                self.best(literals, &open)
            }
        };
        match selected {
            Some(index) => Eligible { literals: smallvec![index], recheck_maximality: false },
            None => {
                let maximal = self.maximal(literals, &open);
                Eligible { recheck_maximality: (2..=MOST_TO_COMPARE).contains(&maximal.len()), literals: maximal }
            }
        }
    }

    /// The literals `among` the given ones that no other of them is greater than.
    fn maximal(&mut self, literals: &[Literal], among: &Indices) -> Indices {
        let mut maximal = Indices::new();
        for &index in among {
            let mut beaten = false;
            if maximal.len() <= MOST_TO_COMPARE {
                maximal.retain(|&mut other| {
                    let comparison = self.space.order.compare_literals(
                        &mut self.space.terms,
                        literals[index as usize],
                        literals[other as usize],
                    );
                    beaten |= comparison == Comparison::Less;
                    comparison != Comparison::Greater
                });
            }
            if !beaten {
                maximal.push(index);
            }
        }
        maximal
    }

    /// The literal `among` the given ones that the strategy prefers.
    fn best(&mut self, literals: &[Literal], among: &Indices) -> Option<u32> {
        if among.len() <= 1 {
            return among.first().copied();
        }
        let mut heads = rustc_hash::FxHashSet::default();
        if self.strategy.avoid_recursion {
            let positive = literals.iter().filter(|&&literal| self.counts_as_positive(literal));
            heads.extend(positive.map(|literal| self.space.terms.symbol(literal.atom())));
        }
        among.iter().copied().min_by_key(|&index| {
            let literal = literals[index as usize];
            let sides = self.space.terms.sides(literal.atom());
            let has_variable_side = sides.is_some_and(|sides| sides.iter().any(|side| side.is_var()));
            let is_positive = self.counts_as_positive(literal);
            let priority = match sides {
                Some([s, t]) if !literal.is_positive() && s.is_var() && t.is_var() => Priority::VariableDisequation,
                Some(_) if literal.is_positive() && has_variable_side => Priority::VariableEquation,
                _ if !is_positive && heads.contains(&self.space.terms.symbol(literal.atom())) => Priority::Recursive,
                _ => Priority::Ordinary,
            };
            (priority, self.cost(literal), is_positive)
        })
    }

    /// The lower the cost, the more the strategy prefers the literal. The second number breaks ties.
    fn cost(&mut self, literal: Literal) -> (i64, i64) {
        let terms = &self.space.terms;
        let atom = literal.atom();
        let size = i64::from(terms.size(atom));
        let symbols = || i64::from(arena::symbol_count(terms, atom));
        match self.strategy.preference {
            Preference::Large => (-size - symbols(), 0),
            Preference::Small => (size + symbols(), 0),
            Preference::GroundOrLopsided if terms.is_ground(atom) => (0, size),
            Preference::GroundOrLopsided => match terms.sides(atom) {
                Some([s, t]) => (1, -2 * i64::from(terms.size(s).abs_diff(terms.size(t))) - size),
                None => (1, -2 * size - symbols()),
            },
            Preference::Specific => (terms.args(atom).iter().filter(|arg| arg.is_var()).count() as i64, -symbols()),
            Preference::Predicate => (-i64::from(self.space.order.rank(terms.symbol(atom))), -size - symbols()),
            Preference::Lookahead => (self.partners(literal), -size),
        }
    }

    /// About how many inferences the literal would make with the active clauses.
    pub fn partners(&mut self, literal: Literal) -> i64 {
        let terms = &self.space.terms;
        let active = self.active;
        let atom = literal.atom();
        let mut count = 0;
        let mut work = 0;
        let mut look = |index: &FingerprintIndex<_>, term: Term| {
            work += index.candidates(terms, term, Relation::Unifiable, |_, occurrences| count += occurrences.len());
        };
        match terms.sides(atom) {
            None => look(&active.atoms[usize::from(!literal.is_positive())], atom),
            Some([s, t]) if literal.is_positive() => {
                look(&active.targets, if terms.size(s) >= terms.size(t) { s } else { t })
            }
            Some(_) => {}
        }
        if active.equality {
            for_each_subterm(terms, atom, 0, &mut |term, offset| {
                if offset > 0 {
                    look(&active.sources, term);
                }
                true
            });
        }
        self.space.work += work;
        count as i64
    }
}
