//! Retention: what becomes of a new clause, and of one that has been simplified away or set aside.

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
    /// Simplifies a new clause and makes it passive, unless it is redundant, repeated, empty or split. Returns its id
    /// if it is passive.
    pub(super) fn keep(&mut self, draft: &mut Draft) -> Result<Option<Id>, Halt> {
        self.space.work += 20 + 4 * u64::from(arena::size(&self.space.terms, &draft.literals).min(self.space.max_size));
        self.charge()?;
        if self.strategy.splitting != Splitting::Never || self.trace.is_on() {
            self.original.literals.clone_from(&draft.literals);
            self.original.assumptions.clone_from(&draft.assumptions);
        }
        let steps = draft.history.len();
        let assumptions = draft.assumptions.len();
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

    /// Stores a new clause as it was after its first `steps`, before simplification.
    ///
    /// The simplification has used split components, so the original must come back if they are retracted. Returns
    /// false if the original is stored already, which leaves nothing to do.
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

    /// Stores the staged clause and makes it passive, unless it is empty or split, or scores too badly to get a turn.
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
        if self.handle_empty_or_answer(id, draft)? {
            return Ok(None);
        }
        if self.strategy.splitting == Splitting::WhenNew
            && self.splitter.split(&mut self.space, &mut self.store, id, draft)
        {
            return Ok(None);
        }
        self.passive.push(id, &features);
        if self.strategy.passive_units_simplify && draft.literals.len() == 1 {
            self.new_passive_units.push(id);
        }
        Ok(Some(id))
    }

    /// Acts on a stored clause if it is empty or an answer. Returns true if it is empty under assumptions: the SAT
    /// solver then takes it over, and the caller is done with it.
    pub(super) fn handle_empty_or_answer(&mut self, id: Id, draft: &Draft) -> Result<bool, Halt> {
        if !draft.literals.is_empty() {
            if self.space.is_answer_clause(&draft.literals) {
                self.store.protect(id);
                if let Some(budget) = self.answers.record(&self.space, id, &draft.literals, self.meter.work()) {
                    self.budget = budget;
                }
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

    /// Lets the SAT solver revise its choice of components, and moves the clauses that this affects.
    pub(super) fn follow_model(&mut self) -> Result<(), Halt> {
        if !self.splitter.cases.settle(&mut self.meter).map_err(Halt::Stopped)? {
            return Err(Halt::RefutedByCases);
        }
        for assumption in std::mem::take(&mut self.splitter.cases.changed) {
            let (returning, waiting_state) =
                self.splitter.follow(&mut self.space, &mut self.store, &mut self.active, assumption);
            for id in returning {
                if self.store.state(id) == waiting_state
                    && !self.splitter.park_if_unasserted(&mut self.space, &mut self.store, id)
                {
                    self.requeue(id);
                }
                self.charge()?;
            }
        }
        Ok(())
    }

    /// Adds the disequations of one distinct constant, if any are due: see `distinct`.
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

    /// Sends the given clause back to wait, and returns true, if its turn would cost too much: see
    /// `passive::cost_penalty`. `clause` is what simplification has made of the `pick`.
    pub(super) fn defer_if_costly(&mut self, pick: Pick, clause: &ActiveClause) -> bool {
        let Some(score) = pick.score else { return false };
        let eligible = clause.eligible.literals.iter().map(|&index| clause.literals[index as usize]);
        let partners: i64 = eligible.map(|literal| self.generator().partners(literal)).sum();
        let Some(score) = self.passive.weigh(score, partners.try_into().unwrap_or(i32::MAX)) else { return false };
        let features = (clause.id != pick.id).then(|| self.measure_stored(clause.id));
        self.passive.defer(clause.id, score, features);
        true
    }

    /// Retires the clause `old`, and makes its simplified `draft` passive unless the `outcome` says that it is
    /// redundant.
    pub(super) fn replace(&mut self, old: Id, draft: &Draft, outcome: Result<(), Redundancy>) -> Result<(), Halt> {
        self.retire(old, &draft.assumptions, outcome.err());
        if outcome.is_ok() {
            let hash = self.store.stage(&self.space.terms, draft);
            self.enqueue(hash, draft)?;
        }
        Ok(())
    }

    /// Sets aside a clause that is redundant under `assumptions`. If the clause has all of them itself, it is redundant
    /// for good. Otherwise it is frozen until one of the others is retracted.
    pub(super) fn retire(&mut self, id: Id, assumptions: &[Assumption], why: Option<Redundancy>) {
        let inherent = self.store.assumptions(id);
        let mut state = State::Redundant;
        for &assumption in assumptions.iter().filter(|assumption| !inherent.contains(assumption)) {
            self.splitter.watch_frozen(id, assumption);
            state = State::Frozen;
        }
        self.store.set_state(id, state);
        self.trace.removed(id, why);
    }
}
