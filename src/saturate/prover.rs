//! The given-clause loop, in its DISCOUNT form.
//!
//! Clauses wait in the passive set. One at a time is given: it is simplified by the active set, simplifies that set in
//! turn, joins it, and makes all inferences with it. The conclusions become passive. The empty clause ends the loop
//! with a refutation; an empty passive set, with a saturation.

use std::collections::VecDeque;

use super::active::{Active, ActiveClause, Slot};
use super::answers::Answers;
use super::arena::{self, Arena};
use super::distinct::Disequations;
use super::draft::{Draft, Id, Inference, unite};
use super::features::Gauge;
use super::index::Cursor;
use super::order::{Comparison, Order};
use super::passive::Passive;
use super::preprocess::Input;
use super::rules::{Application, Triggers};
use super::simplify::Redundancy;
use super::simplify::ac::AcTheory;
use super::simplify::subsumption::{Subsumer, Verdict};
use super::splitting::Splitter;
use super::store::{State, Store};
use super::strategy::{Reach, Splitting, Strategy, Triggering};
use super::symbols::Symbols;
use super::trace::Event;
use crate::logic::{Distinctions, Literal, Meter, Stop, Term, Unifier};

/// Why the loop ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// This clause is empty and has no assumptions.
    Refuted(Id),
    /// Every way to choose split components has been refuted.
    RefutedByCases,
    Saturated,
    /// The work allowed has been done.
    Spent,
    Stopped(Stop),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Counters {
    pub generated: u64,
    pub kept: u64,
    pub given: u64,
    pub activated: u32,
    pub rebuilds: u64,
}

/// One search under one strategy.
pub struct Prover {
    pub(super) strategy: Strategy,
    pub(super) symbols: Symbols,
    pub(super) terms: Arena,
    pub(super) order: Order,
    pub(super) store: Store,
    pub(super) passive: Passive,
    pub(super) active: Active,
    /// Input clauses that have not been looked at yet, last first.
    pub(super) unread: Vec<Draft>,
    /// Active clauses outside the set of support that have made no inferences yet.
    pub(super) postponed: VecDeque<Id>,
    pub(super) splitter: Splitter,
    pub(super) triggers: Triggers,
    pub(super) answers: Answers,
    pub(super) ac: AcTheory,
    pub(super) distinct: Distinctions,
    pub(super) disequations: Disequations,
    pub(super) goal_terms: Vec<Term>,
    /// No clause that a refutation might need has been dropped, and no inference left out.
    pub(super) complete: bool,
    /// The size above which a clause is dropped. It bounds the depth of every recursion.
    pub(super) largest: u32,
    /// The size of the arena at which garbage is next collected.
    pub(super) collect_at: usize,

    pub(super) gauge: Gauge,
    pub(super) unifier: Unifier,
    pub(super) subsumer: Subsumer,
    pub(super) cursor: Cursor,
    /// The literals of a new clause before it was simplified.
    pub(super) original: Draft,

    pub(super) meter: Meter,
    /// Work that the meter has not been told of. A unit is about ten nanoseconds.
    pub(super) work: u64,
    pub(super) budget: u64,
    pub(super) counters: Counters,
    /// What has happened since the observer last looked, if there is one. Its terms are the search's own.
    pub(super) events: Option<Vec<Event>>,
}

impl Prover {
    pub(super) fn new(input: Input, strategy: Strategy, wanted: usize, meter: Meter, budget: u64) -> Prover {
        let Input { symbols, mut terms, store, mut clauses, distinct, goal_terms, complete, largest } = input;
        let mut ac = AcTheory::default();
        clauses.iter().for_each(|clause| ac.observe(&terms, &clause.literals));
        let literals = || clauses.iter().flat_map(|clause| &clause.literals);
        let equality = literals().any(|literal| literal.is_positive() && terms.sides(literal.atom()).is_some());
        goal_terms.iter().for_each(|&term| Gauge::mark_goal_term(&mut terms, term));
        clauses.reverse();
        Prover {
            order: Order::new(&strategy, &symbols),
            passive: Passive::new(&strategy.queues),
            active: Active::new(equality),
            unread: clauses,
            postponed: VecDeque::new(),
            splitter: Splitter::default(),
            triggers: Triggers::default(),
            answers: Answers::new(wanted),
            disequations: Disequations::default(),
            collect_at: super::memory::next_collection(&terms),
            gauge: Gauge::new(&symbols),
            unifier: Unifier::default(),
            subsumer: Subsumer::default(),
            cursor: Cursor::default(),
            original: Draft::default(),
            work: 0,
            counters: Counters::default(),
            events: None,
            strategy,
            symbols,
            terms,
            store,
            ac,
            distinct,
            goal_terms,
            complete,
            largest,
            meter,
            budget,
        }
    }

    /// One turn of the loop.
    pub(super) fn step(&mut self) -> Result<(), Halt> {
        if !self.unread.is_empty() {
            return self.read_input();
        }
        self.charge()?;
        self.follow_model()?;
        self.add_disequations()?;
        self.reclaim_memory()?;
        if let Some(slot) = self.next_postponed() {
            return self.generate(slot);
        }
        let Some(id) = self.passive.pop(&mut self.store) else {
            let is_done = self.postponed.is_empty() && self.disequations.is_done();
            return if is_done { Err(Halt::Saturated) } else { Ok(()) };
        };
        self.counters.given += 1;
        match self.activate(id)? {
            Some(slot) => self.generate(slot),
            None => Ok(()),
        }
    }

    /// Tells the meter of the work done, and stops if there is no more to spend.
    pub(super) fn charge(&mut self) -> Result<(), Halt> {
        let counters = [&mut self.work, &mut self.cursor.steps, &mut self.order.steps, &mut self.subsumer.steps];
        self.meter.spend(counters.into_iter().map(std::mem::take).sum()).map_err(Halt::Stopped)?;
        if self.meter.work() > self.budget { Err(Halt::Spent) } else { Ok(()) }
    }

    /// Takes in the input clauses. With a set of support, the others become active at once and wait to be given.
    fn read_input(&mut self) -> Result<(), Halt> {
        let mut axioms = Vec::new();
        while let Some(mut draft) = self.unread.pop() {
            let kept = self.keep(&mut draft)?;
            axioms.extend(kept.filter(|_| self.strategy.support.is_some() && !draft.lineage.supported));
        }
        for id in axioms {
            self.passive.count -= 1;
            let slot = self.activate(id)?;
            self.postponed.extend(slot.map(|slot| self.active[slot].id));
            self.charge()?;
        }
        Ok(())
    }

    fn next_postponed(&mut self) -> Option<Slot> {
        let period = u64::from(self.strategy.support?);
        if self.passive.count > 0 && self.counters.given % period != period - 1 {
            return None;
        }
        let slot = std::iter::from_fn(|| self.postponed.pop_front()).find_map(|id| self.active.slot_of(id))?;
        self.counters.given += 1;
        Some(slot)
    }

    /// Simplifies a clause that has left the passive set and, unless that disposes of it, makes it active.
    fn activate(&mut self, mut id: Id) -> Result<Option<Slot>, Halt> {
        self.store.adopt(id);
        if self.park_if_unasserted(id) {
            return Ok(None);
        }
        let mut draft = self.load(id);
        // An instance is subsumed by its own premise, but is of use once it is split.
        let is_instance = self.strategy.triggers == Triggering::Terms
            && self.strategy.splitting != Splitting::Never
            && arena::is_ground(&self.terms, &draft.literals);
        let outcome = self.simplify(&mut draft, if is_instance { Reach::Units } else { Reach::All });
        if let Err(why) = outcome {
            self.retire(id, &draft.assumptions, Some(why));
            return Ok(None);
        }
        if self.strategy.condensation || self.is_answer_clause(&draft.literals) {
            self.condense(&mut draft);
        }
        if draft.history.len() > 1 {
            self.retire(id, &draft.assumptions, None);
            id = self.store.add(&self.terms, &draft, State::Passive);
            self.observe_new(Some(id), &draft, None);
            if self.conclude_with(id, &draft)? {
                return Ok(None);
            }
        }
        if self.strategy.splitting != Splitting::Never && self.split(id, &draft) {
            return Ok(None);
        }
        let slot = self.insert(id, draft);
        self.simplify_backward(slot)?;
        if self.strategy.triggers != Triggering::Never {
            self.instantiate(slot)?;
        }
        Ok(Some(slot))
    }

    pub(super) fn load(&mut self, id: Id) -> Draft {
        let mut draft = Draft::default();
        self.store.load(id, &self.symbols, &mut self.terms, &mut draft);
        self.work += 60 + 6 * u64::from(arena::size(&self.terms, &draft.literals));
        draft
    }

    fn insert(&mut self, id: Id, Draft { literals, assumptions, lineage, .. }: Draft) -> Slot {
        let eligible = self.select(&literals);
        let orient = |literal: &Literal| match self.terms.sides(literal.atom()) {
            Some([s, t]) => self.order.compare(&mut self.terms, s, t),
            None => Comparison::Greater,
        };
        let orientations = literals.iter().map(orient).collect();
        if assumptions.is_empty() {
            self.ac.observe(&self.terms, &literals);
        }
        self.work += 200 + 30 * u64::from(arena::size(&self.terms, &literals));
        self.splitter.watch_active(id, &assumptions);
        self.store.set_state(id, State::Active);
        let clause = ActiveClause {
            id,
            literals,
            assumptions,
            lineage,
            eligible,
            orientations,
            serial: self.counters.activated,
            reach: 0,
        };
        self.counters.activated += 1;
        self.disequations.observe(&self.terms, &self.distinct, &clause);
        self.active.insert(&mut self.terms, &mut self.order, clause)
    }

    /// Takes out the active clauses that the one at `slot` simplifies. What is left of them becomes passive.
    fn simplify_backward(&mut self, slot: Slot) -> Result<(), Halt> {
        let (id, assumptions) = (self.active[slot].id, self.active[slot].assumptions.clone());
        let mut simplified = Vec::new();
        for (victim, verdict) in self.subsumption_victims(slot) {
            self.active.remove(victim);
            match verdict {
                Verdict::Subsumes => self.retire(self.active[victim].id, &assumptions, Some(Redundancy::Subsumed(id))),
                Verdict::Cuts(_) => simplified.push(victim),
            }
        }
        for victim in self.rewriting_victims(slot) {
            self.active.remove(victim);
            simplified.push(victim);
        }
        for victim in simplified {
            let old = self.active[victim].id;
            let mut draft = self.load(old);
            let outcome = self.simplify(&mut draft, Reach::All);
            self.retire(old, &draft.assumptions, outcome.err());
            if outcome.is_ok() {
                let hash = self.store.stage(&self.terms, &draft);
                self.enqueue(hash, &draft)?;
            }
            self.charge()?;
        }
        Ok(())
    }

    /// Makes all inferences between the clause at `slot` and the active set.
    fn generate(&mut self, slot: Slot) -> Result<(), Halt> {
        self.observe_given(slot);
        let (mut inferences, mut draft) = (Vec::new(), Draft::default());
        for index in self.active[slot].eligible.literals.clone() {
            self.inferences(slot, index as usize, &mut inferences);
            self.charge()?;
            for inference in inferences.drain(..) {
                if self.infer(inference, &mut draft) {
                    self.counters.generated += 1;
                    self.keep(&mut draft)?;
                } else {
                    self.charge()?;
                }
            }
        }
        self.active.clauses[slot as usize].reach = self.counters.activated;
        Ok(())
    }

    /// Writes the conclusion of an inference between slots into `draft`, if it has one that is needed.
    fn infer(&mut self, inference: Inference, draft: &mut Draft) -> bool {
        let (main, side) = (inference.main.clause, inference.side.clause);
        self.work += 12;
        let application =
            Application { inference, main: &self.active[main].literals, side: &self.active[side].literals };
        if !application.unify(&self.terms, &mut self.unifier) || !self.is_needed(inference) {
            return false;
        }
        let (main, side) = (&self.active[main], &self.active[side]);
        let mut recorded = inference;
        (recorded.main.clause, recorded.side.clause) = (main.id, side.id);
        draft.restart(recorded, main.lineage.child(inference.action.has_side_premise().then_some(side.lineage)));
        draft.assumptions.extend_from_slice(&main.assumptions);
        unite(&mut draft.assumptions, &side.assumptions);
        let application = Application { inference, main: &main.literals, side: &side.literals };
        application.conclude(&mut self.terms, &mut self.unifier, &mut draft.literals);
        true
    }
}
