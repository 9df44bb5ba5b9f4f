//! Activation: simplifying the given clause, adding it to the active set, and simplifying that set with it.

use super::{Halt, Prover};
use crate::saturate::clauses::active::{ActiveClause, Slot};
use crate::saturate::clauses::arena;
use crate::saturate::clauses::draft::{Draft, Id};
use crate::saturate::clauses::store::State;
use crate::saturate::passive::Pick;
use crate::saturate::passive::extractor::FeatureExtractor;
use crate::saturate::simplify::Redundancy;
use crate::saturate::simplify::subsumption::Subsumption;
use crate::saturate::strategy::{SimplifyBy, Splitting, Triggering};
use crate::saturate::workspace::Workspace;

impl Prover {
    /// Makes a clause that has left the passive set active. Returns `None` if it is parked, redundant, split or
    /// deferred.
    pub(super) fn activate(&mut self, pick: Pick) -> Result<Option<Slot>, Halt> {
        self.store.protect(pick.id);
        if self.splitter.park_if_unasserted(&mut self.space, &mut self.store, pick.id) {
            return Ok(None);
        }
        let Some((id, draft)) = self.simplify_given(pick.id)? else { return Ok(None) };
        if self.strategy.splitting != Splitting::Never
            && self.splitter.split(&mut self.space, &mut self.store, id, &draft)
        {
            return Ok(None);
        }
        let serial = self.counters.activated;
        let is_joinable = self.strategy.ground_joining && self.simplifier().is_ground_joinable(&draft);
        let mut clause = self.generator().prepare(id, serial, draft);
        if is_joinable {
            clause.eligible.literals.clear();
        }
        if self.defer_if_costly(pick, &clause) {
            return Ok(None);
        }
        let slot = self.insert(clause);
        self.simplify_backward(slot)?;
        if self.strategy.triggers != Triggering::Never {
            self.instantiate(slot)?;
        }
        Ok(Some(slot))
    }

    /// Loads and simplifies the given clause. If that changes it, the result is stored under a new id. Returns `None`
    /// if nothing is left to activate.
    fn simplify_given(&mut self, mut id: Id) -> Result<Option<(Id, Draft)>, Halt> {
        let mut draft = self.load(id);
        // An instance made by a trigger is subsumed by its own premise, but is of use once it is split.
        let may_be_instance = self.strategy.triggers == Triggering::Terms
            && self.strategy.splitting != Splitting::Never
            && arena::is_ground(&self.space.terms, &draft.literals);
        let simplifiers = if may_be_instance { SimplifyBy::Units } else { SimplifyBy::All };
        if let Err(why) = self.simplifier().simplify(&mut draft, simplifiers) {
            self.retire(id, &draft.assumptions, Some(why));
            return Ok(None);
        }
        if self.strategy.condensation || self.space.is_answer_clause(&draft.literals) {
            self.simplifier().condense(&mut draft);
        }
        if draft.history.len() > 1 {
            self.retire(id, &draft.assumptions, None);
            id = self.store.add(&self.space.terms, &draft, State::Passive);
            self.trace.derived(Ok(id), &draft, &self.original);
            if self.handle_empty_or_answer(id, &draft)? {
                return Ok(None);
            }
        }
        Ok(Some((id, draft)))
    }

    /// Adds a clause to the active set, and tells every part that keeps track of active clauses.
    fn insert(&mut self, clause: ActiveClause) -> Slot {
        let id = clause.id;
        let Workspace { terms, order, distinct, work, .. } = &mut self.space;
        if clause.assumptions.is_empty() {
            self.ac.observe(terms, &clause.literals);
        }
        *work += 200 + 30 * u64::from(arena::size(terms, &clause.literals));
        FeatureExtractor::mark_active(terms, &clause.literals, clause.lineage.supported);
        self.splitter.watch_active(id, &clause.assumptions);
        self.store.set_state(id, State::Active);
        self.counters.activated += 1;
        self.disequations.observe(terms, distinct, &clause);
        self.active.insert(terms, order, clause)
    }

    /// Takes out the active clauses that the one at `slot` simplifies. What is left of them becomes passive.
    pub(super) fn simplify_backward(&mut self, slot: Slot) -> Result<(), Halt> {
        let id = self.active[slot].id;
        let assumptions = self.active[slot].assumptions.clone();
        let mut simplified = Vec::new();
        for (victim, verdict) in self.simplifier().subsumption_victims(slot) {
            self.active.remove(victim);
            match verdict {
                Subsumption::Subsumes => {
                    self.retire(self.active[victim].id, &assumptions, Some(Redundancy::Subsumed(id)))
                }
                Subsumption::Cuts(_) => simplified.push(victim),
            }
        }
        for victim in self.simplifier().rewriting_victims(slot) {
            self.active.remove(victim);
            simplified.push(victim);
        }
        for victim in simplified {
            let old = self.active[victim].id;
            let mut draft = self.load(old);
            let outcome = self.simplifier().simplify(&mut draft, SimplifyBy::All);
            self.replace(old, &draft, outcome)?;
            self.charge()?;
        }
        Ok(())
    }
}
