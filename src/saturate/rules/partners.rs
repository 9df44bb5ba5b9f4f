//! Finding the inferences between a given clause and the active set.

use super::Generator;
use crate::logic::{Literal, Term};
use crate::saturate::clauses::active::Slot;
use crate::saturate::clauses::arena::LEFT;
use crate::saturate::clauses::draft::{Action, Inference, Position};
use crate::saturate::completeness::Loss;
use crate::saturate::index::{FingerprintIndex, Relation};
use crate::saturate::strategy::UnitResulting;

impl Generator<'_> {
    /// Appends the inferences to try on the eligible literal `index` of the given clause. Their positions name slots.
    pub fn inferences(&mut self, slot: Slot, index: usize, found: &mut Vec<Inference>) {
        self.inferences_with_partners(slot, index, found);
        if self.strategy.unit_resulting == UnitResulting::Instead {
            self.space.completeness.lose(Loss::NoBinaryResolution);
            let is_unit = |partner: Slot| self.active[partner].literals.len() == 1;
            found.retain(|inference| inference.action != Action::Resolution || is_unit(inference.side.clause));
        }
        self.inferences_within(slot, index, found);
    }

    /// Resolution, superposition into the literal, and superposition from it.
    #[inline]
    fn inferences_with_partners(&mut self, slot: Slot, index: usize, found: &mut Vec<Inference>) {
        let terms = &self.space.terms;
        let active = self.active;
        let given = &active[slot];
        let literal = given.literals[index];
        let at = |offset| Position::new(slot, index, offset);
        // Adds an inference for each partner of `term` in an index. An inference of the clause with itself can be found
        // from either end, so `with_itself` is set for one of them only.
        let mut partners = |among: &FingerprintIndex<Position>,
                            term: Term,
                            with_itself: bool,
                            infer: &dyn Fn(Position) -> Inference| {
            self.space.work += among.candidates(terms, term, Relation::Unifiable, |other, occurrences| {
                // With one occurrence, unifying here would save nothing.
                if occurrences.len() == 1 || self.space.unifier.unify(terms, (term, 0), (other, 1)) {
                    // Under a set of support an axiom is active long before its turn as the given clause. By then a
                    // partner may have made this inference already.
                    let is_new = |there: &&Position| {
                        let partner = there.clause;
                        active.alive[partner as usize]
                            && (with_itself || partner != slot)
                            && (self.strategy.support.is_none() || active[partner].inferred_below <= given.serial)
                    };
                    found.extend(occurrences.iter().filter(is_new).map(|&there| infer(there)));
                }
            });
        };

        let is_equation = terms.sides(literal.atom()).is_some();
        let only_units = self.strategy.unit_resulting == UnitResulting::Instead;
        if !is_equation && (!only_units || given.literals.len() == 1) {
            let opposite = &active.atoms[usize::from(!literal.is_positive())];
            let resolve = |side| Inference { action: Action::Resolution, main: at(0), side };
            partners(opposite, literal.atom(), literal.is_positive(), &resolve);
        }
        if active.equality {
            given.for_each_target(terms, index, |term, offset| {
                let superpose = |side| Inference { action: Action::Superposition, main: at(offset), side };
                partners(&active.sources, term, true, &superpose);
            });
        }
        if is_equation && literal.is_positive() {
            for (term, offset) in given.greater_terms(terms, index) {
                let superpose = |main| Inference { action: Action::Superposition, main, side: at(offset) };
                partners(&active.targets, term, false, &superpose);
            }
        }
    }

    /// Factoring, equality resolution and equality factoring, which need no second premise.
    fn inferences_within(&mut self, slot: Slot, index: usize, found: &mut Vec<Inference>) {
        let terms = &self.space.terms;
        let given = &self.active[slot];
        let literal = given.literals[index];
        let at = |index, offset| Position::new(slot, index, offset);
        let side_offsets = |literal: Literal| [LEFT, LEFT + terms.size(terms.arg(literal.atom(), 0))];
        let is_equation = terms.sides(literal.atom()).is_some();
        if is_equation && !literal.is_positive() {
            let [main, side] = side_offsets(literal).map(|offset| at(index, offset));
            found.push(Inference { action: Action::EqualityResolution, main, side });
        }
        // Completeness needs only positive factors, but a course factors negative literals too.
        if !self.counts_as_positive(literal) && !self.strategy.is_classroom() {
            return;
        }
        self.space.work += given.literals.len() as u64;
        for (other_index, &other) in given.literals.iter().enumerate() {
            if other_index == index
                || other.is_positive() != literal.is_positive()
                || terms.symbol(other.atom()) != terms.symbol(literal.atom())
            {
                continue;
            }
            if is_equation && literal.is_positive() {
                for (_, offset) in given.greater_terms(terms, index) {
                    let factor = |other_offset| Inference {
                        action: Action::EqualityFactoring,
                        main: at(index, offset),
                        side: at(other_index, other_offset),
                    };
                    found.extend(side_offsets(other).map(factor));
                }
            } else if index < other_index || !given.eligible.literals.contains(&(other_index as u32)) {
                // Two eligible literals are factored once, from the earlier one.
                found.push(Inference { action: Action::Factoring, main: at(index, 0), side: at(other_index, 0) });
            }
        }
    }
}
