//! What becomes of a new clause, and of one that has been simplified away.

use super::arena;
use super::draft::{Action, Assumption, Draft, Id, Inference};
use super::prover::{Halt, Prover};
use super::simplify::Redundancy;
use super::store::State;
use super::strategy::{Reach, Splitting};

impl Prover {
    /// Simplifies a new clause and makes it passive, unless it is redundant, repeated, empty or split.
    pub(super) fn keep(&mut self, draft: &mut Draft) -> Result<Option<Id>, Halt> {
        self.work += 20 + 4 * u64::from(arena::size(&self.terms, &draft.literals).min(self.largest));
        self.charge()?;
        if self.strategy.splitting != Splitting::Never || self.events.is_some() {
            self.original.literals.clone_from(&draft.literals);
            self.original.assumptions.clone_from(&draft.assumptions);
        }
        let (steps, assumptions) = (draft.history.len(), draft.assumptions.len());
        let reach = if self.is_answer_clause(&draft.literals) { Reach::All } else { self.strategy.eager };
        let outcome = self.simplify(draft, reach);
        if draft.assumptions.len() > assumptions && !self.freeze_original(draft, steps) {
            return Ok(None);
        }
        let hash = outcome.and_then(|()| {
            let hash = self.store.stage(&self.terms, draft);
            self.store.variant(hash).map_or(Ok(hash), |id| Err(Redundancy::Repeats(id)))
        });
        match hash {
            Ok(hash) => self.enqueue(hash, draft),
            Err(why) => {
                self.observe_new(None, draft, Some(why));
                Ok(None)
            }
        }
    }

    /// The simplification of a new clause has leant on components, so the clause as it was after its first `steps`
    /// must come back when they go. Returns false if it is stored already, which leaves nothing to do.
    fn freeze_original(&mut self, draft: &mut Draft, steps: usize) -> bool {
        let hash = self.store.stage(&self.terms, &self.original);
        self.work += 20 + 2 * u64::from(arena::size(&self.terms, &self.original.literals));
        if self.store.variant(hash).is_some() {
            return false;
        }
        self.original.history.clear();
        self.original.history.extend(draft.history.drain(..steps));
        self.original.lineage = draft.lineage;
        let id = self.store.commit(hash, &self.original, State::Frozen);
        self.store.adopt(id);
        self.retire(id, &draft.assumptions, None);
        draft.history.insert(0, Inference::of(Action::Copy, id));
        true
    }

    /// Stores the staged clause and makes it passive, unless it is empty or split, or has no hope of a turn.
    pub(super) fn enqueue(&mut self, hash: u32, draft: &Draft) -> Result<Option<Id>, Halt> {
        let features = self.gauge.measure(&mut self.terms, draft, self.store.staged_variables());
        self.work += 40 + 2 * u64::from(arena::size(&self.terms, &draft.literals));
        if !self.passive.admits(&features) && !self.is_answer_clause(&draft.literals) {
            return Ok(None);
        }
        let id = self.store.commit(hash, draft, State::Passive);
        self.counters.kept += 1;
        self.observe_new(Some(id), draft, None);
        if self.conclude_with(id, draft)? || self.strategy.splitting == Splitting::WhenNew && self.split(id, draft) {
            return Ok(None);
        }
        self.passive.push(id, &features);
        Ok(Some(id))
    }

    /// Acts on a stored clause that is empty or an answer. Returns true if it is to go no further.
    pub(super) fn conclude_with(&mut self, id: Id, draft: &Draft) -> Result<bool, Halt> {
        if !draft.literals.is_empty() {
            if self.is_answer_clause(&draft.literals) {
                self.record_answer(id, &draft.literals)?;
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

    /// Makes a stored clause passive again.
    pub(super) fn requeue(&mut self, id: Id) {
        let draft = self.load(id);
        self.store.stage(&self.terms, &draft);
        let features = self.gauge.measure(&mut self.terms, &draft, self.store.staged_variables());
        self.store.set_state(id, State::Passive);
        self.passive.push(id, &features);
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
        self.observe_removed(id, why);
    }
}
