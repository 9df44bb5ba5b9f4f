//! Unit-resulting resolution. No refutation needs it.
//!
//! ```text
//! L₁ ∨ … ∨ Lₙ ∨ K    ¬M₁    …    ¬Mₙ
//! ------------------------------------ Lᵢ σ = Mᵢ σ
//!                 K σ
//! ```
//!
//! It ignores ordering and selection, so facts chain forward and goals backward with no long clauses in between. The
//! clause is the nucleus.

use super::Generator;
use super::multi_step::MAX_PREMISE_LITERALS;
use crate::saturate::clauses::active::Slot;
use crate::saturate::clauses::draft::{Action, Draft, Position};
use crate::saturate::index::Relation;

impl Generator<'_> {
    /// The clauses that may be the nucleus of an inference with the given one, shortest first.
    pub fn nuclei(&mut self, given: Slot) -> Vec<Slot> {
        let (terms, active, mut found) = (&self.space.terms, self.active, Vec::new());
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

    /// Adds the conclusions of a nucleus that the given clause takes part in to `found`, within so many `steps`.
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

    /// The literal with the fewest partners goes first: it is resolved away, or else is the one that is `spared`.
    fn resolve_all_but_one(&mut self, draft: Draft, spared: Option<usize>, steps: &mut usize, found: &mut Vec<Draft>) {
        if draft.literals.len() == 1 {
            return found.push(draft);
        }
        let (mut spared, mut fewest) = (spared, None::<(usize, smallvec::SmallVec<_>)>);
        for (index, &literal) in draft.literals.iter().enumerate() {
            if spared == Some(index) {
                continue;
            }
            let units = self.clashing_units(literal);
            if units.is_empty() && spared.replace(index).is_some() {
                return;
            } else if !units.is_empty() && fewest.as_ref().is_none_or(|(_, others)| units.len() < others.len()) {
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
        let (main, side) = (Position::new(0, index, 0), Position::new(unit, 0, 0));
        if let Some(resolvent) = self.extended(draft, Action::Resolution, main, side) {
            self.resolve_all_but_one(resolvent, spared.map(|own| own - usize::from(own > index)), steps, found);
        }
    }
}
