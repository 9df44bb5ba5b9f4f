//! Unit-resulting resolution. No refutation needs it.
//!
//! ```text
//! L₁ ∨ … ∨ Lₙ ∨ K    ¬M₁    …    ¬Mₙ
//! ------------------------------------ Lᵢ σ = Mᵢ σ
//!                 K σ
//! ```
//!
//! The long clause is the *nucleus*. The rule ignores ordering and selection, so facts chain forward and goals backward
//! with no long clauses in between. On most problems it costs more than it gains, so few strategies have it. Ontologies
//! need it.

use super::Generator;
use super::multi_step::MAX_PREMISE_LITERALS;
use crate::saturate::clauses::active::Slot;
use crate::saturate::clauses::draft::Draft;
use crate::saturate::index::Relation;

impl Generator<'_> {
    /// The clauses that may be the nucleus of an inference with the given one, shortest first.
    pub fn nuclei(&mut self, given: Slot) -> Vec<Slot> {
        let terms = &self.space.terms;
        let active = self.active;
        let mut found = Vec::new();
        match active[given].literals[..] {
            [unit] => {
                let all = |_, slots: &[Slot]| found.extend(slots);
                self.space.work += active.literals.candidates(terms, unit.atom(), Relation::Unifiable, all);
            }
            _ => found.push(given),
        }
        self.space.work += 4 * found.len() as u64;
        let length = |slot: Slot| active[slot].literals.len();
        found.retain(|&slot| active.alive[slot as usize] && (2..=MAX_PREMISE_LITERALS).contains(&length(slot)));
        found.sort_unstable_by_key(|&slot| (length(slot), slot));
        found.dedup();
        found
    }

    /// Adds to `found` the conclusions of a nucleus in which the given clause takes part, within so many `steps`.
    pub fn unit_results(&mut self, given: Slot, nucleus: Slot, steps: &mut usize, found: &mut Vec<Draft>) {
        if given == nucleus {
            return self.resolve_all_but_one(self.copy_of(nucleus), None, steps, found);
        }
        let unit = self.active[given].literals[0];
        for (index, literal) in self.active[nucleus].literals.iter().enumerate() {
            self.space.work += 3;
            if literal.is_positive() != unit.is_positive()
                && *steps > 0
                && self.space.unifier.unify(&self.space.terms, (literal.atom(), 0), (unit.atom(), 1))
            {
                self.resolve_away(&self.copy_of(nucleus), index, given, None, steps, found);
            }
        }
    }

    /// Resolves away all literals but one. The literal with the fewest partners goes first: it is resolved with each of
    /// them, and is also tried as the one that is `spared` to be the conclusion.
    fn resolve_all_but_one(
        &mut self,
        draft: Draft,
        mut spared: Option<usize>,
        steps: &mut usize,
        found: &mut Vec<Draft>,
    ) {
        if draft.literals.len() == 1 {
            return found.push(draft);
        }
        let mut fewest = None::<(usize, smallvec::SmallVec<_>)>;
        for (index, &literal) in draft.literals.iter().enumerate() {
            if spared == Some(index) {
                continue;
            }
            let units = self.clashing_units(literal);
            if units.is_empty() {
                // A literal with no partner must be the conclusion, and there can be only one.
                if spared.is_some() {
                    return;
                }
                spared = Some(index);
            } else if fewest.as_ref().is_none_or(|(_, others)| units.len() < others.len()) {
                fewest = Some((index, units));
            }
        }
        let Some((index, units)) = fewest else { return };
        for unit in units {
            self.resolve_away(&draft, index, unit, spared, steps, found);
        }
        if spared.is_none() {
            self.resolve_all_but_one(draft, Some(index), steps, found);
        }
    }

    /// Resolves literal `index` with one unit, and goes on with the other literals.
    fn resolve_away(
        &mut self,
        draft: &Draft,
        index: usize,
        unit: Slot,
        spared: Option<usize>,
        steps: &mut usize,
        found: &mut Vec<Draft>,
    ) {
        let Some(left) = steps.checked_sub(1) else { return };
        *steps = left;
        if let Some(resolvent) = self.resolve_with_unit(draft, index, unit) {
            // The literals after `index` have moved up by one.
            let spared = spared.map(|spared| spared - usize::from(spared > index));
            self.resolve_all_but_one(resolvent, spared, steps, found);
        }
    }
}
