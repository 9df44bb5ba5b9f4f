//! Unit-resulting resolution: all literals of a clause but one are resolved away with units in a single step, so the
//! heavy clauses in between need not wait for a turn. No refutation needs it, but it shortens many.

use smallvec::SmallVec;

use super::Application;
use crate::logic::Literal;
use crate::saturate::active::Slot;
use crate::saturate::arena;
use crate::saturate::draft::{Action, Draft, Inference, Position, unite};
use crate::saturate::index::Relation;
use crate::saturate::prover::{Halt, Prover};

pub const LONGEST_NUCLEUS: usize = 20;
/// The resolution steps with units that one given clause may spend.
pub const MOST_STEPS: u32 = 400;

impl Prover {
    pub(in crate::saturate) fn resolve_with_units(&mut self, given: Slot) -> Result<(), Halt> {
        let (active, mut steps) = (&self.active, MOST_STEPS);
        let is_nucleus = |slot: Slot| (2..=LONGEST_NUCLEUS).contains(&active[slot].literals.len());
        let [unit] = active[given].literals[..] else {
            return if is_nucleus(given) { self.unit_results(self.copy_of(given), None, &mut steps) } else { Ok(()) };
        };
        let mut clashes = Vec::new();
        self.work += active.literals.candidates(&self.terms, unit.atom(), Relation::Unifiable, |atom, slots| {
            for &slot in slots.iter().filter(|&&slot| active.alive[slot as usize] && is_nucleus(slot)) {
                let index = active[slot].literals.iter().position(|&literal| literal == unit.negated().with_atom(atom));
                clashes.extend(index.map(|index| (slot, index)));
            }
        });
        for (nucleus, index) in clashes.into_iter().take(MOST_STEPS as usize) {
            if let Some(resolvent) = self.resolvent(&self.copy_of(nucleus), index, given, &mut steps) {
                self.unit_results(resolvent, None, &mut steps)?;
            }
        }
        Ok(())
    }

    /// Resolves away all literals of `draft` but one, which is `spared` if that has been chosen, in every way.
    fn unit_results(&mut self, mut draft: Draft, mut spared: Option<usize>, steps: &mut u32) -> Result<(), Halt> {
        self.charge()?;
        if draft.literals.len() == 1 {
            self.counters.generated += 1;
            return self.keep(&mut draft).map(drop);
        }
        let mut choices = Vec::new();
        for index in (0..draft.literals.len()).filter(move |&index| spared != Some(index)) {
            let units = self.clashing_units(draft.literals[index]);
            if !units.is_empty() {
                choices.push((index, units));
            } else if spared.replace(index).is_some() {
                return Ok(());
            }
        }
        let Some((index, units)) = choices.into_iter().min_by_key(|(_, units)| units.len()) else { return Ok(()) };
        for unit in units {
            if let Some(resolvent) = self.resolvent(&draft, index, unit, steps) {
                self.unit_results(resolvent, spared.map(|spared| spared - usize::from(index < spared)), steps)?;
            }
        }
        if spared.is_none() { self.unit_results(draft, Some(index), steps) } else { Ok(()) }
    }

    /// The units that may resolve with a literal.
    pub(super) fn clashing_units(&mut self, literal: Literal) -> SmallVec<[Slot; 4]> {
        let (terms, active, mut found) = (&self.terms, &self.active, SmallVec::new());
        let opposite = &active.unit_atoms[usize::from(!literal.is_positive())];
        self.work += opposite.candidates(terms, literal.atom(), Relation::Unifiable, |_, slots| {
            found.extend(slots.iter().copied().filter(|&slot| active.alive[slot as usize]));
        });
        found
    }

    pub(super) fn copy_of(&self, slot: Slot) -> Draft {
        let clause = &self.active[slot];
        let copy = Draft::new(clause.literals.clone(), Inference::of(Action::Copy, clause.id), clause.lineage);
        Draft { assumptions: clause.assumptions.clone(), ..copy }
    }

    /// The resolvent with a unit, if there is one and a step is left for it.
    pub(super) fn resolvent(&mut self, draft: &Draft, index: usize, unit: Slot, steps: &mut u32) -> Option<Draft> {
        *steps = steps.checked_sub(1)?;
        self.extended(draft, Action::Resolution, Position::new(0, index, 0), Position::new(unit, 0, 0))
    }

    /// The draft after one more inference, with the active clause that `side` names by its slot.
    pub(super) fn extended(&mut self, draft: &Draft, action: Action, main: Position, side: Position) -> Option<Draft> {
        let partner = &self.active[side.clause];
        let inference =
            Inference { action, main: Position { clause: 0, ..main }, side: Position { clause: partner.id, ..side } };
        let application = Application { inference, main: &draft.literals, side: &partner.literals };
        self.work += 20;
        application.unify(&self.terms, &mut self.unifier).then_some(())?;
        let mut result = draft.clone();
        result.literals.clear();
        application.conclude(&mut self.terms, &mut self.unifier, &mut result.literals);
        result.history.push(inference);
        if action.has_side_premise() {
            unite(&mut result.assumptions, &partner.assumptions);
        }
        // All the steps of one result count as one level of depth.
        result.lineage.depth -= u16::from(draft.history.len() > 1);
        result.lineage = result.lineage.child(Some(partner.lineage));
        let size = arena::size(&self.terms, &result.literals);
        self.work += 20 + 3 * u64::from(size.min(self.largest));
        (size <= self.largest).then_some(result)
    }
}
