//! Passive units that simplify other clauses before their own turn has come, as all passive clauses do in the Otter
//! loop. Strategies with this setting solve no more problems than the others, but they solve different ones.
//!
//! Such a unit is in both sets, in the state `PassiveSimplifier`. In the active set it has no eligible literal, so it
//! makes no inferences. When it is given, it leaves that set and enters it again like any other clause.

use super::{Halt, Prover};
use crate::saturate::clauses::arena;
use crate::saturate::clauses::draft::Id;
use crate::saturate::clauses::store::State;
use crate::saturate::strategy::SimplifyBy;

impl Prover {
    /// Lets the units that have become passive since the last turn simplify. Any units that result wait for the next
    /// turn.
    pub(super) fn index_passive_units(&mut self) -> Result<(), Halt> {
        for id in std::mem::take(&mut self.new_passive_units) {
            let is_waiting = self.store.state(id) == State::Passive && !self.store.is_orphan(id);
            if is_waiting
                && self.store.assumptions(id).iter().all(|&assumption| self.splitter.cases.is_asserted(assumption))
            {
                self.index_passive_unit(id)?;
                self.charge()?;
            }
        }
        Ok(())
    }

    /// Puts a passive unit into the active set as a simplifier, unless it can be simplified itself.
    fn index_passive_unit(&mut self, id: Id) -> Result<(), Halt> {
        self.store.protect(id);
        self.passive.count -= 1;
        let mut draft = self.load(id);
        let outcome = self.simplifier().simplify(&mut draft, SimplifyBy::Units);
        if outcome.is_err() || draft.history.len() > 1 {
            return self.replace(id, &draft, outcome);
        }
        let serial = self.counters.activated;
        let mut clause = self.generator().prepare(id, serial, draft);
        clause.eligible.literals.clear();
        self.space.work += 150 + 20 * u64::from(arena::size(&self.space.terms, &clause.literals));
        self.splitter.watch_active(id, &clause.assumptions);
        self.store.set_state(id, State::PassiveSimplifier);
        let slot = self.active.insert(&mut self.space.terms, &mut self.space.order, clause);
        self.simplify_backward(slot)
    }

    /// Takes a given clause out of the active set, if it was there as a passive simplifier.
    pub(super) fn unindex_passive_unit(&mut self, id: Id) {
        if self.store.state(id) == State::PassiveSimplifier {
            if let Some(slot) = self.active.slot_of(id) {
                self.active.remove(slot);
            }
            self.store.set_state(id, State::Passive);
        }
    }
}
