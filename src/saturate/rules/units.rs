//! Resolution with unit clauses on literals that are not eligible. No refutation needs it, but it shortens many.
//!
//! *Unit-resulting resolution* removes all literals of a clause but one in a single step, so the heavy clauses in
//! between need not wait for a turn. *Ground-resulting resolution* takes a ground unit that descends from the goal to
//! any literal that has all its clause's variables. With splitting, that reasons backward from the goal: `a ≠ b` and
//! `x = y ∨ x ⊈ y ∨ y ⊈ x` give the subgoals `a ⊈ b` and `b ⊈ a`.

use smallvec::SmallVec;

use super::Application;
use crate::logic::Literal;
use crate::saturate::active::Slot;
use crate::saturate::arena;
use crate::saturate::draft::{Action, Draft, Inference, Position, unite};
use crate::saturate::index::Relation;
use crate::saturate::prover::{Halt, Prover};

const LONGEST_NUCLEUS: usize = 20;
/// The resolution steps that one given clause may spend on unit results.
const MOST_STEPS: u32 = 400;

impl Prover {
    pub(in crate::saturate) fn resolve_with_units(&mut self, given: Slot) -> Result<(), Halt> {
        let mut steps = MOST_STEPS;
        if self.strategy.unit_resulting && (2..=LONGEST_NUCLEUS).contains(&self.active[given].literals.len()) {
            self.unit_results(self.copy_of(given), None, &mut steps)?;
        }
        for (nucleus, index, unit) in self.clashes(given) {
            let is_ground_result = self.is_ground_result(nucleus, index, unit);
            let may_give_unit = self.strategy.unit_resulting && unit == given && steps > 0;
            if (is_ground_result || may_give_unit)
                && let Some(mut resolvent) = self.resolvent(&self.copy_of(nucleus), index, unit)
            {
                if is_ground_result {
                    self.counters.generated += 1;
                    self.keep(&mut resolvent)?;
                } else {
                    self.unit_results(resolvent, None, &mut steps)?;
                }
            }
        }
        Ok(())
    }

    /// The longer clauses, their literals, and the units that may resolve with them, of which `given` is one.
    fn clashes(&mut self, given: Slot) -> Vec<(Slot, usize, Slot)> {
        let mut found = Vec::new();
        let active = &self.active;
        if let [unit] = active[given].literals[..] {
            self.work += active.literals.candidates(&self.terms, unit.atom(), Relation::Unifiable, |atom, slots| {
                let opposite = unit.negated().with_atom(atom);
                for &slot in slots.iter().filter(|&&slot| active.alive[slot as usize]) {
                    let literals = &active[slot].literals;
                    if (2..=LONGEST_NUCLEUS).contains(&literals.len()) {
                        found.extend(literals.iter().position(|&l| l == opposite).map(|index| (slot, index, given)));
                    }
                }
            });
        } else if self.strategy.ground_resulting && active[given].literals.len() <= LONGEST_NUCLEUS {
            for index in 0..active[given].literals.len() {
                if self.is_trigger(given, index) {
                    let units = self.clashing_units(self.active[given].literals[index]);
                    found.extend(units.into_iter().map(|unit| (given, index, unit)));
                }
            }
        }
        self.work += 5 * found.len() as u64;
        found
    }

    fn clashing_units(&mut self, literal: Literal) -> SmallVec<[Slot; 4]> {
        let (terms, active, mut found) = (&self.terms, &self.active, SmallVec::new());
        let opposite = &active.unit_atoms[usize::from(!literal.is_positive())];
        self.work += opposite.candidates(terms, literal.atom(), Relation::Unifiable, |_, slots| {
            found.extend(slots.iter().copied().filter(|&slot| active.alive[slot as usize]));
        });
        found
    }

    /// Whether a literal is not eligible, and has all the variables of its clause.
    fn is_trigger(&self, slot: Slot, index: usize) -> bool {
        let clause = &self.active[slot];
        let own = self.terms.var_mask(clause.literals[index].atom());
        !clause.eligible.literals.contains(&(index as u32))
            && clause.literals.iter().all(|literal| self.terms.var_mask(literal.atom()) & !own == 0)
    }

    fn is_ground_result(&self, nucleus: Slot, index: usize, unit: Slot) -> bool {
        let unit = &self.active[unit];
        self.strategy.ground_resulting
            && unit.lineage.supported
            && self.terms.is_ground(unit.literals[0].atom())
            && self.is_trigger(nucleus, index)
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
            let Some(left) = steps.checked_sub(1) else { return Ok(()) };
            *steps = left;
            if let Some(resolvent) = self.resolvent(&draft, index, unit) {
                self.unit_results(resolvent, spared.map(|spared| spared - usize::from(index < spared)), steps)?;
            }
        }
        if spared.is_none() { self.unit_results(draft, Some(index), steps) } else { Ok(()) }
    }

    fn copy_of(&self, slot: Slot) -> Draft {
        let clause = &self.active[slot];
        let copy = Draft::new(clause.literals.clone(), Inference::of(Action::Copy, clause.id), clause.lineage);
        Draft { assumptions: clause.assumptions.clone(), ..copy }
    }

    fn resolvent(&mut self, draft: &Draft, index: usize, unit: Slot) -> Option<Draft> {
        let unit = &self.active[unit];
        let (main, side) = (Position::new(0, index, 0), Position::new(unit.id, 0, 0));
        let inference = Inference { action: Action::Resolution, main, side };
        let application = Application { inference, main: &draft.literals, side: &unit.literals };
        self.work += 20;
        application.unify(&self.terms, &mut self.unifier).then_some(())?;
        let mut resolvent = draft.clone();
        resolvent.literals.clear();
        application.conclude(&mut self.terms, &mut self.unifier, &mut resolvent.literals);
        resolvent.history.push(inference);
        unite(&mut resolvent.assumptions, &unit.assumptions);
        // All the steps of one result count as one level of depth.
        resolvent.lineage.depth -= u16::from(draft.history.len() > 1);
        resolvent.lineage = resolvent.lineage.child(Some(unit.lineage));
        let size = arena::size(&self.terms, &resolvent.literals);
        self.work += 20 + 3 * u64::from(size.min(self.largest));
        (size <= self.largest).then_some(resolvent)
    }
}
