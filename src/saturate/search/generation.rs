//! Drawing the conclusions of a given clause.

use super::{Halt, Prover};
use crate::saturate::clauses::active::Slot;
use crate::saturate::clauses::draft::{Action, Draft, LastInference};
use crate::saturate::rules::MAX_UNIT_STEPS;
use crate::saturate::strategy::UnitResulting;

/// The resolution steps that unit-resulting resolution may spend on one given clause.
const MAX_UNIT_RESULTING_STEPS: usize = 4 * MAX_UNIT_STEPS;

impl Prover {
    /// Makes all inferences between the clause at `slot` and the active set.
    pub(super) fn generate(&mut self, slot: Slot) -> Result<(), Halt> {
        self.trace.given(&self.active[slot]);
        let mut inferences = Vec::new();
        let mut draft = Draft::default();
        for index in self.active[slot].eligible.literals.clone() {
            self.generator().inferences(slot, index as usize, &mut inferences);
            self.charge()?;
            let siblings = inferences.len();
            for inference in inferences.drain(..) {
                if self.generator().infer(inference, &mut draft) {
                    let partner =
                        if inference.main.clause == slot { inference.side.clause } else { inference.main.clause };
                    draft.lineage.last_inference = LastInference {
                        is_superposition: inference.action == Action::Superposition,
                        ..self.active.record_inference(slot, partner, siblings)
                    };
                    self.counters.generated += 1;
                    self.keep(&mut draft)?;
                } else {
                    self.charge()?;
                }
            }
        }
        if self.strategy.unit_resulting != UnitResulting::Never {
            self.resolve_to_units(slot)?;
        }
        self.active.clauses[slot as usize].inferred_below = self.counters.activated;
        Ok(())
    }

    /// Draws the conclusions of unit-resulting resolution that the clause at `slot` takes part in.
    fn resolve_to_units(&mut self, slot: Slot) -> Result<(), Halt> {
        let mut steps = MAX_UNIT_RESULTING_STEPS;
        let mut units = Vec::new();
        let nuclei = self.generator().nuclei(slot);
        for &nucleus in &nuclei {
            self.generator().unit_results(slot, nucleus, &mut steps, &mut units);
            self.keep_shortcuts(&mut units, slot, nucleus, nuclei.len())?;
        }
        Ok(())
    }

    /// Draws the instances that the newly active clause at `slot` gives rise to.
    pub(super) fn instantiate(&mut self, slot: Slot) -> Result<(), Halt> {
        let mut triggers = std::mem::take(&mut self.triggers);
        let mut steps = MAX_UNIT_STEPS;
        let mut instances = Vec::new();
        let matches = self.generator().matches(&mut triggers, slot);
        for &candidate in &matches {
            self.generator().instantiate(&mut triggers, candidate, &mut steps, &mut instances);
            self.keep_shortcuts(&mut instances, candidate.ground.clause, candidate.pattern.clause, matches.len())?;
        }
        self.triggers = triggers;
        Ok(())
    }

    /// Keeps the conclusions of a multi-step inference between the clauses at `unit` and `rule`, and empties `drafts`.
    fn keep_shortcuts(&mut self, drafts: &mut Vec<Draft>, unit: Slot, rule: Slot, siblings: usize) -> Result<(), Halt> {
        for mut draft in drafts.drain(..) {
            draft.lineage.last_inference =
                LastInference { is_shortcut: true, ..self.active.record_inference(unit, rule, siblings) };
            self.counters.generated += 1;
            self.keep(&mut draft)?;
        }
        self.space.work += 2;
        self.charge()
    }
}
