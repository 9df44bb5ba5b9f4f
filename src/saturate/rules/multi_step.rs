//! What the rules that take several steps at once have in common: `triggers` and `unit_resulting`.
//!
//! Their conclusions are called *shortcuts*. The clauses in between are never stored, but each step is in the history,
//! and is an ordinary step in the proof.

use smallvec::SmallVec;

use super::{Application, Generator};
use crate::logic::Literal;
use crate::saturate::clauses::active::Slot;
use crate::saturate::clauses::arena;
use crate::saturate::clauses::draft::{Action, Draft, Inference, Position, unite};
use crate::saturate::index::Relation;

/// A longer clause takes no part in these rules.
pub const MAX_PREMISE_LITERALS: usize = 20;
/// The resolution steps with units that triggers may spend on one given clause.
pub const MAX_UNIT_STEPS: usize = 400;

impl Generator<'_> {
    /// The units that may resolve with a literal.
    pub(super) fn clashing_units(&mut self, literal: Literal) -> SmallVec<[Slot; 4]> {
        let terms = &self.space.terms;
        let active = self.active;
        let mut found = SmallVec::new();
        let Some(unit_atoms) = &active.unit_atoms else { return found };
        let opposite = &unit_atoms[usize::from(!literal.is_positive())];
        self.space.work += opposite.candidates(terms, literal.atom(), Relation::Unifiable, |_, slots| {
            found.extend(slots.iter().copied().filter(|&slot| active.alive[slot as usize]));
        });
        found
    }

    /// A draft of the active clause at `slot`, for further steps to start from.
    pub(super) fn copy_of(&self, slot: Slot) -> Draft {
        let clause = &self.active[slot];
        let copy = Draft::new(clause.literals.clone(), Inference::of(Action::Copy, clause.id), clause.lineage);
        Draft { assumptions: clause.assumptions.clone(), ..copy }
    }

    /// The resolvent of the draft's literal `index` with an active unit.
    #[inline]
    pub(super) fn resolve_with_unit(&mut self, draft: &Draft, index: usize, unit: Slot) -> Option<Draft> {
        self.extended(draft, Action::Resolution, Position::new(0, index, 0), Position::new(unit, 0, 0))
    }

    /// The draft after one more inference, with the active clause that `side` names by its slot. Returns `None` if
    /// there is no unifier, or the result is too large.
    pub(super) fn extended(&mut self, draft: &Draft, action: Action, main: Position, side: Position) -> Option<Draft> {
        let partner = &self.active[side.clause];
        let inference =
            Inference { action, main: Position { clause: 0, ..main }, side: Position { clause: partner.id, ..side } };
        let application = Application { inference, main: &draft.literals, side: &partner.literals };
        self.space.work += 20;
        if !application.unify(&self.space.terms, &mut self.space.unifier) {
            return None;
        }
        let mut result = draft.clone();
        result.literals.clear();
        application.conclude(&mut self.space.terms, &mut self.space.unifier, &mut result.literals);
        result.history.push(inference);
        if action.has_side_premise() {
            unite(&mut result.assumptions, &partner.assumptions);
        }
        // All the steps of one result count as one level of depth.
        result.lineage.depth -= u16::from(draft.history.len() > 1);
        result.lineage = result.lineage.child(Some(partner.lineage));
        let size = arena::size(&self.space.terms, &result.literals);
        self.space.work += 20 + 3 * u64::from(size.min(self.space.max_size));
        (size <= self.space.max_size).then_some(result)
    }
}
