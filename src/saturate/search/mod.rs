//! The given-clause loop, in its DISCOUNT form.
//!
//! Clauses wait in the passive set. One at a time is given: it is simplified by the active set, simplifies that set in
//! turn, joins it, and makes all inferences with it. The conclusions become passive. The empty clause ends the loop
//! with a refutation; an empty passive set, with a saturation.

mod answers;
mod distinct;
mod generation;
mod memory;
mod passive_units;
mod result;
mod retention;
mod trace;

use std::collections::VecDeque;

use self::answers::Answers;
use self::distinct::Disequations;
pub use self::result::Search;
pub use self::trace::Event;
use self::trace::Trace;
use super::clauses::active::{ActiveClause, ActiveSet, Slot};
use super::clauses::arena;
use super::clauses::draft::{Draft, Id};
use super::clauses::store::{State, Store};
use super::passive::extractor::FeatureExtractor;
use super::passive::network::SearchFeatures;
use super::passive::{PassiveSet, Pick};
use super::preprocess::Preprocessed;
use super::rules::{Generator, Triggers};
use super::simplify::ac::AcTheory;
use super::simplify::subsumption::Subsumption;
use super::simplify::{Redundancy, Simplifier};
use super::splitting::Splitter;
use super::strategy::{SimplifyBy, Splitting, Strategy, Triggering};
use super::workspace::Workspace;
use crate::logic::{Meter, Stop, Term};

/// Why the loop ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Halt {
    /// This clause is empty and has no assumptions.
    Refuted(Id),
    /// Every way to choose split components has been refuted.
    RefutedByCases,
    Saturated,
    /// The work allowed has been done.
    OutOfWork,
    Stopped(Stop),
}

#[derive(Clone, Copy, Debug, Default)]
struct Counters {
    generated: u64,
    kept: u64,
    given: u64,
    activated: u32,
}

/// One search under one strategy. It alone moves clauses between the sets; the rules and the simplifier only read them.
struct Prover {
    strategy: Strategy,
    space: Workspace,
    store: Store,
    passive: PassiveSet,
    extractor: FeatureExtractor,
    active: ActiveSet,
    /// Input clauses that have not been looked at yet, last first.
    unread: Vec<Draft>,
    /// Active clauses outside the set of support that have made no inferences yet.
    postponed: VecDeque<Id>,
    /// Passive units that are yet to be enlisted.
    new_passive_units: Vec<Id>,
    splitter: Splitter,
    triggers: Triggers,
    answers: Answers,
    ac: AcTheory,
    disequations: Disequations,
    goal_terms: Vec<Term>,
    /// The size of the arena at which garbage is next collected.
    collect_at: usize,
    /// The literals of a new clause before it was simplified.
    original: Draft,
    meter: Meter,
    budget: u64,
    counters: Counters,
    trace: Trace,
}

impl Prover {
    fn new(mut input: Preprocessed, strategy: Strategy, wanted: usize, meter: Meter, budget: u64) -> Prover {
        let (mut space, mut ac) = (Workspace::new(&mut input, &strategy), AcTheory::default());
        let Preprocessed { store, mut clauses, goal_terms, .. } = input;
        clauses.iter().for_each(|clause| ac.observe(&space.terms, &clause.literals));
        let mut literals = clauses.iter().flat_map(|clause| &clause.literals);
        let equality = literals.any(|literal| literal.is_positive() && space.terms.sides(literal.atom()).is_some());
        goal_terms.iter().for_each(|&term| FeatureExtractor::mark_goal_term(&mut space.terms, term));
        clauses.reverse();
        Prover {
            passive: PassiveSet::new(&strategy, || {
                SearchFeatures::new(&space.terms, &clauses, space.symbols.all().len(), &strategy)
            }),
            extractor: FeatureExtractor::new(&space.symbols, &space.terms, &clauses),
            active: ActiveSet::new(equality, &strategy),
            unread: clauses,
            postponed: VecDeque::new(),
            new_passive_units: Vec::new(),
            splitter: Splitter::new(strategy.assert_largest),
            triggers: Triggers::default(),
            answers: Answers::new(wanted),
            disequations: Disequations::default(),
            collect_at: memory::next_collection(&space.terms),
            original: Draft::default(),
            counters: Counters::default(),
            trace: Trace::default(),
            strategy,
            space,
            store,
            ac,
            goal_terms,
            meter,
            budget,
        }
    }

    fn generator(&mut self) -> Generator<'_> {
        Generator { space: &mut self.space, active: &self.active, strategy: &self.strategy }
    }

    fn simplifier(&mut self) -> Simplifier<'_> {
        Simplifier { space: &mut self.space, active: &self.active, strategy: &self.strategy, ac: &self.ac }
    }

    /// One turn of the loop.
    fn step(&mut self) -> Result<(), Halt> {
        if !self.unread.is_empty() {
            return self.read_input();
        }
        self.charge()?;
        // Enlisting may split or refute a case, so the model is followed after it.
        self.index_passive_units()?;
        self.follow_model()?;
        self.add_disequations()?;
        self.reclaim_memory()?;
        if let Some(slot) = self.next_postponed() {
            return self.generate(slot);
        }
        let Some(pick) = self.passive.pop(&mut self.store) else {
            let is_done = self.postponed.is_empty() && self.disequations.is_done();
            return if is_done { Err(Halt::Saturated) } else { Ok(()) };
        };
        self.counters.given += 1;
        self.unindex_passive_unit(pick.id);
        match self.activate(pick)? {
            Some(slot) => self.generate(slot),
            None => Ok(()),
        }
    }

    /// Tells the meter of the work done, and stops if there is no more to spend.
    fn charge(&mut self) -> Result<(), Halt> {
        self.meter.spend(self.space.take_work()).map_err(Halt::Stopped)?;
        if self.meter.work() > self.budget { Err(Halt::OutOfWork) } else { Ok(()) }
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
            let slot = self.activate(Pick { id, score: None })?;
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
    fn activate(&mut self, pick: Pick) -> Result<Option<Slot>, Halt> {
        let mut id = pick.id;
        self.store.protect(id);
        if self.splitter.park_if_unasserted(&mut self.space, &mut self.store, id) {
            return Ok(None);
        }
        let mut draft = self.load(id);
        // An instance is subsumed by its own premise, but is of use once it is split.
        let is_instance = self.strategy.triggers == Triggering::Terms
            && self.strategy.splitting != Splitting::Never
            && arena::is_ground(&self.space.terms, &draft.literals);
        let outcome =
            self.simplifier().simplify(&mut draft, if is_instance { SimplifyBy::Units } else { SimplifyBy::All });
        if let Err(why) = outcome {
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

    fn load(&mut self, id: Id) -> Draft {
        let mut draft = Draft::default();
        self.store.load(id, &self.space.symbols, &mut self.space.terms, &mut draft);
        self.space.work += 60 + 6 * u64::from(arena::size(&self.space.terms, &draft.literals));
        draft
    }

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
    fn simplify_backward(&mut self, slot: Slot) -> Result<(), Halt> {
        let (id, assumptions) = (self.active[slot].id, self.active[slot].assumptions.clone());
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
