//! Drawing the conclusions of a given clause.

use super::{Halt, Prover};
use crate::saturate::clauses::active::Slot;
use crate::saturate::clauses::draft::{Action, Draft, LastInference};
use crate::saturate::rules::MAX_UNIT_STEPS;
use crate::saturate::strategy::UnitResulting;

impl Prover {
    /// Makes all inferences between the clause at `slot` and the active set.
    pub(super) fn generate(&mut self, slot: Slot) -> Result<(), Halt> {
        self.trace.given(&self.active[slot]);
        let (mut inferences, mut draft) = (Vec::new(), Draft::default());
        for index in self.active[slot].eligible.literals.clone() {
            self.generator().inferences(slot, index as usize, &mut inferences);
            self.charge()?;
            let siblings = inferences.len();
            for inference in inferences.drain(..) {
                if self.generator().infer(inference, &mut draft) {
                    let [main, side] = [inference.main.clause, inference.side.clause];
                    let last_inference =
                        self.active.record_inference(slot, if main == slot { side } else { main }, siblings);
                    draft.lineage.last_inference =
                        LastInference { is_superposition: inference.action == Action::Superposition, ..last_inference };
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

    fn resolve_to_units(&mut self, slot: Slot) -> Result<(), Halt> {
        let (mut steps, mut units) = (4 * MAX_UNIT_STEPS, Vec::new());
        let nuclei = self.generator().nuclei(slot);
        for &nucleus in &nuclei {
            self.generator().unit_results(slot, nucleus, &mut steps, &mut units);
            self.keep_shortcuts(&mut units, [slot, nucleus], nuclei.len())?;
        }
        Ok(())
    }

    /// Draws the instances that the newly active clause at `slot` gives rise to.
    pub(super) fn instantiate(&mut self, slot: Slot) -> Result<(), Halt> {
        let (mut triggers, mut steps, mut instances) = (std::mem::take(&mut self.triggers), MAX_UNIT_STEPS, Vec::new());
        let matches = self.generator().matches(&mut triggers, slot);
        for &(pattern, ground) in &matches {
            self.generator().instantiate(&mut triggers, (pattern, ground), &mut steps, &mut instances);
            self.keep_shortcuts(&mut instances, [ground.clause, pattern.clause], matches.len())?;
        }
        self.triggers = triggers;
        Ok(())
    }

    fn keep_shortcuts(
        &mut self,
        drafts: &mut Vec<Draft>,
        [unit, rule]: [Slot; 2],
        siblings: usize,
    ) -> Result<(), Halt> {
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
