//! What becomes of a new clause, and of one that has been simplified away.

use super::{Halt, Prover};
use crate::saturate::clauses::active::ActiveClause;
use crate::saturate::clauses::arena;
use crate::saturate::clauses::draft::{Action, Assumption, Draft, Id, Inference};
use crate::saturate::clauses::store::State;
use crate::saturate::passive::Pick;
use crate::saturate::passive::features::Features;
use crate::saturate::simplify::Redundancy;
use crate::saturate::strategy::{SimplifyBy, Splitting};

impl Prover {
    /// Simplifies a new clause and makes it passive, unless it is redundant, repeated, empty or split.
    pub(super) fn keep(&mut self, draft: &mut Draft) -> Result<Option<Id>, Halt> {
        self.space.work += 20 + 4 * u64::from(arena::size(&self.space.terms, &draft.literals).min(self.space.max_size));
        self.charge()?;
        if self.strategy.splitting != Splitting::Never || self.trace.is_on() {
            self.original.literals.clone_from(&draft.literals);
            self.original.assumptions.clone_from(&draft.assumptions);
        }
        let (steps, assumptions) = (draft.history.len(), draft.assumptions.len());
        let simplifiers =
            if self.space.is_answer_clause(&draft.literals) { SimplifyBy::All } else { self.strategy.simplify_new_by };
        let outcome = self.simplifier().simplify(draft, simplifiers);
        if draft.assumptions.len() > assumptions && !self.freeze_original(draft, steps) {
            return Ok(None);
        }
        let hash = outcome.and_then(|()| {
            let hash = self.store.stage(&self.space.terms, draft);
            self.store.variant(hash).map_or(Ok(hash), |id| Err(Redundancy::Repeats(id)))
        });
        match hash {
            Ok(hash) => self.enqueue(hash, draft),
            Err(why) => {
                self.trace.derived(Err(why), draft, &self.original);
                Ok(None)
            }
        }
    }

    /// The simplification of a new clause has leant on components, so the clause as it was after its first `steps`
    /// must come back when they go. Returns false if it is stored already, which leaves nothing to do.
    fn freeze_original(&mut self, draft: &mut Draft, steps: usize) -> bool {
        let hash = self.store.stage(&self.space.terms, &self.original);
        self.space.work += 20 + 2 * u64::from(arena::size(&self.space.terms, &self.original.literals));
        if self.store.variant(hash).is_some() {
            return false;
        }
        self.original.history.clear();
        self.original.history.extend(draft.history.drain(..steps));
        self.original.lineage = draft.lineage;
        let id = self.store.commit(hash, &self.original, State::Frozen);
        self.store.protect(id);
        self.retire(id, &draft.assumptions, None);
        draft.history.insert(0, Inference::of(Action::Copy, id));
        true
    }

    /// Stores the staged clause and makes it passive, unless it is empty or split, or has no hope of a turn.
    pub(super) fn enqueue(&mut self, hash: u32, draft: &Draft) -> Result<Option<Id>, Halt> {
        let features = self.extractor.measure(
            &mut self.space.terms,
            draft,
            self.store.staged_variables(),
            self.counters.activated,
        );
        self.space.work += self.passive.work() + 40 + 2 * u64::from(arena::size(&self.space.terms, &draft.literals));
        if !self.passive.admits(&features) && !self.space.is_answer_clause(&draft.literals) {
            return Ok(None);
        }
        let id = self.store.commit(hash, draft, State::Passive);
        self.counters.kept += 1;
        self.trace.derived(Ok(id), draft, &self.original);
        if self.handle_empty_or_answer(id, draft)?
            || self.strategy.splitting == Splitting::WhenNew
                && self.splitter.split(&mut self.space, &mut self.store, id, draft)
        {
            return Ok(None);
        }
        self.passive.push(id, &features);
        self.new_passive_units
            .extend((self.strategy.passive_units_simplify && draft.literals.len() == 1).then_some(id));
        Ok(Some(id))
    }

    /// Acts on a stored clause that is empty or an answer. Returns true if it is to go no further.
    pub(super) fn handle_empty_or_answer(&mut self, id: Id, draft: &Draft) -> Result<bool, Halt> {
        if !draft.literals.is_empty() {
            if self.space.is_answer_clause(&draft.literals) {
                self.store.protect(id);
                self.budget =
                    self.answers.record(&self.space, id, &draft.literals, self.meter.work()).unwrap_or(self.budget);
                if self.answers.are_enough(&self.store) {
                    return Err(Halt::OutOfWork);
                }
            }
            return Ok(false);
        }
        if draft.assumptions.is_empty() {
            return Err(Halt::Refuted(id));
        }
        self.store.set_state(id, State::Redundant);
        self.splitter.add_clause(id, &draft.assumptions, &[]);
        Ok(true)
    }

    /// Lets the SAT solver revise its choice, and moves the clauses that this affects.
    pub(super) fn follow_model(&mut self) -> Result<(), Halt> {
        if !self.splitter.cases.settle(&mut self.meter).map_err(Halt::Stopped)? {
            return Err(Halt::RefutedByCases);
        }
        for assumption in std::mem::take(&mut self.splitter.cases.changed) {
            let (returning, from) =
                self.splitter.follow(&mut self.space, &mut self.store, &mut self.active, assumption);
            for id in returning {
                if self.store.state(id) == from
                    && !self.splitter.park_if_unasserted(&mut self.space, &mut self.store, id)
                {
                    self.requeue(id);
                }
                self.charge()?;
            }
        }
        Ok(())
    }

    pub(super) fn add_disequations(&mut self) -> Result<(), Halt> {
        for draft in self.disequations.next(&mut self.space.terms, &self.space.distinct) {
            let hash = self.store.stage(&self.space.terms, &draft);
            if self.store.variant(hash).is_none() {
                self.enqueue(hash, &draft)?;
            }
            self.charge()?;
        }
        Ok(())
    }

    /// Makes a stored clause passive again.
    fn requeue(&mut self, id: Id) {
        let features = self.measure_stored(id);
        self.store.set_state(id, State::Passive);
        self.passive.push(id, &features);
    }

    fn measure_stored(&mut self, id: Id) -> Features {
        let draft = self.load(id);
        self.store.stage(&self.space.terms, &draft);
        self.space.work += self.passive.work();
        self.extractor.measure(&mut self.space.terms, &draft, self.store.staged_variables(), self.counters.activated)
    }

    /// Sends the clause that a pick has become back to wait, if its turn would cost too much: see `passive::cost_penalty`.
    pub(super) fn defer_if_costly(&mut self, pick: Pick, clause: &ActiveClause) -> bool {
        let Some(score) = pick.score else { return false };
        let eligible = clause.eligible.literals.iter().map(|&index| clause.literals[index as usize]);
        let partners: i64 = eligible.map(|literal| self.generator().partners(literal)).sum();
        let Some(score) = self.passive.weigh(score, partners.try_into().unwrap_or(i32::MAX)) else { return false };
        let features = (clause.id != pick.id).then(|| self.measure_stored(clause.id));
        self.passive.defer(clause.id, score, features);
        true
    }

    /// Puts what simplification has made of a stored clause in its place, if that is anything.
    pub(super) fn replace(&mut self, old: Id, draft: &Draft, outcome: Result<(), Redundancy>) -> Result<(), Halt> {
        self.retire(old, &draft.assumptions, outcome.err());
        if outcome.is_ok() {
            let hash = self.store.stage(&self.space.terms, draft);
            self.enqueue(hash, draft)?;
        }
        Ok(())
    }

    /// Sets aside a clause that is redundant under `assumptions`: for good, if they are its own.
    pub(super) fn retire(&mut self, id: Id, assumptions: &[Assumption], why: Option<Redundancy>) {
        let own = self.store.assumptions(id);
        let mut state = State::Redundant;
        for &assumption in assumptions.iter().filter(|assumption| !own.contains(assumption)) {
            self.splitter.watch_frozen(id, assumption);
            state = State::Frozen;
        }
        self.store.set_state(id, state);
        self.trace.removed(id, why);
    }
}
